"""The cost of each date for the next campaign, by a recursion over the number of turbines down.

All costs here are the farm's own, beyond what its turbines' costs to go already hold. For a period
u that has n turbines down, the summed outlooks give:

    idle(u, n)     = what the working turbines add `without_campaign`
                     + what the n add by waiting
    campaign(u, n) = the vessel's cost
                     + what the working turbines add `with_campaign`, as far as n repairs leave room
                     + after_campaign(u, those of the n that it has no room for)

`next_in[k]` is the cost if the next campaign comes k periods after u, and `unbooked` the cost if
none is booked yet. E is the discounted mean over the next period's new failures, which are
binomial:

    next_in[0](u) = campaign(u)
    next_in[k](u) = idle(u) + E next_in[k-1](u+1)
    unbooked(u)   = idle(u) + E min(next_in[notice], unbooked)(u+1)

The recursion ends at the next campaign, or else at its horizon. `after_campaign` stands for all
that follows. It is the least of the later options of the *typical* farm, and is found by this same
recursion, backwards from the end of life.

Arrays are (periods from the start, runs, turbines down), or have some of those axes in that order.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.heuristics import most_counted_down, most_down_at_the_start
from wmplan.planners.campaign.new_failures import FailureCounts, NewFailures
from wmplan.planners.campaign.outlook import FarmOutlook


@dataclass(frozen=True)
class Situation:
    """A farm in several runs, from the period in which a look-ahead starts."""

    working: FarmOutlook  # (runs, periods): the sum over the turbines that work
    standing: Floats  # (runs, periods): what those that are down add without a campaign
    down_in_the_sums: Floats  # (runs,): how many of those are worth repairing


@dataclass(frozen=True)
class CampaignOptions:
    """The costs at the start of a look-ahead, by when the next campaign comes."""

    next_in: Floats  # (periods to wait, runs, turbines down)
    unbooked: Floats  # (runs, turbines down): none is booked yet, and any later one still can be

    def best_of(self, waits: list[int]) -> Floats:
        """Return the least cost of these waits, and of booking nothing yet."""
        return np.minimum(self.next_in[waits].min(axis=0, initial=np.inf), self.unbooked)


class LookAhead:
    """The recursion for one farm, solved for its typical future. It does not change once made."""

    def __init__(self, farm: SharedFarm, typical: FarmOutlook) -> None:
        """Solve the typical farm, whose outlook is (periods, periods ahead of each)."""
        self.farm = farm
        self.typical = typical
        self.most_down_at_the_start = most_down_at_the_start(farm.turbines)
        self._counts = np.arange(most_counted_down(farm.turbines) + 1)
        self._failure_counts = FailureCounts(farm.alive, len(self._counts))
        self._vessel_cost = np.minimum(farm.vessel.cost_to_decide, farm.forbidden)
        self._after_campaign = np.zeros((farm.periods + 1, len(self._counts)))
        # By period: what the typical farm's first turbine down adds to its cost.
        self.cost_of_the_first_down = np.zeros(farm.periods + 1)
        for period in range(farm.periods, -1, -1):
            self._solve_typical_farm(period)

    def options(self, start: int, situation: Situation, longest_wait: int) -> CampaignOptions:
        """Price each wait for the next campaign up to the longest, which is at least the notice."""
        farm = self.farm
        steps = min(farm.horizon, farm.periods - start)
        ahead = np.s_[start : start + steps + 1]
        idle, campaign, hazard = self._costs_of_each_period(ahead, situation)
        new_failures = NewFailures(self._failure_counts, ahead, hazard, farm.discount)

        next_in_at_the_start = np.empty((longest_wait + 1, *idle.shape[1:]))
        by_wait = self._next_in(idle, campaign, new_failures)
        for wait, next_in in enumerate(islice(by_wait, longest_wait + 1)):
            next_in_at_the_start[wait] = next_in[0]
            if wait == farm.vessel.notice:
                if_booked_in_step = next_in

        is_end_of_life = start + steps == farm.periods
        unbooked = idle[steps] if is_end_of_life else self._after_campaign[start + steps]
        for step in range(steps, 0, -1):
            free_to_book = np.minimum(if_booked_in_step[step], unbooked)
            unbooked = idle[step - 1] + new_failures.before_step(step, free_to_book)
        return CampaignOptions(next_in_at_the_start, unbooked)

    def with_turbines_down(self, costs: Floats, down: Floats) -> Floats:
        """Read each run's cost at its expected number of turbines down, between whole numbers."""
        counted = np.minimum(down, self.most_down_at_the_start)
        distance = np.abs(self._counts - counted[:, None])
        return (costs * np.maximum(1 - distance, 0)).sum(axis=1)

    def _next_in(
        self, idle: Floats, campaign: Floats, new_failures: NewFailures
    ) -> Iterator[Floats]:
        """Yield `next_in[0]`, `next_in[1]` and so on, each for all the steps at once."""
        next_in = campaign
        while True:
            yield next_in
            a_period_before = new_failures.before_each_step(next_in)
            next_in = idle.copy()
            next_in[:-1] += a_period_before
            next_in[-1] = self.farm.forbidden  # no campaign can come after the horizon

    def _solve_typical_farm(self, period: int) -> None:
        """Fill in one period of the typical farm. All the later ones are filled in already."""
        notice = self.farm.vessel.notice
        all_working = Situation(
            working=self.typical[None, period],
            standing=np.zeros((1, self.farm.horizon + 1)),
            down_in_the_sums=np.zeros(1),
        )
        options = self.options(period, all_working, longest_wait=notice)
        # A heuristic: the campaign after this one is taken to have been booked for the best period.
        self._after_campaign[period] = options.best_of(list(range(1, notice + 1)))[0]
        if not notice:  # a campaign in this very period was priced before what follows was known
            left_down = np.maximum(self._counts - self.farm.free_places[period], 0)
            options.next_in[0] += self._after_campaign[period, left_down]
        # A failure is a surprise: the farm stays with the option that was best with no turbine
        # down, and that option's rise from none down to one is what the failure adds.
        still_free = options.best_of([notice])[0]
        booked_already = options.next_in[1:notice, 0]
        usual_plan = min([still_free, *booked_already], key=lambda by_count: by_count[0])
        self.cost_of_the_first_down[period] = max(usual_plan[1] - usual_plan[0], 0)

    def _costs_of_each_period(
        self, ahead: slice, situation: Situation
    ) -> tuple[Floats, Floats, Floats]:
        """Return `idle` and `campaign`, and one working turbine's chance of failing."""
        count = ahead.stop - ahead.start
        working = situation.working.map(lambda by_run: by_run.T[:count, :, None])
        standing = situation.standing.T[:count, :, None]
        down = self._counts
        down_at_the_start = situation.down_in_the_sums[:, None]
        alive = self.farm.alive[ahead, None, None]
        capacity = self.farm.free_places[ahead, None, None]

        # The outlooks are those of the turbines that work at the start. Fewer may still do so.
        working_at_the_start = np.maximum(alive - down_at_the_start, 1)
        share_still_working = np.maximum(alive - down, 0) / working_at_the_start
        # A heuristic: each new failure is the mean turbine's, weighted by the chances of failing.
        waiting_of_one = working.waiting / np.maximum(working.hazard, 1e-30)
        newly_down = down - down_at_the_start
        idle = share_still_working * working.without_campaign + newly_down * waiting_of_one
        idle += standing

        # A heuristic: repairs go first, and the turbines that are due share the rest pro rata.
        room = np.maximum(capacity - down, 0)
        due = np.maximum(share_still_working * working.due, 1e-9)
        share_served = np.minimum(room / due, 1)
        still_down = np.maximum(down - capacity[:, 0], 0)
        afterwards = np.take_along_axis(self._after_campaign[ahead], still_down, axis=1)
        vessel_and_afterwards = (self._vessel_cost[ahead, None] + afterwards)[:, None]
        campaign = share_still_working * working.with_campaign * share_served
        campaign += vessel_and_afterwards
        return idle, campaign, working.hazard / working_at_the_start
