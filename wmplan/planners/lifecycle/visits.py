"""The price of each date for a turbine's next visit, and for the repair of one that is down.

This follows section 6 of Yu, Carlson and Sagitov, *Optimal maintenance schedule for a wind power
turbine with aging components*. Each date is priced up to the first failure or the visit, whichever
comes first. With `weight(u)` the discount to period u, times the chance of no failure up to it:

    onward(u)     = the sum of the parts' `if_working` + the cost to go of an all-new turbine
    failure(u)    = discount × chance of the first failure in u
                    × (corrective mobilization + onward(u) + what the failed parts cost beyond that)
    without_visit = the sum of failure(u) over all u
    extra(u)      = weight(u) × (mobilization + onward(u)) - the sum of failure(v) for v > u

With a revenue, no failure costs more than giving the turbine up. The best visit has the lowest
`extra`, if that is below zero. Arrays are (turbines, columns), with one column for each period.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, batches, sum_after
from wmplan.domain.cohort import State
from wmplan.domain.lifetimes import LOG_CERTAIN_FAILURE
from wmplan.domain.problem import NEVER
from wmplan.domain.work import downtime_settled
from wmplan.planners.lifecycle.outlook import PartOutlook
from wmplan.planners.lifecycle.outlook_cache import OutlookCache
from wmplan.planners.lifecycle.tables import (
    LOG_NEGLIGIBLE,
    ROUNDING,
    SolvedDesign,
    Surcharges,
    capped_cost_of_failing,
)

NO_VISIT = -1
_ARRAYS_IN_AN_OUTLOOK = 4


@dataclass(frozen=True)
class VisitOptions:
    """The dates on which some working turbines could be visited. Column 0 is period `now` + 1."""

    without_visit: Floats  # (turbines,) the expected cost of the remaining life
    extra: Floats  # what planning the visit adds to that; negative where it pays
    is_useful: Bools  # whether any part is worth replacing then
    survival: Floats  # the chance of no failure up to and including the period
    outlook: PartOutlook  # (turbines, parts, columns)
    booked: Ints  # (turbines,) the column of a booked visit, or one past them all

    @property
    def is_booked(self) -> Bools:
        """Whether each turbine has a booked visit."""
        return self.booked < self.extra.shape[1]

    def possible(self, lead_time: int = 0) -> Bools:
        """Mark the useful dates after the lead time and before any booked visit, and that visit."""
        columns = np.arange(self.extra.shape[1])
        booked = self.booked[:, None]
        is_free = self.is_useful & (columns >= lead_time) & (columns < booked)
        return is_free | (columns == booked)

    def best(self, lead_time: int = 0) -> Ints:
        """Return the column of each turbine's cheapest visit, or NO_VISIT."""
        extra = np.where(self.possible(lead_time), self.extra, np.inf)
        column = extra.argmin(axis=1)
        pays = in_columns(extra, column) < 0
        return np.where(pays | self.is_booked, column, NO_VISIT)

    def costs(self, columns: Ints) -> Floats:
        """Return the expected cost of the remaining life, with each visit in its column."""
        extra = np.where(columns == NO_VISIT, 0, in_columns(self.extra, columns))
        return self.without_visit + extra

    def parts(self, columns: Ints) -> Bools:
        """Return the parts that each visit replaces."""
        gains = self.outlook.gain[np.arange(len(columns)), :, columns]
        return (gains > 0) & (columns != NO_VISIT)[:, None]


@dataclass(frozen=True)
class RepairOptions:
    """The dates on which some failed turbines could be repaired. Column 0 is period `now`."""

    repair: Floats  # the repair and the rest of the life, in money of that period
    lost_meanwhile: Floats  # (columns,) the revenue that is lost until then, in money of `now`
    weight: Floats  # (columns,) the discount
    abandonment: Floats  # (turbines,) the revenue that is lost by never repairing
    is_ordered: Bools  # (turbines,) whether the repair is booked, and so takes place

    @property
    def costs(self) -> Floats:
        """The cost of the rest of the life with the repair in each column, in money of `now`."""
        return self.lost_meanwhile + self.weight * self.repair

    def best(self, at_least: int = 0) -> tuple[Ints, Floats]:
        """Return the cheapest wait of at least this long, or NEVER, and the cost to go with it."""
        costs = self.costs
        costs[:, :at_least] = np.inf
        least = costs.min(axis=1)
        is_repaired = (least < self.abandonment) | self.is_ordered
        # Waiting can be free, as it is within a repair's downtime. Then the soonest date wins.
        soonest = (costs <= (least + ROUNDING * np.abs(least))[:, None]).argmax(axis=1)
        wait = np.where(is_repaired, soonest, NEVER)
        return wait, np.where(is_repaired, least, self.abandonment)


