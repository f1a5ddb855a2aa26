"""The turbines' work on a given crew calendar, within the crew's capacity."""

from collections.abc import Callable

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.milp import assign
from wmplan.planners.farm.calendars import Batches
from wmplan.planners.farm.problem import AWAY, FarmProblem, visits_of
from wmplan.planners.farm.turbines import Turbines

Solve = Callable[[Floats], tuple[Floats, Ints]]  # from visits' prices to costs and work

_PRICE_STEPS, _ROUNDINGS = 60, 3
_MOST_FILLS = 4


def assign_work(
    problem: FarmProblem, chain: Turbines, crew: Ints, start: Floats, scale: float
) -> Ints:
    """Price the full days, and give the batches that these prices form their best days.

    `start` holds first prices by farm and period, and `scale` is what moving a visit may cost.
    """
    on_crew_days = _only(crew[:, None] == problem.farm_of)
    _, work = chain.solve(on_crew_days)
    if _load(work, problem).max() <= problem.capacity:
        return work
    prices = np.where(crew == AWAY, 0, start[crew, np.arange(problem.periods)])
    trend = np.zeros(problem.periods)
    found = []
    for step in range(1, _PRICE_STEPS + 1):
        _, work = chain.solve(on_crew_days + prices[:, None].astype(np.float32))
        trend += ((_load(work, problem) / problem.capacity - 1).clip(max=2) - trend) / 2
        prices = np.maximum(prices + scale * 0.94**step * trend, 0)
        if step > _PRICE_STEPS / 2 and step % (_PRICE_STEPS // 2 // _ROUNDINGS) == 0:
            found.append(refill(problem, chain.solve, crew, _best_days(problem, chain, crew, work)))
    work = min(found, key=lambda each: each[0])[1]
    found.append(refill(problem, chain.solve, crew, _best_days(problem, chain, crew, work)))
    return min(found, key=lambda each: each[0])[1]


def refill(problem: FarmProblem, solve: Solve, crew: Ints, booked: Bools) -> tuple[float, Ints]:
    """Plan each turbine on the days booked for it, then hand out the spare places by gain."""
    present = crew[:, None] == problem.farm_of
    costs, work = solve(_only(booked))
    for _ in range(_MOST_FILLS):
        booked = visits_of(work, problem.periods)
        spare = problem.capacity - booked.sum(axis=1)
        new_costs, new_work = solve(_only(booked | (present & (spare > 0)[:, None])))
        change = visits_of(new_work, problem.periods).astype(int) - booked
        gaining = np.flatnonzero(new_costs < costs - 1e-6 * np.abs(costs))
        for turbine in gaining[np.argsort((new_costs - costs)[gaining], kind="stable")]:
            if (change[:, turbine] <= spare).all():
                spare -= change[:, turbine]
                costs[turbine], work[turbine] = new_costs[turbine], new_work[turbine]
        if not len(gaining) or spare.min() > 0:
            break
    return float(costs.sum(dtype=float)), work


def _best_days(problem: FarmProblem, chain: Turbines, crew: Ints, work: Ints) -> Bools:
    batches = Batches.of(chain, work)
    extra = np.where(crew == problem.farm_of[batches.turbine, None], batches.extra, np.inf)
    rows, days = assign(extra, problem.capacity)
    booked = np.zeros((problem.periods, problem.turbines), dtype=bool)
    booked[days, batches.turbine[rows]] = True
    return booked


def _load(work: Ints, problem: FarmProblem) -> Ints:
    return visits_of(work, problem.periods).sum(axis=1)


def _only(allowed: Bools) -> Floats:
    return np.where(allowed, np.float32(0), np.float32(np.inf))
