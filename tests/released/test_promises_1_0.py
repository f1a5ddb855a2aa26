"""What release 1.0 promised: its spec, commands, options, keys, columns and Python names.

A failure here is mended in the product. The files in `tests/version_1/` never change.
"""

import csv
import io
import json
import shlex

import pytest
import yaml
from support import FROZEN, ROOT
from surface import arguments, commands, json_keys, options, resolves

import wmplan

pytestmark = pytest.mark.usefixtures("rough_estimates")

CONFIGS = FROZEN / "configs"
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


def frozen(name):
    return json.loads((FROZEN / name).read_text(encoding="utf-8"))


def spec(name="../spec.yaml"):
    return wmplan.load_spec(CONFIGS / name)


# Several results a function where one alone would leave an attribute empty.
RESULTS = {
    "load_spec": lambda: [spec(), spec("farm/spec.yaml"), spec("crew/spec.yaml")],
    "plan": lambda: [wmplan.plan(spec()), wmplan.plan(spec(), due_within="1 year")],
    "nextpm": lambda: [wmplan.nextpm(spec(), method=each) for each in ("nextpm", "renewal")],
    "pmspic": lambda: [wmplan.pmspic(spec())],
    "simulate": lambda: [wmplan.simulate(spec(), runs=5, trace=True)],
    "periodic": lambda: [
        wmplan.periodic(spec("one-part.yaml")),
        wmplan.periodic(spec("two-parts.yaml"), policy="block"),
        wmplan.periodic(spec("two-parts.yaml"), policy="age", delay=True, max_delay=1),
    ],
    "farm_plan": lambda: [
        wmplan.farm_plan(spec()),
        wmplan.farm_plan(spec(), policy="reactive", due_within="1"),
        wmplan.farm_plan(
            wmplan.load_spec(FROZEN / "spec.yaml", settings=["farms.north.closed=[1 to 8]"])
        ),
    ],
    "farm_simulate": lambda: [wmplan.farm_simulate(spec(), length=4, step=2, runs=1, events=True)],
    "fit_life": lambda: [
        wmplan.fit_life(FROZEN / "lives.csv", distribution=each)
        for each in ("auto", "lognormal", "gamma")
    ],
    "fit_degradation": lambda: [wmplan.fit_degradation(CONFIGS / "data" / "histories.csv")],
    "fit_season": lambda: [wmplan.fit_season(spec())],
    "reproduce": lambda: [wmplan.reproduce("renewal")],
}


def promised(section):
    return frozen("promises.json")[section]


@pytest.mark.slow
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


def test_the_frozen_spec_with_a_region_means_what_it_meant():
    (group,) = wmplan.load_spec(FROZEN / "spec-region.yaml").groups()
    assert (group.name, group.farms) == ("west", ["north", "south"])
    assert [str(booking.day) for booking in group.campaign.booked] == ["2027-06-15"]


@pytest.mark.parametrize("settings", [[], ["journal=journal.csv"]], ids=["listed", "in a file"])
def test_the_frozen_journal_means_what_it_meant(settings):
    spec = wmplan.load_spec(FROZEN / "spec-journal.yaml", as_of="2027-04-01", settings=settings)
    repaired, cleared, found = spec.turbines
    assert (repaired.failed, str(repaired.installed[0])) == ((False,), "2027-03-10")
    assert (cleared.findings, cleared.bookings) == ({}, {})
    assert (found.findings[0].soonest, found.findings[0].latest) == (4, 10)
    assert str(found.bookings[0].day) == "2027-06-15"
    booked = [str(booking.day) for booking in spec.campaigns["north"].booked]
    assert (booked, spec.warnings) == (["2027-06-15", "2027-09-01"], ())


def test_the_frozen_spec_with_sizes_means_what_it_meant():
    spec = wmplan.load_spec(FROZEN / "spec-sizes.yaml")
    turbines = [(each.id, each.farm, each.type, each.ages) for each in spec.turbines]
    assert turbines == [
        ("Elm 1", "Elm", "small", (176,)),
        ("Elm 2", "Elm", "small", (176,)),
        ("Ash 1", "Ash", "large", (128,)),
    ]
    assert spec.warnings == ()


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


@pytest.mark.slow
@pytest.mark.parametrize("function", RESULTS)
def test_results_keep_their_attributes(function):
    results, paths = RESULTS[function](), frozen("attributes.json")[function]
    if "spec" in paths:  # a Spec's own paths are recorded once
        paths += [
            f"spec.{name}" for name in frozen("attributes.json")["load_spec"] if "." not in name
        ]
    assert [path for path in paths if not resolves(results, path)] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", frozen("columns.json"))
def test_released_columns_come_first(cli, monkeypatch, tmp_path, name):
    case, file = frozen("columns.json")[name], tmp_path / "result.csv"
    monkeypatch.chdir(ROOT)  # where the frozen command's paths start
    result = cli(*shlex.split(case["command"])[1:], file)
    assert result.code == 0, result.err
    header, *rows = csv.reader(io.StringIO(file.read_text(encoding="utf-8")))
    released = case["columns"].split(",")
    assert header[: len(released)] == released
    assert bool(rows) != name.endswith("empty")
