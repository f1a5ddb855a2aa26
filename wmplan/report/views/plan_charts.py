"""The charts of `plan`: when the work falls, and why the first visit falls where it does."""

from collections import Counter

from wmplan.api.plan_results import Plan
from wmplan.report import wording
from wmplan.report.model import Chart, Mark, Plot, Record, Rows, Series

_MOST_ROWS = 25


def plan_charts(plan: Plan, records: list[Record]) -> list[Chart]:
    visits = [record for record in records if record["period"]]
    charts: list[Chart] = []
    if len(visits) > _MOST_ROWS:
        by_year = Counter(each["date"].year for each in visits)
        years = range(min(by_year), max(by_year) + 1)
        bars = Series("", years, [by_year[year] for year in years], "bars")
        ticks = {year: str(year) for year in years[:: len(years) // 12 + 1]}
        charts.append(Plot("Next visits by year", "", "Turbines", [bars], ticks))
    if visits:
        marks = [
            Mark(
                each["id"],
                each["date"],
                (each["earliest_date"], each["latest_date"]),
                each["status"],
            )
            for each in visits[:_MOST_ROWS]
        ]
        which = f"The {_MOST_ROWS} most urgent" if len(visits) > _MOST_ROWS else "The next"
        slack = "" if plan.decisions else ", with the dates that cost almost the same"
        charts.append(Rows(f"{which} visits{slack}", "", marks))
    if plan.extra_by_period and plan.extra_by_period[0] in [each["id"] for each in visits]:
        id, extra = plan.extra_by_period
        calendar = plan.spec.calendar
        best = next(each["period"] for each in visits if each["id"] == id)
        shown = extra[: best + 3 * calendar.period.in_year]
        dates = [calendar.start(period + 1) for period in range(len(shown))]
        charts.append(
            Plot(
                f"{id}: what another date for the visit would add",
                "",
                wording.in_currency("Expected extra cost", plan.spec),
                [
                    Series("other dates", dates, shown.tolist()),
                    Series("the plan", [calendar.start(best)], [0], "points"),
                ],
            )
        )
    return charts
