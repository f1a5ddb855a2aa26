"""What a user's script can see of wmplan: JSON keys, options, arguments and attributes."""

import inspect
from collections.abc import Mapping

import openpyxl
import typer

import wmplan
from wmplan.cli.app import app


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


def members(value):
    """A path passes through sequences and the values of mappings."""
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple | set | frozenset) and not hasattr(value, "_fields"):
        return [member for item in value for member in members(item)]
    return [value]


def resolves(value, path):
    """One owner is enough, as a list may hold None, or lifetimes of several kinds."""
    name, _, rest = path.partition(".")
    owners = (each for each in members(value) if hasattr(each, name.removesuffix("()")))
    if name.endswith("()"):
        return any(callable(getattr(each, name[:-2])) for each in owners)
    found = (getattr(each, name) for each in owners)
    # A field that became a method would break its readers.
    return any(resolves(each, rest) if rest else not hasattr(each, "__func__") for each in found)


def outputs(result, folder):
    """Return the keys of a result's JSON, its CSV's columns and its workbook's sheets."""
    result.save(folder / "result.csv")
    result.save(folder / "result.xlsx")
    return {
        "json": sorted(json_keys(result.to_dict())),
        "columns": (folder / "result.csv").read_text("utf-8").partition("\n")[0].split(","),
        "sheets": openpyxl.load_workbook(folder / "result.xlsx", read_only=True).sheetnames,
    }
