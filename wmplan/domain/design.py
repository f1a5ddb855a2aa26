"""What turbines of one type share: their components, and what work on them costs."""

from dataclasses import dataclass, field

from wmplan.domain.degradation import Degradation
from wmplan.domain.lifetimes import Lifetime
from wmplan.domain.seasonal import Seasonal


@dataclass(frozen=True)
class Component:
    name: str
    lifetime: Lifetime  # in periods
    preventive_cost: Seasonal
    corrective_cost: Seasonal
    value_loss: float  # added to the preventive cost for each period of age
    degradation: Degradation | None = None


@dataclass(frozen=True)
class Design:
    components: tuple[Component, ...]
    mobilization: Seasonal
    corrective_mobilization: Seasonal
    waiting_cost: Seasonal | None  # a period
    in_whole_year: "Design | None" = field(default=None, repr=False)  # for standing policies

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(part.name for part in self.components)
