"""From readings to daily and monthly means, and the cosine through them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.seasonal import Cosine

Days = NDArray[np.datetime64]

FEWEST_DAYS = 7  # of readings, for a month to count
FEWEST_MONTHS = 9
_DAY = np.timedelta64(1, "D")


@dataclass(frozen=True)
class Daily:
    days: Days  # consecutive
    means: Floats  # NaN without readings
    coverage: Floats  # the share of a usual day's readings

    @classmethod
    def of(cls, days: Days, values: Floats) -> "Daily":
        every = np.arange(days.min(), days.max() + _DAY, _DAY)
        known = np.isfinite(values)
        index = (days[known] - every[0]).astype(int)
        counts = np.bincount(index, minlength=len(every))
        means = np.bincount(index, values[known], len(every)) / np.maximum(counts, 1)
        if not known.any():
            return cls(every, means + np.nan, means)
        gaps = np.diff(np.flatnonzero(counts))
        # In a weekly or monthly record, each reading stands for the days up to the next.
        spacing = np.median(gaps) if len(gaps) else 1
        coverage = np.minimum(counts / np.median(counts[counts > 0]), 1) * spacing
        return cls(every, np.where(counts, means, np.nan), coverage)

    @property
    def months(self) -> Ints:
        return self.days.astype("datetime64[M]").astype(np.int64) % 12

    @property
    def days_by_month(self) -> Floats:
        return np.bincount(self.months, self.coverage, 12).astype(float)

    @property
    def thin_months(self) -> Ints:
        return np.flatnonzero(self.days_by_month < FEWEST_DAYS)

    def by_month(self) -> Floats:
        """The thin months are filled from their neighbours."""
        totals = np.bincount(self.months, np.nan_to_num(self.means) * self.coverage, 12)
        usable = np.setdiff1d(np.arange(12), self.thin_months)
        means = totals[usable] / self.days_by_month[usable]
        return np.interp(np.arange(12), usable, means, period=12)

    def on(self, days: Days) -> Floats:
        index = (days - self.days[0]).astype(int)
        inside = (index >= 0) & (index < len(self.days))
        return np.where(inside, self.means[index.clip(0, len(self.days) - 1)], np.nan)


def fit_cosine(monthly: Floats) -> Cosine:
    """By least squares, which for equally spaced values is the first Fourier term."""
    mean = float(monthly.mean())
    wave = complex((monthly * np.exp(2j * np.pi * (np.arange(12) + 0.5) / 12)).mean())
    return Cosine(
        mean, 2 * abs(wave) / mean if mean else 0, float(np.angle(wave)) / (2 * np.pi) % 1
    )
