"""The policy from the planning date on, while nothing more fails.

That gives the coming campaigns, and each turbine's next visit.
"""

from collections.abc import Container, Iterator
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.domain.plan.campaigns import Job
from wmplan.planners.campaign.heuristics import fair_share_of_a_campaign
from wmplan.planners.campaign.lives import FarmLives
from wmplan.planners.campaign.policy import CampaignPolicy, PlannedDispatcher
from wmplan.world.steps import Step

_ONE_RUN = range(1)


@dataclass(frozen=True)
class CourseVisit:
    """One turbine's visit on the course."""

    turbine: str
    period: int
    job: Job
    is_first: bool  # of that turbine
    is_grouped: bool  # it is made only since the vessel is there


@dataclass(frozen=True)
class Course:
    """What the policy does, until every turbine has been visited or the life is over."""

    campaigns: tuple[int, ...]  # their periods
    visits: tuple[CourseVisit, ...]
    for_failures: int | None  # a campaign that only the failures that are likely by then call for


def course_of(
    policy: CampaignPolicy, likely: int | None = None, declined: int | None = None
) -> Course:
    """Follow the policy while nothing more fails. It books no period that today has `declined`.

    Failures mostly bring the next campaign forward. So unless one is booked sooner, the next is
    held to the period in which simulated lives have found it `likely`.
    """
    farm = policy.farm
    vessel = farm.vessel
    decided_today = {vessel.first_period, declined}
    if likely in decided_today:
        likely = None  # no forecast overrules today's decision
    dispatcher = _IfNothingFails(policy, likely, decided_today)
    last_foreseen = max([vessel.first_period, likely or 0, *np.flatnonzero(vessel.is_booked)])

    visits: list[CourseVisit] = []
    visited: set[str] = set()
    for step, gains in _steps_with_gains(dispatcher):
        for visit in _visits_in(step, gains, dispatcher.lives, visited):
            visits.append(visit)
            visited.add(visit.turbine)
        if len(visited) == farm.turbines and step.period >= last_foreseen:
            break
    return Course(
        campaigns=tuple(np.flatnonzero(dispatcher.vessel.is_booked[0]).tolist()),
        visits=tuple(visits),
        for_failures=dispatcher.for_failures,
    )


class _IfNothingFails(PlannedDispatcher):
    """The policy in a world without new failures, with two heuristics that suit that world."""

    may_come_idle = True  # the likely campaign does

    def __init__(
        self, policy: CampaignPolicy, likely: int | None, decided_today: Container[int | None]
    ) -> None:
        super().__init__(policy, _ONE_RUN, seed=None)
        self._likely = likely
        self._decided_today = decided_today
        self.for_failures: int | None = None

    def books(self, now: int, period: int) -> Bools:
        if period in self._decided_today:
            return np.zeros(1, dtype=bool)
        # After today's decision, no vessel is booked ahead for failures that will not come.
        has_work = (self.store.gains(period) > 0).any()
        if has_work and super().books(now, period)[0]:
            return np.ones(1, dtype=bool)
        # The likely campaign stands in for the failures that this world lacks.
        if period == self._likely and not self.vessel.newly_booked.any():
            self.for_failures = period
        return np.array([period == self.for_failures])


def _steps_with_gains(dispatcher: PlannedDispatcher) -> Iterator[tuple[Step, Floats]]:
    """Run the world. Yield each step with what each turbine stood to gain from a visit in it."""
    world = dispatcher.world
    world.start()
    for now in world.periods:
        may_come = dispatcher.vessel.is_booked[0, now] or not dispatcher.farm.vessel.notice
        if may_come:
            dispatcher.store.refresh_failing(now)
        gains = dispatcher.store.gains(now)[0].astype(float)  # a copy: work changes them
        for step in world.advance(now):
            yield step, gains


def _visits_in(
    step: Step, gains: Floats, lives: FarmLives, visited: set[str]
) -> Iterator[CourseVisit]:
    """Yield the visits of one step. `visited` are the turbines that have had one before."""
    problem = step.cohort.problem
    cohort = step.cohort.cohort
    _, turbines = lives.locate(lives.cohorts.index(step.cohort), step.lives)
    for row, life in enumerate(step.lives):
        components = problem.named(step.repaired[row] | step.replaced[row])
        if not components:
            continue
        lost_revenue = float(step.downtime[row] * problem.revenue[step.period])
        fair_share = fair_share_of_a_campaign(lives.farm.vessel.cost[step.period], gains)
        yield CourseVisit(
            turbine=cohort.ids[life],
            period=step.period,
            job=Job(components, float(step.cost[row]), float(step.cash[row]), lost_revenue),
            is_first=cohort.ids[life] not in visited,
            is_grouped=bool(gains[turbines[row]] < fair_share),
        )
