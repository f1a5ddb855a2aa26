"""A plan's campaigns: the decision in words, their table, records, charts and calendar entries."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import groupby

from wmplan.api.plan import book_campaign_by
from wmplan.api.plan_results import Plan
from wmplan.domain.spec import Spec
from wmplan.errors import listing
from wmplan.planners.campaign.advice import BookingDecision, CampaignPlan
from wmplan.report import wording
from wmplan.report.model import (
    CalendarEntry,
    Chart,
    Emphasis,
    Mark,
    Plot,
    Record,
    Rows,
    Series,
    TextTable,
)

_EXPECTED_SHOWN = 3  # for each farm; later ones are too uncertain to read
_MOST_FARMS_IN_WORDS, _MOST_CURVES, _TIMELINE_YEARS = 5, 6, 3


def record(spec: Spec, campaign: CampaignPlan) -> Record:
    return {
        "farm": campaign.farm,
        "status": campaign.status,
        **wording.dated(spec.calendar, campaign.period),
        "book_by": book_campaign_by(spec, campaign),
        "cost": campaign.cost,
        "vessel_cost": campaign.vessel_cost,
        "turbines": [
            {"id": id, "components": list(parts)} for id, parts in campaign.turbines.items()
        ],
    }


def decision_record(spec: Spec, decision: BookingDecision) -> Record:
    start = spec.calendar.start
    return {
        "farm": decision.farm,
        "decision": "book now" if decision.books else "do not book yet",
        **wording.dated(spec.calendar, decision.period),
        "saves": decision.saves,
        "likely": {
            key: each and start(each)
            for key, each in zip(("p10", "p50", "p90"), decision.likely, strict=True)
        },
        "extra_cost": [
            {"period": period, "date": start(period), "cost": cost}
            for period, cost in decision.extra_by_period.items()
        ],
    }


def decision_lines(plan: Plan) -> list[str]:
    """The farms that must book come first."""
    decisions = sorted(plan.decisions, key=lambda each: not each.books)
    if plan.due_by:
        concerned = {each.farm for each in plan.campaigns} | {
            each.turbine.farm for each in plan.turbines
        }
        decisions = [each for each in decisions if each.farm in concerned]
    shown = max(_MOST_FARMS_IN_WORDS, sum(each.books for each in decisions))
    lines = [
        f"{each.farm}: {line}" if each.farm else line
        for each in decisions[:shown]
        for line in _farm_lines(plan, each)
    ]
    if rest := decisions[shown:]:
        lines.append(f"{listing([each.farm for each in rest])}: Do not book yet.")
    return lines


def _farm_lines(plan: Plan, decision: BookingDecision) -> Iterator[str]:
    spec, campaigns = plan.spec, [each for each in plan.campaigns if each.farm == decision.farm]

    def when(period: int) -> str:
        return wording.when(spec.calendar, period)

    def work(campaign: CampaignPlan) -> str:
        if not campaign.turbines:
            return (
                "the turbines that will have failed by then, at "
                f"{wording.money(campaign.cost, spec)} for the vessel"
            )
        listed = [f"{id} ({', '.join(parts)})" for id, parts in campaign.turbines.items()]
        return f"{listing(listed, 4)}, at {wording.money(campaign.cost, spec)}"

    saves = None if decision.saves is None else wording.money(decision.saves, spec, 3)
    booked = [
        f"{when(each.period)} is booked; today's best list is {work(each)}."
        for each in campaigns
        if each.status == "booked"
    ]
    if to_book := next((each for each in campaigns if each.status == "book now"), None):
        yield (
            f"Book now for {when(to_book.period)}, by {book_campaign_by(spec, to_book)}, for "
            f"{work(to_book)}."
        )
        if decision.books:
            yield f"Booking now saves about {saves} against waiting."
        yield from booked
    else:
        yield from booked
        line = "Do not book yet."
        if saves:
            line += f" Waiting saves about {saves} against booking {when(decision.period)}."
        early, likely, late = decision.likely
        if early and likely:
            book_by = spec.calendar.book_by(likely, spec.campaigns[decision.farm].notice)
            span = (
                ""
                if early == late
                else f" (from {when(early)} to {when(late) if late else 'never'}, four times in "
                "five)"
            )
            line += (
                f" The next campaign is likely in {when(likely)}{span}, to be booked by {book_by}."
            )
        else:
            line += " Most likely no further campaign will pay."
        yield line
    down = [
        each
        for each in plan.turbines
        if each.turbine.farm == decision.farm and each.advice and each.advice.repair
    ]
    if waiting := [each for each in down if each.period]:
        lost = sum(
            each.advice.repair.lost_revenue
            for each in waiting
            if each.advice and each.advice.repair
        )
        yield (
            f"Standing still meanwhile: {listing([each.turbine.id for each in waiting], 6)}, "
            f"losing {wording.money(lost, spec)}."
        )
    if hopeless := [each.turbine.id for each in down if not each.period]:
        yield f"Not worth repairing: {listing(hopeless, 6)}."


def nearest(plan: Plan) -> list[CampaignPlan]:
    seen: Counter[str | None] = Counter()
    shown = []
    for campaign in plan.campaigns:
        seen[campaign.farm] += campaign.status == "expected"
        if campaign.status != "expected" or seen[campaign.farm] <= _EXPECTED_SHOWN:
            shown.append(campaign)
    return shown


def table(plan: Plan) -> TextTable:
    spec, shown = plan.spec, nearest(plan)
    has_farms = any(each.farm for each in shown)
    rows = [
        [
            *([each.farm or ""] if has_farms else []),
            wording.when(spec.calendar, each.period),
            each.status,
            str(book_campaign_by(spec, each) or ""),
            listing(list(each.turbines), 6) or "as failures come",
            wording.number(each.cost),
        ]
        for each in shown
    ]
    headings = [
        *(["Farm"] if has_farms else []),
        "When",
        "Status",
        "Book by",
        "Turbines",
        wording.in_currency(">Cost", spec),
    ]
    emphasis: dict[int, Emphasis] = {
        row: "alert" for row, each in enumerate(shown) if each.status == "book now"
    }
    return TextTable(
        headings, rows, "The next campaigns, if nothing more fails", emphasis, most_rows=30
    )


def charts(plan: Plan) -> list[Chart]:
    spec, calendar = plan.spec, plan.spec.calendar
    last = _TIMELINE_YEARS * calendar.period.in_year
    last = max([last, *(each.period for each in plan.campaigns if each.status != "expected")])
    marks = [
        Mark(
            each.farm or spec.name,
            calendar.start(each.period),
            (calendar.start(each.period), calendar.end(each.period)),
            each.status,
        )
        for each in plan.campaigns
        if each.period <= last
    ]
    closed = {
        each.farm or spec.name: _spans(spec, [period for period in each.closed if period <= last])
        for each in plan.decisions
    }
    drawn: list[Chart] = (
        [
            Rows(
                "The campaigns, with closed seasons shaded"
                if any(closed.values())
                else "The campaigns",
                "",
                marks,
                closed,
                at_least=(calendar.start(1), calendar.end(calendar.period.in_year)),
            )
        ]
        if marks
        else []
    )
    for decision in sorted(plan.decisions, key=lambda each: not each.books)[:_MOST_CURVES]:
        if extra := decision.extra_by_period:
            periods = range(min(extra), max(extra) + 1)
            curve = Series(
                "",
                [calendar.start(each) for each in periods],
                [extra.get(each, float("nan")) for each in periods],
                "dotted",
            )
            title = (
                f"{decision.farm or spec.name}: what it would add to book the next campaign "
                "today, for each period"
            )
            shaded = _spans(spec, [each for each in decision.closed if each in periods])
            drawn.append(
                Plot(
                    title,
                    "",
                    wording.in_currency("Expected extra cost", spec),
                    [curve],
                    shaded=shaded,
                )
            )
    return drawn


def _spans(spec: Spec, periods: list[int]) -> list[tuple[date, date]]:
    runs = (
        [period for _, period in run]
        for _, run in groupby(enumerate(periods), lambda each: each[1] - each[0])
    )
    return [(spec.calendar.start(run[0]), spec.calendar.end(run[-1])) for run in runs]


def calendar_entries(plan: Plan) -> Iterator[CalendarEntry]:
    """A campaign is known by its farm and its number among the coming ones there."""
    spec, seen = plan.spec, Counter[str | None]()
    for campaign in nearest(plan):
        seen[campaign.farm] += 1
        key, name = (
            ("campaign", campaign.farm or "", str(seen[campaign.farm])),
            campaign.farm or spec.name,
        )
        work = [f"{id}: {wording.joined(parts)}" for id, parts in campaign.turbines.items()]
        description = "\n".join([f"{wording.money(campaign.cost, spec)}.", *work])
        first, last = spec.calendar.start(campaign.period), spec.calendar.end(campaign.period)
        yield CalendarEntry(key, first, last, f"{name}: campaign ({campaign.status})", description)
        if book_by := book_campaign_by(spec, campaign):
            summary = (
                f"{name}: last day to book the campaign of "
                f"{wording.when(spec.calendar, campaign.period)}"
            )
            yield CalendarEntry((*key, "book by"), book_by, book_by, summary, description)
