"""The report of `plan`."""

from dataclasses import replace
from functools import partial

from wmplan.api.plan_results import Plan
from wmplan.domain.plan.turbines import VisitStatus
from wmplan.errors import listing
from wmplan.report import learning, wording
from wmplan.report.model import Report
from wmplan.report.views import (
    plan_actions,
    plan_calendar,
    plan_campaigns,
    plan_changes,
    plan_charts,
    plan_decisions,
    plan_explanation,
    plan_json,
    plan_tables,
)

_TOO_THIN = "The evidence is too thin for replacing by age"
_MOST_IN_WORDS = 2  # of the visits that will probably come too late


def plan_report(plan: Plan) -> Report:
    """Return the whole plan, or one turbine's explanation beside the whole plan's data."""
    spec = plan.spec
    data, rows = plan_json.data_and_rows(plan)
    tables = [
        plan_changes.table(plan),
        plan_campaigns.table(plan),
        plan_campaigns.by_farm(plan),
        *plan_tables.visits(plan),
        plan_tables.later_bookings(plan),
        plan_tables.repairs(plan),
        plan_tables.evidence(plan),
        plan_actions.outlook(plan),
        plan_tables.costs(plan),
    ]
    report = Report(
        command="plan",
        title=wording.heading(spec, "next replacements"),
        instructions=plan_actions.instructions(plan),
        decision=[
            *plan_actions.nothing_to_do(plan),
            *plan_changes.headline(plan),
            *_state_of_the_work(plan),
            *_what_it_saves(plan),
        ],
        tables=[table for table in tables if table.rows],
        notes=_notes(plan),
        data=data,
        records=rows,
        columns=plan_json.COLUMNS,
        warnings=plan.warnings,
        silent=not plan.has_news,
        reasons=partial(plan_explanation.sections, plan),
        spec=spec,
        charts=[*plan_charts.charts(plan), *learning.charts(spec.learned, "years")],
        visits=lambda: list(plan_calendar.entries(plan)),
    )
    if not (plan.explained and plan.explanation):
        return report
    why = plan_explanation.section(plan, plan.explained, plan.explanation)
    return replace(
        report,
        title=wording.heading(spec, f"the plan for {plan.explained.turbine.id}"),
        instructions=[],
        decision=[why.title, *why.lines],
        tables=why.tables,
        notes=[plan_explanation.note(plan.explained)] if why.tables else [],
        silent=False,
        charts=[],
        reasons=tuple,
    )


def _state_of_the_work(plan: Plan) -> list[str]:
    lines = plan_decisions.lines(plan) + _booked_visits(plan) + _next_to_book(plan)
    if not (lines or plan.due_by or any(turbine.period for turbine in plan.turbines)):
        lines.append("No replacement is planned.")
    lines += _about_likely_failures(plan)
    if plan.turbines:
        lines.append(f"Turbines: {plan_tables.tally(plan.turbines)}.")
    return lines


def _booked_visits(plan: Plan) -> list[str]:
    """Name the booked work that is on no campaign's list, whether it is due or not."""
    booked = sorted(
        (day, turbine.turbine.id, name)
        for turbine in plan.whole.turbines
        if not turbine.decision
        for name, day in turbine.booked_days.items()
    )
    work = [f"{id}'s {name} for {day}" for day, id, name in booked]
    return [f"Booked: {listing(work, 4)}."] if work else []


def _next_to_book(plan: Plan) -> list[str]:
    """Name the first visit that is too far off to be an action, and waits for no vessel."""
    for turbine in plan.turbines:
        is_later = turbine.book_by and turbine.book_by >= plan.actions_until
        if is_later and turbine.period and not (turbine.decision or turbine.is_down):
            when = wording.when(turbine.days, turbine.period)
            work = f"{wording.joined(turbine.to_order)} on {turbine.turbine.id} in {when}"
            return [f"Later: {work}. Book by {turbine.book_by}."]
    return []


