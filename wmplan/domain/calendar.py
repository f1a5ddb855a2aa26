"""Durations, planning periods and their dates."""

import math
from calendar import isleap, monthrange
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from wmplan.domain.arrays import Ints
from wmplan.domain.seasonal import Seasons

YEAR_DAYS = 365.25
_LAST_YEAR = 9000  # far enough to mean never, with room left for a period
MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
DAYS_IN = {"second": 1 / 86400, "minute": 1 / 1440, "hour": 1 / 24, "day": 1, "week": 7}


def nearest(periods: float) -> int:
    """Round to a whole period. Halves go up, whatever noise a change of unit left in them."""
    return math.floor(periods + 0.5 + 1e-9)


@dataclass(frozen=True)
class Duration:
    """An amount of time in a named unit, or in periods."""

    amount: float
    unit: str | None = None  # None: periods

    def __str__(self) -> str:
        return f"{self.amount:g} {self.unit or 'period'}{'' if self.amount == 1 else 's'}"

    @property
    def days(self) -> float:
        assert self.unit is not None
        if self.unit in MONTHS_IN:
            return self.amount * MONTHS_IN[self.unit] * YEAR_DAYS / 12
        return self.amount * DAYS_IN[self.unit]


NO_TIME = Duration(0)


@dataclass(frozen=True)
class Period:
    """The planning step: whole calendar months, or else whole days."""

    months: int = 0
    days: int = 0
    whole_year: bool = False  # standing policies need a year of whole periods: 52 weeks

    @property
    def per_year(self) -> float:
        exact = 12 / self.months if self.months else YEAR_DAYS / self.days
        return nearest(exact) if self.whole_year else exact

    @property
    def in_year(self) -> int:
        return nearest(self.per_year)

    @property
    def length_days(self) -> float:
        return self.days or self.months * YEAR_DAYS / 12

    @property
    def name(self) -> str:
        if self.months:
            return {1: "month", 3: "quarter", 12: "year"}.get(self.months, f"{self.months} months")
        return {1: "day", 7: "week"}.get(self.days, f"{self.days} days")

    def count(self, duration: Duration) -> float:
        """A duration in periods, unrounded."""
        if duration.unit is None:
            return duration.amount
        if duration.unit in MONTHS_IN:
            return duration.amount * MONTHS_IN[duration.unit] * self.per_year / 12
        return duration.days / self.length_days

    def whole(self, duration: Duration) -> int:
        return nearest(self.count(duration))

    def year(self) -> Seasons:
        """The periods of one year, from 1 January."""
        edges = np.arange(self.in_year + 1) / self.in_year
        return Seasons(month_edges=edges * 12, middles=(edges[:-1] + edges[1:]) / 2)


