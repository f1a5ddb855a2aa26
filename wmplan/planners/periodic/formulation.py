"""The papers' LP and MILPs for OR-Tools: (7), (10) and (12) of Schouten et al., and (29) to (37)
of the thesis. The long-run chances are scaled to sum to one in each period, since the solvers'
tolerances would swallow those of old ages.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.problem import NEVER
from wmplan.milp import Model, Solution, check_size
from wmplan.planners.periodic.joint import Chain
from wmplan.planners.periodic.joint_age import usual_oldest
from wmplan.planners.periodic.model import PeriodicProblem, whole_life
from wmplan.planners.periodic.rules import Thresholds

_UNREACHED = 1e-7  # the share of parts that reach the maximum age


@dataclass(frozen=True)
class _Flows:
    chance: Ints  # the variables x, as (periods, choices, states)
    ages: Ints  # (parts, states): 0 has just failed, and less has waited
    renews: Ints  # (parts, choices)


def solve_milp(
    problem: PeriodicProblem, policy: str, deadline: Deadline
) -> tuple[Thresholds, Solution]:
    """The thresholds mean nothing for the age policy of several parts."""
    oldest = [whole_life(each).age_at(_UNREACHED) + 1 for each in problem.lifetimes]
    if policy == "age" and problem.parts > 1:
        # Value iteration, which completes this policy, shows whether these ages were enough.
        oldest = [min(age, 3 * usual_oldest(problem, at) // 2 + 1) for at, age in enumerate(oldest)]
    sizes = [2.0 * (age + problem.max_delay + 1) for age in oldest]
    check_size(problem.length * float(np.prod(sizes)))
    model = Model()
    flows = _add_chain(model, Chain(problem, oldest))
    if policy == "age":
        solution = model.solve("glop", deadline)
        replaced = solution.values[flows.chance[:, 1]] > _UNREACHED
        replaced &= (flows.ages[0] > 0) & (flows.ages[0] < oldest[0])
        return Thresholds(np.where(replaced, flows.ages[0], NEVER).min(axis=1)[None]), solution

    dates = model.variables(np.zeros((problem.parts, problem.length)))  # y
    if policy == "block":
        for part, age in enumerate(oldest):
            _bind(model, flows, part, dates[part, :, None].repeat(age, axis=1))
        solution = model.solve("scip-on-chains", deadline)
        return Thresholds.on_dates(solution.chosen(dates)), solution

    due = _add_critical_ages(model, dates[0], oldest[0])
    _bind(model, flows, 0, due)
    solution = model.solve("scip-on-chains", deadline)
    critical = np.where(solution.chosen(due), np.arange(1, oldest[0] + 1), NEVER).min(axis=1)
    return Thresholds(np.where(critical < oldest[0], critical, NEVER)[None]), solution


def _add_chain(model: Model, chain: Chain) -> _Flows:
    problem, new = chain.problem, chain.new
    ages = np.indices(chain.shape).reshape(problem.parts, -1) - new
    oldest = ages.max(axis=1, keepdims=True)
    renews = np.array([[part in parts for parts in chain.choices] for part in range(len(ages))])
    costs = np.empty((problem.length, len(chain.choices), ages.shape[1]))
    for choice, period in product(range(len(chain.choices)), range(problem.length)):
        left = ~renews[:, [choice]]
        work = chain.work_costs[period % problem.repeat][choice]
        costs[period, choice] = np.broadcast_to(work, (*chain.shape, 1)).ravel()
        costs[period, choice] += problem.waiting[period] * (left & (ages <= 0)).sum(axis=0)
        costs[period, choice, (left & ((ages == -new) | (ages == oldest))).any(axis=0)] = np.inf

    chance = model.variables(costs / problem.length, integer=False)
    model.add(model.rows((problem.length, 1, 1), 1, 1), chance)
    balance = model.rows((problem.length, ages.shape[1]), 0, 0)
    model.add(balance[:, None], chance)
    for choice in range(len(chain.choices)):
        runs = renews[:, [choice]] | (ages > 0)
        after = np.where(renews[:, [choice]], 0, ages)
        hazard: Floats = np.array(
            [each[at.clip(0)] for each, at in zip(chain.hazards, after, strict=True)]
        )
        for outcome in renews.T[..., None]:  # each set of parts that may fail
            likelihood = np.where(outcome, hazard * runs, 1 - hazard * runs).prod(axis=0)
            following = np.where(runs, np.where(outcome, 0, after + 1), after - 1)
            states = np.ravel_multi_index(tuple(following + new), chain.shape, mode="clip")
            model.add(np.roll(balance, -1, axis=0)[:, states], chance[:, choice], -likelihood)
    return _Flows(chance, ages, renews)


def _bind(model: Model, flows: _Flows, part: int, due: Ints) -> None:
    """A working part is replaced exactly where `due` (periods, ages from 1) is set."""
    ages = flows.ages[part]
    working = np.flatnonzero((ages > 0) & (ages < ages.max()))
    flags = due[:, None, ages[working] - 1]
    chance, renews = flows.chance[..., working], flows.renews[part] > 0
    model.at_most(chance[:, renews], flags)
    kept = model.rows(chance[:, ~renews].shape, upper=1)
    model.add(kept, chance[:, ~renews])
    model.add(kept, flags)


def _add_critical_ages(model: Model, dates: Ints, oldest: int) -> Ints:
    """The thesis' (14) to (19): a date replaces from an age no greater than the gap before it."""
    length, ages = len(dates), np.arange(1, oldest + 1)
    big = max(oldest, length) + 1
    due = model.variables(np.zeros((length, oldest)))  # z
    critical = model.variables(np.zeros((length, 1)), upper=length)  # t
    model.at_most(due, dates[:, None])
    model.at_most(due[:, :-1], due[:, 1:])
    gaps = (np.arange(length)[:, None] - np.arange(length) - 1) % length + 1
    within_gap = model.rows(gaps.shape, upper=length)
    model.add(within_gap, critical)
    model.add(within_gap, dates, length - gaps)
    from_then_on = model.rows(due.shape, upper=big - 1 - ages)
    model.add(from_then_on, dates[:, None], big)
    model.add(from_then_on, due, -big)
    model.add(from_then_on, critical, -1)
    not_before = model.rows(due.shape, upper=big + ages)
    model.add(not_before, due, big)
    model.add(not_before, critical)
    return due
