"""The turbines as they really are, and what a planner may see of them."""

import numpy as np

from wmplan.domain.arrays import Bools, Ints
from wmplan.domain.degradation import Readings
from wmplan.planners.farm.condition import Condition
from wmplan.simulation.farm.scenario import Scenario


class Parts:
    """Arrays are (turbines, parts). In a stopped turbine, parts age but do not wear."""

    def __init__(self, scenario: Scenario, known: Condition) -> None:
        self._scenario = scenario
        paths = [scenario.in_place(part, known) for part in range(known.ages.shape[1])]
        self._life = np.column_stack([each.life for each in paths])
        self._levels = np.stack([each.levels for each in paths], axis=1)
        self._run = np.zeros_like(known.ages)  # periods along each path
        self._generation = np.zeros_like(known.ages)
        self.ages, self.failed = known.ages.copy(), known.failed.copy()
        self._age_at_start = known.ages.copy()  # of each path
        is_read = np.isfinite(known.silent_for)
        self._first_time = np.where(is_read, known.readings.first_time, known.ages)
        self._first_level = np.where(is_read, known.readings.first_level, self._levels[..., 0])

    @property
    def life_left(self) -> Ints:
        return self._life - self._run

    def observe(self, ready: Ints) -> Condition:
        """Today's readings, and nothing of the future."""
        level = np.take_along_axis(self._levels, self._run[..., None], axis=2)[..., 0]
        now = np.maximum(self._age_at_start + self._run, self._first_time)
        readings = Readings(self._first_time.copy(), self._first_level.copy(), now, level)
        return Condition(
            self.ages.copy(), self.failed.copy(), readings, 0 * level, ready, checked_every=1
        )

    def run_a_period(self) -> Bools:
        """Returns the parts that fail in it."""
        running = ~self.failed.any(axis=1, keepdims=True)
        self._run += running
        self.ages += 1
        fails = running & (self._run >= self._life)
        self.failed |= fails
        return fails

    def renew(self, parts: Bools) -> None:
        self._generation += parts
        self.ages[parts] = self._run[parts] = self._first_time[parts] = 0
        self._age_at_start[parts], self.failed[parts] = 0, False
        for part in np.flatnonzero(parts.any(axis=0)).tolist():
            rows = np.flatnonzero(parts[:, part])
            paths = self._scenario.new(part, rows, self._generation[rows, part])
            self._life[rows, part], self._levels[rows, part] = paths.life, paths.levels
            self._first_level[rows, part] = paths.levels[:, 0]