@dataclass(frozen=True)
class Calendar:
    """Period 1 is the month or quarter that holds `as_of`; shorter periods start on it."""

    period: Period
    as_of: date

    @lru_cache(maxsize=4096)  # noqa: B019 (a fleet asks for the same few periods, of one calendar)
    def start(self, number: int) -> date:
        if not self.period.months:
            return self.as_of + timedelta(days=(number - 1) * self.period.days)
        year, month = divmod(self._first_month + (number - 1) * self.period.months, 12)
        return date(year, month + 1, 1)

    @lru_cache(maxsize=4096)  # noqa: B019
    def end(self, number: int) -> date:
        return self.start(number + 1) - timedelta(days=1)

    def elapsed(self, since: date) -> float:
        """Periods from a date to the start of period 1; negative for a later date."""
        if not self.period.months:
            return (self.as_of - since).days / self.period.days
        return (self._first_month - _months(since)) / self.period.months

    def age(self, since: date) -> int:
        return max(0, nearest(self.elapsed(since)))

    def age_now(self, age: Duration, stated_on: date) -> int:
        """Advance an age that was stated on some day to the start of period 1."""
        return max(0, nearest(self.period.count(age) + self.periods_since(stated_on)))

    def periods_since(self, day: date) -> float:
        """Return how far period 1 has moved since a plan of that day."""
        return self.elapsed(Calendar(self.period, day).start(1))

    def number(self, day: date) -> int:
        """The period that holds a date."""
        return math.floor(-self.elapsed(day) + 1e-9) + 1

    def after(self, day: date, duration: Duration) -> date:
        """The day that is this long after another. Months are the calendar's own."""
        if duration.unit is None:
            months, days = duration.amount * self.period.months, duration.amount * self.period.days
        elif duration.unit in MONTHS_IN:
            months, days = duration.amount * MONTHS_IN[duration.unit], 0
        else:
            months, days = 0, duration.days
        whole_months = math.floor(months + 1e-9)
        days += (months - whole_months) * YEAR_DAYS / 12
        if day.year + whole_months / 12 + days / 365 > _LAST_YEAR:
            return date(_LAST_YEAR, 1, 1)
        year, month = divmod(day.year * 12 + day.month - 1 + whole_months, 12)
        later = date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
        return later + timedelta(days=math.ceil(days - 1e-6))

    def share_before(self, day: date) -> float:
        """Return the share of a day's period that lies before that day."""
        number = self.number(day)
        start = self.start(number)
        return (day - start) / (self.start(number + 1) - start)

    @property
    def past(self) -> float:
        """The share of period 1 that lies before the planning date."""
        return self.share_before(self.as_of)

    def is_same_period(self, first: date, second: date) -> bool:
        """Tell whether two bookings fall together, whatever the planning date."""
        if self.period.days:
            return abs(first - second).days < self.period.days
        return self.number(first) == self.number(second)

    def years_of(self, last: int) -> Ints:
        """Return the calendar year in which each period from 0 ends, counted from period 1's."""
        years = np.array([self.end(max(1, period)).year for period in range(last + 1)])
        return years - years[0]

    def periods_of_bookings(self, days: Iterable[date]) -> dict[date, int]:
        """Return the period of each day on which one turbine or one vessel is booked.

        Short periods start on the planning date, so its weekday must not decide which bookings fall
        together. Those within a period's length of an earlier one are in that one's period.
        """
        periods = {}
        first = date.min
        for day in sorted(days):
            if (day - first).days >= self.period.days:  # always, for months
                first = day
            periods[day] = self.number(first)
        return periods

    def each_way_to_hold(self, day: date) -> list["Calendar"]:
        """Return a calendar for each way in which a period can lie around a day, as its first."""
        shifts = range(max(self.period.days, 1))
        return [Calendar(self.period, day - timedelta(shift)) for shift in shifts]

    def last_period_within(self, duration: Duration, lead_time: Duration = NO_TIME) -> int:
        """The last period whose work must be ordered less than this long from now."""
        too_late = self.after(self.after(self.as_of, duration), lead_time)
        return max(1, self.number(too_late - timedelta(days=1)))

    def due_before(self, duration: Duration) -> date:
        """Return the day before which work must be ordered to be due. Today's always is."""
        return max(self.after(self.as_of, duration), self.as_of + timedelta(days=1))

    def seasons(self, count: int) -> Seasons:
        """Where periods 0 to `count` - 1 lie in the year."""
        if self.period.months:
            edges = self._first_month % 12 + self.period.months * np.arange(-1.0, count)
            return Seasons(month_edges=edges, middles=(edges[:-1] + edges[1:]) / 24 % 1)
        starts = [self.start(number) for number in range(count + 1)]
        middles = [
            (day.timetuple().tm_yday - 1 + self.period.days / 2) / (365 + isleap(day.year))
            for day in starts[:-1]
        ]
        edges = np.array([_months(day) for day in starts]) - 12 * starts[0].year
        return Seasons(month_edges=edges, middles=np.array(middles) % 1)

    @property
    def _first_month(self) -> int:
        month = self.as_of.year * 12 + self.as_of.month - 1
        return month - month % self.period.months


@dataclass(frozen=True)
class Closure:
    """A time in which no work can be done. Each end is a date, or the number of a period."""

    first: date | int
    last: date | int
    stated_on: date  # periods are numbered as in a plan of this day

    def periods(self, calendar: Calendar) -> range:
        """Return the periods that it closes."""

        def number(end: date | int) -> int:
            if isinstance(end, date):
                return calendar.number(end)
            return end - nearest(calendar.periods_since(self.stated_on))

        return range(number(self.first), number(self.last) + 1)


@lru_cache(maxsize=20_000)
def _months(day: date) -> float:
    """Calendar months since the year 0, with the part of this one that has passed."""
    return day.year * 12 + day.month - 1 + (day.day - 1) / monthrange(day.year, day.month)[1]
