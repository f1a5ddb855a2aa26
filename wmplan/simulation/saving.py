"""What the lifecycle plan saves a fleet, at an effort that does not grow with the fleet."""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats, batches
from wmplan.domain.problem import Problem
from wmplan.domain.renewal import failure_chances
from wmplan.domain.spec import cohorts
from wmplan.domain.turbine import Turbine
from wmplan.planners.lifecycle import Lifecycle
from wmplan.simulation.engine import RunToFailure, effort_of_a_life, total_costs
from wmplan.simulation.estimate import Estimate

_MOST_LIVES, _FEWEST_LIVES = 4000, 96
_EFFORT = 2e7
_MOST_TURBINES, _SAMPLE = 24, 12  # a larger fleet is sampled


@dataclass(frozen=True)
class Saving:
    expected_cost: Estimate
    run_to_failure_cost: Estimate
    saving: Estimate
    lives: int
    sampled_turbines: int | None  # None: all were simulated


def estimate_saving(
    problem: Problem,
    lifecycle: Lifecycle,
    turbines: list[Turbine],
    cost_to_go: dict[str, float],
    seed: int,
) -> Saving:
    """`cost_to_go` is the planner's own estimate for each turbine, which guides a sample."""
    if not turbines:
        return _saving(np.zeros((2, 2)), 0, None)
    turbines = sorted(turbines, key=lambda turbine: turbine.id)
    longest = max(turbine.remaining for turbine in turbines)
    affordable = _EFFORT / effort_of_a_life(problem.until(longest))
    lives = int(np.clip(affordable, _FEWEST_LIVES, _MOST_LIVES))

    if len(turbines) <= _MOST_TURBINES:
        runs = lives // len(turbines)
        costs = sum(_simulate(problem, lifecycle, turbines, runs, seed).values(), np.zeros((2, 1)))
        return _saving(costs, runs * len(turbines), None)

    # A difference estimator: computed costs for the whole fleet, corrected by the simulated
    # error of a sample that is drawn in proportion to remaining life.
    runs = lives // _SAMPLE
    chance = np.array([turbine.remaining for turbine in turbines], dtype=float)
    chance /= chance.sum()
    drawn = np.random.default_rng(seed).choice(len(turbines), _SAMPLE, p=chance)
    planned = [cost_to_go[turbine.id] for turbine in turbines]
    computed = np.array([planned, run_to_failure_costs(problem, turbines)])
    distinct, repeats = np.unique(drawn, return_counts=True)
    sample = [turbines[index] for index in distinct]
    simulated = _simulate(problem, lifecycle, sample, runs * int(repeats.max()), seed)
    errors = [
        (simulated[turbines[index].id][:, repeat * runs :][:, :runs].mean(1) - computed[:, index])
        / chance[index]
        for index, count in zip(distinct, repeats, strict=True)
        for repeat in range(count)
    ]
    return _saving((computed.sum(axis=1) + errors).T, runs * _SAMPLE, len(sample))


def run_to_failure_costs(problem: Problem, turbines: list[Turbine]) -> Floats:
    """The exact expected cost of each turbine's remaining life, by the renewal function."""
    ages = np.array([turbine.ages for turbine in turbines])
    ages[np.array([turbine.failed for turbine in turbines])] = -1
    remaining = np.array([turbine.remaining for turbine in turbines])
    count = int(remaining.max())
    periods = np.arange(1, count + 1)
    costs = np.zeros(len(turbines))
    for batch in batches(len(turbines), count):
        parts, all_survive = np.zeros(1), np.ones(1)
        for part, lifetime in enumerate(problem.lifetimes):
            distinct, place = np.unique(ages[batch, part], return_inverse=True)
            chances = failure_chances(lifetime, np.maximum(distinct, 0), count)
            if distinct[0] < 0:  # failed already: repaired in period 1, and new from then on
                chances[0] = np.append(1, chances[0, :-1])
            parts = parts + chances[place] * problem.corrective[part, periods]
            all_survive = all_survive * (1 - chances[place])
        paid = parts + (1 - all_survive) * problem.corrective_mobilization[periods]
        costs[batch] = (paid * (periods <= remaining[batch, None])) @ problem.discount**periods
    return costs


def _simulate(
    problem: Problem, lifecycle: Lifecycle, turbines: list[Turbine], runs: int, seed: int
) -> dict[str, Floats]:
    """By turbine, its costs under the plan and under running to failure, as (2, runs)."""
    by_turbine: dict[str, Floats] = {}
    for cohort in cohorts(turbines):
        own = problem.until(cohort.periods)
        policies = (lifecycle.planner(cohort.periods), RunToFailure())
        costs = np.array([total_costs(own, each, cohort, range(runs), seed) for each in policies])
        by_turbine |= {id: costs[..., index] for index, id in enumerate(cohort.ids)}
    return by_turbine


def _saving(costs: Floats, lives: int, sampled: int | None) -> Saving:
    planned, unplanned = costs
    saving = Estimate.of(unplanned - planned)
    return Saving(Estimate.of(planned), Estimate.of(unplanned), saving, lives, sampled)
