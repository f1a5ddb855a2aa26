"""Warnings about input that is valid but probably not meant."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from wmplan.domain.calendar import Duration
from wmplan.domain.fleet import Fleet
from wmplan.domain.site import Site
from wmplan.errors import Doubt, listing
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.document import Key
from wmplan.inputs.spec.seasonal import build_seasonal

_COARSE_BELOW = 4  # periods in a mean life
_MOST_YEARS = 40
_IMPLAUSIBLE_SURVIVAL = 1e-6
_USUAL_REVENUE = (3e-5, 0.5)  # of a day, as a share of the dearest repair


def doubts_of_price(context: Context, site: Site | None) -> Iterable[str]:
    if not site or not site.has_seasons:
        return
    daily = float((site.climate.energy * site.climate.price).mean())
    period = context.calendar.period
    dearest = max(
        build_seasonal(context.document, (), part.corrective_cost, period).over(period.year()).max()
        for part in context.spec.components.values()
    )
    if not _USUAL_REVENUE[0] * dearest <= daily <= _USUAL_REVENUE[1] * dearest:
        yield Doubt(
            f"a day of downtime loses {daily:,.4g} and the dearest repair costs {dearest:,.6g}, "
            "which is out of all proportion; if the price and the costs are in different units, "
            "give site.price_factor (0.001 from € to k€)"
        )


def doubts_of_bare_lives(context: Context) -> Iterable[str]:
    """A small bare number is of periods, though it looks like years where other lives are."""
    spec = context.spec
    lives: dict[Key, Duration] = {("life",): spec.life}
    for name, part in spec.components.items():
        written: dict[str, Any] = vars(part.lifetime) if part.lifetime else {}
        for kind, parameters in written.items():
            for parameter, value in dict(parameters or {}).items():
                if isinstance(value, Duration):
                    lives["components", name, "lifetime", kind, parameter] = value
    if spec.period.months != 12 and any(each.unit == "year" for each in lives.values()):
        for key, life in lives.items():
            if (
                life.unit is None
                and life.amount <= _MOST_YEARS
                and "period" not in str(context.document.at(key))
            ):
                yield Doubt(
                    f"{context.document.place(key)}: {life.amount:g} has no unit, and was read as "
                    "periods "
                    f"though other lives are in years; write `{life.amount:g} years` or "
                    f"`{life.amount:g} periods`"
                )


def doubts_of_lives(fleet: Fleet) -> Iterable[str]:
    """For a fleet of one type."""
    running = fleet.in_service
    for index, part in enumerate(fleet.design.components):
        if part.monitoring and part.monitoring.warning <= fleet.lead_time:
            yield (
                f"the warning of {part.name}'s monitoring is no longer than the lead time, in "
                "whole periods, so its alarms come too late to order work; check `warning` and "
                "`lead_time`, or use a shorter period"
            )
        if part.lifetime.mean < _COARSE_BELOW:
            yield (
                f"{part.name} lasts only {part.lifetime.mean:.2g} periods on average, so the "
                "period is too coarse; use a shorter one, or check the lifetime's unit"
            )
        ages = np.array([turbine.ages[index] for turbine in running])
        if len(old := np.flatnonzero(ages > part.lifetime.age_at(_IMPLAUSIBLE_SURVIVAL))):
            yield Doubt(
                f"{part.name} is far older than such parts get on "
                f"{listing([running[row].id for row in old], 4)}: replacement history is probably "
                "missing; give `replacements` or `ages`"
            )
