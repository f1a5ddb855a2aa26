"""Each group's share of a plan's saving, and how the shares add up to the fleet's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.estimate import Estimate
from wmplan.domain.learning import DRAWS
from wmplan.domain.plan.saving import Confidence, Saving
from wmplan.planners.yearly import YearlyShare

LEARNED = 0  # the place of the learned lifetimes themselves, before the drawn ones
_ROUNDING = 1e-8  # of the cost: even a computed figure claims no more than this


@dataclass(frozen=True)
class SampledMean:
    """An estimated mean, with the variance of that estimate."""

    mean: float = 0.0
    variance: float = 0.0

    @classmethod
    def of_runs(cls, runs: Floats) -> "SampledMean":
        """Estimate the mean of independent runs."""
        return cls(float(runs.mean()), float(runs.var(ddof=1) / len(runs)))

    def __add__(self, other: "SampledMean") -> "SampledMean":
        # Different turbines meet independent lives, so their variances add.
        return SampledMean(self.mean + other.mean, self.variance + other.variance)


@dataclass(frozen=True)
class CostsByDraw:
    """Some turbines' costs under the learned lifetimes, and then under each drawn set of them."""

    planned: Floats
    unplanned: Floats  # running to failure

    @classmethod
    def nothing(cls) -> "CostsByDraw":
        """Return the costs of no turbine."""
        return cls(np.zeros(1 + DRAWS), np.zeros(1 + DRAWS))

    def __add__(self, other: "CostsByDraw") -> "CostsByDraw":
        return CostsByDraw(self.planned + other.planned, self.unplanned + other.unplanned)


@dataclass(frozen=True)
class SavingShare:
    """What some turbines cost with the plan and running to failure, on common lives."""

    planned: SampledMean
    unplanned: SampledMean
    saved: SampledMean
    lives: int
    simulated_turbines: int
    turbines: int
    by_draw: CostsByDraw
    by_year: YearlyShare  # with the plan


def total_saving(shares: Sequence[SavingShare]) -> Saving:
    """Add up the shares. A saving within rounding is none."""
    planned = sum((share.planned for share in shares), SampledMean())
    unplanned = sum((share.unplanned for share in shares), SampledMean())
    saved = sum((share.saved for share in shares), SampledMean())
    rounding = _ROUNDING * unplanned.mean
    if abs(saved.mean) <= rounding:
        planned = SampledMean(unplanned.mean, planned.variance)
        saved = SampledMean(0.0, saved.variance)

    def estimate(figure: SampledMean) -> Estimate:
        return Estimate(figure.mean, max(math.sqrt(figure.variance), rounding))

    simulated = sum(share.simulated_turbines for share in shares)
    is_sampled = simulated < sum(share.turbines for share in shares)
    return Saving(
        expected_cost=estimate(planned),
        run_to_failure_cost=estimate(unplanned),
        saving=estimate(saved),
        lives=sum(share.lives for share in shares),
        sampled_turbines=simulated if is_sampled else None,
    )


def confidence_in(saving: float, shares: Sequence[SavingShare]) -> Confidence:
    """Spread the plan's saving under the learned lifetimes over the drawn ones."""
    costs = sum((share.by_draw for share in shares), CostsByDraw.nothing())
    unplanned = costs.unplanned
    if not saving or not unplanned[LEARNED]:
        return Confidence(float(saving > 0), saving, saving, replacing_by_age_pays=None)
    by_age = unplanned - costs.planned
    # A heuristic: what the simple model misses of the saving grows with the cost of failures.
    missed = (saving - by_age[LEARNED]) * unplanned / unplanned[LEARNED]
    drawn = np.s_[LEARNED + 1 :]
    savings = (by_age + missed)[drawn]
    low, high = np.quantile(savings, [0.1, 0.9]).tolist()
    replaces_by_age = by_age[LEARNED] > 1e-9 * unplanned[LEARNED]
    return Confidence(
        beats_run_to_failure=float(np.mean(savings > 0)),
        saving_p10=low,
        saving_p90=high,
        replacing_by_age_pays=float(np.mean(by_age[drawn] > 0)) if replaces_by_age else None,
    )
