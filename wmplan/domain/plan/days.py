"""On which days work can be done, and by which day it must be ordered."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from wmplan.domain.calendar import Calendar, Duration, Period
from wmplan.domain.campaign import Booking, first_open_day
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
    open_months: tuple[bool, ...] = (True,) * 12  # January first
    parts_ready: date | None = None  # for work on a campaign; it counts in its own period only

    @classmethod
    def of_turbine(cls, fleet: Fleet, turbine: Turbine) -> "WorkCalendar":
        """Return the days of a turbine that waits for no vessel."""
        return cls(fleet.calendar, fleet.parts_ready(turbine), tuple(turbine.bookings.values()))

    @classmethod
    def of_vessel(cls, group: Group) -> "WorkCalendar":
        """Return the days on which a group's vessel can come."""
        campaign = group.campaign
        assert campaign
        return cls(group.fleet.calendar, group.notice.ready, campaign.booked, campaign.open_months)

    def with_parts_from(self, day: date) -> "WorkCalendar":
        """Return a vessel's days for work whose parts are there from this day."""
        return replace(self, parts_ready=day)

    @property
    def period(self) -> Period:
        """The planning step."""
        return self.calendar.period

    def start(self, number: int) -> date:
        """Return the first day of a period on which the work can be done."""
        calendar = self.calendar
        booked = self._booked_day(number)
        day = booked or max(calendar.start(number), self.ready)
        if self.parts_ready and calendar.number(self.parts_ready) == number:
            day = max(day, self.parts_ready)
        return day if booked else min(first_open_day(day, self.open_months), calendar.end(number))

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
    waiting = sum(part.waiting_in_downtime for part, is_down in parts if is_down)
    return Wait(fleet.calendar, Duration(waiting))
