"""Today's decision: whether to book the first period that can still be reached.

The policy books a period just its notice ahead. So it may decide on today's first only as period 1
or 2 ends, and today's decision is the one that it takes then if nothing more fails.

The look-ahead is a heuristic, so its decision is checked. The farm is simulated with that period
booked, and with it never booked. Where the runs in which nothing fails until the decision clearly
favour one choice, that one is taken. All the runs together give what it saves.

A later campaign is today's decision too if some of its work must be ordered today. Left unbooked,
it would move on with every plan.
"""

from dataclasses import dataclass, replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.domain.estimate import Estimate
from wmplan.domain.plan.advice import SLACK
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.policy import CampaignPolicy, PlannedDispatcher
from wmplan.planners.campaign.rollout import Rollout, RolloutDispatcher

_FEWEST_QUIET_RUNS = 30  # that can overrule the look-ahead


@dataclass(frozen=True)
class Choice:
    """Whether to book a period, and what that saves against the other choice, in today's money."""

    period: int
    books: bool
    extra_by_period: dict[int, float]  # what booking each period adds to the best choice
    saves: Estimate | None = None  # None where there is no choice, or it hangs on the next failure
    is_tie: bool = False
    is_forced: bool = False  # a failed turbine has no revenue, and so cannot wait


def todays_choice(policy: CampaignPolicy) -> Choice:
    """Decide on the first period that can be booked on the planning date."""
    farm = policy.farm
    first = farm.vessel.first_period
    if _cannot_wait(farm):
        books = farm.vessel.can_be_booked(first)
        return Choice(first, books, {first: 0.0} if books else {}, is_forced=books)
    dispatcher = _at_the_decision(policy)
    priced = _priced_periods(dispatcher)
    extra = {period: max(cost, 0.0) for period, cost in priced.items()}
    if first not in priced:  # it is closed, or booked already
        return Choice(first, books=False, extra_by_period=extra)

    gains, is_quiet = _gains_from_booking(policy, first)
    books = priced[first] < 0
    if is_quiet.sum() >= _FEWEST_QUIET_RUNS:
        if_quiet = Estimate.of(gains[is_quiet])
        if if_quiet.is_clear_of(_rounding(farm)):
            books = if_quiet.mean > 0
    if not Estimate.of(gains).is_clear_of(_a_trifle(farm)):  # a tie keeps no turbine standing
        books |= _has_a_repair_to_place(dispatcher)
    if not farm.vessel.notice:  # it can be called once there is work
        books &= bool((dispatcher.store.gains(first) > 0).any())
    return _with_saving(Choice(first, books, extra), gains, farm)


def choice_to_book(policy: CampaignPolicy, period: int, waiting: Choice) -> Choice:
    """Return the choice to book a later period today, or else `waiting` if that clearly loses."""
    gains, _ = _gains_from_booking(policy, period)
    choice = _with_saving(Choice(period, True, waiting.extra_by_period), gains, policy.farm)
    return choice if choice.saves else waiting


def _with_saving(choice: Choice, gains: Floats, farm: SharedFarm) -> Choice:
    """Add what a choice saves, from what booking its period gains in each run."""
    saves = Estimate.of(gains if choice.books else -gains)
    is_tie = not saves.is_clear_of(_a_trifle(farm))
    extra = 0.0 if choice.books else max(saves.mean, 0.0)
    choice = replace(choice, extra_by_period=choice.extra_by_period | {choice.period: extra})
    if saves.mean < 0 and not is_tie:  # so a failure before the decision would turn it
        return choice
    return replace(choice, saves=replace(saves, mean=max(saves.mean, 0.0)), is_tie=is_tie)


def _has_a_repair_to_place(dispatcher: PlannedDispatcher) -> bool:
    """Tell whether a turbine is still down at the decision, with no place on a booked campaign."""
    vessel = dispatcher.farm.vessel
    now = vessel.first_decided_in
    first = vessel.first_period
    to_repair = dispatcher.lives.down(first) & (dispatcher.store.gains(first) > 0)
    pending = np.s_[now + 1 :]
    return bool(to_repair.sum() > vessel.is_booked[pending] @ vessel.capacity[pending])


def _cannot_wait(farm: SharedFarm) -> bool:
    designs = zip(farm.problems, farm.cohorts, strict=True)
    return any(cohort.state.is_down.any() and not problem.may_stand for problem, cohort in designs)


def _a_trifle(farm: SharedFarm) -> float:
    """Return the saving below which two choices tie: a small share of a campaign for one repair."""
    first = farm.vessel.first_period
    repairs = (
        problem.corrective[:, first].min() + problem.corrective_mobilization[first]
        for problem in farm.problems
    )
    return SLACK * float(farm.vessel.cost[first] + min(repairs))


def _rounding(farm: SharedFarm) -> float:
    return 1e-6 * _a_trifle(farm)


def _gains_from_booking(policy: CampaignPolicy, period: int) -> tuple[Floats, Bools]:
    """Return what booking gains in each run, and whether nothing fails there until the decision."""
    vessel = policy.farm.vessel
    rollout = Rollout.beyond(period + vessel.notice, policy.farm)
    never = _Decided(policy, rollout, period, books=False)
    is_quiet = ~never.fails_by(period - vessel.notice)
    gains = never.costs()
    del never  # its outlooks are large
    gains -= _Decided(policy, rollout, period, books=True).costs()
    return gains, is_quiet


def _at_the_decision(policy: CampaignPolicy) -> PlannedDispatcher:
    """Return the policy where it decides on today's first period, if nothing more has failed."""
    vessel = policy.farm.vessel
    now = min(vessel.first_decided_in, policy.farm.periods)
    dispatcher = _NeverBooks(policy, range(1), seed=None)
    world = dispatcher.world
    world.start()
    # Without a notice, the decision comes before that period's work.
    for period in range(1, now + 1 if vessel.notice else now):
        world.advance(period)
    if not vessel.notice:
        dispatcher.store.refresh_failing(now)
    return dispatcher


def _priced_periods(dispatcher: PlannedDispatcher) -> dict[int, float]:
    """Return what booking each period adds to the best other choice, by the look-ahead.

    It is below zero where booking pays. The periods are those that could be the next to be booked,
    as far as the look-ahead sees.
    """
    farm = dispatcher.farm
    vessel = farm.vessel
    now = vessel.first_decided_in
    # Where no turbine can stand, any failure would bring a later campaign forward.
    last = min(now + farm.horizon, farm.periods) if farm.may_stand else vessel.first_period
    priced: dict[int, float] = {}
    for period in range(vessel.first_period, last + 1):
        if priced and vessel.is_booked[period]:
            break
        if vessel.can_be_booked(period):
            costs = dispatcher.booking_costs(now, period)
            priced[period] = float(costs.if_booked[0] - costs.otherwise[0]) * farm.discount**now
    return priced


class _NeverBooks(PlannedDispatcher):
    """Keeps the outlooks up to date, and leaves every decision open."""

    def books(self, now: int, period: int) -> Bools:
        return np.zeros(1, dtype=bool)


class _Decided(RolloutDispatcher):
    """Has booked one period today, or else never books it."""

    def __init__(
        self, policy: CampaignPolicy, rollout: Rollout, period: int, *, books: bool
    ) -> None:
        super().__init__(policy, rollout)
        self._period = period
        self.vessel.is_booked[:, period] = books

    def books(self, now: int, period: int) -> Bools:
        if period == self._period:
            return np.zeros(self.lives.runs, dtype=bool)
        return super().books(now, period)
