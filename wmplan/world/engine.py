"""The one loop in which every policy is judged.

Time runs in whole periods, and each goes through the same steps:

1. A turbine that starts the period down loses its revenue, from the planning date on.
2. Parts fail, also in turbines that are down.
3. The `Dispatcher`, which follows a policy, asks for jobs.
4. Each `Supply` that the group shares, such as its vessel, holds back what it cannot serve.
5. The other jobs are done. All of a turbine's work shares one mobilization, which is the corrective
   one if anything has failed.
6. Alarms are raised, and the dispatcher plans again.

Nothing is left at the end of a turbine's life. A *life* is one turbine in one run. Lists go by
cohort, and arrays are (lives,) or (lives, parts).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, across_parts, any_part, reuse_freed_memory
from wmplan.domain.problem import NEVER, Problem
from wmplan.domain.work import price_work
from wmplan.world.lives import SimulatedLives
from wmplan.world.steps import Bill, Step


@dataclass(frozen=True)
class Jobs:
    """The work on one cohort in one period. A life with no parts is only planned anew."""

    lives: Ints  # rising
    parts: Bools
    priority: Floats | None = None  # where jobs compete for a supply, the highest goes first

    @classmethod
    def none(cls, parts: int) -> "Jobs":
        """Return no work on turbines of this many parts."""
        return cls(np.zeros(0, dtype=np.int64), np.zeros((0, parts), dtype=bool), np.zeros(0))

    def only(self, is_kept: Bools) -> "Jobs":
        """Return some of the jobs."""
        priority = None if self.priority is None else self.priority[is_kept]
        return Jobs(self.lives[is_kept], self.parts[is_kept], priority)


class Dispatcher(Protocol):
    """Turns a policy into each period's jobs."""

    def jobs(self, now: int, new_failures: list[Bools]) -> list[Jobs]:
        """Return the work that is wanted now. `new_failures` marks the lives that have one."""

    def review(self, now: int, changed: list[Ints]) -> None:
        """Plan again, after work, failures and alarms on these lives."""


class Supply(Protocol):
    """Something that a group shares, and without which work must wait."""

    def ration(self, now: int, jobs: list[Jobs]) -> list[Jobs]:
        """Return the jobs that can be done now.

        It may leave a job out, or empty its parts so that its life is planned anew.
        """

    def bill(self) -> Bill:
        """Return what it has cost, once the runs are over."""


@dataclass(frozen=True)
class World:
    """One group's simulated lives, with who directs their work and what that work needs."""

    cohorts: Sequence[SimulatedLives]
    dispatcher: Dispatcher
    supplies: Sequence[Supply] = ()

    @property
    def periods(self) -> range:
        """The periods in which any of its turbines is in service."""
        return range(1, max(lives.cohort.periods for lives in self.cohorts) + 1)

    def unfold(self) -> Iterator[Step | Bill]:
        """Run all the remaining lives, and end with each supply's bill."""
        yield from self.steps()
        for supply in self.supplies:
            yield supply.bill()

    def steps(self) -> Iterator[Step]:
        """Run all the remaining lives. Each step comes once the dispatcher has planned again."""
        self.start()
        for now in self.periods:
            yield from self.advance(now)

    def start(self) -> None:
        """Let the dispatcher make its first plan."""
        reuse_freed_memory()
        self.dispatcher.review(0, [np.arange(len(cohort)) for cohort in self.cohorts])

    def advance(self, now: int) -> list[Step]:
        """Run one period, and return a step for each cohort to which anything happened."""
        standing = [cohort.standing(now) for cohort in self.cohorts]
        new_failures = [cohort.fail(now) for cohort in self.cohorts]
        jobs = self.dispatcher.jobs(now, new_failures)
        for supply in self.supplies:
            jobs = supply.ration(now, jobs)
        steps = []
        changed = []
        for index, cohort in enumerate(self.cohorts):
            work = _with_unserved_failures(jobs[index], new_failures[index])
            if len(work.lives) or len(standing[index]):
                steps.append(_carry_out(now, cohort, work, standing[index]))
            changed.append(_to_plan_again(now, cohort, work))
        self.dispatcher.review(now, changed)
        return steps


def effort_of_a_life(problem: Problem) -> float:
    """Return roughly the numbers that planning one life goes through: visits × parts × periods."""
    failures = sum(problem.periods / lifetime.mean for lifetime in problem.lifetimes)
    visits = min(problem.periods, 1 + failures)
    return visits * problem.parts * problem.periods


def _with_unserved_failures(jobs: Jobs, new_failures: Bools) -> Jobs:
    """Add an empty job for each failure that has none, so that it is recorded and planned for."""
    if np.count_nonzero(new_failures[jobs.lives]) == np.count_nonzero(new_failures):
        return jobs
    is_listed = new_failures.copy()
    is_listed[jobs.lives] = True
    lives = np.flatnonzero(is_listed)
    parts = np.zeros((len(lives), jobs.parts.shape[1]), dtype=bool)
    parts[lives.searchsorted(jobs.lives)] = jobs.parts
    return Jobs(lives, parts)


def _carry_out(now: int, cohort: SimulatedLives, jobs: Jobs, standing: Ints) -> Step:
    """Do the jobs, and price them."""
    problem = cohort.problem
    fails_in = cohort.fails_in.take(jobs.lives, axis=0)
    ages = now - cohort.installed.take(jobs.lives, axis=0)
    is_broken = fails_in <= now
    if problem.may_stand:
        is_visited = any_part(jobs.parts)
        repaired = is_broken & is_visited[:, None]  # any visit repairs all that is broken
        failed = _failures_to_count(now, fails_in, repaired)
    else:
        repaired = is_broken  # without a revenue, no repair may wait
        failed = is_broken
    replaced = jobs.parts & ~repaired

    failed_in = np.where(repaired, fails_in, NEVER)
    work = price_work(problem, now, cohort.ends[jobs.lives], ages, failed_in, replaced)
    cohort.renew(now, jobs.lives, repaired | replaced)
    return Step(
        period=now,
        cohort=cohort,
        lives=jobs.lives,
        failed=failed,
        repaired=repaired,
        replaced=replaced,
        cost=work.cost,
        cash=work.cash,
        downtime=work.downtime,
        standing=standing,
    )


def _failures_to_count(now: int, fails_in: Ints, repaired: Bools) -> Bools:
    """Count the failure that stops a turbine at once, and any later one when it is repaired."""
    stopped_in = across_parts(np.minimum, fails_in)[:, None]
    stops_now = np.maximum(stopped_in, 1) == now  # one that is down at the start, in period 1
    return np.where(fails_in == stopped_in, stops_now, repaired)


def _to_plan_again(now: int, cohort: SimulatedLives, jobs: Jobs) -> Ints:
    """Return the lives that had a job, a failure or an alarm, and that go on."""
    lives = jobs.lives
    if cohort.problem.is_monitored:
        lives = np.union1d(lives, cohort.alarms(now))
    return lives[cohort.ends[lives] > now]
