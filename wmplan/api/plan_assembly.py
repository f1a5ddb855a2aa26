"""Puts a `Plan` together from its groups' advice, and adds what the options ask for."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from wmplan.api.action_wording import review_of_a_doubt, worded
from wmplan.api.plan_results import Plan
from wmplan.api.plan_wording import booking_warnings, in_words
from wmplan.api.shared import idle_failures, one_turbine_warnings, reasons_to_run_to_failure
from wmplan.domain.calendar import Duration
from wmplan.domain.group import Group
from wmplan.domain.plan.campaign_changes import campaign_changes
from wmplan.domain.plan.campaigns import VesselToCancel
from wmplan.domain.plan.changes import Changes, TwoPlans
from wmplan.domain.plan.future import lull_of
from wmplan.domain.plan.news import has_news
from wmplan.domain.plan.saving import monitoring_is_enough
from wmplan.domain.plan.schedule import is_campaign_due, is_visit_due, merged
from wmplan.domain.plan.stored import StoredPlan
from wmplan.domain.plan.to_do import HORIZON, actions_of
from wmplan.domain.plan.turbine_changes import turbine_changes
from wmplan.domain.spec import Spec
from wmplan.errors import doubts_among
from wmplan.planners.group import GroupAdvice
from wmplan.planners.pricing import GroupTables, Repricer
from wmplan.planners.saving import confidence_in, total_saving
from wmplan.planners.yearly import outlook_of


def whole_plan(
    spec: Spec,
    groups: Sequence[Group],
    advised: Sequence[tuple[Group, GroupAdvice]],
    to_cancel: Sequence[VesselToCancel],
    seed: int,
    within: Duration | None,
) -> Plan:
    """Merge advice that between it covers the spec's `groups`. `within` is `due_within`."""
    schedule = merged(spec, groups, [advice.schedule for _, advice in advised])
    shares = [share for _, advice in advised for share in advice.savings]
    saving = total_saving(shares)
    pricing = tuple(GroupTables(group, advice.cohorts) for group, advice in advised)
    by_id = {plan.turbine.id: plan for plan in schedule.turbines}
    in_service = [by_id[id] for _, advice in advised for id in advice.schedule.visits]
    warnings = (
        *one_turbine_warnings(spec, "plan", "waiting_cost"),
        *idle_failures(spec),
        *booking_warnings(in_service),
    )
    calendar = spec.calendar
    until = max(calendar.due_before(span) for span in (HORIZON, within or HORIZON))
    actions = [worded(action, calendar) for action in actions_of(spec, schedule, to_cancel, until)]
    actions += map(review_of_a_doubt, doubts_among(warnings))
    by_year = [share.by_year for share in shares]
    return Plan(
        spec=spec,
        turbines=schedule.turbines,
        campaigns=schedule.campaigns,
        decisions=schedule.decisions,
        actions=tuple(actions),
        actions_until=until,
        outlook=outlook_of(by_year, calendar, has_campaigns=bool(schedule.decisions)),
        lull=None if actions else lull_of(spec, schedule),
        saving=saving,
        confidence=confidence_in(saving.saving.mean, shares) if spec.learned else None,
        monitoring_is_enough=monitoring_is_enough(spec, saving),
        run_to_failure=reasons_to_run_to_failure(spec, schedule.replaced_early),
        extra_by_period=Repricer(pricing).first_cost_of_moving(schedule.turbines),
        pricing=pricing,
        due_by=None,
        seed=seed,
        warnings=warnings,
    )


def compared(plan: Plan, earlier: StoredPlan | None, path: str | Path) -> Plan:
    """Add the changes since the plan that was stored at `path`, if there was one."""
    if earlier is None:
        missing = f"--previous {path} does not exist yet, so there is nothing to compare with"
        return replace(plan, warnings=(*plan.warnings, missing))
    if earlier.may_be_partial and (lacking := len(plan.turbines) - len(earlier.turbines)) > 0:
        partial = (
            f"--previous {path} lacks {lacking} of the turbines, so their work is not compared"
        )
        plan = replace(plan, warnings=(*plan.warnings, partial))
    two = TwoPlans(earlier, plan.spec, plan.turbines)
    changes = Changes(
        earlier.as_of, (*campaign_changes(two, plan.campaigns), *turbine_changes(two))
    )
    return replace(plan, changes=in_words(changes), compared_with=Path(path).absolute())


def explaining(plan: Plan, id: str) -> Plan:
    """Add one turbine's alternatives."""
    by_id = {visit.turbine.id: visit for visit in (*plan.turbines, *plan.not_due)}
    return replace(plan, explained=by_id[id])


def only_due(plan: Plan, within: Duration, earlier: StoredPlan | None) -> Plan:
    """Set aside the work that need not be ordered within this long, and see if any news is left."""
    calendar = plan.spec.calendar
    day = calendar.due_before(within)
    due = replace(
        plan,
        uncut=plan,
        due_by=calendar.last_period_within(within, plan.spec.order_time),
        turbines=tuple(visit for visit in plan.turbines if is_visit_due(visit, day)),
        not_due=tuple(visit for visit in plan.turbines if not is_visit_due(visit, day)),
        campaigns=tuple(item for item in plan.campaigns if is_campaign_due(item, day)),
        campaigns_not_due=tuple(item for item in plan.campaigns if not is_campaign_due(item, day)),
        actions=tuple(action for action in plan.actions if action.is_due_before(day)),
        actions_not_due=tuple(action for action in plan.actions if not action.is_due_before(day)),
    )
    if earlier and plan.changes:
        return replace(due, has_news=has_news(due.actions, plan.changes, earlier, calendar, within))
    return replace(due, has_news=bool(due.actions or due.turbines or due.campaigns))
