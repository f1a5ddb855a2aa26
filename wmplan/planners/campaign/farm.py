"""A group that shares a vessel, as arrays. The campaign planner calls it a farm."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wmplan.domain.arrays import Ints
from wmplan.domain.campaign import Vessel
from wmplan.domain.cohort import Cohort
from wmplan.domain.forecast import Forecast
from wmplan.domain.group import Group
from wmplan.domain.problem import Problem
from wmplan.planners.campaign.heuristics import length_of_the_look_ahead
from wmplan.planners.campaign.size import require_within_limits


@dataclass(frozen=True)
class SharedFarm:
    """Its turbines are numbered cohort by cohort, with one cohort for each design."""

    name: str | None
    problems: tuple[Problem, ...]
    cohorts: tuple[Cohort, ...]
    vessel: Vessel
    months: Ints  # by period: the month of its middle, from 0
    forecasts: tuple[tuple[Forecast, ...], ...]  # by cohort, as its `forecasts` are numbered

    @classmethod
    def of(cls, group: Group) -> "SharedFarm":
        """Return the arrays of a group that has a vessel."""
        require_within_limits(group)
        fleet = group.fleet
        designs = fleet.by_design()
        vessel = group.vessel
        first_lead_time = _periods_too_soon_for_parts(group)
        periods_with_parts = _booked_periods_with_parts(group)
        problems = [
            replace(
                alike.problem(),
                notice=vessel.notice,
                rounding=vessel.rounding,
                first_lead_time=first_lead_time,
                periods_with_parts=periods_with_parts,
            )
            for alike in designs
        ]
        middles = fleet.calendar.seasons(group.periods + 1).middles
        return cls(
            name=group.name,
            problems=tuple(problems),
            cohorts=tuple(Cohort.of(alike.in_service) for alike in designs),
            vessel=vessel,
            months=(middles * 12).astype(np.int64),
            forecasts=tuple(
                tuple(each for turbine in alike.in_service for each in turbine.forecasts.values())
                for alike in designs
            ),
        )

    @cached_property
    def ids(self) -> tuple[str, ...]:
        """Its turbines, in their order."""
        return tuple(id for cohort in self.cohorts for id in cohort.ids)

    def booked_for(self, period: int) -> "SharedFarm":
        """Return the same farm with its vessel booked for one more period."""
        return replace(self, vessel=self.vessel.booked_for(period))

    @cached_property
    def free_places(self) -> Ints:
        """The places on each period's campaign that booked work does not hold."""
        places = self.vessel.capacity.copy()
        for period in np.flatnonzero(self.vessel.is_booked):
            for cohort in self.cohorts:
                places[period] -= (cohort.state.booked == period).any(axis=1).sum()
        return np.maximum(places, 0)

    @cached_property
    def ends(self) -> Ints:
        """The last period of each turbine's life."""
        return np.concatenate([cohort.state.ends for cohort in self.cohorts])

    @cached_property
    def alive(self) -> Ints:
        """The number of turbines in service, by period."""
        return (np.arange(self.periods + 1) <= self.ends[:, None]).sum(axis=0)

    @property
    def turbines(self) -> int:
        """The number of turbines."""
        return len(self.ends)

    @property
    def periods(self) -> int:
        """The last period of the longest life."""
        return len(self.vessel.cost) - 1

    @property
    def year(self) -> int:
        """The periods in a year."""
        return self.problems[0].year

    @property
    def discount(self) -> float:
        """The weight of one period ahead."""
        return self.problems[0].discount

    @property
    def may_stand(self) -> bool:
        """Whether every turbine has a revenue, and so may wait for its repair."""
        return all(problem.may_stand for problem in self.problems)

    @cached_property
    def horizon(self) -> int:
        """The periods that a look-ahead sees."""
        return min(length_of_the_look_ahead(self.year, self.vessel.notice), self.periods)

    @cached_property
    def forbidden(self) -> float:
        """A finite cost that no real option comes near."""
        dearest = max(float(problem.by_period.max()) for problem in self.problems)
        everything_at_once = self.turbines * dearest + float(self.vessel.cost.max())
        return 1e5 * everything_at_once or 1.0


def _periods_too_soon_for_parts(group: Group) -> int:
    """Count those before the lead time runs out, and that one too if it is closed or booked.

    A booked campaign has a day of its own, by which `_booked_periods_with_parts` judges it.
    """
    assert group.campaign
    wait = group.fleet.order_wait
    period = wait.first_period
    is_booked = any(booking.period == period for booking in group.campaign.booked)
    is_closed = group.vessel.can_be_booked(period) and group.campaign.is_closed_after(wait)
    return period if is_booked or is_closed else period - 1


def _booked_periods_with_parts(group: Group) -> tuple[int, ...]:
    """Return the booked campaigns that parts can still reach. A bare one is taken to have them."""
    assert group.campaign
    ready = group.fleet.order_wait.ready
    booked = group.campaign.booked
    return tuple(each.period for each in booked if each.is_bare or each.is_there_until(ready))
