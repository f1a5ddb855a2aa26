"""Lifetimes by maximum likelihood, with right and interval censoring, left truncation and
counts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.domain.lifetimes import SHAPES, Distribution

Misfit = Callable[[Floats], float]  # of the parameters' logarithms

_MANY_FAILURES, _MANY_ROWS = 100, 20_000
_NORMAL_95 = 1.959964
_WIDEST = 12.0  # an interval's half-width in logarithms, where the likelihood is flat


@dataclass(frozen=True)
class Lives:
    """Each row stands for `count` parts, watched from age `entry` to age `time`."""

    time: Floats
    failed: Bools
    entry: Floats
    count: Floats
    lower: Floats | None = None  # where not NaN, it failed at some age from this up to `time`

    @property
    def failures(self) -> int:
        return round(self.count[self.failed].sum())

    @property
    def survivors(self) -> int:
        return round(self.count[~self.failed].sum())

    @property
    def _lower(self) -> Floats:
        return np.full(len(self.time), np.nan) if self.lower is None else self.lower

    def scaled(self, factor: float) -> "Lives":
        """In another unit of time."""
        return Lives(
            self.time * factor, self.failed, self.entry * factor, self.count, self._lower * factor
        )

    def log_likelihood(self, lifetime: Distribution) -> float:
        failed, late, between = self.failed, self.entry > 0, ~np.isnan(self._lower)
        with np.errstate(all="ignore"):
            total = self.count[failed & ~between] @ lifetime.log_density(
                self.time[failed & ~between]
            )
            if between.any():
                first, last = (
                    lifetime.log_survival(each[between]) for each in (self._lower, self.time)
                )
                total += self.count[between] @ (first + np.log(-np.expm1(last - first)))
            total += self.count[~failed] @ lifetime.log_survival(self.time[~failed])
            total -= self.count[late] @ lifetime.log_survival(self.entry[late])
        return float(total) if np.isfinite(total) else -np.inf

    def weibull_log_likelihoods(self, medians: Floats, shapes: Floats) -> Floats:
        """The same for a whole grid of Weibull lifetimes: (medians, shapes)."""
        unit = self.time.max(initial=0) or 1.0  # so that no power overflows
        between = ~np.isnan(self._lower)
        exact, watched = self.failed & ~between, np.where(between, self._lower, self.time) / unit
        failures, log_ages = self.count[exact].sum(), self.count[exact] @ np.log(watched[exact])
        exposure = [self.count @ (watched**each - (self.entry / unit) ** each) for each in shapes]
        log_rate = np.log(np.log(2)) - np.log(medians / unit)[:, None] * shapes
        rate = np.exp(np.minimum(log_rate, 600))
        total = failures * (log_rate + np.log(shapes / unit)) + (shapes - 1) * log_ages
        total -= rate * exposure
        spans = zip(watched[between], self.time[between] / unit, self.count[between], strict=True)
        for first, last, count in spans:
            chance = -np.expm1(-rate * (last**shapes - first**shapes))
            total += count * np.log(np.maximum(chance, 1e-300))
        return total

    def merged(self) -> "Lives":
        """The same, sorted, with equal rows as one and with no row that says nothing."""
        rows = np.column_stack(
            [self.time, self.failed, self.entry, np.nan_to_num(self._lower, nan=-1)]
        )
        telling = (self.count > 0) & (self.time > 0)
        distinct, place = np.unique(rows[telling], axis=0, return_inverse=True)
        time, failed, entry, lower = distinct.T
        count = np.bincount(place.ravel(), self.count[telling]) + 0.0
        return Lives(time, failed > 0, entry, count, np.where(lower < 0, np.nan, lower))

    def kaplan_meier(self) -> tuple[Floats, Floats]:
        """Each age at failure, and the share that survives it."""
        ages, place = np.unique(self.time[self.failed], return_inverse=True)
        failures = np.bincount(place, self.count[self.failed])

        def below(values: Floats) -> Floats:
            order = np.argsort(values)
            return np.append(0, np.cumsum(self.count[order]))[values[order].searchsorted(ages)]

        at_risk = np.maximum(below(self.entry) - below(self.time), failures)
        return ages, np.cumprod(1 - failures / at_risk)

    def survival_steps(self) -> tuple[Floats, Floats]:
        """That curve, from the youngest age that was watched to the oldest."""
        if not len(self.time):
            return self.time, self.time
        failures, surviving = self.kaplan_meier()
        shares = np.append(1, surviving)
        ages = np.concatenate([[self.entry.min()], failures, [self.time.max()]])
        return ages, np.append(shares, shares[-1])


@dataclass(frozen=True)
class LifeFit:
    """A fitted distribution, with an interval for each of its parameters."""

    lifetime: Distribution
    intervals: dict[str, tuple[float, float]]  # 95%
    log_likelihood: float
    at_edge: bool  # the likelihood has no maximum within the shapes that a spec takes

    @property
    def aic(self) -> float:
        return 2 * len(self.intervals) - 2 * self.log_likelihood


def fit_lifetime(lives: Lives, kind: type[Distribution]) -> LifeFit:
    """The distribution of this `kind` under which the lives are likeliest."""
    from scipy.optimize import minimize

    def lifetime(logs: Floats) -> Distribution:
        return kind(*np.exp(logs).tolist())

    def misfit(logs: Floats) -> float:
        return min(-lives.log_likelihood(lifetime(logs)) / lives.failures, 1e300)

    oldest = np.log(lives.time.max())
    bounds = np.array([(oldest - 300, oldest + 300), np.log(SHAPES)])
    best = np.array([oldest, 0.0])
    for step in (0.5, 0.1, 0.01):  # a fresh simplex cures one that collapsed on a ridge
        simplex = best + step * np.array([[0, 0], [1, 0], [0, 1]])
        settings = {"initial_simplex": simplex, "xatol": 1e-8, "fatol": 1e-12, "maxfev": 2000}
        best = minimize(misfit, best, method="Nelder-Mead", bounds=bounds, options=settings).x

    at_edge = bool((np.abs(bounds - best[:, None]) < 1e-2).any())
    if lives.failures >= _MANY_FAILURES or len(lives.time) > _MANY_ROWS:
        reach = _by_curvature(misfit, best, lives.failures)
    else:
        rise = _NORMAL_95**2 / 2 / lives.failures
        reach = np.array([_by_profile(misfit, best, index, rise, bounds) for index in range(2)])
    ends = [(low, high) for low, high in np.exp(best[:, None] + reach).tolist()]
    intervals = dict(zip(kind.parameter_names(), ends, strict=True))
    return LifeFit(lifetime(best), intervals, lives.log_likelihood(lifetime(best)), at_edge)


def _by_curvature(misfit: Misfit, best: Floats, failures: int) -> Floats:
    """Wald's intervals, as steps down and up in each logarithm. Many failures make them exact."""
    with np.errstate(all="ignore"):
        curvature = _hessian(misfit, best) * failures
    half_width = np.full(2, _WIDEST)
    if np.isfinite(curvature).all() and (np.linalg.eigvalsh(curvature) > 1e-9).all():
        half_width = np.minimum(_NORMAL_95 * np.sqrt(np.diag(np.linalg.inv(curvature))), _WIDEST)
    return np.outer(half_width, [-1, 1])


