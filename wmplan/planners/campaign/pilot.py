"""Prepares the policy, by pilot simulations of the typical farm.

The *typical* farm is the mean outlook of simulated lives in which every failure is repaired at
once, and every gain in an open period is taken. It gives the look-ahead its far future, and that
gives the surcharge on a failure. The outlooks depend on that surcharge in turn, so they are found
in rounds:

    surcharges → each design's tables → the typical farm → the look-ahead → surcharges
"""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.planners.campaign import heuristics
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.lives import FarmLives
from wmplan.planners.campaign.look_ahead import LookAhead
from wmplan.planners.campaign.outlook import FarmOutlook
from wmplan.planners.campaign.outlook_store import OutlookStore
from wmplan.planners.campaign.policy import CampaignPolicy
from wmplan.planners.lifecycle.recursion import solve_cohort
from wmplan.planners.lifecycle.tables import SolvedDesign, Surcharges
from wmplan.world.engine import Jobs, World

_PILOT_SEED = -1  # no user's seed, so that the planner never meets the lives that it was tuned on


def prepared_policy(farm: SharedFarm, *, replaces_by_age: bool = True) -> CampaignPolicy:
    """Run the rounds, and return the policy of the last one."""
    on_failure = heuristics.first_surcharge_on_a_failure(farm.vessel, farm.turbines)
    for _ in range(heuristics.PILOT_ROUNDS):
        policy = _one_round(farm, on_failure, replaces_by_age)
        first_down = policy.look_ahead.cost_of_the_first_down
        on_failure = heuristics.surcharge_on_a_failure(first_down, farm.turbines)
    return policy


def adapted_policy(policy: CampaignPolicy, farm: SharedFarm) -> CampaignPolicy:
    """Return the policy for the same farm with more booked, by running its last round again."""
    assumptions = policy.designs[0].assumptions
    assert assumptions.surcharges
    return _one_round(farm, assumptions.surcharges.on_failure, assumptions.replaces_by_age)


def _one_round(farm: SharedFarm, on_failure: Floats, replaces_by_age: bool) -> CampaignPolicy:
    designs = _solved_designs(farm, on_failure, replaces_by_age)
    return CampaignPolicy(farm, designs, LookAhead(farm, _typical_farm(farm, designs)))


def _solved_designs(
    farm: SharedFarm, on_failure: Floats, replaces_by_age: bool
) -> tuple[SolvedDesign, ...]:
    surcharges = Surcharges(on_failure, heuristics.surcharge_on_a_visit(farm.vessel, farm.turbines))
    return tuple(
        solve_cohort(problem, cohort, replaces_by_age=replaces_by_age, surcharges=surcharges)
        for problem, cohort in zip(farm.problems, farm.cohorts, strict=True)
    )


def _typical_farm(farm: SharedFarm, designs: Sequence[SolvedDesign]) -> FarmOutlook:
    """Return the pilot's mean outlook after each period's work: (periods, periods ahead)."""
    runs = range(math.ceil(heuristics.PILOT_LIVES / farm.turbines))
    pilot = _Pilot(FarmLives(farm, runs, _PILOT_SEED), designs)
    world = World(pilot.lives.cohorts, pilot)
    typical = FarmOutlook.zeros((farm.periods + 1, farm.horizon + 1))
    world.start()
    typical[0] = pilot.mean_outlook(0)
    for now in world.periods:
        world.advance(now)
        typical[now] = pilot.mean_outlook(now)
    return typical


class _Pilot:
    """A dispatcher that needs no vessel. It repairs at once, and takes every gain that it may."""

    def __init__(self, lives: FarmLives, designs: Sequence[SolvedDesign]) -> None:
        self.lives = lives
        self._farm = lives.farm
        self._store = OutlookStore(lives, designs)

    def jobs(self, now: int, new_failures: list[Bools]) -> list[Jobs]:
        farm = self._farm
        gains = self._store.gains(now) > 0
        is_due = gains & farm.vessel.can_come[now] & (farm.ends >= now)
        is_visited = is_due | self.lives.with_work_booked(now) | self.lives.down(now)
        return self.lives.jobs(is_visited, partial(self._store.parts_at_a_visit, now))

    def review(self, now: int, changed: list[Ints]) -> None:
        self._store.refresh_changed(now, changed)

    def mean_outlook(self, now: int) -> FarmOutlook:
        """Return the sum over the turbines that go on, as the mean of the runs."""
        goes_on = self._farm.ends > now
        ahead = np.s_[now : now + self._farm.horizon + 1]
        return self._store.mean_over_runs(goes_on, ahead)