class Pricer:
    """Prices the turbines of one solved design. Make a new one for each piece of work."""

    def __init__(self, solved: SolvedDesign, memory_share: float = 1.0) -> None:
        self.solved = solved
        self.problem = solved.problem
        self.outlooks = OutlookCache(solved, memory_share)

    @property
    def longest_useful_wait(self) -> int:
        """The periods for which a repair might be put off. Seasons repeat after a year."""
        problem = self.problem
        if not problem.may_stand:
            return 0
        return problem.year + math.ceil(problem.waiting_in_downtime.max())

    def in_batches(self, now: int, rows: Ints) -> Iterator[Ints]:
        """Divide rows so that their outlooks stay small."""
        cells = _ARRAYS_IN_AN_OUTLOOK * self.problem.parts * (self.problem.periods - now)
        return (rows[batch] for batch in batches(len(rows), cells))

    def visits(self, now: int, state: State, surcharges: Surcharges | None = None) -> VisitOptions:
        """Price each later period as the next visit of turbines that work."""
        problem = self.problem
        outlook = self.outlooks.of(now, state)[..., 1:]
        total = outlook.summed()
        count = total.gain.shape[1]
        ahead = np.s_[now + 1 : now + 1 + count]

        log_survives = np.maximum(total.log_survives, LOG_CERTAIN_FAILURE)
        log_survival = np.cumsum(log_survives, axis=1)
        survival = np.exp(np.maximum(log_survival, LOG_NEGLIGIBLE))
        weight = survival * problem.discount ** np.arange(1, count + 1)
        weight_of_reaching = weight / np.exp(log_survives)

        onward = total.if_working + self.solved.restart(state.ends, ahead)
        cost_of_a_call = problem.corrective_mobilization[ahead]
        cost_of_a_visit = problem.mobilization[ahead]
        if surcharges:
            cost_of_a_call = cost_of_a_call + surcharges.on_failure[ahead]
            cost_of_a_visit = cost_of_a_visit + surcharges.on_visit[ahead]
        failure = self._cost_of_failing(state, ahead, outlook, total, onward + cost_of_a_call)
        failure *= weight_of_reaching
        visit = weight * (cost_of_a_visit + onward)
        return VisitOptions(
            without_visit=failure.sum(axis=1),
            extra=visit * (1 + ROUNDING) - sum_after(failure),
            is_useful=total.worth_replacing & (log_survival > LOG_NEGLIGIBLE),
            survival=survival,
            outlook=outlook,
            booked=state.booked.min(axis=1) - now - 1,
        )

    def repairs(self, now: int, state: State, longest_wait: int) -> RepairOptions:
        """Price a repair now and in each next period. The other parts go on failing meanwhile."""
        problem = self.problem
        is_ordered = state.repair_in != NEVER
        last = int(state.repair_in[is_ordered].max(initial=now + longest_wait))
        outlook = self.outlooks.of(now, state, last - now + 1)
        periods = now + np.arange(outlook.gain.shape[-1])
        ahead = np.s_[now : now + len(periods)]

        still_works = np.exp(np.cumsum(outlook.log_survives[..., 1:], axis=2))
        works = np.ones(outlook.gain.shape)
        works[..., 1:] = still_works
        works[state.failed] = 0
        parts = works * outlook.if_working + (1 - works) * problem.corrective[:, ahead]
        repair = problem.corrective_mobilization[ahead] + parts.sum(axis=1)
        repair += self.solved.restart(state.ends, ahead)
        if problem.has_downtime:
            settled = downtime_settled(problem, periods, state.failed_in[:, None])
            repair += settled * problem.revenue[ahead]
        repair[~_may_be_repaired_in(periods, state)] = np.inf

        weight = problem.discount ** (periods - now)
        loss = problem.standing_loss[ahead]
        lost_meanwhile = np.cumsum(weight * loss) - loss[0]
        abandonment = self.solved.turbine.abandonment[self.solved.table_of(state.ends), now]
        if not now:  # the tables are shared between lives, and know of no days that are past
            abandonment = abandonment - problem.discount * problem.past * problem.revenue[1]
        return RepairOptions(repair, lost_meanwhile, weight, abandonment, is_ordered)

    def assumed_cost(self, now: int, state: State) -> Floats:
        """Return what the last price took this period's event and the rest of the life to cost."""
        problem = self.problem
        table = self.solved.table_of(state.ends)
        # A price knows a part as it was before it failed.
        working = replace(state, failed_in=np.full_like(state.failed_in, NEVER))
        if_working = self.outlooks.of(now, working, 1).if_working[..., 0]
        onward = if_working.sum(axis=1) + self.solved.turbine.restart[table, now]
        failure = capped_cost_of_failing(
            base=onward + problem.corrective_mobilization[now],
            any_fails=np.ones(len(state)),
            fails=state.failed.astype(float),
            excess=self.solved.part.corrective[table, :, now] - if_working,
            abandonment=self.solved.turbine.abandonment[table, now],
        )
        return np.where(state.is_down, failure, onward + problem.mobilization[now])

    def _cost_of_failing(
        self, state: State, ahead: slice, outlook: PartOutlook, total: PartOutlook, base: Floats
    ) -> Floats:
        """Return the chance of a failure in each period, times its cost with all that follows."""
        any_fails = -np.expm1(total.log_survives)
        if not self.problem.may_stand:
            return any_fails * base + total.expected_excess
        fails = -np.expm1(outlook.log_survives)
        excess = outlook.expected_excess / np.maximum(fails, 1e-300)
        abandonment = self.solved.abandonment(state.ends, ahead)
        return capped_cost_of_failing(base, any_fails, fails, excess, abandonment)


def in_columns(values: Floats, columns: Ints) -> Floats:
    """Pick each turbine's value in its own column."""
    return values[np.arange(len(columns)), columns]


def _may_be_repaired_in(periods: Ints, state: State) -> Bools:
    """Mark each turbine's periods up to its end or next booked visit, or just its ordered one."""
    next_visit = np.where(state.failed, NEVER, state.booked).min(axis=1)
    is_in_time = periods <= np.minimum(state.ends, next_visit)[:, None]
    is_free = state.repair_in == NEVER
    is_as_ordered = periods == np.minimum(state.repair_in, next_visit)[:, None]
    return is_in_time & (is_free[:, None] | is_as_ordered)
