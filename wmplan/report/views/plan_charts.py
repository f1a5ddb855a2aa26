"""The charts of `plan`: when the work falls, and why it falls there."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date

from wmplan.api.plan_results import Plan
from wmplan.domain.calendar import Calendar
from wmplan.domain.plan.campaigns import BookingDecision, CampaignStatus
from wmplan.domain.plan.turbines import TurbinePlan
from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.model import Chart, Mark, Plot, Rows, Series
from wmplan.report.views.plan_decisions import those_that_book_first

_MOST_ROWS = 25
_MOST_CURVES = 6
_YEARS_SHOWN = 3


def charts(plan: Plan) -> Iterator[Chart]:
    """Yield the campaigns' charts, and then the visits'."""
    timeline = _campaigns(plan)
    if timeline.marks:
        yield timeline
    for decision in those_that_book_first(plan.decisions)[:_MOST_CURVES]:
        if len(decision.extra_by_period) > 1:
            yield _cost_of_each_period(plan.spec, decision)
    visits = {turbine.turbine.id: turbine.period for turbine in plan.turbines if turbine.period}
    if len(visits) > _MOST_ROWS:
        yield _visits_by_year(plan.spec.calendar, visits.values())
    if visits:
        yield _next_visits(plan)
    if plan.extra_by_period:
        id, extra = plan.extra_by_period
        if id in visits:
            yield _cost_of_moving(plan.spec, id, visits[id], extra.tolist())


def _campaigns(plan: Plan) -> Rows:
    spec = plan.spec
    calendar = spec.calendar
    firm = [item.period for item in plan.campaigns if item.status is not CampaignStatus.EXPECTED]
    last = max([_YEARS_SHOWN * calendar.period.in_year, *firm])
    marks = [
        Mark(
            row=campaign.farm or spec.name,
            at=campaign.days.start(campaign.period),
            span=(campaign.days.start(campaign.period), campaign.days.end(campaign.period)),
            kind=campaign.status.value,
        )
        for campaign in plan.campaigns
        if campaign.period <= last
    ]
    closed = {
        decision.farm or spec.name: _closed_spans(calendar, decision, range(last + 1))
        for decision in plan.decisions
    }
    title = "The campaigns, with closed seasons shaded" if any(closed.values()) else "The campaigns"
    first_year = (calendar.start(1), calendar.end(calendar.period.in_year))
    return Rows(title, "", marks, closed, at_least=first_year)


def _cost_of_each_period(spec: Spec, decision: BookingDecision) -> Plot:
    extra = decision.extra_by_period
    periods = range(min(extra), max(extra) + 1)
    dates = [spec.calendar.start(period) for period in periods]
    costs = [extra.get(period, float("nan")) for period in periods]
    name = decision.farm or spec.name
    return Plot(
        title=f"{name}: what it would add to book the next campaign today, for each period",
        x_label="",
        y_label=wording.in_currency("Expected extra cost", spec),
        series=[Series("", dates, costs, "dotted")],
        shaded=_closed_spans(spec.calendar, decision, periods),
    )


def _closed_spans(
    calendar: Calendar, decision: BookingDecision, shown: range
) -> list[tuple[date, date]]:
    """Return the first and last day of each unbroken run of closed periods."""
    closed = {period for period in decision.closed if period in shown}
    firsts = sorted(period for period in closed if period - 1 not in closed)
    lasts = sorted(period for period in closed if period + 1 not in closed)
    return [
        (calendar.start(first), calendar.end(last))
        for first, last in zip(firsts, lasts, strict=True)
    ]


def _visits_by_year(calendar: Calendar, periods: Iterable[int]) -> Plot:
    by_year = Counter(calendar.start(period).year for period in periods)
    years = range(min(by_year), max(by_year) + 1)
    bars = Series("", years, [by_year[year] for year in years], "bars")
    ticks = {year: str(year) for year in years[:: len(years) // 12 + 1]}
    return Plot("Next visits by year", "", "Turbines", [bars], ticks)


def _next_visits(plan: Plan) -> Rows:
    visits = [turbine for turbine in plan.turbines if turbine.period]
    marks = [_mark(visit) for visit in visits[:_MOST_ROWS]]
    which = f"The {_MOST_ROWS} most urgent" if len(visits) > _MOST_ROWS else "The next"
    return Rows(f"{which} visits, with the dates that cost almost the same", "", marks)


def _mark(plan: TurbinePlan) -> Mark:
    assert plan.period and plan.advice and plan.advice.as_good
    earliest, latest = plan.advice.as_good
    span = (plan.days.start(earliest), plan.days.end(latest))
    return Mark(plan.turbine.id, plan.days.start(plan.period), span, plan.status.value)


def _cost_of_moving(spec: Spec, id: str, period: int, extra: list[float]) -> Plot:
    calendar = spec.calendar
    shown = extra[: period + _YEARS_SHOWN * calendar.period.in_year]
    dates = [calendar.start(other) for other in range(1, len(shown) + 1)]
    return Plot(
        title=f"{id}: what another date for the visit would add",
        x_label="",
        y_label=wording.in_currency("Expected extra cost", spec),
        series=[
            Series("other dates", dates, shown),
            Series("the plan", [calendar.start(period)], [0], "points"),
        ],
    )
