"""The report of `farm plan`."""

from collections import Counter, defaultdict
from dataclasses import asdict

from wmplan.api.farm_plan import FarmPlan, WorkOrder
from wmplan.errors import listing
from wmplan.report import wording
from wmplan.report.model import CalendarEntry, Emphasis, Mark, Record, Report, Rows, TextTable

_COLUMNS = (
    "period",
    "date",
    "end_date",
    "farm",
    "turbine",
    "component",
    "kind",
    "reason",
    "late_by",
)
_MOST_ORDERS = 40  # on a terminal
_MOST_TIMELINE_ROWS = 40


def farm_plan_report(plan: FarmPlan) -> Report:
    spec, proof = plan.spec, plan.certificate
    work = [_record(plan, each) for each in plan.work]
    late = [each for each in plan.work if each.late_by]
    alarming = sorted([*late, *plan.left], key=lambda each: each.reason != "failed")
    return Report(
        command="farm plan",
        title=wording.heading(spec, f"the crew's schedule under {plan.policy}"),
        decision=_decision(plan, late),
        tables=[
            *_orders(plan, "Late or left undone", alarming, 10),
            *([_itinerary(plan)] if plan.crew else []),
            *_orders(
                plan,
                "Work orders",
                list(plan.work),
                _MOST_ORDERS if len(work) <= _MOST_ORDERS else 10,
            ),
            _costs(plan),
        ],
        notes=[
            f"The cost is {wording.proof(proof)}, {wording.money(proof.lower_bound, spec, 5)}."
            if proof.gap
            else "The schedule is proved optimal.",
            "Maintenance and deferred work are the model's weighted cost rates, not invoices; "
            "`wmplan farm simulate` shows the money.",
        ],
        data={
            **wording.about(spec),
            "policy": plan.policy,
            "solver": "lagrangian-search" if plan.solver == "auto" else plan.solver,
            "seed": plan.seed,
            "status": proof.status,
            "total_cost": proof.cost,
            "lower_bound": proof.lower_bound,
            "gap": proof.gap,
            "costs": plan.costs,
            "producible_revenue": plan.producible_revenue,
            "profit": plan.producible_revenue - proof.cost,
            "crew": [
                wording.dated(spec.calendar, each.period) | asdict(each) for each in plan.crew
            ],
            "work": work,
            "left_undone": [_record(plan, each) for each in plan.left],
        },
        records=work,
        columns=_COLUMNS,
        warnings=plan.warnings,
        silent=bool(plan.due_by) and not work and not plan.left,
        spec=spec,
        charts=[_timeline(plan)] if work else [],
        visits=lambda: _visits(plan),
    )


def _record(plan: FarmPlan, order: WorkOrder) -> Record:
    return wording.dated(plan.spec.calendar, order.period) | asdict(order)


def _decision(plan: FarmPlan, late: list[WorkOrder]) -> list[str]:
    lines = [f"No stop is planned {'by then' if plan.due_by else 'within the horizon'}."]
    if plan.crew:
        first = plan.crew[0]
        reasons = Counter(each.reason for each in plan.work)
        lines = [
            f"First stop: {first.farm}, {wording.when(plan.spec.calendar, first.period)}, for "
            f"{wording.counted(first.turbines, 'turbine')}.",
            f"{wording.counted(len(plan.work), 'work order')} in "
            f"{wording.counted(len(plan.crew), 'stop')}: "
            f"{', '.join(f'{count:,} {reason}' for reason, count in sorted(reasons.items()))}.",
        ]
    if late:
        worst = wording.span(max(each.late_by for each in late), plan.spec.calendar.period)
        lines.append(f"LATE: {wording.counted(len(late), 'work order')}, by up to {worst}.")
    if plan.left:
        lines.append(
            f"LEFT UNDONE, though failed or due: {wording.counted(len(plan.left), 'part')}."
        )
    return lines


def _by_stop(plan: FarmPlan) -> dict[int | None, list[WorkOrder]]:
    by_period = defaultdict(list)
    for order in plan.work:
        by_period[order.period].append(order)
    return by_period


def _itinerary(plan: FarmPlan) -> TextTable:
    orders = _by_stop(plan)
    rows = [
        [
            wording.when(plan.spec.calendar, stop.period),
            stop.farm,
            str(stop.turbines),
            *(
                str(sum(each.kind == kind for each in orders[stop.period]))
                for kind in ("preventive", "corrective")
            ),
        ]
        for stop in plan.crew
    ]
    return TextTable(
        ["When", "Farm", ">Turbines", ">Preventive", ">Corrective"], rows, "Itinerary", most_rows=60
    )


def _orders(plan: FarmPlan, title: str, orders: list[WorkOrder], most: int) -> list[TextTable]:
    calendar = plan.spec.calendar
    rows = [
        [
            wording.when(calendar, each.period) if each.period else "not planned",
            *(each.farm, each.turbine, each.component, each.reason),
            wording.span(each.late_by, calendar.period) if each.late_by else "",
        ]
        for each in orders
    ]
    alerts: dict[int, Emphasis] = {
        row: "alert" for row, each in enumerate(orders) if each.late_by or not each.period
    }
    headings = ["When", "Farm", "Turbine", "Component", "Reason", ">Late by"]
    return [TextTable(headings, rows, title, alerts, most)] if rows else []


def _costs(plan: FarmPlan) -> TextTable:
    total = plan.certificate.cost
    lines = {name.replace("_", " "): cost for name, cost in plan.costs.items()}
    lines |= {"total cost": total, "producible revenue": plan.producible_revenue}
    lines["profit"] = plan.producible_revenue - total
    rows = [[name, wording.number(cost, 5, like=total)] for name, cost in lines.items()]
    return TextTable(
        ["Over the horizon", wording.in_currency(">Amount", plan.spec)],
        rows,
        emphasis={len(plan.costs): "best"},
    )


def _timeline(plan: FarmPlan) -> Rows:
    start = plan.spec.calendar.start
    if len({each.turbine for each in plan.work}) > _MOST_TIMELINE_ROWS:
        return Rows(
            "The crew's stops", "", [Mark(stop.farm, start(stop.period)) for stop in plan.crew]
        )
    marks = [
        Mark(
            f"{each.farm} {each.turbine}",
            start(each.period or 0),
            kind="late" if each.late_by else each.reason,
        )
        for each in sorted(plan.work, key=lambda each: (each.farm, each.turbine))
        if each.reason != "grouped"
    ]
    return Rows("The turbine visits, and what calls for them", "", marks)


def _visits(plan: FarmPlan) -> list[CalendarEntry]:
    """One entry for each stop, known by its farm and its number among the stops there."""
    orders, calendar, seen = _by_stop(plan), plan.spec.calendar, Counter[str]()
    visits = []
    for stop in plan.crew:
        seen[stop.farm] += 1
        own = orders[stop.period]
        turbines = list(dict.fromkeys(each.turbine for each in own))
        visits.append(
            CalendarEntry(
                key=(stop.farm, str(seen[stop.farm])),
                first_day=calendar.start(stop.period),
                last_day=calendar.end(stop.period),
                summary=f"{stop.farm}: {listing(turbines, 4)}",
                description="\n".join(
                    f"{each.turbine}: {each.component} ({each.reason})" for each in own
                ),
            )
        )
    return visits
