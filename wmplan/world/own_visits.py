"""Turbines that are each visited when their policy calls, and wait for no vessel."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Ints, any_part
from wmplan.domain.cohort import Cohort
from wmplan.domain.problem import NEVER, Problem
from wmplan.world.engine import Jobs, World
from wmplan.world.lives import SimulatedLives
from wmplan.world.policy import TurbinePolicy
from wmplan.world.steps import Bill, Step
from wmplan.world.trace import TraceEntry, entries_of


class OwnVisits:
    """The dispatcher of one cohort. It keeps each life's next visit, as a period and its parts."""

    def __init__(self, cohort: SimulatedLives, policy: TurbinePolicy) -> None:
        self._cohort = cohort
        self._policy = policy
        self.visit_in = np.full(len(cohort), NEVER)
        self.parts = np.zeros(cohort.fails_in.shape, dtype=bool)

    def jobs(self, now: int, new_failures: list[Bools]) -> list[Jobs]:
        """Ask the policy what to replace where a visit is due or a part has failed."""
        is_due = self.visit_in == now
        lives = np.flatnonzero(is_due | new_failures[0])
        if not len(lives):
            return [Jobs.none(self._cohort.problem.parts)]
        planned = self.parts.take(lives, axis=0) & is_due[lives, None]
        self.visit_in[lives] = NEVER
        state = self._cohort.state(now, lives, after_work=False)
        return [Jobs(lives, self._policy.scope(now, state, planned))]

    def review(self, now: int, changed: list[Ints]) -> None:
        """Ask the policy for the next visit of each changed life."""
        lives = changed[0]
        # An alarm does not put off a visit that is too near to be ordered again.
        lives = lives[self.visit_in[lives] > now + self._cohort.problem.lead_time_at(now)]
        if not len(lives):
            return
        periods, parts = self._policy.next_visit(now, self._cohort.state(now, lives))
        self.visit_in[lives] = np.where(periods <= self._cohort.ends[lives], periods, NEVER)
        self.parts[lives] = parts


@dataclass(frozen=True)
class Assignment:
    """One cohort, and the policy that it follows."""

    problem: Problem
    cohort: Cohort
    # Each simulation gets a policy of its own, so that what one remembers goes when it is done.
    new_policy: Callable[[], TurbinePolicy]

    def unfold(self, runs: range, seed: int) -> Iterator[Step]:
        """Follow the cohort through these runs."""
        lives = SimulatedLives(self.problem, self.cohort, runs, seed)
        return World([lives], OwnVisits(lives, self.new_policy())).steps()

    def trace(self, turbine: str, seed: int) -> Iterator[TraceEntry]:
        """Yield the first run of one of its turbines, with each plan that is made on the way."""
        lives = SimulatedLives(self.problem, self.cohort.of_ids([turbine]), range(1), seed)
        dispatcher = OwnVisits(lives, self.new_policy())
        world = World([lives], dispatcher)
        world.start()
        known = self._plan(dispatcher, 0)
        yield known
        for now in world.periods:
            for step in world.advance(now):
                entries = list(entries_of(step, life=0))
                yield from entries
                plan = self._plan(dispatcher, now)
                is_new = (plan.components, plan.planned_for) != (
                    known.components,
                    known.planned_for,
                )
                if now < lives.cohort.periods and (entries or is_new):
                    known = plan
                    yield plan

    def _plan(self, dispatcher: OwnVisits, now: int) -> TraceEntry:
        kind = "replan" if now else "plan"
        period = int(dispatcher.visit_in[0])
        parts = self.problem.named(dispatcher.parts[0])
        if period == NEVER or not parts:
            return TraceEntry(now, kind, ())
        return TraceEntry(now, kind, parts, planned_for=period)


@dataclass(frozen=True)
class SeparateVisits:
    """The policy of a group that is not tied. Its cohorts are simulated one after another."""

    assignments: Sequence[Assignment]
    has_vessel: bool = False  # a free one, which comes in each period with any work
    timed_out: bool = False

    def unfold(self, runs: range, seed: int) -> Iterator[Step | Bill]:
        """Follow the group through these runs."""
        steps = (step for cohort in self.assignments for step in cohort.unfold(runs, seed))
        return self._counting_campaigns(steps, len(runs)) if self.has_vessel else steps

    def trace(self, turbine: str, seed: int) -> list[TraceEntry]:
        """Return the first run of a turbine, if it is one of the group's."""
        for assignment in self.assignments:
            if turbine in assignment.cohort.ids:
                return list(assignment.trace(turbine, seed))
        return []

    def _counting_campaigns(self, steps: Iterator[Step], runs: int) -> Iterator[Step | Bill]:
        periods = 1 + max(assignment.cohort.periods for assignment in self.assignments)
        is_paid = np.zeros((runs, periods), dtype=bool)
        for step in steps:
            visited = step.lives[any_part(step.repaired | step.replaced)]
            is_paid[step.cohort.run[visited], step.period] = True
            yield step
        turbines = tuple(id for assignment in self.assignments for id in assignment.cohort.ids)
        yield Bill(is_paid, price=np.zeros(periods), discount=1.0, turbines=turbines)
