"""What the planner cannot settle about a turbine, and so asks a person to look at."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from wmplan.domain.fleet import Fleet
from wmplan.domain.history.loose_ends import Fate
from wmplan.domain.plan.actions import Action, ActionKind, ActionReason
from wmplan.domain.plan.campaigns import CampaignPlan
from wmplan.domain.plan.prices import payback_day
from wmplan.domain.plan.turbines import BookingTrouble, TurbinePlan


def reviews_of(
    fleet: Fleet, plan: TurbinePlan, ordered: Collection[str], next_vessel: CampaignPlan | None
) -> Iterator[Action]:
    """Yield a turbine's reviews. `ordered` are the components that another action orders."""
    repair_in = plan.turbine.booked_repair
    if repair_in and next_vessel and next_vessel.period < repair_in:
        day = next_vessel.days.start(next_vessel.period)
        review = _review(plan, ActionReason.SOONER_VESSEL, plan.turbine.failed_parts)
        end_date = next_vessel.days.end(next_vessel.period)
        yield replace(review, date=day, end_date=end_date, campaign=next_vessel)
    elif plan.is_down:
        yield from _of_failures(fleet, plan, ordered)
    elif plan.advice:
        yield from _of_failing_parts(plan)
    for end in plan.turbine.loose_ends:
        if end.fate is Fate.NEVER_CONFIRMED and end.component not in ordered:
            review = _review(plan, ActionReason.NEVER_CONFIRMED, [end.component])
            yield replace(review, date=end.day, end_date=end.day)


def _of_failures(fleet: Fleet, plan: TurbinePlan, ordered: Collection[str]) -> Iterator[Action]:
    """Tell of each failure that is neither to be ordered nor known to be."""
    turbine = plan.turbine
    unanswered = [
        name
        for part, name in enumerate(turbine.design.names)
        if turbine.failed[part] and name not in ordered and not _has_its_repair_booked(plan, part)
    ]
    if not unanswered:
        return
    if plan.advice is None:
        review = _review(plan, ActionReason.FAILED_OUT_OF_SERVICE, unanswered)
        yield replace(review, pays_back_by=payback_day(fleet, turbine))
    elif plan.period is None:
        yield _review(plan, ActionReason.NOT_WORTH_REPAIRING, unanswered)
    elif days := [plan.booked_days[name] for name in unanswered if name in plan.booked_days]:
        review = _review(plan, ActionReason.WAITS_FOR_ITS_BOOKING, unanswered)
        yield replace(review, date=min(days), end_date=min(days))
    else:
        yield _review(plan, ActionReason.WAITS_FOR_A_CAMPAIGN, unanswered)


def _has_its_repair_booked(plan: TurbinePlan, part: int) -> bool:
    turbine = plan.turbine
    if turbine.has_dated_failure(part) or turbine.was_booked_as_a_repair(part):
        return bool(turbine.was_booked_as_a_repair(part))
    # With no dates, a flag and a booking for the soonest period are plainly a repair.
    return part in turbine.bookings and part not in plan.booking_troubles


def _of_failing_parts(plan: TurbinePlan) -> Iterator[Action]:
    """Tell of each working part that the plan will probably not get to in time."""
    turbine = plan.turbine
    names = turbine.design.names
    found = {names[part]: finding for part, finding in turbine.findings.items()}
    outlived = [name for name, finding in found.items() if finding.is_outlived]
    troubles = plan.booking_troubles.items()
    doomed = [
        names[part] for part, trouble in troubles if trouble is BookingTrouble.WILL_FAIL_FIRST
    ]
    if plan.likely_failure and not plan.is_forecast:
        doomed += plan.likely_failure.components
    in_hand = [*plan.booked_days, *(() if plan.is_forecast else plan.components)]
    by_reason = {
        ActionReason.FINDING_OUTLIVED: outlived,
        ActionReason.WILL_FAIL_FIRST: [name for name in doomed if name not in outlived],
        ActionReason.FINDING_WITHOUT_A_VISIT: [
            name for name in found if name not in in_hand and name not in outlived
        ],
    }
    for reason, components in by_reason.items():
        if components:
            yield _review(plan, reason, components)


def _review(plan: TurbinePlan, reason: ActionReason, components: Collection[str]) -> Action:
    parts = {plan.turbine.id: tuple(dict.fromkeys(components))}
    return Action(
        action=ActionKind.REVIEW,
        reason=reason,
        farm=plan.turbine.farm,
        turbines=parts,
        culprits=parts,
    )
