"""The lifecycle planner as a policy: when to visit a turbine next, and what to do there."""

from collections.abc import Iterator

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats, Ints, any_part, batches
from wmplan.domain.cohort import Cohort, State
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.parts import Outlook
from wmplan.planners.lifecycle.tables import ROUNDING, Rules, solve_tables
from wmplan.planners.lifecycle.visits import NO_VISIT, VisitPrices
from wmplan.world.policy import Prepared

_CLOSE_CALL = 0.25  # of a mobilization; pricing wider margins gains nothing
_MOST_CHANGES = 3  # that are priced at one visit


class Lifecycle:
    """For the turbines of one cohort. Without `by_age`, it only answers failures, alarms and
    bookings, which is the best way of running to failure."""

    def __init__(self, problem: Problem, cohort: Cohort, *, by_age: bool = True) -> None:
        self.problem = problem = problem.until(cohort.periods)
        rules = Rules.usual(problem, by_age=by_age)
        tables = solve_tables(problem, cohort.state.ends, rules)
        self.prices = VisitPrices(problem, tables, rules, cohort.forecasts)
        visits = problem.mobilization.mean(), problem.corrective_mobilization.mean()
        self._close_call = _CLOSE_CALL * max(visits) if by_age and problem.parts > 1 else 0.0

    def next_visit(self, now: int, state: State) -> tuple[Ints, Bools]:
        return self.priced_visit(now, state)[:2]

    def priced_visit(self, now: int, state: State) -> tuple[Ints, Bools, Floats]:
        """The next visit's period and parts, and the cost of the remaining life with it."""
        states, place = state.distinct()
        periods, costs = np.empty(len(states), dtype=np.int64), np.empty(len(states))
        parts = states.failed.copy()
        for rows in self.in_batches(now, np.flatnonzero(~states.is_down)):
            prices = self.prices.of_working(now, states[rows])
            column = prices.best(self.problem.lead_time_at(now))
            periods[rows] = np.where(column == NO_VISIT, NEVER, now + 1 + column)
            parts[rows], costs[rows] = prices.parts(column), prices.costs(column)
        for rows in self.in_batches(now, np.flatnonzero(states.is_down)):
            wait, costs[rows] = self._best_wait(now, states[rows], at_least=1)
            periods[rows] = np.minimum(now + wait, NEVER)
        return periods[place], parts[place], costs[place]

    def scope(self, now: int, state: State, planned: Bools) -> Bools:
        """The parts to replace now. None, on a turbine that is better left standing."""
        parts = self.at_a_visit(now, state)
        if self.problem.may_stand:
            for rows in self.in_batches(now, np.flatnonzero(state.is_down)):
                parts[rows[self._best_wait(now, state[rows], at_least=0)[0] > 0]] = False
        return parts

    def at_a_visit(self, now: int, state: State) -> Bools:
        """The failed parts, and the others that are worth replacing."""
        parts = state.failed.copy()
        for rows in self.in_batches(now, np.arange(len(state))):
            outlook = self.prices.outlooks.of(now, own := state[rows], 1)
            parts[rows] |= outlook.worth_replacing[..., 0]
            is_close = self.close_calls(now, own, outlook)
            parts[rows] ^= self._best_change(now, own, parts[rows], is_close)
        return parts

    def cost_of_changing(self, now: int, state: State, parts: Bools, changed: Bools) -> Floats:
        """At a visit that replaces `parts`: what it adds to add or drop each `changed` part, by its
        preventive cost and the price of the ages that result. It is infinite for the others."""
        row, part = np.nonzero(changed)
        rows = np.concatenate([np.arange(len(state)), row])  # each list as it is, then each change
        lists = parts[rows]
        lists[len(state) + np.arange(len(row)), part] ^= True
        after = state[rows].renewed(lists)
        costs = (lists * self.problem.preventive_at(now, state.ages[rows])).sum(axis=1)
        if (goes_on := after.ends > now).any():
            costs[goes_on] += self.priced_visit(now, after[goes_on])[2]
        extra = np.full(parts.shape, np.inf)
        extra[row, part] = costs[len(state) :] - costs[row]
        return extra

    def close_calls(self, now: int | Ints, state: State, outlook: Outlook) -> Bools:
        """The parts whose place on a visit's list, or off it, is worth pricing properly.

        A virtual cost only guesses at how its part will share later visits, so it can be wrong by
        a part of a mobilization.
        """
        gain, parts = outlook.gain[..., 0], outlook.worth_replacing[..., 0] | state.failed
        loss = self.problem.preventive_at(now, state.ages) - outlook.if_working[..., 0]
        closeness = np.where(parts, gain, loss)
        is_only_work = parts & (parts.sum(axis=1) == 1)[:, None]
        closeness[state.failed | (state.booked != NEVER) | is_only_work] = np.inf
        is_close = (closeness < self._close_call) & (self._close_call > 0)
        if self.problem.parts > _MOST_CHANGES:
            is_close &= closeness.argsort(axis=1).argsort(axis=1) < _MOST_CHANGES
        return is_close

    def _best_change(self, now: int, state: State, parts: Bools, is_close: Bools) -> Bools:
        """The one part, if any, that is better added to each list or dropped from it."""
        change = np.zeros_like(parts)
        if len(rows := np.flatnonzero(any_part(is_close))):
            extra = self.cost_of_changing(now, state[rows], parts[rows], is_close[rows])
            change[rows, extra.argmin(axis=1)] = extra.min(axis=1) < -ROUNDING * self._close_call
        return change

    def in_batches(self, now: int, rows: Ints) -> Iterator[Ints]:
        cells_each = 4 * self.problem.parts * (self.problem.periods - now)
        return (rows[batch] for batch in batches(len(rows), cells_each))

    def _best_wait(self, now: int, state: State, at_least: int) -> tuple[Ints, Floats]:
        """Seasons repeat, so a repair that does not pay within a year never will."""
        longest = self.problem.year if self.problem.may_stand else at_least
        return self.prices.of_failed(now, state, longest).best(at_least)


def as_policy(fleet: Fleet, deadline: Deadline) -> Prepared:
    cohort = Cohort.of(fleet.in_service)
    return Prepared([(cohort, Lifecycle(fleet.problem(), cohort))])
