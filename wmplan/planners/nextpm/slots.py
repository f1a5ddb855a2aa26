"""Give each part a slot, where a slot in use costs its mobilization: facility location.

`costs` is (turbines, parts, slots), infinite where a slot is barred; `opening` is (slots,).
"""

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats, Ints, batches
from wmplan.milp import Model

_MOST_PARTS_BY_SUBSETS = 6


def objective(costs: Floats, opening: Floats, slots: Ints) -> Floats:
    """Equation (5) for the slots (turbines, parts)."""
    used = (slots[..., None] == np.arange(len(opening))).any(axis=1)
    return np.take_along_axis(costs, slots[..., None], axis=2).sum(axis=(1, 2)) + used @ opening


def best_slots(costs: Floats, opening: Floats) -> Ints:
    """The optimal slots, as (turbines, parts)."""
    turbines, parts, count = costs.shape
    if parts <= _MOST_PARTS_BY_SUBSETS:
        chunks = batches(turbines, count << parts)
        return np.concatenate([_by_subsets(costs[chunk], opening) for chunk in chunks])
    return np.concatenate(
        [_along_time(costs[chunk], opening) for chunk in batches(turbines, parts * count)]
    )


def solve_milp(
    costs: Floats, opening: Floats, solver: str, deadline: Deadline | None = None
) -> tuple[Ints, bool]:
    """Appendix A in OR-Tools for one turbine: the slots, and whether they are proved best."""
    model = Model()
    assigned = model.variables(costs)  # x
    used = model.variables(opening)  # z
    model.add(model.rows((len(costs), 1), 1, 1), assigned)  # (3)
    model.at_most(assigned, used)  # (4)
    solution = model.solve(solver, deadline)
    return solution.values[assigned].argmax(axis=1), solution.optimal


def _by_subsets(costs: Floats, opening: Floats) -> Ints:
    """Price each subset of parts at its best common slot, then find the best partition."""
    turbines, parts, count = costs.shape
    together = np.empty((1 << parts, turbines, count))
    together[0] = opening
    for part in range(parts):
        together[1 << part : 2 << part] = together[: 1 << part] + costs[:, part]
    group_slot, group_cost = together.argmin(axis=2), together.min(axis=2)

    rows = np.arange(turbines)
    best = np.zeros((1 << parts, turbines))
    first_group = np.zeros((1 << parts, turbines), dtype=int)
    for subset in range(1, 1 << parts):
        lowest = subset & -subset
        groups = np.array([g for g in range(subset, 0, -1) if g & subset == g and g & lowest])
        options = group_cost[groups] + best[subset ^ groups]
        first_group[subset], best[subset] = groups[options.argmin(axis=0)], options.min(axis=0)

    slots = np.zeros((turbines, parts), dtype=np.int64)
    left = np.full(turbines, (1 << parts) - 1)
    while left.any():
        group = first_group[left, rows]
        members = (group[:, None] >> np.arange(parts)) & 1
        slots = np.where(members, group_slot[group, rows][:, None], slots)
        left ^= group
    return slots


def _along_time(costs: Floats, opening: Floats) -> Ints:
    """For many parts: solve a relaxation, and call SCIP where it does not prove its answer.

    If a part's cost rises on both sides of its ideal slot, it uses a neighbouring open slot, and
    the open slots are a shortest path. Flattening each curve's bumps makes that so, and a bound.
    """
    ideal = costs.argmin(axis=2)
    costs = costs - costs.min(axis=2, keepdims=True)
    falling = np.minimum.accumulate(costs, axis=2)
    rising = np.minimum.accumulate(costs[..., ::-1], axis=2)[..., ::-1]
    is_open, bound = _open_slots(np.maximum(falling, rising), ideal, opening)
    slots = np.where(is_open[:, None], costs, np.inf).argmin(axis=2)
    found = objective(costs, opening, slots)
    for turbine in np.flatnonzero(found > bound + 1e-9 * np.abs(bound)):
        # What alone costs more than the plan in hand is barred, so no huge cost reaches SCIP.
        own, shared = (
            np.where(each > found[turbine], np.inf, each) for each in (costs[turbine], opening)
        )
        slots[turbine] = solve_milp(own, shared, "scip")[0]
    return slots


def _open_slots(costs: Floats, ideal: Ints, opening: Floats) -> tuple[Bools, Floats]:
    turbines, _, count = costs.shape
    rows = np.arange(turbines)
    wants_sooner = ideal[..., None] < np.arange(count)
    going_back = np.where(wants_sooner, 0, costs)  # for parts whose ideal is at or after a slot
    # best[t]: slot t is open, and all parts whose ideal is before t are paid for.
    best = np.where(wants_sooner, costs, 0).sum(axis=1) + opening
    previous = np.full((turbines, count), -1)
    for slot in range(1, count):
        forward = np.where(wants_sooner[..., slot], costs[..., slot], 0)
        # For parts outside the gap one of the two terms is zero, and costs are not negative.
        between = np.minimum(going_back[..., :slot], forward[..., None]).sum(axis=1)
        options = best[:, :slot] + between + opening[slot]
        better = options.min(axis=1) < best[:, slot]
        previous[better, slot] = options.argmin(axis=1)[better]
        best[better, slot] = options.min(axis=1)[better]

    total = best + going_back.sum(axis=1)
    is_open = np.zeros((turbines, count), dtype=bool)
    last = total.argmin(axis=1)
    while (going := last >= 0).any():
        is_open[rows[going], last[going]] = True
        last = np.where(going, previous[rows, last], -1)
    return is_open, total.min(axis=1)
