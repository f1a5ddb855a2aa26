"""One life as it unfolds."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from wmplan.world.engine import Campaigns, Step


@dataclass(frozen=True)
class TraceEntry:
    """Something that happened to one turbine in a traced run."""

    period: int  # a plan is made at the end of its period; 0 is the start
    kind: str  # plan, replan, failure, repair, opportunistic or planned
    components: tuple[str, ...]
    cost: float | None = None  # of the whole visit, on its first event
    planned_for: int | None = None


def events_of(step: Step, life: int) -> Iterator[TraceEntry]:
    """What happened to one life in a step. A visit's cost is on its first event."""
    for row in np.flatnonzero(step.lives == life):
        named, cost = step.cohort.problem.named, float(step.cost[row])
        failed, repaired, replaced = (
            named(each[row]) for each in (step.failed, step.repaired, step.replaced)
        )
        if repaired:
            yield TraceEntry(
                step.period, "failure" if failed == repaired else "repair", repaired, cost
            )
        elif failed:
            yield TraceEntry(step.period, "failure", failed)
        if repaired and replaced:
            yield TraceEntry(step.period, "opportunistic", replaced)
        elif replaced:
            yield TraceEntry(step.period, "planned", replaced, cost)


def events_in_a_farm(steps: Iterable[Step | Campaigns], turbine: str) -> list[TraceEntry]:
    """One turbine's part in a farm's single run."""
    return [
        event
        for step in steps
        if isinstance(step, Step) and turbine in step.cohort.cohort.ids
        for event in events_of(step, step.cohort.cohort.ids.index(turbine))
    ]
