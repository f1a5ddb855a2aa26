"""Farms, the crew that serves them, and what the sensors say."""

from dataclasses import dataclass

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.degradation import Readings
from wmplan.domain.seasonal import Seasonal
from wmplan.domain.site import Site


@dataclass(frozen=True)
class Farm:
    name: str
    visit_cost: Seasonal  # each period that the crew is there
    revenue: Seasonal | None  # a turbine and period; None: from the site
    site: Site | None
    closed: tuple[range, ...]  # periods


@dataclass(frozen=True)
class Crew:
    horizon: int
    capacity: int | None  # turbines a period
    travel: Ints  # (from farm, to farm): idle periods
    at: int | None  # None: wherever suits the plan
    turbine_failure_cost: Seasonal
    min_reliability: float
    late_cost: float  # a part and period
    cost_weight: float | None  # None: each part's mean life
    deadlines_bind: bool  # no late cost was stated, so no saving justifies being late


@dataclass(frozen=True)
class Signals:
    """Arrays are (the spec's turbines, parts), and NaN for a part without readings."""

    readings: Readings
    silent_for: Floats  # periods from the last reading to the start of period 1