def _by_profile(
    misfit: Misfit, best: Floats, index: int, rise: float, bounds: Floats
) -> list[float]:
    """The likelihood-ratio interval. With few failures, Wald's would claim wear-out too readily."""
    from scipy.optimize import brentq, minimize_scalar

    other, level = 1 - index, misfit(best) + rise
    grid = np.unique((best[other] + np.sinh(np.linspace(-3, 3, 21))).clip(*bounds[other]))

    def excess(step: float) -> float:
        def at(value: float) -> float:
            return misfit(np.roll([best[index] + step, value], index))

        coarse = [at(value) for value in grid]
        near = int(np.argmin(coarse))
        around = grid[max(0, near - 1)], grid[min(near + 1, len(grid) - 1)]
        with np.errstate(all="ignore"):
            least = min(minimize_scalar(at, bounds=around, method="bounded").fun, coarse[near])
        return min(least - level, 1.0)

    farthest = (bounds[index] - best[index]).clip(-_WIDEST, _WIDEST)
    return [end if excess(end) <= 0 else brentq(excess, 0, end, xtol=1e-7) for end in farthest]


def _hessian(function: Misfit, at: Floats, step: float = 1e-4) -> Floats:
    def second(one: Floats, other: Floats) -> float:
        same = function(at + one + other) + function(at - one - other)
        return (same - function(at + one - other) - function(at - one + other)) / (4 * step**2)

    steps = step * np.eye(len(at))
    return np.array([[second(one, other) for other in steps] for one in steps])
