"""Chooses each turbine's next visit on the planning date. `quotes.py` gives it its figures.

`now` is 0 here, so column c of a `VisitOptions` is period c + 1.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Bools, Ints, any_part
from wmplan.domain.cohort import State
from wmplan.domain.plan.advice import SLACK, Advice
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.policy import LifecyclePolicy
from wmplan.planners.lifecycle.quotes import lost_standing, planned_visits, repair_visit, work_in
from wmplan.planners.lifecycle.visits import NO_VISIT, Pricer, VisitOptions, in_columns

_HARDLY = 0.005  # a chance of reaching a date


def advise(policy: LifecyclePolicy, state: State) -> list[Advice]:
    """Return the next visit of each turbine."""
    advice: dict[int, Advice] = {}
    close_calls: dict[int, list[int]] = defaultdict(list)  # rows, by the period of their visit
    by_end = np.argsort(state.ends, kind="stable")
    working = by_end[~state.is_down[by_end]]
    for rows in policy.pricer.in_batches(0, working):
        visits, is_close = _visits(policy, state[rows])
        for row, visit, is_close_call in zip(rows.tolist(), visits, is_close, strict=True):
            advice[row] = visit
            if visit.period and is_close_call:
                close_calls[visit.period].append(row)
    # The latest first, so that the cache need not keep one period's outlooks for the next.
    for period in sorted(close_calls, reverse=True):
        rows = np.array(close_calls[period])
        lists = policy.parts_at_a_visit(period, state[rows].later(period))
        for row, parts in zip(rows.tolist(), lists, strict=True):
            advice[row] = _with_list(policy.problem, state[row : row + 1], advice[row], parts)
    for row in np.flatnonzero(state.is_down).tolist():
        advice[row] = _repair(policy, state[row : row + 1])
    return [advice[row] for row in range(len(state))]


def _visits(policy: LifecyclePolicy, state: State) -> tuple[list[Advice], Bools]:
    """Return each working turbine's visit, and whether its list of parts is a close call."""
    problem = policy.problem
    options = policy.pricer.visits(0, state)
    cheapest = options.best(problem.first_lead_time)
    column = np.where(_is_out_of_reach(problem, state, options, cheapest), NO_VISIT, cheapest)
    is_overdue = options.best(lead_time=0) == 0
    visits = planned_visits(problem, state, options, column, options.parts(column), is_overdue)
    then = state.later(column + 1)
    return visits, any_part(policy.close_calls(column + 1, then, options.outlook.at(column)))


def _with_list(problem: Problem, state: State, advice: Advice, parts: Bools) -> Advice:
    """Return one turbine's visit with another list of parts."""
    assert advice.period and advice.cash is not None
    components = problem.named(parts)
    if components == advice.components:
        return advice
    work = work_in(problem, state, advice.period, parts[None])
    cash = float(work.cash[0])
    failure = advice.likely_failure
    if failure:
        failure = replace(failure, cash=failure.cash + cash - advice.cash)
    return replace(
        advice,
        components=components,
        cost=float(work.cost[0]),
        cash=cash,
        lost_revenue=float(work.lost_revenue[0]),
        likely_failure=failure if failure and set(failure.components) & set(components) else None,
    )


def _is_out_of_reach(problem: Problem, state: State, options: VisitOptions, column: Ints) -> Bools:
    """Mark the dates that a turbine will hardly reach, if it has evidence or any monitoring.

    A heuristic: such a turbine will be planned anew long before, so the date is no advice.
    """
    is_watched = state.has_evidence.any(axis=1) | problem.is_monitored
    is_unlikely = in_columns(options.survival, column) < _HARDLY
    is_first_chance = column <= problem.first_lead_time
    return is_watched & is_unlikely & ~is_first_chance & (column != options.booked)


def _repair(policy: LifecyclePolicy, state: State) -> Advice:
    """Advise on one turbine that is down."""
    problem = policy.problem
    period = _period_of_the_repair(policy.pricer, state)
    lost_revenue = lost_standing(problem, period or int(state.ends[0]))
    if period is None:
        return repair_visit(policy.pricer, state, None, state.failed[0], lost_revenue)

    then = state.later(period)
    parts = policy.parts_at_a_visit(period, then)
    onward = float(work_in(problem, state, period, parts).cost[0])
    if period < state.ends[0]:
        onward += float(policy.priced_visits(period, then.renewed(parts)).costs_to_go[0])
    cost_to_go = lost_revenue + problem.discount**period * onward
    return repair_visit(policy.pricer, state, period, parts[0], cost_to_go)


def _period_of_the_repair(pricer: Pricer, state: State) -> int | None:
    """Return when to repair one turbine, if ever. Work is done at a period's end, so from 1 on."""
    problem = pricer.problem
    options = pricer.repairs(1, state.later(1), pricer.longest_useful_wait)
    waits, least = options.best()
    if waits[0] == NEVER:
        return None
    wait = int(waits[0])
    if (problem.waiting_in_downtime * state.failed).any():
        # Waiting within the downtime is free, and defers the bill. That alone puts off no repair.
        interest = 1 - problem.discount**wait
        allowance = (SLACK + interest) * work_in(problem, state, 1, state.failed).cash[0]
        if options.costs[0, 0] <= least[0] + allowance:
            return 1
    return 1 + wait
