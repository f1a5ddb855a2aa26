"""A turbine: what it is on any date, and its state on the planning date."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.campaign import Booking
from wmplan.domain.degradation import Readings
from wmplan.domain.design import Design
from wmplan.domain.forecast import Finding, Forecast, Signal
from wmplan.domain.history.events import Failed, History, Inspected, WorkBooked
from wmplan.domain.history.loose_ends import Fate, LooseEnd
from wmplan.domain.service import Service

_DIGITS = re.compile(r"\d+")


@dataclass(frozen=True)
class Asset:
    """A turbine apart from any date: what it is, and all that is known to have happened to it."""

    id: str  # FARM/ID, where several farms use the id
    farm: str | None
    model: str | None  # as the register gives it
    design: Design = field(repr=False)
    history: History = field(repr=False, compare=False)

    @property
    def type(self) -> str | None:
        """The name of its design, or None for the spec's own keys."""
        return self.design.type

    @property
    def component_names(self) -> Sequence[str]:
        """The names of its design's components."""
        return self.design.names

    def name_of(self, part: int) -> str:
        """Return a part's name as TURBINE/COMPONENT."""
        return f"{self.id}/{self.design.components[part].name}"


@dataclass(frozen=True)
class Turbine(Asset):
    """A turbine on the planning date. Ages and life count periods up to the start of period 1."""

    commissioned: date
    service: Service
    remaining: int
    ages: tuple[int, ...]  # by component
    failed: tuple[bool, ...]
    installed: tuple[date | None, ...]  # None where only an age is known
    # The events that nothing has closed, and from which the rest follows.
    in_force: History = field(repr=False, compare=False)
    # These three go by the component's position in the design.
    signals: dict[int, Signal] = field(default_factory=dict, hash=False)
    findings: dict[int, Finding] = field(default_factory=dict, hash=False)
    bookings: dict[int, Booking] = field(default_factory=dict, hash=False)
    loose_ends: tuple[LooseEnd, ...] = field(default=(), repr=False, compare=False)

    @property
    def unconfirmed(self) -> dict[str, date]:
        """The booked day of each component that is taken as replaced, though that is not logged."""
        ends = (end for end in self.loose_ends if end.fate is Fate.UNCONFIRMED)
        return {end.component: end.day for end in ends}

    @property
    def orders_standing(self) -> list[tuple[str, date]]:
        """Each component with a booking that is neither logged nor withdrawn, and its day."""
        names = self.design.names
        orders = [(names[part], booking.day) for part, booking in self.bookings.items()]
        return orders + [(end.component, end.day) for end in self.loose_ends if end.still_stands]

    @property
    def forecasts(self) -> dict[int, Forecast]:
        """The evidence for each working part that has any. A finding beats a signal."""
        known: dict[int, Forecast] = {**self.signals, **self.findings}
        return {part: known[part] for part in sorted(known) if not self.failed[part]}

    @property
    def booked_repair(self) -> int | None:
        """The period for which a failed part is booked. Without a revenue, it cannot wait."""
        if not self.design.revenue:
            return None
        periods = [
            booking.period
            for part, booking in self.bookings.items()
            if self.failed[part] and self.was_booked_as_a_repair(part) is not False
        ]
        return min(periods, default=None)

    @property
    def alarms(self) -> list[Failed | Inspected]:
        """The failures and the findings that nothing has closed."""
        return [event for event in self.in_force.events if isinstance(event, Failed | Inspected)]

    def has_news_since(self, day: date) -> bool:
        """Tell whether any of those is dated after a day."""
        return any(alarm.is_dated and alarm.day > day for alarm in self.alarms)

    def has_dated_failure(self, part: int) -> bool:
        """Tell whether a part's open failure is more than a flag."""
        failure = self.in_force.of_component(self.design.names[part]).latest(Failed)
        return failure is not None and failure.is_dated

    def was_booked_as_a_repair(self, part: int) -> bool | None:
        """Tell whether a failed part was booked after it had failed. None: no dates tell."""
        events = self.in_force.of_component(self.design.names[part])
        failure = events.latest(Failed)
        work = events.latest(WorkBooked)
        if not (failure and work and work.is_in_the_journal):
            return None
        return work.moment > failure.moment or not failure.is_in_the_journal

    @property
    def last_replaced(self) -> dict[str, date]:
        """The day by component, where that is known and the part is not the original."""
        days = zip(self.design.names, self.installed, strict=True)
        return {name: day for name, day in days if day and day != self.commissioned}

    @property
    def failed_parts(self) -> list[str]:
        """The names of the components that have failed."""
        return [name for name, failed in zip(self.design.names, self.failed, strict=True) if failed]


@dataclass(frozen=True)
class Signals:
    """The signals of turbines of one design, as (turbines, parts), with NaN for a part without."""

    readings: Readings
    silent_for: Floats  # periods from the last reading to the start of period 1

    @classmethod
    def of(cls, turbines: Sequence[Turbine]) -> "Signals":
        """Gather the turbines' signals into arrays."""
        shape = (len(turbines), max(len(turbine.ages) for turbine in turbines))
        readings = Readings(*np.full((4, *shape), np.nan))
        silent_for = np.full(shape, np.nan)
        for row, turbine in enumerate(turbines):
            for part, signal in turbine.signals.items():
                readings.first_time[row, part] = signal.first_time
                readings.first_level[row, part] = signal.first_level
                readings.last_time[row, part] = signal.last_time
                readings.last_level[row, part] = signal.last_level
                silent_for[row, part] = signal.silent_for
        return cls(readings, silent_for)


def by_id(turbines: Iterable[Turbine]) -> list[Turbine]:
    """Sort turbines as people count: T2 comes before T10."""

    def key(turbine: Turbine) -> tuple[str, str]:
        return _DIGITS.sub(lambda digits: digits[0].zfill(20), turbine.id), turbine.id

    return sorted(turbines, key=key)
