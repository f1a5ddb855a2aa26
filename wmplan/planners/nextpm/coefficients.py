"""The expected costs (10) and benefits (14), from the renewal equation and not by sampling."""

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.problem import Problem
from wmplan.domain.renewal import ContinuousRenewal, convolve


class PartCoefficients:
    """One part's coefficients, for any present period and age."""

    def __init__(self, problem: Problem, part: int, window: int, exponent: float) -> None:
        self._last = last = problem.periods
        self._renewal = renewal = ContinuousRenewal(problem.lifetimes[part], last + 1)
        self._preventive = problem.preventive[part]
        self._planned = problem.preventive[part] + problem.mobilization
        self._failure = problem.corrective[part] + problem.corrective_mobilization

        # Running to failure: the cost of a failure in each step and of all that follow it.
        by_step = np.repeat(self._failure[1 : last + 1], renewal.substeps)
        self._failure_and_after = convolve(by_step[::-1], renewal.density)[::-1]
        first = renewal.first_failure(np.array([0]), last)[0]
        by_start = convolve(self._failure_and_after[::-1], first)[::-1]
        self._from_new = np.append(by_start[:: renewal.substeps], 0)

        # Shares of the planned cost that failures in each step save, by slot: (steps, slots).
        slots = np.arange(1, min(window, last) + 2)
        middles = renewal.middles[: len(slots) * renewal.substeps, None]
        self._step_period = np.ceil(middles).astype(int)
        within = middles < slots
        self._first_saves = np.where(within, np.minimum(middles / slots, 1) ** exponent, 0)
        self._next_saves = np.zeros(within.shape)
        lengths = np.arange(len(middles)) / renewal.substeps
        for column, slot in enumerate(slots):
            steps = slot * renewal.substeps
            saved = np.cumsum(renewal.lives[:steps] * (lengths[:steps] / slot) ** exponent)
            self._next_saves[:steps, column] = saved[::-1]

    def costs(self, now: int, ages: Ints, slots: int) -> Floats:
        """c(s, t) for slots t = now + 1, …, as (ages, slots); infinite where D(s, t) < 0.

        The first life is the residual one. The last slot stands for "later" and is exempt.
        """
        renewal = self._renewal
        steps = slots * renewal.substeps
        periods = now + np.arange(1, slots + 1)
        remaining = self._last - now
        first = renewal.first_failure(ages, max(remaining, slots))
        failures = renewal.failures(first[:, :steps])

        repairs = np.cumsum(renewal.by_period(failures) * self._failure[periods], axis=1)
        saved_by_first = (
            first[:, :steps] @ self._first_saves[:steps, :slots] * self._planned[periods]
        )
        rescheduled = self._planned[periods + self._step_period[:steps]]
        saved_by_later = failures @ (self._next_saves[:steps, :slots] * rescheduled)
        cost = self._preventive[periods] + repairs - saved_by_first - saved_by_later

        to_the_end = first[:, : remaining * renewal.substeps]
        run_to_failure = to_the_end @ self._failure_and_after[now * renewal.substeps :]
        benefit = run_to_failure[:, None] - cost[:, :-1] - self._from_new[periods[:-1]]
        cost[:, :-1][benefit < 0] = np.inf
        return cost
