"""What a turbine's other choices would cost, where it shares a vessel."""

import numpy as np

from wmplan.domain.cohort import State
from wmplan.domain.plan.advice import Advice, Alternatives
from wmplan.domain.problem import NEVER
from wmplan.planners.campaign.outlook import TurbinePricer
from wmplan.planners.lifecycle.alternatives import listed_parts, part_cases
from wmplan.planners.lifecycle.outlook import virtual_costs


def alternatives(pricer: TurbinePricer, state: State, advice: Advice) -> Alternatives:
    """Price another list of parts, and leaving one turbine off its campaign. The date is fixed."""
    problem = pricer.problem
    period = advice.period
    if period is None:
        return Alternatives.of_parts_only(part_cases(pricer.by_itself, state, advice, None))
    then = state.later(period)
    virtual = virtual_costs(pricer.by_itself.solved, period, then)
    worth = (virtual - problem.preventive_at(period, then.ages))[0]
    changes = np.where(listed_parts(problem, advice), worth, -worth)
    parts = part_cases(pricer.by_itself, state, advice, changes)

    is_booked = (state.booked != NEVER).any()
    must_be_repaired = state.is_down[0] and not problem.may_stand
    if is_booked or must_be_repaired:
        return Alternatives.of_parts_only(parts)
    if state.is_down[0]:
        gain = pricer.of_failed(period, then).gain[0, 0]
    else:
        gets_there = np.prod([1 - part.chance_of_failing for part in parts])
        gain = gets_there * pricer.of_working(0, state).gain[0, period]
    extra = max(0.0, float(gain * problem.discount**period))
    return Alternatives(parts, extra_by_period={}, extra_if_skipped=extra)
