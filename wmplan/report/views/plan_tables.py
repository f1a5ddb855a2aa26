"""The tables of `plan`."""

from collections import Counter, defaultdict
from dataclasses import replace

from wmplan.api.plan_results import Plan, TurbinePlan
from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.model import Emphasis, Record, TextTable
from wmplan.report.views import plan_records

_EMPHASIS: dict[str, Emphasis] = {
    "failed": "alert",
    "overdue": "alert",
    "waiting": "alert",
    "past its life": "muted",
    "not commissioned": "muted",
}
_MOST_IDLE_SHOWN, _LARGE_FLEET = 5, 20  # turbines
_MOST_ROWS, _FEWEST_ROWS = 100, 10


def visits(plan: Plan) -> list[TextTable]:
    """A large fleet goes by farm, the most urgent first, and its idle turbines are only counted."""
    idle = [each for each in plan.turbines if not each.period and not any(each.turbine.failed)]
    folded = {each.turbine.id for each in idle} if len(idle) > _MOST_IDLE_SHOWN else set()
    by_farm = defaultdict(list)
    for each in plan.turbines:
        if each.turbine.id not in folded:
            by_farm[each.turbine.farm if len(plan.turbines) > _LARGE_FLEET else None].append(each)
    tables = []
    for farm, own in by_farm.items():
        title = "Each turbine's next visit" if plan.campaigns or plan.changes else ""
        if len(by_farm) > 1:
            title = f"{farm or 'No farm'}: {wording.counted(len(own), 'turbine')} listed"
        most_rows = max(_FEWEST_ROWS, _MOST_ROWS // len(by_farm))
        tables.append(replace(_visits(plan.spec, own), title=title, most_rows=most_rows))
    if folded:
        counts = Counter(each.status for each in idle).items()
        tally = ", ".join(f"{count:,} {status}" for status, count in counts)
        title = f"{len(idle):,} turbines have nothing to do ({tally})"
        tables.append(replace(_visits(plan.spec, idle), title=title, is_folded=True))
    return tables


def _visits(spec: Spec, turbines: list[TurbinePlan]) -> TextTable:
    cost = wording.in_currency(">Cost", spec)
    headings = ["Turbine", "Visit", "Book by", "Replace", "Why", cost, ">Fails first", "As good"]
    rows = [_row(spec, each) for each in turbines]
    emphasis = {
        row: _EMPHASIS[each.status] for row, each in enumerate(turbines) if each.status in _EMPHASIS
    }
    if spec.types:
        headings.insert(1, "Type")
        for row, each in zip(rows, turbines, strict=True):
            row.insert(1, each.turbine.type or "")
    if all(each.campaign or not each.period for each in turbines):
        headings, rows = headings[:-1], [row[:-1] for row in rows]
    return TextTable(
        headings, rows, emphasis=emphasis, optional=("As good", "Type", ">Fails first")
    )


def _row(spec: Spec, plan: TurbinePlan) -> list[str]:
    advice, status, id, failed = (
        plan.advice,
        plan.status,
        plan.turbine.id,
        plan.turbine.failed_parts,
    )
    if advice is None:
        return [id, "", "", status, "", "", "", ""]
    risk = "" if failed else wording.percent(advice.failure_probability)
    if advice.period is None or advice.cost is None or advice.as_good is None:
        return [id, "none", "", status, "failed" if failed else "", "", risk, ""]
    marks = dict.fromkeys(plan.to_order if plan.is_booked else (), " (to add)") | dict.fromkeys(
        failed, " (failed)"
    )
    parts = [name + marks.get(name, "") for name in advice.components]
    slack = " – ".join(dict.fromkeys(wording.when(spec.calendar, end) for end in advice.as_good))
    return [
        id,
        wording.when(spec.calendar, advice.period),
        "REPAIR NOW" if status == "failed" else str(plan.book_by or "booked"),
        ", ".join(parts),
        f"{plan.reason}, OVERDUE".removeprefix("age, ")
        if status == "overdue"
        else str(plan.reason),
        wording.number(advice.cost),
        risk,
        slack if status in ("planned", "overdue") and not plan.campaign else "",
    ]


def later_bookings(records: list[Record]) -> TextTable:
    rows = [
        [each["id"], name, str(day)]
        for each in records
        for name, day in each["booked"].items()
        if name not in each["components"]
    ]
    return TextTable(["Turbine", "Part", "Booked for"], rows, "Booked for later")


def repairs(spec: Spec, records: list[Record]) -> TextTable:
    verdicts = {"failed": "repair now", "not worth repairing": "not worth repairing"}
    rows = [
        [
            each["id"],
            ", ".join(each["failed"]),
            *(
                wording.number(each[key])
                for key in ("repair_cost", "repair_earns_back", "lost_revenue")
            ),
            verdicts.get(each["status"])
            or f"{'booked for' if each['status'] == 'booked' else 'wait until'} "
            f"{wording.when(spec.calendar, each['period'])}",
        ]
        for each in records
        if each["repair_cost"] is not None
    ]
    headings = ["Turbine", "Failed", ">Repair costs", ">Earns back", ">Lost standing", "Advice"]
    return TextTable(headings, rows, wording.in_currency("Turbines that stand still", spec))


def evidence(plan: Plan, records: list[Record]) -> TextTable:
    rows = []
    for each, record in zip(plan.turbines, records, strict=True):
        for part, forecast in each.turbine.forecasts.items():
            name = each.turbine.design.names[part]
            points = record["remaining_life"][name]
            likeliest = str(points["p50"] or "not soon")
            rows.append(
                [each.turbine.id, name, forecast.kind, likeliest, plan_records.life_range(points)]
            )
    rows.sort(key=lambda row: row[3])
    headings = ["Turbine", "Part", "Evidence", "Fails around", "With a chance of 90%"]
    return TextTable(headings, rows, "Remaining life, from findings and signals", most_rows=20)


def costs(plan: Plan) -> TextTable:
    spec, saving = plan.spec, plan.saving
    unplanned = saving.run_to_failure_cost.mean
    share = wording.percent(saving.saving.mean / unplanned) if unplanned else ""
    rows = [
        ["with this plan", wording.estimate(saving.expected_cost), ""],
        ["running to failure", wording.estimate(saving.run_to_failure_cost), ""],
        ["saving", wording.estimate(saving.saving, 3), share],
    ]
    discounted = f", discounted at {spec.discount_rate * 100:g}%" if spec.discount_rate else ""
    headings = [f"Remaining life{discounted}", wording.in_currency(">Cost", spec), ">"]
    return TextTable(headings, rows if saving.lives else [], emphasis={2: "best"})
