"""The interval costs (26), for aged parts and seasons too, and the cost of a calendar."""

from dataclasses import dataclass

import numpy as np

from wmplan import limits
from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.problem import Problem
from wmplan.domain.renewal import ContinuousRenewal

TILT = 1e-8  # of a cost: far above its rounding errors, and below the tolerance of a proof


@dataclass(frozen=True)
class Intervals:
    """A calendar is a Boolean (parts, nodes), true where the part is replaced."""

    cost: Floats  # (parts, from node, to node); infinite unless it leads forward
    mobilization: Floats  # (nodes,); zero at both ends

    @property
    def parts(self) -> int:
        return len(self.cost)

    @property
    def nodes(self) -> int:
        return len(self.mobilization)

    def price(self, calendar: Bools) -> float:
        """Equation (25). It knows no solver, and is the cost that is printed."""
        total = self.mobilization[calendar.any(axis=0)].sum()
        for cost, replaced in zip(self.cost, calendar, strict=True):
            path = [0, *np.flatnonzero(replaced), self.nodes - 1]
            total += cost[path[:-1], path[1:]].sum()
        return float(total)

    def without_ties(self) -> "Intervals":
        """Return the problem with its costs lowered by a hair, most for the earliest intervals.

        With flat costs, the same intervals in another order cost just the same, so rounding would
        choose the calendar. No cost rises, so a bound on this problem holds for the true one.
        """
        by_part = np.linspace(1, 0.5, self.parts)[:, None, None]
        by_end = 1 - np.sqrt(np.linspace(0, 1, self.nodes))
        tilt = TILT * by_part * by_end
        cost = self.cost * (1 - tilt)
        np.multiply(self.cost, 1 + tilt, out=cost, where=self.cost < 0)
        return Intervals(cost, self.mobilization)

    def restricted(self, nodes: Ints) -> "Intervals":
        """The problem in which only these nodes, which include both ends, may be used."""
        return Intervals(self.cost[:, nodes[:, None], nodes], self.mobilization[nodes])


class IntervalCosts:
    """The intervals of one design. Only the first depends on a part's age, so turbines share all
    others.

    A failure at time u of an interval of length t is credited (u/t)^λ of the planned replacement.
    The paper credits the mobilization of the interval's end without limit, so a dear month or a
    long interval would earn money. Here it is the year's least, and each credit has a cap.
    """

    def __init__(self, problem: Problem, exponent: float) -> None:
        self._problem, self._exponent = problem, exponent
        self._nodes = nodes = problem.periods + 2
        limits.TABLE_CELLS.check(problem.parts * nodes**2, "PMSPIC", "use a longer period")
        self._renewals = [ContinuousRenewal(life, nodes - 1) for life in problem.lifetimes]
        self._least_mobilization = problem.mobilization[1 : problem.year + 1].min()
        self._when_new = np.full((problem.parts, nodes, nodes), np.inf)
        failures, saved = self._failures(np.zeros(problem.parts, dtype=np.int64))
        for start in range(1, nodes - 1):
            self._when_new[:, start, start + 1 :] = self._leaving(start, failures, saved)

    def of_turbine(self, periods: int, ages: Ints) -> Intervals:
        """For a turbine with this remaining life and these ages."""
        nodes = periods + 2
        cost = self._when_new[:, :nodes, :nodes].copy()
        failures, saved = self._failures(ages)
        cost[:, 0, 1:] = self._leaving(0, failures, saved)[:, : nodes - 1]
        cost[:, 0, -1] += self._visit_credit(saved[:, nodes - 2])  # such a part joins no visit
        mobilization = self._problem.mobilization[:nodes].copy()
        mobilization[[0, -1]] = 0
        return Intervals(cost, mobilization)

    def _failures(self, ages: Ints) -> tuple[Floats, Floats]:
        """The failures expected in each period, and the share of a planned replacement that they
        save by its end: each (parts, periods)."""
        nodes, failures, weighted = self._nodes, [], []
        for renewal, age in zip(self._renewals, ages, strict=True):
            by_step = renewal.failures(renewal.first_failure(np.array([age]), nodes - 1))[0]
            failures.append(renewal.by_period(by_step))
            weighted.append(
                renewal.by_period(by_step * (renewal.middles / nodes) ** self._exponent)
            )
        lengths = np.arange(1, nodes) / nodes
        return np.array(failures), np.cumsum(weighted, axis=1) / lengths**self._exponent

    def _leaving(self, start: int, failures: Floats, saved: Floats) -> Floats:
        """Equation (26), from one node to each later one."""
        problem, ends = self._problem, np.s_[start + 1 : self._nodes]
        count = self._nodes - 1 - start
        repair = problem.corrective[:, ends] + problem.corrective_mobilization[ends]
        repairs = np.cumsum(failures[:, :count] * repair, axis=1)
        preventive = problem.preventive[:, ends] * np.maximum(1 - saved[:, :count], 0)
        return preventive + repairs - self._visit_credit(saved[:, :count])

    def _visit_credit(self, saved: Floats) -> Floats:
        """Each part gets at most its share, so the intervals that end at a visit never make it
        earn."""
        return np.minimum(saved, 1 / self._problem.parts) * self._least_mobilization
