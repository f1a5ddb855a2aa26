"""The crane or vessel that a farm's turbines share."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.calendar import Calendar, Closure, Duration
from wmplan.domain.history.events import History
from wmplan.domain.seasonal import Seasonal, Steps

ANY_NUMBER = 10**6  # of turbines in one campaign


@dataclass(frozen=True)
class Booking:
    """Work or a campaign that is ordered, and so stays where it is."""

    day: date
    period: int


@dataclass(frozen=True)
class Vessel:
    """A farm's campaign terms by period, from 0. A crane is a vessel too."""

    cost: Floats
    is_open: Bools
    capacity: Ints
    is_booked: Bools
    # As period t ends, period t + notice is booked. That is usually the stated notice plus one,
    # since that must have run out before the campaign's period starts.
    notice: int
    first_period: int  # the first that can be booked on the planning date

    @property
    def is_free(self) -> bool:
        """Whether it ties the turbines together in no way at all."""
        is_unlimited = self.is_open[1:].all() and self.capacity.min() == ANY_NUMBER
        return bool(is_unlimited and not (self.notice or self.cost.any() or self.is_booked.any()))

    def can_be_booked(self, period: int) -> bool:
        """Tell whether a period is within reach, open, and not booked on the planning date."""
        is_within_reach = self.first_period <= period < len(self.cost)
        return bool(is_within_reach and self.is_open[period] and not self.is_booked[period])

    @cached_property
    def cost_to_decide(self) -> Floats:
        """A booked campaign is paid whatever is decided, and a closed period cannot be had."""
        return np.where(self.is_booked, 0, np.where(self.is_open, self.cost, np.inf))


@dataclass(frozen=True)
class Campaign:
    """A farm's terms, as the spec states them. A day rate without a charter is in its designs."""

    cost: Seasonal  # with any charter
    notice: Duration
    capacity: Seasonal | None  # turbines
    open_months: tuple[bool, ...]  # January first
    closures: tuple[Closure, ...] = ()
    history: History = field(default_factory=History, repr=False, compare=False)  # of its bookings
    # These two hold on the planning date.
    closed: tuple[range, ...] = ()  # periods
    booked: tuple[Booking, ...] = ()

    def on(self, calendar: Calendar) -> "Campaign":
        """Return the terms with their closures in that calendar's periods."""
        return replace(self, closed=tuple(closure.periods(calendar) for closure in self.closures))

    def vessel(self, calendar: Calendar, periods: int) -> Vessel:
        """A period is open if at least half of it lies in open months."""
        seasons = calendar.seasons(periods + 1)
        capacity = np.full(periods + 1, ANY_NUMBER)
        if self.capacity:
            capacity = (
                np.floor(self.capacity.over(seasons) + 1e-9).clip(max=ANY_NUMBER).astype(np.int64)
            )
        is_open = Steps(tuple(map(float, self.open_months))).over(seasons) >= 0.5
        is_open &= capacity > 0
        for span in (range(1), *self.closed):
            is_open[max(span.start, 0) : max(span.stop, 0)] = False
        first = calendar.first_period_after(self.notice)
        notice = 0
        if self.notice.amount:
            notice = min(calendar.period.at_least(self.notice) + 1, first)
        is_booked = np.isin(np.arange(periods + 1), [booking.period for booking in self.booked])
        return Vessel(self.cost.over(seasons), is_open, capacity, is_booked, notice, first)
