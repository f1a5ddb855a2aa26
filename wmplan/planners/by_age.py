"""The papers' policies, which know only ages, in a world of alarms, bookings and revenue."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Ints
from wmplan.domain.cohort import Cohort, State
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.planner import Lifecycle
from wmplan.world.policy import Prepared


class AgePolicy(Protocol):
    """Each row of `ages` (turbines or runs, parts) is one turbine at the end of period `now`."""

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        """As in `Policy`."""

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        """The parts to replace beside the failed ones. `booked` were planned for this period."""


class RunToFailure:
    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        return np.full(len(ages), NEVER), np.zeros(ages.shape, dtype=bool)

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        return np.zeros_like(failed)


class Following:
    """An age policy as a `Policy`. All of them answer an alarm, keep a booking and judge a repair
    alike: as `reaction` does, which is None where the world has none of these."""

    def __init__(self, policy: AgePolicy, reaction: Lifecycle | None) -> None:
        self._policy, self._reaction = policy, reaction

    def next_visit(self, now: int, state: State) -> tuple[Ints, Bools]:
        periods, parts = self._policy.next_visit(now, state.ages)
        needs_more = state.is_down | ((state.booked != NEVER) | (state.warned != NEVER)).any(axis=1)
        if self._reaction and len(rows := np.flatnonzero(needs_more)):
            own_periods, own_parts = self._reaction.next_visit(now, state[rows])
            is_first = (own_periods < periods[rows]) | state.is_down[rows]
            periods[rows[is_first]], parts[rows[is_first]] = (
                own_periods[is_first],
                own_parts[is_first],
            )
        return periods, parts

    def scope(self, now: int, state: State, planned: Bools) -> Bools:
        parts, down = planned.copy(), state.is_down
        if down.any():
            parts[down] = self._policy.at_failure(
                now, state.ages[down], state.failed[down], planned[down]
            )
        if not self._reaction:
            return parts | state.failed
        answer = self._reaction.scope(now, state, planned)
        is_left_standing = down & ~answer.any(axis=1)
        return (parts & (state.booked == NEVER) & ~is_left_standing[:, None]) | answer


def only_ages_matter(problem: Problem, cohort: Cohort) -> bool:
    """Whether a policy is never faced with an alarm, a booking or a repair that may not pay."""
    return not (problem.may_stand or problem.is_monitored or (cohort.state.booked != NEVER).any())


def following(
    fleet: Fleet, policies: Callable[[Cohort], list[tuple[Cohort, AgePolicy]]]
) -> Prepared:
    """`policies` divides the fleet's turbines among policies."""
    problem, whole = fleet.problem(), Cohort.of(fleet.in_service)
    reaction = None if only_ages_matter(problem, whole) else Lifecycle(problem, whole, by_age=False)
    return Prepared([(each, Following(policy, reaction)) for each, policy in policies(whole)])


def for_each_end(fleet: Fleet, policy: Callable[[Cohort], AgePolicy]) -> Prepared:
    """For a model that is solved for one remaining life at a time."""
    return following(fleet, lambda whole: [(each, policy(each)) for each in whole.by_end()])


def run_to_failure(fleet: Fleet, deadline: Deadline) -> Prepared:
    return following(fleet, lambda whole: [(whole, RunToFailure())])
