"""Prices a choice of today by simulation: the farm makes it, and then follows the policy.

The choices that are compared meet the same lives. Those are followed for a while beyond the last
period in which the choices differ. The rest of each life is then priced by the turbine's own cost
to go, which saves time, and much noise. Beside a booked campaign, `settling.py` corrects each job
for its day.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, any_part
from wmplan.domain.cohort import State
from wmplan.planners.campaign import heuristics
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.policy import CampaignPolicy, PlannedDispatcher
from wmplan.planners.campaign.settling import DaySettler
from wmplan.planners.lifecycle.tables import SolvedDesign
from wmplan.planners.lifecycle.visits import Pricer
from wmplan.world.lives import SimulatedLives
from wmplan.world.steps import Step, total_costs

_SEED = -3  # no user's seed, so that the advice is the same under every --seed


@dataclass(frozen=True)
class Rollout:
    """The lives on which some choices are compared."""

    runs: int
    last: int  # the last period that is simulated
    # The share of its period that passes before the campaign under choice. It is None where every
    # booked campaign starts at that same point, and so no days need to be settled.
    settled_from: float | None
    declined: int | None = None  # a period that the policy may not book

    @classmethod
    def beyond(cls, period: int, farm: SharedFarm, starts_at: float | None = None) -> "Rollout":
        """Return the lives for choices that differ up to this period.

        The campaign under choice `starts_at` the same point as today's first, unless that is given.
        """
        last = min(period + heuristics.periods_rolled_out(farm.year, farm.turbines), farm.periods)
        runs = heuristics.runs_rolled_out(farm.turbines, last, farm.horizon)
        vessel = farm.vessel
        if starts_at is None:
            starts_at = float(vessel.starts_at[min(vessel.first_period, farm.periods)])
        has_days_to_settle = (vessel.starts_at[vessel.is_booked] != starts_at).any()
        return cls(runs, last, starts_at if has_days_to_settle else None)


class RolloutDispatcher(PlannedDispatcher):
    """Follows the policy through a rollout. A subclass makes the choice that is priced."""

    def __init__(self, policy: CampaignPolicy, rollout: Rollout) -> None:
        super().__init__(policy, range(rollout.runs), _SEED, last=rollout.last)
        self._designs = policy.designs
        self._rollout = rollout
        self.for_days = np.zeros(rollout.runs)  # what of `costs` settles the days

    def books(self, now: int, period: int) -> Bools:
        """Book as the policy does, but never the period that is declined."""
        if period == self._rollout.declined:
            return np.zeros(self.lives.runs, dtype=bool)
        return super().books(now, period)

    def fails_by(self, period: int) -> Bools:
        """Mark the runs in which a working part fails by that period. Ask before `costs`."""

        def of_cohort(lives: SimulatedLives) -> Bools:
            last = np.minimum(lives.ends, period)[:, None]
            return any_part((lives.fails_in > 0) & (lives.fails_in <= last))

        return np.any(self.lives.by_turbine(of_cohort), axis=1)

    def costs(self) -> Floats:
        """Run the lives, and return each run's cost in today's money."""
        farm = self.farm
        last = self._rollout.last
        costs = total_costs(self._steps(), self.lives.runs)
        costs += self.for_days  # the steps have filled it
        # The surcharges in the costs to go stand for later campaigns.
        costs += total_costs([self.vessel.bill().until(last)], self.lives.runs)
        for lives, solved in zip(self.lives.cohorts, self._designs, strict=True):
            going_on = np.flatnonzero(lives.ends > last)
            if len(going_on):
                to_go = _costs_to_go(solved, last, lives.state(last, going_on))
                costs += farm.discount**last * np.bincount(lives.run[going_on], to_go, len(costs))
        return costs

    def _steps(self) -> Iterator[Step]:
        """Run the world, and settle each job's days on the way."""
        starts_at = self._rollout.settled_from
        settler = None if starts_at is None else DaySettler(self.farm, starts_at)
        settled = self.lives.cohorts if settler else []
        world = self.world
        world.start()
        for now in range(1, self._rollout.last + 1):
            before = [lives.state(now - 1, np.arange(len(lives))) for lives in settled]
            for step in world.advance(now):
                if settler:
                    cohort = settled.index(step.cohort)
                    by_job = settler.of_jobs(cohort, step, before[cohort][step.lives])
                    by_run = np.bincount(step.cohort.run[step.lives], by_job, self.lives.runs)
                    self.for_days += self.farm.discount**now * by_run
                yield step


def _costs_to_go(solved: SolvedDesign, now: int, state: State) -> Floats:
    """Price the rest of each life, with the surcharges for the vessel."""
    surcharges = solved.assumptions.surcharges
    assert surcharges
    pricer = Pricer(solved)
    distinct, row_of = state.distinct()
    costs = np.zeros(len(distinct))
    for rows in pricer.in_batches(now, np.flatnonzero(~distinct.is_down)):
        visits = pricer.visits(now, distinct[rows], surcharges)
        costs[rows] = visits.costs(visits.best())
    if distinct.is_down.any():
        repairs = pricer.repairs(now, distinct[distinct.is_down], longest_wait=1)
        vessel = surcharges.on_failure[now : now + repairs.repair.shape[1]]
        _, costs[distinct.is_down] = replace(repairs, repair=repairs.repair + vessel).best(1)
    return costs[row_of]
