"""The chain bound: a cost that no policy can beat. docs/models.md outlines its proof.

Parts are tied together only by the mobilization that they share. In each period, that cost is
divided into charges on the single parts which never add up to more than it. Each part can then be
solved alone, and the sum of their costs is a lower bound.
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.cohort import NO_FORECAST, Cohort
from wmplan.domain.forecast import by_age
from wmplan.domain.lifetimes import LOG_CERTAIN_FAILURE
from wmplan.domain.problem import Problem

MOST_PASSES = 7
_CHANCE_GRID = 2.0**24  # far coarser than rounding errors, and far finer than a chance that matters


@dataclass(frozen=True)
class _Period:
    """Arrays are (parts, states), by the states that each part can start the period in."""

    hazard: Floats  # minus the log of the chance to survive the period
    gain: Floats  # from replacing the part if it works; zero where that does not pay


class _Chain:
    """A joint state that climbs from every part's first state to its last, one step at a time.

    A step takes one part to its next state. `ranks` says when each step comes: (parts, states - 1).
    """

    def __init__(self, ranks: Floats) -> None:
        self._shape = ranks.shape
        # Many ranks are 0 or 1 but for rounding, which must not decide the order. Ties go by state,
        # and then by part.
        on_the_grid = np.rint(ranks.T.ravel() * _CHANCE_GRID)
        self._order = np.argsort(on_the_grid, kind="stable")

    def sums(self, values: Floats) -> Floats:
        """Over the parts: at the start, and after each step."""
        steps = (values[:, 1:] - values[:, :-1]).T.ravel()[self._order]
        return np.concatenate([[values[:, 0].sum()], steps]).cumsum()

    def in_order(self, by_step: Floats) -> Floats:
        return by_step.T.ravel()[self._order]

    def by_part(self, in_order: Floats) -> Floats:
        """The inverse of `in_order`."""
        values = np.empty(len(in_order))
        values[self._order] = in_order
        return values.reshape(self._shape[::-1]).T


def bound_of_a_turbine(problem: Problem, turbine: Cohort, passes: int) -> float:
    """Any order of the steps gives a bound. Each pass orders them by the states that the one before
    found likely, which is where the charges then add up to the whole cost."""
    last, ages = turbine.periods, turbine.state.ages[0]
    by_own_age, in_place = -problem.log_survival_steps, _hazards_in_place(problem, turbine)
    ranks: list[Floats] = [np.broadcast_to(0.0, (problem.parts, now)) for now in range(last)]
    best = 0.0
    for number in range(passes):
        is_last_pass = number + 1 == passes
        to_go: Floats = np.zeros((problem.parts, last + 1))
        periods = []  # they take memory by the square of the life, so the last pass keeps none
        for now in reversed(range(last)):
            # Before period t, a part is a successor aged 0 to t - 2, or else the one in place.
            hazard = np.column_stack([by_own_age[:, :now], in_place[:, now]])
            successors_ages = np.broadcast_to(np.arange(1, now + 1), (problem.parts, now))
            end_ages = np.column_stack([successors_ages, ages + now + 1])
            to_go, gain = _step_back(problem, now + 1, to_go, hazard, end_ages, _Chain(ranks[now]))
            if not is_last_pass:
                periods.append(_Period(hazard, gain))
        best = max(best, float(to_go.sum()))
        if not is_last_pass:
            weight = 2 / (number + 2)
            reached = _cumulative_chances(problem, periods[::-1])
            ranks = [
                (1 - weight) * old + weight * new for old, new in zip(ranks, reached, strict=True)
            ]
    return best


def bound_by_age(problem: Problem, ends: Ints, ages: Ints) -> float:
    """For many working turbines with no evidence, from one pass that they share.

    Their lives must differ by whole cycles of the costs, so that a shorter one is the longest's
    tail.
    """
    last, oldest = int(ends.max()), int(ages.max())
    to_go: Floats = np.zeros((problem.parts, oldest + last + 1))
    total = 0.0
    for now in reversed(range(last)):
        states = oldest + now + 1
        hazard, chain = (
            -problem.log_survival_steps[:, :states],
            _Chain(np.zeros((problem.parts, states - 1))),
        )
        to_go, _ = _step_back(problem, now + 1, to_go, hazard, np.arange(1, states + 1), chain)
        total += to_go[np.arange(problem.parts), ages[ends == last - now]].sum()
    return float(total)


def _hazards_in_place(problem: Problem, turbine: Cohort) -> Floats:
    state, last = turbine.state, turbine.periods
    steps = np.array(
        [by_age(each, state.ages[:, part], last)[0] for part, each in enumerate(problem.lifetimes)]
    )
    foretold = state.forecast[0] != NO_FORECAST
    steps[foretold] = turbine.forecasts[state.forecast[0, foretold], :last]
    steps[state.failed[0]] = LOG_CERTAIN_FAILURE
    return -steps


def _step_back(
    problem: Problem, period: int, to_go: Floats, hazard: Floats, end_ages: Ints, chain: _Chain
) -> tuple[Floats, Floats]:
    """Each part's cost to go before a period, from that after it; and its gain from a
    replacement."""
    when_new, when_kept = to_go[:, :1], to_go[:, 1:]
    preventive = problem.preventive[:, period, None] + problem.value_loss[:, None] * end_ages
    gain = np.maximum(when_kept - preventive - when_new, 0)
    survives = np.exp(-hazard)
    own = (1 - survives) * (problem.corrective[:, period, None] + when_new) + survives * (
        when_kept - gain
    )
    return problem.discount * (own + _charges(problem, period, hazard, gain, chain)), gain


def _charges(problem: Problem, period: int, hazard: Floats, gain: Floats, chain: _Chain) -> Floats:
    """Each rise of the shared cost along the chain falls on the part that moved."""
    planned, corrective = problem.mobilization[period], problem.corrective_mobilization[period]
    survives = np.exp(-chain.sums(_never_falling(hazard)))
    # With no failure, the turbine pays for a visit or else forgoes the gains.
    if_working = np.minimum(chain.sums(_never_falling(gain)), min(planned, corrective))
    shared = corrective - survives * (corrective - if_working)
    charges = np.full(hazard.shape, shared[0] / problem.parts)
    charges[:, 1:] += chain.by_part(shared[1:] - shared[:-1]).cumsum(axis=1)
    return charges


def _never_falling(values: Floats) -> Floats:
    """Lowered until they rise with the state, as the proof needs."""
    return np.minimum.accumulate(values[:, ::-1], axis=1)[:, ::-1]


def _cumulative_chances(problem: Problem, periods: list[_Period]) -> list[Floats]:
    """For each period, the chance that each part starts it in each state or a lower one. The parts
    are taken to be old and young together."""
    chances, found = np.ones((problem.parts, 1)), []
    for period, each in enumerate(periods, 1):
        cumulative = chances.cumsum(axis=1)[:, :-1]
        found.append(cumulative)
        chain = _Chain(cumulative)
        ends = np.concatenate([[0], chain.in_order(cumulative), [1]])
        is_not_visited = chain.sums(each.gain) <= problem.mobilization[period]
        left_alone = (
            (ends[1:] - ends[:-1]) * np.exp(-chain.sums(each.hazard)) * is_not_visited
        ).cumsum()
        up_to = np.column_stack(
            [chain.by_part(left_alone[:-1]), np.full(problem.parts, left_alone[-1])]
        )
        stays = np.where(each.gain > 0, np.diff(up_to, prepend=0), chances * np.exp(-each.hazard))
        stays = np.maximum(stays, 0)
        chances = np.column_stack([np.maximum(1 - stays.sum(axis=1), 0), stays])
    return found
