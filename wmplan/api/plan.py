"""`plan`: what to replace next on each turbine, when, and what that saves."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import deepcopy
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

import numpy as np

from wmplan.api.memory import require_room_to_plan
from wmplan.api.plan_results import Plan, Pricing, TurbinePlan
from wmplan.api.plan_snapshot import snapshot
from wmplan.api.shared import (
    due_date,
    idle_failures,
    last_due_period,
    one_turbine_warnings,
    parsed_option,
    reasons_to_run_to_failure,
    require_seed,
)
from wmplan.domain.arrays import Floats
from wmplan.domain.changes import Snapshot, changes_between
from wmplan.domain.cohort import Cohort
from wmplan.domain.problem import NEVER
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine
from wmplan.inputs.spec.load import SpecLike, as_spec
from wmplan.inputs.spec.reported import with_reported
from wmplan.inputs.spec.targets import Targets
from wmplan.parallel import Progress, Workers, no_progress
from wmplan.planners.campaign.advice import CampaignPlan, FarmAdvice, advise_farm
from wmplan.planners.campaign.policies import shares_nothing
from wmplan.planners.lifecycle.advice import Advice, advise, extra_by_period
from wmplan.planners.lifecycle.confidence import confidence
from wmplan.planners.lifecycle.planner import Lifecycle
from wmplan.planners.lifecycle.saving import Share, saving_of, total_saving


def plan(
    spec: SpecLike,
    *,
    failed: Iterable[str] = (),
    findings: Iterable[str] = (),
    due_within: str | None = None,
    seed: int = 0,
    jobs: int = 1,
    previous: str | Path | None = None,
    explain: str | None = None,
    progress: Progress = no_progress,
) -> Plan:
    """Plan each turbine's next visit, and each farm's campaigns, with the lifecycle planner.

    `spec` is a loaded spec, a path or a mapping.
    `failed` lists broken parts as "T07/gearbox", and `findings` as "T07/gearbox=3 to 9 months".
    `due_within`, such as "6 months", keeps only the work that must be ordered by then. `previous`
    is an earlier plan's JSON file to compare with, and `explain` is a turbine whose plan to
    explain. `seed` fixes the simulated lives behind the saving, and `jobs` is a number of worker
    processes.
    """
    require_seed(seed)
    spec = with_reported(as_spec(spec), failed=failed, findings=findings)
    require_room_to_plan(spec)
    due_by = last_due_period(spec, due_within)
    row = (
        None
        if explain is None
        else parsed_option("--explain", explain, Targets(spec.turbines).turbine)
    )
    before = _earlier_plan(Path(previous), spec) if previous else None
    result = _whole_plan(spec, seed, jobs, progress)
    if previous and before:
        changes = changes_between(before, snapshot(result))
        result = replace(result, changes=changes, compared_with=Path(previous).absolute())
    elif previous:
        missing = f"--previous {previous} does not exist yet, so there is nothing to compare with"
        result = replace(result, warnings=(*result.warnings, missing))
    if row is not None:
        explained = next(each for each in result.turbines if each.turbine is spec.turbines[row])
        result = replace(result, explained=explained)
    return result if due_within is None else _due(result, due_date(spec, due_within), due_by)


def _earlier_plan(path: Path, spec: Spec) -> Snapshot | None:
    from wmplan.inputs.previous import read_previous  # most runs need not build its schema

    return read_previous(path, spec)


def _due(whole: Plan, horizon: date, due_by: int | None) -> Plan:
    spec = whole.spec
    return replace(
        whole,
        due_by=due_by,
        turbines=tuple(each for each in whole.turbines if _is_due(each, horizon)),
        not_due=tuple(each for each in whole.turbines if not _is_due(each, horizon)),
        campaigns=tuple(each for each in whole.campaigns if _is_campaign_due(spec, each, horizon)),
        campaigns_not_due=tuple(
            each for each in whole.campaigns if not _is_campaign_due(spec, each, horizon)
        ),
    )


def _whole_plan(spec: Spec, seed: int, jobs: int, progress: Progress) -> Plan:
    sharing = (
        {farm: each for farm, each in spec.by_farm().items() if not shares_nothing(each)}
        if spec.campaigns
        else {}
    )
    alone = replace(
        spec, turbines=tuple(each for each in spec.turbines if each.farm not in sharing)
    )
    plans, shares, pricing = _plan_alone(alone, len(spec.in_service), seed)
    campaigns = list(_free_campaigns(spec, plans))
    workers = Workers(jobs, progress=progress if sharing else no_progress)
    farms = list(
        workers.map(partial(_advise_farm, len(spec.in_service), seed), [*sharing.values()])
    )
    for fleet, farm in zip(sharing.values(), farms, strict=True):
        plans += _on_campaigns(spec, fleet.in_service, farm)
        campaigns += farm.campaigns
        pricing += farm.pricing
    plans += [TurbinePlan(each, None) for each in spec.turbines if each.service != "in service"]
    warnings = [
        *one_turbine_warnings(spec, "plan", "waiting_cost"),
        *idle_failures(spec),
        *_booking_warnings(plans),
    ]
    reasons = reasons_to_run_to_failure(spec, _replaced_early(plans))
    plans.sort(key=_urgency)
    shares += [each.share for each in farms]
    saving = total_saving(shares)
    is_learned = bool(spec.learned)
    return Plan(
        spec=spec,
        turbines=tuple(plans),
        saving=saving,
        confidence=confidence([each.by_draw for each in shares], saving.saving.mean)
        if is_learned
        else None,
        run_to_failure=reasons,
        due_by=None,
        seed=seed,
        extra_by_period=_first_curve(plans, pricing),
        pricing=tuple(pricing),
        warnings=tuple(warnings),
        campaigns=tuple(sorted(campaigns, key=lambda each: (each.period, each.farm or ""))),
        decisions=tuple(each.decision for each in farms),
    )


def book_campaign_by(spec: Spec, campaign: CampaignPlan) -> date | None:
    """The last day on which its vessel can be booked, unless it is."""
    if campaign.status == "booked":
        return None
    return spec.calendar.book_by(campaign.period, spec.campaigns[campaign.farm].notice)


def _plan_alone(
    spec: Spec, turbines: int, seed: int
) -> tuple[list[TurbinePlan], list[Share], list[Pricing]]:
    """The turbines that share no vessel."""
    plans, shares = [], []
    pricing: list[Pricing] = []
    for fleet in spec.by_design():
        cohort = Cohort.of(fleet.in_service)
        planner = Lifecycle(fleet.problem(), cohort)
        advice = advise(planner, cohort.state)
        own = [_turbine_plan(spec, *each) for each in zip(fleet.in_service, advice, strict=True)]
        plans += own
        priced = np.array([each.cost_to_go for each in advice])
        shares.append(saving_of(planner, cohort, priced, len(own) / turbines, seed))
        pricing.append((cohort, deepcopy(planner)))  # a copy holds no remembered outlooks
    return plans, shares, pricing


def _first_curve(plans: list[TurbinePlan], pricing: list[Pricing]) -> tuple[str, Floats] | None:
    """What moving the most urgent visit that can be moved would add."""
    for each in plans:
        if each.status in ("planned", "overdue") and not each.campaign:
            id = each.turbine.id
            cohort, planner = next(own for own in pricing if id in own[0].ids)
            if isinstance(planner, Lifecycle):
                return id, extra_by_period(planner, cohort.of_ids([id]).state)
    return None


def _advise_farm(turbines: int, seed: int, fleet: Spec) -> FarmAdvice:
    return advise_farm(fleet, len(fleet.turbines) / turbines, seed)


def _on_campaigns(spec: Spec, turbines: list[Turbine], farm: FarmAdvice) -> Iterator[TurbinePlan]:
    by_period = {each.period: each for each in farm.campaigns}
    for turbine in turbines:
        advice = farm.turbines[turbine.id]
        plan, campaign = _turbine_plan(spec, turbine, advice), by_period.get(advice.period or 0)
        vessel_by = book_campaign_by(spec, campaign) if campaign else None
        book_by = min(filter(None, [plan.book_by, vessel_by]), default=None)
        yield replace(
            plan, book_by=book_by, campaign=campaign, is_grouped=turbine.id in farm.grouped
        )


def _free_campaigns(spec: Spec, plans: list[TurbinePlan]) -> Iterator[CampaignPlan]:
    """A vessel that is free simply comes for each period's visits."""
    by_period: dict[tuple[str | None, int], dict[str, Advice]] = defaultdict(dict)
    for each in plans:
        if each.turbine.farm in spec.campaigns and each.advice and each.period:
            by_period[each.turbine.farm, each.period][each.turbine.id] = each.advice
    for (farm, period), visits in by_period.items():
        cost = sum(each.cost or 0 for each in visits.values())
        parts = {id: each.components for id, each in visits.items()}
        yield CampaignPlan(
            farm, "book now" if period == 1 else "expected", period, 0.0, cost, parts
        )


