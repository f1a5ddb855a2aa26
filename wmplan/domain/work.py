"""What one period's work on a turbine costs: the cash, and the production that it still loses.

A repair's downtime holds the wait for a crew and a spare. So the time that a turbine has stood
counts towards it, down to the planned downtime, which is the job itself. The simulator and the
planners' visits are priced here. Arrays are (…,) or (…, parts), and times are in periods.
"""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.problem import NEVER, Problem


@dataclass(frozen=True)
class PricedWork:
    """Work on some turbines, as paid. The time that they stood before it is not included."""

    cash: Floats
    downtime: Floats
    lost_revenue: Floats  # in that downtime

    @property
    def cost(self) -> Floats:
        """The cash and the lost revenue together."""
        return self.cash + self.lost_revenue


def price_work(
    problem: Problem, period: int | Ints, ends: Ints, ages: Ints, failed_in: Ints, replaced: Bools
) -> PricedWork:
    """Price repairing the parts that have a period in `failed_in`, and replacing the others."""
    repaired = failed_in != NEVER
    whole_cost = problem.visit_cost(period, ages, repaired, replaced)
    whole_downtime = problem.downtime(repaired, replaced)
    if not problem.has_downtime:
        return PricedWork(cash=whole_cost, downtime=whole_downtime, lost_revenue=0 * whole_cost)

    downtime = whole_downtime + downtime_settled(problem, period, failed_in)
    ran_in_this_period = failed_in.min(axis=-1) >= period
    downtime = np.minimum(downtime, ends - period + ran_in_this_period)  # life ends it
    revenue = problem.revenue[period]
    cash = whole_cost - whole_downtime * revenue
    return PricedWork(cash, downtime, lost_revenue=downtime * revenue)


def downtime_settled(problem: Problem, period: float | Ints, failed_in: Ints) -> Floats:
    """Return what waiting until this period adds to a repair's downtime. It is mostly below zero.

    The time that has been stood is taken off. What rounding took from the vessel's notice is added,
    unless the turbine was down on the planning date, for which no notice is rounded.
    """
    stopped_in = failed_in.min(axis=-1)
    is_a_new_failure = (stopped_in > 0) & (stopped_in != NEVER)
    # Rounding cannot have added more than the whole wait.
    rounding = np.where(is_a_new_failure, np.maximum(problem.rounding, stopped_in - period), 0)
    waited = np.expand_dims(period + rounding, -1) - np.maximum(failed_in, problem.past)
    credit = np.clip(waited, 0, problem.waiting_in_downtime).sum(axis=-1)
    time_stood = np.maximum(waited.max(axis=-1), 0)  # it counts once, however many parts wait
    return rounding - np.minimum(credit, time_stood)


def downtime_without_waiting(problem: Problem) -> Floats:
    """Return the same by part, for a new failure that is repaired in its own period."""
    return np.maximum(problem.rounding - problem.waiting_in_downtime, 0)
