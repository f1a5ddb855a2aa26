"""What is known of the parts, and the failures that it foretells."""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.degradation import Readings
from wmplan.domain.renewal import first_failure
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Component
from wmplan.planners.farm.problem import Policy


@dataclass(frozen=True)
class Condition:
    """What is known of the turbines in service. Arrays are (turbines, parts)."""

    ages: Ints
    failed: Bools
    readings: Readings  # NaN without a signal
    silent_for: Floats
    ready: Ints  # (farms,): the first period in which the crew can be there
    checked_every: float = 0  # where a failure shows only at checks

    @classmethod
    def of(cls, spec: Spec) -> "Condition":
        assert spec.crew
        ages = np.array([each.ages for each in spec.in_service])
        columns = [np.full(ages.shape, np.nan)] * 5
        if spec.signals:
            row_of = {each.id: row for row, each in enumerate(spec.turbines)}
            serving = [row_of[each.id] for each in spec.in_service]
            known = [*vars(spec.signals.readings).values(), spec.signals.silent_for]
            columns = [each[serving] for each in known]
        travel = spec.crew.travel
        return cls(
            ages=ages,
            failed=np.array([each.failed for each in spec.in_service]),
            readings=Readings(*columns[:4]),
            silent_for=columns[4],
            ready=0 * travel[0] if spec.crew.at is None else travel[spec.crew.at],
        )


def failure_forecast(
    component: Component, condition: Condition, rows: slice, part: int, reach: int, policy: Policy
) -> Floats:
    """The chance of a failure within 0, 1, … periods: by the signal, else by lifetime and age."""
    ages, silent = condition.ages[rows, part], condition.silent_for[rows, part, None]
    failed_by = np.zeros((len(ages), reach + 1))
    sensed = np.isfinite(silent[:, 0]) & (policy.timing != "age")
    if not sensed.all():
        failed_by[~sensed, 1:] = np.cumsum(
            first_failure(component.lifetime, ages[~sensed], reach), axis=1
        )
    if sensed.any() and component.degradation:
        readings = Readings(
            *(each[rows, part, None][sensed] for each in vars(condition.readings).values())
        )
        ahead = silent[sensed] + np.arange(reach + 1)
        log_survival = component.degradation.log_survival(readings, ahead, condition.checked_every)
        with np.errstate(invalid="ignore"):  # a part that should be gone already fails at once
            since_now = np.nan_to_num(log_survival[:, 1:] - log_survival[:, :1], nan=-np.inf)
        failed_by[sensed, 1:] = -np.expm1(np.minimum(since_now, 0))
    return np.maximum.accumulate(failed_by, axis=1).clip(0, 1)
