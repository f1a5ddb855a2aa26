"""The lifecycle planner as a policy: when to visit a turbine next, and what to do there.

It takes the cheapest date by the prices of `visits.py`. At the visit it replaces each part whose
virtual cost is above its preventive cost. For the few parts where that is a close call, it prices
the list both ways, and makes the best single change. Arrays are (turbines,) or (turbines, parts).
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, any_part
from wmplan.domain.cohort import State
from wmplan.domain.problem import NEVER
from wmplan.planners.lifecycle.heuristics import MOST_CLOSE_CALLS, close_call_margin
from wmplan.planners.lifecycle.outlook import PartOutlook
from wmplan.planners.lifecycle.tables import ROUNDING, SolvedDesign
from wmplan.planners.lifecycle.visits import NO_VISIT, Pricer


@dataclass(frozen=True)
class PricedVisits:
    """Each turbine's next visit, and what its remaining life then costs."""

    periods: Ints  # or NEVER
    parts: Bools
    costs_to_go: Floats


class LifecyclePolicy:
    """A `TurbinePolicy` for one solved design. Make a new one for each piece of work.

    If the design does not replace by age, it only answers failures, alarms and bookings. That is
    the best way of running to failure.
    """

    def __init__(self, solved: SolvedDesign) -> None:
        self.problem = solved.problem
        self.pricer = Pricer(solved)
        replaces_by_age = solved.assumptions.replaces_by_age
        self._margin = close_call_margin(self.problem) if replaces_by_age else 0.0

    def next_visit(self, now: int, state: State) -> tuple[Ints, Bools]:
        """Return the period of each turbine's next visit, or NEVER, and its parts."""
        visits = self.priced_visits(now, state)
        return visits.periods, visits.parts

    def priced_visits(self, now: int, state: State) -> PricedVisits:
        """Return each turbine's next visit with its price. Turbines alike are priced once."""
        distinct, row_of = state.distinct()
        periods = np.empty(len(distinct), dtype=np.int64)
        parts = distinct.failed.copy()
        costs = np.empty(len(distinct))
        for rows in self.pricer.in_batches(now, np.flatnonzero(~distinct.is_down)):
            options = self.pricer.visits(now, distinct[rows])
            column = options.best(self.problem.lead_time_at(now))
            periods[rows] = np.where(column == NO_VISIT, NEVER, now + 1 + column)
            parts[rows] = options.parts(column)
            costs[rows] = options.costs(column)
        for rows in self.pricer.in_batches(now, np.flatnonzero(distinct.is_down)):
            wait, cost = self._best_wait(now, distinct[rows], at_least=1)
            periods[rows] = np.minimum(now + wait, NEVER)
            costs[rows] = cost
        return PricedVisits(periods[row_of], parts[row_of], costs[row_of])

    def scope(self, now: int, state: State, planned: Bools) -> Bools:
        """Return the parts to replace now: none, on a turbine that is better left standing."""
        parts = self.parts_at_a_visit(now, state)
        if self.problem.may_stand:
            for rows in self.pricer.in_batches(now, np.flatnonzero(state.is_down)):
                wait, _ = self._best_wait(now, state[rows], at_least=0)
                parts[rows[wait > 0]] = False
        return parts

    def parts_at_a_visit(self, now: int, state: State) -> Bools:
        """Return the failed parts, and the others that are worth replacing."""
        parts = state.failed.copy()
        for rows in self.pricer.in_batches(now, np.arange(len(state))):
            batch = state[rows]
            outlook = self.pricer.outlooks.of(now, batch, 1)[..., 0]
            listed = batch.failed | outlook.worth_replacing
            is_close = self.close_calls(now, batch, outlook)
            parts[rows] = listed ^ self._best_change(now, batch, listed, is_close)
        return parts

    def close_calls(self, now: int | Ints, state: State, outlook: PartOutlook) -> Bools:
        """Mark the parts whose place on a visit's list, or off it, is worth pricing both ways."""
        if not self._margin:
            return np.zeros_like(state.failed)
        is_listed = outlook.worth_replacing | state.failed
        loss_if_added = self.problem.preventive_at(now, state.ages) - outlook.if_working
        margin = np.where(is_listed, outlook.gain, loss_if_added)
        is_the_only_work = is_listed & (is_listed.sum(axis=1) == 1)[:, None]
        margin[state.failed | (state.booked != NEVER) | is_the_only_work] = np.inf
        is_close = margin < self._margin
        if self.problem.parts > MOST_CLOSE_CALLS:
            rank = margin.argsort(axis=1).argsort(axis=1)
            is_close &= rank < MOST_CLOSE_CALLS
        return is_close

    def cost_of_changing(self, now: int, state: State, listed: Bools, candidates: Bools) -> Floats:
        """Return what it adds to put each candidate on a visit's list, or to take it off.

        A list costs its parts' preventive costs, and the price of the ages that result. The other
        parts get infinity.
        """
        turbine, part = np.nonzero(candidates)
        changed = listed[turbine]
        changed[np.arange(len(turbine)), part] ^= True
        # One call prices the lists as they are, and then each changed one.
        rows = np.concatenate([np.arange(len(state)), turbine])
        costs = self._cost_of_lists(now, state[rows], np.concatenate([listed, changed]))
        as_listed = costs[: len(state)]
        as_changed = costs[len(state) :]
        extra = np.full(listed.shape, np.inf)
        extra[turbine, part] = as_changed - as_listed[turbine]
        return extra

    def _cost_of_lists(self, now: int, state: State, lists: Bools) -> Floats:
        costs = (lists * self.problem.preventive_at(now, state.ages)).sum(axis=1)
        afterwards = state.renewed(lists)
        goes_on = afterwards.ends > now
        if goes_on.any():
            costs[goes_on] += self.priced_visits(now, afterwards[goes_on]).costs_to_go
        return costs

    def _best_change(self, now: int, state: State, listed: Bools, is_close: Bools) -> Bools:
        """Mark the one part, if any, that is better added to each list or dropped from it."""
        change = np.zeros_like(listed)
        rows = np.flatnonzero(any_part(is_close))
        if len(rows):
            extra = self.cost_of_changing(now, state[rows], listed[rows], is_close[rows])
            pays = extra.min(axis=1) < -ROUNDING * self._margin
            change[rows, extra.argmin(axis=1)] = pays
        return change

    def _best_wait(self, now: int, state: State, at_least: int) -> tuple[Ints, Floats]:
        longest = max(self.pricer.longest_useful_wait, at_least)
        return self.pricer.repairs(now, state, longest).best(at_least)
