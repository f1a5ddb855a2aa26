"""The one rule for the time that something takes to come: a vessel's notice, or a lead time.

**Today**, a wait is counted in days from the planning date, and a period can be used if the wait
runs out within it. **Later**, in the planners and the simulator, it is the nearest whole number of
periods: what is ordered in period t comes in period t + `periods`.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, lru_cache

from wmplan import limits
from wmplan.domain.calendar import Calendar, Duration


@dataclass(frozen=True)
class Wait:
    """A wait, as it falls on a calendar."""

    calendar: Calendar
    length: Duration

    @cached_property
    def ready(self) -> date:
        """The day on which it runs out, for an order of the planning date."""
        return self.calendar.after(self.calendar.as_of, self.length)

    @property
    def first_period(self) -> int:
        """The first period that an order of the planning date can reach."""
        return self.calendar.number(self.ready)

    @property
    def periods(self) -> int:
        """Its length in whole periods."""
        return min(self.calendar.period.whole(self.length), limits.PERIODS.most)

    def share_missed(self, period: int) -> float:
        """Return the share of a period within reach that passes before the wait runs out."""
        return self.calendar.share_before(self.ready) if period == self.first_period else 0.0

    def book_by(self, period: int) -> date:
        """Return the last day to order for a period's first day, or today once that has passed."""
        return self.last_day_for(self.calendar.start(period))

    @lru_cache(maxsize=4096)  # noqa: B019 (a fleet asks for the same few days, of one wait)
    def last_day_for(self, start: date) -> date:
        """Return the same for any day."""
        calendar = self.calendar
        if start <= self.ready:
            return calendar.as_of
        # Months differ in length, so step back from a day that is surely too late.
        day = start - (calendar.after(start, self.length) - start) + timedelta(days=5)
        while calendar.after(day, self.length) > start:
            day -= timedelta(days=1)
        return day
