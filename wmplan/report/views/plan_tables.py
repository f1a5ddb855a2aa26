"""The tables of `plan`."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

from wmplan.api.plan_results import Plan
from wmplan.domain.plan.campaigns import CampaignStatus
from wmplan.domain.plan.turbines import TurbinePlan, VisitReason, VisitStatus
from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.model import Emphasis, TextTable

_EMPHASIS: dict[VisitStatus, Emphasis] = {
    VisitStatus.FAILED: "alert",
    VisitStatus.OVERDUE: "alert",
    VisitStatus.WAITING: "alert",
    VisitStatus.PAST_ITS_LIFE: "muted",
    VisitStatus.NOT_COMMISSIONED: "muted",
}
_MOST_IDLE_SHOWN = 5  # turbines
_LARGE_FLEET = 20  # turbines
_MOST_ROWS = 100
_FEWEST_ROWS = 10


def visits(plan: Plan) -> list[TextTable]:
    """Return the next visits. A large fleet goes by farm, and many idle turbines are folded."""
    idle = [turbine for turbine in plan.turbines if not (turbine.period or turbine.is_down)]
    folded = {turbine.turbine.id for turbine in idle} if len(idle) > _MOST_IDLE_SHOWN else set()
    goes_by_farm = len(plan.turbines) > _LARGE_FLEET
    by_farm = defaultdict(list)
    for turbine in plan.turbines:
        if turbine.turbine.id not in folded:
            by_farm[turbine.turbine.farm if goes_by_farm else None].append(turbine)
    tables = []
    for farm, turbines in by_farm.items():
        title = "Each turbine's next visit" if plan.campaigns or plan.changes else ""
        if len(by_farm) > 1:
            title = f"{farm or 'No farm'}: {wording.counted(len(turbines), 'turbine')} listed"
        most_rows = max(_FEWEST_ROWS, _MOST_ROWS // len(by_farm))
        tables.append(replace(_visits(plan.spec, turbines), title=title, most_rows=most_rows))
    if folded:
        title = f"{len(idle):,} turbines have nothing to do ({tally(idle)})"
        tables.append(replace(_visits(plan.spec, idle), title=title, is_folded=True))
    return tables


def tally(turbines: Iterable[TurbinePlan]) -> str:
    """Count the turbines of each status, in words."""
    counts = Counter(turbine.status for turbine in turbines)
    return ", ".join(f"{count:,} {status}" for status, count in counts.items())


def later_bookings(plan: Plan) -> TextTable:
    """Return the parts that are booked for after their turbine's next visit."""
    rows = [
        [turbine.turbine.id, name, str(day)]
        for turbine in plan.turbines
        for name, day in turbine.booked_for_later.items()
    ]
    return TextTable(["Turbine", "Part", "Booked for"], rows, "Booked for later")


def repairs(plan: Plan) -> TextTable:
    """Return the case for repairing each turbine that stands still."""
    rows = [
        [
            turbine.turbine.id,
            ", ".join(turbine.turbine.failed_parts),
            wording.number(turbine.repair.cost),
            wording.number(turbine.repair.earns_back),
            wording.number(turbine.repair.lost_revenue),
            _when_to_repair(turbine),
        ]
        for turbine in plan.turbines
        if turbine.repair
    ]
    headings = ["Turbine", "Failed", ">Cost today", ">Earns back", ">Lost standing", "Advice"]
    return TextTable(headings, rows, wording.in_currency("Turbines that stand still", plan.spec))


def evidence(plan: Plan) -> TextTable:
    """Return the remaining life of each part with a finding or a signal, the shortest first."""
    rows = []
    for turbine in plan.turbines:
        for part, forecast in turbine.turbine.forecasts.items():
            name = turbine.turbine.design.names[part]
            life = turbine.remaining_life[name]
            around = str(life.p50 or "not soon")
            rows.append([turbine.turbine.id, name, forecast.kind, around, wording.life_range(life)])
    headings = ["Turbine", "Part", "Evidence", "Fails around", "With a chance of 90%"]
    rows.sort(key=lambda row: row[headings.index("Fails around")])
    return TextTable(headings, rows, "Remaining life, from findings and signals", most_rows=20)


