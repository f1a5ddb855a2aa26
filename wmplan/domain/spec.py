"""A spec as it was understood: the input of every command."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from wmplan.domain.arrays import Bools, Ints
from wmplan.domain.calendar import NO_TIME, Calendar, Duration
from wmplan.domain.farms import Crew, Farm, Signals
from wmplan.domain.problem import Problem
from wmplan.domain.site import Site
from wmplan.domain.turbine import Design, Turbine, by_id


@dataclass(frozen=True)
class Source:
    """How one of the user's tables was read."""

    role: str
    file: str
    rows: int
    columns: dict[str, str]  # our name: the file's


@dataclass(frozen=True)
class Spec:
    name: str
    currency: str
    calendar: Calendar
    life: int
    lead_time: int
    discount_rate: float  # a year
    design: Design
    standing_design: Design  # the same, in a year of whole periods
    turbines: tuple[Turbine, ...]
    sources: tuple[Source, ...] = ()
    files: tuple[Path, ...] = ()  # all that were read, the spec's own too
    warnings: tuple[str, ...] = ()
    states_waiting_cost: bool = False  # else the design has none, or takes it from the site
    site: Site | None = None
    farms: tuple[Farm, ...] = ()
    crew: Crew | None = None  # given with farms
    signals: Signals | None = None
    identity: str = ""  # tells its calendar entries from another spec's: its name, or else its path
    order_time: Duration = NO_TIME  # `lead_time` as it was stated

    @cached_property
    def in_service(self) -> list[Turbine]:
        """In the order of their ids, so that no result depends on the order of a file's rows."""
        return by_id(turbine for turbine in self.turbines if turbine.service == "in service")

    def failed_parts(self, turbine: Turbine) -> list[str]:
        parts = zip(self.design.components, turbine.failed, strict=True)
        return [part.name for part, failed in parts if failed]

    def problem(self) -> Problem:
        """The problem of a new turbine. `Problem.until` shortens it for an older one."""
        period, components = self.calendar.period, self.design.components
        # NextPM prices a visit up to one window past the end of life.
        seasons = self.calendar.seasons(2 * self.life + period.in_year + 4)
        return Problem(
            names=tuple(part.name for part in components),
            lifetimes=tuple(part.lifetime for part in components),
            preventive=np.array([part.preventive_cost.over(seasons) for part in components]),
            corrective=np.array([part.corrective_cost.over(seasons) for part in components]),
            value_loss=np.array([part.value_loss for part in components]),
            mobilization=self.design.mobilization.over(seasons),
            corrective_mobilization=self.design.corrective_mobilization.over(seasons),
            periods=self.life,
            life=self.life,
            oldest=max((max(turbine.ages) for turbine in self.in_service), default=0),
            year=period.in_year,
            discount=(1 + self.discount_rate) ** (-1 / period.per_year),
            lead_time=self.lead_time,
            first_lead_time=self.calendar.first_period_after(self.order_time) - 1,
        )


@dataclass(frozen=True)
class Cohort:
    """Turbines whose lives end in the same period, and so share a planner's tables."""

    periods: int
    ids: tuple[str, ...]
    ages: Ints  # (turbines, parts)
    failed: Bools  # (turbines, parts)


def cohorts(turbines: Iterable[Turbine]) -> list[Cohort]:
    """Group turbines by their remaining life, the longest first."""
    groups = defaultdict(list)
    for turbine in turbines:
        groups[turbine.remaining].append(turbine)
    return [
        Cohort(
            periods=periods,
            ids=tuple(turbine.id for turbine in group),
            ages=np.array([turbine.ages for turbine in group]),
            failed=np.array([turbine.failed for turbine in group]),
        )
        for periods, group in sorted(groups.items(), reverse=True)
    ]
