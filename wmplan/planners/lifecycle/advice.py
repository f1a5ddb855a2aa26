"""Each turbine's next visit on the planning date, with the figures that a report gives."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints, any_part
from wmplan.domain.cohort import State
from wmplan.domain.fleet import Visit
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.planner import Lifecycle
from wmplan.planners.lifecycle.visits import NO_VISIT, Prices, VisitPrices

SLACK = 0.01  # dates are "as good" while they add at most this share of the visit's cost
_HARDLY = 0.005


@dataclass(frozen=True)
class RepairCase:
    """Whether repairing a failed turbine in period 1 pays, in money of that period."""

    cost: float  # the failed parts and the mobilization, without the downtime
    earns_back: float  # the revenue of the remaining life, less the downtime and later work
    lost_revenue: float  # until the advised repair, or else the end of life, in today's money


@dataclass(frozen=True)
class Advice(Visit):
    """One turbine's next visit."""

    cost: float | None  # as paid in that period
    failure_probability: float  # up to the visit; with none planned, up to the end of life
    as_good: tuple[int, int] | None  # the first and last period that cost almost the same
    overdue: bool  # best done at once
    cost_to_go: float  # the planner's own estimate for the remaining life
    repair: RepairCase | None = None  # for a failed turbine that has a revenue


def advise(planner: Lifecycle, state: State) -> list[Advice]:
    """The next visit of each turbine."""
    advice: dict[int, Advice] = {}
    by_end = np.argsort(state.ends, kind="stable")
    close_calls = defaultdict(list)  # by the period of the visit
    for rows in planner.in_batches(0, by_end[~state.is_down[by_end]]):
        visits, is_close = _visits(planner, state[rows])
        advice |= zip(rows.tolist(), visits, strict=True)
        for row in rows[is_close].tolist():
            close_calls[advice[row].period or 0].append(row)
    # The latest first, so that the planner need not keep one period's outlooks for the next.
    for _, own in sorted(close_calls.items(), reverse=True):
        better = _with_best_lists(planner, state[np.array(own)], [advice[row] for row in own])
        advice |= zip(own, better, strict=True)
    for row in np.flatnonzero(state.is_down).tolist():
        advice[row] = _repair(planner, state[row : row + 1])
    return [advice[row] for row in range(len(state))]


def extra_by_period(planner: Lifecycle, state: State) -> Floats:
    """What moving one working turbine's visit to each period would add; NaN where it cannot go."""
    prices, lead_time = planner.prices.of_working(0, state), planner.problem.first_lead_time
    extra = prices.extra[0] - prices.extra[0, prices.best(lead_time)[0]]
    return np.where(prices.possible(lead_time)[0], extra, np.nan)


def repair_case(prices: VisitPrices, state: State, repaired_in: int | None) -> RepairCase:
    """For one turbine that is down on the planning date, and has a revenue."""
    problem, nothing = prices.problem, np.zeros_like(state.failed)
    at_once = prices.of_failed(1, replace(state.later(1), repair_in=np.array([NEVER])), 0)
    downtime = problem.downtime(state.failed, nothing)[0] * problem.revenue[1]
    cash = problem.visit_cost(1, state.ages, state.failed, nothing)[0] - downtime
    standing = np.arange(1, (repaired_in or state.ends[0]) + 1)
    return RepairCase(
        cost=float(cash),
        earns_back=float(at_once.abandonment[0] - at_once.repair[0, 0] + cash),
        lost_revenue=float(problem.revenue[standing] @ problem.discount**standing),
    )


