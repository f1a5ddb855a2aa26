"""The fleet on the planning date. It stands between the spec and every planner."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Self

from wmplan.domain.calendar import Calendar, Duration
from wmplan.domain.campaign import Booking, Campaign
from wmplan.domain.costs import unroll
from wmplan.domain.design import Design
from wmplan.domain.farms import Crew, Farm
from wmplan.domain.group import Group
from wmplan.domain.learning import Learned
from wmplan.domain.problem import Problem
from wmplan.domain.service import Service
from wmplan.domain.turbine import Turbine, by_id
from wmplan.domain.wait import Wait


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
    regions: Mapping[str | None, str]  # by farm, for those that have one

    @cached_property
    def order_wait(self) -> Wait:
        """The lead time on the planning date's calendar."""
        return Wait(self.calendar, self.order_time)

    @property
    def lead_time(self) -> int:
        """In whole periods."""
        return self.order_wait.periods

    @cached_property
    def in_service(self) -> list[Turbine]:
        """In the order of their ids, so that no result depends on the order of a file's rows."""
        return by_id(turbine for turbine in self.turbines if turbine.service is Service.IN_SERVICE)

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

    @property
    def only_ages_matter(self) -> bool:
        """For one design: whether no alarm, booking or repair that may not pay can come up."""
        is_monitored = any(part.monitoring for part in self.design.components)
        is_booked = any(turbine.bookings for turbine in self.in_service)
        return not (self.design.revenue or is_monitored or is_booked)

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

    def parts_ready(self, turbine: Turbine) -> date:
        """Return the first day for work that is ordered today. A repair has no lead time."""
        return self.calendar.as_of if any(turbine.failed) else self.order_wait.ready

    def groups(self, turbines: Iterable[Turbine] | None = None) -> list[Group]:
        """Divide the turbines in service, or else those given, by the vessel that they share.

        This is the only place that decides who shares. The farms of a region share a vessel, and
        any other farm with a campaign has its own. The turbines that need none form one more group,
        which comes first.
        """
        without_vessel = []
        by_vessel: dict[str | None, list[Turbine]] = defaultdict(list)
        for turbine in self.in_service if turbines is None else turbines:
            if turbine.farm in self.campaigns:
                by_vessel[self.regions.get(turbine.farm, turbine.farm)].append(turbine)
            else:
                without_vessel.append(turbine)
        groups = []
        if without_vessel:
            groups.append(Group(replace(self, turbines=tuple(without_vessel))))
        for name in sorted(by_vessel, key=str):
            members = tuple(by_vessel[name])
            campaign = self.campaigns[members[0].farm]
            groups.append(Group(replace(self, turbines=members), campaign, name))
        return groups

    def without_booking(self, vessel: str | None, booking: Booking) -> Self:
        """Return the fleet with one campaign of a farm's or a region's vessel withdrawn."""
        campaigns = dict(self.campaigns)
        for farm, terms in self.campaigns.items():
            if self.regions.get(farm, farm) == vessel:
                kept = tuple(other for other in terms.booked if other != booking)
                campaigns[farm] = replace(terms, booked=kept)
        return replace(self, campaigns=campaigns)

    def without_campaigns(self) -> Self:
        """Return the fleet of the turbines that need no vessel."""
        groups = [group for group in self.groups(self.turbines) if not group.campaign]
        return replace(self, turbines=groups[0].fleet.turbines if groups else ())

    def of_one(self, turbine: Turbine) -> Self:
        """Return the fleet of one turbine, with its design."""
        return self._only(turbine.design, [turbine])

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
            first_lead_time=self.order_wait.first_period - 1,
            past=self.calendar.past,
        )
