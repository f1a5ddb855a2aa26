"""The fleet on the planning date. It stands between the spec and every planner."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Literal, Self

import numpy as np

from wmplan import limits
from wmplan.domain.arrays import Floats
from wmplan.domain.calendar import Calendar, Duration
from wmplan.domain.campaign import Booking, Campaign
from wmplan.domain.costs import unroll
from wmplan.domain.degradation import Readings
from wmplan.domain.design import Design
from wmplan.domain.farms import Crew, Farm
from wmplan.domain.forecast import Finding, Forecast, Signal
from wmplan.domain.learning import Learned
from wmplan.domain.problem import Problem

Service = Literal["in service", "past its life", "not commissioned"]


@dataclass(frozen=True)
class Turbine:
    """Ages and remaining life count periods up to the start of period 1."""

    id: str  # FARM/ID, where several farms use the id
    farm: str | None
    commissioned: date
    service: Service
    remaining: int
    ages: tuple[int, ...]  # by component
    failed: tuple[bool, ...]
    installed: tuple[date | None, ...]  # None where only an age is known
    design: Design = field(repr=False)
    model: str | None = None  # as the register gives it
    # These three go by the component's position in the design.
    signals: dict[int, Signal] = field(default_factory=dict, hash=False)
    findings: dict[int, Finding] = field(default_factory=dict, hash=False)
    bookings: dict[int, Booking] = field(default_factory=dict, hash=False)

    @property
    def type(self) -> str | None:
        return self.design.type

    @property
    def forecasts(self) -> dict[int, Forecast]:
        """For each working part with evidence. A finding beats a signal."""
        known: dict[int, Forecast] = {**self.signals, **self.findings}
        return {part: known[part] for part in sorted(known) if not self.failed[part]}

    @property
    def booked_repair(self) -> int | None:
        """The period for which a failed part is booked. Without a revenue, it cannot wait for
        it."""
        periods = [each.period for part, each in self.bookings.items() if self.failed[part]]
        return min(periods) if periods and self.design.revenue else None

    @property
    def last_replaced(self) -> dict[str, date]:
        """By component, where that is known and it is not the original."""
        dates = zip(self.design.names, self.installed, strict=True)
        return {name: day for name, day in dates if day and day != self.commissioned}

    def name_of(self, part: int) -> str:
        return f"{self.id}/{self.design.components[part].name}"

    def was_installed_since(self, part: int, day: date, calendar: Calendar) -> bool:
        """Whether the part was replaced on that day or later. A stated age is rounded."""
        if (installed := self.installed[part]) is None:
            age = self.ages[part]
            return age < calendar.age(self.commissioned) and age + 0.5 < calendar.elapsed(day)
        return installed >= day and installed != self.commissioned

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
    """The turbines on the planning date, with their designs, farms and vessels."""

    calendar: Calendar
    life: int
    order_time: Duration  # the lead time as it was stated
    discount_rate: float  # a year
    design: Design  # of the spec's own keys
    types: tuple[Design, ...]
    turbines: tuple[Turbine, ...]
    farms: tuple[Farm, ...]
    crew: Crew | None  # given with farms that state a visit cost
    campaigns: Mapping[str | None, Campaign]  # by the farm of each turbine that needs one

    @property
    def lead_time(self) -> int:
        """In whole periods."""
        return min(self.calendar.period.at_least(self.order_time), limits.PERIODS.most)

    @cached_property
    def in_service(self) -> list[Turbine]:
        """In the order of their ids, so that no result depends on the order of a file's rows."""
        return by_id(turbine for turbine in self.turbines if turbine.service == "in service")

    @property
    def learned(self) -> dict[str, Learned]:
        """By the part's name, with its type's where that has a lifetime of its own."""
        shared = {part.name: part.learned for part in self.design.components}
        found = {}
        for design in [each.design for each in self.by_type()]:
            for part in design.components:
                if part.learned:
                    is_shared = shared.get(part.name) is part.learned
                    found[part.name if is_shared else f"{part.name} ({design.type})"] = part.learned
        return found

    def by_type(self) -> list[Self]:
        """A fleet for each type, with that type's design. No model may blend them."""
        groups: dict[str | None, list[Turbine]] = defaultdict(list)
        for turbine in self.turbines:
            groups[turbine.type].append(turbine)
        designs = [*self.types, self.design]
        return [self._only(each, groups[each.type]) for each in designs if each.type in groups]

    def by_design(self) -> list[Self]:
        """A fleet for each design in service. One type has several if its farms earn unequally."""
        groups: dict[int, list[Turbine]] = defaultdict(list)
        for turbine in self.in_service:
            groups[id(turbine.design)].append(turbine)
        return [self._only(group[0].design, group) for group in groups.values()]

    def by_farm(self) -> dict[str | None, Self]:
        """A fleet for each farm that has turbines in service."""
        groups: dict[str | None, list[Turbine]] = defaultdict(list)
        for turbine in self.in_service:
            groups[turbine.farm].append(turbine)
        return {
            farm: replace(self, turbines=tuple(groups[farm])) for farm in sorted(groups, key=str)
        }

    def without_campaigns(self) -> Self:
        """The turbines that are each visited by themselves."""
        return replace(
            self, turbines=tuple(each for each in self.turbines if each.farm not in self.campaigns)
        )

    def _only(self, design: Design, turbines: list[Turbine]) -> Self:
        return replace(self, design=design, life=design.life, types=(), turbines=tuple(turbines))

    def problem(self) -> Problem:
        """The problem of a fleet of one design. `Problem.until` shortens it for an older
        turbine."""
        period = self.calendar.period
        periods = max([self.life, *(turbine.remaining for turbine in self.in_service)])
        # NextPM prices a visit up to one window past the end of life.
        seasons = self.calendar.seasons(2 * periods + period.in_year + 4)
        return Problem(
            **vars(unroll(self.design, seasons)),
            design=self.design,
            periods=periods,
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


def by_id(turbines: Iterable[Turbine]) -> list[Turbine]:
    """Sorted as people count: T2 comes before T10."""

    def key(turbine: Turbine) -> tuple[str, str]:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), turbine.id), turbine.id

    return sorted(turbines, key=key)
