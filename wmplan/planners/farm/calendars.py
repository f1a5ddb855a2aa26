"""Crew calendars by beam search, with each turbine's batches of parts frozen.

A farm's batches stand in a queue, and each crew day takes the next few. For a calendar so far, one
vector a farm holds the cost of having served each length of its queue. The bound's prices estimate
the rest, so calendars that differ in all their past can be ranked.
"""

import math
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats, Ints, distinct_rows
from wmplan.planners.farm.crew import Routes
from wmplan.planners.farm.problem import AWAY, FarmProblem
from wmplan.planners.farm.turbines import Turbines

_QUEUE_LENGTH = 200  # longer queues are served in groups of neighbours
_GROUPS_A_DAY = 10


@dataclass(frozen=True)
class Batches:
    turbine: Ints
    period: Ints
    extra: Floats  # (batches, periods): the cost then, less that of deferring the batch

    @classmethod
    def of(cls, chain: Turbines, work: Ints) -> "Batches":
        """The visits of this work, with its parts taken in the chain's order."""
        times, periods = np.sort(work, axis=1), chain.work.shape[1]
        found = []
        for first, before in enumerate(chain.states[:-1]):
            starts = (times[:, first] < periods) & (
                times[:, first] != (times[:, first - 1] if first else -1)
            )
            sizes = (times[:, first:] == times[:, [first]]).sum(axis=1)
            for size in np.unique(sizes[starts]):
                rows, after = np.flatnonzero(starts & (sizes == size)), chain.states[first + size]
                cost = chain.arrival[before][:, rows] + chain.work[first : first + size][
                    ..., rows
                ].sum(axis=0)
                cost += (
                    chain.stay[after][rows] - chain.stay[before][rows] - chain.lost[after][:, rows]
                )
                found.append((rows, times[rows, first], cost.T.astype(float)))
        empty = np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros((0, periods))
        return cls(*(np.concatenate(each) for each in zip(empty, *found, strict=True)))


def search_calendars(
    problem: FarmProblem, batches: Batches, order: Floats, earnings: Floats, width: int
) -> Ints:
    """The best calendar found, with the batches queued by `order`."""
    served, capacity = _queues(problem, batches, order)
    periods = problem.periods
    rest = _cost_of_the_rest(served, capacity, np.where(problem.open, earnings, np.inf))
    routes = Routes(problem, (problem.visit_cost - earnings)[None])

    vectors = np.full((1, *served.shape[1:]), np.inf)  # (calendars, farms, length served)
    vectors[..., 0] = 0
    ready, spent = problem.ready[None], np.zeros(1)
    last_visit, crews = np.full((1, problem.farms), -1), np.zeros((1, 0), dtype=int)
    for period in range(periods):
        parent, farm = np.nonzero((ready <= period) & problem.open[:, period])
        visited = served[period, farm] + _least_before(
            vectors[parent, farm] - served[period, farm], capacity
        )
        idle = np.arange(len(vectors))
        outlook = vectors + rest[period + 1]
        length, least = outlook.argmin(axis=2), outlook.min(axis=2)

        parents, stop = (
            np.concatenate([idle, parent]),
            np.concatenate([np.full(len(idle), AWAY), farm]),
        )
        length, least, last_visit, ready, spent = (
            each[parents] for each in (length, least, last_visit, ready, spent)
        )
        new = np.arange(len(idle), len(parents))
        outlook = visited + rest[period + 1, farm]
        length[new, farm], least[new, farm] = outlook.argmin(axis=1), outlook.min(axis=1)
        last_visit[new, farm] = period
        ready[new] = period + 1 + problem.travel[farm]
        spent[new] += problem.visit_cost[farm, period]
        ready = np.maximum(ready, period + 1)

        ranked = np.argsort(spent + least.sum(axis=1) + routes.to_go(ready), kind="stable")
        if period < periods - 1:
            # Calendars that have reached the same point differ only in their past.
            _, place = distinct_rows(np.hstack([last_visit, length])[ranked])
            ranked = ranked[np.sort(np.unique(place, return_index=True)[1])]
        kept = ranked[:width]
        vectors, moved = vectors[parents[kept]], np.flatnonzero(stop[kept] != AWAY)
        vectors[moved, stop[kept[moved]]] = visited[kept[moved] - len(idle)]
        crews = np.column_stack([crews[parents[kept]], stop[kept]])
        last_visit, ready, spent = last_visit[kept], ready[kept], spent[kept]
    return crews[0]


def _queues(problem: FarmProblem, batches: Batches, order: Floats) -> tuple[Floats, int]:
    """What serving each length of each queue in one period adds, and the length a day can take."""
    queue = np.argsort(order, kind="stable")
    queues = [
        queue[problem.farm_of[batches.turbine[queue]] == farm] for farm in range(problem.farms)
    ]
    longest = max(map(len, queues))
    group = max(1, min(math.ceil(longest / _QUEUE_LENGTH), problem.capacity // _GROUPS_A_DAY))
    while group > 1 and problem.capacity % group > problem.capacity / 50:
        group -= 1
    length = math.ceil(longest / group)
    extra = np.zeros((problem.periods, problem.farms, length * group + 1))
    for farm, own in enumerate(queues):
        extra[:, farm, 1 : len(own) + 1] = np.minimum(batches.extra[own], 0).T
    return np.cumsum(extra, axis=2)[..., ::group], problem.capacity // group


def _cost_of_the_rest(served: Floats, capacity: int, day_price: Floats) -> Floats:
    """By period, farm and length served, if each farm could hire the crew at a price."""
    rest = np.zeros((len(served) + 1, *served.shape[1:]))
    for period in range(len(served) - 1, -1, -1):
        reach = _least_before((served[period] + rest[period + 1])[:, ::-1], capacity)[:, ::-1]
        rest[period] = np.minimum(rest[period + 1], reach - served[period] + day_price[:, [period]])
    return rest


def _least_before(values: Floats, reach: int) -> Floats:
    """Along the last axis, the least of each entry and the `reach` before it."""
    if reach >= values.shape[-1] - 1:
        return np.minimum.accumulate(values, axis=-1)
    least, covered = values.copy(), 0
    while covered < reach:
        shift = min(covered + 1, reach - covered)
        least[..., shift:] = np.minimum(least[..., shift:], least[..., :-shift])
        covered += shift
    return least
