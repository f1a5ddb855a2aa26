"""Crew calendars by beam search, with each turbine's batches of parts frozen.

A farm's batches stand in a queue, and each crew day takes the next few. For a calendar so far, one
vector a farm holds the cost of having served each length of its queue. The bound's multipliers
estimate the rest, so calendars that differ in all their past can be ranked.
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
    """The parts of each turbine that are served in one visit."""

    turbine: Ints
    period: Ints
    extra: Floats  # (batches, periods): the cost then, less that of deferring the batch

    @classmethod
    def of(cls, chain: Turbines, work: Ints) -> "Batches":
        """The visits of this work, with its parts taken in the chain's order."""
        times, periods = np.sort(work, axis=1), chain.work.shape[1]
        found = [(np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros((0, periods)))]
        for first in range(len(chain.states) - 1):
            starts_a_batch = times[:, first] < periods
            if first:
                starts_a_batch &= times[:, first] != times[:, first - 1]
            sizes = (times[:, first:] == times[:, [first]]).sum(axis=1)
            for size in np.unique(sizes[starts_a_batch]):
                rows = np.flatnonzero(starts_a_batch & (sizes == size))
                found.append((rows, times[rows, first], _extra_cost(chain, rows, first, size)))
        return cls(*(np.concatenate(each) for each in zip(*found, strict=True)))


def _extra_cost(chain: Turbines, rows: Ints, first: int, size: int) -> Floats:
    """Of doing `size` parts from the `first` on these turbines, in each period."""
    before, after = chain.states[first], chain.states[first + size]
    work = chain.work[first : first + size][..., rows].sum(axis=0)
    cost = chain.arrival[before][:, rows] + work
    cost += chain.stay[after][rows] - chain.stay[before][rows] - chain.lost[after][:, rows]
    return cost.T.astype(float)


@dataclass(frozen=True)
class _Beam:
    """The calendars that are kept, up to the period in hand."""

    crew: Ints  # (calendars, periods so far): the farm, or AWAY
    served_cost: Floats  # (calendars, farms, lengths): of having served each length of the queue
    visit_cost: Floats  # (calendars,) so far
    ready: Ints  # (calendars, farms): the first period in which the crew can be there
    last_visit: Ints  # (calendars, farms)


@dataclass(frozen=True)
class _Moves:
    """The ways to extend a beam by one period: first idling in each calendar, and then each
    stop."""

    parent: Ints  # (moves,) the calendar that is extended
    stop: Ints  # (moves,) the farm, or AWAY
    served_there: Floats  # (stops, lengths): that farm's `served_cost` after the stop
    visit_cost: Floats
    ready: Ints
    last_visit: Ints

    @property
    def idle(self) -> int:
        return len(self.stop) - len(self.served_there)


def search_calendars(
    problem: FarmProblem, batches: Batches, order: Floats, earnings: Floats, width: int
) -> Ints:
    """The best calendar found, with the batches queued by `order`."""
    served, capacity = _queues(problem, batches, order)
    rest = _cost_of_the_rest(served, capacity, np.where(problem.open, earnings, np.inf))
    routes = Routes(problem, (problem.visit_cost - earnings)[None])
    beam = _empty_calendar(problem, lengths=served.shape[2])
    for period in range(problem.periods):
        moves = _moves(problem, beam, period, served[period], capacity)
        best_length, least_cost = _best_lengths(beam, moves, rest[period + 1])
        estimate = moves.visit_cost + least_cost.sum(axis=1) + routes.to_go(moves.ready)
        ranked = np.argsort(estimate, kind="stable")
        if period < problem.periods - 1:
            ranked = _first_of_each(ranked, np.hstack([moves.last_visit, best_length]))
        beam = _extended(beam, moves, ranked[:width])
    return beam.crew[0]


def _empty_calendar(problem: FarmProblem, lengths: int) -> _Beam:
    served_cost = np.full((1, problem.farms, lengths), np.inf)
    served_cost[..., 0] = 0
    never = np.full((1, problem.farms), -1)
    return _Beam(np.zeros((1, 0), dtype=int), served_cost, np.zeros(1), problem.ready[None], never)


def _moves(problem: FarmProblem, beam: _Beam, period: int, served: Floats, capacity: int) -> _Moves:
    calendar, farm = np.nonzero((beam.ready <= period) & problem.open[:, period])
    before = beam.served_cost[calendar, farm] - served[farm]
    served_there = served[farm] + _least_before(before, capacity)

    idle = len(beam.crew)
    parent = np.concatenate([np.arange(idle), calendar])
    visit_cost, ready, last_visit = (
        beam.visit_cost[parent],
        beam.ready[parent],
        beam.last_visit[parent],
    )
    visit_cost[idle:] += problem.visit_cost[farm, period]
    ready[idle:] = period + 1 + problem.travel[farm]
    last_visit[np.arange(idle, len(parent)), farm] = period
    stop = np.concatenate([np.full(idle, AWAY), farm])
    return _Moves(parent, stop, served_there, visit_cost, np.maximum(ready, period + 1), last_visit)


def _best_lengths(beam: _Beam, moves: _Moves, rest: Floats) -> tuple[Ints, Floats]:
    """For each move and farm: the length of its queue that is best served by now, and its cost."""
    whole = beam.served_cost + rest
    length, cost = whole.argmin(axis=2)[moves.parent], whole.min(axis=2)[moves.parent]
    stops, farm = np.arange(moves.idle, len(moves.stop)), moves.stop[moves.idle :]
    there = moves.served_there + rest[farm]
    length[stops, farm], cost[stops, farm] = there.argmin(axis=1), there.min(axis=1)
    return length, cost


def _first_of_each(ranked: Ints, points: Ints) -> Ints:
    """Calendars that have reached the same point differ only in their past, so the best will do."""
    _, place = distinct_rows(points[ranked])
    return ranked[np.sort(np.unique(place, return_index=True)[1])]


def _extended(beam: _Beam, moves: _Moves, kept: Ints) -> _Beam:
    parent, stop = moves.parent[kept], moves.stop[kept]
    served_cost, stopping = beam.served_cost[parent], np.flatnonzero(stop != AWAY)
    served_cost[stopping, stop[stopping]] = moves.served_there[kept[stopping] - moves.idle]
    return _Beam(
        crew=np.column_stack([beam.crew[parent], stop]),
        served_cost=served_cost,
        visit_cost=moves.visit_cost[kept],
        ready=moves.ready[kept],
        last_visit=moves.last_visit[kept],
    )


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
