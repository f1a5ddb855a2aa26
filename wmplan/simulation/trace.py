"""One life as it unfolds."""

from collections.abc import Iterator
from dataclasses import dataclass

from wmplan.domain.fleet import Cohort
from wmplan.domain.problem import Problem
from wmplan.planners.policy import Policy
from wmplan.simulation.engine import unfold


@dataclass(frozen=True)
class Event:
    period: int  # a plan is made at the end of its period; 0 is the start
    kind: str  # plan, replan, failure, opportunistic or planned
    components: tuple[str, ...]
    cost: float | None = None  # of the whole visit, on its first event
    planned_for: int | None = None


def trace(problem: Problem, policy: Policy, turbine: Cohort, seed: int) -> Iterator[Event]:
    """The first run of a cohort of one turbine."""
    known_plan = None
    for step in unfold(problem, policy, turbine, range(1), seed):
        failed, replaced = problem.named(step.failed[0]), problem.named(step.replaced[0])
        if failed:
            yield Event(step.period, "failure", failed, float(step.cost[0]))
        if failed and replaced:
            yield Event(step.period, "opportunistic", replaced)
        elif replaced:
            yield Event(step.period, "planned", replaced, float(step.cost[0]))
        parts = problem.named(step.next_parts[0]) if step.next_period[0] <= problem.periods else ()
        plan = (parts, int(step.next_period[0]) if parts else None)
        if step.period < problem.periods and (failed or replaced or plan != known_plan):
            yield Event(
                step.period, "replan" if step.period else "plan", parts, planned_for=plan[1]
            )
        known_plan = plan
