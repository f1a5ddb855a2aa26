"""The findings and readings that tell of the part in place, and not of an earlier one."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from wmplan.domain.calendar import Calendar
from wmplan.domain.design import Component
from wmplan.domain.forecast import Finding, Signal
from wmplan.domain.history.events import LAST_ROW, History, Inspected, Measured
from wmplan.domain.history.parts import PartInPlace
from wmplan.domain.history.remarks import Concern

_EPOCH = date(1970, 1, 1)
_SECONDS_A_DAY = 86_400
# A signal is stale once it has been silent for longer than both of these.
_STALE_AFTER_READINGS = 2
_STALE_AFTER_LIVES = 0.1


@dataclass(frozen=True)
class Sensor:
    """What a sensor has read of the part in place."""

    signal: Signal
    readings: int

    def concerns(self, component: Component) -> Iterator[Concern]:
        """Yield what makes the signal hard to trust."""
        signal = self.signal
        spacing = (signal.last_time - signal.first_time) / max(self.readings - 1, 1)
        if signal.last_level >= signal.model.level(signal.model.threshold):
            yield Concern.SIGNAL_PAST_THRESHOLD
        if signal.last_level < signal.first_level:
            yield Concern.SIGNAL_FALLING
        life = component.lifetime.mean
        if signal.silent_for > max(_STALE_AFTER_READINGS * spacing, _STALE_AFTER_LIVES * life):
            yield Concern.SIGNAL_STALE
        if self.readings == 1:
            yield Concern.SIGNAL_READ_ONCE


def open_inspection(
    history: History, part: PartInPlace, commissioned: date, calendar: Calendar
) -> Inspected | None:
    """Return a component's latest inspection, unless the part has been replaced since."""
    inspection = history.latest(Inspected)
    if inspection is None:
        return None
    if inspection.moment == (calendar.as_of, LAST_ROW):  # it is given for this very run
        return inspection
    if inspection.row and inspection.day == part.installed:  # then the order of the rows tells
        return None if part.renewal and part.renewal.moment > inspection.moment else inspection
    if _was_installed_since(inspection.day, part, commissioned, calendar):
        return None
    return inspection


def finding_of(inspection: Inspected, calendar: Calendar) -> Finding:
    """Place an inspection's range on the planning date's calendar."""
    soonest, latest = inspection.fails_in
    before_start = calendar.elapsed(inspection.day)
    return Finding(
        day=inspection.day,
        soonest=calendar.period.count(soonest),
        latest=calendar.period.count(latest),
        before_start=before_start,
        before_today=before_start - calendar.elapsed(calendar.as_of),
    )


def sensor_of(
    readings: Measured, part: PartInPlace, component: Component, calendar: Calendar
) -> Sensor | None:
    """Return the readings since the part was installed and up to today, if there are any."""
    assert component.degradation
    start = _in_seconds(calendar.start(1))

    def periods_before_start(seconds: int) -> float:
        return (start - int(seconds)) / _SECONDS_A_DAY / calendar.period.length_days

    if part.installed:
        age = periods_before_start(_in_seconds(part.installed))
        leeway = 1e-9
    else:
        # A stated age is rounded, so a reading may seem up to half a period older than its part.
        age = part.age
        leeway = 0.5 + 1e-9

    def is_of_this_part(seconds: int) -> bool:
        return periods_before_start(seconds) <= age + leeway

    first = bisect_left(readings.seconds, True, key=is_of_this_part)
    tomorrow = _in_seconds(calendar.as_of) + _SECONDS_A_DAY
    last = bisect_left(readings.seconds, tomorrow) - 1
    if last < first:
        return None
    since_first = periods_before_start(readings.seconds[first])
    since_last = periods_before_start(readings.seconds[last])
    signal = Signal(
        model=component.degradation,
        first_time=max(age - since_first, 0.0),
        first_level=readings.levels[first],
        last_time=max(age - since_last, 0.0),
        last_level=readings.levels[last],
        silent_for=max(since_last, 0),
        silent_until_today=max(since_last + calendar.past, 0),
        past=calendar.past,
    )
    return Sensor(signal, readings=last - first + 1)


def _was_installed_since(
    day: date, part: PartInPlace, commissioned: date, calendar: Calendar
) -> bool:
    """Tell whether the part replaced another on that day or later."""
    if part.installed:
        return part.renewal is not None and part.installed >= day
    is_a_replacement = part.age < calendar.age(commissioned)
    return is_a_replacement and part.age + 0.5 < calendar.elapsed(day)  # a stated age is rounded


def _in_seconds(day: date) -> int:
    return (day - _EPOCH).days * _SECONDS_A_DAY
