"""The best block calendars (p-BRP and multi-BRP): descent, a Lagrangian bound, then enumeration."""

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.planners.certificate import PROOF_TOLERANCE, Certificate, is_closed
from wmplan.planners.periodic.blocks import Blocks, Fixed
from wmplan.planners.periodic.cycles import Cycles
from wmplan.planners.periodic.heuristics import evenly_spaced, moves
from wmplan.planners.periodic.model import PeriodicProblem
from wmplan.planners.periodic.rules import Thresholds
from wmplan.planners.splitting import split_evenly_at_the_margin

_BOUND_STEPS = 150
_MOST_ENUMERATED_PARTS = 6  # beyond that, enumeration only spends the time limit


def best_blocks(problem: PeriodicProblem, deadline: Deadline) -> tuple[Thresholds, Certificate]:
    search = BlockSearch(problem, deadline)
    if problem.parts > 1:
        search.improve()
        search.tighten()
        if problem.parts <= _MOST_ENUMERATED_PARTS:
            search.enumerate()
    proof = Certificate(
        search.cost / problem.length, search.bound / problem.length, deadline.passed
    )
    return Thresholds.on_dates(search.calendar).turned_early(problem.repeat), proof


class BlockSearch:
    """Holds the best calendar and the best bound so far, for a whole cycle."""

    def __init__(self, problem: PeriodicProblem, deadline: Deadline) -> None:
        self._problem, self._deadline = problem, deadline
        self._blocks = blocks = Blocks(problem)
        self._root = blocks.relax(blocks.nothing, blocks.all)
        self._shares: Floats = np.full((problem.parts, problem.length), 1 / problem.parts)
        cycles = self._root.cycles(self._shares, problem.repeat)
        self.bound = self._root.settled + float(cycles.least.sum())
        self.calendar = cycles.cheapest()
        self.cost = blocks.price(self.calendar)
        self.offer(np.zeros_like(self.calendar))

    def offer(self, calendar: Bools) -> bool:
        is_better = (cost := self._blocks.price(calendar)) < self.cost * (1 - 1e-12)
        if is_better:
            self.calendar, self.cost = calendar, cost
        return is_better

    def improve(self) -> None:
        """Try evenly spaced visits, move the visits of the best, and let each part respond."""
        problem = self._problem
        self._descend(self.calendar)
        most = min(problem.length // 2, 2 * int(self.calendar.sum(axis=1).max()) + 2)
        cheapest = int((problem.mobilization + problem.preventive.sum(axis=0)).argmin())
        for visits in range(1, most + 1):
            if not self._is_over:
                self.offer(self._root.within(evenly_spaced(problem.length, visits, cheapest)))
        while any(
            self.offer(self._root.within(visits))
            for visits in moves(self.calendar.max(axis=0))
            if not self._is_over
        ):
            pass
        self._descend(self.calendar)

    def tighten(self) -> None:
        """Subgradient steps on the parts' shares of each visit."""
        problem, shares, pace, stalls = self._problem, self._shares, 1.0, 0
        visit = float(self._root.shared.mean())
        for _ in range(_BOUND_STEPS):
            if self._is_over or not visit:
                break
            # Shares that repeat with the costs lose nothing, and are far quicker to find.
            cycles = self._root.cycles(shares, problem.repeat)
            bound, calendar = self._root.settled + float(cycles.least.sum()), cycles.cheapest()
            self.offer(calendar)
            stalls += 1
            if bound > self.bound:
                self.bound, self._shares, stalls = bound, shares, 0
            elif stalls % 5 == 0:
                pace /= 2
            use = calendar.reshape(problem.parts, -1, problem.repeat).sum(axis=1)
            slope = use - use.mean(axis=0)
            if pace < 0.002 or not slope.any():
                break
            step = pace * (self.cost - bound) / (visit * (slope**2).sum())
            wanted = shares[:, : problem.repeat] + step * slope
            split = np.array([split_evenly_at_the_margin(period, 1) for period in wanted.T]).T
            shares = np.tile(split, problem.length // problem.repeat)
        self._descend(self._root.cycles(self._shares, problem.repeat).cheapest())

    def enumerate(self) -> None:
        """Try every combination of calendars that the bound does not rule out."""
        if self._is_over:
            return
        cycles = self._root.cycles(self._shares, self._problem.repeat)
        gap = self.cost - self.bound
        lists = [cycles.under(part, least + gap) for part, least in enumerate(cycles.least)]
        order = np.argsort([np.inf if each is None else len(each[1]) for each in lists])
        if self._branch(self._blocks.nothing, order, np.zeros_like(self.calendar)):
            self.bound = self.cost

    @property
    def _is_over(self) -> bool:
        return self._deadline.passed or is_closed(self.cost, self.bound)

    def _branch(self, fixed: Fixed, parts: Ints, calendar: Bools) -> bool:
        """Settle the first of `parts` in each way that might pay. False if that was cut short."""
        relaxation = self._blocks.relax(fixed, parts)
        shares = self._shares[parts] + 1e-9
        cycles = relaxation.cycles(shares / shares.sum(axis=0))
        others = relaxation.settled + float(cycles.least[1:].sum())
        if is_closed(self.cost, others + cycles.least[0]):
            return True
        if len(parts) == 1:
            calendar[parts] = cycles.cheapest()
            self.offer(calendar.copy())
            return True
        listed = cycles.under(0, self.cost * (1 - PROOF_TOLERANCE) - others)
        if listed is None:
            return False
        is_root = len(parts) == self._problem.parts
        for dates, cost in zip(*listed, strict=True):
            if is_closed(self.cost, others + cost):
                break
            if is_root and not _is_first_rotation(dates, self._problem.repeat):
                continue
            calendar[parts[0]] = dates
            child = self._blocks.fix(fixed, parts[:1], dates[None])
            if self._deadline.passed or not self._branch(child, parts[1:], calendar):
                return False
        return True

    def _descend(self, start: Bools) -> None:
        """Give each part in turn its best calendar against the others', until none changes."""
        blocks, calendar, cost = self._blocks, start.copy(), np.inf
        while not self._is_over and (price := blocks.price(calendar)) < cost * (1 - 1e-9):
            cost = price
            for part in blocks.all:
                others = np.delete(blocks.all, part)
                alone = blocks.relax(
                    blocks.fix(blocks.nothing, others, calendar[others]), blocks.all[[part]]
                )
                calendar[part] = Cycles(alone.intervals + alone.shared, alone.never).cheapest()[0]
                if self._deadline.passed:
                    break
        self.offer(calendar)


def _is_first_rotation(dates: Bools, repeat: int) -> bool:
    twice, length = dates.tobytes() * 2, len(dates)
    return all(
        twice[shift : shift + length] <= twice[:length] for shift in range(0, length, repeat)
    )
