"""Solve the scheduling problem with any solver, and let nothing out that the checker refuses."""

from dataclasses import dataclass, replace

import numpy as np

from wmplan import limits
from wmplan.deadline import Deadline
from wmplan.parallel import Progress, no_progress
from wmplan.planners.certificate import Certificate
from wmplan.planners.farm import checker
from wmplan.planners.farm.benders import Benders
from wmplan.planners.farm.formulation import solve_milp
from wmplan.planners.farm.problem import FarmProblem, Schedule
from wmplan.planners.farm.search import Search

SOLVERS = ("auto", "scip", "cp-sat", "benders")


@dataclass(frozen=True)
class SolvedSchedule:
    schedule: Schedule
    costs: dict[str, float]
    certificate: Certificate


def solve(
    problem: FarmProblem,
    solver: str,
    seed: int,
    deadline: Deadline,
    progress: Progress = no_progress,
) -> SolvedSchedule:
    """The best schedule that the chosen solver finds in time, with its bound."""
    limits.FARM_COMPONENTS.check(problem.parts, "the schedule", "keep the major ones")
    if solver == "auto":
        problem, punctual = _with_attainable_deadlines(problem, seed, deadline.share(0.5))
        search = Search(problem, deadline, punctual)
        bound, schedule = search.solve(seed, progress), search.schedule
        timed_out = deadline.cut_short
    elif solver == "benders":
        benders = Benders(problem, deadline)
        schedule, bound, timed_out = benders.solve(progress), benders.bound, True
    else:
        schedule, solution = solve_milp(problem, solver, deadline)
        bound = checker.total(problem, schedule) if solution.optimal else solution.bound
        timed_out = not solution.optimal
    schedule = verified(problem, checker.without_idle_stops(problem, schedule))
    costs = checker.price(problem, schedule)
    # What is left of the bound holds for every schedule that is no later than this one.
    bound = max(bound - checker.penalty(problem, schedule), 0)
    return SolvedSchedule(schedule, costs, Certificate(sum(costs.values()), bound, timed_out))


def _with_attainable_deadlines(
    problem: FarmProblem, seed: int, deadline: Deadline
) -> tuple[FarmProblem, Schedule | None]:
    """Find the least late schedule, and move each binding deadline that it misses to its date.

    The search for the cheapest schedule then has no penalty to swamp its costs and its bound.
    """
    if not (problem.latest < problem.periods).any():
        return problem, None
    search = Search(problem, deadline)
    search.roll(None)
    if checker.penalty(problem, search.schedule):
        search.solve(seed, tighten=False)
    attainable = np.maximum(problem.latest, search.schedule.work)
    return replace(problem, latest=attainable), search.schedule


def verified(problem: FarmProblem, schedule: Schedule) -> Schedule:
    if broken := checker.violations(problem, schedule):
        raise RuntimeError(f"the schedule is invalid: {'; '.join(broken)}")
    return schedule
