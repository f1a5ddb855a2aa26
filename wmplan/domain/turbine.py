"""A turbine's design, and the state of one in the field."""

import re
from collections.abc import Iterable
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


def by_id(turbines: Iterable[Turbine]) -> list[Turbine]:
    """Sorted as people count: T2 comes before T10."""

    def key(turbine: Turbine) -> tuple[str, str]:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), turbine.id), turbine.id

    return sorted(turbines, key=key)
