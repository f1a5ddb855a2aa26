"""One life as it unfolds."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wmplan.domain.cohort import Cohort
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.policy import Policy
from wmplan.simulation.engine import Step, unfold
from wmplan.simulation.lives import Lives
from wmplan.simulation.own_visits import OwnVisits


@dataclass(frozen=True)
class Event:
    period: int  # a plan is made at the end of its period; 0 is the start
    kind: str  # plan, replan, failure, repair, opportunistic or planned
    components: tuple[str, ...]
    cost: float | None = None  # of the whole visit, on its first event
    planned_for: int | None = None


def trace(problem: Problem, policy: Policy, turbine: Cohort, seed: int) -> Iterator[Event]:
    """The first run of a cohort of one turbine."""
    lives = Lives(problem, turbine, range(1), seed)
    crew = OwnVisits(lives, policy)

    def plan(period: int) -> Event:
        parts = problem.named(crew.parts[0]) if crew.visit_in[0] != NEVER else ()
        planned_for = int(crew.visit_in[0]) if parts else None
        return Event(period, "replan" if period else "plan", parts, planned_for=planned_for)

    crew.review(0, [np.arange(1)])
    yield (known := plan(0))
    for step in unfold([lives], crew):
        events = list(events_of(step, 0))
        yield from events
        new = plan(step.period)
        has_changed = (new.components, new.planned_for) != (known.components, known.planned_for)
        if step.period < turbine.periods and (events or has_changed):
            yield (known := new)


def events_of(step: Step, life: int) -> Iterator[Event]:
    """What happened to one life in a step. A visit's cost is on its first event."""
    for row in np.flatnonzero(step.lives == life):
        named, cost = step.cohort.problem.named, float(step.cost[row])
        failed, repaired, replaced = (
            named(each[row]) for each in (step.failed, step.repaired, step.replaced)
        )
        if repaired:
            yield Event(step.period, "failure" if failed == repaired else "repair", repaired, cost)
        elif failed:
            yield Event(step.period, "failure", failed)
        if repaired and replaced:
            yield Event(step.period, "opportunistic", replaced)
        elif replaced:
            yield Event(step.period, "planned", replaced, cost)
