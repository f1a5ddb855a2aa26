"""What one turbine's other choices would cost, by the planner's own prices.

Each `state` here holds that one turbine, on the planning date.
"""

from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.domain.cohort import State
from wmplan.domain.plan.advice import Advice, Alternatives, PartCase
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.policy import LifecyclePolicy
from wmplan.planners.lifecycle.visits import Pricer


def alternatives(policy: LifecyclePolicy, state: State, advice: Advice) -> Alternatives:
    """Price another list of parts, other dates and no visit, for a turbine visited by itself."""
    period = advice.period
    parts = part_cases(policy.pricer, state, advice)
    if period:
        parts = _with_changes_priced(policy, state, advice, parts)
    if state.is_down[0]:
        other_dates = _other_repairs(policy.pricer, state, period)
    else:
        other_dates = _other_visits(policy.pricer, state, period)
    if other_dates is None:
        return Alternatives.of_parts_only(parts)
    extra_by_period, extra_if_skipped = other_dates
    possible = {
        other: max(0.0, extra) for other, extra in extra_by_period.items() if np.isfinite(extra)
    }
    return Alternatives(parts, possible, extra_if_skipped if period else None)


def cost_of_moving(pricer: Pricer, state: State) -> Floats:
    """Return what moving a planned visit to each period from 1 adds; NaN where it cannot go."""
    lead_time = pricer.problem.first_lead_time
    options = pricer.visits(0, state)
    best = options.best(lead_time)[0]
    extra = options.extra[0] - options.extra[0, best]
    return np.where(options.possible(lead_time)[0], extra, np.nan)


def part_cases(pricer: Pricer, state: State, advice: Advice) -> tuple[PartCase, ...]:
    """Make each part's case, but for what adding or dropping it would cost."""
    problem = pricer.problem
    until = advice.period or int(state.ends[0])
    log_survives = pricer.outlooks.of(0, state, until + 1).log_survives[0]
    chances = np.where(state.failed[0], 1, -np.expm1(log_survives.sum(axis=1)))
    is_listed = listed_parts(problem, advice)
    is_fixed = state.failed[0] | (state.booked[0] != NEVER)
    if is_listed.sum() == 1:  # dropping it is skipping the visit
        is_fixed |= is_listed
    return tuple(
        PartCase(
            name=name,
            age=int(state.ages[0, part]),
            chance_of_failing=float(chances[part]),
            is_listed=bool(is_listed[part]),
            extra_if_changed=None,
            median_life=problem.lifetimes[part].age_at(0.5),
            can_be_changed=advice.period is not None and not is_fixed[part],
        )
        for part, name in enumerate(problem.names)
    )


def _with_changes_priced(
    policy: LifecyclePolicy, state: State, advice: Advice, cases: tuple[PartCase, ...]
) -> tuple[PartCase, ...]:
    """Add what it costs to put each part on the visit's list, or to take it off."""
    period = advice.period
    assert period
    listed = listed_parts(policy.problem, advice)[None]
    changes = policy.cost_of_changing(period, state.later(period), listed, ~state.failed)[0]
    survives = np.array([1 - case.chance_of_failing for case in cases])
    # A failure brings a new plan. A repair goes ahead, and each part that still works is a choice.
    is_a_choice = survives if state.is_down[0] else np.full(len(cases), survives.prod())
    weights = policy.problem.discount**period * is_a_choice
    return tuple(
        replace(case, extra_if_changed=float(weight * change)) if case.can_be_changed else case
        for case, weight, change in zip(cases, weights, changes, strict=True)
    )


def listed_parts(problem: Problem, advice: Advice) -> Bools:
    """Mark the parts that the advice replaces."""
    return np.array([name in advice.components for name in problem.names])


def _other_visits(
    pricer: Pricer, state: State, period: int | None
) -> tuple[dict[int, float], float] | None:
    """Return what other periods add, and what skipping adds. A booked visit has no others."""
    options = pricer.visits(0, state)
    if options.is_booked[0]:
        return None
    extra = dict(enumerate(options.extra[0].tolist(), start=1))
    is_possible = dict(enumerate(options.possible(pricer.problem.first_lead_time)[0], start=1))
    advised = extra[period] if period else 0.0
    others = other_periods(period, pricer.problem.year)
    return {other: extra[other] - advised for other in others if is_possible.get(other)}, -advised


def _other_repairs(
    pricer: Pricer, state: State, period: int | None
) -> tuple[dict[int, float], float] | None:
    """Return the same for a repair. One that is ordered, or that cannot wait, has no others."""
    problem = pricer.problem
    if not problem.may_stand or state.repair_in[0] != NEVER:
        return None
    options = pricer.repairs(1, state.later(1), pricer.longest_useful_wait + problem.year)
    costs = dict(enumerate((problem.discount * options.costs[0]).tolist(), start=1))
    never = float(problem.discount * options.abandonment[0])
    advised = costs[period] if period else never
    others = other_periods(period, problem.year)
    return {other: costs[other] - advised for other in others if other in costs}, never - advised


def other_periods(period: int | None, year: int) -> list[int]:
    """Return the periods a quarter and a year each way; or the first, where there is no visit."""
    if period is None:
        return [1]
    quarter = max(1, year // 4)
    shifts = (-year, -quarter, quarter, year)
    return sorted({max(1, period + shift) for shift in shifts} - {period})
