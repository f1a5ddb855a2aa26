"""The chain bound: a cost that no policy can beat. docs/models.md outlines its proof.

Parts are tied together only by the mobilization that they share. In each period, that cost is
divided into charges on the single parts which never add up to more than it. Each part is then
solved alone, over the period t and its state s, and the sum of their costs is a lower bound:

    cost(t-1, s) = discount × [fails × (corrective cost + cost(t, new))
                               + survives × min(cost(t, kept), preventive cost + cost(t, new))
                               + charge(t, s)]

Arrays are (parts, states). Before period t, a part is a successor aged 0 to t - 2, or else the part
in place, which is the last state.
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.cohort import NO_FORECAST, Cohort
from wmplan.domain.lifetimes import LOG_CERTAIN_FAILURE
from wmplan.domain.problem import Problem

MOST_PASSES = 7
_CHANCE_GRID = 2.0**24  # far coarser than rounding errors, and far finer than a chance that matters


@dataclass(frozen=True)
class _SolvedPeriod:
    """One period, by the states that each part can start it in."""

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
        """Sum the parts' values at the start, and after each step."""
        at_the_start = values[:, 0].sum()
        rises = self.in_order(values[:, 1:] - values[:, :-1])
        return np.concatenate([[at_the_start], rises]).cumsum()

    def in_order(self, by_step: Floats) -> Floats:
        """Lay out each part's steps in the order in which the chain takes them."""
        return by_step.T.ravel()[self._order]

    def by_part(self, in_order: Floats) -> Floats:
        """Undo `in_order`."""
        values = np.empty(len(in_order))
        values[self._order] = in_order
        return values.reshape(self._shape[::-1]).T


def bound_of_a_turbine(problem: Problem, turbine: Cohort, passes: int) -> float:
    """Return the best bound of several passes, for a cohort of one turbine.

    Any order of the steps gives a bound. Each pass orders them by the states that the ones before
    found likely, which is where the charges then add up to the whole cost.
    """
    ranks: list[Floats] = [
        np.broadcast_to(0.0, (problem.parts, now)) for now in range(turbine.periods)
    ]
    best = 0.0
    for number in range(passes):
        is_last_pass = number + 1 == passes
        bound, periods = _one_pass(problem, turbine, ranks, keeps_periods=not is_last_pass)
        best = max(best, bound)
        if not is_last_pass:
            # A heuristic, which can loosen the bound and never break it: Frank and Wolfe's step.
            weight = 2 / (number + 2)
            reached = _cumulative_chances(problem, periods)
            ranks = [
                (1 - weight) * old + weight * new for old, new in zip(ranks, reached, strict=True)
            ]
    return best


def bound_by_age(problem: Problem, ends: Ints, ages: Ints) -> float:
    """Return the bound of many working turbines with no evidence, from one pass that they share.

    Their lives must differ by whole cycles of the costs, so that a shorter one is the longest's
    tail. A part's state is its age.
    """
    last = int(ends.max())
    oldest = int(ages.max())
    cost_to_go: Floats = np.zeros((problem.parts, oldest + last + 1))
    total = 0.0
    for now in reversed(range(last)):
        states = oldest + now + 1
        hazard = -problem.log_survival_steps[:, :states]
        end_ages = np.arange(1, states + 1)
        chain = _Chain(np.zeros((problem.parts, states - 1)))
        ages_with_this_life = ages[ends == last - now]
        if len(ages_with_this_life):  # for them it is period 1, of which some days are past
            left = hazard * (1 - problem.past)
            from_today, _ = _step_back(problem, now + 1, cost_to_go, left, end_ages, chain)
            total += from_today[np.arange(problem.parts), ages_with_this_life].sum()
        cost_to_go, _ = _step_back(problem, now + 1, cost_to_go, hazard, end_ages, chain)
    return float(total)


def _one_pass(
    problem: Problem, turbine: Cohort, ranks: list[Floats], *, keeps_periods: bool
) -> tuple[float, list[_SolvedPeriod]]:
    """Return the bound under these ranks, and if asked its periods, which take much memory."""
    last = turbine.periods
    of_successors = -problem.log_survival_steps
    of_parts_in_place = _hazards_in_place(problem, turbine)
    cost_to_go: Floats = np.zeros((problem.parts, last + 1))
    periods = []
    for now in reversed(range(last)):
        hazard = np.column_stack([of_successors[:, :now], of_parts_in_place[:, now]])
        successors_ages = np.broadcast_to(np.arange(1, now + 1), (problem.parts, now))
        end_ages = np.column_stack([successors_ages, turbine.state.ages[0] + now + 1])
        chain = _Chain(ranks[now])
        cost_to_go, gain = _step_back(problem, now + 1, cost_to_go, hazard, end_ages, chain)
        if keeps_periods:
            periods.append(_SolvedPeriod(hazard, gain))
    return float(cost_to_go.sum()), periods[::-1]


