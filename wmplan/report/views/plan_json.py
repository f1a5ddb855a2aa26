"""A plan as its JSON and its CSV's rows. This is the only place that writes their keys."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

from wmplan.api.plan_results import Plan
from wmplan.domain.plan import stored
from wmplan.domain.plan.actions import Action
from wmplan.domain.plan.advice import Alternatives
from wmplan.domain.plan.campaigns import BookingDecision, CampaignPlan
from wmplan.domain.plan.causes import stored_alarm
from wmplan.domain.plan.changes import Change
from wmplan.domain.plan.turbines import TurbinePlan
from wmplan.report import wording
from wmplan.report.model import Record

COLUMNS = tuple(column.name for column in fields(stored.StoredTurbine))
_ONLY_WHERE_THERE_IS_ONE = ("not_due", "explanation")


def data_and_rows(plan: Plan) -> tuple[Record, list[Record]]:
    """Return the keys of the plan's JSON, and the rows of its CSV."""
    stored_plan = _plan(plan)
    data = _plain(stored_plan)
    for key in _ONLY_WHERE_THERE_IS_ONE:
        if data[key] is None:
            del data[key]
    rows = [
        keys | _as_cells(turbine)
        for keys, turbine in zip(data["turbines"], stored_plan.turbines, strict=True)
    ]
    return data, rows


def _plan(plan: Plan) -> stored.StoredPlan:
    spec = plan.spec
    not_due = None
    if plan.not_due or plan.campaigns_not_due or plan.actions_not_due:
        not_due = stored.StoredRest(
            turbines=[_turbine(turbine) for turbine in plan.not_due],
            campaigns=[_campaign(campaign) for campaign in plan.campaigns_not_due],
            actions=[_action(action) for action in plan.actions_not_due],
        )
    explanation = None
    if plan.explained and plan.explanation:
        explanation = _explanation(plan.explained, plan.explanation)
    learned = [
        stored.StoredLifetime(
            component=name,
            failures=life.failures,
            scale_years=life.lifetime.scale,
            shape=life.lifetime.shape,
        )
        for name, life in spec.learned.items()
    ]
    return stored.StoredPlan(
        **wording.about(spec),
        solver="lifecycle",
        turbines=[_turbine(turbine) for turbine in plan.turbines],
        campaigns=[_campaign(campaign) for campaign in plan.campaigns],
        decisions=[_decision(decision) for decision in plan.decisions],
        actions=[_action(action) for action in plan.actions],
        actions_until=plan.actions_until,
        outlook=list(plan.outlook),
        expected_cost=plan.saving.expected_cost,
        run_to_failure_cost=plan.saving.run_to_failure_cost,
        saving=plan.saving.saving,
        confidence=plan.confidence,
        preset_figures=list(spec.preset.keys) if spec.preset else [],
        run_to_failure=plan.run_to_failure,
        simulated_lives=plan.saving.lives,
        seed=plan.seed,
        learned=learned,
        alarms=[
            stored_alarm(turbine.id, alarm) for turbine in spec.turbines for alarm in turbine.alarms
        ],
        not_due=not_due,
        changes=[_change(change) for change in plan.changes.entries] if plan.changes else [],
        explanation=explanation,
    )


def _turbine(plan: TurbinePlan) -> stored.StoredTurbine:
    turbine = plan.turbine
    advice = plan.advice
    as_good = advice.as_good if advice else None
    repair = plan.repair
    return stored.StoredTurbine(
        id=turbine.id,
        farm=turbine.farm,
        status=plan.status,
        **wording.dated(plan.days, plan.period),
        components=list(plan.components),
        failed=turbine.failed_parts,
        cost=advice.cost if advice else None,
        failure_probability=advice.failure_probability if advice else None,
        earliest_date=plan.days.start(as_good[0]) if as_good else None,
        latest_date=plan.days.end(as_good[1]) if as_good else None,
        type=turbine.type,
        book_by=plan.book_by,
        reason=plan.reason,
        remaining_life=dict(plan.remaining_life),
        booked=plan.booked_days,
        repair_cost=repair.cost if repair else None,
        repair_earns_back=repair.earns_back if repair else None,
        lost_revenue=repair.lost_revenue if repair else None,
        last_replaced=turbine.last_replaced,
        cash=advice.cash if advice else None,
        cash_if_failed=plan.likely_failure.cash if plan.likely_failure else None,
        is_forecast=plan.is_forecast,
    )


