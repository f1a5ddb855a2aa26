"""The one unrolling of costs, revenue and access over periods."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.domain.calendar import Calendar
from wmplan.domain.design import Design
from wmplan.domain.farms import Farm
from wmplan.domain.lifetimes import Lifetime
from wmplan.domain.seasonal import Seasons

_BY_PERIOD = (
    "preventive",
    "corrective",
    "mobilization",
    "corrective_mobilization",
    "waiting",
    "revenue",
)


@dataclass(frozen=True)
class Costs:
    """A design's costs in consecutive periods. A planner's problem extends it."""

    names: tuple[str, ...]
    lifetimes: tuple[Lifetime, ...]
    preventive: Floats  # (parts, periods)
    corrective: Floats  # (parts, periods)
    value_loss: Floats  # (parts,)
    mobilization: Floats  # (periods,)
    corrective_mobilization: Floats  # (periods,)
    waiting: Floats  # (periods,): for a failed part under a standing policy
    revenue: Floats  # (periods,): zero where the design has none

    @property
    def parts(self) -> int:
        return len(self.names)

    @property
    def by_period(self) -> Floats:
        """Every cost that may change with the period, as one row each."""
        return np.vstack([getattr(self, name) for name in _BY_PERIOD])

    def with_each_cost(self, change: Callable[[Floats], Floats]) -> Self:
        return replace(self, **{name: change(getattr(self, name)) for name in _BY_PERIOD})  # type: ignore[arg-type]

    def named(self, chosen: Bools) -> tuple[str, ...]:
        return tuple(name for name, is_chosen in zip(self.names, chosen, strict=False) if is_chosen)


def unroll(design: Design, seasons: Seasons) -> Costs:
    """A design's seasonal costs as arrays over these periods."""
    parts, nothing = design.components, np.zeros(len(seasons.middles))
    return Costs(
        names=design.names,
        lifetimes=tuple(part.lifetime for part in parts),
        preventive=np.array([part.preventive_cost.over(seasons) for part in parts]),
        corrective=np.array([part.corrective_cost.over(seasons) for part in parts]),
        value_loss=np.array([part.value_loss for part in parts]),
        mobilization=design.mobilization.over(seasons),
        corrective_mobilization=design.corrective_mobilization.over(seasons),
        waiting=design.waiting_cost.over(seasons) if design.waiting_cost else nothing,
        revenue=design.revenue.over(seasons) if design.revenue else nothing,
    )


def revenue_and_access(
    calendar: Calendar, farm: Farm, periods: int, shift: int | None
) -> tuple[Floats, Bools]:
    """By period. The weather is the record's, `shift` days on, or else the season's average."""
    site = farm.site
    seasons = calendar.seasons(periods + 1)
    is_open = np.array([not any(at + 1 in span for span in farm.closed) for at in range(periods)])
    daily, workable = np.full((2, periods), np.nan)
    if site and shift is not None:
        daily, workable = site.recorded(calendar, periods, shift)
    if site and site.least_workable is not None:
        if np.isnan(workable).any():
            workable = np.where(np.isnan(workable), site.climate.access.over(seasons)[1:], workable)
        is_open &= workable >= site.least_workable
    if farm.revenue:
        return farm.revenue.over(seasons)[1:], is_open
    assert site
    if np.isnan(daily).any():
        daily = np.where(np.isnan(daily), site.climate.revenue.over(seasons)[1:], daily)
    days = [(calendar.start(at + 2) - calendar.start(at + 1)).days for at in range(periods)]
    return daily * days, is_open
