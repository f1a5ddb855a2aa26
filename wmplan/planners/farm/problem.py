"""The scheduling problem as arrays, and a schedule for it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.planners.registry import CrewRule

AWAY = -1  # the crew is at no farm
_PENALTY = 30


@dataclass(frozen=True)
class FarmProblem:
    """The crew's scheduling problem as arrays."""

    policy: CrewRule
    farm_of: Ints  # (turbines,)
    failed: Bools  # (turbines, parts)
    maintenance: Floats  # (turbines, parts, periods + 1); infinite where work is barred
    deadline: Ints  # (turbines, parts): the last period that is not late
    late_cost: Floats  # (parts,)
    fails: Floats  # (turbines, parts, periods): the chance to fail in each, if left alone
    failure_cost: Floats  # (periods,)
    mobilization: Floats  # (periods,)
    revenue: Floats  # (farms, periods): of one turbine
    visit_cost: Floats  # (farms, periods)
    open: Bools  # (farms, periods)
    capacity: int
    travel: Ints  # (from farm, to farm)
    ready: Ints  # (farms,): the first period in which the crew can be there
    deferred_visits: Floats  # (turbines, parts): a deferred part's share of the visits to come
    latest: Ints  # (turbines, parts): a deadline that binds, or NEVER
    hazard_by_deadline: Floats  # (turbines, parts): tells the worse of two parts that are due

    @property
    def periods(self) -> int:
        return len(self.mobilization)

    @property
    def turbines(self) -> int:
        return len(self.farm_of)

    @property
    def parts(self) -> int:
        return self.failed.shape[1]

    @property
    def farms(self) -> int:
        return len(self.travel)

    @property
    def grouped(self) -> Bools:
        """The parts that the policy's grouping binds."""
        return ~self.failed | self.policy.binds_repairs

    def work_cost(self, turbines: Ints | slice) -> Floats:
        """What each part's work costs in each period and if deferred, with any penalty."""
        late = np.maximum(np.arange(self.periods + 1) - self.deadline[turbines, :, None], 0)
        cost = self.maintenance[turbines] + self.late_cost[:, None] * late
        cost[..., -1] += self.deferred_visits[turbines]
        if (self.latest < self.periods).any():
            cost += self.penalty(turbines)
        return cost

    def penalty(self, turbines: Ints | slice) -> Floats:
        """What makes `latest` bind. It steers the search, and is no part of a schedule's cost."""
        late = np.maximum(np.arange(self.periods + 1) - self.latest[turbines, :, None], 0)
        return self._penalty_rate * self._urgency[turbines, :, None] * late

    @cached_property
    def _urgency(self) -> Floats:
        """From 1 to 2 for the worst part: the first to be due, and then the likeliest to fail."""
        binds, urgency = self.latest < self.periods, np.ones(self.latest.shape)
        ranked, rank = np.unique(
            np.column_stack([-self.deadline[binds], self.hazard_by_deadline[binds]]),
            axis=0,
            return_inverse=True,
        )
        urgency[binds] += rank.ravel() / max(1, len(ranked) - 1)
        return urgency

    @cached_property
    def _penalty_rate(self) -> float:
        """Many times what a stop for one turbine alone could cost."""
        possible = self.maintenance[np.isfinite(self.maintenance)]
        work = self.parts * float(np.quantile(possible, 0.9))
        stop = self.visit_cost.max() + self.mobilization.max() + self.failure_cost.max()
        return _PENALTY * float(work + stop + self.revenue.sum(axis=1).max()) or 1.0

    @cached_property
    def own_best(self) -> Ints:
        """The period that each part would choose if visits were free."""
        risk = np.cumsum(self.fails * self.failure_cost, axis=2)
        alone = self.work_cost(np.s_[:]) + np.concatenate([risk, risk[..., -1:]], axis=2)
        return np.where(self.failed, 0, alone.argmin(axis=2))


@dataclass(frozen=True)
class Schedule:
    """Where the crew is in each period, and when each part is worked on."""

    crew: Ints  # (periods,): a farm, or AWAY
    work: Ints  # (turbines, parts): a period, or the count of periods if deferred

    def visits(self) -> Bools:
        return visits_of(self.work, len(self.crew))


def visits_of(work: Ints, periods: int) -> Bools:
    """Whether each turbine has work, as (periods, turbines)."""
    visits = np.zeros((periods + 1, len(work)), dtype=bool)
    visits[work, np.arange(len(work))[:, None]] = True
    return visits[:-1]
