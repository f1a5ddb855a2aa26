"""Release 1's spec, commands, options, JSON keys and Python names. The frozen lists only grow."""

import inspect
import json

import pytest
import typer
import yaml
from support import FROZEN

import wmplan
from wmplan.cli.app import app

SPEC = FROZEN / "spec.yaml"
RUNS = {
    "check": [SPEC],
    "plan": [SPEC],
    "nextpm": [SPEC],
    "pmspic": [SPEC],
    "simulate": [SPEC, "--runs", 5, "--trace"],
    "periodic": [SPEC],
    "farm plan": [SPEC],
    "farm simulate": [SPEC, "--length", 4, "--step", 2],
    "fit life": [FROZEN / "lives.csv"],
    "fit degradation": [FROZEN / "histories.csv"],
    "fit season": [SPEC],
    "sweep": ["nextpm", SPEC, "--vary", "mobilization=1,5"],
    "reproduce": ["renewal"],
}


def promised(section):
    return json.loads((FROZEN / "promises.json").read_text())[section]


def json_keys(value, prefix=""):
    if isinstance(value, list):
        return {key for item in value for key in json_keys(item, prefix)}
    if isinstance(value, dict):
        return {
            key
            for name, item in value.items()
            for key in {prefix + name} | json_keys(item, f"{prefix}{name}.")
        }
    return set()


def commands(group=None, prefix=""):
    for name, command in (group or typer.main.get_command(app)).commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{name} ")
        else:
            yield prefix + name, command


def options():
    return {
        name: [word for each in command.params for word in each.opts if word.startswith("-")]
        for name, command in commands()
    }


def arguments():
    functions = {name: getattr(wmplan, name) for name in wmplan.__all__}
    return {
        name: [] if isinstance(each, type) else list(inspect.signature(each).parameters)
        for name, each in functions.items()
    }


@pytest.mark.parametrize("command", RUNS)
def test_json_keys(cli, command):
    result = cli(*command.split(), *RUNS[command], "--format", "json").json
    assert (result["schema_version"], result["command"]) == (1, command)
    assert set(promised("json")[command].split()) <= json_keys(result)


@pytest.mark.parametrize("section", [options, arguments])
def test_options_and_python_names(section):
    for name, words in promised(section.__name__).items():
        assert set(words.split()) <= set(section()[name])


def test_the_frozen_spec_means_what_it_meant():
    first, second = wmplan.load_spec(SPEC).turbines
    assert (first.ages, first.failed, first.remaining) == ((10, 10, 11), (False, True, False), 17)
    assert (second.ages, second.farm, second.remaining) == ((12, 10, 24), "south", 24)


def test_the_frozen_spec_uses_every_key(cli):
    schema = cli("schema").json
    known = {
        key for section in [schema, *schema["$defs"].values()] for key in section["properties"]
    }
    frozen = [yaml.safe_load(path.read_text()) for path in FROZEN.glob("spec*.yaml")]
    assert known <= {key.rpartition(".")[2] for key in json_keys(frozen)}


def test_the_keys_added_since_open_too():
    assert wmplan.plan(wmplan.load_spec(FROZEN / "spec-1.1.yaml")).turbines


@pytest.mark.parametrize("name", [name for name, _ in commands()])
def test_each_help_has_an_example(cli, name):
    assert f"Example: wmplan {name}" in cli(*name.split(), "--help").out
