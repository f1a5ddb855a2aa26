"""When the part in place fails: by its age, by an inspection's finding or by a signal.

A forecast's *steps* are the log of the chance to survive each coming period, having reached it.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import date
from typing import ClassVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.degradation import Degradation, Readings
from wmplan.domain.lifetimes import LOG_CERTAIN_FAILURE, SHAPES, Lifetime, Weibull

_GONE = -1e12  # far below a certain failure, so that the worse of two signals still shows


class Forecast(ABC):
    """Evidence about one part, which beats its age until the part is replaced."""

    kind: ClassVar[str]

    @abstractmethod
    def log_survival(self, ahead: Floats) -> Floats:
        """Up to these times from the start of period 1, before allowing for its life so far."""

    def steps(self, periods: int) -> Floats:
        """Given that the part has lasted until the planning date."""
        steps = _steps(self.log_survival(np.arange(periods + 1.0)))
        return np.maximum(steps, LOG_CERTAIN_FAILURE)

    def time_by_which(self, chances: list[float]) -> list[float | None]:
        """When it has failed with each chance, or None if that is never so likely."""
        ahead = np.append(0, np.geomspace(1e-2, 1e5, 1500))
        failed_by = -np.expm1(np.append(0, np.cumsum(_steps(self.log_survival(ahead)))))
        return [
            float(np.interp(chance, failed_by, ahead)) if chance <= failed_by[-1] else None
            for chance in chances
        ]


@dataclass(frozen=True)
class Finding(Forecast):
    """An inspector's range, as the Weibull whose 5% and 95% points are its ends."""

    kind = "finding"

    day: date
    soonest: float  # periods from that day
    latest: float
    before_start: float  # periods from that day to the start of period 1
    before_today: float  # and to the planning date

    @property
    def is_outlived(self) -> bool:
        """Whether the part has lasted beyond the end of the range."""
        return self.before_today > self.latest

    def log_survival(self, ahead: Floats) -> Floats:
        spread = max(math.log(self.latest / self.soonest), 1e-9)
        shape = min(math.log(math.log(0.05) / math.log(0.95)) / spread, SHAPES[1])
        life = Weibull(self.latest / (-math.log(0.05)) ** (1 / shape), shape)
        with np.errstate(over="ignore"):
            return life.log_survival(np.maximum(self.before_start + ahead, self.before_today))


@dataclass(frozen=True)
class Signal(Forecast):
    """What a sensor has read since its part was installed. Times are ages, in periods."""

    kind = "signal"

    model: Degradation
    first_time: float
    first_level: float
    last_time: float
    last_level: float
    silent_for: float  # from the last reading to the start of period 1
    silent_until_today: float  # and to the planning date
    past: float  # the share of period 1 that lies before that date

    def log_survival(self, ahead: Floats) -> Floats:
        ends = self.first_time, self.first_level, self.last_time, self.last_level
        readings = Readings(*(np.array([each]) for each in ends))
        from_today = np.maximum(ahead - self.past, 0)
        return self.model.log_survival(readings, self.silent_until_today + from_today)


def by_age(lifetime: Lifetime, ages: Ints, periods: int, substeps: int = 1) -> Floats:
    """The steps of a part of each age: (ages, periods × substeps)."""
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
    """The steps of many parts with signals at once. Their readings are columns, (parts, 1)."""
    return _steps(model.log_survival(readings, silent_for + np.arange(periods + 1), checked_every))


def chance_of_failing_in(steps: Floats) -> Floats:
    """The chance that the failure falls in each period."""
    return np.exp(np.cumsum(steps, axis=-1) - steps) * -np.expm1(steps)


def _steps(log_survival: Floats) -> Floats:
    with np.errstate(invalid="ignore"):  # a part that should be gone already fails at once
        steps = np.diff(np.minimum.accumulate(log_survival, axis=-1))
    return np.clip(np.nan_to_num(steps, nan=-np.inf), _GONE, 0)
