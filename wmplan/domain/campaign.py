"""The crane or vessel that a farm's turbines share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.calendar import Calendar, Closure, Duration
from wmplan.domain.history.events import History
from wmplan.domain.history.loose_ends import LooseEnd
from wmplan.domain.seasonal import Seasonal, Steps
from wmplan.domain.wait import Wait

ANY_NUMBER = 10**6  # of turbines in one campaign
LONGEST_STAY = timedelta(days=7)  # that a vessel's price is taken to cover


@dataclass(frozen=True)
class Booking:
    """Work or a campaign that is ordered, and so stays where it is."""

    day: date
    period: int
    # The rest is for a campaign.
    turbines: int = 0  # those with work booked on it
    is_bare: bool = False  # it was booked without a list, so its parts count as ordered in time
    is_emptied: bool = False  # all the work that it was booked for has lapsed
    is_kept: bool = False  # it was booked by itself after some of that had lapsed
    last_day: date | None = None  # where its work is booked for several days

    @property
    def may_be_cancelled(self) -> bool:
        """Whether a plan should weigh a campaign against its cancellation."""
        return self.is_emptied and not self.is_kept

    def is_there_until(self, day: date) -> bool:
        """Tell whether a campaign's vessel is booked until a day, or can stay on until then."""
        return day <= max(self.day + LONGEST_STAY, self.last_day or self.day)


@dataclass(frozen=True)
class Vessel:
    """A farm's campaign terms by period, from 0. A crane is a vessel too."""

    cost: Floats
    is_open: Bools
    capacity: Ints  # 0 where it is closed
    is_booked: Bools
    notice: int  # in whole periods: as period t ends, period t + notice is booked
    first_period: int  # the first that can be booked on the planning date
    # The share of each period that has passed when its work starts. That is known for a booked
    # campaign and for today's first, and any other is taken to start as the notice of today does.
    starts_at: Floats
    rounding: float = 0.0  # what the stated notice is longer than `notice`; it can be below zero

    @property
    def is_closely_followed(self) -> bool:
        """Whether the next booked campaign follows `first_period` sooner than whole periods say."""
        first = self.first_period
        later = np.flatnonzero(self.is_booked[first + 1 :]) + first + 1
        return bool(len(later) and self.starts_at[later[0]] < self.starts_at[first])

    @property
    def is_free(self) -> bool:
        """Whether it ties the turbines together in no way at all."""
        is_unlimited = self.capacity[1:].min() == ANY_NUMBER
        has_notice = self.notice or self.rounding
        return bool(is_unlimited and not (has_notice or self.cost.any() or self.is_booked.any()))

    def can_be_booked(self, period: int) -> bool:
        """Tell whether a period is within reach, open, and not booked on the planning date."""
        is_within_reach = self.first_period <= period < len(self.cost)
        return bool(is_within_reach and self.is_open[period] and not self.is_booked[period])

    @property
    def first_decided_in(self) -> int:
        """The period in which a policy decides on `first_period`."""
        return self.first_period - self.notice

    @cached_property
    def can_come(self) -> Bools:
        """The periods that are booked, or open and within reach."""
        is_within_reach = np.arange(len(self.cost)) >= self.first_period
        return self.is_booked | (self.is_open & is_within_reach)

    @cached_property
    def cost_to_decide(self) -> Floats:
        """A booked campaign is paid whatever is decided, and some periods cannot be had."""
        return np.where(self.is_booked, 0, np.where(self.can_come, self.cost, np.inf))

    def booked_for(self, period: int) -> "Vessel":
        """Return the same terms with one more period booked."""
        return replace(self, is_booked=self.is_booked | (np.arange(len(self.cost)) == period))

    def without(self, period: int) -> "Vessel":
        """Return the same terms with one period's booking withdrawn for good."""
        is_kept = np.arange(len(self.cost)) != period
        return replace(
            self,
            is_booked=self.is_booked & is_kept,
            is_open=self.is_open & is_kept,
            capacity=self.capacity * is_kept,
        )