def costs(plan: Plan) -> TextTable:
    """Return the cost of the remaining life with the plan and without it."""
    spec = plan.spec
    saving = plan.saving
    share = "" if saving.share is None else wording.percent(saving.share)
    rows = [
        ["with this plan", wording.estimate(saving.expected_cost), ""],
        ["running to failure", wording.estimate(saving.run_to_failure_cost), ""],
        ["saving", wording.estimate(saving.saving, 3), share],
    ]
    discounted = f", discounted at {spec.discount_rate * 100:g}%" if spec.discount_rate else ""
    headings = [f"Remaining life{discounted}", wording.in_currency(">Cost", spec), ">"]
    return TextTable(headings, rows if saving.lives else [], emphasis={2: "best"})


def _visits(spec: Spec, turbines: list[TurbinePlan]) -> TextTable:
    cash = wording.in_currency(">Cash", spec)
    headings = ["Turbine", "Visit", "Book by", "Replace", "Why", cash, ">Fails first", "As good"]
    rows = [_row(turbine) for turbine in turbines]
    emphasis = {
        row: _EMPHASIS[turbine.status]
        for row, turbine in enumerate(turbines)
        if turbine.status in _EMPHASIS
    }
    if spec.types:
        headings.insert(1, "Type")
        for cells, turbine in zip(rows, turbines, strict=True):
            cells.insert(1, turbine.turbine.type or "")
    if not any(turbine.is_still_open for turbine in turbines):  # no date can move
        headings = headings[:-1]
        rows = [cells[:-1] for cells in rows]
    optional = ("As good", "Type", ">Fails first")
    return TextTable(headings, rows, emphasis=emphasis, optional=optional)


def _row(plan: TurbinePlan) -> list[str]:
    id = plan.turbine.id
    advice = plan.advice
    if advice is None:
        return [id, "", "", plan.status.value, "", "", "", ""]
    risk = "" if plan.is_down else wording.percent(advice.failure_probability)
    if advice.period is None or advice.cash is None or advice.as_good is None:
        return [id, "none", "", plan.status.value, "failed" if plan.is_down else "", "", risk, ""]
    as_good = ""
    if plan.is_still_open:
        ends = dict.fromkeys(wording.when(plan.days, end) for end in advice.as_good)
        as_good = " – ".join(ends)
    if_failed = plan.likely_failure.cash if plan.likely_failure else None
    return [
        id,
        wording.when(plan.days, advice.period),
        _deadline(plan),
        _marked_parts(plan),
        _why(plan),
        wording.likely_cash(advice.cash, if_failed),
        risk,
        as_good,
    ]


def _deadline(plan: TurbinePlan) -> str:
    if plan.status is VisitStatus.FAILED:
        return "REPAIR NOW"
    return "forecast" if plan.is_forecast else str(plan.book_by or "booked")


def _marked_parts(plan: TurbinePlan) -> str:
    marks = dict.fromkeys(plan.to_order, " (to add)") if plan.is_booked else {}
    marks |= dict.fromkeys(plan.turbine.failed_parts, " (failed)")
    return ", ".join(name + marks.get(name, "") for name in plan.components)


def _why(plan: TurbinePlan) -> str:
    if plan.status is not VisitStatus.OVERDUE:
        return str(plan.reason)
    return "OVERDUE" if plan.reason is VisitReason.AGE else f"{plan.reason}, OVERDUE"


def _when_to_repair(plan: TurbinePlan) -> str:
    if plan.period is None:
        return "not worth repairing"
    if plan.status is VisitStatus.FAILED:
        return "repair now"
    when = wording.when(plan.days, plan.period)
    if plan.status is VisitStatus.BOOKED:
        return f"booked for {when}"
    if plan.campaign and plan.campaign.status is CampaignStatus.BOOKED:
        return f"order the part for {when}"
    return f"book now for {when}" if plan.is_to_order_today else f"wait until {when}"
