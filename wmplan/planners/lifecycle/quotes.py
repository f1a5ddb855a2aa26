"""The figures of visits whose dates and lists are chosen, whichever planner chose them.

Each `state` is that of the planning date, so column c of a `VisitOptions` is period c + 1.
"""

from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.cohort import State
from wmplan.domain.plan.advice import SLACK, Advice, LikelyFailure, RepairCase
from wmplan.domain.problem import NEVER, Problem
from wmplan.domain.work import PricedWork, price_work
from wmplan.planners.lifecycle.visits import NO_VISIT, Pricer, VisitOptions, in_columns


def planned_visits(
    problem: Problem,
    state: State,
    options: VisitOptions,
    column: Ints,
    parts: Bools,
    is_overdue: Bools,
) -> list[Advice]:
    """Return the advice to visit working turbines in these columns, or NO_VISIT."""
    period = column + 1
    work = work_in(problem, state, period, parts)
    last_column = np.where(column == NO_VISIT, state.ends - 1, column)
    risks = (1 - in_columns(options.survival, last_column)).tolist()
    costs_to_go = options.costs(options.best(problem.first_lead_time)).tolist()
    earliest, latest = _periods_as_good(problem, options, column, work.cost)

    visits = []
    for row in range(len(state)):
        if column[row] == NO_VISIT:
            visits.append(Advice.no_visit(risks[row], costs_to_go[row]))
            continue
        likely_failure = None
        if risks[row] > LikelyFailure.CHANCE:
            log_survives = options.outlook.log_survives[row, :, : period[row]]
            likely_failure = _likely_failure(
                problem, state[row : row + 1], log_survives, parts[row]
            )
        visit = Advice(
            period=int(period[row]),
            components=problem.named(parts[row]),
            cost=float(work.cost[row]),
            cash=float(work.cash[row]),
            lost_revenue=float(work.lost_revenue[row]),
            failure_probability=risks[row],
            as_good=(int(earliest[row]), int(latest[row])),
            overdue=bool(is_overdue[row] and column[row] != options.booked[row]),
            cost_to_go=costs_to_go[row],
            likely_failure=likely_failure,
        )
        visits.append(visit)
    return visits


def repair_visit(
    pricer: Pricer, state: State, period: int | None, parts: Bools, cost_to_go: float
) -> Advice:
    """Return the advice to repair one stopped turbine in a period, or never."""
    problem = pricer.problem
    case = _repair_case(pricer, state, period)
    if period is None:
        return Advice.no_visit(failure_probability=1.0, cost_to_go=cost_to_go, repair=case)
    work = work_in(problem, state, period, parts[None])
    standing = problem.standing_loss[1 : period + 1].sum()
    return Advice(
        period=period,
        components=problem.named(parts),
        cost=float(work.cost[0]),
        cash=float(work.cash[0]),
        lost_revenue=float(standing + work.lost_revenue[0]),
        failure_probability=1.0,
        as_good=(period, period),
        overdue=False,
        cost_to_go=cost_to_go,
        repair=case,
    )


def work_in(problem: Problem, state: State, period: int | Ints, parts: Bools) -> PricedWork:
    """Price a visit with these parts, if nothing more fails before it."""
    ages = state.later(period).ages
    return price_work(problem, period, state.ends, ages, state.failed_in, parts)


def lost_standing(problem: Problem, until: int) -> float:
    """Return what a stopped turbine loses up to the end of a period, in today's money."""
    periods = np.arange(1, until + 1)
    return float(problem.standing_loss[periods] @ problem.discount**periods)


def _repair_case(pricer: Pricer, state: State, repaired_in: int | None) -> RepairCase | None:
    """Weigh the repair of one turbine that is down on the planning date, if it has a revenue."""
    problem = pricer.problem
    if not problem.may_stand:
        return None
    cash = work_in(problem, state, 1, state.failed).cash[0]
    unordered = replace(state.later(1), repair_in=np.array([NEVER]))
    at_once = pricer.repairs(1, unordered, longest_wait=0)
    return RepairCase(
        cost=float(cash),
        earns_back=float(at_once.abandonment[0] - at_once.repair[0, 0] + cash),
        lost_revenue=lost_standing(problem, repaired_in or int(state.ends[0])),
    )


def _likely_failure(
    problem: Problem, state: State, log_survives: Floats, parts: Bools
) -> LikelyFailure | None:
    """Say what to expect if one turbine's listed parts will probably not see a visit that is near.

    `log_survives` is (parts, periods up to the visit).
    """
    period = log_survives.shape[1]
    log_survival = log_survives.sum(axis=1) * parts
    chance = -float(np.expm1(log_survival.sum()))
    is_near = period <= problem.first_lead_time + problem.year  # a later one is only a forecast
    if chance <= LikelyFailure.CHANCE or not is_near:
        return None
    fails = -np.expm1(log_survival) > LikelyFailure.CHANCE
    fails[log_survival.round(9).argmin()] = True  # the weakest, even where none is probable alone
    failed_in = np.where(fails, period, NEVER)
    repair = work_in(problem, replace(state, failed_in=failed_in[None]), period, parts[None])
    return LikelyFailure(problem.named(fails), chance, float(repair.cash[0]))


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
