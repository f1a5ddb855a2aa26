"""The means of many simulated figures, summed over chunks of runs."""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.estimate import Estimate


@dataclass(frozen=True)
class Moments:
    """Enough to estimate the means of many figures at once, without keeping the runs."""

    count: int
    mean: Floats
    squares: Floats  # of the deviations from the mean

    @classmethod
    def of(cls, samples: Floats) -> "Moments":
        """Runs are along the first axis."""
        mean = samples.mean(axis=0)
        return cls(len(samples), mean, ((samples - mean) ** 2).sum(axis=0))

    def __add__(self, other: "Moments") -> "Moments":
        count, shift = self.count + other.count, other.mean - self.mean
        between = shift**2 * self.count * other.count / count
        mean = self.mean + shift * other.count / count
        return Moments(count, mean, self.squares + other.squares + between)

    def __getitem__(self, index: int | tuple[int, ...]) -> Estimate:
        if self.count == 1:
            return Estimate(float(self.mean[index]), None)
        variance = self.squares[index] / (self.count - 1)
        return Estimate(float(self.mean[index]), float(np.sqrt(variance / self.count)))
