"""The groups' schedules merged into the fleet's, with each deadline, and what of it is due."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from wmplan.domain.fleet import Fleet
from wmplan.domain.group import Group
from wmplan.domain.plan.advice import Advice
from wmplan.domain.plan.campaigns import (
    BookingDecision,
    CampaignPlan,
    CampaignStatus,
    GroupSchedule,
    Job,
)
from wmplan.domain.plan.days import WorkCalendar, wait_to_order
from wmplan.domain.plan.forecasts import is_forecast_campaign, is_forecast_visit
from wmplan.domain.plan.turbines import BookingTrouble, RemainingLife, TurbinePlan
from wmplan.domain.problem import NEVER
from wmplan.domain.service import Service
from wmplan.domain.turbine import Turbine


@dataclass(frozen=True)
class FleetSchedule:
    """Every turbine's next visit, and every group's campaigns."""

    turbines: tuple[TurbinePlan, ...]  # the most urgent first
    campaigns: tuple[CampaignPlan, ...]  # the soonest first
    decisions: tuple[BookingDecision, ...]  # of each group that is tied by its vessel

    @property
    def replaced_early(self) -> set[str]:
        """The components of which some working one is to be replaced."""
        return {
            name
            for plan in self.turbines
            for name in plan.components
            if name not in plan.turbine.failed_parts
        }


def merged(
    fleet: Fleet, groups: Sequence[Group], schedules: Sequence[GroupSchedule]
) -> FleetSchedule:
    """Join schedules that between them cover the fleet's `groups`."""
    in_service = {turbine.id: turbine for turbine in fleet.in_service}
    plans = []
    campaigns: list[CampaignPlan] = []
    for schedule in schedules:
        of_the_group = [
            _marked(fleet, campaign, schedule.visits) for campaign in schedule.campaigns
        ]
        by_period = {campaign.period: campaign for campaign in of_the_group}
        for id, advice in schedule.visits.items():
            campaign = by_period.get(advice.period) if advice.period else None
            plans.append(_turbine_plan(fleet, in_service[id], advice, campaign, schedule.decision))
        campaigns += of_the_group
    campaigns += _campaigns_that_follow_the_visits(groups, plans)
    for turbine in fleet.turbines:
        if turbine.service is not Service.IN_SERVICE:
            days = WorkCalendar.of_turbine(fleet, turbine)
            plans.append(TurbinePlan(turbine, None, days, remaining_life=_lives(fleet, turbine)))
    campaigns.sort(key=lambda campaign: (campaign.period, campaign.farm or ""))
    return FleetSchedule(
        turbines=tuple(sorted(plans, key=_urgency)),
        campaigns=tuple(campaigns),
        decisions=tuple(schedule.decision for schedule in schedules if schedule.decision),
    )


def is_visit_due(plan: TurbinePlan, horizon: date) -> bool:
    """Tell whether something must be ordered before that day. Failed and overdue parts must."""
    if plan.advice is None:
        return False
    if plan.is_down or plan.advice.overdue:
        return True
    if BookingTrouble.WILL_FAIL_FIRST in plan.booking_troubles.values():
        return True
    return plan.book_by is not None and plan.book_by < horizon


def is_campaign_due(campaign: CampaignPlan, horizon: date) -> bool:
    """Tell whether a vessel must be booked before that day."""
    is_needed = campaign.status is CampaignStatus.BOOK_NOW or bool(campaign.turbines)
    return is_needed and campaign.book_by is not None and campaign.book_by < horizon


def decisions_on(
    turbines: Sequence[TurbinePlan],
    campaigns: Sequence[CampaignPlan],
    decisions: Sequence[BookingDecision],
) -> tuple[BookingDecision, ...]:
    """Return the decisions of the groups that have any of these visits or campaigns."""
    groups = {campaign.farm for campaign in campaigns}
    groups |= {plan.decision.farm for plan in turbines if plan.decision}
    return tuple(decision for decision in decisions if decision.farm in groups)


