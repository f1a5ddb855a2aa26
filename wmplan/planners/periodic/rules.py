"""The two forms that a standing policy takes, and how one is followed through a real life."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.problem import NEVER


class Rule(Protocol):
    @property
    def critical_ages(self) -> Ints:
        """(parts, periods of the cycle): from which age a part is replaced, or NEVER."""

    def replaced(self, period: int, ages: Ints, failed: Bools) -> Bools:
        """What is replaced or repaired on each turbine, whose failures have just been found."""


@dataclass(frozen=True)
class Thresholds:
    """Each part by its own age. A block calendar has a critical age of 1 on its dates."""

    critical_ages: Ints

    @classmethod
    def on_dates(cls, calendar: Bools) -> "Thresholds":
        return cls(np.where(calendar, 1, NEVER))

    def replaced(self, period: int, ages: Ints, failed: Bools) -> Bools:
        return failed | (ages >= self.critical_ages[:, period % self.critical_ages.shape[1]])

    def turned_early(self, repeat: int) -> "Thresholds":
        """Of the rotations that cost the same, the one whose dates come first."""
        shifts = range(0, self.critical_ages.shape[1], repeat)
        turned = [np.roll(self.critical_ages, -shift, axis=1) for shift in shifts]
        return Thresholds(min(turned, key=lambda ages: (ages == NEVER).T.tobytes()))


@dataclass(frozen=True)
class DecisionTable:
    """A decision for every combination of ages. Index 0 is a failed part, and the last is older."""

    decisions: Ints  # (periods, ages of each part…): a bit for each part that is replaced

    def replaced(self, period: int, ages: Ints, failed: Bools) -> Bools:
        oldest = np.array(self.decisions.shape[1:]) - 1
        states = np.where(failed, 0, np.clip(ages, 1, oldest))
        bits = self.decisions[period % len(self.decisions)][tuple(states.T)]
        return (bits[:, None] >> np.arange(len(oldest))) & 1 > 0

    @property
    def critical_ages(self) -> Ints:
        """From which age each part is worth a visit of its own, the others being new."""
        return self._youngest_replaced(others_failed=False)

    @property
    def opportunistic_ages(self) -> Ints:
        """From which age each part is replaced when all the others have failed."""
        return self._youngest_replaced(others_failed=True)

    def _youngest_replaced(self, others_failed: bool) -> Ints:
        parts, other = self.decisions.ndim - 1, 0 if others_failed else 1
        youngest = []
        for part in range(parts):
            # The last age stands for all older ones, which the policy never lets a part reach.
            line = [slice(1, -1) if axis == part else other for axis in range(parts)]
            replaced = (self.decisions[:, *line] >> part) & 1 > 0
            youngest.append([row.argmax() + 1 if row.any() else NEVER for row in replaced])
        return np.array(youngest)


class Follower:
    """A rule as a policy for the simulation."""

    def __init__(self, rule: Rule, positions: Floats, year: int, ages: Floats) -> None:
        """`positions` place each real period in the rule's periods, counted from a 1 January."""
        self._rule = rule
        self._year = year
        self._positions = positions.astype(int) + _best_start(rule, int(positions[0]), year, ages)

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        last = min(now + self._year, len(self._positions) - 1)
        periods, parts = np.full(len(ages), last), np.zeros(ages.shape, dtype=bool)
        for period in range(last, now, -1):
            due = self.replaced(period, ages + period - now, np.zeros_like(parts))
            visited = due.any(axis=1)
            periods[visited], parts[visited] = period, due[visited]
        return periods, parts

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        return self.replaced(now, ages, failed) & ~failed

    def replaced(self, period: int, ages: Ints, failed: Bools) -> Bools:
        """A real year is not whole weeks, so a real period may hold no position, or two."""
        replaced = np.zeros_like(failed)
        for position in range(self._positions[period - 1] + 1, self._positions[period] + 1):
            replaced |= self._rule.replaced(position, ages, failed)
        return replaced


def _best_start(rule: Rule, now: int, year: int, ages: Floats) -> int:
    """Enter a cycle of several years where its last dates best match the parts' ages."""
    dates = rule.critical_ages < NEVER
    length = dates.shape[1]

    def mismatch(shift: int) -> float:
        since = (now + shift - np.arange(length)) % length
        return float(np.abs(np.where(dates, since, length).min(axis=1) - ages).sum())

    return min(range(0, length, year), key=mismatch)
