"""The policy's decision to book a period: its cost, against that of the best other choice.

With nothing booked before that period, a look-ahead starts now, from the turbines as they are. It
gives the cost of a campaign in that period, and the cost of booking nothing yet, which leaves every
later period open. The period is booked if the first is lower.

A look-ahead can see only one campaign. So if others are booked before the period, it starts at the
last of them instead, from the `Backlog` that they will leave behind.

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
from wmplan.planners.campaign.backlog import Backlog, Present
from wmplan.planners.campaign.look_ahead import LookAhead, Situation


@dataclass(frozen=True)
class BookingCosts:
    """The two sides of the decision in each run. Only their difference means anything."""

    if_booked: Floats
    otherwise: Floats  # with the best other choice

    @property
    def pays(self) -> Bools:
        """Whether to book."""
        return self.if_booked < self.otherwise


def booking_costs(look_ahead: LookAhead, present: Present, period: int) -> BookingCosts:
    """Price the choice of making `period` the next campaign to be booked."""
    notice = look_ahead.farm.vessel.notice
    starts = _last_campaign_before(period, present)
    costs = BookingCosts(if_booked=np.zeros(len(starts)), otherwise=np.zeros(len(starts)))
    example = _example_of_each_run(period, present)
    is_priced = example == np.arange(len(starts))
    for start in np.unique(starts).tolist():
        runs = np.flatnonzero(is_priced & (starts == start))
        situation, down = _situation(start, period, runs, look_ahead, present)
        wait = period - start
        longest = max(wait, notice)
        options = look_ahead.options(start, situation, longest_wait=longest)
        # Longer waits are left to the option of booking nothing yet.
        shortest = max(present.now + notice - start, int(start > present.now))
        other_waits = [other for other in range(shortest, longest + 1) if other != wait]
        costs.if_booked[runs] = look_ahead.with_turbines_down(options.next_in[wait], down)
        costs.otherwise[runs] = look_ahead.with_turbines_down(options.best_of(other_waits), down)
    return BookingCosts(costs.if_booked[example], costs.otherwise[example])


def _example_of_each_run(period: int, present: Present) -> Ints:
    """Return, for each run, one that is in the same state. Only those need to be priced."""
    pending = present.is_booked[:, present.now + 1 : period]
    states = np.hstack([present.outlooks.kinds, present.is_down, pending])
    # These rows are too wide for `distinct_rows` to be quick, so each is compared as its bytes.
    as_bytes = states.view(np.dtype((np.void, states.strides[0])))[:, 0]
    _, first, place = np.unique(as_bytes, return_index=True, return_inverse=True)
    return first[place]


def _last_campaign_before(period: int, present: Present) -> Ints:
    """Return each run's last booked campaign between now and that period, or else now."""
    between = np.arange(present.now + 1, period)
    booked = np.where(present.is_booked[:, between], between, present.now)
    return booked.max(axis=1, initial=present.now)


def _situation(
    start: int, period: int, runs: Ints, look_ahead: LookAhead, present: Present
) -> tuple[Situation, Floats]:
    """Sum these runs' outlooks from `start` on. Return too how many turbines are then down."""
    farm = look_ahead.farm
    backlog = Backlog.after(start, runs, look_ahead, present)
    standing = backlog.unchanged * present.is_down[runs]
    working = backlog.weight - standing
    ahead = np.s_[start : start + farm.horizon + 1]
    of_working, of_standing = present.outlooks.sums(runs, ahead, working, standing)

    changed = ((1 - backlog.unchanged) * (farm.ends > start)).sum(axis=1, keepdims=True)
    share_changed = changed / max(farm.alive[start], 1)
    of_changed = look_ahead.typical[start].map(lambda whole_farm: share_changed * whole_farm)
    is_worth_repairing = present.outlooks.gains(period)[runs] > 0
    still_to_repair = (standing * is_worth_repairing).sum(axis=1)
    situation = Situation(
        working=of_working + of_changed,
        standing=of_standing.without_campaign,
        down_in_the_sums=np.minimum(still_to_repair, look_ahead.most_down_at_the_start),
    )
    return situation, still_to_repair + backlog.newly_down.sum(axis=1)
