"""A farm's simulated lives, seen across its cohorts as arrays of (runs, turbines)."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wmplan.domain.arrays import Bools, Floats, Ints, any_part
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.world.engine import Jobs
from wmplan.world.lives import SimulatedLives


class FarmLives:
    """The lives of each of a farm's cohorts, and where they lie among its turbines."""

    def __init__(self, farm: SharedFarm, runs: Sequence[int], seed: int | None) -> None:
        """Draw the lives. With no seed, nothing fails that has not failed already."""
        self.farm = farm
        self.runs = len(runs)
        self.cohorts = [
            SimulatedLives(problem, cohort, runs, seed)
            for problem, cohort in zip(farm.problems, farm.cohorts, strict=True)
        ]
        sizes = [len(cohort.ids) for cohort in farm.cohorts]
        self._first_turbine = list(accumulate(sizes, initial=0))

    def by_turbine(self, of_cohort: Callable[[SimulatedLives], NDArray[Any]]) -> NDArray[Any]:
        """Join each cohort's value for each life into one array of (runs, turbines)."""
        return np.hstack([of_cohort(cohort).reshape(self.runs, -1) for cohort in self.cohorts])

    def locate(self, cohort: int, lives: Ints) -> tuple[Ints, Ints]:
        """Return the run and the farm's turbine of each of a cohort's lives."""
        simulated = self.cohorts[cohort]
        return simulated.run[lives], self._first_turbine[cohort] + simulated.turbine[lives]

    def jobs(self, priorities: Floats | Bools, parts: Callable[[int, Ints], Bools]) -> list[Jobs]:
        """Return each cohort's jobs, on the turbines whose priority is above zero.

        `parts` tells what to replace on some lives of a cohort.
        """
        jobs = []
        for index, cohort in enumerate(self.cohorts):
            first, stop = self._first_turbine[index : index + 2]
            by_life = priorities[:, first:stop].ravel()
            lives = np.flatnonzero(by_life > 0)
            if len(lives):
                jobs.append(Jobs(lives, parts(index, lives), by_life[lives].astype(float)))
            else:
                jobs.append(Jobs.none(cohort.problem.parts))
        return jobs

    def down(self, now: int) -> Bools:
        """Mark the turbines that are down, and within their lives."""
        return self.by_turbine(lambda cohort: cohort.is_down) & (self.farm.ends >= now)

    def cannot_wait(self, now: int) -> Bools:
        """Mark the runs in which a turbine is down that has no revenue, and so cannot stand."""
        cannot_wait = np.zeros(self.runs, dtype=bool)
        for cohort in self.cohorts:
            if not cohort.problem.may_stand:
                cannot_wait[cohort.run[cohort.is_down & (cohort.ends >= now)]] = True
        return cannot_wait

    def with_work_booked(self, now: int) -> Bools:
        """Mark the turbines with a part that is booked for this period."""
        return self.by_turbine(lambda cohort: any_part(cohort.booked == now))
