"""One part's age policy (p-ARP), by policy iteration.

The state is the period in which the part was installed, and the action is the age at which it is
to be replaced. That is far smaller than the paper's chain over periods and ages, and as exact.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.problem import NEVER
from wmplan.planners.certificate import Certificate, is_closed
from wmplan.planners.periodic.model import PeriodicProblem, whole_life
from wmplan.planners.periodic.rules import Thresholds

_TABLE_CELLS = 8_000_000  # so daily periods plan ages of up to 60 years
_MIXING = 1e-12  # keeps the chain in one piece where young parts cannot fail
_ROUNDING = 1e-11


@dataclass(frozen=True)
class SolvedPart:
    actions: Ints  # by period of installation: the planned age less one; the last action is never
    cost: float
    bound: float
    values: Floats


class AgeModel:
    def __init__(self, problem: PeriodicProblem, oldest: int | None = None) -> None:
        """`oldest` is the last age that can be planned."""
        life, length = whole_life(problem.lifetimes[0]), problem.length
        self.never = oldest = oldest or min(len(life.hazard), _TABLE_CELLS // length)
        padded = np.pad(life.survival, (0, max(0, oldest + 1 - len(life.survival))))
        fails = -np.diff(padded)  # at ages 1, 2, …
        self._fails, self._survival = fails[:oldest], padded[1 : oldest + 1]
        self._time = np.append(np.cumsum(padded[:oldest]), life.mean)
        self._repair = problem.corrective[0] + problem.corrective_mobilization
        self._replacement = problem.preventive[0] + problem.mobilization
        self.ages = np.arange(1, oldest + 1)
        self._lost_value = problem.value_loss[0] * self.ages

        # For each action, the chance that a failure ends the life so many periods on in the cycle.
        self._failures = np.zeros((oldest + 1, length))
        self._failures[self.ages - 1, self.ages % length] = self._fails
        np.cumsum(self._failures, axis=0, out=self._failures)
        self._failures[-1] = np.bincount(np.arange(1, len(padded)) % length, fails, length)
        self._failures[-1] += padded[-1] / length
        self._periods = np.arange(length)
        self._offsets = (self._periods - self._periods[:, None]) % length

    def ahead(self, by_period: Floats | Ints | Bools) -> Floats:
        """The value in the period in which each age is reached: (period of installation, ages)."""
        unrolled = by_period[np.arange(1, len(by_period) + self.never) % len(by_period)]
        return sliding_window_view(unrolled, self.never)

    def solve(self, allowed: Bools | None = None, values: Floats | None = None) -> SolvedPart:
        """The best actions among the `allowed` (periods, ages + 1). `values` is a warm start."""
        values = np.zeros(len(self._periods)) if values is None else values
        actions = self._rates(values, allowed).argmin(axis=1)
        for _ in range(100):
            cost, values = self._evaluate(actions)
            rates = self._rates(values, allowed)
            better = rates.min(axis=1) < rates[self._periods, actions] - _ROUNDING * cost
            if not better.any():
                break
            actions = np.where(better, rates.argmin(axis=1), actions)
        # No policy's cost lies below the least rate, whatever the values.
        return SolvedPart(actions, cost, min(cost, float(rates.min())), values)

    def critical_ages(self, actions: Ints) -> Ints:
        """In each period, the youngest age that these actions replace."""
        planned = actions < self.never
        ages = actions[planned] + 1
        critical = np.full(len(self._periods), NEVER)
        np.minimum.at(critical, (self._periods[planned] + ages) % len(critical), ages)
        return critical

    def price(self, critical_ages: Ints) -> float:
        due = self.ages >= self.ahead(critical_ages)
        return self._evaluate(np.where(due.any(axis=1), due.argmax(axis=1), self.never))[0]

    def _rates(self, values: Floats, allowed: Bools | None) -> Floats:
        """Per period, each action's cost up to the next installation and its change in value."""
        after_repair = self._repair + values
        scores = np.empty((len(values), self.never + 1))
        np.cumsum(self._fails * self.ahead(after_repair), axis=1, out=scores[:, :-1])
        scores[:, :-1] += self._survival * (
            self.ahead(self._replacement + values) + self._lost_value
        )
        scores[:, -1] = self._failures[-1][self._offsets] @ after_repair
        rates = (scores - values[:, None]) / self._time
        return rates if allowed is None else np.where(allowed, rates, np.inf)

    def _evaluate(self, actions: Ints) -> tuple[float, Floats]:
        """The cost per period, and each state's value against the first."""
        length = len(actions)
        moves = self._failures[actions[:, None], self._offsets]
        cost = moves @ self._repair
        rows = np.flatnonzero(actions < self.never)
        ends, reached = (rows + actions[rows] + 1) % length, self._survival[actions[rows]]
        moves[rows, ends] += reached
        cost[rows] += reached * (self._replacement[ends] + self._lost_value[actions[rows]])
        system = np.eye(length) * (1 + _MIXING) - moves - _MIXING / length
        system[:, 0] = self._time[actions]
        values = np.linalg.solve(system, cost)
        rate, values[0] = float(values[0]), 0
        return rate, values


def best_ages(problem: PeriodicProblem) -> tuple[Thresholds, Certificate]:
    model = AgeModel(problem.over(problem.repeat))
    solved = model.solve()
    critical = model.critical_ages(solved.actions)
    cost, never = model.price(critical), np.full_like(critical, NEVER)
    # An age that next to no part reaches saves nothing, and is running to failure in disguise.
    if is_closed(unplanned := model.price(never), solved.bound):
        critical, cost = never, unplanned
    return Thresholds(np.resize(critical, (1, problem.year))), Certificate(cost, solved.bound)
