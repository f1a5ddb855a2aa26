"""The scheduling problem as arrays, its policies, and a schedule for it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints

AWAY = -1  # the crew is at no farm


@dataclass(frozen=True)
class Policy:
    """To add one, list it in POLICIES."""

    grouping: Literal["free", "single", "together"] = "free"  # the parts of one turbine visit
    binds_repairs: bool = False  # whether the grouping holds for failed parts too
    timing: Literal["condition", "age", "failure"] = "condition"


POLICIES = {
    "mc-cbom": Policy(),
    "sc-cbm1": Policy("single", binds_repairs=True),
    "sc-cbm2": Policy("single"),
    "bc-cbom1": Policy("together", binds_repairs=True),
    "bc-cbom2": Policy("together"),
    "periodic": Policy(timing="age"),
    "reactive": Policy(timing="failure"),
}


@dataclass(frozen=True)
class FarmProblem:
    policy: Policy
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
        """Maintenance and lateness together."""
        late = np.maximum(np.arange(self.periods + 1) - self.deadline[turbines, :, None], 0)
        return self.maintenance[turbines] + self.late_cost[:, None] * late

    @cached_property
    def own_best(self) -> Ints:
        """The period that each part would choose if visits were free."""
        risk = np.cumsum(self.fails * self.failure_cost, axis=2)
        alone = self.work_cost(np.s_[:]) + np.concatenate([risk, risk[..., -1:]], axis=2)
        return np.where(self.failed, 0, alone.argmin(axis=2))


@dataclass(frozen=True)
class Schedule:
    crew: Ints  # (periods,): a farm, or AWAY
    work: Ints  # (turbines, parts): a period, or the count of periods if deferred

    def visits(self) -> Bools:
        return visits_of(self.work, len(self.crew))


def visits_of(work: Ints, periods: int) -> Bools:
    """Whether each turbine has work, as (periods, turbines)."""
    visits = np.zeros((periods + 1, len(work)), dtype=bool)
    visits[work, np.arange(len(work))[:, None]] = True
    return visits[:-1]
