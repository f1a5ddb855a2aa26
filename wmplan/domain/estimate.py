"""A simulated figure with its standard error."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Estimate:
    """The mean of some runs, with its standard error."""

    mean: float
    standard_error: float | None  # None after one run

    @classmethod
    def of(cls, samples: ArrayLike) -> "Estimate":
        values = np.asarray(samples, dtype=float)
        error = float(values.std(ddof=1) / np.sqrt(len(values))) if len(values) > 1 else None
        return cls(float(values.mean()), error)

    def is_clear_of(self, trifle: float) -> bool:
        """Tell whether it differs from zero by more than a trifle, and than two standard errors."""
        return abs(self.mean) > max(trifle, 2 * (self.standard_error or 0))

    def scaled(self, factor: float) -> "Estimate":
        return Estimate(self.mean * factor, self.standard_error and self.standard_error * factor)
