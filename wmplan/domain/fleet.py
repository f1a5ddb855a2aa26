"""The fleet on the planning date. It stands between the spec and every planner."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.calendar import Calendar, Duration
from wmplan.domain.costs import unroll
from wmplan.domain.degradation import Readings
from wmplan.domain.design import Design
from wmplan.domain.farms import Crew, Farm
from wmplan.domain.forecast import Signal
from wmplan.domain.problem import Problem

Service = Literal["in service", "past its life", "not commissioned"]


@dataclass(frozen=True)
class Turbine:
    """Ages and remaining life count periods up to the start of period 1."""

    id: str
    farm: str | None
    commissioned: date
    service: Service
    remaining: int
    ages: tuple[int, ...]  # by component
    failed: tuple[bool, ...]
    installed: tuple[date | None, ...]  # None where only an age is known
    design: Design = field(repr=False)
    signals: dict[int, Signal] = field(default_factory=dict, hash=False)  # by component

    @property
    def failed_parts(self) -> list[str]:
        return [name for name, failed in zip(self.design.names, self.failed, strict=True) if failed]


@dataclass(frozen=True)
class Visit:
    """The next work on a turbine, as any planner advises it."""

    period: int | None  # None: no work is planned
    components: tuple[str, ...]


@dataclass(frozen=True)
class Fleet:
    calendar: Calendar
    life: int
    order_time: Duration  # the lead time as it was stated
    discount_rate: float  # a year
    design: Design
    turbines: tuple[Turbine, ...]
    farms: tuple[Farm, ...]
    crew: Crew | None  # given with farms

    @property
    def lead_time(self) -> int:
        """In whole periods."""
        return min(self.calendar.period.at_least(self.order_time), self.life)

    @cached_property
    def in_service(self) -> list[Turbine]:
        """In the order of their ids, so that no result depends on the order of a file's rows."""
        return by_id(turbine for turbine in self.turbines if turbine.service == "in service")

    def problem(self) -> Problem:
        """The problem of a new turbine. `Problem.until` shortens it for an older one."""
        period = self.calendar.period
        # NextPM prices a visit up to one window past the end of life.
        seasons = self.calendar.seasons(2 * self.life + period.in_year + 4)
        return Problem(
            **vars(unroll(self.design, seasons)),
            periods=self.life,
            life=self.life,
            oldest=max((max(turbine.ages) for turbine in self.in_service), default=0),
            year=period.in_year,
            discount=(1 + self.discount_rate) ** (-1 / period.per_year),
            lead_time=self.lead_time,
            first_lead_time=self.calendar.first_period_after(self.order_time) - 1,
        )


@dataclass(frozen=True)
class Signals:
    """The signals of turbines of one design, as (turbines, parts), with NaN for a part without."""

    readings: Readings
    silent_for: Floats  # periods from the last reading to the start of period 1

    @classmethod
    def of(cls, turbines: Sequence[Turbine]) -> "Signals":
        values = np.full((5, len(turbines), max(len(each.ages) for each in turbines)), np.nan)
        for row, turbine in enumerate(turbines):
            for part, signal in turbine.signals.items():
                first, last = (
                    (signal.first_time, signal.first_level),
                    (signal.last_time, signal.last_level),
                )
                values[:, row, part] = *first, *last, signal.silent_for
        return cls(Readings(*values[:4]), values[4])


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


def by_id(turbines: Iterable[Turbine]) -> list[Turbine]:
    """Sorted as people count: T2 comes before T10."""

    def key(turbine: Turbine) -> tuple[str, str]:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), turbine.id), turbine.id

    return sorted(turbines, key=key)
