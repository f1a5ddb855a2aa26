"""Keeps every simulated turbine's outlook, and computes one again only when it has changed."""

from collections.abc import Callable, Sequence
from dataclasses import fields

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, any_part, batches
from wmplan.domain.cohort import State
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.lives import FarmLives
from wmplan.planners.campaign.outlook import (
    PRECISION,
    FarmOutlook,
    TurbineOutlook,
    TurbinePricer,
    is_foretold,
)
from wmplan.planners.lifecycle.tables import SolvedDesign

_WORKING_ARRAYS = 8  # of (parts, periods), that pricing one turbine holds at once
_SUMMED_FIELDS = len(fields(FarmOutlook))


class OutlookStore:
    """The outlooks of one simulation's turbines, for every run and for each period from 0."""

    def __init__(
        self, lives: FarmLives, designs: Sequence[SolvedDesign], last: int = NEVER
    ) -> None:
        """`last` is the last period that will be simulated, if that is before the end of life."""
        farm = lives.farm
        self._lives = lives
        # A farm's designs are simulated together, so they divide the memory for their caches.
        tables = sum(len(solved.ends) for solved in designs)
        self._pricers = [
            TurbinePricer(farm, solved, len(solved.ends) / tables) for solved in designs
        ]
        # The last look-ahead can start a notice ahead, and needs its periods too.
        self._width = min(last + farm.vessel.notice, farm.periods) + farm.horizon + 2
        shape = (lives.runs, farm.turbines, self._width)
        self._gains = np.zeros(shape, PRECISION)
        # The fields that are always summed together lie side by side, where they are read quickest.
        self._summed = np.zeros((*shape, _SUMMED_FIELDS), PRECISION)
        # Turbines with the same number here have the same outlook.
        self.kinds = np.zeros(shape[:2], dtype=np.int64)
        self._kinds_so_far = 0
        # These turbines' outlooks are weighted already by the chance of lasting to each period.
        self.is_foretold = np.zeros(shape[:2], dtype=bool)

    def gains(self, period: int) -> Floats:
        """Return what a visit in that period gains: (runs, turbines)."""
        return self._gains[:, :, period]

    def hazards(self, period: int) -> Floats:
        """Return each turbine's chance of failing in that period: (runs, turbines)."""
        return FarmOutlook.unstacked(self._summed[:, :, period], axis=-1).hazard

    def sums(self, runs: Ints, periods: slice, *turbines: Floats) -> list[FarmOutlook]:
        """Sum these runs' outlooks by each (runs, turbines) of weights, into (runs, periods)."""
        # In single precision, the order of a sum would differ by processor and tip close bookings.
        weights = np.stack(turbines, axis=1).astype(np.float64)
        outlooks = self._summed[runs, :, periods]
        sums = weights @ outlooks.reshape(len(runs), self._lives.farm.turbines, -1)
        by_set = sums.reshape(len(runs), len(turbines), -1, _SUMMED_FIELDS).swapaxes(0, 1)
        return [FarmOutlook.unstacked(of_set, axis=-1) for of_set in by_set]

    def mean_over_runs(self, turbines: Bools, periods: slice) -> FarmOutlook:
        """Return the sum over some of the farm's turbines in the mean run: (periods,)."""
        total = self._summed[:, turbines, periods].sum(axis=(0, 1))
        return FarmOutlook.unstacked(total / self._lives.runs, axis=-1)

    def parts_at_a_visit(self, now: int, cohort: int, lives: Ints) -> Bools:
        """Return what a visit now would replace on these lives of a cohort."""
        state = self._lives.cohorts[cohort].state(now, lives, after_work=False)
        return self._pricers[cohort].parts_at_a_visit(now, state)

    def refresh_changed(self, now: int, changed: list[Ints]) -> None:
        """After a period's work: refresh those of the changed lives that work."""
        for index, lives in enumerate(changed):
            cohort = self._lives.cohorts[index]
            working = lives[~cohort.is_down[lives]]
            if len(working):
                self._store(now, index, cohort.state(now, working), self._pricers[index].of_working)

    def refresh_failing(self, now: int) -> None:
        """Before a period's work: refresh the lives that are down, or known to be failing.

        Their outlooks change with every period. The others' hold until something happens.
        """
        for index, cohort in enumerate(self._lives.cohorts):
            is_failing = cohort.is_down
            if cohort.problem.is_monitored or len(cohort.cohort.forecasts):
                is_failing = is_failing | any_part(cohort.with_evidence(now - 1))
            lives = np.flatnonzero(is_failing & (cohort.ends >= now))
            if not len(lives):
                continue
            state = cohort.state(now, lives, after_work=now == 0)
            pricer = self._pricers[index]
            if state.is_down.any():
                self._store(now, index, state[state.is_down], pricer.of_failed)
            if not state.is_down.all():
                self._store(now, index, state[~state.is_down], pricer.of_working)

    def _store(
        self, now: int, cohort: int, state: State, price: Callable[[int, State], TurbineOutlook]
    ) -> None:
        """Price each distinct state once, and copy that to all the lives that are in it."""
        distinct, row_of = state.distinct()
        problem = self._pricers[cohort].problem
        periods = self._width - now
        gains = np.zeros((len(distinct), periods), PRECISION)
        summed = np.zeros((len(distinct), periods, _SUMMED_FIELDS), PRECISION)
        by_name = FarmOutlook.unstacked(summed, axis=-1)
        cells = _WORKING_ARRAYS * problem.parts * (problem.periods + 1 - now)
        for batch in batches(len(distinct), cells):
            outlook = price(now, distinct[batch])[:, :periods]
            priced = np.s_[batch, : outlook.gain.shape[1]]
            gains[priced] = outlook.gain
            by_name[priced] = outlook
        run, turbine = self._lives.locate(cohort, state.life)
        self.kinds[run, turbine] = self._kinds_so_far + row_of
        self._kinds_so_far += len(distinct)
        self.is_foretold[run, turbine] = is_foretold(distinct)[row_of]
        for batch in batches(len(state), _SUMMED_FIELDS * periods):
            lives = np.s_[run[batch], turbine[batch], now:]
            self._gains[lives] = gains[row_of[batch]]
            self._summed[lives] = summed[row_of[batch]]
