"""What a result rests on: the tables that `check` prints and that each page ends with."""

from wmplan.domain.arrays import Floats
from wmplan.domain.calendar import Period
from wmplan.domain.design import Component
from wmplan.domain.lifetimes import Distribution
from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.model import Table

_MOST_COLUMNS = 5
_LOST = "lost revenue a day"


def assumptions(spec: Spec) -> list[Table]:
    costs = costs_by_month(spec)
    return [_components(spec, costs), *_seasons(spec, costs), *_farms(spec), *_files(spec)]


def summary(spec: Spec) -> list[str]:
    period = spec.calendar.period
    return [
        f"{wording.counted(len(spec.turbines), 'turbine')} of "
        f"{wording.counted(len(spec.design.components), 'component')}; a life of {spec.life:,} "
        f"periods of {wording.span(1, period)}, from {spec.calendar.start(1)}.",
        f"Lead time {wording.span(spec.lead_time, period)}; discount rate "
        f"{spec.discount_rate * 100:g}% a year.",
    ]


def distribution(part: Component) -> str:
    is_stated = isinstance(part.lifetime, Distribution)
    return type(part.lifetime).__name__.lower() if is_stated else "degradation"


def _farms(spec: Spec) -> list[Table]:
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
        Table(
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
    if spec.site and spec.site.has_seasons:
        costs[_LOST] = spec.site.climate.revenue
    for part in design.components:
        costs[f"{part.name} preventive"] = part.preventive_cost
        costs[f"{part.name} corrective"] = part.corrective_cost
    return {name: cost.over(Period(months=1).year()) for name, cost in costs.items()}


def _range(values: Floats) -> str:
    return " – ".join(dict.fromkeys(wording.number(end) for end in (values.min(), values.max())))


def _components(spec: Spec, costs: dict[str, Floats]) -> Table:
    period = spec.calendar.period
    rows = [
        [
            part.name,
            distribution(part),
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
    return Table([*headings, f">Value loss per {period.name}"], rows, title, most_rows=250)


def _seasons(spec: Spec, costs: dict[str, Floats]) -> list[Table]:
    varying = [name for name, values in costs.items() if values.min() != values.max()]
    groups = [varying[at : at + _MOST_COLUMNS] for at in range(0, len(varying), _MOST_COLUMNS)]
    return [
        Table(
            ["Month", *(f">{name}" for name in group)],
            [
                [month[:3], *(wording.number(costs[name][index]) for name in group)]
                for index, month in enumerate(wording.MONTHS)
            ],
            wording.in_currency("Costs by season", spec),
        )
        for group in groups
    ]


def _files(spec: Spec) -> list[Table]:
    rows = [
        [
            source.role,
            source.file,
            f"{source.rows:,}",
            "\n".join(f"{ours} = {theirs}" for ours, theirs in source.columns.items()),
        ]
        for source in spec.sources
    ]
    return [Table(["Key", "File", ">Rows", "Columns"], rows, "Files")] if rows else []
