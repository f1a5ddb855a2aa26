"""The crew's cheapest route when each stop has a cost, which may be a reward."""

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.planners.farm.problem import AWAY, FarmProblem


class Routes:
    """The crew's cheapest ways among the farms, for given costs of each stop."""

    def __init__(self, problem: FarmProblem, stops: Floats) -> None:
        """`stops[0]` is the cost of arriving at each farm in each period, and `stops[n]` that of
        a stop there when the one before it was at the same farm, n periods earlier."""
        self._problem, periods, farms = problem, problem.periods, problem.farms
        stays = len(stops) - 1
        self._farms = np.arange(farms)
        self._gaps = 1 + problem.travel.clip(max=periods) + stays * np.eye(farms, dtype=int)
        # Each becomes the cost of the whole rest of a route that makes that stop.
        self._from_stop = np.full((2 * periods + stays + 1, stays + 1, farms), np.inf)
        self._from_stop[:periods] = np.where(problem.open, stops, np.inf).transpose(2, 0, 1)
        # The cheapest rest of a route that next arrives at a farm, in a period or later.
        self._onward = np.zeros((2 * periods + stays + 1, farms))
        reach, self._lags = self._gaps * farms + self._farms, np.arange(1, stays + 1)
        for period in range(periods - 1, -1, -1):
            rest = self._onward[period:].take(reach).min(axis=1)
            for lag in self._lags:
                np.minimum(rest, self._from_stop[period + lag, lag], out=rest)
            self._from_stop[period] += rest
            np.minimum(
                self._from_stop[period, 0], self._onward[period + 1], out=self._onward[period]
            )

    def to_go(self, ready: Ints) -> Floats:
        """The cheapest rest of the route, from the period in which each farm can be reached."""
        return self._onward[ready.clip(max=self._problem.periods), self._farms].min(axis=-1)

    def cheapest(self) -> Ints:
        periods = self._problem.periods
        crew, ready = np.full(periods, AWAY), np.minimum(self._problem.ready, periods)
        staying = np.zeros(0)
        while True:
            options = np.concatenate([self._onward[ready, self._farms], staying])
            if options[choice := int(options.argmin())] >= 0:
                return crew
            if choice < len(ready):
                farm = choice
                period = ready[farm] + self._from_stop[ready[farm] :, 0, farm].argmin()
            else:
                period += self._lags[choice - len(ready)]
            crew[period], ready = farm, period + self._gaps[farm]
            staying = self._from_stop[period + self._lags, self._lags, farm]


def is_feasible(problem: FarmProblem, crew: Ints) -> bool:
    """Whether the crew can keep this calendar."""
    periods = np.flatnonzero(crew != AWAY)
    farms = crew[periods]
    return bool(
        problem.open[farms, periods].all()
        and (periods[:1] >= problem.ready[farms[:1]]).all()
        and (np.diff(periods) > problem.travel[farms[:-1], farms[1:]]).all()
    )
