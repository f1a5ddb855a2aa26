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
        vessel = self.campaign.vessel(self.fleet.calendar, self.periods)
        if self._has_one_booked_days_later(vessel):
            return replace(vessel, first_period=vessel.first_period + 1)
        return vessel

    @property
    def is_tied(self) -> bool:
        """Whether what is best for one turbine depends on the others. A free vessel ties none."""
        return self.campaign is not None and not self.vessel.is_free

    @cached_property
    def notice(self) -> Wait:
        """Its vessel's notice on the planning date's calendar."""
        assert self.campaign
        return Wait(self.fleet.calendar, self.campaign.notice)

    def _has_one_booked_days_later(self, vessel: Vessel) -> bool:
        """Tell whether a vessel in the first period would only seem to pay, beside a booked one.

        Repairs on 27 February count as a whole month sooner than on 1 March. So that period is not
        offered if the booked campaign has room, and the days between lose less than a vessel costs.
        """
        assert self.campaign
        first = vessel.first_period
        booking = next((each for each in self.campaign.booked if each.period == first + 1), None)
        stopped = [each for each in self.fleet.in_service if any(each.failed)]
        revenues = [each.design.revenue for each in stopped if not each.booked_repair]
        if not booking or not all(revenues):
            return False
        if len(revenues) > vessel.capacity[booking.period] - booking.turbines:
            return False
        calendar = self.fleet.calendar
        seasons = calendar.seasons(first + 1)
        lost_in_a_period = sum(revenue.over(seasons)[first] for revenue in revenues if revenue)
        between = 1 - calendar.share_before(self.notice.ready) + calendar.share_before(booking.day)
        return bool(between * lost_in_a_period < vessel.cost[first] < lost_in_a_period)


def pooled(groups: Sequence[Group]) -> list[Group]:
    """Join the groups that are not tied, so that turbines of one design share one solution."""
    tied = [group for group in groups if group.is_tied]
    untied = [group for group in groups if not group.is_tied]
    if not untied:
        return tied
    turbines = tuple(turbine for group in untied for turbine in group.fleet.turbines)
    return [Group(replace(untied[0].fleet, turbines=turbines)), *tied]
