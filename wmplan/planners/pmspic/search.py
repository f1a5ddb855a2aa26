"""The exact search: go through the periods, keeping each vector of last replacements that could
still end under a cost limit."""

from dataclasses import dataclass

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.planners.pmspic.bound import Split
from wmplan.planners.pmspic.intervals import Intervals

_MOST_CELLS = 2_000_000  # states × parts at a time
_MOST_WORK = 60_000_000  # the same, summed over the periods


class GaveUpError(Exception):
    """The search outgrew its memory or its time."""


@dataclass(frozen=True)
class _States:
    last: Ints  # (states, parts): the node of each part's last replacement
    cost: Floats  # of the intervals and visits so far
    origin: Ints  # the entry in the history that this state is, or came from

    def take(self, rows: Ints | Bools) -> "_States":
        return _States(self.last[rows], self.cost[rows], self.origin[rows])

    def join(self, other: "_States") -> "_States":
        return _States(
            np.concatenate([self.last, other.last]),
            np.concatenate([self.cost, other.cost]),
            np.concatenate([self.origin, other.origin]),
        )


def cheapest_under(
    intervals: Intervals, split: Split, limit: float, deadline: Deadline
) -> Bools | None:
    """The optimal calendar if it costs at most `limit`, else None."""
    parts = np.arange(intervals.parts)
    # at_least[part, last, node]: its least cost to the end, if next replaced at `node` or later.
    onward = intervals.cost + (split.shares + split.to_go)[:, None]
    at_least = np.minimum.accumulate(onward[..., ::-1], axis=2, out=onward[..., ::-1])[..., ::-1]

    states = _States(np.zeros((1, len(parts)), dtype=np.int64), np.zeros(1), np.array([0]))
    history, entries, work = [states], 1, 0
    for node in range(1, intervals.nodes - 1):
        waiting = at_least[:, :, node + 1]
        visits = _visits(intervals, states, node, waiting, limit)
        history.append(visits)
        visited = _States(visits.last, visits.cost, entries + np.arange(len(visits.cost)))
        entries += len(visits.cost)
        states = states.take(states.cost + waiting[parts, states.last].sum(axis=1) <= limit)
        states = states.join(visited)
        work += states.last.size
        if deadline.passed or work > _MOST_WORK or entries * len(parts) > 4 * _MOST_CELLS:
            raise GaveUpError
        if not len(states.cost):
            return None

    total = states.cost + intervals.cost[parts, states.last, -1].sum(axis=1)
    last = np.concatenate([each.last for each in history])
    origin = np.concatenate([each.origin for each in history])
    calendar = np.zeros((len(parts), intervals.nodes), dtype=bool)
    entry = states.origin[total.argmin()]
    while entry:
        calendar[parts, last[entry]] = True
        entry = origin[entry]
    calendar[:, 0] = False
    return calendar


def _visits(
    intervals: Intervals, states: _States, node: int, waiting: Floats, limit: float
) -> _States:
    """The states that a visit at `node` can lead to, deciding one part at a time."""
    parts = np.arange(intervals.parts)
    replaced = intervals.cost[:, :, node] + waiting[:, node, None]
    undecided = np.minimum(waiting, replaced)
    states = _States(states.last, states.cost + intervals.mobilization[node], states.origin)
    slack = limit - states.cost - undecided[parts, states.last].sum(axis=1)
    states, slack = states.take(slack >= 0), slack[slack >= 0]
    for part in parts:
        if not len(slack):
            break
        last = states.last[:, part]
        if_kept = slack + undecided[part, last] - waiting[part, last]
        if_replaced = slack + undecided[part, last] - replaced[part, last]
        renewed = states.take(if_replaced >= 0)
        cost = renewed.cost + intervals.cost[part, renewed.last[:, part], node]
        renewed.last[:, part] = node
        best = _cheapest_of_each(renewed.last, cost)
        renewed = _States(renewed.last, cost, renewed.origin).take(best)
        states = states.take(if_kept >= 0).join(renewed)
        slack = np.concatenate([if_kept[if_kept >= 0], if_replaced[if_replaced >= 0][best]])
        if states.last.size > _MOST_CELLS:
            raise GaveUpError
    return states.take(states.last.max(axis=1) == node)


def _cheapest_of_each(last: Ints, cost: Floats) -> Ints:
    order = np.lexsort((cost, *last.T))
    is_first = np.ones(len(order), dtype=bool)
    is_first[1:] = (last[order[1:]] != last[order[:-1]]).any(axis=1)
    return order[is_first]
