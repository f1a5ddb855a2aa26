"""What a site's weather is worth: by month of the year, and on the days of its record."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.calendar import Calendar
from wmplan.domain.seasonal import Seasonal, Steps
from wmplan.errors import InputError


@dataclass(frozen=True)
class Climate:
    """Means by month, January first."""

    days: Floats  # of wind readings
    wind: Floats  # m/s at the hub
    energy: Floats  # MWh a day
    price: Floats  # per MWh
    workable: Floats  # the share of time within the access limits

    @property
    def revenue(self) -> Seasonal:
        """What a day of downtime loses."""
        return Steps(tuple((self.energy * self.price).tolist()))

    @property
    def access(self) -> Seasonal:
        return Steps(tuple(self.workable.tolist()))


@dataclass(frozen=True)
class Site:
    """A place's weather, with the energy, prices and access that follow from it."""

    first_day: date
    daily_revenue: Floats  # NaN on days without readings
    daily_workable: Floats
    least_workable: float | None  # a period below this share is closed; None without limits
    climate_or_fault: Climate | str  # a short record can still serve as a forecast

    @property
    def has_seasons(self) -> bool:
        return isinstance(self.climate_or_fault, Climate)

    @property
    def climate(self) -> Climate:
        if isinstance(self.climate_or_fault, str):
            raise InputError(self.climate_or_fault)
        return self.climate_or_fault

    def recorded(self, calendar: Calendar, periods: int, shift: int = 0) -> tuple[Floats, Floats]:
        """The mean daily revenue and workable share of periods 1, 2, …, `shift` days on in the
        record. They are NaN where it covers less than half of a period."""
        edges = [
            (calendar.start(number + 1) - self.first_day).days for number in range(periods + 1)
        ]
        days = np.arange(edges[0], edges[-1]) + shift
        starts = np.array(edges[:-1]) - edges[0]
        means = []
        for daily in (self.daily_revenue, self.daily_workable):
            inside = (days >= 0) & (days < len(daily))
            values = np.where(inside, daily[days.clip(0, len(daily) - 1)], np.nan)
            known = np.add.reduceat(np.isfinite(values).astype(int), starts)
            total = np.add.reduceat(np.nan_to_num(values), starts)
            means.append(np.where(2 * known >= np.diff(edges), total / known.clip(1), np.nan))
        return means[0], means[1]
