"""The exact cost of repairing every failure at once, by the renewal function.

Parts then fail independently. So a period costs each part's chance of failing times its corrective
cost, and the corrective mobilization unless all survive. Arrays are (turbines, periods from 1).
"""

import numpy as np

from wmplan.domain.arrays import Floats, batches
from wmplan.domain.cohort import NO_FORECAST, Cohort
from wmplan.domain.forecast import chance_of_failing_in
from wmplan.domain.problem import Problem
from wmplan.domain.renewal import convolve, renewal_density


def exact_costs(problem: Problem, cohort: Cohort) -> Floats:
    """Return the expected cost of each turbine's remaining life, where only ages matter."""
    periods = np.arange(1, cohort.periods + 1)
    costs = np.zeros(len(cohort.ids))
    for batch in batches(len(costs), len(periods)):
        ends = cohort.state.ends[batch]
        repairs = np.zeros((len(ends), len(periods)))
        all_survive = np.ones((len(ends), len(periods)))
        for part in range(problem.parts):
            chances = _chances_of_failing(problem, cohort, batch, part)
            repairs += chances * problem.corrective[part, periods]
            all_survive *= 1 - chances
        paid = repairs + (1 - all_survive) * problem.corrective_mobilization[periods]
        is_alive = periods <= ends[:, None]
        costs[batch] = (paid * is_alive) @ problem.discount**periods
    return costs


def _chances_of_failing(problem: Problem, cohort: Cohort, turbines: slice, part: int) -> Floats:
    """Return the chance that the part in place, or a successor, fails in each period."""
    lifetime = problem.lifetimes[part]
    count = cohort.periods
    ages, age_of = np.unique(cohort.state.ages[turbines, part], return_inverse=True)
    renewals = renewal_density(lifetime, count)
    by_age = chance_of_failing_in(problem.steps_in_place(part, ages, count))
    chances = convolve(by_age, renewals)[age_of]
    forecast = cohort.state.forecast[turbines, part]
    has_forecast = forecast != NO_FORECAST
    has_failed = cohort.state.failed[turbines, part]
    if has_forecast.any() or has_failed.any():
        first_failure = chance_of_failing_in(cohort.forecasts[forecast[has_forecast], :count])
        chances[has_forecast] = convolve(first_failure, renewals)
        chances[has_failed] = renewals[:count]  # repaired in period 1, and new from then on
    return chances
