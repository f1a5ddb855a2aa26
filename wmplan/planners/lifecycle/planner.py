"""The lifecycle planner: near-optimal replacements over a turbine's remaining life."""

from dataclasses import dataclass, replace

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats, Ints, batches
from wmplan.domain.fleet import Fleet, Visit
from wmplan.domain.problem import Problem
from wmplan.planners.lifecycle.parts import Wear, solve_wear
from wmplan.planners.lifecycle.visits import Prices, VisitPlanner
from wmplan.planners.policy import Prepared, for_each_cohort

SLACK = 0.01  # dates are "as good" while they add at most this share of the visit's cost
_MOST_CORRECTIONS = 480


@dataclass(frozen=True)
class Advice(Visit):
    """One turbine's next visit."""

    cost: float | None  # as paid in that period
    failure_probability: float  # up to the visit; with none planned, up to the end of life
    as_good: tuple[int, int] | None  # the first and last period that cost almost the same
    overdue: bool  # best done at once
    cost_to_go: float  # the planner's own estimate for the remaining life


class Lifecycle:
    """Builds the planners of one fleet, sharing the recursion among lives where it can."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._solved: dict[int, tuple[Wear, Floats]] = {}

    def planner(self, periods: int) -> VisitPlanner:
        cycle = self._problem.cycle
        key = periods % cycle if cycle else periods
        if key not in self._solved or self._solved[key][0].problem.periods < periods:
            wear = solve_wear(self._problem.until(periods), *mobilization_shares(self._problem))
            self._solved[key] = wear, _cost_as_good_as_new(wear)
        wear, restart = self._solved[key]
        return VisitPlanner(wear.until(periods), restart[-periods - 1 :])


def mobilization_shares(problem: Problem) -> tuple[float, float]:
    """The shares of a visit that one part should expect to pay, at a failure and when planned.

    A failure calls the crew by itself. A planned visit is shared with about half of the others.
    """
    return 1.0, 2 / (problem.parts + 1)


def _cost_as_good_as_new(wear: Wear) -> Floats:
    """The cost to go of a turbine whose parts are all new, by period.

    The parts' own costs only guess at how they will share visits. So, going back from the end of
    life, their sum is corrected to the price of the best next visit. Fine periods interpolate.
    """
    problem = wear.problem
    alone = wear.when_new.sum(axis=0)
    restart = alone.copy()
    new = np.zeros((1, problem.parts), dtype=np.int64)
    stride = 1 if problem.life <= _MOST_CORRECTIONS else problem.life * 2 // _MOST_CORRECTIONS
    only_new = replace(wear, problem=replace(problem, oldest=0))
    planner = VisitPlanner(only_new, restart, foreseen=problem.periods if stride == 1 else 0)
    later, later_correction = problem.periods, 0.0
    for now in range(problem.periods - stride, -1, -stride):
        prices = planner.prices(now, new)
        correction = prices.cost_of(0, int(prices.best()[0])) - alone[now]
        restart[:now] = alone[:now] + correction
        restart[now:later] = alone[now:later] + np.linspace(
            correction, later_correction, stride, False
        )
        later, later_correction = now, correction
    return restart


def advise(planner: VisitPlanner, ages: Ints, failed: Bools) -> list[Advice]:
    """The next visit of each turbine. One with a failed part is visited in period 1."""
    problem = planner.problem
    advice = []
    for batch in batches(len(ages), 4 * problem.parts * problem.periods):
        prices = planner.prices(0, ages[batch])
        best, unhurried = prices.best(problem.first_lead_time), prices.best()
        parts = prices.worth_replacing[np.arange(len(best)), :, best]
        then = ages[batch] + best[:, None] + 1
        costs = problem.visit_cost(best + 1, then, np.zeros_like(parts), parts).tolist()
        for row, (age, broken) in enumerate(zip(ages[batch], failed[batch], strict=True)):
            if broken.any():
                advice.append(_repair(planner, age, broken))
            else:
                advice.append(
                    _visit(problem, prices, row, int(best[row]), costs[row], unhurried[row] == 0)
                )
    return advice


def _repair(planner: VisitPlanner, ages: Ints, failed: Bools) -> Advice:
    problem = planner.problem
    also = planner.at_failure(1, ages[None] + 1, failed[None], np.zeros_like(failed[None]))[0]
    cost = float(problem.visit_cost(1, ages + 1, failed, also))
    after = np.where(failed | also, 0, ages + 1)[None]
    rest = float(planner.priced_visit(1, after)[2][0]) if problem.periods > 1 else 0.0
    cost_to_go = problem.discount * (cost + rest)
    return Advice(1, problem.named(failed | also), cost, 1.0, (1, 1), False, cost_to_go)


def _visit(
    problem: Problem, prices: Prices, row: int, column: int, cost: float, overdue: bool
) -> Advice:
    failure_probability = float(1 - prices.survival[row, column])
    if column < 0:
        return Advice(None, (), None, failure_probability, None, False, prices.without_visit[row])
    period, parts = column + 1, prices.worth_replacing[row, :, column]
    extra = prices.extra[row]
    # Only a turbine that gets as far as the visit pays for moving it.
    allowance = SLACK * cost * prices.survival[row, column] * problem.discount**period
    fine = prices.useful[row] & (extra <= extra[column] + allowance)
    fine[: problem.first_lead_time] = False
    return Advice(
        period=period,
        components=problem.named(parts),
        cost=cost,
        failure_probability=failure_probability,
        as_good=(period - _run(fine[column::-1]) + 1, period + _run(fine[column:]) - 1),
        overdue=bool(overdue),
        cost_to_go=prices.cost_of(row, column),
    )


def _run(flags: Bools) -> int:
    """How many flags are set before the first that is not."""
    return len(flags) if flags.all() else int(flags.argmin())


def as_policy(fleet: Fleet, deadline: Deadline) -> Prepared:
    model = Lifecycle(fleet.problem())
    return for_each_cohort(fleet, lambda cohort: model.planner(cohort.periods))
