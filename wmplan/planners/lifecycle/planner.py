"""The lifecycle planner as a policy: when to visit a turbine next, and what to do there."""

from collections.abc import Iterator

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats, Ints, batches
from wmplan.domain.cohort import Cohort, State
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.tables import Rules, solve_tables
from wmplan.planners.lifecycle.visits import NO_VISIT, VisitPrices
from wmplan.planners.policy import Prepared


class Lifecycle:
    """For the turbines of one cohort. Without `by_age`, it only answers failures, alarms and
    bookings, which is the best way of running to failure."""

    def __init__(self, problem: Problem, cohort: Cohort, *, by_age: bool = True) -> None:
        self.problem = problem = problem.until(cohort.periods)
        rules = Rules.usual(problem, by_age=by_age)
        tables = solve_tables(problem, cohort.state.ends, rules)
        self.prices = VisitPrices(problem, tables, rules, cohort.forecasts)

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
            parts[rows] |= self.prices.outlooks.of(now, state[rows], 1).worth_replacing[..., 0]
        return parts

    def cost_of_changing(self, now: int, state: State, parts: Bools) -> Floats:
        """At a visit that replaces `parts`: what adding or dropping each part would add, by its
        preventive cost and the price of the ages that result."""
        count = self.problem.parts
        lists = parts[:, None] ^ np.vstack([np.zeros(count, dtype=bool), np.eye(count, dtype=bool)])
        lists |= state.failed[:, None]
        after = state[np.repeat(np.arange(len(state)), 1 + count)].renewed(lists.reshape(-1, count))
        costs = np.zeros(len(after))
        if (goes_on := after.ends > now).any():
            costs[goes_on] = self.priced_visit(now, after[goes_on])[2]
        preventive = self.problem.preventive_at(now, state.ages)[:, None]
        costs = costs.reshape(-1, 1 + count) + (lists * preventive).sum(axis=2)
        return costs[:, 1:] - costs[:, :1]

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
