"""The problem of a turbine that runs for ever, over a cycle of whole years."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.calendar import Period
from wmplan.domain.lifetimes import Lifetime
from wmplan.domain.turbine import Design

SETUP_RULES = ("once", "per-failure", "ungrouped")
_COSTS = ("preventive", "corrective", "mobilization", "corrective_mobilization", "waiting")
_NEGLIGIBLE_SURVIVAL = 1e-12
_OLDEST = 500_000


@dataclass(frozen=True)
class Standing:
    lifetimes: tuple[Lifetime, ...]
    preventive: Floats  # (parts, periods of the cycle)
    corrective: Floats
    value_loss: Floats  # (parts,)
    mobilization: Floats  # (periods of the cycle,)
    corrective_mobilization: Floats
    waiting: Floats
    year: int
    setup_rule: str = "once"
    max_delay: int = 0  # how often a repair may be put off

    @classmethod
    def of(
        cls, design: Design, period: Period, setup_rule: str = "once", max_delay: int = 0
    ) -> "Standing":
        year, parts = period.year(), design.components
        waiting = design.waiting_cost
        return cls(
            lifetimes=tuple(part.lifetime for part in parts),
            preventive=np.array([part.preventive_cost.over(year) for part in parts]),
            corrective=np.array([part.corrective_cost.over(year) for part in parts]),
            value_loss=np.array([part.value_loss for part in parts]),
            mobilization=design.mobilization.over(year),
            corrective_mobilization=design.corrective_mobilization.over(year),
            waiting=waiting.over(year) if waiting else np.zeros(period.in_year),
            year=period.in_year,
            setup_rule=setup_rule,
            max_delay=max_delay,
        )

    @property
    def parts(self) -> int:
        return len(self.lifetimes)

    @property
    def length(self) -> int:
        return len(self.mobilization)

    @cached_property
    def repeat(self) -> int:
        """The periods after which the costs repeat."""
        varies = any(np.ptp(getattr(self, name), axis=-1).any() for name in _COSTS)
        return self.year if varies else 1

    def over(self, length: int) -> "Standing":
        return self._with_costs(lambda cost: cost[..., np.arange(length) % self.length])

    def without_seasons(self) -> "Standing":
        """A cycle of one period, at the mean costs."""
        return self._with_costs(lambda cost: cost.mean(axis=-1, keepdims=True))

    def only(self, part: int) -> "Standing":
        """One part, which pays for all its own visits and never waits."""
        return replace(
            self,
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

    def _with_costs(self, change: Callable[[Floats], Floats]) -> "Standing":
        return replace(self, **{name: change(getattr(self, name)) for name in _COSTS})  # type: ignore[arg-type]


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
