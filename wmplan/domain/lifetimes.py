"""Lifetime distributions.

To add one, write a Distribution with a time scale and one shape parameter, in that order, and
list it in DISTRIBUTIONS. The spec, its schema, the planners and the fitting all follow from that.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields

import numpy as np

from wmplan.domain.arrays import Floats

# A step survived with a chance below 1e-13 is a certain failure. The floor keeps sums finite.
LOG_CERTAIN_FAILURE = -30.0
SHAPES = (0.01, 1000)


@dataclass(frozen=True)
class Lifetime(ABC):
    """How long a new part lasts, told by its survival function."""

    @abstractmethod
    def log_survival(self, ages: Floats) -> Floats: ...

    @property
    @abstractmethod
    def mean(self) -> float: ...

    def log_survival_steps(self, count: int, step: float = 1, start: float = 0) -> Floats:
        """The log of the chance to survive each of `count` steps, having reached it."""
        with np.errstate(all="ignore"):
            steps = np.diff(self.log_survival(start + step * np.arange(count + 1.0)))
        return np.clip(np.nan_to_num(steps, nan=-np.inf), LOG_CERTAIN_FAILURE, 0)

    def age_at(self, survival: float) -> float:
        """The age that only this share of parts reaches."""
        low, high = -30.0, 60.0  # bisect the logarithm of the age
        with np.errstate(all="ignore"):
            for _ in range(50):
                middle = (low + high) / 2
                if self.log_survival(np.exp([middle]))[0] > math.log(survival):
                    low = middle
                else:
                    high = middle
        return math.exp(high)

    @property
    def wears_out(self) -> bool:
        """Whether the failure rate rises anywhere over the ages that parts reach."""
        steps = self.log_survival_steps(200, self.age_at(0.01) / 200)
        return bool((steps[1:] < steps[:-1] * (1 + 1e-6)).any())


@dataclass(frozen=True)
class Distribution(Lifetime):
    """A lifetime that a spec can name and `fit life` can estimate."""

    @abstractmethod
    def log_density(self, ages: Floats) -> Floats: ...

    @classmethod
    def parameter_names(cls) -> list[str]:
        return [field.name for field in fields(cls)]


@dataclass(frozen=True)
class Weibull(Distribution):
    scale: float
    shape: float

    def log_survival(self, ages: Floats) -> Floats:
        return -((ages / self.scale) ** self.shape)

    def log_density(self, ages: Floats) -> Floats:
        hazard = math.log(self.shape / self.scale) + (self.shape - 1) * np.log(ages / self.scale)
        return hazard + self.log_survival(ages)

    @property
    def mean(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)


@dataclass(frozen=True)
class Lognormal(Distribution):
    median: float
    sigma: float

    def log_survival(self, ages: Floats) -> Floats:
        from scipy.special import log_ndtr

        with np.errstate(divide="ignore"):
            return log_ndtr(-np.log(ages / self.median) / self.sigma)

    def log_density(self, ages: Floats) -> Floats:
        score = np.log(ages / self.median) / self.sigma
        return -(score**2) / 2 - np.log(ages * self.sigma * math.sqrt(2 * math.pi))

    @property
    def mean(self) -> float:
        return self.median * math.exp(min(self.sigma**2 / 2, 300))


@dataclass(frozen=True)
class Gamma(Distribution):
    scale: float
    shape: float

    def log_survival(self, ages: Floats) -> Floats:
        from scipy.special import gammaincc

        survival = gammaincc(self.shape, ages / self.scale)
        with np.errstate(all="ignore"):
            # Where survival underflows, the failure rate has settled on its asymptote.
            hazard = (1 - (self.shape - 1) * self.scale / ages) / self.scale
            far_tail = self.log_density(ages) - np.log(hazard)
            return np.where(survival > 1e-290, np.log(survival), far_tail)

    def log_density(self, ages: Floats) -> Floats:
        scaled = ages / self.scale
        normaliser = math.lgamma(self.shape) + math.log(self.scale)
        return (self.shape - 1) * np.log(scaled) - scaled - normaliser

    @property
    def mean(self) -> float:
        return self.scale * self.shape


DISTRIBUTIONS: dict[str, type[Distribution]] = {
    kind.__name__.lower(): kind for kind in (Weibull, Lognormal, Gamma)
}