def _turbine_plan(
    fleet: Fleet,
    turbine: Turbine,
    advice: Advice,
    campaign: CampaignPlan | None,
    decision: BookingDecision | None,
) -> TurbinePlan:
    days = WorkCalendar.of_turbine(fleet, turbine)
    is_booked = any(booking.period == advice.period for booking in days.booked)
    if campaign and not is_booked:
        days = campaign.days
        if not campaign.is_bare:
            days = days.with_parts_from(fleet.parts_ready(turbine))
    plan = TurbinePlan(
        turbine,
        advice,
        days=days,
        campaign=campaign,
        is_grouped=advice.is_grouped,
        decision=decision,
        remaining_life=_lives(fleet, turbine),
    )
    if advice.period is None or not plan.to_order:
        return plan
    if campaign and campaign.is_forecast:
        return replace(plan, is_forecast=True)
    plan = _with_deadlines(fleet, plan, advice.period)
    may_be_a_forecast = not (campaign or plan.is_down or plan.is_booked)
    if may_be_a_forecast and is_forecast_visit(advice, plan.book_by, fleet.calendar.as_of):
        return replace(plan, is_forecast=True, book_by=None, parts_by=None)
    return plan


def _with_deadlines(fleet: Fleet, plan: TurbinePlan, period: int) -> TurbinePlan:
    """Give a visit that is not all booked the last days to order it, and its parts."""
    campaign = plan.campaign
    wait = wait_to_order(fleet, plan.turbine)
    if not (campaign and campaign.status is CampaignStatus.BOOKED):
        last_day = wait.book_by(period)
        book_by = min(last_day, campaign.book_by) if campaign and campaign.book_by else last_day
        return replace(plan, book_by=book_by, parts_by=last_day if wait.length.amount else None)
    if plan.is_down:  # its place is best taken at once
        return replace(plan, book_by=fleet.calendar.as_of)
    if not wait.length.amount:
        return plan
    day = plan.days.start(period)
    counts_as_ordered = campaign.is_bare and day < wait.ready
    parts_by = wait.last_day_for(day)
    return replace(plan, parts_by=parts_by, book_by=None if counts_as_ordered else parts_by)


def _marked(fleet: Fleet, campaign: CampaignPlan, visits: Mapping[str, Advice]) -> CampaignPlan:
    """Take the deadline off a campaign that is a forecast."""
    if is_forecast_campaign(campaign, visits, fleet.calendar.as_of):
        return replace(campaign, is_forecast=True, book_by=None)
    return campaign


def _lives(fleet: Fleet, turbine: Turbine) -> Mapping[str, RemainingLife]:
    return {
        turbine.design.names[part]: RemainingLife.of(forecast, fleet.calendar)
        for part, forecast in turbine.forecasts.items()
    }


def _campaigns_that_follow_the_visits(
    groups: Sequence[Group], plans: Sequence[TurbinePlan]
) -> Iterator[CampaignPlan]:
    """Yield the campaigns of each free vessel, which simply comes in every period with a visit."""
    free = [group for group in groups if group.campaign and not group.is_tied]
    number_of = {
        turbine.id: number for number, group in enumerate(free) for turbine in group.fleet.turbines
    }
    lists: dict[tuple[int, int], list[TurbinePlan]] = defaultdict(list)  # by group and period
    for plan in plans:
        if plan.turbine.id in number_of and plan.period:
            lists[number_of[plan.turbine.id], plan.period].append(plan)
    for (number, period), listed in lists.items():
        is_due_today = any(plan.is_to_order_today for plan in listed)
        status = CampaignStatus.BOOK_NOW if is_due_today else CampaignStatus.EXPECTED
        jobs = {plan.turbine.id: Job.of(plan.advice) for plan in listed if plan.advice}
        campaign = CampaignPlan.of(free[number], status, period, jobs)
        if all(plan.is_forecast for plan in listed):
            campaign = replace(campaign, is_forecast=True, book_by=None)
        yield campaign


def _urgency(plan: TurbinePlan) -> tuple[object, ...]:
    """Order by period, with failed turbines and then the likeliest to fail first.

    A repair that must be ordered today counts as one of period 1.
    """
    if plan.advice is None:
        return (1, plan.turbine.service, plan.turbine.id)
    risk = round(plan.advice.failure_probability, 9)  # so that rounding noise orders nothing
    period = plan.period or NEVER
    due_in = 1 if plan.is_down and plan.is_to_order_today else period
    return (0, due_in, not plan.is_down, period, -risk, plan.turbine.id)
