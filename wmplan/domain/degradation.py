"""Remaining life from a condition signal.

The signal's level (its logarithm, for the exponential model) is a Brownian motion with drift. Each
part has its own intercept and drift, drawn from normal priors, and fails when the signal first
reaches the threshold. Time is in periods.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wmplan.domain.arrays import Floats
from wmplan.domain.lifetimes import Lifetime

MODELS = ("exponential", "linear")
_UNSEEN_CROSSINGS = 0.5826  # Broadie, Glasserman and Kou's continuity correction


@dataclass(frozen=True)
class Readings:
    """All that the model needs of each part's readings since its installation, as arrays."""

    first_time: Floats
    first_level: Floats
    last_time: Floats
    last_level: Floats

    def at(self, index: Any) -> "Readings":
        return Readings(
            self.first_time[index],
            self.first_level[index],
            self.last_time[index],
            self.last_level[index],
        )


@dataclass(frozen=True)
class Degradation:
    """A signal, or its logarithm, that drifts as a Brownian motion until it reaches a threshold."""

    model: str
    threshold: float  # in the signal's own unit
    intercept_mean: float
    intercept_sd: float
    drift_mean: float
    drift_sd: float
    noise: float

    def level(self, values: ArrayLike) -> Floats:
        return np.log(values) if self.model == "exponential" else np.asarray(values, dtype=float)

    def drift_given(self, readings: Readings) -> tuple[Floats, Floats]:
        """The posterior mean and variance of each part's drift."""
        first, prior = readings.first_time, self.drift_sd**2
        first_weight = first / np.maximum(self.intercept_sd**2 + self.noise**2 * first, 1e-300)
        information = first_weight * first + (readings.last_time - first) / self.noise**2
        evidence = first_weight * (readings.first_level - self.intercept_mean)
        evidence = evidence + (readings.last_level - readings.first_level) / self.noise**2
        shrinkage = 1 + prior * information
        return (self.drift_mean + prior * evidence) / shrinkage, prior / shrinkage

    def log_survival(self, readings: Readings, ahead: Floats, checked_every: float = 0) -> Floats:
        """The log of the chance to last each time `ahead` (…, parts) past the last reading.

        Where failure shows only at checks, a crossing between two of them may go unseen.
        """
        distance = self.level(self.threshold) - readings.last_level
        lenient = distance + _UNSEEN_CROSSINGS * self.noise * np.sqrt(checked_every)
        survives = log_not_crossed(lenient, *self.drift_given(readings), self.noise, ahead)
        return np.where(distance > 0, survives, -np.inf)


def log_not_crossed(
    distance: Floats, drift: Floats | float, variance: Floats | float, noise: float, time: Floats
) -> Floats:
    """First passage under an uncertain drift. Some paths never cross, so it has no mean."""
    from scipy.special import log_ndtr

    with np.errstate(all="ignore"):
        spread = np.sqrt(noise**2 * time + variance * time**2)
        pull = variance * distance / noise**2
        below = log_ndtr((distance - drift * time) / spread)
        reflected = log_ndtr(-(distance + (drift + 2 * pull) * time) / spread)
        came_back = 2 * distance * (drift + pull) / noise**2 + reflected
        log_survival = below + np.log(-np.expm1(np.minimum(came_back - below, -1e-300)))
    return np.where(time > 0, np.nan_to_num(log_survival, nan=-np.inf, neginf=-np.inf), 0)


@dataclass(frozen=True)
class TimeToThreshold(Lifetime):
    """A new part's life under the priors, for a component that states no lifetime."""

    degradation: Degradation

    def log_survival(self, ages: Floats) -> Floats:
        model = self.degradation
        nodes, weights = np.polynomial.hermite_e.hermegauss(9)
        distance = model.level(model.threshold) - model.intercept_mean - model.intercept_sd * nodes
        shares = np.log(weights[distance > 0] / weights[distance > 0].sum())
        priors = model.drift_mean, model.drift_sd**2, model.noise
        each = log_not_crossed(distance[distance > 0], *priors, ages[..., None])
        return np.minimum(np.logaddexp.reduce(each + shares, axis=-1), 0)

    @cached_property
    def mean(self) -> float:
        """The median stands in for the mean, which does not exist."""
        return self.age_at(0.5)
