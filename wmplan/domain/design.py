"""What turbines of one type share: their components, and what work on them costs."""

from dataclasses import dataclass, field
from functools import cached_property

from wmplan.domain.calendar import Duration
from wmplan.domain.degradation import Degradation
from wmplan.domain.learning import Learned
from wmplan.domain.lifetimes import Lifetime
from wmplan.domain.seasonal import Seasonal


@dataclass(frozen=True)
class Monitoring:
    """A system that raises an alarm before some of a part's failures."""

    detects: float  # the share of failures that raise an alarm
    warning: int  # periods from the alarm to the failure


@dataclass(frozen=True)
class Component:
    """Its costs include the revenue that is lost in its downtimes."""

    name: str
    lifetime: Lifetime  # in periods
    preventive_cost: Seasonal
    corrective_cost: Seasonal
    value_loss: float  # added to the preventive cost for each period of age
    degradation: Degradation | None = None
    monitoring: Monitoring | None = None
    preventive_downtime: float = 0.0  # in periods
    corrective_downtime: float = 0.0
    learned: Learned | None = None  # in years, where the lifetime comes from the fleet's records
    delivery: Duration | None = None  # of a spare

    @property
    def has_downtime(self) -> bool:
        return bool(self.preventive_downtime or self.corrective_downtime)

    @property
    def waiting_in_downtime(self) -> float:
        """How much of a repair's downtime is the wait for a crew and a spare, in periods."""
        return max(self.corrective_downtime - self.preventive_downtime, 0.0)


@dataclass(frozen=True)
class Design:
    """The components, costs and life of one type of turbine."""

    components: tuple[Component, ...]
    mobilization: Seasonal
    corrective_mobilization: Seasonal
    waiting_cost: Seasonal | None  # a period
    life: int
    type: str | None = None  # None: the spec's own keys
    revenue: Seasonal | None = None  # of one turbine, a period
    in_whole_year: "Design | None" = field(default=None, repr=False)  # for standing policies

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(part.name for part in self.components)
