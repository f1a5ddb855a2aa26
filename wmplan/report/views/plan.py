"""The report of `plan`."""

from collections import Counter

from wmplan.api.plan import Plan, TurbinePlan
from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.model import CalendarEntry, Emphasis, Record, Report, Table
from wmplan.report.views.plan_charts import plan_charts

_COLUMNS = (
    *("id", "farm", "status", "period", "date", "end_date", "components", "failed", "cost"),
    *("failure_probability", "earliest_date", "latest_date"),
)
_EMPHASIS: dict[str, Emphasis] = {
    "failed": "alert",
    "overdue": "alert",
    "past its life": "muted",
    "not commissioned": "muted",
}


def plan_report(plan: Plan) -> Report:
    spec, saving = plan.spec, plan.saving
    records = [_record(spec, each) for each in plan.turbines]
    statuses = [record["status"] for record in records]
    table = Table(
        [
            "Turbine",
            "Visit",
            "Replace",
            wording.in_currency(">Cost", spec),
            ">Fails first",
            "As good",
        ],
        [_row(spec, each) for each in plan.turbines],
        emphasis={row: _EMPHASIS[each] for row, each in enumerate(statuses) if each in _EMPHASIS},
    )
    return Report(
        command="plan",
        title=wording.heading(spec, "next replacements"),
        decision=_decision(plan, Counter(statuses)),
        tables=[table] * bool(records) + [_costs(plan)] * bool(saving.lives),
        notes=_notes(plan),
        data={
            **wording.about(spec),
            "solver": "lifecycle",
            "turbines": records,
            "expected_cost": wording.estimated(saving.expected_cost),
            "run_to_failure_cost": wording.estimated(saving.run_to_failure_cost),
            "saving": wording.estimated(saving.saving),
            "run_to_failure": plan.run_to_failure,
            "simulated_lives": saving.lives,
            "seed": plan.seed,
        },
        records=records,
        columns=_COLUMNS,
        warnings=plan.warnings,
        silent=not records,
        spec=spec,
        charts=plan_charts(plan, records),
        visits=[_visit(spec, record) for record in records if record["period"]],
    )


def _status(plan: TurbinePlan) -> str:
    if plan.advice is None:
        return plan.turbine.service
    if any(plan.turbine.failed):
        return "failed"
    if plan.period is None:
        return "run to failure"
    return "overdue" if plan.advice.overdue else "planned"


def _record(spec: Spec, plan: TurbinePlan) -> Record:
    advice, calendar = plan.advice, spec.calendar
    as_good = advice.as_good if advice else None
    return {
        "id": plan.turbine.id,
        "farm": plan.turbine.farm,
        "status": _status(plan),
        **wording.dated(calendar, plan.period),
        "components": list(advice.components) if advice else [],
        "failed": spec.failed_parts(plan.turbine),
        "cost": advice.cost if advice else None,
        "failure_probability": advice.failure_probability if advice else None,
        "earliest_date": calendar.start(as_good[0]) if as_good else None,
        "latest_date": calendar.end(as_good[1]) if as_good else None,
    }


def _visit(spec: Spec, record: Record) -> CalendarEntry:
    slack = f"From {record['earliest_date']} to {record['latest_date']} costs almost the same."
    return CalendarEntry(
        key=(record["id"],),
        first_day=record["date"],
        last_day=record["end_date"],
        summary=f"{record['id']}: replace {wording.joined(record['components'])}",
        description=f"{record['status'].capitalize()}; {wording.money(record['cost'], spec)}. "
        + ("Repair now." if record["failed"] else slack),
    )


def _row(spec: Spec, plan: TurbinePlan) -> list[str]:
    advice, status = plan.advice, _status(plan)
    if advice is None:
        return [plan.turbine.id, "", status, "", "", ""]
    risk = wording.percent(advice.failure_probability)
    if advice.period is None or advice.cost is None or advice.as_good is None:
        return [plan.turbine.id, "none", status, "", risk, ""]
    failed = spec.failed_parts(plan.turbine)
    parts = [f"{name} (failed)" if name in failed else name for name in advice.components]
    slack = " – ".join(dict.fromkeys(wording.when(spec.calendar, end) for end in advice.as_good))
    return [
        plan.turbine.id,
        wording.when(spec.calendar, advice.period),
        ", ".join(parts),
        wording.number(advice.cost),
        "" if failed else risk,
        {"failed": "REPAIR NOW", "overdue": "OVERDUE"}.get(status, slack),
    ]


def _decision(plan: Plan, statuses: Counter[str]) -> list[str]:
    tally = ", ".join(f"{count:,} {status}" for status, count in statuses.items())
    first = plan.turbines[0] if plan.turbines else None
    if first is None or first.advice is None or first.period is None:
        return [f"No replacement is {'due' if plan.due_by else 'planned'}. {tally}".strip()]
    saved = wording.estimated_money(plan.saving.saving, plan.spec, 3)
    return [
        f"First: {wording.joined(first.advice.components)} on {first.turbine.id} in "
        f"{wording.when(plan.spec.calendar, first.period)}.",
        f"Turbines: {tally}.",
        f"Against running to failure, the plan saves {saved}.",
    ]


def _costs(plan: Plan) -> Table:
    spec, saving = plan.spec, plan.saving
    unplanned = saving.run_to_failure_cost.mean
    share = wording.percent(saving.saving.mean / unplanned) if unplanned else ""
    rows = [
        ["with this plan", wording.estimate(saving.expected_cost), ""],
        ["running to failure", wording.number(unplanned), ""],
        ["saving", wording.estimate(saving.saving, 3), share],
    ]
    discounted = f", discounted at {spec.discount_rate * 100:g}%" if spec.discount_rate else ""
    headings = [f"Remaining life{discounted}", wording.in_currency(">Cost", spec), ">"]
    return Table(headings, rows, emphasis={2: "best"})


def _notes(plan: Plan) -> list[str]:
    spec, saving = plan.spec, plan.saving
    if not saving.lives:
        return ["No turbine is in service. To plan for longer, raise `life`."]
    sample = f" of {saving.sampled_turbines} sampled turbines" if saving.sampled_turbines else ""
    notes = [f"± is the standard error over {saving.lives:,} simulated lives{sample}."]
    if any(each.period for each in plan.turbines):
        notes.append("Fails first: the chance of a failure before the visit. Plan again after one.")
        notes.append("As good: dates that add at most 1% of the visit's cost.")
    notes += [f"Run {name} to failure: {why}." for name, why in plan.run_to_failure.items()]
    unexplained = len(plan.run_to_failure) < len(spec.design.components)
    if unexplained and any(_status(each) == "run to failure" for each in plan.turbines):
        notes.append("Run to failure: no visit pays for itself in the life that is left.")
    return notes