def _visits(planner: Lifecycle, state: State) -> tuple[list[Advice], Bools]:
    """Each turbine's visit, and whether its list of parts is a close call."""
    problem, prices = planner.problem, planner.prices.of_working(0, state)
    best, unhurried = prices.best(problem.first_lead_time), prices.best()
    costs_to_go = prices.costs(best).tolist()
    # A date that a part with a finding or an alarm will hardly reach is no advice.
    is_foretold = state.has_evidence.any(axis=1) | problem.is_monitored
    is_too_late = prices.survival[np.arange(len(best)), best] < _HARDLY
    best[is_foretold & is_too_late & (best > problem.first_lead_time) & (best != prices.booked)] = (
        NO_VISIT
    )
    parts = prices.parts(best)
    close_calls = planner.close_calls(best + 1, state.later(best + 1), prices.outlook.at(best))
    is_close = (best != NO_VISIT) & any_part(close_calls)
    costs = problem.visit_cost(best + 1, state.later(best + 1).ages, state.failed, parts)
    last = np.where(best == NO_VISIT, state.ends - 1, best)
    risks = (1 - prices.survival[np.arange(len(best)), last]).tolist()
    earliest, latest = _as_good(problem, prices, best, costs)
    visits = [
        Advice(None, (), None, risks[row], None, False, costs_to_go[row])
        if column == NO_VISIT
        else Advice(
            period=column + 1,
            components=problem.named(parts[row]),
            cost=float(costs[row]),
            failure_probability=risks[row],
            as_good=(earliest[row], latest[row]),
            overdue=bool(unhurried[row] == 0 and column != prices.booked[row]),
            cost_to_go=costs_to_go[row],
        )
        for row, column in enumerate(best.tolist())
    ]
    return visits, is_close


def _with_best_lists(planner: Lifecycle, state: State, advice: list[Advice]) -> list[Advice]:
    """For visits in one period: with the parts that the planner will really replace then."""
    problem, period = planner.problem, advice[0].period or 0
    then = state.later(period)
    parts = planner.at_a_visit(period, then)
    costs = problem.visit_cost(period, then.ages, then.failed, parts).tolist()
    return [
        replace(each, components=problem.named(own), cost=cost)
        for each, own, cost in zip(advice, parts, costs, strict=True)
    ]


def _as_good(
    problem: Problem, prices: Prices, best: Ints, costs: Floats
) -> tuple[list[int], list[int]]:
    """The first and last period of the unbroken run of dates that cost almost the same."""
    chosen, columns = (np.arange(len(best)), best), np.arange(prices.extra.shape[1])
    # Only a turbine that gets as far as the visit pays for moving it.
    allowance = SLACK * costs * prices.survival[chosen] * problem.discount ** (best + 1)
    is_fine: Bools = prices.extra <= (prices.extra[chosen] + allowance)[:, None]
    is_fine &= prices.possible(problem.first_lead_time) & (best != prices.booked)[:, None]
    is_before, is_after = columns < best[:, None], columns > best[:, None]
    earliest = np.where(~is_fine & is_before, columns, -1).max(axis=1) + 2
    latest = np.where(~is_fine & is_after, columns, len(columns)).min(axis=1)
    return earliest.tolist(), latest.tolist()


def _repair(planner: Lifecycle, state: State) -> Advice:
    """Work is done at a period's end, so the first chance to repair is period 1."""
    problem = planner.problem
    repairs = planner.prices.of_failed(1, state.later(1), problem.year if problem.may_stand else 0)
    wait = int(repairs.best()[0][0])
    case = (
        repair_case(planner.prices, state, None if wait == NEVER else 1 + wait)
        if problem.may_stand
        else None
    )
    lost = case.lost_revenue if case else 0.0
    if wait == NEVER:
        return Advice(None, (), None, 1.0, None, False, lost, case)
    period, then = 1 + wait, state.later(1 + wait)
    parts = planner.at_a_visit(period, then)
    cost = float(problem.visit_cost(period, then.ages, then.failed, parts)[0])
    rest = 0.0
    if period < state.ends[0]:
        rest = float(planner.priced_visit(period, then.renewed(parts))[2][0])
    cost_to_go = lost + problem.discount**period * (cost + rest)
    return Advice(
        period, problem.named(parts[0]), cost, 1.0, (period, period), False, cost_to_go, case
    )
