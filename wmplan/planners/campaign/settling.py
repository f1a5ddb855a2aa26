"""Settles the days that whole periods hide, where a campaign is weighed against a booked one.

The world does all work at a period's end, so it takes a campaign of 27 February to come a month
before one of 1 March. Each job is therefore corrected for the day on which its campaign starts.

What is known on the planning date is settled exactly: a turbine that is down, and a part with a
finding or a signal. Other failures come at an even rate, so only the difference counts: their jobs
pay for each day by which their campaign starts later in its period than the one under choice.
"""

import numpy as np

from wmplan.domain.arrays import Floats, any_part
from wmplan.domain.cohort import NO_FORECAST, State
from wmplan.domain.forecast import Forecast
from wmplan.domain.problem import NEVER, Problem
from wmplan.domain.work import downtime_settled
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.world.steps import Step

_LOG_HARDLY_SURVIVES = -3.0  # so that one lucky part cannot stand for hundreds


class DaySettler:
    """Prices the correction of each job."""

    def __init__(self, farm: SharedFarm, starts_at: float) -> None:
        """`starts_at` is the share of its period that passes before the campaign under choice."""
        self._farm = farm
        self._under_choice = starts_at
        self._starts_at = np.where(farm.vessel.is_booked, farm.vessel.starts_at, starts_at)

    def of_jobs(self, cohort: int, step: Step, before: State) -> Floats:
        """Return each job's correction as paid, from its turbine's state a period before."""
        failures = self._more_failures_by_age(step, before)
        failures -= self._foretold_failures_avoided(cohort, step, before)
        excess = _excess_of_a_failure(step.cohort.problem, step.period)
        return self._for_standing(step, before) + failures @ excess

    def _for_standing(self, step: Step, before: State) -> Floats:
        problem = step.cohort.problem
        now = step.period
        starts_at = self._starts_at[now]

        def stop_until(time: float) -> Floats:
            return time + downtime_settled(problem, time, before.failed_in)

        exact = stop_until(now - 1 + starts_at) - stop_until(now)
        in_a_period = (stop_until(now) - stop_until(now - 1)).clip(0, 1)
        by_difference = (starts_at - self._under_choice) * in_a_period
        stopped_in = before.failed_in.min(axis=1)
        has_stood = (stopped_in != NEVER) & any_part(step.repaired)
        return has_stood * problem.revenue[now] * np.where(stopped_in == 0, exact, by_difference)

    def _more_failures_by_age(self, step: Step, before: State) -> Floats:
        """A part that is replaced has run a risk, and stands for those like it that did fail."""
        problem = step.cohort.problem
        lateness = self._starts_at[step.period] - self._under_choice
        log_survives = problem.log_survival_steps[np.arange(problem.parts), before.ages]
        odds_of_failing = np.expm1(-np.maximum(log_survives, _LOG_HARDLY_SURVIVES))
        return lateness * odds_of_failing * (step.replaced & (before.forecast == NO_FORECAST))

    def _foretold_failures_avoided(self, cohort: int, step: Step, before: State) -> Floats:
        """A part that failed in this period may have lasted until the campaign's day."""
        now = step.period
        can_be_added = (before.booked == NEVER) & step.cohort.problem.has_parts_in(now)
        is_listed = (before.forecast != NO_FORECAST) & ((before.booked == now) | can_be_added)
        has_just_failed = is_listed & step.repaired & ~before.failed
        avoided = np.zeros(has_just_failed.shape)
        if has_just_failed.any():
            forecasts = self._farm.forecasts[cohort]
            lasts = np.array([_fails_after(each, now, self._starts_at[now]) for each in forecasts])
            avoided[has_just_failed] = lasts[before.forecast[has_just_failed]]
        return avoided


def _fails_after(forecast: Forecast, period: int, share: float) -> float:
    """Return the chance that a failure in a period comes after this share of it."""
    log_survival = forecast.log_survival(period - 1 + np.array([0, share, 1]))
    with np.errstate(invalid="ignore"):  # a part that should be gone already fails at once
        _, by_then, by_the_end = -np.expm1(log_survival - log_survival[0])
    return float(np.clip(1 - by_then / by_the_end, 0, 1)) if by_the_end > 0 else 0.0


def _excess_of_a_failure(problem: Problem, period: int) -> Floats:
    """Return what repairing each part costs beyond replacing it in time."""
    dearer_visit = problem.corrective_mobilization[period] - problem.mobilization[period]
    return problem.corrective[:, period] - problem.preventive[:, period] + dearer_visit
