"""One life as it unfolds."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from wmplan.world.steps import Bill, Step


@dataclass(frozen=True)
class TraceEntry:
    """Something that happened to one turbine in a traced run."""

    period: int  # a plan is made at the end of its period; 0 is the start
    kind: str  # plan, replan, failure, repair, opportunistic or planned
    components: tuple[str, ...]
    cost: float | None = None  # of the whole visit, on its first entry
    planned_for: int | None = None


def entries_of(step: Step, life: int) -> Iterator[TraceEntry]:
    """Yield what happened to one life in a step."""
    named = step.cohort.problem.named
    for row in np.flatnonzero(step.lives == life):
        cost = float(step.cost[row])
        failed = named(step.failed[row])
        repaired = named(step.repaired[row])
        replaced = named(step.replaced[row])
        if repaired:
            kind = "failure" if failed == repaired else "repair"
            yield TraceEntry(step.period, kind, repaired, cost)
        elif failed:
            yield TraceEntry(step.period, "failure", failed)
        if repaired and replaced:
            yield TraceEntry(step.period, "opportunistic", replaced)
        elif replaced:
            yield TraceEntry(step.period, "planned", replaced, cost)


def trace_within_group(steps: Iterable[Step | Bill], turbine: str) -> list[TraceEntry]:
    """Return one turbine's part in a group's single run."""
    entries: list[TraceEntry] = []
    for step in steps:
        if isinstance(step, Step) and turbine in step.cohort.cohort.ids:
            entries += entries_of(step, step.cohort.cohort.ids.index(turbine))
    return entries
