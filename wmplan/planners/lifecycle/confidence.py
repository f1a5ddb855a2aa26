"""How a fixed plan's saving varies over what the learned lifetimes might really be.

Each part is followed alone, by its age and the life that is left, at the year's mean costs. It is
replaced as the learned lifetime advises, while it fails as each drawn lifetime has it. Other parts
and turbines enter only as chances to join a visit. This simple model gives the spread, and the
planner's own simulated saving gives the level.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.cohort import State
from wmplan.domain.design import Component
from wmplan.domain.learning import DRAWS
from wmplan.domain.lifetimes import Weibull
from wmplan.domain.problem import NEVER, Problem
from wmplan.planners.lifecycle.tables import Rules, unforeseen_premium

_MOST_STEPS = 60  # over the longest remaining life; each joins several periods


@dataclass(frozen=True)
class Confidence:
    """How sure a plan's saving is, given what is not known of the lifetimes."""

    beats_run_to_failure: float  # a chance
    saving_p10: float
    saving_p90: float
    replacing_by_age_pays: float | None  # a chance; None where nothing is replaced by age


@dataclass(frozen=True)
class Sharing:
    """What one part pays for visits, beside its own price."""

    chance_to_join: Floats  # by part: that a visit comes anyway, in one period
    to_join: float
    to_call: float  # for a planned visit of its own
    on_failure: float


def sharing_a_turbine(problem: Problem) -> Sharing:
    """For parts that share visits only with the others on their turbine."""
    rates = np.array([1 / lifetime.mean for lifetime in problem.lifetimes])
    share = Rules.usual(problem).planned_share
    return Sharing(
        chance_to_join=-np.expm1(rates - rates.sum()),
        to_join=0.0,
        to_call=share * _yearly_mean(problem, problem.mobilization),
        on_failure=_yearly_mean(problem, problem.corrective_mobilization),
    )


def sharing_a_vessel(problem: Problem, rules: Rules, campaigns: float, vessel: float) -> Sharing:
    """`campaigns` is the chance of one in a period, and `vessel` the turbine's share of its
    cost."""
    assert rules.failure_surcharge is not None and rules.visit_surcharge is not None
    alone = sharing_a_turbine(problem)
    to_join = alone.to_call + float(rules.visit_surcharge[1:].min())
    return Sharing(
        chance_to_join=np.full(problem.parts, campaigns),
        to_join=to_join,
        to_call=to_join + vessel,
        on_failure=alone.on_failure + float(np.median(rules.failure_surcharge[1:])),
    )


def costs_by_draw(problem: Problem, state: State, sharing: Sharing) -> Floats:
    """Of these turbines, with the plan and running to failure: (2, 1 + DRAWS). The first column is
    for the learned lifetimes themselves."""
    costs = np.zeros((2, 1 + DRAWS))
    if any(part.learned for part in problem.design.components):
        for part in range(problem.parts):
            costs += _costs_of_a_part(problem, state, sharing, part)
    return costs


def confidence(costs: Sequence[Floats], saving: float) -> Confidence:
    """`saving` is the plan's under the learned lifetimes. What the simple model misses of it is
    taken to grow with the cost of failures."""
    planned, unplanned = np.sum([np.zeros((2, 1 + DRAWS)), *costs], axis=0)
    if not saving or not unplanned[0]:
        return Confidence(float(saving > 0), saving, saving, None)
    by_age = unplanned - planned
    savings = (by_age + (saving - by_age[0]) * unplanned / unplanned[0])[1:]
    low, high = np.quantile(savings, [0.1, 0.9]).tolist()
    pays = float(np.mean(by_age[1:] > 0)) if by_age[0] > 1e-9 * unplanned[0] else None
    return Confidence(float(np.mean(savings > 0)), low, high, pays)


def _costs_of_a_part(problem: Problem, state: State, sharing: Sharing, part: int) -> Floats:
    step = math.ceil(state.ends.max() / _MOST_STEPS)
    left = np.maximum(np.rint(state.ends / step), 1).astype(int)
    # A part that has failed, is booked or has a finding will be new soon, whatever the lifetime.
    is_going = (state.failed | state.has_evidence | (state.booked != NEVER))[:, part]
    age = np.rint(np.where(is_going, 0, state.ages[:, part]) / step).astype(int)
    ages = step * np.arange((age + left).max() + 1.0)
    fails = _chances_of_failing(problem.design.components[part], ages)
    blended = problem.corrective[part] - unforeseen_premium(problem)[part]
    repair = _yearly_mean(problem, blended) + sharing.on_failure
    preventive = (
        _yearly_mean(problem, problem.preventive[part]) + problem.value_loss[part] * ages[1:]
    )
    joins, discount = 1 - (1 - sharing.chance_to_join[part]) ** step, problem.discount**step
    revenue = step * _yearly_mean(problem, problem.revenue) if problem.may_stand else np.inf

    costs, abandonment = np.zeros((2, 1 + DRAWS)), 0.0 if problem.may_stand else np.inf
    to_go = np.zeros((2, 1 + DRAWS, len(ages)))  # by age, after the step in hand
    for steps_left in range(1, left.max() + 1):
        when_new, working = to_go[..., :1], to_go[..., 1:].copy()
        kept = working[0].copy()
        for chance, visit in ((joins, sharing.to_join), (1 - joins, sharing.to_call)):
            change = preventive + visit + when_new[0] - kept
            working[0] += chance * (change[0] < 0) * change
        failure = np.minimum(repair + when_new, abandonment)
        to_go[..., :-1] = discount * (working + fails * (failure - working))
        abandonment = discount * (revenue + abandonment)
        costs += to_go[..., age[left == steps_left]].sum(axis=-1)
    return costs


def _chances_of_failing(part: Component, ages: Floats) -> Floats:
    """From each age to the next: (1 + DRAWS, ages - 1)."""
    with np.errstate(all="ignore"):
        log_survival = np.tile(part.lifetime.log_survival(ages), (1 + DRAWS, 1))
        if part.learned and isinstance(part.lifetime, Weibull):
            scales, shapes = part.learned.belief.draws()
            scales = scales * part.lifetime.scale / part.learned.lifetime.scale  # in periods
            # Each lifetime has an order of its own, so that the parts' draws are independent.
            seed = [*part.name.encode(errors="replace"), part.learned.survivors]
            order = np.random.default_rng(seed).permutation(DRAWS)
            log_survival[1:] = -((ages / scales[order, None]) ** shapes[order, None])
        return -np.expm1(np.nan_to_num(np.diff(log_survival), nan=-np.inf))


def _yearly_mean(problem: Problem, cost: Floats) -> float:
    return float(cost[1 : problem.year + 1].mean())
