"""What a part's age costs: each part's own replacement problem, solved alone.

The virtual cost of a part is how much more the rest of the turbine's life costs with it than
with a new one. Both the lifecycle planner and the renewal-reward model decide by it.
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats, Ints, least_after, sum_after
from wmplan.domain.problem import Problem

# Weights are held above e^-600, so that dividing by one is safe. No life gets that far.
LOG_NEGLIGIBLE = -600.0


@dataclass(frozen=True)
class Wear:
    """All arrays are (parts, periods + 1), in money of that period."""

    problem: Problem
    on_failure: Floats  # the repair, and all that follows it
    on_replacement: Floats  # the same for a planned replacement, before value loss
    when_new: Floats  # the cost to go with a new part

    def until(self, periods: int) -> "Wear":
        """The solution for a life that is shorter by whole cycles of the costs."""
        tail = np.s_[:, -periods - 1 :]
        return Wear(
            self.problem.until(periods),
            self.on_failure[tail],
            self.on_replacement[tail],
            self.when_new[tail],
        )

    def outlook(self, now: int, installed: Ints) -> tuple[Floats, Floats, Floats]:
        """For parts installed at the end of periods (rows, parts), by period from `now` on.

        Returns the log of the chance to survive each period, the preventive cost and the virtual
        cost, each (rows, parts, periods). Replacing is an optimal stopping problem, so with all
        costs weighted by survival and discount, a running minimum solves every period at once.
        """
        problem = self.problem
        ahead = np.s_[:, now : problem.periods + 1]
        periods = np.arange(now, problem.periods + 1)
        ages = periods - installed[..., None]
        parts = np.arange(problem.parts)[:, None]
        log_survives = problem.log_survival_steps[parts, np.maximum(ages - 1, 0)]
        log_survives[(ages <= 0) | (periods == now)] = 0

        log_weight = np.cumsum(log_survives + np.log(problem.discount), axis=-1)
        weight = np.exp(np.maximum(log_weight, LOG_NEGLIGIBLE))
        lost_value = problem.value_loss[:, None] * ages
        failures_after = sum_after(weight * np.expm1(-log_survives) * self.on_failure[ahead])
        gain = weight * (self.on_replacement[ahead] + lost_value) - failures_after
        cost_to_go = (failures_after + least_after(gain, beyond=0)) / weight
        virtual = np.where(log_weight > LOG_NEGLIGIBLE, cost_to_go - self.when_new[ahead], 0)
        return log_survives, problem.preventive[ahead] + lost_value, virtual


def solve_wear(
    problem: Problem, failure_share: float, planned_share: float, restart: Floats | None = None
) -> Wear:
    """The backward recursion for each part, which pays these shares of the mobilization.

    After a replacement the cost to go is `restart` (parts, periods + 1) if given, and else the
    recursion's own value for a new part.
    """
    last = problem.periods
    life = np.s_[..., : last + 1]
    repair = problem.corrective[life] + failure_share * problem.corrective_mobilization[life]
    replacement = problem.preventive[life] + planned_share * problem.mobilization[life]
    survives = np.exp(problem.log_survival_steps[:, :last])
    if_survives, if_fails = problem.discount * survives, problem.discount * (1 - survives)
    lost_value = problem.value_loss[:, None] * np.arange(last + 1)

    when_new = np.zeros((problem.parts, last + 1))
    after = when_new if restart is None else restart
    to_go = np.zeros((problem.parts, last + 1))  # by age, for parts installed from now on
    for period in range(last, 0, -1):
        replaced = (replacement[:, period] + after[:, period])[:, None]
        repaired = (repair[:, period] + after[:, period])[:, None]
        working = np.minimum(to_go[:, 1 : period + 1], replaced + lost_value[:, 1 : period + 1])
        to_go = if_survives[:, :period] * working + if_fails[:, :period] * repaired
        when_new[:, period - 1] = to_go[:, 0]
    return Wear(problem, repair + after, replacement + after, when_new)
