"""The interval costs (26), for aged parts and seasons too, and the cost of a calendar."""

from dataclasses import dataclass

import numpy as np

from wmplan import limits
from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.problem import Problem
from wmplan.domain.renewal import ContinuousRenewal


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

    def restricted(self, nodes: Ints) -> "Intervals":
        """The problem in which only these nodes, which include both ends, may be used."""
        return Intervals(self.cost[:, nodes[:, None], nodes], self.mobilization[nodes])


def build_intervals(problem: Problem, ages: Ints, exponent: float) -> Intervals:
    nodes = problem.periods + 2
    limits.TABLE_CELLS.check(problem.parts * nodes**2, "PMSPIC", "use a longer period")
    cost = np.full((problem.parts, nodes, nodes), np.inf)
    for part, lifetime in enumerate(problem.lifetimes):
        renewal = ContinuousRenewal(lifetime, nodes - 1)
        by_step = renewal.failures(renewal.first_failure(np.array([0, ages[part]]), nodes - 1))
        failures = renewal.by_period(by_step)
        # A failure at time u of an interval of length t saves (u/t)^λ of the planned cost.
        weighted = renewal.by_period(by_step * (renewal.middles / nodes) ** exponent)
        saved = np.cumsum(weighted, axis=1) / (np.arange(1, nodes) / nodes) ** exponent
        preventive = problem.preventive[part, :nodes]
        planned = preventive + problem.mobilization[:nodes]
        repair = (problem.corrective[part] + problem.corrective_mobilization)[:nodes]
        for start in range(nodes - 1):
            aged, count, ends = int(start == 0), nodes - 1 - start, np.s_[start + 1 :]
            repairs = np.cumsum(failures[aged, :count] * repair[ends])
            cost[part, start, ends] = (
                preventive[ends] + repairs - saved[aged, :count] * planned[ends]
            )
    mobilization = problem.mobilization[:nodes].copy()
    mobilization[[0, -1]] = 0
    return Intervals(cost, mobilization)
