"""The price of each date for a turbine's next visit, by section 6 of the renewal-reward paper.

Every date is priced up to the first failure or the visit, whichever comes first. At that event the
turbine pays the mobilization, its failed parts, the lesser of the preventive and the virtual cost
for each other part, and then the cost to go of a turbine as good as new.
"""

from dataclasses import dataclass, replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, sum_after
from wmplan.domain.cohort import State
from wmplan.domain.lifetimes import LOG_CERTAIN_FAILURE
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.parts import LOG_NEGLIGIBLE, Outlook, PartOutlooks
from wmplan.planners.lifecycle.tables import ROUNDING, Rules, Tables, cost_of_failing

NO_VISIT = -1


@dataclass(frozen=True)
class Prices:
    """The options of some working turbines. Arrays are (turbines, periods after now)."""

    without_visit: Floats  # (turbines,) the expected cost of the remaining life
    extra: Floats  # what planning the visit adds to that; negative where it pays
    useful: Bools  # whether any part is worth replacing then
    outlook: Outlook
    survival: Floats  # the chance of no failure up to and including the period
    booked: Ints  # (turbines,) the column of a booked visit, or one past them all

    def possible(self, lead_time: int = 0) -> Bools:
        """No visit comes within the lead time, and none after one that is booked."""
        columns, booked = np.arange(self.extra.shape[1]), self.booked[:, None]
        return (self.useful & (columns >= lead_time) & (columns < booked)) | (columns == booked)

    def best(self, lead_time: int = 0) -> Ints:
        """The column of the cheapest visit, or NO_VISIT."""
        extra = np.where(self.possible(lead_time), self.extra, np.inf)
        column = extra.argmin(axis=1)
        pays = extra[np.arange(len(column)), column] < 0
        return np.where(pays | (self.booked < extra.shape[1]), column, NO_VISIT)

    def costs(self, columns: Ints) -> Floats:
        """The expected cost of the remaining life with each turbine's visit in its column."""
        extra = self.extra[np.arange(len(columns)), columns]
        return self.without_visit + np.where(columns == NO_VISIT, 0, extra)

    def parts(self, columns: Ints) -> Bools:
        return self.outlook.at(columns).worth_replacing[..., 0] & (columns != NO_VISIT)[:, None]


@dataclass(frozen=True)
class Repairs:
    """The options of some turbines that are down. Arrays are (turbines, periods from now on)."""

    repair: Floats  # the repair and the rest of the life, in money of that period
    standing: Floats  # (periods,) the revenue lost until then, in today's money
    weight: Floats  # (periods,) the discount
    abandonment: Floats  # (turbines,) the revenue lost by never repairing
    is_ordered: Bools  # (turbines,) whether the repair is booked, and so takes place

    def best(self, wait: int = 0) -> tuple[Ints, Floats]:
        """The cheapest wait from `wait` on, or NEVER, and the cost of the rest of the life."""
        costs = self.standing + self.weight * self.repair
        costs[:, :wait] = np.inf
        least = costs.min(axis=1)
        pays = (least < self.abandonment) | self.is_ordered
        return np.where(pays, costs.argmin(axis=1), NEVER), np.where(pays, least, self.abandonment)


