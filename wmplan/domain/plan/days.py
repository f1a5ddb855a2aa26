"""The days of the periods in which one turbine or one vessel could have work."""

from dataclasses import dataclass
from datetime import date, timedelta

from wmplan.domain.calendar import Calendar, Period
from wmplan.domain.campaign import Booking


@dataclass(frozen=True)
class WorkCalendar:
    """A calendar whose periods start no sooner than the work can."""

    calendar: Calendar
    ready: date  # the first day for work that is ordered on the planning date
    booked: tuple[Booking, ...] = ()

    @property
    def period(self) -> Period:
        """The planning step."""
        return self.calendar.period

    def start(self, number: int) -> date:
        """Return the first day of a period on which the work can be done."""
        day = self._booked_day(number)
        if day is None:
            return min(max(self.calendar.start(number), self.ready), self.calendar.end(number))
        # Short periods move with the planning date, and a booking does not.
        return day if self.period.days else max(self.calendar.start(number), self.calendar.as_of)

    def end(self, number: int) -> date:
        """Return the last such day."""
        day = self._booked_day(number)
        if day and self.period.days:
            return day + timedelta(self.period.days - 1)
        return self.calendar.end(number)

    def _booked_day(self, number: int) -> date | None:
        days = [booking.day for booking in self.booked if booking.period == number]
        return min(days, default=None)
