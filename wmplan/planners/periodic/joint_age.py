"""The age policy of several parts (multi-ARP), or of one whose repair may wait."""

import numpy as np

from wmplan import limits
from wmplan.deadline import Deadline
from wmplan.domain.problem import NEVER
from wmplan.planners.certificate import Certificate, is_closed
from wmplan.planners.periodic.joint import Chain
from wmplan.planners.periodic.model import PeriodicProblem, whole_life
from wmplan.planners.periodic.one_part import best_ages
from wmplan.planners.periodic.rules import DecisionTable

UNREACHED = 1e-9  # the share of parts that outlive the longest axis


def best_joint_ages(
    problem: PeriodicProblem, deadline: Deadline
) -> tuple[DecisionTable, Certificate]:
    """Follow the parts to ever greater ages, until the older ones make no difference."""
    longest = np.array([whole_life(each).age_at(UNREACHED) for each in problem.lifetimes])
    oldest = np.minimum([usual_oldest(problem, part) for part in range(problem.parts)], longest)
    best: tuple[DecisionTable, float] | None = None
    bound, values = 0.0, None
    while True:
        chain = Chain(problem, oldest.tolist())
        upper = chain.iterate(deadline.share(0.8), optimistic=False, values=values)
        cost = float(upper.high[0])
        if best is None or cost < best[1]:
            best = DecisionTable(chain.decisions(upper.values)), cost
        lower = chain.iterate(deadline, optimistic=True, values=upper.values)
        bound = max(bound, float(lower.low[0]))
        growth = np.minimum(oldest // 3 + 1, longest - oldest)
        states = problem.length * np.prod(np.add(chain.shape, growth), dtype=float)
        can_grow = growth.any() and states <= limits.STATES.most and not deadline.passed
        if is_closed(best[1], bound) or not can_grow:
            timed_out = deadline.passed or not is_closed(cost, float(upper.low[0]))
            return best[0], Certificate(best[1], bound, timed_out)
        oldest = oldest + growth
        values = np.pad(lower.values, [*((0, more) for more in growth), (0, 0)], mode="edge")


def usual_oldest(problem: PeriodicProblem, part: int) -> int:
    """How old the part gets when it pays for its own visits, and a little more."""
    life = whole_life(problem.lifetimes[part])
    if np.ptp(life.hazard) < 1e-12:
        return 1
    critical = best_ages(problem.only(part))[0].critical_ages[0]
    if (critical == NEVER).all():
        return life.age_at(1e-3)
    installed, waits = np.arange(problem.year)[:, None], np.arange(problem.year)
    ages = critical.min() + np.concatenate([waits, waits + problem.year])
    due = ages >= critical[(installed + ages) % problem.year]
    return int(1.1 * ages[due.argmax(axis=1)].max()) + 2
