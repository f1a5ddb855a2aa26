"""Values that repeat every year."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats

_LONGEST_MONTH = 1.02  # 31 days, in mean months. A longer period pays the mean of its months


@dataclass(frozen=True)
class Seasons:
    """Where consecutive periods lie in the year."""

    month_edges: Floats  # (periods + 1,) months since a 1 January, rising past 12
    middles: Floats  # (periods,) fractions of the year


class Seasonal(ABC):
    """A value that repeats every year."""

    @abstractmethod
    def over(self, seasons: Seasons) -> Floats:
        """The value in each period."""

    def times(self, weight: float) -> tuple[tuple[float, "Seasonal"], ...]:
        """A multiple of it, as the terms of a `Sum`."""
        return ((weight, self),)


@dataclass(frozen=True)
class Steps(Seasonal):
    """One value for each equal part of the year: a constant, twelve months, 52 weeks."""

    values: tuple[float, ...]

    def over(self, seasons: Seasons) -> Floats:
        values = np.array(self.values, dtype=float)
        if len(set(self.values)) == 1:
            return np.full(len(seasons.middles), values[0])
        if 12 % len(values):
            return values[(seasons.middles * len(values)).astype(int) % len(values)]
        # A period that straddles months pays each for its share.
        starts = seasons.month_edges[:-1] % 12
        lengths = np.diff(seasons.month_edges)
        two_years = np.tile(np.repeat(values, 12 // len(values)), 2)
        accrued = np.concatenate([[0], np.cumsum(two_years)])
        months = np.arange(25)
        paid = np.interp(starts + lengths, months, accrued) - np.interp(starts, months, accrued)
        return paid / lengths


@dataclass(frozen=True)
class Cosine(Seasonal):
    mean: float
    amplitude: float  # relative to the mean
    peak: float  # a fraction of the year

    def over(self, seasons: Seasons) -> Floats:
        if np.diff(seasons.month_edges).mean() > _LONGEST_MONTH:
            months = self._at((np.arange(12) + 0.5) / 12)
            return Steps(tuple(months.tolist())).over(seasons)
        return self._at(seasons.middles)

    def _at(self, fractions: Floats) -> Floats:
        return self.mean * (1 + self.amplitude * np.cos(2 * np.pi * (fractions - self.peak)))


@dataclass(frozen=True)
class Sum(Seasonal):
    """A weighted sum of seasonal values."""

    terms: tuple[tuple[float, Seasonal], ...]  # each with its weight

    def over(self, seasons: Seasons) -> Floats:
        return np.sum([weight * term.over(seasons) for weight, term in self.terms], axis=0)

    def times(self, weight: float) -> tuple[tuple[float, Seasonal], ...]:
        return tuple((weight * own, term) for own, term in self.terms)


def constant(value: float) -> Seasonal:
    return Steps((value,))
