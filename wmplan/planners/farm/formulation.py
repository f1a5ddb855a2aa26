"""The paper's MILP, (2) to (18) with its errata mended, in halves that Benders' method shares."""

from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from wmplan import limits
from wmplan.deadline import Deadline
from wmplan.domain.arrays import Ints
from wmplan.milp import Model, Solution, check_cost_range
from wmplan.planners.farm.problem import AWAY, FarmProblem, Schedule


@dataclass(frozen=True)
class Visits:
    crew: Ints  # x, as (farms, periods)
    turbines: Ints  # α, as (turbines, periods)

    def route(self, solution: Solution) -> Ints:
        present = solution.chosen(self.crew)
        return np.where(present.any(axis=0), present.argmax(axis=0), AWAY)


def solve_milp(problem: FarmProblem, solver: str, deadline: Deadline) -> tuple[Schedule, Solution]:
    """The farm paper's own formulation, in OR-Tools."""
    check_farm_size(problem)
    model = Model()
    visits = add_visits(model, problem)
    work = [add_turbine(model, problem, at, own) for at, own in enumerate(visits.turbines)]
    solution = model.solve(solver, deadline)
    return Schedule(
        visits.route(solution), solution.values[np.array(work)].argmax(axis=2)
    ), solution


def check_farm_size(problem: FarmProblem) -> None:
    variables = problem.turbines * problem.periods * (2**problem.parts + 2 * problem.parts + 2)
    variables += problem.periods * problem.farms**2
    limits.FARM_VARIABLES.check(variables, "the paper's formulation", "use --solver auto")
    costs = [
        problem.visit_cost,
        problem.mobilization,
        problem.revenue,
        problem.failure_cost,
        problem.late_cost,
        problem.maintenance[..., -1],
    ]
    sizes = [float(each.max()) for each in costs if each.any()] or [1.0]
    check_cost_range(max(sizes), float(np.median(sizes)))


def add_visits(model: Model, problem: FarmProblem) -> Visits:
    crew = model.variables(np.where(problem.open, problem.visit_cost, np.inf))
    turbines = model.variables(problem.mobilization + problem.revenue[problem.farm_of])
    model.at_most(turbines, crew[problem.farm_of])
    model.add(model.rows(problem.periods, upper=problem.capacity), turbines)
    _add_travel(model, problem, crew)
    return Visits(crew, turbines)


def add_turbine(
    model: Model, problem: FarmProblem, turbine: int, visits: Ints, *, tight: bool = False
) -> Ints:
    """The parts' work, z and ν, as (parts, periods + 1), and all that follows from it."""
    work = model.variables(problem.work_cost(np.array([turbine]))[0])
    model.add(model.rows((problem.parts, 1), 1, 1), work)
    model.at_most(work[:, :-1], visits)
    _add_grouping(model, problem, work[problem.grouped[turbine]])

    done = model.variables(np.zeros((problem.parts, problem.periods)))  # u: before each period
    so_far = model.rows(done.shape, 0, 0)
    model.add(so_far, done)
    model.add(so_far[:, 1:], done[:, :-1], -1)
    model.add(so_far[:, 1:], work[:, :-2], -1)

    failed = problem.failed[turbine]
    if failed.any():
        idle = model.variables(problem.revenue[problem.farm_of[turbine]])
        earns_only_if_repaired = model.rows(done[failed].shape, lower=1)
        for variables in (idle, visits, done[failed]):
            model.add(earns_only_if_repaired, variables)
    _add_risk(model, problem, turbine, done, tight)
    return work


def _add_travel(model: Model, problem: FarmProblem, crew: Ints) -> None:
    """One unit of flow: the crew waits at a farm, works there, or leaves it after a stop."""
    farms, periods = crew.shape
    at_farm = model.rows((farms, periods + 1), upper=0)  # what goes on, less what has come
    waits = model.variables(np.zeros(crew.shape))
    model.add(at_farm[:, :-1], waits)
    model.add(at_farm[:, 1:], waits, -1)
    model.add(at_farm[:, :-1], crew)
    starts = model.variables(np.zeros(farms))
    model.add(model.rows(1, upper=1), starts)
    model.add(at_farm[np.arange(farms), problem.ready.clip(max=periods)], starts, -1)
    leaves = model.variables(np.zeros((farms, farms, periods)))
    after_a_stop = model.rows(crew.shape, upper=0)
    model.add(after_a_stop[:, None], leaves)
    model.add(after_a_stop, crew, -1)
    arrives = (np.arange(periods) + 1 + problem.travel[..., None]).clip(max=periods)
    model.add(at_farm[np.arange(farms)[:, None], arrives], leaves, -1)


def _add_grouping(model: Model, problem: FarmProblem, work: Ints) -> None:
    if problem.policy.grouping == "single":  # (25)
        model.add(model.rows(problem.periods, upper=1), work[:, :-1])
    elif problem.policy.grouping == "together":  # (26)
        for one, other in combinations(work, 2):
            model.at_most(one, other)


def _add_risk(model: Model, problem: FarmProblem, turbine: int, done: Ints, tight: bool) -> None:
    """A scenario, η, for each set of parts that are done."""
    sets = np.array(list(product([False, True], repeat=problem.parts)))
    safe = np.where(sets[..., None], 1, 1 - problem.fails[turbine]).prod(axis=1)
    runs = (sets | ~problem.failed[turbine]).all(axis=1, keepdims=True)
    scenarios = model.variables(problem.failure_cost * (1 - safe) * runs)
    if tight:  # the same integer points as (16), and a far stronger relaxation
        model.add(model.rows(problem.periods, 1, 1), scenarios)
        margins = model.rows(done.shape, 0, 0)
        model.add(margins, scenarios[:, None], sets[..., None])
        model.add(margins, done, -1)
        return
    holds = model.rows(scenarios.shape, lower=1 - sets.sum(axis=1, keepdims=True))  # (16)
    model.add(holds, scenarios)
    model.add(holds[:, None], done, np.where(sets, -1, 1)[..., None])
