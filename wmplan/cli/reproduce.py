from typing import TYPE_CHECKING, Annotated

import typer

from wmplan.cli import streams
from wmplan.cli.options import CORES, Jobs, Scheduler, Solver, TimeLimit, option

if TYPE_CHECKING:
    from wmplan.api.result import Result


def reproduce(
    papers: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[PAPER...]",
            help="nextpm, renewal, schouten, thesis or farm; all if not given.",
        ),
    ] = None,
    full: Annotated[bool, option("--full", "Add the slow cells and the farm experiments.")] = False,
    jobs: Jobs = CORES,
    scheduler: Scheduler = None,
    solver: Solver = "auto",
    time_limit: TimeLimit = None,
) -> "Result":
    """Do we get the published tables? Exit code 1 if not.

    Example: wmplan reproduce nextpm renewal --solver scip
    """
    from wmplan.papers.reproduce import reproduce

    with streams.progress("Reproducing") as progress:
        return reproduce(
            *papers or (),
            full=full,
            jobs=jobs,
            scheduler=scheduler,
            solver=solver,
            time_limit=time_limit,
            progress=progress,
        )
