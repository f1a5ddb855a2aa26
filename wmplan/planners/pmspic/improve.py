"""Good calendars quickly, by local search."""

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools
from wmplan.planners.pmspic.bound import cheapest_paths
from wmplan.planners.pmspic.intervals import Intervals


def all_together(intervals: Intervals) -> Bools:
    """The best calendar that replaces every part at every visit."""
    joint = cheapest_paths(intervals.cost.sum(axis=0)[None], intervals.mobilization[None])
    return joint.repeat(intervals.parts, axis=0)


def improve(intervals: Intervals, calendar: Bools, deadline: Deadline) -> Bools:
    """Move, drop and add visits for as long as that helps."""
    cost = intervals.price(calendar)
    while not deadline.passed:
        before = cost
        for move in (_move_visits, _drop_visits, _replan_parts):
            candidate = move(intervals, calendar, deadline)
            if (price := intervals.price(candidate)) < cost:
                calendar, cost = candidate, price
        if cost >= before - 1e-9 * abs(before):
            break
    return calendar


def _within(intervals: Intervals, is_open: Bools) -> Bools:
    """Each part's best use of the given visits."""
    nodes = np.array([0, *np.flatnonzero(is_open), intervals.nodes - 1])
    calendar = np.zeros((intervals.parts, intervals.nodes), dtype=bool)
    free = np.zeros((intervals.parts, len(nodes)))
    calendar[:, nodes] = cheapest_paths(intervals.restricted(nodes).cost, free)
    return calendar


def _move_visits(intervals: Intervals, calendar: Bools, deadline: Deadline) -> Bools:
    """Take each visit, with its parts, to its best period."""
    calendar = calendar.copy()
    nodes = np.arange(intervals.nodes)
    for visit in np.flatnonzero(calendar.any(axis=0)):
        parts = np.flatnonzero(calendar[:, visit])
        calendar[:, visit] = False
        before = (calendar[parts] * nodes)[:, :visit].max(axis=1)
        after = np.where(calendar[parts], nodes, nodes[-1])[:, visit:].min(axis=1)
        cost = (intervals.cost[parts, before] + intervals.cost[parts, :, after]).sum(axis=0)
        calendar[parts, (cost + intervals.mobilization * ~calendar.any(axis=0)).argmin()] = True
    return _within(intervals, np.any(calendar, axis=0))


def _drop_visits(intervals: Intervals, calendar: Bools, deadline: Deadline) -> Bools:
    cost = intervals.price(calendar)
    visits = np.flatnonzero(calendar.any(axis=0))
    for visit in visits[np.argsort(calendar[:, visits].sum(axis=0), kind="stable")]:
        if deadline.passed:
            break
        is_open = np.any(calendar, axis=0)
        is_open[visit] = False
        candidate = _within(intervals, is_open)
        if (price := intervals.price(candidate)) < cost:
            calendar, cost = candidate, price
    return calendar


def _replan_parts(intervals: Intervals, calendar: Bools, deadline: Deadline) -> Bools:
    """Let each part plan anew, paying only for visits that no other part makes."""
    shared = calendar.sum(axis=0) - calendar > 0
    wishes = cheapest_paths(intervals.cost, intervals.mobilization * ~shared)
    cost = intervals.price(calendar)
    for part in np.flatnonzero((wishes != calendar).any(axis=1)):
        candidate = calendar.copy()
        candidate[part] = wishes[part]
        if (price := intervals.price(candidate)) < cost:
            calendar, cost = candidate, price
    return calendar
