"""The differences between an earlier plan and today's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import zip_longest

from wmplan.domain.fleet import Fleet
from wmplan.domain.history.done import is_campaign_done, is_visit_done
from wmplan.domain.plan.campaigns import CampaignPlan, CampaignStatus
from wmplan.domain.plan.causes import Cause, CauseKind, news_of, relearned
from wmplan.domain.plan.stored import (
    ChangeKind,
    PlannedWork,
    StoredCampaign,
    StoredPlan,
    StoredTurbine,
)
from wmplan.domain.plan.turbines import TurbinePlan

_EXPECTED_COMPARED = 1  # later campaigns are too uncertain for a change to be news


@dataclass(frozen=True)
class Change:
    """One difference in a turbine's next visit, or in a campaign."""

    id: str  # a turbine's, or the name of a campaign's group
    change: ChangeKind
    before: PlannedWork | None
    after: PlannedWork | None
    causes: tuple[Cause, ...] = ()
    is_campaign: bool = False
    cause: str | None = None  # the causes in words, which a plan's result has


@dataclass(frozen=True)
class Changes:
    """All that differs from the plan of an earlier day."""

    since: date
    entries: tuple[Change, ...]


def changes_since(
    earlier: StoredPlan,
    fleet: Fleet,
    turbines: Sequence[TurbinePlan],
    campaigns: Sequence[CampaignPlan],
) -> Changes:
    """Return the campaigns' changes and then the turbines', each with its causes if known."""
    comparison = _Comparison(earlier, fleet, turbines, campaigns)
    return Changes(earlier.as_of, (*comparison.of_campaigns(), *comparison.of_turbines()))


class _Comparison:
    """Two plans side by side, with what has happened to each turbine between them."""

    def __init__(
        self,
        earlier: StoredPlan,
        fleet: Fleet,
        turbines: Sequence[TurbinePlan],
        campaigns: Sequence[CampaignPlan],
    ) -> None:
        self._calendar = fleet.calendar
        self._turbines_before = {turbine.id: turbine for turbine in earlier.all_turbines}
        self._turbines_after = {plan.turbine.id: plan for plan in turbines}
        self._campaigns_before = _stored_campaigns(earlier.all_campaigns)
        self._campaigns_after = _planned_campaigns(campaigns)
        self._relearned = relearned(fleet, earlier)
        self._news = {
            id: news_of(plan.turbine, self._turbines_before.get(id), earlier.as_of)
            for id, plan in self._turbines_after.items()
        }
        # A turbine that no longer has a vessel may have had its farm's.
        self._group_of = {turbine.id: turbine.farm for turbine in fleet.turbines}
        for group in fleet.groups(fleet.turbines):
            if group.campaign:
                self._group_of |= {turbine.id: group.name for turbine in group.fleet.turbines}
        self._news_of_group: dict[str | None, list[Cause]] = defaultdict(list)
        for id, news in self._news.items():
            self._news_of_group[self._group_of[id]] += [replace(item, turbine=id) for item in news]

    def of_campaigns(self) -> Iterator[Change]:
        for group in dict.fromkeys([*self._campaigns_after, *self._campaigns_before]):
            yield from self._of_a_groups_campaigns(group)

    def of_turbines(self) -> Iterator[Change]:
        for id in dict.fromkeys([*self._turbines_after, *self._turbines_before]):
            plan = self._turbines_after.get(id)
            before = _stored_visit(self._turbines_before.get(id))
            after = _planned_visit(plan)
            is_done = before is not None and is_visit_done(before.components, self._replaced(id))
            kinds = [ChangeKind.DONE] if is_done else _kinds(before, after)
            if not kinds and self._has_new_finding(plan):
                kinds = [ChangeKind.FINDING]
            for kind in kinds:
                yield Change(id, kind, before, after, self._causes_on(plan, before, after))

    def _of_a_groups_campaigns(self, group: str | None) -> Iterator[Change]:
        name = group or ""
        earlier = self._campaigns_before.get(group, [])
        later = self._campaigns_after.get(group, [])
        still_ahead = []
        for campaign in earlier:
            if self._has_happened(campaign):
                yield Change(name, ChangeKind.DONE, campaign, None, is_campaign=True)
            else:
                still_ahead.append(campaign)
        nearest = _nearest(earlier) + _nearest(later)
        news = self._news_of_group[group] + self._relearned
        for before, after in _paired(still_ahead, later):
            if before in nearest or after in nearest:
                causes = tuple(news) or self._missed(before, after)
                for kind in _kinds(before, after):
                    yield Change(name, kind, before, after, causes, is_campaign=True)

    def _causes_on(
        self, plan: TurbinePlan | None, before: PlannedWork | None, after: PlannedWork | None
    ) -> tuple[Cause, ...]:
        """Return a turbine's own news, or else its group's and the learned lifetimes'."""
        if plan is None or plan.advice is None:
            return (Cause(CauseKind.OUT_OF_SERVICE),)
        id = plan.turbine.id
        group = self._group_of[id]
        shared = self._news_of_group[group] if group in self._campaigns_after else []
        return tuple(self._news[id] or shared + self._relearned) or self._missed(before, after)

    def _missed(self, before: PlannedWork | None, after: PlannedWork | None) -> tuple[Cause, ...]:
        """Return the cause where work has slipped since its day passed with nothing done."""
        if not (before and after and after.date > before.end_date):
            return ()
        if (before.book_by or before.end_date) >= self._calendar.as_of:
            return ()
        if before.is_booked:
            return (Cause(CauseKind.NOT_LOGGED_AS_DONE),)
        return (Cause(CauseKind.NOT_BOOKED_IN_TIME),)

    def _has_happened(self, campaign: PlannedWork) -> bool:
        listed = {part.rpartition("/")[0] for part in campaign.components}
        return is_campaign_done(
            campaign.date,
            campaign.end_date,
            self._calendar.as_of,
            was_booked=campaign.is_booked,
            has_logged_work=any(self._replaced(id) for id in listed),
        )

    def _has_new_finding(self, plan: TurbinePlan | None) -> bool:
        if plan is None or plan.advice is None:
            return False
        return any(cause.kind is CauseKind.FINDING for cause in self._news[plan.turbine.id])

    def _replaced(self, id: str) -> set[str]:
        """Return the components whose replacement is new in the log."""
        news = self._news.get(id, [])
        return {cause.component for cause in news if cause.kind is CauseKind.REPLACEMENT}


