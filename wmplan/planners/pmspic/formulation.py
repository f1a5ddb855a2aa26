"""The paper's MILP, (22) to (25), in OR-Tools."""

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools
from wmplan.milp import Model, Solution, check_size
from wmplan.planners.pmspic.intervals import Intervals


def solve_milp(intervals: Intervals, solver: str, deadline: Deadline) -> tuple[Bools, Solution]:
    """The NextPM paper's formulation of PMSPIC, in OR-Tools."""
    parts, nodes = intervals.parts, intervals.nodes
    check_size(parts * nodes**2 / 2)
    start, end = np.triu_indices(nodes, 1)
    model = Model()
    arcs = model.variables(intervals.cost[:, start, end])  # x
    visits = model.variables(intervals.mobilization)  # z

    supply = np.zeros(nodes)
    supply[[0, -1]] = 1, -1
    balance = model.rows((parts, nodes), supply, supply)  # (23) and (24)
    model.add(balance[:, start], arcs)
    model.add(balance[:, end], arcs, -1)
    needs_visit = model.rows((parts, nodes), upper=0)  # (22)
    model.add(needs_visit[:, end], arcs)
    model.add(needs_visit, visits, -1)

    solution = model.solve(solver, deadline)
    calendar = np.zeros((parts, nodes), dtype=bool)
    part, arc = np.nonzero(solution.chosen(arcs))
    calendar[part, end[arc]] = True
    calendar[:, -1] = False
    return calendar, solution