@dataclass(frozen=True)
class Campaign:
    """A farm's terms, as the spec states them. A day rate without a charter is in its designs."""

    cost: Seasonal  # with any charter
    notice: Duration
    capacity: Seasonal | None  # turbines
    open_months: tuple[bool, ...]  # January first
    closures: tuple[Closure, ...] = ()
    history: History = field(default_factory=History, repr=False, compare=False)  # of its bookings
    # These three hold on the planning date.
    closed: tuple[range, ...] = ()  # periods
    booked: tuple[Booking, ...] = ()
    loose_ends: tuple[LooseEnd, ...] = field(default=(), repr=False, compare=False)

    def on(self, calendar: Calendar) -> "Campaign":
        """Return the terms with their closures in that calendar's periods."""
        return replace(self, closed=tuple(closure.periods(calendar) for closure in self.closures))

    def vessel(self, calendar: Calendar, periods: int, parts_ready: date) -> Vessel:
        """Return the terms in each period up to the last of these.

        `parts_ready` is the day before which no campaign has anything to do.
        """
        wait = Wait(calendar, self.notice)
        first = wait.first_period
        places = self.places(calendar, periods)
        start = max(wait.ready, parts_ready)
        starts_at = np.full(periods + 1, calendar.share_before(wait.ready))
        if calendar.number(start) == first <= periods:
            starts_at[first] = calendar.share_before(start)
        for period, day in {first: wait.ready, calendar.number(start): start}.items():
            if period <= periods:
                places[period] = self._places_left(places[period], day, calendar)
        if first <= periods and self.is_closed_after(wait):
            places[first] = 0
        is_booked = np.zeros(periods + 1, dtype=bool)
        for booking in self.booked:
            if booking.period <= periods:
                all_places = self.places_on(booking.day, calendar)
                left = self._places_left(all_places, booking.day, calendar)
                places[booking.period] = max(left, booking.turbines)
                is_booked[booking.period] = True
                starts_at[booking.period] = calendar.share_before(booking.day)
        notice = min(wait.periods, first)  # a short month can bring the first period sooner
        return Vessel(
            cost=self.cost.over(calendar.seasons(periods + 1)),
            is_open=places > 0,
            capacity=places,
            is_booked=is_booked,
            notice=min(notice, periods + 1),
            first_period=first,
            rounding=round(calendar.period.count(self.notice) - notice, 9),
            starts_at=starts_at,
        )

    def is_closed_after(self, wait: Wait) -> bool:
        """Tell whether no open day is left in the period in which a wait runs out."""
        return first_open_day(wait.ready, self.open_months) > wait.calendar.end(wait.first_period)

    def places(self, calendar: Calendar, periods: int) -> Ints:
        """Return how many turbines a campaign can serve in each period, which is 0 if it is closed.

        A period is open if at least half of it lies in open months.
        """
        seasons = calendar.seasons(periods + 1)
        places = np.full(periods + 1, ANY_NUMBER)
        if self.capacity:
            whole = np.floor(self.capacity.over(seasons) + 1e-9)
            places = whole.clip(max=ANY_NUMBER).astype(np.int64)
        places[Steps(tuple(map(float, self.open_months))).over(seasons) < 0.5] = 0
        for span in (range(1), *self.closed):
            places[max(span.start, 0) : max(span.stop, 0)] = 0
        return places

    def places_on(self, day: date, calendar: Calendar) -> int:
        """Return the places on a campaign that is booked for a day, whatever today's weekday."""
        around = calendar.each_way_to_hold(day)
        return max(int(self.on(shifted).places(shifted, 1)[1]) for shifted in around)

    def can_start_on(self, day: date, calendar: Calendar) -> bool:
        """Tell whether a day is open, and a campaign that starts on it has all its places."""
        places = self.places_on(day, calendar)
        return self.open_months[day.month - 1] and 0 < places == self._places_left(
            places, day, calendar
        )

    def _places_left(self, places: int, day: date, calendar: Calendar) -> int:
        """Return how many of a period's places a campaign has that starts on this day.

        One that starts late in a month or a quarter has the share that is left, and stays on into
        the next for the rest, as far as that has places. Short periods move with the planning date,
        so no day is late in them.
        """
        if calendar.period.days or places == ANY_NUMBER:
            return places
        following = calendar.number(day) + 1
        in_its_own = math.ceil(places * (1 - calendar.share_before(day)) - 1e-9)
        can_stay_on = self.open_months[calendar.start(following).month - 1]
        in_the_next = int(self.places(calendar, following)[following]) if can_stay_on else 0
        return min(places, in_its_own + in_the_next)


def first_open_day(day: date, open_months: Sequence[bool]) -> date:
    """Return a day, or else the first after it that lies in an open month."""
    for _ in open_months:
        if not open_months[day.month - 1]:
            day = (day.replace(day=28) + timedelta(4)).replace(day=1)
    return day


def shares_of_a_vessel(served: Floats, in_service: Floats) -> Floats:
    """Divide a campaign between farms, by the turbines served, or else by those in service.

    The farms are along the first axis.
    """
    paying = np.where(served.any(axis=0), served, in_service)
    return paying / paying.sum(axis=0)
