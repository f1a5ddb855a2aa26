"""The two sides of a change: a visit or a campaign, in an earlier plan and in today's."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from wmplan.domain.plan.actions import ActionKind
from wmplan.domain.plan.campaigns import CampaignPlan, CampaignStatus
from wmplan.domain.plan.forecasts import is_far_off
from wmplan.domain.plan.stored import (
    ChangeKind,
    PlannedWork,
    StoredCampaign,
    StoredPlan,
    StoredTurbine,
)
from wmplan.domain.plan.turbines import TurbinePlan, VisitStatus

ByGroup = dict[str | None, list[PlannedWork]]
Pair = tuple[PlannedWork | None, PlannedWork | None]


def stored_visit(turbine: StoredTurbine | None, planned_on: date) -> PlannedWork | None:
    """Return a turbine's next visit in the plan of that day."""
    if turbine is None or turbine.date is None or turbine.end_date is None:
        return None
    parts = tuple(turbine.components)
    is_forecast = _was_a_forecast(turbine, turbine.book_by or turbine.date, planned_on)
    return PlannedWork(
        turbine.status, turbine.date, turbine.end_date, parts, turbine.book_by, is_forecast
    )


def planned_visit(plan: TurbinePlan | None) -> PlannedWork | None:
    """Return the same in today's plan."""
    if plan is None or plan.period is None:
        return None
    start = plan.days.start(plan.period)
    end = plan.days.end(plan.period)
    return PlannedWork(plan.status, start, end, plan.components, plan.book_by, plan.is_forecast)


def unless_a_forecast(work: PlannedWork | None) -> PlannedWork | None:
    """Return work as today's side of a change shows it."""
    return None if work and work.is_forecast else work


def awaited_work(earlier: StoredPlan) -> dict[str, PlannedWork]:
    """Return the work that an earlier plan asked to have confirmed, by turbine."""
    awaited: dict[str, PlannedWork] = {}
    for action in earlier.all_actions:
        if action.action is ActionKind.CONFIRM and action.date:
            for job in action.turbines:
                others = awaited[job.id].components if job.id in awaited else ()
                parts = (*others, *job.components)
                awaited[job.id] = PlannedWork(VisitStatus.BOOKED, action.date, action.date, parts)
    return awaited


def stored_campaigns(earlier: StoredPlan) -> ByGroup:
    """Return each group's campaigns in an earlier plan, the soonest first."""
    by_group: ByGroup = {}
    for campaign in sorted(earlier.all_campaigns, key=lambda campaign: campaign.date):
        parts = tuple(f"{job.id}/{name}" for job in campaign.turbines for name in job.components)
        is_forecast = _was_a_forecast(campaign, campaign.book_by, earlier.as_of)
        work = PlannedWork(
            campaign.status, campaign.date, campaign.end_date, parts, campaign.book_by, is_forecast
        )
        by_group.setdefault(campaign.farm, []).append(work)
    return by_group


def planned_campaigns(campaigns: Sequence[CampaignPlan]) -> ByGroup:
    """Return the same in today's plan."""
    by_group: ByGroup = {}
    for campaign in campaigns:
        parts = tuple(f"{id}/{name}" for id, names in campaign.turbines.items() for name in names)
        start = campaign.days.start(campaign.period)
        end = campaign.days.end(campaign.period)
        work = PlannedWork(
            campaign.status, start, end, parts, campaign.book_by, campaign.is_forecast
        )
        by_group.setdefault(campaign.farm, []).append(work)
    return by_group


def turbines_on(campaign: PlannedWork | None) -> list[str]:
    """Return the ids on a campaign's list."""
    parts = campaign.components if campaign else ()
    return list(dict.fromkeys(part.rpartition("/")[0] for part in parts))


def paired(earlier: Sequence[PlannedWork], later: Sequence[PlannedWork]) -> Iterator[Pair]:
    """Pair the campaigns of one period, and then those that are for the same work."""
    before_left = list(earlier)
    after_left = list(later)
    tests: tuple[Callable[[PlannedWork, PlannedWork], bool], ...] = (overlap, _are_related)
    for belong_together in tests:
        for before in list(before_left):
            after = next((other for other in after_left if belong_together(before, other)), None)
            if after:
                before_left.remove(before)
                after_left.remove(after)
                yield before, after
    yield from ((before, None) for before in before_left)
    yield from ((None, after) for after in after_left)


def differences(before: PlannedWork | None, after: PlannedWork | None) -> list[ChangeKind]:
    """Return how work differs that has not been done. One forecast never differs from another."""
    if after is None or after.is_forecast:
        is_gone = before and not before.is_forecast
        return [ChangeKind.DROPPED] if is_gone else []
    if after.is_booked and not (before and before.is_booked):
        return [ChangeKind.BOOKED]
    if before is None:
        return [ChangeKind.NEW]
    kinds = []
    if not overlap(before, after):
        kinds.append(ChangeKind.MOVED)
    elif after.status is CampaignStatus.BOOK_NOW and before.status is not CampaignStatus.BOOK_NOW:
        kinds.append(ChangeKind.BOOK_NOW)
    elif before.is_booked and not after.is_booked:
        kinds.append(ChangeKind.NEW)
    if set(before.components) != set(after.components):
        kinds.append(ChangeKind.SCOPE)
    return kinds


def overlap(before: PlannedWork, after: PlannedWork) -> bool:
    """Tell whether work has stayed in its period. Weeks shift with the planning date."""
    return after.date <= before.end_date and before.date <= after.end_date


def _are_related(before: PlannedWork, after: PlannedWork) -> bool:
    are_both_pressing = before.status is after.status is CampaignStatus.BOOK_NOW
    return are_both_pressing or not set(turbines_on(before)).isdisjoint(turbines_on(after))


def _was_a_forecast(
    work: StoredTurbine | StoredCampaign, book_by: date | None, planned_on: date
) -> bool:
    """A plan that did not say is taken to have meant all its far work so."""
    if work.is_forecast is not None:
        return work.is_forecast
    is_booked = work.status in (VisitStatus.BOOKED, CampaignStatus.BOOKED)
    return not is_booked and is_far_off(book_by, planned_on)