def _kinds(before: PlannedWork | None, after: PlannedWork | None) -> list[ChangeKind]:
    """Return how work differs that has not been done."""
    if after is None:
        return [ChangeKind.DROPPED] if before else []
    if after.is_booked and not (before and before.is_booked):
        return [ChangeKind.BOOKED]
    if before is None:
        return [ChangeKind.NEW]
    kinds = []
    # Weeks start on the planning date, so one that still overlaps has not moved.
    if after.date > before.end_date or after.end_date < before.date:
        kinds.append(ChangeKind.MOVED)
    if set(before.components) != set(after.components):
        kinds.append(ChangeKind.SCOPE)
    return kinds


def _paired(
    earlier: list[PlannedWork], later: list[PlannedWork]
) -> Iterator[tuple[PlannedWork | None, PlannedWork | None]]:
    """Pair campaigns by their last days where those agree, and the others in their order."""
    kept = {campaign.end_date for campaign in earlier} & {campaign.end_date for campaign in later}
    yield from zip_longest(
        [campaign for campaign in earlier if campaign.end_date in kept],
        [campaign for campaign in later if campaign.end_date in kept],
    )
    yield from zip_longest(
        [campaign for campaign in earlier if campaign.end_date not in kept],
        [campaign for campaign in later if campaign.end_date not in kept],
    )


def _nearest(campaigns: list[PlannedWork]) -> list[PlannedWork]:
    expected = [campaign for campaign in campaigns if campaign.status is CampaignStatus.EXPECTED]
    return [campaign for campaign in campaigns if campaign not in expected[_EXPECTED_COMPARED:]]


def _stored_visit(turbine: StoredTurbine | None) -> PlannedWork | None:
    if turbine is None or turbine.date is None or turbine.end_date is None:
        return None
    parts = tuple(turbine.components)
    return PlannedWork(turbine.status, turbine.date, turbine.end_date, parts, turbine.book_by)


def _planned_visit(plan: TurbinePlan | None) -> PlannedWork | None:
    if plan is None or plan.period is None:
        return None
    start = plan.days.start(plan.period)
    end = plan.days.end(plan.period)
    return PlannedWork(plan.status, start, end, plan.components, plan.book_by)


def _stored_campaigns(campaigns: Sequence[StoredCampaign]) -> dict[str | None, list[PlannedWork]]:
    """Return each group's campaigns, the soonest first."""
    by_group: dict[str | None, list[PlannedWork]] = {}
    for campaign in campaigns:
        parts = tuple(f"{job.id}/{name}" for job in campaign.turbines for name in job.components)
        work = PlannedWork(
            campaign.status, campaign.date, campaign.end_date, parts, campaign.book_by
        )
        by_group.setdefault(campaign.farm, []).append(work)
    for of_group in by_group.values():
        of_group.sort(key=lambda work: work.date)
    return by_group


def _planned_campaigns(campaigns: Sequence[CampaignPlan]) -> dict[str | None, list[PlannedWork]]:
    """Return each group's campaigns. A change gives no `book_by` for today's side of one."""
    by_group: dict[str | None, list[PlannedWork]] = {}
    for campaign in campaigns:
        parts = tuple(f"{id}/{name}" for id, names in campaign.turbines.items() for name in names)
        start = campaign.days.start(campaign.period)
        end = campaign.days.end(campaign.period)
        work = PlannedWork(campaign.status, start, end, parts)
        by_group.setdefault(campaign.farm, []).append(work)
    return by_group
