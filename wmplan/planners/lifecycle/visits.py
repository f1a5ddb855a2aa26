"""The choice of a turbine's next visit, by section 6 of the renewal-reward paper.

Every candidate period is priced up to the first failure or the visit, whichever comes first.
At that event the turbine pays the mobilization, its failed parts, the lesser of the preventive
and the virtual cost for each other part, and then the cost to go of a turbine as good as new.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, batches, distinct_rows, sum_after
from wmplan.domain.lifetimes import LOG_CERTAIN_FAILURE
from wmplan.domain.problem import NEVER
from wmplan.planners.lifecycle.parts import LOG_NEGLIGIBLE, Wear

# What each part adds to a period, as the third axis of an array (rows, parts, terms, periods).
_LOG_SURVIVES, _IF_WORKING, _EXPECTED, _WORTH_REPLACING = range(4)
_TABLE_CELLS = 40_000_000
_ROUNDING = 1e-10


@dataclass(frozen=True)
class Prices:
    """The options of some turbines. Arrays are (turbines, periods after now)."""

    without_visit: Floats  # (turbines,) the expected cost of the remaining life
    extra: Floats  # what planning the visit adds to that; negative where it pays
    useful: Bools  # whether any part is worth replacing then
    worth_replacing: Bools  # (turbines, parts, periods)
    survival: Floats  # the chance of no failure up to and including the period

    def best(self, lead_time: int = 0) -> Ints:
        """The column of the cheapest visit, or -1 where none pays."""
        extra = np.where(self.useful, self.extra, 0)
        extra[:, :lead_time] = 0
        column = extra.argmin(axis=1)
        return np.where(extra[np.arange(len(column)), column] < 0, column, -1)

    def cost_of(self, row: int, column: int) -> float:
        """The expected cost of the remaining life with the visit of that column, or with none."""
        return float(self.without_visit[row] + (self.extra[row, column] if column >= 0 else 0))


class VisitPlanner:
    def __init__(self, wear: Wear, restart: Floats, *, foreseen: int = 0) -> None:
        """`restart` is the cost to go of a turbine as good as new, by period.

        `foreseen` is how many turbines it is known to be asked about.
        """
        self.problem = wear.problem
        self._wear = wear
        self._restart = restart
        self._computed = foreseen

    def prices(self, now: int, ages: Ints) -> Prices:
        problem = self.problem
        terms = self._terms(now, now - ages)[..., 1:]
        total = terms.sum(axis=1)
        log_survives = np.maximum(total[:, _LOG_SURVIVES], LOG_CERTAIN_FAILURE)
        survives, fails = np.exp(log_survives), -np.expm1(log_survives)
        ahead = np.s_[now + 1 : problem.periods + 1]
        restart = self._restart[ahead]

        log_survival = np.cumsum(log_survives, axis=1)
        survival = np.exp(np.maximum(log_survival, LOG_NEGLIGIBLE))
        weight = survival * problem.discount ** np.arange(1, len(restart) + 1)
        parts_if_any_fails = total[:, _EXPECTED] - survives * total[:, _IF_WORKING]
        shared_if_any_fails = fails * (problem.corrective_mobilization[ahead] + restart)
        failure = weight / survives * (parts_if_any_fails + shared_if_any_fails)
        visit = weight * (problem.mobilization[ahead] + total[:, _IF_WORKING] + restart)
        return Prices(
            without_visit=failure.sum(axis=1),
            # A tie must not book a visit on the strength of rounding noise.
            extra=visit * (1 + _ROUNDING) - sum_after(failure),
            useful=(total[:, _WORTH_REPLACING] > 0) & (log_survival > LOG_NEGLIGIBLE),
            worth_replacing=terms[:, :, _WORTH_REPLACING] > 0,
            survival=survival,
        )

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        return self.priced_visit(now, ages)[:2]

    def priced_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools, Floats]:
        """The next visit's period and parts, and the cost of the remaining life with it."""
        states, place = distinct_rows(ages)
        periods = np.empty(len(states), dtype=np.int64)
        parts, costs = np.empty(states.shape, dtype=bool), np.empty(len(states))
        for batch in batches(len(states), 4 * self.problem.parts * (self.problem.periods - now)):
            prices = self.prices(now, states[batch])
            column = prices.best(self.problem.lead_time_at(now))
            periods[batch] = np.where(column < 0, NEVER, now + 1 + column)
            chosen = prices.worth_replacing[np.arange(len(column)), :, column]
            parts[batch] = chosen & (column >= 0)[:, None]
            extra = prices.extra[np.arange(len(column)), column]
            costs[batch] = prices.without_visit + np.where(column < 0, 0, extra)
        return periods[place], parts[place], costs[place]

    def assumed_cost_to_go(self, now: int, ages: Ints) -> Floats:
        """What earlier prices took the rest of the life to cost after work that left these ages."""
        return self._restart[now] + self._terms(now, now - ages, 1)[:, :, _IF_WORKING, 0].sum(
            axis=1
        )

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        return (self._terms(now, now - ages, 1)[:, :, _WORTH_REPLACING, 0] > 0) & ~failed

    def _terms(self, now: int, installed: Ints, count: int | None = None) -> Floats:
        """Looked up once computing has cost about as much as a table, as in a simulation."""
        self._computed += len(installed)
        worth_a_table = self._computed > self.problem.oldest + self.problem.periods
        if now <= 1 or not worth_a_table or self._table is None:
            return self._compute_terms(now, installed)[..., :count]
        rows = installed + self.problem.oldest
        stop = None if count is None else now + count
        return self._table[rows, np.arange(self.problem.parts), :, now:stop]

    @cached_property
    def _table(self) -> Floats | None:
        problem = self.problem
        installed = np.arange(-problem.oldest, problem.periods + 1)
        shape = (len(installed), problem.parts, 4, problem.periods + 1)
        if np.prod(shape) > _TABLE_CELLS:
            return None
        table = np.empty(shape)
        for batch in batches(len(installed), table[0].size):
            table[batch] = self._compute_terms(0, installed[batch, None].repeat(problem.parts, 1))
        return table

    def _compute_terms(self, now: int, installed: Ints) -> Floats:
        log_survives, preventive, virtual = self._wear.outlook(now, installed)
        if_working = np.minimum(preventive, virtual)
        if_failed = self.problem.corrective[:, now : self.problem.periods + 1]
        expected = if_working - np.expm1(log_survives) * (if_failed - if_working)
        noise = _ROUNDING * self._wear.on_failure[:, now:]
        return np.stack([log_survives, if_working, expected, preventive + noise < virtual], axis=2)
