"""What is known of the parts, and the failures that it foretells."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.degradation import Readings
from wmplan.domain.design import Component
from wmplan.domain.fleet import Fleet
from wmplan.domain.forecast import Finding, by_age, by_signal
from wmplan.domain.turbine import Signals
from wmplan.planners.registry import CrewRule


@dataclass(frozen=True)
class Condition:
    """What is known of the turbines in service. Arrays are (turbines, parts)."""

    ages: Ints
    failed: Bools
    readings: Readings  # NaN without a signal
    silent_for: Floats
    ready: Ints  # (farms,): the first period in which the crew can be there
    findings: Mapping[tuple[int, int], Finding] = field(default_factory=dict)  # by turbine and part
    checked_every: float = 0  # where a failure shows only at checks

    @classmethod
    def of(cls, fleet: Fleet) -> "Condition":
        assert fleet.crew
        ages = np.array([each.ages for each in fleet.in_service])
        signals = Signals.of(fleet.in_service)
        travel = fleet.crew.travel
        return cls(
            ages=ages,
            failed=np.array([each.failed for each in fleet.in_service]),
            readings=signals.readings,
            silent_for=signals.silent_for,
            findings={
                (row, part): finding
                for row, each in enumerate(fleet.in_service)
                for part, finding in each.findings.items()
            },
            ready=0 * travel[0] if fleet.crew.at is None else travel[fleet.crew.at],
        )


def log_survival(
    component: Component, condition: Condition, rows: slice, part: int, reach: int, policy: CrewRule
) -> Floats:
    """The log of the chance to survive 0, 1, … periods: by a finding, a signal or age."""
    ages, silent = condition.ages[rows, part], condition.silent_for[rows, part, None]
    forecast = by_age(component.lifetime, ages, reach)
    sensed = np.isfinite(silent[:, 0]) & (policy.timing != "age")
    if sensed.any() and component.degradation:
        readings = condition.readings.at(np.s_[rows, part, None]).at(sensed)
        model, checked_every = component.degradation, condition.checked_every
        forecast[sensed] = by_signal(model, readings, silent[sensed], reach, checked_every)
    for (row, found_in), finding in condition.findings.items() if policy.timing != "age" else ():
        if found_in == part and rows.start <= row < rows.stop:
            forecast[row - rows.start] = finding.steps(reach)
    return np.cumsum(np.pad(forecast, [(0, 0), (1, 0)]), axis=1)
