"""Solve PMSPIC, and follow its calendar as a policy."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Ints
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import NEVER
from wmplan.domain.turbine import Turbine
from wmplan.planners.by_age import following, for_each_design
from wmplan.planners.certificate import Certificate, is_closed
from wmplan.planners.nextpm.planner import EXPONENT
from wmplan.planners.pmspic.bound import Split, cheapest_paths
from wmplan.planners.pmspic.coarse import coarse_nodes, relax
from wmplan.planners.pmspic.formulation import solve_milp
from wmplan.planners.pmspic.improve import all_together, improve
from wmplan.planners.pmspic.intervals import TILT, IntervalCosts, Intervals
from wmplan.planners.pmspic.search import GaveUpError, cheapest_under
from wmplan.world.own_visits import SeparateVisits

_MOST_NODES, _COARSE_NODES = 400, 340
_MOST_SWEEPS = 200
_HASTY_SECONDS = 0.002  # kept back for each turbine that still needs a calendar


@dataclass(frozen=True)
class FixedCalendar:
    """As a policy, the calendar is kept whatever fails."""

    replaced: Bools  # (parts, periods from 0)
    certificate: Certificate

    @property
    def visits(self) -> Ints:
        return np.flatnonzero(self.replaced.any(axis=0))

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        period = next(iter(self.visits[self.visits > now]), NEVER)
        parts = self.replaced[:, 0 if period == NEVER else period]
        return np.full(len(ages), period), np.tile(parts, (len(ages), 1))

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        return booked


def solve(intervals: Intervals, solver: str, deadline: Deadline) -> FixedCalendar:
    if solver == "auto":
        calendar, bound = _solve(intervals.without_ties(), deadline)
        timed_out = deadline.passed
    else:
        calendar, solution = solve_milp(intervals, solver, deadline)
        bound = intervals.price(calendar) if solution.optimal else max(solution.bound, 0)
        timed_out = not solution.optimal
    return FixedCalendar(calendar, Certificate(intervals.price(calendar), bound, timed_out))


def solve_in_haste(intervals: Intervals) -> FixedCalendar:
    """With no time left: the best of evenly spaced visits that each replace everything."""
    last = intervals.nodes - 1

    def evenly(visits: int) -> Bools:
        calendar = np.zeros((intervals.parts, intervals.nodes), dtype=bool)
        calendar[:, np.arange(1, visits + 1) * last // (visits + 1)] = True
        return calendar

    calendar, cost = evenly(0), intervals.price(evenly(0))
    for visits in range(1, last):
        if (price := intervals.price(evenly(visits))) >= cost:
            break
        calendar, cost = evenly(visits), price
    # Each part pays some last interval, and the visits and all other intervals earn nothing.
    bound = max(0.0, float(intervals.cost[:, :, -1].min(axis=1).sum()))
    return FixedCalendar(calendar, Certificate(cost, bound, timed_out=True))


def _solve(intervals: Intervals, deadline: Deadline) -> tuple[Bools, float]:
    """The best calendar found, and a lower bound."""
    if intervals.nodes > _MOST_NODES:
        nodes = coarse_nodes(intervals.nodes, _COARSE_NODES)
        calendar = np.zeros((intervals.parts, intervals.nodes), dtype=bool)
        calendar[:, nodes], bound = _solve(relax(intervals, nodes), deadline)
        return improve(intervals, calendar, deadline), bound

    split = Split(intervals)
    calendar = improve(intervals, all_together(intervals), deadline)
    for sweep in range(1, _MOST_SWEEPS + 1):
        before, cost = split.bound, intervals.price(calendar)
        if deadline.passed or _is_proved(cost, before):
            break
        split.sweep()
        stalled = split.bound - before < 0.01 * (cost - split.bound)
        if stalled or sweep % 8 == 0:
            other = improve(intervals, cheapest_paths(intervals.cost, split.shares), deadline)
            calendar = min(calendar, other, key=intervals.price)
        if stalled:
            break

    bound, cost = split.bound, intervals.price(calendar)
    if not _is_proved(cost, bound):
        with suppress(GaveUpError):
            # The states grow steeply with the limit, so widen it from the bound.
            for share in (1 / 8, 1 / 3, 2 / 3, 1 + 1e-6):
                limit = split.bound + share * (cost - split.bound)
                if (found := cheapest_under(intervals, split, limit, deadline)) is not None:
                    return found, intervals.price(found)
                bound = limit
    return calendar, min(bound, cost)


def _is_proved(cost: float, bound: float) -> bool:
    """Tell whether the bound proves a calendar optimal at its true cost, without the tilt."""
    return is_closed(cost * (1 + TILT), bound)


def solve_calendars(
    fleet: Fleet, exponent: float, solver: str, deadline: Deadline
) -> list[tuple[list[Turbine], FixedCalendar]]:
    """One calendar for each group of turbines that are in the same state."""
    groups: dict[tuple[int, ...], list[Turbine]] = {}
    for turbine in fleet.in_service:
        ages = np.where(turbine.failed, 0, turbine.ages)
        groups.setdefault((turbine.remaining, *ages.tolist()), []).append(turbine)
    longest = max((turbine.remaining for turbine in fleet.in_service), default=1)
    costs = IntervalCosts(fleet.problem().until(longest), exponent)
    solved = []
    for done, ((remaining, *state), alike) in enumerate(groups.items()):
        intervals, left = costs.of_turbine(remaining, np.array(state)), len(groups) - done
        if done and deadline.remaining < left * _HASTY_SECONDS:
            solved.append((alike, solve_in_haste(intervals)))
        else:
            solved.append((alike, solve(intervals, solver, deadline.share(1 / left))))
    return solved


@for_each_design
def as_policy(fleet: Fleet, deadline: Deadline) -> SeparateVisits:
    solved = solve_calendars(fleet, EXPONENT, "auto", deadline)
    timed_out = any(calendar.certificate.timed_out for _, calendar in solved)
    assignments = following(
        fleet,
        lambda whole: [(whole.of_ids(each.id for each in alike), own) for alike, own in solved],
        has_fixed_dates=True,
    )
    return SeparateVisits(assignments, timed_out=timed_out)
