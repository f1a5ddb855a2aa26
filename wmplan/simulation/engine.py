"""The event loop in which every one-turbine policy is judged.

Lives are whole periods. A failure is repaired at the end of its period, and planned work is done
then too. All work of a period shares one mobilization, the corrective one if anything failed.
Nothing is left at the end of the turbine's life.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.fleet import Cohort
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.policy import Policy
from wmplan.simulation.draws import age_at_failure, branch, part_keys


@dataclass(frozen=True)
class Step:
    """What happened in one period to the lives that had an event in it.

    Life `run × turbines + turbine` is one turbine in one run. Period 0 holds the first plans.
    """

    period: int
    lives: Ints
    failed: Bools  # (lives, parts)
    replaced: Bools  # (lives, parts): working parts only
    cost: Floats  # as paid
    next_period: Ints
    next_parts: Bools


def unfold(
    problem: Problem, policy: Policy, cohort: Cohort, runs: range, seed: int
) -> Iterator[Step]:
    """Run every turbine of a cohort through its remaining life, once for each run."""
    keys = part_keys(seed, runs, cohort.ids, problem.names).reshape(-1, problem.parts)
    cumulative_hazard = -np.cumsum(problem.log_survival_steps, axis=1)
    ages = np.tile(cohort.ages, (len(runs), 1))
    installed = -ages
    generation = np.zeros_like(ages)
    fails_in = installed + age_at_failure(cumulative_hazard, branch(keys, generation), ages)
    fails_in[np.tile(cohort.failed, (len(runs), 1))] = 1

    visit_in, booked = policy.next_visit(0, ages)
    nothing = np.zeros_like(booked)
    everyone = np.arange(len(ages))
    yield Step(0, everyone, nothing, nothing, np.zeros(len(ages)), visit_in.copy(), booked.copy())

    next_event = np.minimum(visit_in, fails_in.min(axis=1))
    while (now := int(next_event.min())) <= problem.periods:
        lives = np.flatnonzero(next_event == now)
        ages, failed = now - installed[lives], fails_in[lives] == now
        replaced = booked[lives] & (visit_in[lives] == now)[:, None]
        if (broken := failed.any(axis=1)).any():
            replaced[broken] = policy.at_failure(
                now, ages[broken], failed[broken], replaced[broken]
            )
        replaced &= ~failed
        cost = problem.visit_cost(now, ages, failed, replaced)

        renewed = failed | replaced
        generation[lives] += renewed
        installed[lives] = np.where(renewed, now, installed[lives])
        new_lives = age_at_failure(cumulative_hazard, branch(keys[lives], generation[lives]))
        fails_in[lives] = np.where(renewed, now + new_lives, fails_in[lives])
        if now < problem.periods:
            visit_in[lives], booked[lives] = policy.next_visit(now, now - installed[lives])
        else:
            visit_in[lives], booked[lives] = NEVER, False
        next_event[lives] = np.minimum(visit_in[lives], fails_in[lives].min(axis=1))
        yield Step(now, lives, failed, replaced, cost, visit_in[lives], booked[lives])


def effort_of_a_life(problem: Problem) -> float:
    """Roughly the numbers that planning one life goes through: visits × parts × periods."""
    failures = sum(problem.periods / lifetime.mean for lifetime in problem.lifetimes)
    return min(problem.periods, 1 + failures) * problem.parts * problem.periods
