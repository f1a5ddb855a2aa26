"""What the lifecycle plan saves a fleet, at an effort that does not grow with the fleet.

The planner's price of a turbine is exact up to its next event, and assumes a cost for the life
after that. Simulated lives therefore need to measure only how far each event and each later price
differ from what was assumed. The sum has the mean of the life's true cost, and none of the luck of
its failures. Alarms are no part of the prices, so monitored turbines are simulated plainly, and
more.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, batches
from wmplan.domain.cohort import NO_FORECAST, Cohort, State
from wmplan.domain.estimate import Estimate
from wmplan.domain.forecast import chance_of_failing_in
from wmplan.domain.problem import Problem
from wmplan.domain.renewal import convolve, failure_chances, renewal_density
from wmplan.planners.by_age import only_ages_matter
from wmplan.planners.lifecycle.advice import advise
from wmplan.planners.lifecycle.confidence import costs_by_draw, sharing_a_turbine
from wmplan.planners.lifecycle.planner import Lifecycle
from wmplan.world.engine import effort_of_a_life, unfold
from wmplan.world.lives import SimulatedLives
from wmplan.world.own_visits import OwnVisits

_MOST_LIVES, _FEWEST_LIVES = 1200, 48
_EFFORT = 6e6
_MONITORED = 12  # times as many lives
_ROUNDING = 1e-8


@dataclass(frozen=True)
class Saving:
    """The plan's expected cost, that of running to failure, and their difference."""

    expected_cost: Estimate
    run_to_failure_cost: Estimate
    saving: Estimate
    lives: int
    sampled_turbines: int | None  # None: all were simulated


@dataclass(frozen=True)
class Share:
    """The figures of some turbines, in the order of `Saving`, with the variance of each."""

    means: Floats
    variances: Floats
    lives: int
    simulated: int
    turbines: int
    by_draw: Floats  # their costs over what the learned lifetimes might be


def total_saving(shares: Sequence[Share]) -> Saving:
    """Different turbines meet independent lives, so their variances add."""
    cost, unplanned, saved = np.sum([np.zeros(3), *(each.means for each in shares)], axis=0)
    errors = np.sqrt(np.sum([np.zeros(3), *(each.variances for each in shares)], axis=0))
    rounding = _ROUNDING * unplanned  # even a computed figure claims no more than this
    if abs(saved) <= rounding:
        cost, saved = unplanned, 0.0
    estimates = [
        Estimate(float(mean), float(max(error, rounding)))
        for mean, error in zip((cost, unplanned, saved), errors, strict=True)
    ]
    simulated, turbines = (
        sum(each.simulated for each in shares),
        sum(each.turbines for each in shares),
    )
    lives = sum(each.lives for each in shares)
    return Saving(
        estimates[0], estimates[1], estimates[2], lives, simulated if simulated < turbines else None
    )


def saving_of(
    planner: Lifecycle, cohort: Cohort, priced: Floats, portion: float, seed: int
) -> Share:
    """`priced` is the planner's own cost of each turbine, and `portion` their share of the fleet.

    Every turbine is priced. Where there are too many to simulate, a sample corrects the prices.
    """
    problem, turbines = planner.problem, len(cohort.ids)
    lives = portion * min(_EFFORT / effort_of_a_life(problem), _MOST_LIVES)
    lives = int(max(lives, _FEWEST_LIVES) * (_MONITORED if problem.is_monitored else 1))
    count = min(turbines, lives // 2)
    rows = np.sort(np.random.default_rng(seed).choice(turbines, count, replace=False))
    sample, runs = cohort[rows], lives // count
    errors = np.zeros((2, runs, count))
    errors[0] = _simulate(planner, sample, runs, seed) - priced[rows]
    if only_ages_matter(problem, cohort):
        unplanned = run_to_failure_costs(problem, cohort)
    else:
        reaction = Lifecycle(problem, cohort, by_age=False)
        unplanned = np.array([each.cost_to_go for each in advise(reaction, cohort.state)])
        errors[1] = _simulate(reaction, sample, runs, seed) - unplanned[rows]
    errors = np.array([*errors, errors[1] - errors[0]])
    means = np.array([priced.sum(), unplanned.sum(), unplanned.sum() - priced.sum()])
    if count == turbines:
        variances = errors.var(axis=1, ddof=1).sum(axis=1) / runs
    else:
        variances = turbines**2 * errors.mean(axis=1).var(axis=1, ddof=1) / count
    means += turbines * errors.mean(axis=(1, 2))
    by_draw = costs_by_draw(problem, cohort.state, sharing_a_turbine(problem))
    return Share(means, variances, runs * count, count, turbines, by_draw)


def run_to_failure_costs(problem: Problem, cohort: Cohort) -> Floats:
    """The exact expected cost of each turbine's remaining life, by the renewal function."""
    count = cohort.periods
    periods, costs = np.arange(1, count + 1), np.zeros(len(cohort.ids))
    for batch in batches(len(costs), count):
        state, parts, all_survive = cohort.state[batch], np.zeros(1), np.ones(1)
        for part, lifetime in enumerate(problem.lifetimes):
            distinct, place = np.unique(state.ages[:, part], return_inverse=True)
            chances = failure_chances(lifetime, distinct, count)[place]
            forecast, failed = state.forecast[:, part], state.failed[:, part]
            if (known := forecast != NO_FORECAST).any() or failed.any():
                density = renewal_density(lifetime, count)
                chances[known] = convolve(
                    chance_of_failing_in(cohort.forecasts[forecast[known], :count]), density
                )
                chances[failed] = density[:count]  # repaired in period 1, and new from then on
            parts = parts + chances * problem.corrective[part, periods]
            all_survive = all_survive * (1 - chances)
        paid = parts + (1 - all_survive) * problem.corrective_mobilization[periods]
        costs[batch] = (paid * (periods <= state.ends[:, None])) @ problem.discount**periods
    return costs


def _simulate(planner: Lifecycle, cohort: Cohort, runs: int, seed: int) -> Floats:
    """An estimate of each turbine's expected cost from each run: (runs, turbines)."""
    problem = planner.problem
    lives = SimulatedLives(problem, cohort, range(runs), seed)
    audit = _Audit(planner, len(lives))
    for step in unfold([lives], OwnVisits(lives, planner if problem.is_monitored else audit)):
        weight = problem.discount**step.period
        audit.costs[step.lives] += weight * step.cost
        audit.costs[step.standing] += weight * problem.revenue[step.period]
    return audit.costs.reshape(runs, -1)


class _Audit:
    """The planner as a policy that adds each price to a life's costs, and takes off what that
    price assumed of the event that really came. The two are equal on average."""

    def __init__(self, planner: Lifecycle, lives: int) -> None:
        self._planner, self.costs = planner, np.zeros(lives)
        self._was_priced = np.zeros(lives, dtype=bool)

    def next_visit(self, now: int, state: State) -> tuple[Ints, Bools]:
        periods, parts, price = self._planner.priced_visit(now, state)
        self._was_priced[state.life] = working = ~state.is_down
        self.costs[state.life[working]] += self._planner.problem.discount**now * price[working]
        return periods, parts

    def scope(self, now: int, state: State, planned: Bools) -> Bools:
        if len(priced := state[self._was_priced[state.life]]):
            assumed = self._planner.prices.assumed(now, priced)
            self.costs[priced.life] -= self._planner.problem.discount**now * assumed
        return self._planner.scope(now, state, planned)
