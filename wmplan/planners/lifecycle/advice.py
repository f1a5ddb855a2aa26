"""Each turbine's next visit on the planning date, with the figures that a report gives.

`now` is 0 here, so column c of a `VisitOptions` is period c + 1.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, any_part
from wmplan.domain.cohort import State
from wmplan.domain.plan.advice import Advice, RepairCase
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.policy import LifecyclePolicy
from wmplan.planners.lifecycle.visits import NO_VISIT, Pricer, VisitOptions, in_columns

SLACK = 0.01  # dates are "as good" while they add at most this share of the visit's cost
_HARDLY = 0.005  # a chance of reaching a date


def advise(policy: LifecyclePolicy, state: State) -> list[Advice]:
    """Return the next visit of each turbine."""
    advice: dict[int, Advice] = {}
    close_calls: dict[int, list[int]] = defaultdict(list)  # rows, by the period of their visit
    by_end = np.argsort(state.ends, kind="stable")
    working = by_end[~state.is_down[by_end]]
    for rows in policy.in_batches(0, working):
        visits, is_close = _visits(policy, state[rows])
        for row, visit, is_close_call in zip(rows.tolist(), visits, is_close, strict=True):
            advice[row] = visit
            if visit.period and is_close_call:
                close_calls[visit.period].append(row)
    # The latest first, so that the cache need not keep one period's outlooks for the next.
    for period in sorted(close_calls, reverse=True):
        rows = np.array(close_calls[period])
        then = state[rows].later(period)
        parts = policy.parts_at_a_visit(period, then)
        costs = policy.problem.visit_cost(period, then.ages, then.failed, parts)
        for row, listed, cost in zip(rows.tolist(), parts, costs.tolist(), strict=True):
            advice[row] = replace(advice[row], components=policy.problem.named(listed), cost=cost)
    for row in np.flatnonzero(state.is_down).tolist():
        advice[row] = _repair(policy, state[row : row + 1])
    return [advice[row] for row in range(len(state))]


def repair_case(pricer: Pricer, state: State, repaired_in: int | None) -> RepairCase | None:
    """Weigh the repair of one turbine that is down on the planning date, if it has a revenue."""
    problem = pricer.problem
    if not problem.may_stand:
        return None
    no_other_part = np.zeros_like(state.failed)
    downtime = problem.downtime(state.failed, no_other_part)[0] * problem.revenue[1]
    cash = problem.visit_cost(1, state.ages, state.failed, no_other_part)[0] - downtime
    unordered = replace(state.later(1), repair_in=np.array([NEVER]))
    at_once = pricer.repairs(1, unordered, longest_wait=0)
    standing = np.arange(1, (repaired_in or state.ends[0]) + 1)
    return RepairCase(
        cost=float(cash),
        earns_back=float(at_once.abandonment[0] - at_once.repair[0, 0] + cash),
        lost_revenue=float(problem.revenue[standing] @ problem.discount**standing),
    )


def _visits(policy: LifecyclePolicy, state: State) -> tuple[list[Advice], Bools]:
    """Return each working turbine's visit, and whether its list of parts is a close call."""
    problem = policy.problem
    options = policy.pricer.visits(0, state)
    cheapest = options.best(problem.first_lead_time)
    costs_to_go = options.costs(cheapest).tolist()
    column = np.where(_is_out_of_reach(problem, state, options, cheapest), NO_VISIT, cheapest)
    period = column + 1

    then = state.later(period)
    parts = options.parts(column)
    costs = problem.visit_cost(period, then.ages, state.failed, parts)
    is_close = any_part(policy.close_calls(period, then, options.outlook.at(column)))
    last_column = np.where(column == NO_VISIT, state.ends - 1, column)
    risks = (1 - in_columns(options.survival, last_column)).tolist()
    is_overdue = (options.best(lead_time=0) == 0) & (column != options.booked)
    earliest, latest = _periods_as_good(problem, options, column, costs)

    visits = []
    for row in range(len(state)):
        if column[row] == NO_VISIT:
            visits.append(Advice.no_visit(risks[row], costs_to_go[row]))
            continue
        visit = Advice(
            period=int(period[row]),
            components=problem.named(parts[row]),
            cost=float(costs[row]),
            failure_probability=risks[row],
            as_good=(int(earliest[row]), int(latest[row])),
            overdue=bool(is_overdue[row]),
            cost_to_go=costs_to_go[row],
        )
        visits.append(visit)
    return visits, is_close


def _is_out_of_reach(problem: Problem, state: State, options: VisitOptions, column: Ints) -> Bools:
    """Mark the dates that a turbine will hardly reach, if it has evidence or any monitoring.

    A heuristic: such a turbine will be planned anew long before, so the date is no advice.
    """
    is_watched = state.has_evidence.any(axis=1) | problem.is_monitored
    is_unlikely = in_columns(options.survival, column) < _HARDLY
    is_first_chance = column <= problem.first_lead_time
    return is_watched & is_unlikely & ~is_first_chance & (column != options.booked)


def _periods_as_good(
    problem: Problem, options: VisitOptions, column: Ints, costs: Floats
) -> tuple[Ints, Ints]:
    """Return the first and last period of the unbroken run of dates that cost almost the same."""
    # Only a turbine that gets as far as the visit pays for moving it.
    survival = in_columns(options.survival, column)
    allowance = SLACK * costs * survival * problem.discount ** (column + 1)
    is_as_good = options.extra <= (in_columns(options.extra, column) + allowance)[:, None]
    is_as_good &= options.possible(problem.first_lead_time)
    is_as_good &= (column != options.booked)[:, None]

    periods = np.arange(1, options.extra.shape[1] + 1)
    chosen = column[:, None] + 1
    worse_before = np.where(~is_as_good & (periods < chosen), periods, 0).max(axis=1)
    worse_after = np.where(~is_as_good & (periods > chosen), periods, len(periods) + 1).min(axis=1)
    return worse_before + 1, worse_after - 1


def _repair(policy: LifecyclePolicy, state: State) -> Advice:
    """Advise on one turbine that is down. Work is done at a period's end, so from period 1 on."""
    problem = policy.problem
    longest_wait = problem.year if problem.may_stand else 0
    waits, _ = policy.pricer.repairs(1, state.later(1), longest_wait).best()
    period = None if waits[0] == NEVER else 1 + int(waits[0])
    case = repair_case(policy.pricer, state, period)
    lost_revenue = case.lost_revenue if case else 0.0
    if period is None:
        return Advice.no_visit(failure_probability=1.0, cost_to_go=lost_revenue, repair=case)

    then = state.later(period)
    parts = policy.parts_at_a_visit(period, then)
    cost = float(problem.visit_cost(period, then.ages, then.failed, parts)[0])
    afterwards = 0.0
    if period < state.ends[0]:
        afterwards = float(policy.priced_visits(period, then.renewed(parts)).costs_to_go[0])
    return Advice(
        period=period,
        components=problem.named(parts[0]),
        cost=cost,
        failure_probability=1.0,
        as_good=(period, period),
        overdue=False,
        cost_to_go=lost_revenue + problem.discount**period * (cost + afterwards),
        repair=case,
    )
