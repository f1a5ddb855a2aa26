"""The papers' policies, which know only ages, in a world of alarms, bookings and revenue."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import partial, wraps
from typing import Protocol

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Ints, any_part
from wmplan.domain.cohort import Cohort, State
from wmplan.domain.fleet import Fleet
from wmplan.domain.group import Group
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.policy import LifecyclePolicy
from wmplan.planners.lifecycle.recursion import solve_cohort
from wmplan.planners.lifecycle.tables import SolvedDesign
from wmplan.world.own_visits import Assignment, SeparateVisits


class AgePolicy(Protocol):
    """Each row of `ages` (turbines or runs, parts) is one turbine at the end of period `now`.

    Anything large that it remembers must be built on first use. Each simulation takes a shallow
    copy, so that memory goes when the simulation is done.
    """

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        """As in `TurbinePolicy`."""

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        """The parts to replace beside the failed ones. `booked` were planned for this period."""


class NoPlannedWork:
    """The age policy that replaces no working part."""

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        return np.full(len(ages), NEVER), np.zeros(ages.shape, dtype=bool)

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        return np.zeros_like(failed)


class FixedDates:
    """An age policy whose dates are known from the start, and so can all be ordered today.

    Only its visits before the `first` period that can be reached are held back, and done then.
    """

    def __init__(self, policy: AgePolicy, first: int) -> None:
        self._policy = policy
        self._first = first

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        periods, parts = self._policy.next_visit(now, ages)
        if now >= self._first:
            return periods, parts
        held_back = np.zeros_like(parts)
        for before in range(self._first):
            then, listed = self._policy.next_visit(before, np.maximum(ages + before - now, 0))
            held_back |= listed & (then == before + 1)[:, None]
        has_any = any_part(held_back)
        return np.where(has_any, self._first, periods), np.where(has_any[:, None], held_back, parts)

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        return self._policy.at_failure(now, ages, failed, booked) | booked


class Following:
    """An age policy as a `TurbinePolicy`, whose visits wait for the lead time.

    All of them answer an alarm, keep a booking and judge a repair alike: as `reaction` does, which
    is None where the world has none of these.
    """

    def __init__(self, policy: AgePolicy, problem: Problem, reaction: SolvedDesign | None) -> None:
        self._policy = copy(policy)
        self._problem = problem
        self._reaction = LifecyclePolicy(reaction) if reaction else None

    def next_visit(self, now: int, state: State) -> tuple[Ints, Bools]:
        """Return the policy's next visit, unless the reaction calls for one sooner."""
        periods, parts = self._policy.next_visit(now, state.ages)
        if too_soon := self._problem.lead_time_at(now):
            periods = np.where(any_part(parts), np.maximum(periods, now + 1 + too_soon), periods)
        has_news = ((state.booked != NEVER) | (state.warned != NEVER)).any(axis=1)
        rows = np.flatnonzero(state.is_down | has_news)
        if self._reaction and len(rows):
            reaction_periods, reaction_parts = self._reaction.next_visit(now, state[rows])
            comes_first = (reaction_periods < periods[rows]) | state.is_down[rows]
            periods[rows[comes_first]] = reaction_periods[comes_first]
            parts[rows[comes_first]] = reaction_parts[comes_first]
        return periods, parts

    def scope(self, now: int, state: State, planned: Bools) -> Bools:
        """Return the policy's parts, with those that the reaction calls for."""
        parts = planned.copy()
        down = state.is_down
        if down.any():
            parts[down] = self._policy.at_failure(
                now, state.ages[down], state.failed[down], planned[down]
            )
        if not self._reaction:
            return parts | state.failed
        answer = self._reaction.scope(now, state, planned)
        is_left_standing = down & ~answer.any(axis=1)
        return (parts & (state.booked == NEVER) & ~is_left_standing[:, None]) | answer


def reaction_of(fleet: Fleet, problem: Problem, cohort: Cohort) -> SolvedDesign | None:
    """Solve how one design answers failures, alarms and bookings, unless only ages matter."""
    if fleet.only_ages_matter:
        return None
    return solve_cohort(problem, cohort, replaces_by_age=False)


def following(
    fleet: Fleet,
    policies: Callable[[Cohort], list[tuple[Cohort, AgePolicy]]],
    *,
    has_fixed_dates: bool = False,
) -> list[Assignment]:
    """Assign a fleet of one design to age policies. `policies` divides its turbines among them."""
    problem = fleet.problem()
    whole = Cohort.of(fleet.in_service)
    reaction = reaction_of(fleet, problem, whole)
    ordering = replace(problem, lead_time=0) if has_fixed_dates else problem
    assignments = []
    for cohort, policy in policies(whole):
        if has_fixed_dates and problem.first_lead_time:
            policy = FixedDates(policy, first=min(problem.first_lead_time + 1, cohort.periods))
        assignments.append(
            Assignment(problem, cohort, partial(Following, policy, ordering, reaction))
        )
    return assignments


def for_each_end(
    fleet: Fleet, policy: Callable[[Cohort], AgePolicy], *, has_fixed_dates: bool = False
) -> list[Assignment]:
    """Do the same for a model that is solved for one remaining life at a time."""
    return following(
        fleet,
        lambda whole: [(alike, policy(alike)) for alike in whole.by_end()],
        has_fixed_dates=has_fixed_dates,
    )


def assignments_without_planned_work(fleet: Fleet) -> list[Assignment]:
    """Assign a fleet of one design to running to failure."""
    return following(fleet, lambda whole: [(whole, NoPlannedWork())])


def for_each_design(
    prepare: Callable[[Fleet, Deadline], SeparateVisits],
) -> Callable[[Group, Deadline], SeparateVisits]:
    """Turn a function that prepares a fleet of one design into one that prepares a group."""

    @wraps(prepare)
    def prepare_group(group: Group, deadline: Deadline) -> SeparateVisits:
        designs = group.fleet.by_design()
        assignments: list[Assignment] = []
        timed_out = False
        for done, fleet in enumerate(designs):
            policy = prepare(fleet, deadline.share(1 / (len(designs) - done)))
            assignments += policy.assignments
            timed_out |= policy.timed_out
        return SeparateVisits(assignments, timed_out=timed_out)

    return prepare_group
