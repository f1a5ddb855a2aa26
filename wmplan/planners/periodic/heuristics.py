"""The thesis' two heuristics for block calendars. Both are judged by the exact cost."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools
from wmplan.planners.periodic.blocks import Blocks
from wmplan.planners.periodic.cycles import Cycles
from wmplan.planners.periodic.model import PeriodicProblem

ORDERS = ("SF", "SR", "SC")  # the most frequent first, the least frequent, the most costly
_PARENTS, _POLISHED, _PATIENCE = 15, 10, 3
_MOST_COMBINED = 3  # dates whose shifts are tried in every combination


def sequential(problem: PeriodicProblem, order: str) -> Bools:
    """Algorithm 1: plan one part at a time, with no set-up on dates that already have a visit."""
    blocks = Blocks(problem)
    alone = [_alone(problem.only(part)) for part in range(problem.parts)]

    def rank(part: int) -> tuple[float, float]:
        dates, cost = alone[part]
        frequency, life = dates.sum(), problem.lifetimes[part].mean
        return {"SF": (-frequency, life), "SR": (frequency, -life), "SC": (-cost, life)}[order]

    calendar = np.zeros((problem.parts, problem.length), dtype=bool)
    for part in sorted(range(problem.parts), key=rank):
        unpaid = ~calendar.any(axis=0)
        own = replace(
            problem.only(part),
            mobilization=problem.mobilization * unpaid,
            corrective_mobilization=problem.corrective_mobilization * unpaid,
        )
        calendar[part] = _alone(own)[0]
    # The thesis gives every part a date. One that is better off without any gets none here.
    for part in range(problem.parts):
        without = calendar & (np.arange(problem.parts) != part)[:, None]
        calendar = min(calendar, without, key=blocks.price)
    return min(calendar, np.zeros_like(calendar), key=blocks.price)


def genetic(problem: PeriodicProblem, seed: int, deadline: Deadline) -> Bools:
    """Algorithm 2: breed the sets of dates on which visits are allowed, then shift the best."""
    blocks, length = Blocks(problem), problem.length
    relaxation = blocks.relax(blocks.nothing, blocks.all)
    random = np.random.default_rng(seed)
    costs: dict[bytes, float] = {}

    def fittest(newcomers: list[Bools], count: int) -> list[Bools]:
        for genes in newcomers:
            if genes.tobytes() not in costs and not (costs and deadline.passed):
                costs[genes.tobytes()] = blocks.price(relaxation.within(genes))
        ranked = sorted(costs, key=costs.__getitem__)[:count]
        return [np.frombuffer(genes, dtype=bool) for genes in ranked]

    needs = [int(_alone(problem.only(part))[0].sum()) for part in range(problem.parts)]
    founders = [
        evenly_spaced(length, visits, first)
        for visits in range(min(needs), max(needs) + 1)
        for first in range(min(-(-length // visits), problem.year))
    ]
    parents, stalls = fittest([np.zeros(length, dtype=bool), *founders], _PARENTS), 0
    while stalls < _PATIENCE:
        children = []
        for mother, father in product(parents, parents):
            from_mother = np.arange(length) < random.integers(length)
            mutations = random.random(length) < 0.1 / length
            children.append(np.where(from_mother, mother, father) ^ mutations)
        best, parents = parents[0], fittest(children, _PARENTS)
        stalls = stalls + 1 if (parents[0] == best).all() else 0
    neighbours = [each for genes in parents[:_POLISHED] for each in _neighbours(genes)]
    return relaxation.within(fittest(neighbours, 1)[0])


def evenly_spaced(length: int, visits: int, first: int) -> Bools:
    return _on(first + np.arange(visits) * length // visits, length)


def moves(visits: Bools) -> Iterator[Bools]:
    """The visits with one dropped or shifted, with all shifted, or with one more in a gap."""
    dates, length = np.flatnonzero(visits), len(visits)
    for index, date in enumerate(dates):
        others = np.delete(dates, index)
        yield _on(others, length)
        for shift in (-1, 1):
            yield _on([*others, date + shift], length)
        gap = (dates[(index + 1) % len(dates)] - date - 1) % length + 1
        yield _on([*dates, date + gap // 2], length)
    for shift in (-1, 1):
        yield np.roll(visits, shift)


def _neighbours(genes: Bools) -> Iterator[Bools]:
    dates = np.flatnonzero(genes)
    if len(dates) > _MOST_COMBINED:
        return moves(genes)
    return (_on(dates + shifts, len(genes)) for shifts in product((-1, 0, 1), repeat=len(dates)))


def _on(dates: object, length: int) -> Bools:
    return np.isin(np.arange(length), np.array(dates, dtype=int) % length)


def _alone(problem: PeriodicProblem) -> tuple[Bools, float]:
    """One part's best calendar with at least one date, and its cost."""
    blocks = Blocks(problem)
    exact = blocks.relax(blocks.nothing, blocks.all)
    cycles = Cycles(exact.intervals + exact.shared, never=np.array([np.finfo(float).max]))
    return cycles.cheapest()[0], float(cycles.least[0])
