"""What each part in place adds to the coming periods, if its turbine is visited or fails then.

When to replace one part is an optimal stopping problem. Let `weight(u)` be the discount to period
u, times the chance that the part survives it. With all costs so weighted, one running minimum
solves every period at once:

    failures_after(u) = the sum over v > u of discount × chance of failing in v × on_failure(v)
    extra(v)          = weight(v) × on_replacement(v) - failures_after(v)
    cost_to_go(u)     = [failures_after(u) + min(0, the least extra(v) for v > u)] / weight(u)
    virtual cost(u)   = cost_to_go(u) - when_new(u)

`on_failure`, `on_replacement` and `when_new` come from the tables. The chances come from the part's
age, or from its finding, signal or alarm. Arrays are (parts, periods), where the parts are single
ones of whichever turbines, and column 0 is the period `now`.
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, NamedArrays, least_after, sum_after
from wmplan.domain.cohort import NO_FORECAST, State
from wmplan.domain.lifetimes import LOG_CERTAIN_FAILURE
from wmplan.domain.problem import NEVER
from wmplan.planners.lifecycle.tables import LOG_NEGLIGIBLE, ROUNDING, SolvedDesign


@dataclass(frozen=True)
class PartOutlook(NamedArrays):
    """Parts in the coming periods. The last axis is the period, and any others say which part.

    A booked part gains infinitely in its period, which puts it on that visit's list. At other times
    it gains nothing and is kept, as is any part that the assumptions do not let be planned.
    """

    log_survives: Floats  # the log of its chance to survive the period, having reached it
    if_working: Floats  # what it adds to a visit: the lesser of its preventive and virtual cost
    expected_excess: Floats  # its chance of failing in the period, times what more it costs then
    gain: Floats  # from replacing it: its virtual cost less the preventive one, if that is positive

    @property
    def worth_replacing(self) -> Bools:
        """Whether a visit in the period would replace the part, or any part of a sum."""
        return self.gain > 0

    def summed(self) -> "PartOutlook":
        """Turn arrays of (turbines, parts, periods) into their sums, (turbines, periods)."""
        return self.map(lambda by_part: by_part.sum(axis=1))

    def at(self, columns: Ints) -> "PartOutlook":
        """Pick one period of each turbine, as arrays of (turbines, parts)."""
        return self[np.arange(len(columns)), :, columns]


@dataclass(frozen=True)
class SingleParts:
    """Parts of whichever turbines. Each array has one entry for each."""

    table: Ints  # of its turbine's end of life
    component: Ints
    installed: Ints  # at the end of this period
    booked: Ints  # the period for which it is booked, or NEVER
    share_of_booked_visit: Floats
    forecast: Ints  # its row in the forecasts, or NO_FORECAST
    warned: Ints  # the period in which an alarm says that it will fail, or NEVER

    @classmethod
    def picked(cls, solved: SolvedDesign, now: int, state: State, chosen: Bools) -> "SingleParts":
        """Return the chosen parts of a state, turbine by turbine."""
        turbine, component = np.nonzero(chosen)
        booked = state.booked[chosen]
        parts_on_that_visit = (state.booked[turbine] == booked[:, None]).sum(axis=1)
        return cls(
            table=solved.table_of(state.ends[turbine]),
            component=component,
            installed=now - state.ages[chosen],
            booked=booked,
            share_of_booked_visit=1 / parts_on_that_visit,
            forecast=state.forecast[chosen],
            warned=state.warned[chosen],
        )

    @classmethod
    def by_age(cls, table: Ints, component: Ints, installed: Ints) -> "SingleParts":
        """Return parts of which nothing but the age is known."""
        return cls(
            table=table,
            component=component,
            installed=installed,
            booked=np.full(len(table), NEVER),
            share_of_booked_visit=np.zeros(len(table)),
            forecast=np.full(len(table), NO_FORECAST),
            warned=np.full(len(table), NEVER),
        )


def outlook_of(solved: SolvedDesign, now: int, parts: SingleParts, stop: int) -> PartOutlook:
    """Return the parts' outlook from `now` until before period `stop`. It is 0 past their lives."""
    problem = solved.problem
    stopping = _Stopping(solved, now, parts)
    count = min(stop - now, len(stopping.periods))
    ahead = np.s_[now : now + count]
    virtual = stopping.virtual_costs()[:, :count]
    log_survives = stopping.log_survives[:, :count]
    preventive = problem.preventive[parts.component, ahead] + stopping.lost_value[:, :count]
    corrective = solved.part.corrective[parts.table, parts.component, ahead]

    margin = virtual - preventive - ROUNDING * np.abs(corrective + virtual)
    margin[~stopping.is_free_to_replace] = -np.inf
    margin[stopping.periods[:count] == parts.booked[:, None]] = np.inf
    if_working = np.where(margin > 0, preventive, virtual)
    foretold = stopping.is_foretold
    if foretold.any():
        corrective[foretold] += solved.unforeseen_premium[parts.component[foretold], ahead]
    outlook = PartOutlook(
        log_survives=log_survives,
        if_working=if_working,
        expected_excess=np.expm1(log_survives) * (if_working - corrective),
        gain=np.maximum(margin, 0),
    )
    if count == stop - now:
        return outlook
    padded = PartOutlook.zeros((len(virtual), stop - now))
    padded[:, :count] = outlook
    return padded


