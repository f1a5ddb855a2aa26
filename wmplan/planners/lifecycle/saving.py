"""What the lifecycle plan saves one cohort, at an effort that does not grow with the fleet.

The planner's price of a turbine is exact up to its next event, and assumes a cost for the life
after that. Simulated lives therefore need to measure only how far each event and each later price
differ from what was assumed:

    estimate = the sum over a life of [what is paid + each new price - what the last price assumed]

That sum has the mean of the life's true cost, and none of the luck of its failures. Alarms are no
part of the prices, so monitored turbines are simulated plainly, and more. Arrays are
(runs, turbines).
"""

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.cohort import Cohort, State
from wmplan.domain.problem import Problem
from wmplan.planners.lifecycle.advice import advise
from wmplan.planners.lifecycle.confidence import costs_by_draw, sharing_a_turbine
from wmplan.planners.lifecycle.policy import LifecyclePolicy
from wmplan.planners.lifecycle.run_to_failure import exact_costs
from wmplan.planners.lifecycle.tables import SolvedDesign
from wmplan.planners.saving import SampledMean, SavingShare
from wmplan.planners.yearly import YearlyShare, YearlyTotals
from wmplan.world.engine import World, effort_of_a_life
from wmplan.world.lives import SimulatedLives
from wmplan.world.own_visits import OwnVisits

# For the whole fleet.
_MOST_LIVES = 1200
_EFFORT = 6e6
# For each design.
_FEWEST_LIVES = 48
_MONITORED = 12  # times as many lives


def saving_of(
    policy: LifecyclePolicy,
    baseline: SolvedDesign | None,
    cohort: Cohort,
    prices: Floats,
    portion: float,
    seed: int,
    year_of: Ints,
) -> SavingShare:
    """Estimate the cohort's cost with the plan, and running to failure, on common lives.

    `prices` is the planner's own cost of each turbine, and `portion` their share of the fleet.
    `baseline` answers failures, alarms and bookings; without one, the renewal function gives that
    cost exactly. Every turbine is priced. Where there are too many to simulate, a sample corrects
    the prices.
    """
    problem = policy.problem
    turbines = len(cohort.ids)
    lives = _lives_to_simulate(problem, portion)
    sampled = min(turbines, lives // 2)
    runs = lives // sampled
    rows = np.sort(np.random.default_rng(seed).choice(turbines, sampled, replace=False))

    yearly = YearlyTotals(year_of, runs * sampled, by_life=True)
    errors = _simulated_costs(policy, cohort[rows], runs, seed, yearly) - prices[rows]
    by_year = yearly.totals.reshape(runs, sampled, *yearly.totals.shape[1:])
    baseline_errors: Floats
    if baseline is None:
        baseline_prices = exact_costs(problem, cohort)
        baseline_errors = np.zeros_like(errors)
    else:
        reaction = LifecyclePolicy(baseline)
        baseline_prices = np.array([visit.cost_to_go for visit in advise(reaction, cohort.state)])
        baseline_errors = _simulated_costs(reaction, cohort[rows], runs, seed)
        baseline_errors -= baseline_prices[rows]
    priced_saving = baseline_prices.sum() - prices.sum()
    unseen = _unseen_event(problem, cohort, runs * sampled)
    unplanned = _corrected(baseline_prices.sum(), baseline_errors, turbines)
    return SavingShare(
        planned=_corrected(prices.sum(), errors, turbines) + unseen,
        unplanned=unplanned + unseen if baseline else unplanned,
        saved=_corrected(priced_saving, baseline_errors - errors, turbines) + unseen,
        lives=runs * sampled,
        simulated_turbines=sampled,
        turbines=turbines,
        by_draw=costs_by_draw(problem, cohort.state, sharing_a_turbine(problem)),
        by_year=YearlyShare(*_sum_over_all(by_year, turbines)),
    )


def _lives_to_simulate(problem: Problem, portion: float) -> int:
    for_the_fleet = min(_EFFORT / effort_of_a_life(problem), _MOST_LIVES)
    lives = max(portion * for_the_fleet, _FEWEST_LIVES)
    return int(lives * _MONITORED if problem.is_monitored else lives)


def _corrected(priced: float, errors: Floats, turbines: int) -> SampledMean:
    """Correct the sum of all turbines' prices by the errors that were simulated on some."""
    error, variance = _sum_over_all(errors, turbines)
    return SampledMean(float(priced + error), float(variance))


def _sum_over_all(values: Floats, turbines: int) -> tuple[Floats, Floats]:
    """Estimate a sum over all turbines from (runs, some turbines, …), with its variance."""
    runs, sampled = values.shape[:2]
    if sampled == turbines:
        variance = values.var(axis=0, ddof=1).sum(axis=0) / runs
    else:  # then the choice of turbines adds to the variance
        variance = turbines**2 * values.mean(axis=0).var(axis=0, ddof=1) / sampled
    return turbines * values.mean(axis=(0, 1)), variance


def _unseen_event(problem: Problem, cohort: Cohort, lives: int) -> SampledMean:
    """Return the variance of a rare, large correction that these lives may all have missed.

    No price foresees a part that fails in a stopped turbine, or while a new plan waits for its lead
    time. A sample without such a failure would claim too much, so half of one is counted.
    """
    may_be_down = problem.may_stand or cohort.state.is_down.any()
    if not (problem.lead_time > 1 or (may_be_down and problem.parts > 1)):
        return SampledMean()
    surprise = max(float((problem.corrective - problem.preventive).mean(axis=1).max()), 0.0)
    return SampledMean(variance=(surprise * len(cohort.ids) / lives) ** 2 / 2)


def _simulated_costs(
    policy: LifecyclePolicy,
    cohort: Cohort,
    runs: int,
    seed: int,
    yearly: YearlyTotals | None = None,
) -> Floats:
    """Return an estimate of each turbine's expected cost from each run."""
    problem = policy.problem
    lives = SimulatedLives(problem, cohort, range(runs), seed)
    audit = _Audit(policy, len(lives))
    dispatcher = OwnVisits(lives, policy if problem.is_monitored else audit)
    paid = np.zeros(len(lives))
    for step in World([lives], dispatcher).steps():
        if yearly:
            yearly.enter(step)
        weight = problem.discount**step.period
        paid[step.lives] += weight * step.cost
        paid[step.standing] += weight * problem.standing_loss[step.period]
    return (paid + audit.priced_less_assumed).reshape(runs, -1)


class _Audit:
    """Follows the policy, and keeps each life's prices less what they assumed of the next event.

    The two are equal on average, so their difference takes the luck out of what the life pays.
    """

    def __init__(self, policy: LifecyclePolicy, lives: int) -> None:
        self._policy = policy
        self._discount = policy.problem.discount
        self._was_priced = np.zeros(lives, dtype=bool)
        self.priced_less_assumed = np.zeros(lives)

    def next_visit(self, now: int, state: State) -> tuple[Ints, Bools]:
        visits = self._policy.priced_visits(now, state)
        works = ~state.is_down
        self._was_priced[state.life] = works
        prices = self._discount**now * visits.costs_to_go[works]
        self.priced_less_assumed[state.life[works]] += prices
        return visits.periods, visits.parts

    def scope(self, now: int, state: State, planned: Bools) -> Bools:
        priced = state[self._was_priced[state.life]]
        if len(priced):
            assumed = self._policy.pricer.assumed_cost(now, priced)
            self.priced_less_assumed[priced.life] -= self._discount**now * assumed
        return self._policy.scope(now, state, planned)
