"""What is believed of a Weibull lifetime, before and after a fleet's own records."""

import math
from dataclasses import dataclass, field
from statistics import NormalDist

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.lifetimes import Weibull

Span = tuple[float, float]  # the 5% and 95% points

DRAWS = 64
USUAL_MEDIAN_YEARS, USUAL_SHAPE = (5.0, 40.0), (1.0, 4.0)
_NORMAL_95TH = NormalDist().inv_cdf(0.95)
_GOLDEN = 0.618034  # its multiples spread evenly, with no pattern


@dataclass(frozen=True)
class Belief:
    """A lognormal spread of the shape, and of the age by which a `share` of the parts fail."""

    share: float
    age: float
    age_spread: float  # the standard deviation of its logarithm
    shape: float
    shape_spread: float
    correlation: float = 0.0

    def draws(self) -> tuple[Floats, Floats]:
        """The scales and shapes of equally likely lifetimes. They are evenly laid, not random."""
        points = np.arange(DRAWS) + 0.5
        quantile = np.vectorize(NormalDist().inv_cdf)
        of_shape, other = quantile(points / DRAWS), quantile(points * _GOLDEN % 1)
        of_age = self.correlation * of_shape + math.sqrt(1 - self.correlation**2) * other
        shapes = self.shape * np.exp(self.shape_spread * of_shape)
        ages = self.age * np.exp(self.age_spread * of_age)
        return ages / (-math.log1p(-self.share)) ** (1 / shapes), shapes

    def survival_band(self, ages: Floats) -> Floats:
        """The 5% and 95% points of the share that survives each age."""
        scales, shapes = self.draws()
        with np.errstate(over="ignore"):
            return np.quantile(np.exp(-((ages[:, None] / scales) ** shapes)), [0.05, 0.95], axis=1)


@dataclass(frozen=True)
class Prior:
    """What is believed of the median life and of the shape, before any record."""

    median: Span
    shape: Span

    @property
    def belief(self) -> Belief:
        def centre_and_spread(low: float, high: float) -> tuple[float, float]:
            return math.sqrt(low * high), math.log(high / low) / (2 * _NORMAL_95TH)

        return Belief(0.5, *centre_and_spread(*self.median), *centre_and_spread(*self.shape))


@dataclass(frozen=True)
class Learned:
    """A prior updated by observed lives, in their unit of time."""

    prior: Prior
    lifetime: Weibull  # through the ages by which 10% and 50% are predicted to fail
    belief: Belief
    median: Span
    shape: Span
    intervals: dict[str, Span] = field(compare=False)  # 95%, of the scale and the shape
    failures: int
    survivors: int
    contradicts_prior: bool
    # The Kaplan-Meier curve, from the youngest age that was watched to the oldest.
    observed: tuple[Floats, Floats] = field(compare=False, repr=False)
