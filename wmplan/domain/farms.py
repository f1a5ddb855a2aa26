"""Farms, and the crew that serves them."""

from dataclasses import dataclass, replace

from wmplan.domain.arrays import Ints
from wmplan.domain.calendar import Calendar, Closure
from wmplan.domain.seasonal import Seasonal
from wmplan.domain.site import Site


@dataclass(frozen=True)
class Farm:
    """What the `farm` commands know of one farm."""

    name: str
    visit_cost: Seasonal  # each period that the crew is there
    revenue: Seasonal | None  # a turbine and period; None: from the site
    site: Site | None
    closures: tuple[Closure, ...]
    closed: tuple[range, ...] = ()  # the same in periods, on the planning date

    def on(self, calendar: Calendar) -> "Farm":
        """Return the farm with its closures in that calendar's periods."""
        return replace(self, closed=tuple(closure.periods(calendar) for closure in self.closures))


@dataclass(frozen=True)
class Crew:
    """The one crew that the `farm` commands schedule."""

    horizon: int
    capacity: int | None  # turbines a period
    travel: Ints  # (from farm, to farm): idle periods
    at: int | None  # None: wherever suits the plan
    turbine_failure_cost: Seasonal
    min_reliability: float
    late_cost: float  # a part and period
    cost_weight: float | None  # None: each part's mean life
    deadlines_bind: bool  # no late cost was stated, so no saving justifies being late
