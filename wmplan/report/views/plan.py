"""The report of `plan`."""

from collections import Counter
from dataclasses import asdict, replace
from functools import partial

from wmplan.api.plan_results import Plan, TurbinePlan
from wmplan.domain.spec import Spec
from wmplan.report import learning, wording
from wmplan.report.model import Record, Report
from wmplan.report.views import (
    plan_campaigns,
    plan_changes,
    plan_explanation,
    plan_records,
    plan_tables,
)
from wmplan.report.views.plan_charts import plan_charts

_FAIR_CHANCE = 0.75
_SLIGHT_SAVING = 0.02  # of the cost: no more than the planner's own error with monitoring


def plan_report(plan: Plan) -> Report:
    spec, saving = plan.spec, plan.saving
    records = [plan_records.record(spec, each) for each in plan.turbines]
    tables = [
        plan_changes.table(plan),
        plan_campaigns.table(plan),
        *plan_tables.visits(plan),
        plan_tables.later_bookings(records),
        plan_tables.repairs(spec, records),
        plan_tables.evidence(plan, records),
        plan_tables.costs(plan),
    ]
    report = Report(
        command="plan",
        title=wording.heading(spec, "next replacements"),
        decision=[*plan_changes.headline(plan), *_decision(plan)],
        tables=[table for table in tables if table.rows],
        notes=_notes(plan),
        data={
            **wording.about(spec),
            "solver": "lifecycle",
            "turbines": records,
            "campaigns": [plan_campaigns.record(spec, each) for each in plan.campaigns],
            "decisions": [plan_campaigns.decision_record(spec, each) for each in plan.decisions],
            "expected_cost": wording.estimated(saving.expected_cost),
            "run_to_failure_cost": wording.estimated(saving.run_to_failure_cost),
            "saving": wording.estimated(saving.saving),
            "confidence": asdict(plan.confidence) if plan.confidence else None,
            "preset_figures": spec.preset.keys if spec.preset else [],
            "run_to_failure": plan.run_to_failure,
            "simulated_lives": saving.lives,
            "seed": plan.seed,
            **_for_the_next_plan(plan),
            "changes": plan_changes.records(plan),
        },
        records=[plan_records.row(record) for record in records],
        columns=plan_records.COLUMNS,
        warnings=plan.warnings,
        silent=not (records or plan.campaigns or (plan.changes and plan.changes.entries)),
        reasons=partial(plan_explanation.sections, plan),
        spec=spec,
        charts=[
            *plan_campaigns.charts(plan),
            *plan_charts(plan, records),
            *learning.charts(spec.learned, "years"),
        ],
        visits=lambda: [
            *plan_campaigns.calendar_entries(plan),
            *(entry for each in records for entry in plan_records.calendar_entries(spec, each)),
        ],
    )
    return _explaining(report, plan, plan.explained) if plan.explained else report


def _explaining(report: Report, plan: Plan, turbine: TurbinePlan) -> Report:
    """The data stay those of the whole plan."""
    why = plan_explanation.section(plan, turbine)
    return replace(
        report,
        title=wording.heading(plan.spec, f"the plan for {turbine.turbine.id}"),
        decision=[why.title, *why.lines],
        tables=why.tables,
        notes=[plan_explanation.NOTE] if why.tables else [],
        data=report.data | {"explanation": plan_explanation.record(plan, turbine)},
        silent=False,
        charts=[],
        reasons=tuple,
    )


def _for_the_next_plan(plan: Plan) -> Record:
    """What `--previous` needs of this plan, beyond the work that is shown."""
    spec = plan.spec
    kept: Record = {
        "learned": [
            {
                "component": name,
                "failures": each.failures,
                "scale_years": each.lifetime.scale,
                "shape": each.lifetime.shape,
            }
            for name, each in spec.learned.items()
        ]
    }
    if plan.not_due or plan.campaigns_not_due:
        kept["not_due"] = {
            "turbines": [plan_records.record(spec, each) for each in plan.not_due],
            "campaigns": [plan_campaigns.record(spec, each) for each in plan.campaigns_not_due],
        }
    return kept


