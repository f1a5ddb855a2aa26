"""A plan's turbines as the records of JSON and CSV, and as calendar entries."""

from datetime import date, timedelta

from wmplan.api.plan_results import TurbinePlan
from wmplan.domain.calendar import Calendar, Duration
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine
from wmplan.report import wording
from wmplan.report.model import CalendarEntry, Record

COLUMNS = (
    *("id", "farm", "status", "period", "date", "end_date", "components", "failed", "cost"),
    *("failure_probability", "earliest_date", "latest_date", "type", "book_by", "reason"),
    *("remaining_life", "booked", "repair_cost", "repair_earns_back", "lost_revenue"),
    "last_replaced",
)
_POINTS = {"p05": 0.05, "p50": 0.5, "p95": 0.95}


def record(spec: Spec, plan: TurbinePlan) -> Record:
    turbine, advice, calendar = plan.turbine, plan.advice, spec.calendar
    as_good, repair = (advice.as_good, advice.repair) if advice else (None, None)
    return {
        "id": turbine.id,
        "farm": turbine.farm,
        "status": plan.status,
        **wording.dated(calendar, plan.period),
        "components": list(advice.components) if advice else [],
        "failed": turbine.failed_parts,
        "cost": advice.cost if advice else None,
        "failure_probability": advice.failure_probability if advice else None,
        "earliest_date": calendar.start(as_good[0]) if as_good else None,
        "latest_date": calendar.end(as_good[1]) if as_good else None,
        "type": turbine.type,
        "book_by": plan.book_by,
        "reason": plan.reason,
        "remaining_life": remaining_life(calendar, turbine),
        "booked": {turbine.design.names[part]: each.day for part, each in turbine.bookings.items()},
        "repair_cost": repair.cost if repair else None,
        "repair_earns_back": repair.earns_back if repair else None,
        "lost_revenue": repair.lost_revenue if repair else None,
        "last_replaced": turbine.last_replaced,
    }


def row(record: Record) -> Record:
    """For CSV, where a cell holds no mapping."""
    lives = [f"{name}: {life_range(each)}" for name, each in record["remaining_life"].items()]
    booked = [f"{name}: {day}" for name, day in record["booked"].items()]
    replaced = [f"{name}: {day}" for name, day in record["last_replaced"].items()]
    return record | {"remaining_life": lives, "booked": booked, "last_replaced": replaced}


def remaining_life(calendar: Calendar, turbine: Turbine) -> dict[str, dict[str, date | None]]:
    """For each part with a finding or a signal, the days by which it may have failed."""

    def day(periods: float | None) -> date | None:
        if periods is None:
            return None
        return max(
            calendar.after(calendar.start(1), Duration(periods)) - timedelta(1), calendar.as_of
        )

    return {
        turbine.design.names[part]: dict(
            zip(_POINTS, map(day, each.time_by_which([*_POINTS.values()])), strict=True)
        )
        for part, each in turbine.forecasts.items()
    }


def life_range(points: dict[str, date | None]) -> str:
    return f"{points['p05'] or 'not soon'} to {points['p95'] or 'never'}"


def calendar_entries(spec: Spec, record: Record) -> list[CalendarEntry]:
    """The next visit, and any booked visit that comes after it."""
    id, entries = record["id"], []
    if record["period"]:
        first, last = record["date"], record["end_date"]
        if booked := [day for day in record["booked"].values() if first <= day <= last]:
            first = last = min(booked)
        summary = f"{id}: replace {wording.joined(record['components'])}"
        entries.append(CalendarEntry((id,), first, last, summary, _description(spec, record)))
    for name, day in record["booked"].items():
        if name not in record["components"]:
            entries.append(CalendarEntry((id, name), day, day, f"{id}: replace {name}", "Booked."))
    return entries


def _description(spec: Spec, record: Record) -> str:
    lines = [f"{record['status'].capitalize()}; {wording.money(record['cost'], spec)}."]
    if record["status"] == "failed":
        lines.append("Repair now.")
    elif record["book_by"]:
        lines.append(f"Book by {record['book_by']}.")
    if record["status"] in ("planned", "overdue"):
        lines.append(
            f"From {record['earliest_date']} to {record['latest_date']} costs almost the same."
        )
    lines.append(f"Reason: {record['reason']}.")
    if record["type"]:
        lines.append(f"Type: {record['type']}.")
    lines += [
        f"The {name} fails from {life_range(each)}."
        for name, each in record["remaining_life"].items()
    ]
    return " ".join(lines)
