"""The chain over the ages of all parts, with delayed repair, and value iteration on it.

Each part has one axis. Before a decision it reads: failed and put off `max_delay` times, …, once;
just failed; aged 1, 2, …. After the decision, the index of "just failed" means new. The last age
stands for all older ones. Letting the planner pick its failure rate, among those that such ages
have, gives a lower bound; letting an adversary pick it gives an upper one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wmplan import limits
from wmplan.deadline import Deadline
from wmplan.domain.arrays import Floats, Ints
from wmplan.planners.certificate import PROOF_TOLERANCE
from wmplan.planners.periodic.model import PeriodicProblem, whole_life

FREE, BARRED, FORCED = range(3)  # what a calendar says of a part's planned replacement on a date
MEND = "use --policy block without --delay, a longer period such as --set period=quarter, or `plan`"
_MOST_PARTS = 4
_DAMPING = 0.25  # stops a chain that renews like clockwork from going round for ever


@dataclass(frozen=True)
class Iterated:
    """The last axis of each array runs over calendars, or has one entry."""

    low: Floats  # the cost per period lies between these two
    high: Floats
    values: Floats


class Chain:
    def __init__(self, problem: PeriodicProblem, oldest: Sequence[int]) -> None:
        limits.Limit(_MOST_PARTS, "components").check(problem.parts, "the exact chain", MEND)
        self.problem = problem
        self.new = problem.max_delay
        self.shape = tuple(self.new + 1 + age for age in oldest)
        states = problem.length * float(np.prod(self.shape, dtype=float))
        limits.STATES.check(states, "the exact chain", MEND)
        self.hazards: list[Floats] = []
        self._oldest_hazards = []
        for lifetime, age in zip(problem.lifetimes, oldest, strict=True):
            hazard = whole_life(lifetime).hazard
            hazard = np.pad(hazard, (0, max(0, age + 1 - len(hazard))), mode="edge")
            self.hazards.append(hazard[: age + 1])
            self._oldest_hazards.append((hazard[age:].min(), hazard[age:].max()))
        self._ages = [
            self._along(part, np.arange(size) - self.new) for part, size in enumerate(self.shape)
        ]
        self.choices = [
            [part for part in range(problem.parts) if bits >> part & 1]
            for bits in range(1 << problem.parts)
        ]

    @cached_property
    def work_costs(self) -> list[list[Floats]]:
        """By period and choice of parts, what renewing them costs in each state."""
        return [
            [self._work_cost(period, parts) for parts in self.choices]
            for period in range(self.problem.repeat)
        ]

    def iterate(
        self,
        deadline: Deadline,
        *,
        optimistic: bool,
        values: Floats | None = None,
        calendars: Ints | None = None,
        target: float | None = None,
    ) -> Iterated:
        """Relative value iteration, until the cost is known, or known to lie on a side of `target`.

        `calendars` is (parts, periods, calendars) of FREE, BARRED and FORCED.
        """
        length = self.problem.length
        if values is None:
            values = np.zeros((*self.shape, 1 if calendars is None else calendars.shape[-1]))
        while True:
            earlier = values
            for period in range(length - 1, -1, -1):
                on_date = None if calendars is None else calendars[:, period]
                options = self._options(earlier, period, optimistic, on_date)
                earlier = next(options)
                for option in options:
                    np.minimum(earlier, option, out=earlier)
            change = (earlier - values).reshape(-1, values.shape[-1])
            low, high = change.min(axis=0) / length, change.max(axis=0) / length
            values = values + ((1 - _DAMPING) * (change - change[0])).reshape(values.shape)
            settled = high - low <= PROOF_TOLERANCE / 4 * high
            if target is not None:
                settled |= (low >= target) | (high < target)
            if settled.all() or deadline.passed:
                return Iterated(low, high, values)

    def decisions(self, values: Floats) -> Ints:
        """The best choice in each period and state without a waiting part."""
        table: NDArray[Any] = np.zeros((self.problem.length, *self.shape, 1), dtype=np.uint8)
        for period in range(self.problem.length - 1, -1, -1):
            options = self._options(values, period, False, None)
            values = next(options)
            for choice, option in enumerate(options, start=1):
                table[period][option < values] = choice
                np.minimum(values, option, out=values)
        not_waiting = (slice(self.new, None),) * self.problem.parts
        return table[..., 0][:, *not_waiting]

    def _options(
        self, later: Floats, period: int, optimistic: bool, on_date: Ints | None
    ) -> Iterator[Floats]:
        """The cost to go of each choice in each state."""
        for part in range(self.problem.parts):
            later = self._expected(later, part, optimistic)
        outcomes = [later]
        for part, ages in enumerate(self._ages):
            front = (slice(None),) * part
            renewed = [each[*front, self.new : self.new + 1].copy() for each in outcomes]
            for each in outcomes:
                self._leave(each, part, period)
            if on_date is not None:
                for each in outcomes:
                    each[*front, self.new + 1 :] += np.where(on_date[part] == FORCED, np.inf, 0)
                barred = np.where((ages > 0) & (on_date[part] == BARRED), np.inf, 0)
                renewed = [each + barred for each in renewed]
            outcomes += renewed
        yield outcomes[0]
        for outcome, cost in zip(
            outcomes[1:], self.work_costs[period % self.problem.repeat][1:], strict=True
        ):
            yield outcome + cost

    def _leave(self, values: Floats, part: int, period: int) -> None:
        """In place: from values after the decision to those before it, for a part left alone."""
        along = values.swapaxes(0, part)
        along[1 : self.new + 1] = along[: self.new] + self.problem.waiting[period]
        along[0] = np.inf

    def _expected(self, values: Floats, part: int, optimistic: bool) -> Floats:
        """Let one part run for a period."""
        expected = np.empty_like(values)
        before, after = expected.swapaxes(0, part), values.swapaxes(0, part)
        failed, working = after[self.new], before[self.new : -1]
        before[: self.new] = after[: self.new]
        np.subtract(after[self.new + 1 :], failed, out=working)
        extremes = [failed + (1 - hazard) * working[-1] for hazard in self._oldest_hazards[part]]
        before[-1] = np.minimum(*extremes) if optimistic else np.maximum(*extremes)
        working *= (1 - self.hazards[part][:-1]).reshape(-1, *[1] * self.problem.parts)
        working += failed
        return expected

    def _work_cost(self, period: int, parts: list[int]) -> Floats:
        problem, cost = self.problem, np.zeros(1)
        fresh, late, planned = np.zeros(1, dtype=int), np.zeros(1, bool), np.zeros(1, bool)
        for part in parts:
            ages = self._ages[part]
            preventive = problem.preventive[part, period] + problem.value_loss[part] * ages
            cost = cost + np.where(ages > 0, preventive, problem.corrective[part, period])
            fresh, late, planned = fresh + (ages == 0), late | (ages < 0), planned | (ages > 0)
        return cost + problem.setup_cost(period, fresh, late, planned)

    def _along(self, part: int, values: Ints) -> Ints:
        return values.reshape(-1, *[1] * (self.problem.parts - part))
