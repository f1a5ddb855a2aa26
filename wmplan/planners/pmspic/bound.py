"""A lower bound: split each period's mobilization among the parts, and let each plan alone."""

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.planners.pmspic.intervals import Intervals
from wmplan.planners.splitting import split_evenly_at_the_margin


def costs_to_go(cost: Floats, multipliers: Floats) -> Floats:
    """Each part's cheapest path from each node, paying `multipliers` at the later nodes it uses."""
    to_go = np.zeros(multipliers.shape)
    on_arrival = multipliers.copy()
    for node in range(multipliers.shape[1] - 2, -1, -1):
        to_go[:, node] = (cost[:, node, node + 1 :] + on_arrival[:, node + 1 :]).min(axis=1)
        on_arrival[:, node] += to_go[:, node]
    return to_go


def cheapest_paths(cost: Floats, multipliers: Floats) -> Bools:
    """The calendar in which each part follows its cheapest path."""
    on_arrival = multipliers + costs_to_go(cost, multipliers)
    calendar = np.zeros(multipliers.shape, dtype=bool)
    for part, replaced in enumerate(calendar):
        node = 0
        while (node := int((cost[part, node] + on_arrival[part]).argmin())) < len(replaced) - 1:
            replaced[node] = True
    return calendar


class Split:
    """The parts' shares of each mobilization, improved by sweeping forward and back."""

    def __init__(self, intervals: Intervals) -> None:
        self._intervals = intervals
        self._reversed = np.ascontiguousarray(intervals.cost.transpose(0, 2, 1)[:, ::-1, ::-1])
        self.shares = np.tile(intervals.mobilization / intervals.parts, (intervals.parts, 1))
        self.to_go = costs_to_go(intervals.cost, self.shares)

    @property
    def bound(self) -> float:
        return float(self.to_go[:, 0].sum())

    def sweep(self) -> None:
        mobilization = self._intervals.mobilization
        so_far = _sweep(self._intervals.cost, mobilization, self.shares, self.to_go)
        back = _sweep(self._reversed, mobilization[::-1], self.shares[:, ::-1], so_far[:, ::-1])
        self.to_go = back[:, ::-1]


def _sweep(cost: Floats, mobilization: Floats, shares: Floats, to_go: Floats) -> Floats:
    """Re-split each node in turn, in place. Returns the cost to reach each node, less its share."""
    on_arrival = shares + to_go
    reach = cost[:, 0].copy()
    reach[:, 0] = 0
    for node in range(1, len(mobilization) - 1):
        later = np.s_[:, node + 1 :]
        through = reach[:, node] + to_go[:, node]
        around = (reach[later] + on_arrival[later]).min(axis=1)
        shares[:, node] = split_evenly_at_the_margin(around - through, mobilization[node])
        leaving = reach[:, node] + shares[:, node]
        np.minimum(reach[later], leaving[:, None] + cost[:, node, node + 1 :], out=reach[later])
    return reach
