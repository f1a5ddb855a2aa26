"""Verify and price a schedule from the model's definition. It knows no solver."""

from itertools import pairwise

import numpy as np

from wmplan.planners.farm.problem import AWAY, FarmProblem, Schedule


def violations(problem: FarmProblem, schedule: Schedule) -> list[str]:
    """Each rule that a schedule breaks, in words."""
    crew, work, visits = schedule.crew, schedule.work, schedule.visits()
    stops = [(period, crew[period]) for period in np.flatnonzero(crew != AWAY)]
    broken = {
        "the crew is at a closed farm": any(not problem.open[farm, at] for at, farm in stops),
        "the crew does not start where it is": any(
            at < problem.ready[farm] for at, farm in stops[:1]
        ),
        "the crew has no time to travel": any(
            arrives - leaves <= problem.travel[origin, goal]
            for (leaves, origin), (arrives, goal) in pairwise(stops)
        ),
        "work is done without the crew": (visits & (crew[:, None] != problem.farm_of)).any(),
        "the capacity is exceeded": (visits.sum(axis=1) > problem.capacity).any(),
        "barred work is done": np.isinf(
            np.take_along_axis(problem.maintenance, work[..., None], 2)
        ).any(),
    }
    pairs = (
        problem.grouped[:, :, None] & problem.grouped[:, None] & ~np.eye(problem.parts, dtype=bool)
    )
    coincide = work[:, :, None] == work[:, None]
    if problem.policy.grouping == "single":
        broken["parts share a visit"] = (pairs & coincide & (work < problem.periods)[:, None]).any()
    elif problem.policy.grouping == "together":
        broken["a batch is split"] = (pairs & ~coincide).any()
    return [rule for rule, is_broken in broken.items() if is_broken]


def price(problem: FarmProblem, schedule: Schedule) -> dict[str, float]:
    """The parts of the controllable cost."""
    work, visits, periods = schedule.work, schedule.visits().T, np.arange(problem.periods)
    stops = np.flatnonzero(schedule.crew != AWAY)
    maintenance = np.take_along_axis(problem.maintenance, work[..., None], 2)[..., 0]
    is_down = periods <= np.where(problem.failed, work, -1).max(axis=1, keepdims=True)
    in_place = periods <= work[..., None]
    any_fails = 1 - (1 - problem.fails * in_place).prod(axis=1)
    costs = {
        "farm_visits": problem.visit_cost[schedule.crew[stops], stops].sum(),
        "turbine_visits": (visits * problem.mobilization).sum(),
        "maintenance": maintenance[work < problem.periods].sum(),
        "deferred": maintenance[work == problem.periods].sum(),
        "deferred_visits": problem.deferred_visits[work == problem.periods].sum(),
        "late": (problem.late_cost * np.maximum(work - problem.deadline, 0)).sum(),
        "lost_revenue": (problem.revenue[problem.farm_of] * (visits | is_down)).sum(),
        "risk": (problem.failure_cost * any_fails * ~is_down).sum(),
    }
    return {name: float(cost) for name, cost in costs.items()}


def penalty(problem: FarmProblem, schedule: Schedule) -> float:
    """For the binding deadlines that the schedule misses."""
    late = np.flatnonzero((schedule.work > problem.latest).any(axis=1))
    if not len(late):
        return 0.0
    return float(np.take_along_axis(problem.penalty(late), schedule.work[late, :, None], 2).sum())


def total(problem: FarmProblem, schedule: Schedule) -> float:
    """What the solvers minimise."""
    return sum(price(problem, schedule).values()) + penalty(problem, schedule)


def without_idle_stops(problem: FarmProblem, schedule: Schedule) -> Schedule:
    """A stop with no work stays only where it is the quickest way to another farm."""
    for period in np.flatnonzero((schedule.crew != AWAY) & ~schedule.visits().any(axis=1)):
        shorter = Schedule(
            np.where(np.arange(problem.periods) == period, AWAY, schedule.crew), schedule.work
        )
        if not violations(problem, shorter):
            schedule = shorter
    return schedule
