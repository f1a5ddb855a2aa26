"""Options that several commands take, so that each has one name and one help text."""

import inspect
import os
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from wmplan.report.formats import FORMATS

CORES = min(os.cpu_count() or 1, 8)


def option(name: str, help: str, metavar: str | None = None, **settings: Any) -> Any:
    return typer.Option(name, help=help, metavar=metavar, **settings)


def signed(function: Any, parameters: list[inspect.Parameter]) -> Callable[..., Any]:
    """The function, with the parameters that typer is to make its options from."""
    function.__signature__ = inspect.Signature(parameters)
    function.__annotations__ = {each.name: each.annotation for each in parameters}
    return function


def _shared(name: str, help: str, metavar: str | None = None, *also: str) -> Any:
    return typer.Option(name, *also, help=help, metavar=metavar, rich_help_panel="Shared options")


SpecPath = Annotated[Path, typer.Argument(metavar="SPEC", help="The spec, a YAML file.")]
AsOf = Annotated[str | None, _shared("--as-of", "The planning date, or today.", "DATE")]
Settings = Annotated[
    list[str] | None, _shared("--set", "Override a spec value. Repeatable.", "KEY=VALUE")
]
Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        help=f"{', '.join(FORMATS)}.",
        metavar="NAME",
        rich_help_panel="Shared options",
        autocompletion=lambda: list(FORMATS),
    ),
]
Output = Annotated[
    Path | None, _shared("--output", "Write to a file; its ending picks the format.", "FILE", "-o")
]
Also = Annotated[
    list[Path] | None, option("--also", "Write the whole plan there too. Repeatable.", "FILE")
]
Quiet = Annotated[bool, _shared("--quiet", "No warnings or progress.", None, "-q")]
Strict = Annotated[bool, _shared("--strict", "Make any doubt about the files an error.")]
Debug = Annotated[bool, _shared("--debug", "Show the traceback of an internal error.")]

Failed = Annotated[
    list[str] | None, option("--failed", "A part that is broken now. Repeatable.", "[TURBINE/]PART")
]
Seed = Annotated[int, option("--seed", "The same seed gives the same result.", "N")]
Jobs = Annotated[int, option("--jobs", "Worker processes. The result is the same.", "N")]
Scheduler = Annotated[
    str | None, option("--scheduler", "Run on a Dask cluster.", "tcp://HOST:PORT")
]
DueWithin = Annotated[
    str | None, option("--due-within", "Keep only the work to order by then.", "DURATION")
]
Exponent = Annotated[float | None, option("--lambda", "The paper's λ; 3 if not given.", "NUMBER")]
Solver = Annotated[str, option("--solver", "auto, or the paper's model in scip or cp-sat.", "NAME")]
TimeLimit = Annotated[
    float | None, option("--time-limit", "Then return the best plan so far.", "SECONDS")
]
UnusedSolver = Annotated[str, typer.Option("--solver", hidden=True)]
UnusedTimeLimit = Annotated[float | None, typer.Option("--time-limit", hidden=True)]
