"""Today's decision: whether to book the first period that can still be reached.

The policy books a period just its notice ahead. So it may decide on today's first only as period 1
or 2 ends, and today's decision is the one that it takes then if nothing more fails.

The look-ahead is a heuristic, so its decision is checked. The farm is simulated with that period
booked, and with it never booked. Where the runs in which nothing fails until the decision clearly
favour one choice, that one is taken. All the runs together give what it saves.

Where that period is not booked, the next campaign is today's decision instead if some of its work
must be ordered today. Left open, it would move on with every plan.
"""

from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.domain.estimate import Estimate
from wmplan.domain.plan.advice import SLACK
from wmplan.planners.campaign.course import course_of
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.lives import FarmLives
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
    loses_by_the_day: bool = False  # it gains less than whole periods make it seem


class _Gains(NamedTuple):
    """What booking a period gains against never booking it."""

    by_run: Floats
    is_quiet: Bools  # the runs in which nothing fails until the decision
    by_the_day: float  # how much of the mean comes from settling days, which no look-ahead sees


def todays_choice(policy: CampaignPolicy) -> Choice:
    """Decide on the first period that can be booked on the planning date."""
    farm = policy.farm
    first = farm.vessel.first_period
    if FarmLives(farm, range(1), seed=None).cannot_wait(0).any():
        books = farm.vessel.can_be_booked(first)
        return Choice(first, books, {first: 0.0} if books else {}, is_forced=books)
    dispatcher = _at_the_decision(policy)
    priced = _priced_periods(dispatcher)
    extra = {period: max(cost, 0.0) for period, cost in priced.items()}
    if first not in priced:  # it is closed, or booked already
        return Choice(first, books=False, extra_by_period=extra)

    gains = _gains_from_booking(policy, first, farm.vessel.starts_at[first])
    in_quiet_runs = gains.by_run[gains.is_quiet]
    if not farm.vessel.notice and not (dispatcher.store.gains(first) > 0).any():
        books = False  # it can be called once there is work
    elif _is_a_tie(gains.by_run, farm) and _would_leave_a_turbine_standing(policy, dispatcher):
        books = True
    elif _clearly_favour_one(in_quiet_runs, farm):
        books = bool(in_quiet_runs.mean() > 0)
    else:
        books = gains.by_the_day > priced[first]
    return _with_saving(Choice(first, books, extra), gains, farm)


def choice_on_a_later_period(
    policy: CampaignPolicy, period: int, starts_at: float, today: Choice
) -> Choice:
    """Decide on a later period, which is booked unless that clearly loses.

    `starts_at` is the share of it that has passed when its work can start.
    """
    farm = policy.farm
    gains = _gains_from_booking(policy, period, starts_at)
    books = bool(gains.by_run.mean() > 0) or _is_a_tie(gains.by_run, farm)
    return _with_saving(Choice(period, books, today.extra_by_period), gains, farm)


def saved_by_cancelling(
    policy: CampaignPolicy, without: CampaignPolicy, period: int
) -> Estimate | None:
    """Return what withdrawing a booked vessel saves, if that clearly beats keeping it."""
    farm = policy.farm
    rollout = Rollout.beyond(period + farm.vessel.notice, farm)
    saved = RolloutDispatcher(policy, rollout).costs() - RolloutDispatcher(without, rollout).costs()
    return Estimate.of(saved) if saved.mean() > 0 and not _is_a_tie(saved, farm) else None


def _with_saving(choice: Choice, gains: _Gains, farm: SharedFarm) -> Choice:
    """Add what a choice saves, from what booking its period gains."""
    saves = Estimate.of(gains.by_run if choice.books else -gains.by_run)
    is_tie = _is_a_tie(gains.by_run, farm)
    extra = 0.0 if choice.books else max(saves.mean, 0.0)
    choice = replace(
        choice,
        extra_by_period=choice.extra_by_period | {choice.period: extra},
        loses_by_the_day=gains.by_the_day < -_a_trifle(farm),
    )
    if saves.mean < 0 and not is_tie:  # so a failure before the decision would turn it
        return choice
    return replace(choice, saves=replace(saves, mean=max(saves.mean, 0.0)), is_tie=is_tie)


def _is_a_tie(gains: Floats, farm: SharedFarm) -> bool:
    return not Estimate.of(gains).is_clear_of(_a_trifle(farm))


def _clearly_favour_one(gains: Floats, farm: SharedFarm) -> bool:
    """Tell whether these runs are enough to overrule the look-ahead, by however little."""
    floating_point_noise = 1e-6 * _a_trifle(farm)
    return len(gains) >= _FEWEST_QUIET_RUNS and Estimate.of(gains).is_clear_of(floating_point_noise)


def _would_leave_a_turbine_standing(policy: CampaignPolicy, dispatcher: PlannedDispatcher) -> bool:
    """Tell whether a repair that pays in today's first period has no booked campaign to go on."""
    vessel = policy.farm.vessel
    first = vessel.first_period
    to_repair = dispatcher.lives.down(first)[0] & (dispatcher.store.gains(first)[0] > 0)
    if not to_repair.any():
        return False
    course = course_of(policy)
    placed = {
        each.turbine for each in course.visits if each.is_first and vessel.is_booked[each.period]
    }
    return not placed.issuperset(compress(policy.farm.ids, to_repair))


def _a_trifle(farm: SharedFarm) -> float:
    """Return the saving below which two choices tie: a small share of a campaign for one repair."""
    first = min(farm.vessel.first_period, farm.periods)
    repairs = (
        problem.corrective[:, first].min() + problem.corrective_mobilization[first]
        for problem in farm.problems
    )
    return SLACK * float(farm.vessel.cost[first] + min(repairs))


def _gains_from_booking(policy: CampaignPolicy, period: int, starts_at: float) -> _Gains:
    vessel = policy.farm.vessel
    rollout = Rollout.beyond(period + vessel.notice, policy.farm, starts_at)
    rollout = replace(rollout, declined=period)
    never = RolloutDispatcher(policy, rollout)
    is_quiet = ~never.fails_by(period - vessel.notice)
    gains = never.costs()
    by_the_day = never.for_days.mean()
    del never  # its outlooks are large
    booked = RolloutDispatcher(policy, rollout)
    booked.vessel.is_booked[:, period] = True
    gains -= booked.costs()
    return _Gains(gains, is_quiet, float(by_the_day - booked.for_days.mean()))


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
