"""The report of `fit season`."""

from wmplan.api.fit_season import SeasonFits, SiteSeasons
from wmplan.domain.calendar import Period
from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.model import Plot, Record, Report, Series, TextTable


def season_report(result: SeasonFits) -> Report:
    spec = result.spec
    sites = [
        {"farm": each.farm, "months": _months(each), "cosine": _cosine(each)}
        for each in result.sites
    ]
    return Report(
        command="fit season",
        title=f"{spec.name}: the revenue that a day of downtime loses",
        decision=[_summary(spec, each) for each in result.sites],
        tables=[_table(spec, each) for each in result.sites],
        notes=["Plans use the monthly values; the cosine only sums them up."],
        data={**wording.about(spec), **sites[0], "sites": sites},
        records=[{"farm": each.farm, **month} for each in result.sites for month in _months(each)],
        warnings=result.warnings,
        spec=spec,
        charts=[_chart(spec, each) for each in result.sites],
    )


def _months(site: SiteSeasons) -> list[Record]:
    climate, fitted = site.climate, site.cosine.over(Period(months=1).year())
    return [
        {
            "month": month + 1,
            "days_of_readings": climate.days[month],
            "wind_speed": climate.wind[month],
            "energy_per_day": climate.energy[month],
            "price": climate.price[month],
            "revenue_per_day": climate.energy[month] * climate.price[month],
            "fitted_revenue_per_day": fitted[month],
            "workable": climate.workable[month],
        }
        for month in range(12)
    ]


def _cosine(site: SiteSeasons) -> Record:
    cosine = site.cosine
    peak = wording.MONTHS[int(cosine.peak * 12) % 12]
    return {
        "mean": cosine.mean,
        "amplitude": cosine.amplitude,
        "peak": peak,
        "peak_day": cosine.peak * 365,
    }


def _summary(spec: Spec, site: SiteSeasons) -> str:
    cosine = _cosine(site)
    return (
        f"{site.farm or 'The site'} loses {wording.money(cosine['mean'], spec)} a day on average; "
        f"the fitted cosine swings by {wording.percent(cosine['amplitude'])} and peaks in "
        f"{cosine['peak']}."
    )


def _table(spec: Spec, site: SiteSeasons) -> TextTable:
    money = ("price", "revenue_per_day", "fitted_revenue_per_day")
    rows = [
        [
            name[:3],
            f"{month['days_of_readings']:,.0f}",
            f"{month['wind_speed']:.1f}",
            f"{month['energy_per_day']:.1f}",
            *(wording.number(month[key]) for key in money),
            wording.percent(month["workable"]),
        ]
        for name, month in zip(wording.MONTHS, _months(site), strict=True)
    ]
    headings = [
        "Month",
        ">Days",
        ">Wind m/s",
        ">MWh a day",
        ">Price",
        ">Lost a day",
        ">Cosine",
        ">Workable",
    ]
    return TextTable(headings, rows, wording.in_currency(site.farm or "By month", spec))


def _chart(spec: Spec, site: SiteSeasons) -> Plot:
    months = _months(site)
    return Plot(
        f"{site.farm or 'The site'}: revenue lost in a day",
        "",
        spec.currency,
        [
            Series(
                "from the record", range(12), [each["revenue_per_day"] for each in months], "bars"
            ),
            Series("cosine", range(12), [each["fitted_revenue_per_day"] for each in months]),
        ],
        x_ticks={month: name[:3] for month, name in enumerate(wording.MONTHS)},
    )
