"""The budget and the spares of `simulate`."""

from wmplan.api.simulate import Simulation
from wmplan.report import wording
from wmplan.report.model import Plot, Record, Series, TextTable
from wmplan.simulation.budget import Amount, BudgetYear, FarmYear
from wmplan.simulation.spares import SERVICE_LEVEL

_MOST_PART_COLUMNS, _YEARS_BY_FARM = 6, 3


def tables(result: Simulation) -> list[TextTable]:
    found = [_by_year(result), _by_farm(result), _parts(result), _spares(result)]
    return [table for table in found if table.rows]


def spare_records(result: Simulation) -> list[Record]:
    return [
        {
            "component": each.component,
            "type": each.type,
            "delivery": result.spec.calendar.period.count(each.delivery),
            "stock": each.stock,
            "service_level": each.service_level.mean,
            "service_level_standard_error": each.service_level.standard_error,
        }
        for each in result.spares
    ]


def notes(result: Simulation) -> list[str]:
    if not result.spares:
        return []
    return [
        "Spares: one is ordered for each that a failure uses, and planned work is ordered ahead. "
        "The stock does not feed back into the plan or its costs."
    ]


def chart(result: Simulation) -> Plot:
    years = [each.year for each in result.budget]
    series = [
        Series("cash", years, [each.cash.mean for each in result.budget], "bars"),
        Series("cash, P90", years, [each.cash.p90 for each in result.budget], "points"),
    ]
    if _loses_revenue(result):
        lost = [each.lost_revenue.mean for each in result.budget]
        series.append(Series("lost revenue", years, lost, "dashed"))
    ticks = {year: str(year) for year in years[:: len(years) // 12 + 1]}
    title = f"The yearly budget under {result.policies[0].name}"
    return Plot(title, "", result.spec.currency, series, ticks)


def _loses_revenue(result: Simulation) -> bool:
    return any(each.lost_revenue.mean for each in result.budget)


def _headings(result: Simulation) -> list[str]:
    return [">Cash", ">P90", *([">Lost revenue", ">P90"] if _loses_revenue(result) else [])]


def _money(result: Simulation, year: BudgetYear | FarmYear) -> list[str]:
    def cells(amount: Amount) -> list[str]:
        return [wording.estimate(amount, 3), wording.number(amount.p90, 3)]

    return [*cells(year.cash), *(cells(year.lost_revenue) if _loses_revenue(result) else [])]


def _by_year(result: Simulation) -> TextTable:
    rows = [[str(year.year), *_money(result, year)] for year in result.budget]
    title = wording.in_currency(f"Budget under {result.policies[0].name}", result.spec)
    return TextTable(["Year", *_headings(result)], rows, title, most_rows=40)


def _by_farm(result: Simulation) -> TextTable:
    rows = [
        [each.farm or "", str(year.year), *_money(result, each)]
        for year in result.budget[:_YEARS_BY_FARM]
        for each in year.farms
        if len(year.farms) > 1
    ]
    title = "The first years by farm; a workbook or JSON has them all"
    return TextTable(["Farm", "Year", *_headings(result)], sorted(rows), title)


def _parts(result: Simulation) -> TextTable:
    names = list(result.budget[0].parts)
    groups = (
        {name: [name] for name in names}
        if len(names) <= _MOST_PART_COLUMNS
        else {"all parts": names}
    )
    rows = [
        [
            str(year.year),
            *(f"{sum(year.parts[name].mean for name in own):.2f}" for own in groups.values()),
        ]
        for year in result.budget
    ]
    return TextTable(
        ["Year", *(f">{name}" for name in groups)], rows, "Parts expected", most_rows=40
    )


def _spares(result: Simulation) -> TextTable:
    rows = [
        [
            each.component + (f" ({wording.type_name(each.type)})" if result.spec.types else ""),
            str(each.delivery),
            str(each.stock),
            wording.estimate(each.service_level.scaled(100), 3),
        ]
        for each in result.spares
    ]
    title = f"The least stock with which {SERVICE_LEVEL:.0%} of failures find a spare"
    return TextTable(["Component", "Delivery", ">Stock", ">Find a spare, %"], rows, title)