def _hazards_in_place(problem: Problem, turbine: Cohort) -> Floats:
    """Return the hazard of each part in place: (parts, periods from 1)."""
    state = turbine.state
    last = turbine.periods
    log_survives = np.empty((problem.parts, last))
    for part in range(problem.parts):
        log_survives[part] = problem.steps_in_place(part, state.ages[:, part], last)[0]
    has_forecast = state.forecast[0] != NO_FORECAST
    log_survives[has_forecast] = turbine.forecasts[state.forecast[0, has_forecast], :last]
    log_survives[state.failed[0]] = LOG_CERTAIN_FAILURE
    return -log_survives


def _step_back(
    problem: Problem, period: int, after: Floats, hazard: Floats, end_ages: Ints, chain: _Chain
) -> tuple[Floats, Floats]:
    """Return each part's cost to go before a period, and its gain from being replaced in it."""
    when_new = after[:, :1]
    when_kept = after[:, 1:]
    preventive = problem.preventive[:, period, None] + problem.value_loss[:, None] * end_ages
    gain = np.maximum(when_kept - preventive - when_new, 0)
    survives = np.exp(-hazard)
    if_failed = problem.corrective[:, period, None] + when_new
    by_itself = (1 - survives) * if_failed + survives * (when_kept - gain)
    charges = _charges(problem, period, hazard, gain, chain)
    return problem.discount * (by_itself + charges), gain


def _charges(problem: Problem, period: int, hazard: Floats, gain: Floats, chain: _Chain) -> Floats:
    """Charge each rise of the shared cost along the chain to the part that moved."""
    planned = problem.mobilization[period]
    corrective = problem.corrective_mobilization[period]
    all_survive = np.exp(-chain.sums(_never_falling(hazard)))
    # With no failure, the turbine pays for a visit or else forgoes the gains.
    if_working = np.minimum(chain.sums(_never_falling(gain)), min(planned, corrective))
    shared = corrective - all_survive * (corrective - if_working)
    charges = np.full(hazard.shape, shared[0] / problem.parts)
    charges[:, 1:] += chain.by_part(shared[1:] - shared[:-1]).cumsum(axis=1)
    return charges


def _never_falling(values: Floats) -> Floats:
    """Lower values until they rise with the state, as the proof needs."""
    return np.minimum.accumulate(values[:, ::-1], axis=1)[:, ::-1]


def _cumulative_chances(problem: Problem, periods: list[_SolvedPeriod]) -> list[Floats]:
    """Return, for each period, the chance that each part starts it in each state or a lower one.

    A heuristic, which only orders the steps: the parts are taken to be old and young together.
    """
    chances: Floats = np.ones((problem.parts, 1))
    by_period = []
    for period, solved in enumerate(periods, start=1):
        cumulative = chances.cumsum(axis=1)[:, :-1]
        by_period.append(cumulative)
        # A part that is worth replacing stays only if its whole turbine is left alone.
        left_alone = _chance_of_being_left_alone(cumulative, solved, problem.mobilization[period])
        survives = chances * np.exp(-solved.hazard)
        stays = np.maximum(np.where(solved.gain > 0, left_alone, survives), 0)
        is_new = np.maximum(1 - stays.sum(axis=1), 0)
        chances = np.column_stack([is_new, stays])
    return by_period


def _chance_of_being_left_alone(
    cumulative: Floats, solved: _SolvedPeriod, mobilization: float
) -> Floats:
    """Return the chance that a part is in each state, and its turbine has no failure or visit."""
    chain = _Chain(cumulative)
    edges = np.concatenate([[0], chain.in_order(cumulative), [1]])
    chance_of_joint_state = edges[1:] - edges[:-1]
    all_survive = np.exp(-chain.sums(solved.hazard))
    is_not_visited = chain.sums(solved.gain) <= mobilization
    so_far = (chance_of_joint_state * all_survive * is_not_visited).cumsum()
    in_all = np.full(len(cumulative), so_far[-1])
    up_to_each_state = np.column_stack([chain.by_part(so_far[:-1]), in_all])
    return np.diff(up_to_each_state, prepend=0)
