"""A plan's visits and campaigns as calendar entries."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from wmplan.api.plan_results import Plan
from wmplan.domain.plan.campaigns import CampaignStatus
from wmplan.domain.plan.turbines import TurbinePlan, VisitStatus
from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.model import CalendarEntry
from wmplan.report.views.plan_campaigns import nearest
from wmplan.report.views.plan_explanation import likely_failure


def entries(plan: Plan) -> Iterator[CalendarEntry]:
    """Yield the near campaigns with their last days to book, and then each turbine's visits."""
    yield from _of_campaigns(plan)
    yield from _of_vessels_to_cancel(plan)
    for turbine in plan.turbines:
        yield from _of_turbine(plan.spec, turbine)


def _of_campaigns(plan: Plan) -> Iterator[CalendarEntry]:
    """A booked campaign is known by its date, and any other by its number among those to book."""
    spec = plan.spec
    to_book = Counter[str | None]()
    for campaign in nearest(plan):
        if campaign.is_forecast:
            continue
        first = campaign.days.start(campaign.period)
        is_booked = campaign.status is CampaignStatus.BOOKED
        to_book[campaign.farm] += not is_booked
        mark = _day_of(spec, first, campaign.period) if is_booked else to_book[campaign.farm]
        key = ("campaign", campaign.farm or "", str(mark))
        name = campaign.farm or spec.name
        work = [f"{id}: {wording.joined(parts)}" for id, parts in campaign.turbines.items()]
        price = wording.cash_and_lost_revenue(campaign.cash, campaign.lost_revenue, spec)
        description = "\n".join([f"{price}.", *work])
        last = campaign.days.end(campaign.period)
        yield CalendarEntry(key, first, last, f"{name}: campaign ({campaign.status})", description)
        if last_day := campaign.book_by:
            when = wording.when(campaign.days, campaign.period)
            summary = f"{name}: last day to book the campaign of {when}"
            yield CalendarEntry((*key, "book by"), last_day, last_day, summary, description)


def _of_vessels_to_cancel(plan: Plan) -> Iterator[CalendarEntry]:
    """Such a vessel keeps its entry, since it comes unless somebody acts."""
    for action in plan.actions:
        if vessel := action.to_cancel:
            day = vessel.booking.day
            mark = _day_of(plan.spec, day, vessel.booking.period)
            summary = f"{vessel.farm or plan.spec.name}: campaign (booked, to cancel)"
            key = ("campaign", vessel.farm or "", str(mark))
            yield CalendarEntry(key, day, day, summary, action.why)


def _day_of(spec: Spec, booked_for: date, period: int) -> date:
    """Return the day that a booked campaign is known by. Weeks shift with the planning date."""
    return booked_for if spec.calendar.period.days else spec.calendar.start(period)


def _of_turbine(spec: Spec, plan: TurbinePlan) -> Iterator[CalendarEntry]:
    """Yield the next visit, and any booked visit that comes after it."""
    id = plan.turbine.id
    if plan.period and not plan.is_forecast:
        first = plan.days.start(plan.period)
        last = plan.days.end(plan.period)
        booked = [day for day in plan.booked_days.values() if first <= day <= last]
        if booked:
            first = last = min(booked)
        summary = f"{id}: replace {wording.joined(plan.components)}"
        yield CalendarEntry((id,), first, last, summary, _description(spec, plan))
    for name, day in plan.booked_for_later.items():
        yield CalendarEntry((id, name), day, day, f"{id}: replace {name}", "Booked.")


def _description(spec: Spec, plan: TurbinePlan) -> str:
    advice = plan.advice
    assert advice and advice.as_good and advice.cash is not None
    price = wording.cash_and_lost_revenue(advice.cash, advice.lost_revenue or 0, spec)
    lines = [f"{plan.status.capitalize()}; {price}."]
    if plan.likely_failure:
        lines.append(likely_failure(spec, plan))
    if plan.status is VisitStatus.FAILED:
        lines.append("Repair now.")
    elif plan.book_by:
        lines.append(f"Book by {plan.book_by}.")
    if plan.is_still_open:
        earliest = plan.days.start(advice.as_good[0])
        latest = plan.days.end(advice.as_good[1])
        lines.append(f"From {earliest} to {latest} costs almost the same.")
    lines.append(f"Reason: {plan.reason}.")
    if plan.turbine.type:
        lines.append(f"Type: {plan.turbine.type}.")
    for name, life in plan.remaining_life.items():
        lines.append(f"The {name} fails from {wording.life_range(life)}.")
    return " ".join(lines)
