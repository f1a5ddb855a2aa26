"""What a result rests on: the tables that `check` prints and that each page ends with."""

from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.calendar import Period
from wmplan.domain.design import Component
from wmplan.domain.lifetimes import Distribution
from wmplan.domain.seasonal import Sum
from wmplan.domain.spec import Spec
from wmplan.errors import listing
from wmplan.report import learning, wording
from wmplan.report.model import TextTable

_MOST_COLUMNS, _MOST_WORDS = 5, 20
_LOST = "lost revenue a day"


def assumptions(spec: Spec) -> list[TextTable]:
    tables = []
    for fleet in spec.by_type():
        costs = costs_by_month(fleet)
        own = [_components(fleet, costs), *_seasons(fleet, costs)]
        if spec.types:
            life = wording.span(fleet.life, spec.calendar.period)
            name = (
                f"{wording.type_name(fleet.design.type)}, "
                f"{wording.counted(len(fleet.turbines), 'turbine')} of {life}"
            )
            own = [replace(table, title=f"{name}: {table.title}") for table in own]
        tables += own
    return [
        *tables,
        *learning.tables(spec.learned, "years"),
        *_campaigns(spec),
        *_farms(spec),
        *_findings(spec),
        *_bookings(spec),
        *_files(spec),
    ]


def _campaigns(spec: Spec) -> list[TextTable]:
    rows = []
    for farm, campaign in spec.campaigns.items():
        year = Period(months=1).year()
        closed = [
            month[:3]
            for month, is_open in zip(wording.MONTHS, campaign.open_months, strict=True)
            if not is_open
        ]
        closed += [
            f"{spec.calendar.start(each[0])} to {spec.calendar.end(each[-1])}"
            for each in campaign.closed
        ]
        capacity = np.floor(campaign.capacity.over(year) + 1e-9) if campaign.capacity else None
        rows.append(
            [
                f"{farm} ({spec.regions[farm]})" if farm in spec.regions else farm or "all",
                _range(campaign.cost.over(year)),
                str(campaign.notice) if campaign.notice.amount else "none",
                "any"
                if capacity is None
                else " – ".join(
                    dict.fromkeys(f"{end:.0f}" for end in (capacity.min(), capacity.max()))
                ),
                ", ".join(closed),
                ", ".join(str(each.day) for each in campaign.booked),
            ]
        )
    headings = ["Farm", ">Cost", "Notice", ">Turbines", "Closed", "Booked"]
    return [TextTable(headings, rows, wording.in_currency("Campaigns", spec))] if rows else []


def _findings(spec: Spec) -> list[TextTable]:
    def span(periods: float) -> str:
        return wording.span(periods, spec.calendar.period)

    rows = [
        [
            each.id,
            each.design.names[part],
            str(found.day),
            f"{span(found.soonest)} to {span(found.latest)}",
        ]
        for each in spec.in_service
        for part, found in each.findings.items()
    ]
    return (
        [TextTable(["Turbine", "Part", "Found on", "Fails in"], rows, "Findings")] if rows else []
    )


def _bookings(spec: Spec) -> list[TextTable]:
    rows = [
        [each.id, each.design.names[part], str(booking.day)]
        for each in spec.in_service
        for part, booking in each.bookings.items()
    ]
    return [TextTable(["Turbine", "Part", "Booked for"], rows, "Bookings")] if rows else []


def summary(spec: Spec) -> list[str]:
    period = spec.calendar.period
    made_of = (
        f"{wording.counted(len(spec.design.components), 'component')}; a life of {spec.life:,}"
    )
    if spec.types:
        made_of = f"{wording.counted(len(spec.by_type()), 'type')}, in"
    return [
        f"{wording.counted(len(spec.turbines), 'turbine')} of {made_of} "
        f"periods of {wording.span(1, period)}, from {spec.calendar.start(1)}.",
        f"Lead time {spec.order_time if spec.order_time.amount else 'none'}; discount rate "
        f"{spec.discount_rate * 100:g}% a year.",
    ]


def distribution(part: Component) -> str:
    is_stated = isinstance(part.lifetime, Distribution)
    return type(part.lifetime).__name__.lower() if is_stated else "degradation"