def _turbine_plan(spec: Spec, turbine: Turbine, advice: Advice) -> TurbinePlan:
    plan, calendar = TurbinePlan(turbine, advice), spec.calendar
    if advice.period is None or (turbine.bookings and not plan.to_order):
        return plan
    # A repair, or a part that joins a booked visit, waits for no lead time.
    book_by = max(calendar.book_by(advice.period, spec.order_time), calendar.as_of)
    return TurbinePlan(turbine, advice, book_by)


def _is_due(plan: TurbinePlan, horizon: date) -> bool:
    """Whether something must be ordered before that day. Failed and overdue parts always are."""
    if plan.advice is None:
        return False
    if any(plan.turbine.failed) or plan.advice.overdue or _overtaken_bookings(plan):
        return True
    return plan.book_by is not None and plan.book_by < horizon


def _is_campaign_due(spec: Spec, campaign: CampaignPlan, horizon: date) -> bool:
    book_by = book_campaign_by(spec, campaign)
    is_needed = campaign.status == "book now" or bool(campaign.turbines)
    return is_needed and book_by is not None and book_by < horizon


def _overtaken_bookings(plan: TurbinePlan) -> list[int]:
    """The booked parts whose finding or signal says that they will probably fail first."""
    turbine = plan.turbine
    return [
        part
        for part, booking in turbine.bookings.items()
        if part in turbine.forecasts
        and turbine.forecasts[part].steps(booking.period).sum() < np.log(0.5)
    ]


def _booking_warnings(plans: list[TurbinePlan]) -> Iterator[str]:
    for plan in [each for each in plans if each.turbine.bookings]:
        turbine = plan.turbine
        for part, booking in turbine.bookings.items():
            what = f"{turbine.name_of(part)} is booked for {booking.day}"
            if part in _overtaken_bookings(plan):
                yield (
                    f"{what}, and will probably fail before then; delete the booking to see the "
                    "best date"
                )
            elif turbine.failed[part] and plan.period != booking.period:
                yield f"{what}, and has failed; once it is repaired, cancel that booking"
            elif turbine.failed[part] and booking.period > 1:
                yield (
                    f"{what}, and stands still until then; delete the booking to see the best date"
                )


def _replaced_early(plans: list[TurbinePlan]) -> set[str]:
    visits = ((each.turbine, each.advice.components) for each in plans if each.advice)
    return {name for turbine, names in visits for name in names if name not in turbine.failed_parts}


def _urgency(plan: TurbinePlan) -> tuple[object, ...]:
    if plan.advice is None:
        return (1, plan.turbine.service, plan.turbine.id)
    risk = round(plan.advice.failure_probability, 9)
    return (0, plan.period or NEVER, not any(plan.turbine.failed), -risk, plan.turbine.id)