def _about_likely_failures(plan: Plan) -> list[str]:
    doomed = [turbine for turbine in plan.turbines if turbine.likely_failure]
    lines = [plan_explanation.likely_failure(plan.spec, each) for each in doomed[:_MOST_IN_WORDS]]
    if rest := [turbine.turbine.id for turbine in doomed[_MOST_IN_WORDS:]]:
        lines.append(f"Parts will probably fail first on {listing(rest, 6)} too.")
    return lines


def _what_it_saves(plan: Plan) -> list[str]:
    saved = wording.estimated_money(plan.saving.saving, plan.spec, 3)
    lines = []
    if plan.monitoring_is_enough:
        lines.append(
            "With this monitoring, replacing by age no longer pays: over acting on alarms alone, "
            f"it saves {saved}."
        )
    elif plan.is_to_run_to_failure:
        lines.append("The plan is to run to failure, so it saves nothing against that.")
    elif plan.decisions or any(turbine.period for turbine in plan.turbines):
        tie = ", which is a tie" if plan.saving.is_tie else ""
        lines.append(f"Against running to failure, the plan saves {saved}{tie}.")
    return lines + _how_sure(plan)


def _how_sure(plan: Plan) -> list[str]:
    confidence = plan.confidence
    if confidence is None:
        return []
    has_records = any(life.failures or life.survivors for life in plan.spec.learned.values())
    source = "learned" if has_records else "assumed"
    if not plan.saving.saving.mean:
        return [
            f"{_TOO_THIN}: on the {source} lifetimes it does not pay, so repair failures and act "
            "on findings."
        ]
    low = wording.number(confidence.saving_p10, 2)
    high = wording.money(confidence.saving_p90, plan.spec, 2)
    chance = wording.percent(confidence.chance_to_quote)
    lines = [
        f"The lifetimes are {source}: the plan beats running to failure with a chance of about "
        f"{chance}, and saves {low} to {high} in 8 cases of 10."
    ]
    if confidence.is_too_thin:
        lines.append(f"{_TOO_THIN}; inspect a part before you replace it early.")
    return lines


def _notes(plan: Plan) -> list[str]:
    saving = plan.saving
    turbines = plan.turbines
    if not saving.lives:
        return ["No turbine is in service. To plan for longer, raise `life`."]
    sample = f" of {saving.sampled_turbines} sampled turbines" if saving.sampled_turbines else ""
    notes = [f"± is the standard error over {saving.lives:,} simulated lives{sample}."]
    if not plan.spec.journal and any(action.record for action in plan.actions):
        notes.append("Add `journal: journal.csv` to the spec, and each action gets its command.")
    if any(work.is_forecast for work in turbines):
        notes.append("Forecast: a failure will probably move that date, so it has no deadline.")
    if any(turbine.period for turbine in turbines):
        notes.append("Fails first: the chance of a failure before the visit. Plan again after one.")
    if any(turbine.likely_failure for turbine in turbines):
        notes.append("*: a part will probably fail first, so this has the price of its repair.")
    if any(turbine.is_still_open for turbine in turbines):
        vessel = ", if the vessel is there then" if plan.decisions else ""
        notes.append(f"As good: dates that add at most 1% of the visit's cost{vessel}.")
    if plan.decisions:
        notes.append("Campaigns are near-optimal. What a booking saves is simulated apart.")
        notes.append("Running to failure calls the vessel only when that pays, as the plan does.")
    if any(turbine.repair for turbine in turbines):
        notes.append("Earns back: the revenue of the life left, less downtime and later work.")
    parts = {part.name: part for fleet in plan.spec.by_type() for part in fleet.design.components}
    if any(part.monitoring for part in parts.values()):
        notes.append("An alarm counts as failing first, and running to failure still answers it.")
        notes.append("Enter a real alarm as a finding.")
    notes += [f"Run {name} to failure: {why}." for name, why in plan.run_to_failure.items()]
    has_no_visit = any(turbine.status is VisitStatus.RUN_TO_FAILURE for turbine in turbines)
    if has_no_visit and len(plan.run_to_failure) < len(parts):
        notes.append("Run to failure: no visit pays for itself in the life that is left.")
    return notes
