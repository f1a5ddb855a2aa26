"""One part's modified block policy (p-MBRP), by branch and bound on windows of dates.

A node cuts the cycle into windows that each hold at least one date, with none between them. Its
bound is the age policy that works only inside the windows, and that replaces each part by the end
of the second window after its installation, since no critical age exceeds the gap before its date.
"""

import heapq
from itertools import count

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats
from wmplan.domain.problem import NEVER
from wmplan.planners.certificate import Certificate, is_closed
from wmplan.planners.periodic.model import PeriodicProblem
from wmplan.planners.periodic.one_part import AgeModel
from wmplan.planners.periodic.rules import Thresholds

Windows = tuple[range, ...]


def best_modified_block(
    problem: PeriodicProblem, start: Thresholds, deadline: Deadline
) -> tuple[Thresholds, Certificate]:
    """`start` is any policy of this kind, such as the best block calendar."""
    model, length = AgeModel(problem, 2 * problem.length), problem.length
    best = start.critical_ages[0]
    cost = min(model.price(best), unplanned := model.price(never := np.full(length, NEVER)))
    best = never if cost == unplanned else best
    unproved = cost
    queue: list[tuple[float, int, Windows, Floats]] = []
    order = count()

    def consider(windows: Windows, values: Floats | None) -> None:
        nonlocal best, cost, unproved
        solved = model.solve(allowed_actions(model, windows, length), values)
        if is_closed(cost, solved.bound):
            return
        if any(len(window) > 1 for window in windows):
            heapq.heappush(queue, (solved.bound, next(order), windows, solved.values))
            return
        critical = model.critical_ages(solved.actions)
        if (price := model.price(critical)) < cost:
            best, cost = critical, price
        unproved = min(unproved, solved.bound)  # where a threshold is not the best rule

    # Some rotation of every policy has a date before the costs repeat.
    first, rest = range(problem.repeat), range(problem.repeat, length)
    for root in [(first,), (first, rest)] if rest else [(first,)]:
        consider(root, None)
    while queue and not is_closed(cost, queue[0][0]) and not deadline.passed:
        _, _, windows, values = heapq.heappop(queue)
        at = max(range(len(windows)), key=lambda index: len(windows[index]))
        middle = len(windows[at]) // 2
        early, late = windows[at][:middle], windows[at][middle:]
        for halves in ((early,), (late,), (early, late)):
            consider((*windows[:at], *halves, *windows[at + 1 :]), values)
    bound = min(cost, unproved, queue[0][0] if queue else cost)
    rule = Thresholds(best[None]).turned_early(problem.repeat)
    return rule, Certificate(cost, bound, deadline.passed)


def allowed_actions(model: AgeModel, windows: Windows, length: int) -> Bools:
    inside = np.zeros(length, dtype=bool)
    for window in windows:
        inside[window.start : window.stop] = True
    cycles = length * np.arange(3)[:, None]
    starts = (cycles + [window.start for window in windows]).ravel()
    ends = (cycles + [window[-1] for window in windows]).ravel()
    installed = np.arange(length)
    oldest = ends[starts.searchsorted(installed) + 1] - installed
    allowed = np.zeros((length, model.never + 1), dtype=bool)
    allowed[:, :-1] = np.logical_and(model.ahead(inside), model.ages <= oldest[:, None])
    return allowed
