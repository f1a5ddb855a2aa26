"""When to have the next campaign: a recursion over the number of turbines that are down."""

from dataclasses import dataclass
from math import lgamma

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.turbines import HAZARD, IDLE, IS_DUE, SERVED, TERMS, WAITING

_FEWEST_COUNTED, _MOST_COUNTED = 30, 120  # turbines down; a large farm counts further


@dataclass(frozen=True)
class Situation:
    """A farm in several runs, from the period in which a look-ahead starts."""

    working: Floats  # (runs, periods, TERMS): the sum over the turbines that work
    standing: Floats  # (runs, periods): the IDLE of those that are down
    down: Ints  # (runs,): how many of those are worth repairing


class LookAhead:
    """Costs are the farm's own, beyond what the turbines' costs to go hold."""

    def __init__(self, farm: SharedFarm) -> None:
        self._farm = farm
        counted = int(np.clip(farm.turbines // 12, _FEWEST_COUNTED, _MOST_COUNTED))
        self.counts = np.arange(min(farm.turbines, counted) + 1)
        self.alive = (np.arange(farm.periods + 1) <= farm.ends[:, None]).sum(axis=0)
        self._ways = {
            int(alive): _ways_to_fail(alive, len(self.counts)) for alive in np.unique(self.alive)
        }
        self._cost = np.minimum(farm.vessel.cost_to_decide, farm.forbidden)
        # By period: the typical farm's summed terms after its work, and the cost after a campaign.
        self.typical = np.zeros((farm.periods + 1, farm.horizon + 1, TERMS))
        self._after_campaign = np.zeros((farm.periods + 1, len(self.counts)))

    def solve_typical_farm(self) -> Floats:
        """Going back through the typical farm. Returns what one turbine down adds to each
        period."""
        notice, marginal = self._farm.vessel.notice, np.zeros(self._farm.periods + 1)
        nothing = np.zeros((1, self._farm.horizon + 1)), np.zeros(1, dtype=np.int64)
        for period in range(self._farm.periods, -1, -1):
            options = self.options(period, Situation(self.typical[None, period], *nothing), notice)[
                :, 0
            ]
            self._after_campaign[period] = options[1:].min(axis=0)
            usual = min(
                [options[notice:].min(axis=0), *options[1:notice]], key=lambda cost: cost[0]
            )
            marginal[period] = max(usual[1] - usual[0], 0)
        return marginal

    def options(self, start: int, situation: Situation, furthest: int) -> Floats:
        """The cost with the next campaign 0 to `furthest` periods after `start`, and last with none
        booked, as (options, runs, turbines down). Later campaigns are booked at the usual
        notice."""
        farm = self._farm
        steps = min(farm.horizon, farm.periods - start)
        idle, served, growth = self._period_costs(start, steps, situation)
        costs = np.full((furthest + 2, *idle.shape[1:]), farm.forbidden)
        costs[0] = served[-1]
        costs[-1] = (
            idle[-1] if start + steps == farm.periods else self._after_campaign[start + steps]
        )
        for step in range(steps - 1, -1, -1):
            # A period earlier, each booked campaign is a period further off.
            costs[furthest] = np.minimum(costs[farm.vessel.notice], costs[-1])
            costs[-1] = growth[step + 1]
            costs[:-1] *= growth[step + 1]
            expected = costs @ self._ways[int(self.alive[start + step + 1])]
            costs[1:] = idle[step] + expected[:-1] * (farm.discount / expected[-1])
            costs[0] = served[step]
        return costs

    def _period_costs(
        self, start: int, steps: int, situation: Situation
    ) -> tuple[Floats, Floats, Floats]:
        """Each as (periods, runs, turbines down): without a campaign, with one and all that follows
        it, and the weights that turn `_ways_to_fail` into chances."""
        ahead, counts, down = np.s_[start : start + steps + 1], self.counts, situation.down[:, None]
        terms = situation.working[:, : steps + 1].transpose(2, 1, 0)[..., None]
        alive, capacity = (
            self.alive[ahead, None, None],
            self._farm.vessel.capacity[ahead, None, None],
        )
        working = np.maximum(alive - down, 1)
        still_working = np.maximum(alive - counts, 0) / working
        each_waiting = terms[WAITING] / np.maximum(terms[HAZARD], 1e-30)
        idle = still_working * terms[IDLE] + (counts - down) * each_waiting
        idle += situation.standing.T[: steps + 1, :, None]
        room = np.maximum(capacity - counts, 0) / np.maximum(still_working * terms[IS_DUE], 1e-9)
        left_down = np.maximum(counts - capacity[:, 0], 0)
        after = np.take_along_axis(self._after_campaign[ahead], left_down, axis=1)
        served = (
            still_working * terms[SERVED] * np.minimum(room, 1)
            + (self._cost[ahead, None] + after)[:, None]
        )
        hazard = np.clip(terms[HAZARD] / working, 1e-300, 1 - 1e-9)
        reach = 500 / len(counts)  # keeps every power of the odds within floating point
        log_odds = np.clip(np.log(hazard / (1 - hazard) * np.maximum(alive, 1)), -reach, reach)
        return idle, served, np.exp(counts * log_odds)


def _ways_to_fail(alive: int, size: int) -> Floats:
    """At [b, a]: the ways to go from a turbines down to b, over `alive` to the power of b − a.

    Times the odds of a failure to the power of b, a column is in proportion to the binomial
    chances. So one matrix serves every run and period.
    """
    log_factorial = np.array([lgamma(count + 1) for count in range(max(alive, size) + 1)])
    after, before = np.indices((size, size))
    new, working = np.maximum(after - before, 0), np.maximum(alive - before, 0)
    log_ways = (
        log_factorial[working] - log_factorial[new] - log_factorial[np.maximum(working - new, 0)]
    )
    is_possible = (after >= before) & (new <= working)
    return np.where(is_possible, np.exp(log_ways - new * np.log(max(alive, 1))), 0)
