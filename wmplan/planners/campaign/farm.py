"""A farm that shares a vessel, as arrays."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wmplan import limits
from wmplan.domain.arrays import Ints
from wmplan.domain.campaign import Vessel
from wmplan.domain.cohort import Cohort
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import Problem


@dataclass(frozen=True)
class SharedFarm:
    """Its turbines are numbered cohort by cohort, with one cohort for each design."""

    problems: tuple[Problem, ...]
    cohorts: tuple[Cohort, ...]
    vessel: Vessel
    months: Ints  # by period: the month of its middle, from 0

    @classmethod
    def of(cls, fleet: Fleet) -> "SharedFarm":
        """For a fleet of one farm."""
        turbines = fleet.in_service
        name, periods = turbines[0].farm, max(each.remaining for each in turbines)
        require_within_limits(fleet)
        vessel = fleet.campaigns[name].vessel(fleet.calendar, periods)
        by_design = fleet.by_design()
        cohorts = tuple(Cohort.of(each.in_service) for each in by_design)
        # An alarm is in time only if the vessel can still come.
        lead_time = max(fleet.lead_time, vessel.notice - 1)
        problems = (replace(each.problem(), lead_time=lead_time) for each in by_design)
        months = (fleet.calendar.seasons(periods + 1).middles * 12).astype(np.int64)
        return cls(tuple(problems), cohorts, vessel, months)

    def __deepcopy__(self, memo: object) -> "SharedFarm":
        return self  # it never changes

    @cached_property
    def ends(self) -> Ints:
        return np.concatenate([cohort.state.ends for cohort in self.cohorts])

    @cached_property
    def tables(self) -> int:
        """How many the planner solves: one for each end of life of each design."""
        return sum(len(np.unique(cohort.state.ends)) for cohort in self.cohorts)

    @property
    def turbines(self) -> int:
        return len(self.ends)

    @property
    def periods(self) -> int:
        return len(self.vessel.cost) - 1

    @property
    def discount(self) -> float:
        return self.problems[0].discount

    @property
    def horizon(self) -> int:
        """Of the look-ahead: it must see a whole year of seasons beyond the notice."""
        year = self.problems[0].year
        return min(max(year * 3 // 2, self.vessel.notice + year), self.periods)

    @cached_property
    def forbidden(self) -> float:
        """A finite cost that no real option comes near."""
        dearest = max(float(problem.by_period.max()) for problem in self.problems)
        return 1e5 * (self.turbines * dearest + float(self.vessel.cost.max())) or 1.0


def require_within_limits(fleet: Fleet) -> None:
    """Raise InputError if a fleet of one farm is too large to share a vessel."""
    turbines = fleet.in_service
    periods = max(turbine.remaining for turbine in turbines)
    parts = sum(len(turbine.ages) for turbine in turbines)
    subject = f"the campaigns of {turbines[0].farm or 'the farm'}"
    limits.CAMPAIGN_TURBINES.check(len(turbines), subject, "divide it into farms")
    limits.HORIZON.check(periods, subject, "use a longer period")
    limits.CAMPAIGN_PARTS.check(parts, subject, "keep the components that need the vessel")
    limits.CAMPAIGN_CELLS.check(len(turbines) * periods, subject, "use a longer period")