def _decision(plan: Plan) -> list[str]:
    spec, statuses = plan.spec, Counter(each.status for each in plan.turbines)
    tally = ", ".join(f"{count:,} {status}" for status, count in statuses.items())
    sharing = {each.farm for each in plan.decisions}
    alone = [each for each in plan.turbines if each.turbine.farm not in sharing]
    lines = plan_campaigns.decision_lines(plan)
    if to_order := [each for each in alone if each.book_by]:
        lines.append(
            _next_order(spec, to_order[0], "First" if to_order[0] is alone[0] else "Next to book")
        )
    elif not lines:
        nothing = f"No replacement is {'due' if plan.due_by else 'planned'}."
        lines.append("All the planned work is booked." if statuses["booked"] else nothing)
    if tally:
        lines.append(f"Turbines: {tally}.")
    if _age_no_longer_pays(plan):
        saved = wording.estimated_money(plan.saving.saving, spec, 3)
        lines.append(
            "With this monitoring, replacing by age no longer pays: over acting on alarms alone, "
            f"it saves {saved}."
        )
    elif plan.decisions or any(each.period for each in plan.turbines):
        saved = wording.estimated_money(plan.saving.saving, spec, 3)
        lines.append(f"Against running to failure, the plan saves {saved}.")
    return lines + _how_sure(plan)


def _how_sure(plan: Plan) -> list[str]:
    if not (sure := plan.confidence):
        return []
    thin = "The evidence is too thin for replacing by age"
    if not plan.saving.saving.mean:
        return [
            f"{thin}: on the learned lifetimes it does not pay, so repair failures and act on "
            "findings."
        ]
    low, high = wording.number(sure.saving_p10, 2), wording.money(sure.saving_p90, plan.spec, 2)
    chance = min(max(sure.beats_run_to_failure, 0.01), 0.99)  # the draws cannot show certainty
    lines = [
        f"The lifetimes are learned: the plan beats running to failure with a chance of about "
        f"{wording.percent(chance)}, and saves {low} to {high} in 8 cases of 10."
    ]
    if min(sure.beats_run_to_failure, sure.replacing_by_age_pays or 0) < _FAIR_CHANCE:
        lines.append(f"{thin}; inspect a part before you replace it early.")
    return lines


def _next_order(spec: Spec, first: TurbinePlan, lead: str) -> str:
    assert first.advice and first.period
    work = (
        f"{wording.joined(first.to_order)} on {first.turbine.id} in "
        f"{wording.when(spec.calendar, first.period)}"
    )
    if first.status == "failed":
        return f"{lead}: {work}. Repair now."
    return f"{lead}: {work}. Book by {first.book_by}."


def _age_no_longer_pays(plan: Plan) -> bool:
    saving, turbines = plan.saving, plan.spec.in_service
    is_monitored = any(
        part.monitoring for each in plan.spec.by_type() for part in each.design.components
    )
    is_by_age_alone = not any(each.forecasts for each in turbines)
    is_slight = saving.saving.mean < _SLIGHT_SAVING * saving.run_to_failure_cost.mean
    return is_monitored and is_by_age_alone and is_slight


def _notes(plan: Plan) -> list[str]:
    spec, saving, statuses = plan.spec, plan.saving, {each.status for each in plan.turbines}
    if not saving.lives:
        return ["No turbine is in service. To plan for longer, raise `life`."]
    sample = f" of {saving.sampled_turbines} sampled turbines" if saving.sampled_turbines else ""
    notes = [f"± is the standard error over {saving.lives:,} simulated lives{sample}."]
    if any(each.period for each in plan.turbines):
        notes.append("Fails first: the chance of a failure before the visit. Plan again after one.")
    if any(each.period and not each.campaign for each in plan.turbines):
        notes.append("As good: dates that add at most 1% of the visit's cost.")
    if plan.decisions:
        notes.append(
            "Campaigns are near-optimal. What a booking saves is the planner's own estimate."
        )
        notes.append("Running to failure books the vessel at each failure, and repairs to the end.")
    if any(each.advice and each.advice.repair for each in plan.turbines):
        notes.append("Earns back: the revenue of the life left, less downtime and later work.")
    parts = {part.name: part for each in spec.by_type() for part in each.design.components}
    if any(part.monitoring for part in parts.values()):
        notes.append("An alarm counts as failing first, and running to failure still answers it.")
        notes.append("Enter a real alarm as a finding.")
    notes += [f"Run {name} to failure: {why}." for name, why in plan.run_to_failure.items()]
    if "run to failure" in statuses and len(plan.run_to_failure) < len(parts):
        notes.append("Run to failure: no visit pays for itself in the life that is left.")
    return notes
