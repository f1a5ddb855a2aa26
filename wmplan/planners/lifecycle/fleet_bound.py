"""What no policy can beat on a whole fleet, where that is proved."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Ints, any_part, distinct_rows
from wmplan.domain.cohort import Cohort
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import Problem
from wmplan.planners.lifecycle.bound import MOST_PASSES, bound_by_age, bound_of_a_turbine

# Effort is counted in the states of single parts. A period's own overhead is worth this many.
_OVERHEAD, _USUAL_EFFORT, _MOST_EFFORT = 2000, 6e7, 2e9


@dataclass(frozen=True)
class LowerBound:
    """An expected cost that no policy can beat, or the reason why there is none."""

    cost: float | None
    why_none: str | None = None


def lower_bound(fleet: Fleet) -> LowerBound:
    """Lead times and bookings only restrict a policy, so the bound may ignore them."""
    designs = [(each.problem(), Cohort.of(each.in_service)) for each in fleet.by_design()]
    if fleet.campaigns:
        return LowerBound(None, "it is not proved for turbines that share a crane or vessel")
    if any(problem.may_stand for problem, _ in designs):
        return LowerBound(None, "it is not proved where a revenue lets a failed turbine stand")
    if any(problem.is_monitored for problem, _ in designs):
        return LowerBound(None, "it is not proved for parts with monitoring")
    alone = sum(
        _effort(problem, cohort.state.ends[list(_alike(cohort))]) for problem, cohort in designs
    )
    if passes := min(MOST_PASSES, int(_USUAL_EFFORT / alone)):
        return LowerBound(sum(_each_by_itself(*design, passes) for design in designs))
    groups = [(problem, *_by_sharing(problem, cohort)) for problem, cohort in designs]
    effort = sum(
        _effort(problem, np.array([*(2 * each.periods for each in sharing), *special.state.ends]))
        for problem, sharing, special in groups
    )
    if effort > _MOST_EFFORT:
        return LowerBound(None, "it would take minutes for this fleet; a longer period gives one")
    total = 0.0
    for problem, sharing, special in groups:
        total += sum(bound_by_age(problem, each.state.ends, each.state.ages) for each in sharing)
        total += _each_by_itself(problem, special, 1)
    return LowerBound(total)


def _each_by_itself(problem: Problem, cohort: Cohort, passes: int) -> float:
    return sum(
        count * bound_of_a_turbine(problem, cohort[np.array([row])], passes)
        for row, count in _alike(cohort).items()
    )


def _alike(cohort: Cohort) -> Counter[int]:
    """For one of each set of turbines in the same state: its row, and their number."""
    state = cohort.state
    _, place = distinct_rows(
        np.column_stack([state.ends, state.ages, state.failed, state.forecast])
    )
    first: dict[int, int] = {}
    return Counter(first.setdefault(kind, row) for row, kind in enumerate(place.tolist()))


def _by_sharing(problem: Problem, cohort: Cohort) -> tuple[list[Cohort], Cohort]:
    """The groups that can share one pass, and the turbines with a failure or evidence."""
    state = cohort.state
    is_special = state.is_down | any_part(state.has_evidence)
    phase = state.ends % problem.cycle if problem.cycle else state.ends
    groups = [
        np.flatnonzero(~is_special & (phase == each)) for each in np.unique(phase[~is_special])
    ]
    return [cohort[rows] for rows in groups], cohort[np.flatnonzero(is_special)]


def _effort(problem: Problem, ends: Ints) -> float:
    return float((ends * (_OVERHEAD + problem.parts * ends / 2)).sum())
