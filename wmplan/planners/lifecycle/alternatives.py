"""What one turbine's other choices would cost, by the planner's own prices."""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.domain.cohort import State
from wmplan.domain.problem import NEVER
from wmplan.planners.lifecycle.advice import Advice
from wmplan.planners.lifecycle.planner import Lifecycle
from wmplan.planners.lifecycle.visits import NO_VISIT, VisitPrices


@dataclass(frozen=True)
class PartCase:
    """Why one part is on a visit's list, or off it."""

    name: str
    age: int  # in periods, at the start of period 1
    chance_of_failing: float  # by itself, up to the visit or else the end of life
    is_listed: bool
    extra_if_changed: float | None  # of dropping or adding it; None where that is no choice


@dataclass(frozen=True)
class Alternatives:
    """Each extra cost is expected over the remaining life, in today's money."""

    parts: tuple[PartCase, ...]
    extra_by_period: dict[int, float]  # of having the visit in other periods
    extra_if_skipped: float | None  # of planning no visit until something fails


def alternatives(planner: Lifecycle, state: State, advice: Advice) -> Alternatives:
    """For one turbine that is visited by itself."""
    problem, period = planner.problem, advice.period
    changes = None
    if period:
        listed, is_free = _listed(planner.prices, advice)[None], ~state.failed
        changes = planner.cost_of_changing(period, state.later(period), listed, is_free)[0]
    parts = part_cases(planner.prices, state, advice, changes)
    others = _other_periods(period, problem.year)
    if state.is_down[0]:
        if not problem.may_stand or state.repair_in[0] != NEVER:
            return Alternatives(parts, {}, None)
        repairs = planner.prices.of_failed(1, state.later(1), 2 * problem.year)
        costs = problem.discount * (repairs.standing + repairs.weight * repairs.repair[0])
        best = problem.discount * repairs.best()[1][0]
        by_period = {each: costs[each - 1] - best for each in others if each <= len(costs)}
        skipped = problem.discount * repairs.abandonment[0] - best
    else:
        prices = planner.prices.of_working(0, state)
        if prices.booked[0] < prices.extra.shape[1]:
            return Alternatives(parts, {}, None)
        extra = prices.extra[0]
        column = period - 1 if period else NO_VISIT
        best = extra[column] if period else 0.0
        possible = prices.possible(problem.first_lead_time)[0]
        by_period = {
            each: extra[each - 1] - best for each in others if possible[each - 1 : each].any()
        }
        skipped = -best
    finite = {each: max(0.0, float(own)) for each, own in by_period.items() if np.isfinite(own)}
    return Alternatives(parts, finite, float(skipped) if period else None)


def part_cases(
    prices: VisitPrices, state: State, advice: Advice, changes: Floats | None
) -> tuple[PartCase, ...]:
    """`changes` is what adding or dropping each part costs at the visit, in money of that time."""
    problem, period = prices.problem, advice.period or int(state.ends[0])
    steps = prices.outlooks.of(0, state, period + 1).log_survives[0]
    chances = np.where(state.failed[0], 1, -np.expm1(steps.sum(axis=1)))
    # A failure brings a new plan, so only a turbine that gets as far pays for the change.
    weight = problem.discount**period * (1 if state.is_down[0] else (1 - chances).prod())
    is_fixed, is_listed = state.failed[0] | (state.booked[0] != NEVER), _listed(prices, advice)
    if is_listed.sum() == 1:  # dropping it is skipping the visit
        is_fixed = is_fixed | is_listed
    return tuple(
        PartCase(
            name=name,
            age=int(state.ages[0, part]),
            chance_of_failing=float(chances[part]),
            is_listed=bool(is_listed[part]),
            extra_if_changed=None
            if changes is None or is_fixed[part]
            else float(weight * changes[part]),
        )
        for part, name in enumerate(problem.names)
    )


def _listed(prices: VisitPrices, advice: Advice) -> Bools:
    return np.array([name in advice.components for name in prices.problem.names])


def _other_periods(period: int | None, year: int) -> list[int]:
    """A quarter and a year each way; and the first period, for a repair that waits or never
    comes."""
    if period is None:
        return [1]
    shifts = {sign * max(1, shift) for sign in (-1, 1) for shift in (year // 4, year)}
    return sorted({max(1, period + shift) for shift in shifts} - {period})
