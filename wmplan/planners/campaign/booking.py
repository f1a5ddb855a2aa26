"""The decision to book a period: its cost, against that of the best other choice.

With nothing booked before that period, a look-ahead starts now, from the turbines as they are. It
gives the cost of a campaign in that period, and the cost of booking nothing yet, which leaves every
later period open. The period is booked if the first is lower.

A look-ahead can see only one campaign. So if others are booked before the period, it starts at the
last of them instead, from an estimate of what they will leave behind: a `_Backlog`.

Say that the vessel's notice is 3, and period 13 is decided as period 10 ends:

    booked before 13   starts at   if booked     otherwise, the least of
    nothing            10          next_in[3]    unbooked
    period 12          12          next_in[1]    next_in[2], next_in[3], unbooked

Periods 14 and 15 are listed in the second case since they can still be booked, though from the
look-ahead's start they lie within the notice.

Arrays are (runs,) or (runs, turbines).
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.planners.campaign.look_ahead import LookAhead, Situation
from wmplan.planners.campaign.outlook_store import OutlookStore
from wmplan.world.vessel import get_a_place


@dataclass(frozen=True)
class Present:
    """What is known of a farm in each run, when a booking must be decided."""

    now: int
    outlooks: OutlookStore
    is_down: Bools
    is_booked: Bools  # (runs, periods)


@dataclass(frozen=True)
class BookingCosts:
    """The two sides of the decision in each run. Only their difference means anything."""

    if_booked: Floats
    otherwise: Floats  # with the best other choice

    @property
    def pays(self) -> Bools:
        """Whether to book."""
        return self.if_booked < self.otherwise


@dataclass(frozen=True)
class _Backlog:
    """What the booked campaigns will leave behind. A heuristic: the mean stands for all cases."""

    expected_down: Floats  # turbines that are worth repairing, and still wait
    spare_places: Floats  # on those campaigns, beyond the new failures; it can be below zero


def booking_costs(look_ahead: LookAhead, present: Present, period: int) -> BookingCosts:
    """Price the choice of making `period` the next campaign to be booked."""
    notice = look_ahead.farm.vessel.notice
    runs = len(present.is_down)
    needs_repair = present.is_down & (present.outlooks.gains(period) > 0)
    starts = _last_campaign_before(period, present)
    backlog = _Backlog(
        expected_down=needs_repair.sum(axis=1).astype(float), spare_places=np.zeros(runs)
    )
    costs = BookingCosts(if_booked=np.zeros(runs), otherwise=np.zeros(runs))

    for start in range(present.now, int(starts.max()) + 1):
        if start > present.now:
            backlog = _after_period(start, backlog, look_ahead, present)
        starting = np.flatnonzero(starts == start)  # the runs whose look-ahead starts here
        if not len(starting):
            continue
        wait = period - start
        situation = _situation(start, starting, look_ahead, present, needs_repair, backlog)
        options = look_ahead.options(start, situation, longest_wait=max(wait, notice))
        if_booked = options.next_in[wait]
        otherwise = options.best_of(_other_waits(wait, notice))
        down = backlog.expected_down[starting]
        costs.if_booked[starting] = look_ahead.with_turbines_down(if_booked, down)
        costs.otherwise[starting] = look_ahead.with_turbines_down(otherwise, down)
    return costs


def _last_campaign_before(period: int, present: Present) -> Ints:
    """Return each run's last booked campaign between now and that period, or else now."""
    between = np.arange(present.now + 1, period)
    booked = np.where(present.is_booked[:, between], between, present.now)
    return booked.max(axis=1, initial=present.now)


def _other_waits(wait: int, notice: int) -> list[int]:
    """Return the other waits that could be booked instead, as seen from a look-ahead's start.

    Waits longer than both this one and the notice are left to the option of booking nothing yet.
    The list is complete for the period that is being decided. For a later one, which only a chart
    asks about, it lacks earlier periods that are still free behind a booked campaign.
    """
    if wait < notice:  # a booked campaign has moved the start, and later periods are still free
        return list(range(wait + 1, notice + 1))
    return list(range(notice, wait))


def _after_period(
    period: int, backlog: _Backlog, look_ahead: LookAhead, present: Present
) -> _Backlog:
    """Let the typical farm's failures of one period join the backlog, and any campaign serve it."""
    farm = look_ahead.farm
    periods_ahead = min(period - present.now, farm.horizon)
    failures = look_ahead.typical.hazard[present.now, periods_ahead]
    share_working = 1 - backlog.expected_down / farm.alive[period]
    places = present.is_booked[:, period] * farm.vessel.capacity[period]
    return _Backlog(
        expected_down=np.maximum(backlog.expected_down + failures * share_working - places, 0),
        spare_places=backlog.spare_places + places - failures,
    )


def _situation(
    start: int,
    runs: Ints,
    look_ahead: LookAhead,
    present: Present,
    needs_repair: Bools,
    backlog: _Backlog,
) -> Situation:
    """Sum these runs' outlooks from `start` on.

    A heuristic: the spare places of booked campaigns go to the turbines that gain most, and those
    are typical turbines from then on.
    """
    farm = look_ahead.farm
    places = np.maximum(backlog.spare_places[runs].round(), 0).astype(np.int64)
    is_served = _highest(present.outlooks.gains(start)[runs], places)
    is_working = ~present.is_down[runs] & ~is_served
    is_standing = present.is_down[runs] & ~is_served

    ahead = np.s_[start : start + farm.horizon + 1]
    of_working, of_standing = present.outlooks.sums(runs, ahead, is_working, is_standing)
    served = is_served.sum(axis=1)[:, None]
    alive = max(farm.alive[start], 1)
    of_served = look_ahead.typical[start].map(lambda whole_farm: served * (whole_farm / alive))
    still_to_repair = (needs_repair[runs] & ~is_served).sum(axis=1)
    return Situation(
        working=of_working + of_served,
        standing=of_standing.without_campaign,
        down_in_the_sums=np.minimum(still_to_repair, look_ahead.most_down_at_the_start),
    )


def _highest(gains: Floats, places: Ints) -> Bools:
    """Mark each run's highest gains above zero, as far as it has places. Ties go by turbine."""
    is_chosen = (gains > 0) & (places > 0)[:, None]
    run, turbine = np.nonzero(is_chosen)
    is_chosen[run, turbine] = get_a_place(run, gains[run, turbine], places)
    return is_chosen
