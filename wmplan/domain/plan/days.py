"""On which days work can be done, and by which day it must be ordered."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from wmplan.domain.calendar import Calendar, Duration, Period
from wmplan.domain.campaign import Booking
from wmplan.domain.fleet import Fleet
from wmplan.domain.group import Group
from wmplan.domain.turbine import Turbine
from wmplan.domain.wait import Wait


@dataclass(frozen=True)
class WorkCalendar:
    """A calendar whose periods start no sooner than the work can. A booking keeps its own day."""

    calendar: Calendar
    ready: date  # the first day for work that is ordered on the planning date
    booked: tuple[Booking, ...] = ()

    @classmethod
    def of_turbine(cls, fleet: Fleet, turbine: Turbine) -> "WorkCalendar":
        """Return the days of a turbine that waits for no vessel. A repair has no lead time."""
        ready = fleet.calendar.as_of if any(turbine.failed) else fleet.order_wait.ready
        return cls(fleet.calendar, ready, tuple(turbine.bookings.values()))

    @classmethod
    def of_vessel(cls, group: Group, turbines: Iterable[str] = ()) -> "WorkCalendar":
        """Return the days on which a group's vessel can come, and work on these turbines."""
        assert group.campaign
        fleet = group.fleet
        days = [cls.of_turbine(fleet, group.by_id[id]).ready for id in turbines]
        return cls(fleet.calendar, max([group.notice.ready, *days]), group.campaign.booked)

    @property
    def period(self) -> Period:
        """The planning step."""
        return self.calendar.period

    def start(self, number: int) -> date:
        """Return the first day of a period on which the work can be done."""
        reachable = min(max(self.calendar.start(number), self.ready), self.calendar.end(number))
        return self._booked_day(number) or reachable

    def end(self, number: int) -> date:
        """Return the last such day. Short periods move with the planning date, unless booked."""
        day = self._booked_day(number)
        if day and self.period.days:
            return day + timedelta(self.period.days - 1)
        return self.calendar.end(number)

    def _booked_day(self, number: int) -> date | None:
        days = [booking.day for booking in self.booked if booking.period == number]
        return min(days, default=None)


def wait_to_order(fleet: Fleet, turbine: Turbine) -> Wait:
    """Return how long before its visit a turbine's work must be ordered.

    A repair has no lead time. Its downtime holds the wait for a crew and a spare, though, and the
    time that the turbine stands counts towards that only once they are ordered.
    """
    if not any(turbine.failed):
        return fleet.order_wait
    parts = zip(turbine.design.components, turbine.failed, strict=True)
    longest = max(part.waiting_in_downtime for part, is_down in parts if is_down)
    return Wait(fleet.calendar, Duration(longest))
