"""Renewal theory: when a part fails, if each failure is replaced at once."""

import math

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.forecast import by_age, chance_of_failing_in
from wmplan.domain.lifetimes import Lifetime


def first_failure(lifetime: Lifetime, ages: Ints, periods: int, substeps: int = 1) -> Floats:
    """The chance that a part of each age first fails in each step: (ages, periods × substeps)."""
    return chance_of_failing_in(by_age(lifetime, ages, periods, substeps))


def renewal_density(lifetime: Lifetime, periods: int) -> Floats:
    """The chance of a renewal 0, 1, … periods after one, for lives rounded up to whole periods."""
    lives = first_failure(lifetime, np.array([0]), periods)[0]
    return _renewals(np.concatenate([[0], lives]))


def substeps_for(lifetime: Lifetime, periods: int) -> int:
    """Return into how many steps `ContinuousRenewal` divides each period."""
    # The error is of second order in step / life: forty steps a life keep it near 1e-5.
    wanted = math.ceil(40 / lifetime.age_at(0.5))
    return max(1, min(wanted, 16, 4000 // periods))


class ContinuousRenewal:
    """The renewal process in continuous time, by the midpoint rule on steps within a period."""

    def __init__(self, lifetime: Lifetime, periods: int) -> None:
        self.lifetime = lifetime
        self.substeps = substeps_for(lifetime, periods)
        step, count = 1 / self.substeps, periods * self.substeps
        self.middles = (np.arange(count) + 0.5) * step
        with np.errstate(over="ignore"):
            failed_by = -np.expm1(lifetime.log_survival(self.middles))
        # A life that starts in the middle of a step ends 0, 1, … steps later.
        self.lives = np.diff(failed_by, prepend=0)
        self.lives[0] = min(self.lives[0], 1 - 1e-6)  # else a vanishing life renews without end
        self.density = _renewals(self.lives)

    def first_failure(self, ages: Ints, periods: int) -> Floats:
        return first_failure(self.lifetime, ages, periods, self.substeps)

    def failures(self, first: Floats) -> Floats:
        """The expected failures in each step, from the chances of the first."""
        return convolve(first, self.density)

    def by_period(self, by_step: Floats) -> Floats:
        return by_step.reshape(*by_step.shape[:-1], -1, self.substeps).sum(axis=-1)


def convolve(rows: Floats, kernel: Floats) -> Floats:
    """Convolve non-negative rows with a kernel, keeping their length."""
    count = rows.shape[-1]
    size = 1 << (2 * count).bit_length()
    spectrum = np.fft.rfft(rows, size) * np.fft.rfft(kernel[:count], size)
    return np.maximum(np.fft.irfft(spectrum, size)[..., :count], 0)


def _renewals(lives: Floats) -> Floats:
    """Solve the renewal equation u = δ + lives ∗ u."""
    density = np.zeros(len(lives))
    density[0] = 1 / (1 - lives[0])
    for step in range(1, len(lives)):
        density[step] = lives[step:0:-1] @ density[:step] * density[0]
    return density
