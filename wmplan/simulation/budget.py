"""The yearly budget and the stock of spares, from a policy's simulated runs."""

from dataclasses import dataclass

import numpy as np

from wmplan.domain.calendar import Duration
from wmplan.domain.estimate import Estimate
from wmplan.domain.fleet import Fleet
from wmplan.simulation.ledger import CASH, NOT_EARNED, TOTAL, WHOLE_FLEET, Tally
from wmplan.simulation.spares import Demand


@dataclass(frozen=True)
class Amount(Estimate):
    """Money as it is paid or lost, with the amount that nine years in ten stay within."""

    p90: float


@dataclass(frozen=True)
class FarmYear:
    """One farm's share of a year's budget."""

    farm: str | None
    cash: Amount
    lost_revenue: Amount


@dataclass(frozen=True)
class BudgetYear:
    """One calendar year's money and parts, undiscounted."""

    year: int
    cost: Estimate  # the cash and the lost revenue together
    p90: float
    parts: dict[str, Estimate]
    cash: Amount
    lost_revenue: Amount  # of turbines that stand, and in the downtime of work
    farms: tuple[FarmYear, ...]


@dataclass(frozen=True)
class Spares:
    """The least stock of one component that gives the service level."""

    component: str
    type: str | None
    delivery: Duration
    stock: int
    service_level: Estimate  # the share of failures that find a spare


def budget_of(fleet: Fleet, tally: Tally, parts: tuple[str, ...]) -> tuple[BudgetYear, ...]:
    """Each calendar year of the remaining life. `parts` names the tally's components."""
    p90, farms = np.percentile(tally.budget_sample, 90, axis=0), list(fleet.by_farm())

    def amount(*at: int) -> Amount:
        return Amount(tally.budget[at].mean, tally.budget[at].standard_error, float(p90[at]))

    return tuple(
        BudgetYear(
            year=fleet.calendar.end(1).year + year,
            cost=tally.budget[TOTAL, WHOLE_FLEET, year],
            p90=float(p90[TOTAL, WHOLE_FLEET, year]),
            parts={name: tally.yearly_parts[year, part] for part, name in enumerate(parts)},
            cash=amount(CASH, WHOLE_FLEET, year),
            lost_revenue=amount(NOT_EARNED, WHOLE_FLEET, year),
            farms=tuple(
                FarmYear(name, amount(CASH, farm, year), amount(NOT_EARNED, farm, year))
                for farm, name in enumerate(farms)
            ),
        )
        for year in range(p90.shape[-1])
    )


def spares_of(fleet: Fleet, tally: Tally) -> tuple[Spares, ...]:
    """One stock serves all the turbines of a type, on whichever farm."""
    no_failures, spares = Demand(np.zeros(0, dtype=np.int64), np.zeros(0)), []
    for design in [each.design for each in fleet.by_type() if each.in_service]:
        for part in design.components:
            if part.delivery:
                demand = tally.demand.get((design.type, part.name), no_failures)
                stock, level = demand.least_stock(fleet.calendar.period.count(part.delivery))
                spares.append(Spares(part.name, design.type, part.delivery, stock, level))
    return tuple(spares)
