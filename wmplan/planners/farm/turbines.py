"""Each turbine's best work when a visit in each period has a price.

The state is the set of parts that are done. What a turbine loses while it stays in a state is a
running sum over time, so one running minimum finds the best time to leave it from any period, for
all turbines at once. Arrays are (periods, turbines).
"""

from copy import copy
from typing import Any

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, batches
from wmplan.planners.farm.problem import FarmProblem

ByState = dict[int, Floats]


class Turbines:
    """Exact over all sets of parts. As a chain, it takes the parts in the order of their own best
    periods: far quicker, and nearly as good, but no bound."""

    def __init__(self, problem: FarmProblem, rows: slice, *, chain: bool) -> None:
        parts, policy = problem.parts, problem.policy
        precision = np.float32 if chain else np.float64
        cost, failed = problem.work_cost(rows), problem.failed[rows]
        reluctance = cost[..., -2] - cost[..., -1]  # orders the parts that are best deferred
        self.order = np.lexsort((reluctance, problem.own_best[rows], ~failed), axis=1)
        each = np.arange(len(failed))[:, None], self.order

        def by_part(values: Any) -> Any:
            return np.ascontiguousarray(np.moveaxis(values[each], 0, -1))

        failed, grouped, cost = by_part(failed), by_part(problem.grouped[rows]), by_part(cost)
        safe, revenue = 1 - by_part(problem.fails[rows]), problem.revenue[problem.farm_of[rows]].T
        self.states = (
            [(1 << done) - 1 for done in range(parts + 1)] if chain else list(range(1 << parts))
        )
        self._next = {
            state: [part for part in range(parts) if not state >> part & 1][: 1 if chain else None]
            for state in self.states
        }
        self.work = cost[:, :-1].astype(precision)
        self.lost: ByState = {}  # in a state, from the start to the end of each period
        self.arrival: ByState = {}  # that, and the cost of a visit then
        self.stay: ByState = {}  # that to the very end, and the cost of deferring the rest
        for state in self.states:
            left = _left(state, parts)
            is_down = failed[left].any(axis=0)
            risk = problem.failure_cost[:, None] * (1 - safe[left].prod(axis=0))
            lost = np.cumsum(np.where(is_down, revenue, risk), axis=0)
            visit = problem.mobilization[:, None] + revenue * ~is_down
            self.lost[state] = lost.astype(precision)
            self.arrival[state] = (lost + visit).astype(precision)
            self.stay[state] = (lost[-1] + cost[left, -1].sum(axis=0)).astype(precision)

        # The benchmarks' groupings: a visit ends after one part, or cannot end in mid-batch.
        self._ends_visit = grouped if policy.grouping == "single" else None
        self._cannot_rest = {
            state: grouped[_left(state, parts)].any(0) & grouped[~_left(state, parts)].any(0)
            for state in (self.states if policy.grouping == "together" else ())
        }

    def on(self, columns: Ints, days: Ints) -> "Turbines":
        """These turbines, which may repeat, each on its own rising `days` (days, columns) only."""
        some = copy(self)
        cells = days * len(self.order) + columns
        some.order = self.order[columns]
        some.work = self.work.reshape(len(self.work), -1).take(cells, axis=1)
        some.lost = {state: values.take(cells) for state, values in self.lost.items()}
        some.arrival = {state: values.take(cells) for state, values in self.arrival.items()}
        some.stay = {state: values[columns] for state, values in self.stay.items()}
        some._cannot_rest = {state: values[columns] for state, values in self._cannot_rest.items()}
        some._ends_visit = None if self._ends_visit is None else self._ends_visit[:, columns]
        return some

    def costs(self, prices: Floats) -> Floats:
        return self._backward(prices)[0]

    def solve(self, prices: Floats, on_work: Floats | None = None) -> tuple[Floats, Ints]:
        """Each turbine's least cost, and the period of each part's work.

        `prices` are paid for each visit, and `on_work` for each part's work, in the parts' `order`.
        """
        if on_work is not None:
            dearer = copy(self)
            dearer.work = self.work + on_work
            return dearer.solve(prices)
        costs, leaving, working, after = self._backward(prices)
        periods, count = prices.shape
        work = np.full((count, len(self.work)), periods)
        state_of, now = np.zeros(count, dtype=int), np.full(count, -1)
        goes_on = np.zeros(count, dtype=bool)
        for state in self.states[:-1]:
            if not len(here := np.flatnonzero(state_of == state)):
                continue
            waiting = here[~goes_on[here]]
            later = np.where(
                np.arange(periods) > now[waiting, None], leaving[state].T[waiting], np.inf
            )
            best = later.argmin(axis=1)
            pays = later[np.arange(len(best)), best] < self.stay[state][waiting]
            now[waiting], goes_on[waiting] = best, pays
            here = here[goes_on[here]]
            at = now[here], here
            options = [self._onward(state, part, working, after, at) for part in self._next[state]]
            choice = np.argmin([np.minimum(*pair) for pair in options], axis=0)
            rests, continues = np.array(options)[choice, :, np.arange(len(here))].T
            part = np.array(self._next[state])[choice]
            work[here, self.order[here, part]] = now[here]
            state_of[here], goes_on[here] = state | 1 << part, continues < rests
        return costs, work

    def _backward(self, prices: Floats) -> tuple[Floats, ByState, ByState, ByState]:
        """By state and period: the cost of leaving it then, of more work within a visit that is
        under way, and of all that follows a visit that ends in it."""
        leaving: ByState = {}
        working: ByState = {}
        after: ByState = {}
        settled: ByState = {}
        for state in reversed(self.states):
            to_go = np.empty((len(prices) + 1, prices.shape[1]), dtype=self.work.dtype)
            to_go[:] = self.stay[state]
            for part in self._next[state]:
                onward = settled[state | 1 << part]
                if self._ends_visit is not None:
                    onward = np.where(self._ends_visit[part], after[state | 1 << part], onward)
                option = self.work[part] + onward
                working[state] = np.minimum(working[state], option) if state in working else option
            if state in working:
                leaving[state] = self.arrival[state] + prices + working[state]
                to_go[:-1] = leaving[state]
                _least_from(to_go)
            after[state] = to_go[1:] - self.lost[state]
            if state in self._cannot_rest:
                after[state][:, self._cannot_rest[state]] = np.inf
            settled[state] = (
                np.minimum(after[state], working[state]) if state in working else after[state]
            )
        return to_go[0], leaving, working, after

    def _onward(
        self,
        state: int,
        part: int,
        working: ByState,
        after: ByState,
        at: tuple[Ints, Ints],
    ) -> tuple[Floats, Floats]:
        """The cost of doing a part and ending the visit, and of doing it and going on."""
        following, cost = state | 1 << part, self.work[part][at]
        goes_on = cost + (working[following][at] if following in working else np.inf)
        if self._ends_visit is not None:
            goes_on = np.where(self._ends_visit[part, at[1]], np.inf, goes_on)
        return cost + after[following][at], goes_on


def solve_exactly(
    problem: FarmProblem, prices: Floats, on_work: Floats | None = None
) -> tuple[Floats, Ints]:
    """Over all sets of parts, in double precision, and in batches that bound the memory."""
    cells_each = problem.periods * 2**problem.parts // 4
    solved = [
        Turbines(problem, rows, chain=False).solve(
            prices[:, rows], None if on_work is None else on_work[..., rows]
        )
        for rows in batches(problem.turbines, cells_each)
    ]
    costs, work = zip(*solved, strict=True)
    return np.concatenate(costs), np.concatenate(work)


def _left(state: int, parts: int) -> Bools:
    return np.array([not state >> part & 1 for part in range(parts)])


def _least_from(values: Floats) -> None:
    """In place, each row becomes the least of itself and all later rows."""
    if values.shape[1] < 200:
        np.minimum.accumulate(values[::-1], axis=0, out=values[::-1])
        return
    # numpy accumulates one column at a time; on wide arrays, whole rows are several times faster.
    later = values[-1]
    for row in values[-2::-1]:
        later = np.minimum(row, later, out=row)
