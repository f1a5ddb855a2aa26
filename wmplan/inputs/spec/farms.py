"""A spec's `farms` and `crew`."""

import math

import numpy as np

from wmplan import limits
from wmplan.domain.arrays import Ints
from wmplan.domain.calendar import Duration
from wmplan.domain.farms import Crew, Farm
from wmplan.domain.site import Site
from wmplan.errors import listing
from wmplan.inputs.records.names import Names
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.schema import CrewSection, FarmSection
from wmplan.inputs.spec.seasonal import build_seasonal
from wmplan.inputs.spec.site import Sites

_HORIZON, _LONGEST_HORIZON = 100, Duration(2, "year")


def build_farms(context: Context, sites: Sites) -> tuple[Farm, ...]:
    document = context.document
    limits.FARMS.check(len(context.spec.farms), document.place(("farms",)), "plan them in groups")
    return tuple(
        _farm(context, name, each, sites.of(name)) for name, each in context.spec.farms.items()
    )


def has_crew(context: Context) -> bool:
    """The `farm` commands need every farm's visit cost, and no other command needs any."""
    farms = context.spec.farms
    unpriced = [name for name, each in farms.items() if each.visit_cost is None]
    if context.spec.crew and not farms:
        context.document.fault(("crew",), "a crew needs farms to serve; add `farms`, or drop this")
    for name in unpriced if context.spec.crew else ():
        context.document.fault(
            ("farms", name, "visit_cost"), "missing; the crew needs it, so add it"
        )
    return bool(farms) and not unpriced


def build_crew(context: Context) -> Crew:
    document, period = context.document, context.calendar.period
    section = context.spec.crew or CrewSection.model_validate({})
    place = document.place(("farms",))
    limits.CREW_FARMS.check(len(context.spec.farms), place, "plan them in groups")
    farms = Names("farm", context.spec.farms)
    horizon = min(_HORIZON, period.whole(_LONGEST_HORIZON))
    if section.horizon:
        horizon = period.whole(section.horizon)
        limits.HORIZON.check(horizon, document.place(("crew", "horizon")), "use a longer period")
        if horizon < 1:
            document.fault(("crew", "horizon"), "shorter than one period; lengthen it")
    capacity = None
    if section.capacity:
        capacity = min(math.floor(section.capacity.each(period) + 1e-9), limits.TURBINES.most)
        if capacity < 1:
            each = f"{section.capacity.each(period):g} turbines a period"
            document.fault(("crew", "capacity"), f"{each}; expected 1 or more, or a longer period")
    at = farms.find(section.at) if section.at else None
    if section.at and at is None:
        document.fault(("crew", "at"), farms.complaint(section.at))
    failure_key = ("crew", "turbine_failure_cost")
    return Crew(
        horizon=horizon,
        capacity=capacity,
        travel=_travel(context, section, farms),
        at=at,
        turbine_failure_cost=build_seasonal(
            document, failure_key, section.turbine_failure_cost, period
        ),
        min_reliability=section.min_reliability,
        late_cost=section.late_cost.each(period) if section.late_cost else 0.0,
        deadlines_bind=section.late_cost is None,
        cost_weight=period.count(section.cost_weight) if section.cost_weight else None,
    )


def _farm(context: Context, name: str, section: FarmSection, site: Site | None) -> Farm:
    document, period, key = context.document, context.calendar.period, ("farms", name)
    revenue = None
    if section.revenue is not None:
        revenue = build_seasonal(document, (*key, "revenue"), section.revenue, period)
    elif context.spec.revenue is not None and not section.site:
        revenue = build_seasonal(document, ("revenue",), context.spec.revenue, period)
    elif section.visit_cost is not None and not (
        section.site or context.spec.site or context.spec.types
    ):
        document.fault(key, "nothing says what a turbine earns; add `revenue` or a `site`")
    return Farm(
        name=name,
        visit_cost=build_seasonal(document, (*key, "visit_cost"), section.visit_cost or 0, period),
        revenue=revenue,
        site=site,
        closures=tuple(context.closure(*span) for span in section.closed),
    )


def _travel(context: Context, section: CrewSection, farms: Names) -> Ints:
    """A pair that is given one way holds both ways."""
    names, period = list(context.spec.farms), context.calendar.period
    travel = np.full((len(names), len(names)), -1)

    def periods(duration: Duration) -> int:
        return min(period.whole(duration), limits.PERIODS.most)

    if isinstance(section.travel, Duration):
        travel[:] = periods(section.travel)
    else:
        for origin, row in section.travel.items():
            for goal, duration in row.items():
                unknown = [name for name in (origin, goal) if farms.find(name) is None]
                for name in unknown:
                    context.document.fault(("crew", "travel", origin, goal), farms.complaint(name))
                if not unknown:
                    travel[farms.find(origin), farms.find(goal)] = periods(duration)
    np.fill_diagonal(travel, 0)
    travel = np.where(travel < 0, travel.T, travel)
    if missing := [f"{names[a]}–{names[b]}" for a, b in np.argwhere(np.triu(travel < 0))]:
        context.warn(f"crew.travel does not give {listing(missing)}; used no travel time")
    return travel.clip(0)