class VisitPrices:
    """Prices for turbines of one design, whatever their ends of life."""

    def __init__(
        self,
        problem: Problem,
        tables: Tables,
        rules: Rules,
        forecasts: Floats,
        memory_share: float = 1.0,
    ) -> None:
        self.problem, self.tables, self.rules = problem, tables, rules
        self.outlooks = PartOutlooks(problem, tables, rules, forecasts, memory_share)

    def of_working(self, now: int, state: State) -> Prices:
        problem, outlook = self.problem, self.outlooks.of(now, state).after_now()
        total = outlook.summed()
        log_survives = np.maximum(total.log_survives, LOG_CERTAIN_FAILURE)
        log_survival = np.cumsum(log_survives, axis=1)
        survival = np.exp(np.maximum(log_survival, LOG_NEGLIGIBLE))
        weight = survival * problem.discount ** np.arange(1, survival.shape[1] + 1)
        ahead = np.s_[now + 1 : now + 1 + survival.shape[1]]
        onward = total.if_working + self.by_end(self.tables.restart, state, ahead)
        failure = self.cost_of_failing(state, ahead, outlook, total, onward)
        failure *= weight / np.exp(log_survives)
        visit = weight * (problem.mobilization[ahead] + onward)
        return Prices(
            without_visit=failure.sum(axis=1),
            extra=visit * (1 + ROUNDING) - sum_after(failure),
            useful=total.worth_replacing & (log_survival > LOG_NEGLIGIBLE),
            outlook=outlook,
            survival=survival,
            booked=state.booked.min(axis=1) - now - 1,
        )

    def cost_of_failing(
        self, state: State, ahead: slice, outlook: Outlook, total: Outlook, onward: Floats
    ) -> Floats:
        """The chance of a failure in each period, times its cost and that of all that follows."""
        any_fails = -np.expm1(total.log_survives)
        base = onward + self.problem.corrective_mobilization[ahead]
        if not self.problem.may_stand:
            return any_fails * base + total.expected_excess
        fails = -np.expm1(outlook.log_survives)
        excess = outlook.expected_excess / np.maximum(fails, 1e-300)
        cap = self.by_end(self.tables.abandonment, state, ahead)
        return cost_of_failing(base, any_fails, fails, excess, cap)

    def of_failed(self, now: int, state: State, periods: int) -> Repairs:
        """A repair now, or in one of the next periods. The other parts go on failing meanwhile."""
        is_ordered = state.repair_in != NEVER
        periods = int(state.repair_in[is_ordered].max(initial=now + periods)) - now
        problem, outlook = self.problem, self.outlooks.of(now, state, periods + 1)
        ahead = np.s_[now : now + outlook.terms.shape[-1]]
        log_survives = outlook.log_survives.copy()
        log_survives[..., 0] = 0
        works = np.exp(np.cumsum(log_survives, axis=2)) * ~state.failed[..., None]
        parts = works * outlook.if_working + (1 - works) * problem.corrective[:, ahead]
        repair = problem.corrective_mobilization[ahead] + parts.sum(axis=1)
        repair += self.by_end(self.tables.restart, state, ahead)
        booked = np.where(state.failed, NEVER, state.booked).min(axis=1)
        period = np.arange(now, ahead.stop)
        is_too_late = period > np.minimum(state.ends, booked)[:, None]
        repair[
            is_too_late
            | (is_ordered[:, None] & (period != np.minimum(state.repair_in, booked)[:, None]))
        ] = np.inf
        weight = problem.discount ** np.arange(ahead.stop - now)
        standing = np.cumsum(weight * problem.revenue[ahead]) - problem.revenue[now]
        abandonment = self.tables.abandonment[self.tables.index(state.ends), now]
        return Repairs(repair, standing, weight, abandonment, is_ordered)

    def assumed(self, now: int, state: State) -> Floats:
        """What the last price took this period's event, and the rest of the life, to cost."""
        problem, table = self.problem, self.tables.index(state.ends)
        # A price knows a part as it was before it failed.
        working = replace(state, failed=np.zeros_like(state.failed))
        if_working = self.outlooks.of(now, working, 1).if_working[..., 0]
        onward = if_working.sum(axis=1) + self.tables.restart[table, now]
        base, cap = (
            onward + problem.corrective_mobilization[now],
            self.tables.abandonment[table, now],
        )
        excess = self.tables.corrective[table, :, now] - if_working
        failure = cost_of_failing(base, np.ones(len(state)), 1.0 * state.failed, excess, cap)
        return np.where(state.is_down, failure, onward + problem.mobilization[now])

    def by_end(self, values: Floats, state: State, periods: slice) -> Floats:
        """One of the tables' arrays, for each turbine."""
        if len(values) == 1:
            return values[:, periods]
        return values[self.tables.index(state.ends), periods]
