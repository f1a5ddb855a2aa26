"""A Weibull lifetime from a prior and a few lives, by Bayes' rule on a grid."""

import math
from dataclasses import dataclass, replace

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.learning import Belief, Learned, Prior, Span
from wmplan.domain.lifetimes import SHAPES, Weibull
from wmplan.fitting.life import Lives

_POINTS, _DEVIATIONS, _MOST_GRIDS = 101, 6, 30
_FEWEST_STEPS = 80  # of the grid, across the region that has weight
_NEGLIGIBLE = 15  # below the best point, in the logarithm of the weight
_CHI_SQUARE_95 = 5.99  # of two degrees of freedom
_EARLY = 0.1  # the share of failures at which replacement by age is decided


@dataclass(frozen=True)
class _Posterior:
    """The grid's points that carry any weight. Parameters are logarithms."""

    median: Floats
    shape: Floats
    log_likelihood: Floats
    log_density: Floats  # that, plus the log of the prior over its own peak

    @property
    def weights(self) -> Floats:
        weights = np.exp(self.log_density - self.log_density.max())
        return weights / weights.sum()

    def log_age_at(self, failed: float) -> Floats:
        """For each point, when this share of the parts has failed."""
        return self.median + math.log(math.log1p(-failed) / math.log(0.5)) / np.exp(self.shape)

    def predicted_age_at(self, failed: float) -> float:
        """The same for a part whose lifetime is any of them, by bisection."""
        ages, weights, shapes = self.log_age_at(failed), self.weights, np.exp(self.shape)
        low, high = ages.min(), ages.max()
        for _ in range(32):
            middle = (low + high) / 2
            survival = weights @ 0.5 ** np.exp(np.minimum(shapes * (middle - self.median), 50))
            low, high = (middle, high) if survival > 1 - failed else (low, middle)
        return math.exp(high)

    def span(self, logs: Floats, outside: float) -> Span:
        """The range that leaves out this share at each end."""
        values, place = np.unique(logs, return_inverse=True)
        weights = np.bincount(place, self.weights)
        ends = np.interp([outside, 1 - outside], np.cumsum(weights) - weights / 2, values)
        low, high = np.exp(ends.clip(-700, 700)).tolist()
        return low, high


def learn(lives: Lives, prior: Prior) -> Learned:
    """The prior's median is in the unit of the lives. It works with no failure, and with no
    life."""
    posterior = _posterior(lives, prior.belief)
    early, median = posterior.predicted_age_at(_EARLY), posterior.predicted_age_at(0.5)
    shape = math.log(math.log(0.5) / math.log1p(-_EARLY)) / math.log(median / early)
    spans = posterior.span(posterior.median, 0.05), posterior.span(posterior.shape, 0.05)
    is_outside = any(
        learned[1] < stated[0] or learned[0] > stated[1]
        for learned, stated in zip(spans, (prior.median, prior.shape), strict=True)
    )
    return Learned(
        prior=prior,
        lifetime=Weibull(median / math.log(2) ** (1 / shape), shape),
        belief=_belief(posterior),
        median=spans[0],
        shape=spans[1],
        intervals={
            "scale": posterior.span(posterior.log_age_at(1 - math.exp(-1)), 0.025),
            "shape": posterior.span(posterior.shape, 0.025),
        },
        failures=lives.failures,
        survivors=lives.survivors,
        contradicts_prior=is_outside or _is_held_back(lives, prior.belief, posterior),
        observed=lives.survival_steps(),
    )


def _belief(posterior: _Posterior) -> Belief:
    logs = np.array([posterior.log_age_at(_EARLY), posterior.shape])
    age, shape = np.exp(logs @ posterior.weights).tolist()
    covariance = np.cov(logs, aweights=posterior.weights, ddof=0)
    age_spread, shape_spread = np.sqrt(covariance.diagonal()).tolist()
    correlation = float(np.clip(covariance[0, 1] / (age_spread * shape_spread), -1, 1))
    return Belief(_EARLY, age, age_spread, shape, shape_spread, correlation)


def _is_held_back(lives: Lives, prior: Belief, posterior: _Posterior) -> bool:
    """Whether the lives fit far better without the prior. If the prior is right, twice that gain
    is about chi-square."""
    vague = _posterior(lives, replace(prior, age_spread=3, shape=2, shape_spread=0.7))
    gain = vague.log_likelihood[vague.log_density.argmax()] - posterior.log_density.max()
    return bool(2 * gain > _CHI_SQUARE_95)


def _posterior(lives: Lives, prior: Belief) -> _Posterior:
    """The grid is laid again until it fits the region that has weight."""
    centre = np.log([prior.age, prior.shape])
    spread = np.array([prior.age_spread, prior.shape_spread])
    low, high = centre - _DEVIATIONS * spread, centre + _DEVIATIONS * spread
    for _ in range(_MOST_GRIDS):
        low[1], high[1] = np.clip([low[1], high[1]], *np.log(SHAPES))
        axes = np.linspace(low, high, _POINTS)
        points = np.stack(np.meshgrid(*axes.T, indexing="ij"), axis=-1)
        fit = lives.weibull_log_likelihoods(*np.exp(axes.T))
        density = fit - (((points - centre) / spread) ** 2).sum(axis=-1) / 2
        kept = density >= density.max() - _NEGLIGIBLE
        least, most, width = points[kept].min(axis=0), points[kept].max(axis=0), high - low
        is_cut_below, is_cut_above = least == low, most == high
        step = width / (_POINTS - 1)
        is_coarse = np.rint((most - least) / step) < _FEWEST_STEPS  # whole, so rounding has no say
        if not (is_cut_below | is_cut_above | is_coarse).any():
            break
        low = least - np.where(is_cut_below, width / 2, step)
        high = most + np.where(is_cut_above, width / 2, step)
    return _Posterior(points[kept, 0], points[kept, 1], fit[kept], density[kept])
