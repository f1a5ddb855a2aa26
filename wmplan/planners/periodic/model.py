"""The problem of a turbine that runs for ever, over a cycle of whole years."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.calendar import Period
from wmplan.domain.costs import Costs, unroll
from wmplan.domain.design import Design
from wmplan.domain.lifetimes import Lifetime

SETUP_RULES = ("once", "per-failure", "ungrouped")
_NEGLIGIBLE_SURVIVAL = 1e-12
_OLDEST = 500_000


@dataclass(frozen=True)
class PeriodicProblem(Costs):
    """Costs are indexed by the periods of the cycle, from a 1 January."""

    year: int
    setup_rule: str = "once"
    max_delay: int = 0  # how often a repair may be put off

    @classmethod
    def of(
        cls, design: Design, period: Period, setup_rule: str = "once", max_delay: int = 0
    ) -> "PeriodicProblem":
        period = replace(period, whole_year=True)
        costs = unroll(design.in_whole_year or design, period.year())
        costs = replace(costs, revenue=0 * costs.revenue)  # a repair waits at `waiting` alone
        return cls(**vars(costs), year=period.in_year, setup_rule=setup_rule, max_delay=max_delay)

    @property
    def length(self) -> int:
        return len(self.mobilization)

    @cached_property
    def repeat(self) -> int:
        """The periods after which the costs repeat."""
        return self.year if np.ptp(self.by_period, axis=1).any() else 1

    def over(self, length: int) -> "PeriodicProblem":
        return self.with_each_cost(lambda cost: cost[..., np.arange(length) % self.length])

    def without_seasons(self) -> "PeriodicProblem":
        """A cycle of one period, at the mean costs."""
        return self.with_each_cost(lambda cost: cost.mean(axis=-1, keepdims=True))

    def only(self, part: int) -> "PeriodicProblem":
        """One part, which pays for all its own visits and never waits."""
        return replace(
            self,
            names=(self.names[part],),
            lifetimes=(self.lifetimes[part],),
            preventive=self.preventive[[part]],
            corrective=self.corrective[[part]],
            value_loss=self.value_loss[[part]],
            max_delay=0,
        )

    def setup_cost(self, period: int, fresh: Ints, late: Bools, planned: Bools) -> Floats:
        """With this many failures repaired at once, any delayed repair, and any planned work."""
        corrective = self.corrective_mobilization[period]
        other = np.where(late, corrective, planned * self.mobilization[period])
        if self.setup_rule == "ungrouped":
            return fresh * corrective + other
        return np.where(fresh, corrective * (1 if self.setup_rule == "once" else fresh), other)


@dataclass(frozen=True)
class WholeLife:
    """A lifetime rounded up to whole periods, as far as parts get."""

    hazard: Floats  # by age: the chance to fail before the next decision
    survival: Floats  # by age, from 0; one longer than `hazard`
    mean: float

    def age_at(self, survival: float) -> int:
        return int(np.clip((self.survival > survival).sum(), 1, len(self.hazard)))


@lru_cache(maxsize=256)
def whole_life(lifetime: Lifetime) -> WholeLife:
    reach = int(min(lifetime.age_at(_NEGLIGIBLE_SURVIVAL), _OLDEST)) + 2
    steps = lifetime.log_survival_steps(reach)
    survival = np.exp(np.concatenate([[0], np.cumsum(steps)]))
    # Rounding up adds half a period to a life whose tail is too long to sum.
    mean = lifetime.mean + 0.5 if reach > _OLDEST else float(survival.sum())
    return WholeLife(-np.expm1(steps), survival, mean)