def _farms(spec: Spec) -> list[TextTable]:
    if not (crew := spec.crew):
        return []
    period, year = spec.calendar.period, Period(months=1).year()
    rows = [
        [
            farm.name,
            f"{sum(turbine.farm == farm.name for turbine in spec.turbines):,}",
            _range(farm.visit_cost.over(year)),
            _range(farm.revenue.over(year)) if farm.revenue else "from the site",
            str(sum(any(each + 1 in span for span in farm.closed) for each in range(crew.horizon))),
        ]
        for farm in spec.farms
    ]
    capacity = wording.counted(crew.capacity, "turbine") if crew.capacity else "any number"
    title = (
        f"Farms; the crew plans {wording.span(crew.horizon, period)} and serves {capacity} a period"
    )
    return [
        TextTable(
            ["Farm", ">Turbines", ">Visit cost", ">Revenue a period", ">Closed periods"],
            rows,
            title,
        )
    ]


def costs_by_month(spec: Spec) -> dict[str, Floats]:
    design = spec.design
    costs = {"mobilization": design.mobilization}
    if design.corrective_mobilization != design.mobilization:
        costs["corrective mobilization"] = design.corrective_mobilization
    if design.waiting_cost:
        costs["waiting, a period"] = design.waiting_cost
    if design.revenue:
        costs[_LOST] = Sum(((1 / spec.calendar.period.length_days, design.revenue),))
    for part in design.components:
        costs[f"{part.name} preventive"] = part.preventive_cost
        costs[f"{part.name} corrective"] = part.corrective_cost
    return {name: cost.over(Period(months=1).year()) for name, cost in costs.items()}


def _monitoring(part: Component, period: Period) -> str:
    if not (system := part.monitoring):
        return ""
    return (
        f"; alarms for {wording.percent(system.detects)}, "
        f"{wording.span(system.warning, period)} "
        "ahead"
    )


def _range(values: Floats) -> str:
    return " – ".join(dict.fromkeys(wording.number(end) for end in (values.min(), values.max())))


def _components(spec: Spec, costs: dict[str, Floats]) -> TextTable:
    period = spec.calendar.period
    rows = [
        [
            part.name,
            ("learned" if part.learned else distribution(part)) + _monitoring(part, period),
            wording.span(part.lifetime.mean, period),
            _range(costs[f"{part.name} preventive"]),
            _range(costs[f"{part.name} corrective"]),
            wording.number(part.value_loss, 3),
        ]
        for part in spec.design.components
    ]
    visit = costs["mobilization"]
    after_failure = costs.get("corrective mobilization", visit)
    rows.append(["(one visit)", "", "", _range(visit), _range(after_failure), ""])
    if _LOST in costs:
        rows.append([f"({_LOST})", "", "", _range(costs[_LOST]), _range(costs[_LOST]), ""])
    headings = ["Component", "Lifetime", ">Mean life", ">Preventive", ">Corrective"]
    title = wording.in_currency("Lives and costs", spec)
    return TextTable([*headings, f">Value loss per {period.name}"], rows, title, most_rows=250)


def _seasons(spec: Spec, costs: dict[str, Floats]) -> list[TextTable]:
    varying = [name for name, values in costs.items() if values.min() != values.max()]
    groups = [varying[at : at + _MOST_COLUMNS] for at in range(0, len(varying), _MOST_COLUMNS)]
    return [
        TextTable(
            ["Month", *(f">{name}" for name in group)],
            [
                [month[:3], *(wording.number(costs[name][index]) for name in group)]
                for index, month in enumerate(wording.MONTHS)
            ],
            wording.in_currency("Costs by season", spec),
        )
        for group in groups
    ]


def _files(spec: Spec) -> list[TextTable]:
    """For each file: the columns used and ignored, its words, and the rows skipped."""
    tables = []
    for source in spec.sources:
        units = {name: f" [{unit}]" for name, unit in source.units.items()}
        rows = [
            [
                "used",
                "\n".join(
                    f"{ours} = {theirs}{units.get(ours, '')}"
                    for ours, theirs in source.columns.items()
                ),
            ]
        ]
        if source.ignored:
            rows.append(["ignored", listing(source.ignored, _MOST_WORDS)])
        for column in dict.fromkeys(each.column for each in source.words):
            words = [
                f"{each.word or '(empty)'}: {each.meaning} ({each.count:,})"
                for each in source.words
                if each.column == column
            ]
            more = [f"and {len(words) - _MOST_WORDS:,} more"] if len(words) > _MOST_WORDS else []
            rows.append([column, "\n".join([*words[:_MOST_WORDS], *more])])
        rows += [
            ["skipped", f"{wording.counted(len(own), 'row')} ({listing(own, 5)}): {reason}"]
            for reason, own in source.skipped.items()
        ]
        tables.append(
            TextTable(
                ["", "How it was read"],
                rows,
                f"{source.role}: {source.file}, {wording.counted(source.rows, 'row')}",
            )
        )
    return tables
