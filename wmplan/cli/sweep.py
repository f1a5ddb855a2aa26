"""`sweep`: any planning command, over a grid of spec values."""

import inspect
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wmplan.cli import farm, options, streams
from wmplan.cli.command import Job, own_options
from wmplan.cli.nextpm import nextpm
from wmplan.cli.options import option
from wmplan.cli.periodic import periodic
from wmplan.cli.plan import plan
from wmplan.cli.pmspic import pmspic
from wmplan.cli.simulate import simulate
from wmplan.errors import InputError

if TYPE_CHECKING:
    from wmplan.api.result import Result
    from wmplan.domain.spec import Spec

PLANNING: dict[str, Job] = {
    "plan": plan,
    "nextpm": nextpm,
    "pmspic": pmspic,
    "simulate": simulate,
    "periodic": periodic,
    "farm plan": farm.plan,
    "farm simulate": farm.simulate,
}


def sweep(
    words: Annotated[
        list[str],
        typer.Argument(
            metavar="COMMAND SPEC", help="A planning command, its spec and its own options."
        ),
    ],
    varied: Annotated[
        list[str] | None,
        option("--vary", "Values, or a range such as 0..1:0.25. Repeatable.", "KEY=A,B,C"),
    ] = None,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    as_of: options.AsOf = None,
    settings: options.Settings = None,
    solver: options.Solver = "auto",
    time_limit: options.TimeLimit = None,
) -> "Result":
    """How does the answer move with an input?

    Example: wmplan sweep nextpm spec.yaml --vary mobilization=1,5,10
    """
    from wmplan.api.sweep import command_named, run_sweep
    from wmplan.parallel import Workers

    count = 2 if words[0] == "farm" else 1
    job = PLANNING[name := command_named(" ".join(words[:count]))]
    given = own_options(job, name, words[count:])
    path: Path = given.pop("spec")
    if given.get("events"):
        raise InputError("--events would be overwritten at each point of a sweep; drop it")
    given |= _search_options(job, name, {"solver": solver, "time_limit": time_limit})

    with streams.progress("Sweeping") as progress:
        run, workers = partial(_run, job, given), Workers(jobs, scheduler, progress)
        return run_sweep(name, run, path, varied or (), as_of, settings or (), workers)


def _search_options(job: Job, name: str, given: dict[str, Any]) -> dict[str, Any]:
    taken = inspect.signature(job).parameters
    for key, value in given.items():
        if key not in taken and value not in (None, "auto"):
            raise InputError(f"{name} has no use for --{key.replace('_', '-')}; drop it")
    return {key: value for key, value in given.items() if key in taken}


def _run(job: Job, given: Mapping[str, Any], spec: "Spec") -> "Result":
    with streams.without_progress():
        return job(spec, **given)