def virtual_costs(solved: SolvedDesign, now: int, state: State) -> Floats:
    """Return each part's virtual cost at present: (turbines, parts)."""
    parts = SingleParts.picked(solved, now, state, np.ones(state.ages.shape, dtype=bool))
    by_period = _Stopping(solved, now, parts).virtual_costs()
    return by_period[:, 0].reshape(state.ages.shape).copy()  # a copy lets the later periods go


class _Stopping:
    """The stopping problem of some parts, from `now` to the last of their ends of life."""

    def __init__(self, solved: SolvedDesign, now: int, parts: SingleParts) -> None:
        self._solved = solved
        self._now = now
        self._parts = parts
        last = int(solved.ends[parts.table.max()])
        self._ahead = np.s_[now : last + 1]
        self.periods = np.arange(now, last + 1)
        ages = self.periods - parts.installed[:, None]
        self.lost_value = solved.problem.value_loss[parts.component, None] * ages
        self.log_survives = self._log_survives(ages)
        has_alarm = parts.warned != NEVER
        # No alarm can add to what is known of these, so their failures cost the full price.
        self.is_foretold = has_alarm | (parts.forecast != NO_FORECAST)
        may_be_planned = solved.assumptions.replaces_by_age | has_alarm
        self.is_free_to_replace = may_be_planned & (parts.booked == NEVER)

    def virtual_costs(self) -> Floats:
        """Solve the problem, as the module's docstring writes it."""
        parts = self._parts
        in_tables = (parts.table, parts.component, self._ahead)
        when_new = self._solved.part.when_new[in_tables]
        log_discount = np.log(self._solved.problem.discount)
        log_weight = np.cumsum(self.log_survives + log_discount, axis=1)
        weight = np.exp(np.maximum(log_weight, LOG_NEGLIGIBLE))

        odds_of_failing = np.expm1(-self.log_survives)
        failures_after = sum_after(weight * odds_of_failing * self._on_failure())
        on_replacement = self._solved.part.on_replacement[in_tables] + self.lost_value
        extra = weight * on_replacement - failures_after
        best_extra = least_after(extra, beyond=0)
        best_extra[~self.is_free_to_replace] = 0
        booked = np.flatnonzero(parts.booked != NEVER)
        if len(booked):
            then = (booked, parts.booked[booked] - self._now)
            cost = self._cost_as_booked(booked, self.lost_value[then], when_new[then])
            best_extra[booked] = (weight[then] * cost - failures_after[then])[:, None]

        cost_to_go = (failures_after + best_extra) / weight
        virtual = np.where(log_weight > LOG_NEGLIGIBLE, cost_to_go - when_new, 0)
        if len(booked):
            virtual[self.periods > parts.booked[:, None]] = 0  # by then it has been replaced
        return virtual

    def _log_survives(self, ages: Ints) -> Floats:
        parts = self._parts
        by_age = self._solved.problem.log_survival_steps
        # A flat index is quicker than two. A part of age a has just survived the step from a - 1.
        first_step = parts.component * by_age.shape[1]
        log_survives = by_age.take(ages + (first_step - 1)[:, None], mode="clip")
        if not self._now:
            log_survives[:, 1] *= 1 - self._solved.problem.past
        has_forecast = parts.forecast != NO_FORECAST
        if has_forecast.any():
            coming = np.s_[self._now : self.periods[-1]]
            forecasts = self._solved.forecasts[parts.forecast[has_forecast], coming]
            log_survives[has_forecast, 1:] = forecasts
        has_alarm = parts.warned != NEVER
        if has_alarm.any():
            has_failed = self.periods >= parts.warned[has_alarm, None]
            log_survives[has_alarm] = np.where(has_failed, LOG_CERTAIN_FAILURE, 0)
        log_survives[:, 0] = 0  # the present period has been survived
        log_survives[ages <= 0] = 0  # it is not installed yet
        log_survives[self.periods > self._solved.ends[parts.table, None]] = 0
        return log_survives

    def _on_failure(self) -> Floats:
        solved = self._solved
        parts = self._parts
        on_failure = solved.part.on_failure[parts.table, parts.component, self._ahead]
        foretold = self.is_foretold
        if foretold.any():
            premium = solved.unforeseen_premium[parts.component[foretold], self._ahead]
            abandonment = solved.turbine.abandonment[parts.table[foretold], self._ahead]
            on_failure[foretold] = np.minimum(on_failure[foretold] + premium, abandonment)
        return on_failure

    def _cost_as_booked(self, rows: Ints, lost_value: Floats, when_new: Floats) -> Floats:
        """Return what these parts' booked replacements cost, with all that follows."""
        problem = self._solved.problem
        period = self._parts.booked[rows]
        preventive = problem.preventive[self._parts.component[rows], period]
        visit = self._parts.share_of_booked_visit[rows] * problem.mobilization[period]
        return preventive + lost_value + when_new + visit
