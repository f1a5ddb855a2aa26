"""The crew that comes to any turbine when its policy calls, with no crane to share."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Ints
from wmplan.domain.cohort import Cohort
from wmplan.domain.problem import NEVER, Problem
from wmplan.world.engine import Step, Work, unfold
from wmplan.world.lives import SimulatedLives
from wmplan.world.policy import Policy
from wmplan.world.trace import TraceEntry, events_of


class OwnVisits:
    """For one cohort. It keeps each life's plan: a period, and the parts to replace then."""

    def __init__(self, cohort: SimulatedLives, policy: Policy) -> None:
        self._cohort, self._policy = cohort, policy
        self.visit_in = np.full(len(cohort), NEVER)
        self.parts = np.zeros(cohort.fails_in.shape, dtype=bool)

    def work(self, now: int, failing: list[Bools]) -> list[Work]:
        is_due = self.visit_in == now
        lives = np.flatnonzero(is_due | (self._cohort.is_down if now == 1 else failing[0]))
        planned = self.parts.take(lives, axis=0) & is_due[lives, None]
        self.visit_in[lives] = NEVER
        if not len(lives):
            return [Work(lives, planned)]
        state = self._cohort.state(now, lives, after_work=False)
        return [Work(lives, self._policy.scope(now, state, planned))]

    def review(self, now: int, changed: list[Ints]) -> None:
        # An alarm does not put off a visit that is too near to be ordered again.
        lives = changed[0][self.visit_in[changed[0]] > now + self._cohort.problem.lead_time]
        if len(lives):
            periods, self.parts[lives] = self._policy.next_visit(
                now, self._cohort.state(now, lives)
            )
            self.visit_in[lives] = np.where(periods <= self._cohort.ends[lives], periods, NEVER)


@dataclass(frozen=True)
class Alone:
    """Turbines that share nothing, ready to be simulated."""

    problem: Problem
    cohort: Cohort
    policy: Policy

    def trace(self, turbine: str, seed: int) -> list[TraceEntry]:
        if turbine not in self.cohort.ids:
            return []
        return list(_trace(self.problem, self.policy, self.cohort.of_ids([turbine]), seed))

    def unfold(self, runs: range, seed: int) -> Iterator[Step]:
        lives = SimulatedLives(self.problem, self.cohort, runs, seed)
        # A policy may keep tables as it goes; a copy lets them go when the cohort is done.
        return unfold([lives], OwnVisits(lives, deepcopy(self.policy)))


def _trace(problem: Problem, policy: Policy, turbine: Cohort, seed: int) -> Iterator[TraceEntry]:
    """The first run of a cohort of one turbine."""
    lives = SimulatedLives(problem, turbine, range(1), seed)
    crew = OwnVisits(lives, policy)

    def plan(period: int) -> TraceEntry:
        parts = problem.named(crew.parts[0]) if crew.visit_in[0] != NEVER else ()
        planned_for = int(crew.visit_in[0]) if parts else None
        return TraceEntry(period, "replan" if period else "plan", parts, planned_for=planned_for)

    crew.review(0, [np.arange(1)])
    yield (known := plan(0))
    for step in unfold([lives], crew):
        events = list(events_of(step, 0))
        yield from events
        new = plan(step.period)
        has_changed = (new.components, new.planned_for) != (known.components, known.planned_for)
        if step.period < turbine.periods and (events or has_changed):
            yield (known := new)
