"""What the lifecycle plan saves a fleet, at an effort that does not grow with the fleet.

Running to failure is computed exactly. The planner's price of a turbine is exact up to its next
event, and assumes a cost for the life after that. Simulated lives measure only how far the next
price differs from that assumption, event by event. The sum has the mean of the life's true cost,
and none of the luck of its failures.
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, batches
from wmplan.domain.fleet import Turbine, cohorts
from wmplan.domain.problem import Problem
from wmplan.domain.renewal import failure_chances
from wmplan.planners.lifecycle.planner import Lifecycle
from wmplan.planners.lifecycle.visits import VisitPlanner
from wmplan.simulation.engine import effort_of_a_life, unfold
from wmplan.simulation.estimate import Estimate

_MOST_LIVES, _FEWEST_LIVES = 1200, 96
_EFFORT = 6e6
_ROUNDING = 1e-8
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
        return _saving(np.zeros(2), 0, 0, None)
    unplanned = float(run_to_failure_costs(problem, turbines).sum())
    longest = max(turbine.remaining for turbine in turbines)
    affordable = _EFFORT / effort_of_a_life(problem.until(longest))
    lives = int(np.clip(affordable, _FEWEST_LIVES, _MOST_LIVES))

    if len(turbines) <= _MOST_TURBINES:
        runs = lives // len(turbines)
        costs = sum(_simulate(problem, lifecycle, turbines, runs, seed).values(), np.zeros(1))
        return _saving(costs, unplanned, runs * len(turbines), None)
    # A difference estimator: computed costs for the whole fleet, corrected by the simulated
    # error of a sample that is drawn in proportion to remaining life.
    runs = lives // _SAMPLE
    chance = np.array([turbine.remaining for turbine in turbines], dtype=float)
    chance /= chance.sum()
    drawn = np.random.default_rng(seed).choice(len(turbines), _SAMPLE, p=chance)
    computed = np.array([cost_to_go[turbine.id] for turbine in turbines])
    distinct, repeats = np.unique(drawn, return_counts=True)
    sample = [turbines[index] for index in distinct]
    simulated = _simulate(problem, lifecycle, sample, runs * int(repeats.max()), seed)
    errors = [
        (simulated[turbines[index].id][repeat * runs :][:runs].mean() - computed[index])
        / chance[index]
        for index, count in zip(distinct, repeats, strict=True)
        for repeat in range(count)
    ]
    return _saving(computed.sum() + np.array(errors), unplanned, runs * _SAMPLE, len(sample))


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
    """By turbine, an estimate of its expected cost under the plan from each run."""
    by_turbine: dict[str, Floats] = {}
    for cohort in cohorts(turbines):
        policy = _Audited(lifecycle.planner(cohort.periods))
        was_priced = np.tile(~cohort.failed.any(axis=1), runs)  # a known failure is no forecast
        costs = np.zeros(len(was_priced))
        for step in unfold(problem.until(cohort.periods), policy, cohort, range(runs), seed):
            price, assumed = (0, 0) if step.period == cohort.periods else policy.last
            if step.period == 0:
                costs += np.where(was_priced, price, 0)
                continue
            surprise = price + np.where(was_priced[step.lives], -assumed, step.cost)
            costs[step.lives] += problem.discount**step.period * surprise
            was_priced[step.lives] = True
        by_turbine |= zip(cohort.ids, costs.reshape(runs, -1).T, strict=True)
    return by_turbine


class _Audited:
    """The planner as a policy that remembers its last prices, and what was assumed of them."""

    def __init__(self, planner: VisitPlanner) -> None:
        self._planner, self.at_failure = planner, planner.at_failure
        self.last: tuple[Floats, Floats] = np.zeros(0), np.zeros(0)

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        periods, parts, price = self._planner.priced_visit(now, ages)
        self.last = price, self._planner.assumed_cost_to_go(now, ages)
        return periods, parts


def _saving(planned: Floats, unplanned: float, lives: int, sampled: int | None) -> Saving:
    rounding = _ROUNDING * unplanned  # even a computed figure claims no more than this
    cost = Estimate.of(planned)
    error = max(cost.standard_error or 0, rounding)
    saved = unplanned - cost.mean if abs(unplanned - cost.mean) > rounding else 0.0
    return Saving(
        expected_cost=Estimate(unplanned - saved, error),
        run_to_failure_cost=Estimate(unplanned, rounding),
        saving=Estimate(saved, error),
        lives=lives,
        sampled_turbines=sampled,
    )