def _campaign(campaign: CampaignPlan) -> stored.StoredCampaign:
    return stored.StoredCampaign(
        farm=campaign.farm,
        status=campaign.status,
        **wording.dated(campaign.days, campaign.period),
        book_by=campaign.book_by,
        cost=campaign.cost,
        vessel_cost=campaign.vessel_cost,
        turbines=_jobs(campaign.turbines),
        cash=campaign.cash,
        lost_revenue=campaign.lost_revenue,
        cash_if_failed=campaign.cash_if_failed,
        farms=list(campaign.farms),
        is_forecast=campaign.is_forecast,
    )


def _action(action: Action) -> stored.StoredAction:
    return stored.StoredAction(
        action=action.action,
        by=action.by,
        date=action.date,
        end_date=action.end_date,
        farm=action.farm,
        turbines=_jobs(action.turbines),
        cash=action.cash,
        reason=action.reason,
        why=action.why,
        record=list(action.record) if action.record else None,
    )


def _jobs(turbines: Mapping[str, tuple[str, ...]]) -> list[stored.StoredJob]:
    return [stored.StoredJob(id=id, components=list(parts)) for id, parts in turbines.items()]


def _decision(decision: BookingDecision) -> stored.StoredDecision:
    p10, p50, p90 = (decision.days.start(period) if period else None for period in decision.likely)
    return stored.StoredDecision(
        farm=decision.farm,
        decision=stored.Verdict.BOOK_NOW if decision.books else stored.Verdict.WAIT,
        **wording.dated(decision.days, decision.period),
        saves=decision.saves,
        likely=stored.StoredRange(p10=p10, p50=p50, p90=p90),
        extra_cost=[
            stored.StoredExtra(period=period, date=decision.days.start(period), cost=cost)
            for period, cost in decision.extra_by_period.items()
        ],
        saves_standard_error=decision.saves_standard_error,
        is_tie=decision.is_tie,
    )


def _change(change: Change) -> stored.StoredChange:
    return stored.StoredChange(
        id=change.id,
        change=change.change,
        before=change.before,
        after=change.after,
        cause=change.cause,
        is_campaign=change.is_campaign,
    )


def _explanation(plan: TurbinePlan, alternatives: Alternatives) -> stored.StoredExplanation:
    parts = [
        stored.StoredPart(
            name=part.name,
            age=part.age,
            chance_of_failing=part.chance_of_failing,
            is_listed=part.is_listed,
            extra_if_changed=part.extra_if_changed,
            standard_error=part.standard_error,
        )
        for part in alternatives.parts
    ]
    other_dates = [
        stored.StoredDate(
            **wording.dated(plan.days, period),
            extra_cost=extra,
            standard_error=alternatives.error_by_period.get(period),
        )
        for period, extra in alternatives.extra_by_period.items()
    ]
    return stored.StoredExplanation(
        id=plan.turbine.id,
        parts=parts,
        other_dates=other_dates,
        extra_if_skipped=alternatives.extra_if_skipped,
        extra_if_skipped_standard_error=alternatives.error_if_skipped,
    )


def _as_cells(turbine: stored.StoredTurbine) -> Record:
    """Return a turbine's mappings as lists of text, since a cell holds no mapping."""
    lives = turbine.remaining_life.items()
    return {
        "remaining_life": [f"{name}: {wording.life_range(life)}" for name, life in lives],
        "booked": [f"{name}: {day}" for name, day in (turbine.booked or {}).items()],
        "last_replaced": [f"{name}: {day}" for name, day in (turbine.last_replaced or {}).items()],
    }


def _plain(value: object) -> Any:
    """Turn stored records into plain dicts, lists, text, numbers and dates."""
    if value is None or isinstance(value, float):  # most values, so they are tried first
        return value
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if is_dataclass(value):
        return _plain(vars(value))
    return value
