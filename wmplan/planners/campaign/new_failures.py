"""The mean of a cost over one period's new failures, for many runs and periods at once.

With N turbines in service and a of them down, the number down after the period is a plus a
binomial. Numbers beyond the most that are counted are dropped, and the others scaled up.
With the odds h / (1 - h) of one failure:

    chance of going from a to b  ∝  C(N - a, b - a) × odds^b

The first factor is one matrix for all runs. So the mean of a cost is that matrix applied to
cost × odds^b, divided by the matrix applied to odds^b alone. To keep both within floating point,
the odds are multiplied by N, and the matrix is divided by N^(b - a). Extreme odds are clipped.
"""

from math import lgamma

import numpy as np

from wmplan.domain.arrays import Floats, Ints

_LARGEST_LOG = 500  # of any power of the odds


class FailureCounts:
    """The matrices of one farm: at [b, a], the ways to go from a turbines down to b."""

    def __init__(self, alive: Ints, size: int) -> None:
        """`alive` is the turbines in service by period, and `size` how many counts there are."""
        self.alive = alive
        self.size = size
        different, self._matrix_of = np.unique(alive, return_inverse=True)
        self._matrices = np.array([_ways_to_fail(count, size) for count in different])

    def matrices(self, periods: slice) -> Floats:
        """Return the matrix of each of these periods."""
        numbers = self._matrix_of[periods]
        if numbers[0] == numbers[-1]:  # as is usual; it saves a copy for each period
            return np.broadcast_to(self._matrices[numbers[0]], (len(numbers), self.size, self.size))
        return self._matrices[numbers]


class NewFailures:
    """The new failures in each step of one look-ahead. Arrays are (steps, runs, turbines down)."""

    def __init__(
        self, counts: FailureCounts, ahead: slice, hazard: Floats, discount: float
    ) -> None:
        """`hazard` is one working turbine's chance of failing, whatever the number down."""
        hazard = np.clip(hazard, 1e-300, 1 - 1e-9)
        alive = np.maximum(counts.alive[ahead, None, None], 1)
        scaled_odds = hazard / (1 - hazard) * alive
        limit = _LARGEST_LOG / counts.size
        log_odds = np.clip(np.log(scaled_odds), -limit, limit)
        self._powers = np.exp(np.arange(counts.size) * log_odds)
        self._matrices = counts.matrices(ahead)
        self._scale = discount / (self._powers @ self._matrices)

    def before_step(self, step: int | slice, costs: Floats) -> Floats:
        """Take costs from after a step's failures to their discounted mean a period before."""
        mean = (costs * self._powers[step]) @ self._matrices[step]
        mean *= self._scale[step]
        return mean

    def before_each_step(self, costs: Floats) -> Floats:
        """Do the same for the costs of every step but the first, which has no period before it."""
        return self.before_step(np.s_[1:], costs[1:])


def _ways_to_fail(alive: int, size: int) -> Floats:
    log_factorial = np.array([lgamma(count + 1) for count in range(max(alive, size) + 1)])
    after, before = np.indices((size, size))
    failing = np.maximum(after - before, 0)
    working = np.maximum(alive - before, 0)
    surviving = np.maximum(working - failing, 0)
    log_ways = log_factorial[working] - log_factorial[failing] - log_factorial[surviving]
    is_possible = (after >= before) & (failing <= working)
    return np.where(is_possible, np.exp(log_ways - failing * np.log(max(alive, 1))), 0)
