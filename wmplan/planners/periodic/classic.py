"""One part's classic policies, which know no seasons. They are priced at the mean costs."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.problem import NEVER
from wmplan.planners.periodic.blocks import after_a_date
from wmplan.planners.periodic.model import PeriodicProblem, whole_life
from wmplan.planners.periodic.modified_block import allowed_actions
from wmplan.planners.periodic.one_part import AgeModel, best_ages

_LONGEST_INTERVAL = 20_000
_LONGEST_MODIFIED_INTERVAL = 2_000


@dataclass(frozen=True)
class Classic:
    """With neither an age nor an interval, it runs to failure."""

    cost: float
    critical_age: int | None = None
    interval: int | None = None


def classic_age(problem: PeriodicProblem) -> Classic:
    """The best age policy when costs have no seasons."""
    rule, proof = best_ages(problem.without_seasons())
    age = int(rule.critical_ages[0, 0])
    return Classic(proof.cost, None if age == NEVER else age)


def classic_block(problem: PeriodicProblem) -> Classic:
    """The best block policy when costs have no seasons."""
    flat, life = problem.without_seasons(), whole_life(problem.lifetimes[0])
    repair = float(flat.corrective[0, 0] + flat.corrective_mobilization[0])
    fails, mean_age = after_a_date(flat.lifetimes[0], min(2 * int(life.mean), _LONGEST_INTERVAL))
    planned = (1 - fails) * (flat.preventive[0] + flat.mobilization) + flat.value_loss * mean_age
    rates = (repair * np.cumsum(fails) + planned) / np.arange(1, len(fails) + 1)
    if rates.min() >= repair / life.mean:
        return Classic(repair / life.mean)
    return Classic(float(rates.min()), interval=int(rates.argmin()) + 1)


def classic_modified_block(problem: PeriodicProblem, deadline: Deadline) -> Classic | None:
    """The interval is searched outwards from the classic age. None if that is too long to do."""
    flat, by_age = problem.without_seasons(), classic_age(problem)
    if by_age.critical_age is None:
        return by_age

    @cache
    def every(interval: int) -> Classic:
        model = AgeModel(flat.over(interval), 2 * interval)
        solved = model.solve(allowed_actions(model, (range(1),), interval))
        return Classic(solved.cost, int(model.critical_ages(solved.actions)[0]), interval)

    interval = by_age.critical_age
    step = max(1, interval // 8)
    while step:
        if deadline.passed or interval > _LONGEST_MODIFIED_INTERVAL:
            return None
        nearby = (interval, max(1, interval - step), interval + step)
        best = min(nearby, key=lambda each: every(each).cost)
        interval, step = best, step // 2 if best == interval else step
    return every(interval)
