"""The way to each standing policy, over one cycle length or the best of several."""

import math
from dataclasses import dataclass, replace

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools
from wmplan.domain.problem import NEVER
from wmplan.errors import InputError
from wmplan.planners.certificate import Certificate, is_closed
from wmplan.planners.periodic import heuristics
from wmplan.planners.periodic.block_search import BlockSearch, best_blocks
from wmplan.planners.periodic.blocks import Blocks
from wmplan.planners.periodic.classic import classic_age
from wmplan.planners.periodic.delayed_blocks import (
    best_delayed_blocks,
    bounding_chain,
    price_with_delay,
)
from wmplan.planners.periodic.formulation import solve_milp
from wmplan.planners.periodic.joint_age import best_joint_ages
from wmplan.planners.periodic.model import PeriodicProblem
from wmplan.planners.periodic.modified_block import best_modified_block
from wmplan.planners.periodic.one_part import AgeModel, best_ages
from wmplan.planners.periodic.rules import Rule, Thresholds

METHODS = ("exact", "sequential", "genetic")
_FEWEST_CYCLES_TRIED, _MOST_CYCLES_TRIED = 3, 20
_SOLVER_NOISE = 1e-4  # between a solver's objective and the exact price of its policy


@dataclass(frozen=True)
class Method:
    solver: str = "auto"
    name: str = "exact"
    order: str | None = None  # None: the best of the three
    seed: int = 0


@dataclass(frozen=True)
class StandingPolicy:
    name: str
    years: int
    rule: Rule
    certificate: Certificate
    solver: str


def solve(
    problem: PeriodicProblem, policy: str, years: int, method: Method, deadline: Deadline
) -> StandingPolicy:
    if policy == "modified-block" and (problem.parts > 1 or problem.max_delay):
        raise InputError(
            "modified-block is defined for one component with no --delay only, as in the papers; "
            "use --policy age or block"
        )
    years = 1 if policy == "age" else years  # the best ages repeat with the costs
    cycle = problem.over(years * problem.year)
    rule: Rule
    if method.name != "exact":
        solver, (rule, proof) = method.name, _by_heuristic(cycle, method, deadline)
    elif method.solver != "auto":
        solver = "glop" if policy == "age" else "scip"
        rule, proof = _by_formulation(cycle, policy, deadline)
    elif policy == "age" and _is_joint(problem):
        solver, (rule, proof) = "value-iteration", best_joint_ages(cycle, deadline)
    elif policy == "age":
        solver, (rule, proof) = "policy-iteration", best_ages(cycle)
    elif policy == "block" and not problem.max_delay:
        solver = "cheapest-cycle" if problem.parts == 1 else "lagrangian-search"
        rule, proof = best_blocks(cycle, deadline)
    else:
        solver, (start, _) = "branch-and-bound", best_blocks(cycle, deadline.share(0.2))
        if policy == "block":
            rule, proof = best_delayed_blocks(cycle, start.critical_ages < NEVER, deadline)
        else:
            rule, proof = best_modified_block(cycle, start, deadline)
    return StandingPolicy(policy, years, rule, proof, solver)


def cheapest(tried: list[StandingPolicy]) -> StandingPolicy:
    """The shortest of the cheapest cycles, with a bound that holds for all those tried."""
    least = min(each.certificate.cost for each in tried)
    best = next(each for each in tried if is_closed(each.certificate.cost, least))
    bound = min(each.certificate.lower_bound for each in tried)
    timed_out = any(each.certificate.timed_out for each in tried)
    return replace(best, certificate=Certificate(best.certificate.cost, bound, timed_out))


def sensible_years(problem: PeriodicProblem) -> range:
    """Up to a cycle that holds two replacements of the part that is kept longest."""
    ages = [classic_age(problem.only(part)).critical_age or 0 for part in range(problem.parts)]
    wanted = math.ceil(2 * max(ages) / problem.year)
    return range(1, min(max(wanted, _FEWEST_CYCLES_TRIED), _MOST_CYCLES_TRIED) + 1)


def run_to_failure_cost(problem: PeriodicProblem) -> float:
    """With each failure repaired at once."""
    return Blocks(problem).price(np.zeros((problem.parts, problem.length), bool)) / problem.length


def _is_joint(problem: PeriodicProblem) -> bool:
    return problem.parts > 1 or problem.max_delay > 0


def _price(problem: PeriodicProblem, calendar: Bools, deadline: Deadline) -> float:
    if problem.max_delay:
        return price_with_delay(problem, calendar, deadline).cost
    return Blocks(problem).price(calendar) / problem.length


def _by_heuristic(
    problem: PeriodicProblem, method: Method, deadline: Deadline
) -> tuple[Rule, Certificate]:
    """The heuristics know no delay, but their calendars are priced with it."""
    if method.name == "genetic":
        calendars = [heuristics.genetic(problem, method.seed, deadline.share(0.8))]
    else:
        orders = [method.order] if method.order else heuristics.ORDERS
        calendars = [heuristics.sequential(problem, order) for order in orders]
    costs = [_price(problem, calendar, deadline) for calendar in calendars]
    if problem.max_delay:
        bound = float(bounding_chain(problem).iterate(deadline, optimistic=True).low[0])
    else:
        search = BlockSearch(problem, deadline)
        search.improve()
        search.tighten()
        bound = search.bound / problem.length
    rule = Thresholds.on_dates(calendars[int(np.argmin(costs))]).turned_early(problem.repeat)
    return rule, Certificate(min(costs), max(bound, 0), deadline.passed)


def _by_formulation(
    problem: PeriodicProblem, policy: str, deadline: Deadline
) -> tuple[Rule, Certificate]:
    thresholds, solution = solve_milp(problem, policy, deadline)
    rule: Rule = thresholds.turned_early(problem.repeat)
    if policy == "block":
        cost = _price(problem, rule.critical_ages < NEVER, deadline)
    elif _is_joint(problem):
        # The LP decides only the states that it visits, so the table is completed by iteration.
        rule, proof = best_joint_ages(problem, Deadline())
        if solution.objective > proof.cost * (1 + _SOLVER_NOISE):  # its maximum age was binding
            return rule, proof
        cost = proof.cost
    else:
        cost = AgeModel(problem).price(rule.critical_ages[0])
    if (unplanned := run_to_failure_cost(problem)) < cost * (1 - _SOLVER_NOISE):
        never = np.zeros((problem.parts, problem.length), dtype=bool)
        rule, cost = Thresholds.on_dates(never), unplanned
    noise = _SOLVER_NOISE * cost + _SOLVER_NOISE**2 * float(problem.preventive.max())
    if solution.optimal and abs(cost - solution.objective) <= noise:
        return rule, Certificate(cost, cost)
    # A bound above a policy that exists proves only that the solver has stumbled.
    bound = solution.bound - noise if solution.bound <= cost + noise else 0
    return rule, Certificate(cost, max(bound, 0), not solution.optimal)
