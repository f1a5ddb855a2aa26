"""What a turbine's other choices would cost, where it shares a vessel."""

import numpy as np

from wmplan.domain.cohort import State
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.turbines import GAIN, TurbineOutlooks
from wmplan.planners.lifecycle.advice import Advice
from wmplan.planners.lifecycle.alternatives import Alternatives, part_cases


def alternatives_on_a_campaign(
    terms: TurbineOutlooks, state: State, advice: Advice
) -> Alternatives:
    """Its date is the campaign's, so it can only be left off the list."""
    problem, period = terms.problem, advice.period
    if period is None:
        return Alternatives(part_cases(terms.prices, state, advice, None), {}, None)
    then = state.later(period)
    worth = terms.prices.outlooks.virtual_costs(period, then) - problem.preventive_at(
        period, then.ages
    )
    changes = np.where(np.isin(problem.names, advice.components), worth[0], -worth[0])
    parts = part_cases(terms.prices, state, advice, changes)
    if (state.booked != NEVER).any() or (state.is_down[0] and not problem.may_stand):
        return Alternatives(parts, {}, None)
    if state.is_down[0]:
        gain = terms.of_failed(period, then)[0, 0, GAIN]
    else:
        gain = (1 - np.array([each.chance_of_failing for each in parts])).prod()
        gain *= terms.of_working(0, state)[0, period, GAIN]
    return Alternatives(parts, {}, max(0.0, float(gain * problem.discount**period)))
