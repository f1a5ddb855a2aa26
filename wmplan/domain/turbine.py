"""A turbine's design, and the state of one in the field."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from wmplan.domain.degradation import Degradation
from wmplan.domain.lifetimes import Lifetime
from wmplan.domain.seasonal import Seasonal

Service = Literal["in service", "past its life", "not commissioned"]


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
    """What all turbines of a spec share."""

    components: tuple[Component, ...]
    mobilization: Seasonal
    corrective_mobilization: Seasonal
    waiting_cost: Seasonal | None  # a period


@dataclass(frozen=True)
class Turbine:
    """Ages and remaining life count periods up to the start of period 1."""

    id: str
    farm: str | None
    commissioned: date
    service: Service
    remaining: int
    ages: tuple[int, ...]  # by component
    failed: tuple[bool, ...]
    installed: tuple[date | None, ...]  # None where only an age is known
