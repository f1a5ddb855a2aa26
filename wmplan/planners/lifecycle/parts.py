"""What each part in place adds to the coming periods, if its turbine is visited or fails then.

The *virtual cost* of a part is how much more the rest of the turbine's life costs with it than with
a new one. A part is worth replacing at a visit if its preventive cost is below that.
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, least_after, sum_after
from wmplan.domain.cohort import NO_FORECAST, State
from wmplan.domain.lifetimes import LOG_CERTAIN_FAILURE
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.tables import ROUNDING, Rules, Tables, unforeseen_premium

# Weights are held above e^-600, so that dividing by one is safe. No life gets that far.
LOG_NEGLIGIBLE = -600.0
_TERMS = 4
_REMEMBERED_CELLS = 40_000_000
_AHEAD, _SMALL = 24, 150_000  # periods of installation, and the cells that they may take


@dataclass(frozen=True)
class Outlook:
    """From the present period on. Each term is (turbines, parts, periods), or a sum over parts."""

    terms: Floats

    @property
    def log_survives(self) -> Floats:
        return self.terms[..., 0, :]

    @property
    def if_working(self) -> Floats:
        """The lesser of the preventive and the virtual cost."""
        return self.terms[..., 1, :]

    @property
    def expected_excess(self) -> Floats:
        """The chance of failing in the period, times how much more the part costs then."""
        return self.terms[..., 2, :]

    @property
    def gain(self) -> Floats:
        """From replacing the part: the virtual cost less the preventive one, if that is
        positive."""
        return self.terms[..., 3, :]

    @property
    def worth_replacing(self) -> Bools:
        return self.gain > 0

    def summed(self) -> "Outlook":
        return Outlook(self.terms.sum(axis=1))

    def at(self, columns: Ints) -> "Outlook":
        """One period of each turbine."""
        return Outlook(self.terms[np.arange(len(columns)), :, :, columns, None])

    def after_now(self) -> "Outlook":
        return Outlook(self.terms[..., 1:])


@dataclass(frozen=True)
class _Parts:
    """Single parts, of whichever turbines. Each array has one entry for each."""

    table: Ints
    part: Ints
    installed: Ints  # at the end of this period
    booked: Ints
    visit_share: Floats  # of its booked visit
    forecast: Ints
    warned: Ints


class PartOutlooks:
    """Simulated lives share most of their parts' outlooks, so those that go by age are kept."""

    def __init__(
        self, problem: Problem, tables: Tables, rules: Rules, forecasts: Floats, memory_share: float
    ) -> None:
        """`memory_share` is its share of what all the planners of one simulation may remember."""
        self._most_cells = int(_REMEMBERED_CELLS * memory_share)
        self._problem, self._tables, self._rules = problem, tables, rules
        self._forecasts = np.pad(forecasts, [(0, 0), (1, 0)])  # by period, from 0
        self.premium = unforeseen_premium(problem)
        self._width = int(tables.ends[-1]) + 1
        self._kept = np.zeros((0, _TERMS, self._width))
        self._now = NEVER  # when something was last looked up; an earlier period starts afresh

    def of(self, now: int, state: State, periods: int | None = None) -> Outlook:
        """For `periods` periods from now, or else to the latest end of life."""
        stop = int(state.ends.max()) + 1 if periods is None else min(now + periods, self._width)
        is_special = (state.has_evidence | (state.booked != NEVER)) & ~state.failed
        if now == 0 or is_special.all():  # on the planning date, few parts are alike
            everything = np.ones(state.ages.shape, dtype=bool)
            terms = self._compute(now, self._pick(now, state, everything), stop)
            return Outlook(terms.reshape(*state.ages.shape, _TERMS, -1))
        slots = self._slots(now, state)
        terms = self._kept[:, :, now:stop][slots]
        if is_special.any():
            terms[is_special] = self._compute(now, self._pick(now, state, is_special), stop)
        return Outlook(terms)

    def virtual_costs(self, now: int, state: State) -> Floats:
        """At present, by part."""
        parts = self._pick(now, state, np.ones(state.ages.shape, dtype=bool))
        ages = self._ages(now, parts)
        log_survives = self._log_survives(now, parts, ages)
        return self._virtual(now, parts, ages, log_survives)[:, 0].reshape(state.ages.shape)

    def __getstate__(self) -> dict[str, object]:
        """A copy, or a worker, starts with nothing kept."""
        return vars(self) | {"_kept": np.zeros(0), "_slot_of": np.zeros(0), "_now": NEVER}

    def _forget(self, now: int, room: int = 0) -> None:
        """Slot 0 stands for none. Zeros take no memory until they are used."""
        problem = self._problem
        keys = (problem.oldest + self._width + _AHEAD) * len(self._tables.ends) * problem.parts
        room = max(room, min(keys, self._most_cells // (_TERMS * self._width)))
        self._slot_of = np.zeros(keys, dtype=np.int32)
        if len(self._kept) <= room:
            self._kept = np.zeros((1 + room, _TERMS, self._width))
        self._used, self._now = 1, now

    def _slots(self, now: int, state: State) -> Ints:
        """Where each part's outlook by age is kept. Those that are missing are computed."""
        problem = self._problem
        stride = (
            len(self._tables.ends) * problem.parts
        )  # from one period of installation to the next
        keys = (now + problem.oldest - state.ages) * stride + np.arange(problem.parts)
        keys += self._tables.index(state.ends)[:, None] * problem.parts
        if now < self._now:
            self._forget(now)
        self._now = now
        if (slots := self._slot_of[keys]).all():
            return slots
        missing = np.unique(keys[slots == 0])
        if stride * _AHEAD * self._width < _SMALL:  # then one call for many periods is quicker
            coming = (now + problem.oldest) * stride + np.arange(_AHEAD * stride)
            missing = np.union1d(missing, coming[self._slot_of[coming] == 0])
        if self._used + len(missing) > len(self._kept):
            missing = np.unique(keys)
            self._forget(now, len(missing))
        self._keep(now, missing)
        return self._slot_of[keys]

    def _keep(self, now: int, keys: Ints) -> None:
        rest, part = np.divmod(keys, self._problem.parts)
        since_oldest, table = np.divmod(rest, len(self._tables.ends))
        never, none = np.full(len(keys), NEVER), np.full(len(keys), NO_FORECAST)
        plain = _Parts(
            table,
            part,
            since_oldest - self._problem.oldest,
            never,
            np.zeros(len(keys)),
            none,
            never,
        )
        slots = np.s_[self._used : self._used + len(keys)]
        self._kept[slots, :, now:] = self._compute(now, plain, self._width)
        self._slot_of[keys], self._used = np.arange(slots.start, slots.stop), slots.stop

    def _pick(self, now: int, state: State, chosen: Bools) -> _Parts:
        row, part = np.nonzero(chosen)
        booked = state.booked[chosen]
        return _Parts(
            table=self._tables.index(state.ends[row]),
            part=part,
            installed=now - state.ages[chosen],
            booked=booked,
            visit_share=1 / (state.booked[row] == booked[:, None]).sum(axis=1),
            forecast=state.forecast[chosen],
            warned=state.warned[chosen],
        )

    def _compute(self, now: int, parts: _Parts, stop: int) -> Floats:
        """The terms of `Outlook` up to a period, as (parts, terms, periods)."""
        problem, ages = self._problem, self._ages(now, parts)
        log_survives = self._log_survives(now, parts, ages)
        virtual = self._virtual(now, parts, ages, log_survives)
        count = min(stop - now, ages.shape[1])
        ahead, periods = np.s_[now : now + count], np.arange(now, now + count)
        log_survives, virtual = log_survives[:, :count], virtual[:, :count]
        preventive = problem.preventive[parts.part, ahead]
        preventive += problem.value_loss[parts.part, None] * ages[:, :count]
        corrective = self._tables.corrective[parts.table, parts.part, ahead]
        margin = virtual - preventive - ROUNDING * np.abs(corrective + virtual)
        margin[~self._is_free_to_replace(parts)] = -np.inf
        margin[periods == parts.booked[:, None]] = np.inf
        if (known := _has_evidence(parts)).any():
            corrective[known] += self.premium[parts.part[known], ahead]
        terms = np.zeros((len(ages), _TERMS, stop - now))
        if_working = np.where(margin > 0, preventive, virtual)
        terms[:, 0, :count], terms[:, 1, :count] = log_survives, if_working
        terms[:, 3, :count] = np.maximum(margin, 0)
        terms[:, 2, :count] = np.expm1(log_survives) * (if_working - corrective)
        return terms

    def _ages(self, now: int, parts: _Parts) -> Ints:
        last = self._tables.ends[parts.table.max()]
        return np.arange(now, last + 1) - parts.installed[:, None]

    def _log_survives(self, now: int, parts: _Parts, ages: Ints) -> Floats:
        """The present period has been survived, and nothing fails after the end of life."""
        periods = np.arange(now, now + ages.shape[1])
        steps = self._problem.log_survival_steps
        log_survives = steps.take(ages + (parts.part * steps.shape[1] - 1)[:, None], mode="clip")
        if (foretold := parts.forecast != NO_FORECAST).any():
            log_survives[foretold] = self._forecasts[
                parts.forecast[foretold], now : periods[-1] + 1
            ]
        if (warned := parts.warned != NEVER).any():
            log_survives[warned] = np.where(
                periods >= parts.warned[warned, None], LOG_CERTAIN_FAILURE, 0
            )
        log_survives[:, 0] = log_survives[ages <= 0] = 0
        log_survives[periods > self._tables.ends[parts.table, None]] = 0
        return log_survives

    def _virtual(self, now: int, parts: _Parts, ages: Ints, log_survives: Floats) -> Floats:
        """Replacing is an optimal stopping problem. With all costs weighted by survival and
        discount, a running minimum solves every period at once."""
        problem, tables = self._problem, self._tables
        ahead = np.s_[now : now + ages.shape[1]]
        own = parts.table, parts.part, ahead
        on_failure, when_new = tables.on_failure[own], tables.when_new[own]
        if (known := _has_evidence(parts)).any():  # no alarm can add to what is known
            dearer = on_failure[known] + self.premium[parts.part[known], ahead]
            on_failure[known] = np.minimum(dearer, tables.abandonment[parts.table[known], ahead])
        log_weight = np.cumsum(log_survives + np.log(problem.discount), axis=1)
        weight = np.exp(np.maximum(log_weight, LOG_NEGLIGIBLE))
        failures_after = sum_after(weight * np.expm1(-log_survives) * on_failure)
        lost_value = problem.value_loss[parts.part, None] * ages
        gain = weight * (tables.on_replacement[own] + lost_value) - failures_after
        best_gain = least_after(gain, beyond=0)
        best_gain[~self._is_free_to_replace(parts)] = 0
        if len(rows := np.flatnonzero(parts.booked != NEVER)):
            period, part = parts.booked[rows], parts.part[rows]
            then = rows, period - now
            cost = problem.preventive[part, period] + lost_value[then] + when_new[then]
            cost += parts.visit_share[rows] * problem.mobilization[period]
            best_gain[rows] = (weight[then] * cost - failures_after[then])[:, None]
        cost_to_go = (failures_after + best_gain) / weight
        virtual = np.where(log_weight > LOG_NEGLIGIBLE, cost_to_go - when_new, 0)
        virtual[np.arange(now, ahead.stop) > parts.booked[:, None]] = 0
        return virtual

    def _is_free_to_replace(self, parts: _Parts) -> Bools:
        return (parts.booked == NEVER) & (self._rules.by_age | (parts.warned != NEVER))


def _has_evidence(parts: _Parts) -> Bools:
    return (parts.forecast != NO_FORECAST) | (parts.warned != NEVER)
