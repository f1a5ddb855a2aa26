"""What really happens to the parts and the weather. It is the same under every policy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.calendar import YEAR_DAYS
from wmplan.domain.costs import revenue_and_access
from wmplan.domain.degradation import Degradation, Readings
from wmplan.domain.fleet import Fleet
from wmplan.fitting.degradation import SignalHistory
from wmplan.planners.farm.condition import Condition
from wmplan.world import draws
from wmplan.world.draws import Keys, branch

_FOLLOWED_LIVES = 3  # past the end of the run, to learn how much life a replacement throws away
_MOST_TRIES = 100
_LIFE, _PATH, _TRIES = range(3)


@dataclass(frozen=True)
class Paths:
    """The future of some parts, in periods of operation from now."""

    life: Ints  # a part fails in this period, counted from 1
    levels: Floats  # (parts, length + 1): its signal; NaN without one


class Scenario:
    """What really happens in one run, which is the same for every policy."""

    def __init__(
        self,
        fleet: Fleet,
        length: int,
        seed: int,
        run: int,
        histories: Mapping[str, Sequence[SignalHistory]],
    ) -> None:
        self._parts, self._length, self._histories = fleet.design.components, length, histories
        ids, names = [each.id for each in fleet.in_service], [part.name for part in self._parts]
        self._keys = draws.part_keys(seed, range(run, run + 1), ids, names)[0]
        year = draws.uniform(
            draws.part_keys(seed, range(run, run + 1), ["weather"], ["year"])
        ).item()
        by_farm = [
            revenue_and_access(fleet.calendar, farm, length, _shift(fleet, at, length, year))
            for at, farm in enumerate(fleet.farms)
        ]
        self.revenue: Floats = np.array([revenue for revenue, _ in by_farm])
        self.open: Bools = np.array([is_open for _, is_open in by_farm])

    def in_place(self, part: int, known: Condition) -> Paths:
        """The parts that the run starts with, given their ages and readings."""
        readings = known.readings.at(np.s_[:, part])
        keys = branch(self._keys[:, part], 0)
        return self._draw(part, keys, known.ages[:, part], readings, known.silent_for[:, part])

    def new(self, part: int, turbines: Ints, generation: Ints) -> Paths:
        unknown = np.full(len(turbines), np.nan)
        keys = branch(self._keys[turbines, part], generation)
        return self._draw(part, keys, 0 * turbines, Readings(*[unknown] * 4), unknown)

    def _draw(self, part: int, keys: Keys, ages: Ints, readings: Readings, silent: Floats) -> Paths:
        component = self._parts[part]
        reach = self._length + int(
            _FOLLOWED_LIVES * min(component.lifetime.mean, 10 * self._length)
        )
        if not (model := component.degradation):
            hazard = -np.cumsum(component.lifetime.log_survival_steps(int(ages.max()) + reach))
            ends = draws.age_at_failure(hazard[None], branch(keys, _LIFE)[:, None], ages[:, None])
            return Paths(ends[:, 0] - ages, np.full((len(keys), self._length + 1), np.nan))
        if recorded := self._histories.get(component.name):
            return _resampled(model, recorded, keys, ages, self._length)
        level, drift = _present_state(model, keys, ages, readings, silent)
        shocks = draws.normal(branch(branch(keys, _PATH)[:, None], np.arange(reach)))
        levels = np.cumsum(np.column_stack([level, drift[:, None] + model.noise * shocks]), axis=1)
        crossed = levels[:, 1:] >= model.level(model.threshold)
        crossed[:, -1] = True
        return Paths(crossed.argmax(axis=1) + 1, levels[:, : self._length + 1])


def _present_state(
    model: Degradation, keys: Keys, ages: Ints, readings: Readings, silent: Floats
) -> tuple[Floats, Floats]:
    """Each part's level and drift, drawn again until the part still works."""
    is_read, threshold = np.isfinite(silent), model.level(model.threshold)
    drift_mean, drift_variance = model.drift_given(readings)
    drift_mean = np.where(is_read, drift_mean, model.drift_mean)
    drift_sd = np.where(is_read, np.sqrt(drift_variance), model.drift_sd)
    unseen = np.where(is_read, silent, ages)
    level, drift = np.full(len(keys), np.inf), np.zeros(len(keys))
    for attempt in range(_MOST_TRIES):
        if not (again := level >= threshold).any():
            break
        first, second, third = draws.normal(
            branch(branch(keys, _TRIES + attempt), np.arange(3)[:, None])
        )
        start = np.where(
            is_read, readings.last_level, model.intercept_mean + model.intercept_sd * first
        )
        drift = np.where(again, drift_mean + drift_sd * second, drift)
        level = np.where(
            again, start + drift * unseen + model.noise * np.sqrt(unseen) * third, level
        )
    return np.minimum(level, threshold), drift


def _resampled(
    model: Degradation, histories: Sequence[SignalHistory], keys: Keys, ages: Ints, length: int
) -> Paths:
    """Each part follows one of the histories that outlive its age, or else the longest."""
    ordered = sorted(histories, key=lambda each: each.times[-1])
    lives = np.ceil([each.times[-1] for each in ordered]).astype(int)
    first = lives.searchsorted(ages, side="right").clip(max=len(lives) - 1)
    picks = first + (draws.uniform(branch(keys, _LIFE)) * (len(lives) - first)).astype(int)
    levels = [
        np.interp(
            age + np.arange(length + 1), ordered[pick].times, model.level(ordered[pick].values)
        )
        for age, pick in zip(ages, picks, strict=True)
    ]
    return Paths(np.maximum(lives[picks] - ages, 1), np.array(levels))


def _shift(fleet: Fleet, farm: int, length: int, draw: float) -> int:
    """The days from the run's dates to the same season in a random year of the farm's record."""
    if (site := fleet.farms[farm].site) is None:
        return 0
    start = (fleet.calendar.start(1) - site.first_day).days
    room = (
        len(site.daily_revenue) - (fleet.calendar.start(length + 1) - fleet.calendar.start(1)).days
    )
    if 0 <= start <= room:
        return 0
    earliest = start % YEAR_DAYS
    years = max(1, int((room - earliest) // YEAR_DAYS) + 1)
    return round(earliest + YEAR_DAYS * int(draw * years)) - start
