"""What no policy can beat on a whole fleet, where that is proved, at a bounded effort."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Ints, any_part, distinct_rows
from wmplan.domain.cohort import Cohort
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import Problem
from wmplan.planners.lifecycle.bound import MOST_PASSES, bound_by_age, bound_of_a_turbine

# Effort is counted in the states of single parts.
_OVERHEAD_OF_A_PERIOD = 2000
_USUAL_EFFORT = 6e7
_MOST_EFFORT = 2e9


@dataclass(frozen=True)
class LowerBound:
    """An expected cost that no policy can beat, or the reason why there is none."""

    cost: float | None
    why_none: str | None = None


@dataclass(frozen=True)
class _SharedPasses:
    """One design's turbines, divided so that as many as possible share a pass."""

    problem: Problem
    by_age: list[Cohort]  # each shares one
    special: Cohort  # those with a failure or evidence, which need one each

    @classmethod
    def of(cls, problem: Problem, cohort: Cohort) -> "_SharedPasses":
        state = cohort.state
        is_special = state.is_down | any_part(state.has_evidence)
        phases = state.ends % problem.cycle if problem.cycle else state.ends
        by_age = [
            cohort[np.flatnonzero(~is_special & (phases == phase))]
            for phase in np.unique(phases[~is_special])
        ]
        return cls(problem, by_age, cohort[np.flatnonzero(is_special)])

    @property
    def effort(self) -> float:
        # A shared pass runs over the parts' present ages too, so it counts as twice the life.
        lives = [2 * cohort.periods for cohort in self.by_age]
        return _effort(self.problem, np.array([*lives, *self.special.state.ends]))

    def bound(self) -> float:
        states = [cohort.state for cohort in self.by_age]
        shared = sum(bound_by_age(self.problem, state.ends, state.ages) for state in states)
        return shared + _turbine_by_turbine(self.problem, self.special, passes=1)


def lower_bound(fleet: Fleet) -> LowerBound:
    """Bound a fleet's cost. Lead times and bookings only restrict a policy, so it ignores them."""
    designs = [(alike.problem(), Cohort.of(alike.in_service)) for alike in fleet.by_design()]
    if fleet.campaigns:
        return LowerBound(None, "it is not proved for turbines that share a crane or vessel")
    if any(problem.may_stand for problem, _ in designs):
        return LowerBound(None, "it is not proved where a revenue lets a failed turbine stand")
    if any(problem.is_monitored for problem, _ in designs):
        return LowerBound(None, "it is not proved for parts with monitoring")

    effort_of_a_pass = 0.0
    for problem, cohort in designs:
        distinct = list(_alike(cohort))
        effort_of_a_pass += _effort(problem, cohort.state.ends[distinct])
    passes = min(MOST_PASSES, int(_USUAL_EFFORT / effort_of_a_pass))
    if passes:
        bounds = (_turbine_by_turbine(problem, cohort, passes) for problem, cohort in designs)
        return LowerBound(sum(bounds))

    shared = [_SharedPasses.of(problem, cohort) for problem, cohort in designs]
    if sum(design.effort for design in shared) > _MOST_EFFORT:
        return LowerBound(None, "it would take minutes for this fleet; a longer period gives one")
    return LowerBound(sum(design.bound() for design in shared))


def _turbine_by_turbine(problem: Problem, cohort: Cohort, passes: int) -> float:
    return sum(
        count * bound_of_a_turbine(problem, cohort[np.array([row])], passes)
        for row, count in _alike(cohort).items()
    )


def _alike(cohort: Cohort) -> Counter[int]:
    """Count the turbines in each state, by the row of the first of them."""
    state = cohort.state
    _, kinds = distinct_rows(
        np.column_stack([state.ends, state.ages, state.failed, state.forecast])
    )
    first_of_kind: dict[int, int] = {}
    return Counter(first_of_kind.setdefault(kind, row) for row, kind in enumerate(kinds.tolist()))


def _effort(problem: Problem, ends: Ints) -> float:
    mean_states = problem.parts * ends / 2
    return float((ends * (_OVERHEAD_OF_A_PERIOD + mean_states)).sum())
