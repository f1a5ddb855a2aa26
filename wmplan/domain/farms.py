"""Farms, and the crew that serves them."""

from dataclasses import dataclass

from wmplan.domain.arrays import Ints
from wmplan.domain.seasonal import Seasonal
from wmplan.domain.site import Site


@dataclass(frozen=True)
class Farm:
    """What the `farm` commands know of one farm."""

    name: str
    visit_cost: Seasonal  # each period that the crew is there
    revenue: Seasonal | None  # a turbine and period; None: from the site
    site: Site | None
    closed: tuple[range, ...]  # periods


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
