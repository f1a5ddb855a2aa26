"""When the part in place fails. Each forecast is the log of the chance to survive each coming
period, having reached it."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.degradation import Degradation, Readings
from wmplan.domain.lifetimes import Lifetime

_GONE = -1e12  # far below a certain failure, so that the worse of two signals still shows


@dataclass(frozen=True)
class Signal:
    """What a sensor has read since its part was installed. Times are ages, in periods."""

    model: Degradation
    first_time: float
    first_level: float
    last_time: float
    last_level: float
    silent_for: float  # from the last reading to the start of period 1


def by_age(lifetime: Lifetime, ages: Ints, periods: int, substeps: int = 1) -> Floats:
    """For a part of each age: (ages, periods × substeps)."""
    count, youngest = periods * substeps, int(ages.min())
    span = int(ages.max()) - youngest
    steps = lifetime.log_survival_steps(span * substeps + count, 1 / substeps, youngest)
    return sliding_window_view(steps, count)[(ages - youngest) * substeps]


def by_signal(
    model: Degradation,
    readings: Readings,
    silent_for: Floats,
    periods: int,
    checked_every: float = 0,
) -> Floats:
    """For parts whose readings are columns (parts, 1), given that they have lasted until today."""
    log_survival = model.log_survival(readings, silent_for + np.arange(periods + 1), checked_every)
    with np.errstate(invalid="ignore"):  # a part that should be gone already fails at once
        steps = np.diff(np.minimum.accumulate(log_survival, axis=-1))
    return np.clip(np.nan_to_num(steps, nan=-np.inf), _GONE, 0)


def chance_of_failing_in(forecast: Floats) -> Floats:
    """The chance that the failure falls in each period."""
    return np.exp(np.cumsum(forecast, axis=-1) - forecast) * -np.expm1(forecast)
