"""A problem on fewer nodes whose optimum is a lower bound for the problem on all of them.

Round every date of a calendar to one of its two neighbouring coarse nodes, all by the same random
threshold. Shared visits stay shared, and each interval's expected cost is the linear
interpolation of the coarse costs. So if the coarse costs are lowered until they interpolate to
no more than the fine ones, some coarse calendar is at least as cheap as the best fine one. The
costs are smooth, so the loss is of second order in the spacing.
"""

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.planners.pmspic.intervals import Intervals


def coarse_nodes(nodes: int, count: int) -> Ints:
    """Both ends keep their neighbours, so that no replacement is rounded onto an end."""
    return np.array([0, *np.linspace(1, nodes - 2, count - 2).round().astype(int), nodes - 1])


def relax(intervals: Intervals, nodes: Ints) -> Intervals:
    coarse = intervals.restricted(nodes)
    fine = np.arange(intervals.nodes)
    cell = np.minimum(nodes.searchsorted(fine, side="right") - 1, len(nodes) - 2)
    fraction = (fine - nodes[cell]) / np.diff(nodes)[cell]

    # An interval that is rounded to no length vanishes: it costs nothing and cannot be lowered.
    leads_forward = np.isfinite(coarse.cost[:1])
    corners = np.concatenate([np.where(leads_forward, coarse.cost, 0), leads_forward])
    lowering = np.zeros_like(coarse.cost)
    for row in range(len(nodes) - 1):
        starts, ends = np.s_[nodes[row] : nodes[row + 1]], np.s_[nodes[row] :]
        expected = _interpolate(
            corners[:, row : row + 2], fraction[starts], cell[ends], fraction[ends]
        )
        excess = (expected[:-1] - intervals.cost[:, starts, ends]) / np.maximum(expected[-1], 1e-9)
        worst = np.maximum.reduceat(excess.max(axis=1), nodes[row:-1] - nodes[row], axis=1)
        at_corners = lowering[:, row : row + 2, row:]
        np.maximum(at_corners, _beside(worst)[:, None], out=at_corners)

    excess = np.interp(fine, nodes, coarse.mobilization) - intervals.mobilization
    mobilization = coarse.mobilization - _beside(np.maximum.reduceat(excess, nodes[:-1]))
    if (mobilization[1:-1] < 0).any():  # rounding may merge visits, so none may have a reward
        mobilization[:] = intervals.mobilization[1:-1].min()
    mobilization[[0, -1]] = 0
    return Intervals(coarse.cost - lowering, mobilization)


def _interpolate(corners: Floats, start: Floats, cell: Ints, end: Floats) -> Floats:
    """The expected value after rounding, as (…, starts, ends). `start` and `end` are fractions."""
    early, late = corners[:, :1], corners[:, 1:]
    start = start[:, None]
    return (
        (1 - np.maximum(start, end)) * early[..., cell]
        + np.maximum(end - start, 0) * early[..., cell + 1]
        + np.maximum(start - end, 0) * late[..., cell]
        + np.minimum(start, end) * late[..., cell + 1]
    )


def _beside(by_cell: Floats) -> Floats:
    """For each node, the greater value of the cells on its two sides, and at least zero."""
    edge = np.zeros((*by_cell.shape[:-1], 1))
    return np.maximum(
        np.concatenate([edge, by_cell], -1), np.concatenate([by_cell, edge], -1)
    ).clip(0)
