"""The one loop in which every policy is judged.

Lives are whole periods. In each, a turbine that is down loses its revenue, parts fail, and then
work is done. All of a turbine's work in a period shares one mobilization, the corrective one if
anything has failed. Nothing is left at the end of a turbine's life. Who may be served is up to the
crew.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, across_parts, any_part
from wmplan.domain.problem import Problem
from wmplan.world.lives import SimulatedLives


@dataclass(frozen=True)
class Work:
    """The lives of one cohort that have an event in a period, and the parts replaced on each."""

    lives: Ints
    parts: Bools


class Crew(Protocol):
    """The rule of repair: at once, or when the crane comes. Lists go by cohort."""

    def work(self, now: int, failing: list[Bools]) -> list[Work]:
        """The period's work. It lists each life that has a new failure, if only with no parts."""

    def review(self, now: int, changed: list[Ints]) -> None:
        """Plan again, after work, failures and alarms on these lives."""


@dataclass(frozen=True)
class Step:
    """What happened to one cohort in one period. Money is as paid."""

    period: int
    cohort: SimulatedLives
    lives: Ints
    failed: Bools  # (lives, parts); a part that fails in a stopped turbine counts when repaired
    repaired: Bools
    replaced: Bools  # working parts only
    cost: Floats  # of the work, with the revenue lost in its downtime
    downtime: Floats  # in periods
    standing: Ints  # the lives that were down for the whole period


@dataclass(frozen=True)
class Campaigns:
    """When a farm's vessel came, once its runs are over."""

    came: Bools  # (runs, periods)
    cost: Floats  # (periods,) as paid
    discount: float
    for_turbine: str  # any one of the farm's, which tells whose cost it is


def unfold(cohorts: Sequence[SimulatedLives], crew: Crew) -> Iterator[Step]:
    """Run the cohorts through their remaining lives. Each step comes once the crew has
    replanned."""
    crew.review(0, [np.arange(len(each)) for each in cohorts])
    for now in range(1, max(each.cohort.periods for each in cohorts) + 1):
        standing = [_standing(each, now) for each in cohorts]
        work = crew.work(now, [each.fail(now) for each in cohorts])
        steps = [
            _carry_out(now, *each)
            for each in zip(cohorts, work, standing, strict=True)
            if len(each[1].lives) or len(each[2])
        ]
        crew.review(now, [_changed(now, *each) for each in zip(cohorts, work, strict=True)])
        yield from steps


def effort_of_a_life(problem: Problem) -> float:
    """Roughly the numbers that planning one life goes through: visits × parts × periods."""
    failures = sum(problem.periods / lifetime.mean for lifetime in problem.lifetimes)
    return min(problem.periods, 1 + failures) * problem.parts * problem.periods


def _changed(now: int, cohort: SimulatedLives, work: Work) -> Ints:
    lives = (
        np.union1d(work.lives, cohort.alarms(now)) if cohort.problem.is_monitored else work.lives
    )
    return lives[cohort.ends[lives] > now]


def _standing(cohort: SimulatedLives, now: int) -> Ints:
    if not cohort.problem.may_stand:
        return np.zeros(0, dtype=np.int64)
    down = np.flatnonzero(cohort.is_down)
    return down[cohort.ends[down] >= now]


def _carry_out(now: int, cohort: SimulatedLives, work: Work, standing: Ints) -> Step:
    problem, lives = cohort.problem, work.lives
    fails_in, ages = cohort.fails_in.take(lives, axis=0), now - cohort.installed.take(lives, axis=0)
    failed = repaired = fails_in <= now
    if problem.may_stand:
        repaired = failed & any_part(work.parts)[:, None]
        stopped_in = across_parts(np.minimum, fails_in)[:, None]
        failed = failed & np.where(
            fails_in == stopped_in, np.maximum(stopped_in, 1) == now, repaired
        )
    replaced = work.parts & ~repaired
    cost, downtime = (
        problem.visit_cost(now, ages, repaired, replaced),
        problem.downtime(repaired, replaced),
    )
    if problem.may_stand:
        behind = problem.downtime_already_stood(np.where(repaired, now - fails_in, 0))
        cost, downtime = cost - behind * problem.revenue[now], downtime - behind
    cohort.renew(now, lives, repaired | replaced)
    return Step(now, cohort, lives, failed, repaired, replaced, cost, downtime, standing)


def total_costs(steps: Iterable[Step | Campaigns], runs: int) -> Floats:
    """The discounted cost of each run."""
    totals = np.zeros(runs)
    for step in steps:
        if isinstance(step, Campaigns):
            totals += step.came @ (step.cost * step.discount ** np.arange(len(step.cost)))
            continue
        problem, run = step.cohort.problem, step.cohort.run
        lost = problem.revenue[step.period] * np.bincount(run[step.standing], minlength=runs)
        totals += problem.discount**step.period * (
            np.bincount(run[step.lives], step.cost, runs) + lost
        )
    return totals
