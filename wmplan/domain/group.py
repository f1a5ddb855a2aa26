"""Turbines that share something, and so are planned and simulated together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from wmplan.domain.campaign import Campaign, Vessel
from wmplan.domain.turbine import Turbine
from wmplan.domain.wait import Wait

if TYPE_CHECKING:
    from wmplan.domain.fleet import Fleet


@dataclass(frozen=True)
class Group:
    """The turbines that share one vessel, or else those that need none. See `Fleet.groups`."""

    fleet: "Fleet"  # of these turbines alone
    campaign: Campaign | None = None  # the terms of their vessel
    name: str | None = None  # under which their vessel is booked

    @property
    def farms(self) -> list[str | None]:
        """The farms of its turbines."""
        return list(dict.fromkeys(turbine.farm for turbine in self.fleet.turbines))

    @cached_property
    def by_id(self) -> dict[str, Turbine]:
        """Its turbines."""
        return {turbine.id: turbine for turbine in self.fleet.turbines}

    @property
    def periods(self) -> int:
        """The longest remaining life."""
        return max(turbine.remaining for turbine in self.fleet.in_service)

    @cached_property
    def vessel(self) -> Vessel:
        """The terms of its vessel by period, for a group that has one."""
        assert self.campaign
        fleet = self.fleet
        parts_ready = min(map(fleet.parts_ready, fleet.in_service))
        return self.campaign.vessel(fleet.calendar, self.periods, parts_ready)

    @property
    def is_tied(self) -> bool:
        """Whether what is best for one turbine depends on the others. A free vessel ties none."""
        return self.campaign is not None and not self.vessel.is_free

    @cached_property
    def notice(self) -> Wait:
        """Its vessel's notice on the planning date's calendar."""
        assert self.campaign
        return Wait(self.fleet.calendar, self.campaign.notice)


def pooled(groups: Sequence[Group]) -> list[Group]:
    """Join the groups that are not tied, so that turbines of one design share one solution."""
    tied = [group for group in groups if group.is_tied]
    untied = [group for group in groups if not group.is_tied]
    if not untied:
        return tied
    turbines = tuple(turbine for group in untied for turbine in group.fleet.turbines)
    return [Group(replace(untied[0].fleet, turbines=turbines)), *tied]
