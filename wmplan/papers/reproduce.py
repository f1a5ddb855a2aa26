"""`reproduce`: every published cell beside ours."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

from wmplan.api.result import Result
from wmplan.api.shared import SOLVERS, deadline_for
from wmplan.domain.estimate import Estimate
from wmplan.errors import require_choice
from wmplan.papers.cases import CaseRunner
from wmplan.papers.cells import Cell, Published, Value, judge, read_paper
from wmplan.papers.farms import Experiments
from wmplan.papers.one_turbine import nextpm_cell, renewal_cell
from wmplan.papers.standing import schouten_cell, thesis_cell
from wmplan.parallel import Progress, Workers, no_progress

_COMPUTE: dict[str, Callable[[CaseRunner, Published], Value]] = {
    "nextpm": nextpm_cell,
    "renewal": renewal_cell,
    "schouten": schouten_cell,
    "thesis": thesis_cell,
}
PAPERS = (*_COMPUTE, "farm")
_BY_AUTHOR = {"yu": "nextpm", "gelder": "thesis", "van-gelder": "thesis", "bakir": "farm"}


@dataclass(frozen=True, repr=False)
class Reproduction(Result):
    """The papers' published figures beside ours."""

    titles: dict[str, str]
    cells: tuple[Cell, ...]
    solver: str
    full: bool
    warnings: tuple[str, ...]


def reproduce(
    *papers: str,
    full: bool = False,
    solver: str = "auto",
    time_limit: float | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> Reproduction:
    """Recompute the papers' figures. The time limit is for each case that OR-Tools solves.

    `papers` are names such as "nextpm", by default all. With `full`, the slow cells are run too.
    `solver` is "auto", or "scip" or "cp-sat" for the paper's own formulation, and `time_limit` is
    in seconds. `jobs` is a number of worker processes, `scheduler` a Dask address, and `progress`
    is called with the share done.
    """
    require_choice("--solver", solver, SOLVERS)
    names = [_BY_AUTHOR.get(name.lower(), name.lower()) for name in papers]
    for name in names:
        require_choice("the paper", name, PAPERS)
    seconds, workers = deadline_for(time_limit).remaining, Workers(jobs, scheduler, progress)
    read = {name: read_paper(name) for name in names or PAPERS}
    wanted = [cell for _, cells in read.values() for cell in cells if full or not cell.slow]

    exact = [cell for cell in wanted if cell.paper in _COMPUTE]
    tables = [list(own) for _, own in groupby(exact, key=lambda cell: (cell.paper, cell.table))]
    cells = [cell for own in workers.map(partial(_table, solver, seconds), tables) for cell in own]
    if simulated := [cell for cell in wanted if cell.paper == "farm"]:
        experiments = Experiments(workers)
        cells += [_simulated(cell, experiments.cell(cell)) for cell in simulated]

    warnings = []
    if "farm" in names and not full:
        warnings.append("the farm paper's experiments take minutes; add --full")
    if solver != "auto" and (others := sum(cell.solver == "auto" for cell in cells)):
        warnings.append(
            f"{others} cells need no solver, or more than {solver} can hold or prove in "
            f"{seconds:.0f} s; they were solved by auto"
        )
    titles = {name: title for name, (title, _) in read.items()}
    return Reproduction(titles, tuple(cells), solver, full, tuple(warnings))


def _table(solver: str, seconds: float, published: list[Published]) -> list[Cell]:
    runner = CaseRunner(seconds)

    def solved(cell: Published, wanted: str, label: str = "") -> Cell:
        runner.solver, runner.used = wanted, set()
        value = _COMPUTE[cell.paper](runner, cell)
        return judge(cell, value, wanted if runner.used == {wanted} else "auto", label)

    cells = []
    for cell in published:
        cells.append(solved(cell, solver if cell.or_tools_holds else "auto"))
        # A case that OR-Tools could not finish would only repeat the cell above.
        if (
            cell.or_tools_too
            and solver == "auto"
            and (again := solved(cell, "scip", " (OR-Tools)")).solver != "auto"
        ):
            cells.append(again)
    return cells


def _simulated(cell: Published, value: Value | Estimate) -> Cell:
    if not isinstance(value, Estimate):
        return judge(cell, value, "auto")
    return replace(judge(cell, value.mean, "auto"), standard_error=value.standard_error)
