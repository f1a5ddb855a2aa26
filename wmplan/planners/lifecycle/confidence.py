"""How a fixed plan's cost varies over what the learned lifetimes might really be.

This simple model gives the spread of the saving, and the planner's own simulation gives its level.
Each part is followed alone, at the year's mean costs, in steps of several periods. With s the steps
that are left, a its age, and p its chance of failing under one drawn lifetime:

    cost(s, a) = discount × [p × min(repair + cost(s-1, 0), abandonment) + (1-p) × if_working]

Running to failure, `if_working` is cost(s-1, a+1). With the plan, the part is replaced wherever
that pays *under the learned lifetime*, whichever lifetime was drawn. Other parts and turbines enter
only as a chance to join a visit. Arrays are (lifetimes, ages), and lifetime 0 is the learned one.
"""

import math
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.cohort import State
from wmplan.domain.design import Component
from wmplan.domain.learning import DRAWS
from wmplan.domain.lifetimes import Weibull
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.heuristics import share_of_a_planned_visit
from wmplan.planners.lifecycle.tables import unforeseen_premium
from wmplan.planners.saving import LEARNED, CostsByDraw

_MOST_STEPS = 60  # over the longest remaining life


@dataclass(frozen=True)
class Sharing:
    """What one part pays for visits, beside its own price."""

    chance_to_join: Floats  # by part: that a visit comes anyway, in one period
    to_join: float
    to_call: float  # for a planned visit of its own
    on_failure: float


def sharing_a_turbine(problem: Problem) -> Sharing:
    """Return what parts pay that share visits only with the others on their turbine."""
    failure_rates = np.array([1 / lifetime.mean for lifetime in problem.lifetimes])
    rate_of_the_others = failure_rates.sum() - failure_rates
    mobilization = _yearly_mean(problem, problem.mobilization)
    return Sharing(
        chance_to_join=-np.expm1(-rate_of_the_others),
        to_join=0.0,
        to_call=share_of_a_planned_visit(problem.parts) * mobilization,
        on_failure=_yearly_mean(problem, problem.corrective_mobilization),
    )


def costs_by_draw(problem: Problem, state: State, sharing: Sharing) -> CostsByDraw:
    """Return these turbines' costs under each lifetime. They are 0 where none is learned."""
    costs = CostsByDraw.nothing()
    if any(part.learned for part in problem.design.components):
        for part in range(problem.parts):
            costs += _PartAlone(problem, state, sharing, part).costs()
    return costs


class _PartAlone:
    """The module's recursion for one component, on all of a cohort's turbines."""

    def __init__(self, problem: Problem, state: State, sharing: Sharing, part: int) -> None:
        step = math.ceil(state.ends.max() / _MOST_STEPS)  # in periods
        self._sharing = sharing
        self._steps_left: Ints = np.maximum(np.rint(state.ends / step), 1).astype(int)
        # A part that has failed, is booked or has a finding is soon new, whatever the lifetime.
        is_soon_new = (state.failed | state.has_evidence | (state.booked != NEVER))[:, part]
        age_in_periods = np.where(is_soon_new, 0, state.ages[:, part])
        self._age: Ints = np.rint(age_in_periods / step).astype(int)

        ages = step * np.arange((self._age + self._steps_left).max() + 1.0)
        self._ages = len(ages)
        self._fails = _chances_of_failing(problem.design.components[part], ages)
        self._joins = 1 - (1 - sharing.chance_to_join[part]) ** step
        self._discount = problem.discount**step

        corrective = problem.corrective[part] - unforeseen_premium(problem)[part]
        self._repair = _yearly_mean(problem, corrective) + sharing.on_failure
        lost_value = problem.value_loss[part] * ages[1:]
        self._preventive = _yearly_mean(problem, problem.preventive[part]) + lost_value
        self._may_stand = problem.may_stand
        self._revenue = step * _yearly_mean(problem, problem.revenue)

    def costs(self) -> CostsByDraw:
        """Go backwards from the end of life, and add each turbine as its own life is reached."""
        total = CostsByDraw.nothing()
        planned = np.zeros((1 + DRAWS, self._ages))
        unplanned = np.zeros((1 + DRAWS, self._ages))
        abandonment = 0.0 if self._may_stand else np.inf
        for steps_left in range(1, self._steps_left.max() + 1):
            self._step_back(planned, self._replacing_by_age(planned), abandonment)
            self._step_back(unplanned, unplanned[:, 1:], abandonment)
            abandonment = self._discount * (self._revenue + abandonment)
            ages = self._age[self._steps_left == steps_left]
            if len(ages):
                total += CostsByDraw(planned[:, ages].sum(axis=1), unplanned[:, ages].sum(axis=1))
        return total

    def _replacing_by_age(self, cost_to_go: Floats) -> Floats:
        """Return the cost of a part that works after a step, if it is replaced as is advised."""
        when_new = cost_to_go[:, :1]
        when_kept = cost_to_go[:, 1:]
        if_working = when_kept
        chances_and_visits = (
            (self._joins, self._sharing.to_join),
            (1 - self._joins, self._sharing.to_call),
        )
        for chance, visit in chances_and_visits:
            extra = self._preventive + visit + when_new - when_kept
            is_advised = extra[LEARNED] < 0
            if_working = if_working + chance * is_advised * extra
        return if_working

    def _step_back(self, cost_to_go: Floats, if_working: Floats, abandonment: float) -> None:
        """Take a cost to go from after a step to before it, in place."""
        if_failed = np.minimum(self._repair + cost_to_go[:, :1], abandonment)
        expected = if_working + self._fails * (if_failed - if_working)
        cost_to_go[:, :-1] = self._discount * expected


def _chances_of_failing(part: Component, ages: Floats) -> Floats:
    """Return the chance of failing from each age to the next, under each lifetime."""
    with np.errstate(all="ignore"):
        log_survival = np.tile(part.lifetime.log_survival(ages), (1 + DRAWS, 1))
        if part.learned and isinstance(part.lifetime, Weibull):
            scales_in_years, shapes = part.learned.belief.draws()
            scales = scales_in_years * part.lifetime.scale / part.learned.lifetime.scale
            # Each lifetime has an order of its own, so that the parts' draws are independent.
            seed = [*part.name.encode(errors="replace"), part.learned.survivors]
            order = np.random.default_rng(seed).permutation(DRAWS)
            log_survival[1:] = -((ages / scales[order, None]) ** shapes[order, None])
        log_survives = np.nan_to_num(np.diff(log_survival), nan=-np.inf)
        return -np.expm1(log_survives)


def _yearly_mean(problem: Problem, cost: Floats) -> float:
    return float(cost[1 : problem.year + 1].mean())
