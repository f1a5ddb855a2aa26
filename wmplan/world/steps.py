"""What a simulation reports as it goes, and what that costs."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.world.lives import SimulatedLives


@dataclass(frozen=True)
class Step:
    """What happened to one cohort in one period. Money is as paid."""

    period: int
    cohort: SimulatedLives
    lives: Ints  # those with a failure or a job; the next six arrays have a row for each
    failed: Bools  # (lives, parts); a part that fails in a stopped turbine counts when repaired
    repaired: Bools
    replaced: Bools  # working parts only
    cost: Floats  # of the work, with the revenue lost in its downtime
    cash: Floats  # the same without that revenue
    downtime: Floats  # in periods
    standing: Ints  # the lives that were down for the whole period


@dataclass(frozen=True)
class Bill:
    """What a group has paid for something that it shares, once its runs are over."""

    is_paid: Bools  # (runs, periods)
    price: Floats  # (periods,) as paid
    discount: float
    turbines: tuple[str, ...]  # of the group

    def until(self, last: int) -> "Bill":
        """Return the bill for the periods up to this one."""
        return replace(self, is_paid=self.is_paid[:, : last + 1], price=self.price[: last + 1])


def total_costs(steps: Iterable[Step | Bill], runs: int) -> Floats:
    """Return the discounted cost of each run."""
    totals = np.zeros(runs)
    for step in steps:
        if isinstance(step, Bill):
            weights = step.discount ** np.arange(len(step.price))
            totals += step.is_paid @ (step.price * weights)
            continue
        problem = step.cohort.problem
        run_of = step.cohort.run
        work = np.bincount(run_of[step.lives], step.cost, runs)
        standing = np.bincount(run_of[step.standing], minlength=runs)
        lost_revenue = problem.standing_loss[step.period] * standing
        totals += problem.discount**step.period * (work + lost_revenue)
    return totals
