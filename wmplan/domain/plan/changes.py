"""The differences between an earlier plan and today's."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from wmplan.domain.fleet import Fleet
from wmplan.domain.history.done import is_visit_done
from wmplan.domain.plan import sides
from wmplan.domain.plan.campaigns import CampaignPlan, CampaignStatus
from wmplan.domain.plan.causes import Cause, CauseKind, Knowledge, relearned
from wmplan.domain.plan.stored import ChangeKind, PlannedWork, StoredPlan
from wmplan.domain.plan.turbines import TurbinePlan

_ALARMS = {CauseKind.FAILURE: ChangeKind.FAILURE, CauseKind.FINDING: ChangeKind.FINDING}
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
    """Return the campaigns' changes and then the turbines', each with its causes."""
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
        self._today = fleet.calendar.as_of
        self._since = earlier.as_of
        self._known = Knowledge(earlier, self._today)
        self._may_be_partial = earlier.may_be_partial
        self._awaited = sides.awaited_work(earlier)
        self._plans = {plan.turbine.id: plan for plan in turbines}
        self._campaigns_before = sides.stored_campaigns(earlier)
        self._campaigns_after = sides.planned_campaigns(campaigns)
        self._relearned = relearned(fleet, earlier)
        self._news = {id: self._known.news_of(plan.turbine) for id, plan in self._plans.items()}
        self._members = {
            group.name: list(group.by_id)
            for group in fleet.groups(fleet.turbines)
            if group.campaign
        }

    def of_campaigns(self) -> Iterator[Change]:
        for group in dict.fromkeys([*self._campaigns_after, *self._campaigns_before]):
            for change in self._of_a_groups_campaigns(group):
                yield replace(change, is_campaign=True)

    def of_turbines(self) -> Iterator[Change]:
        for id in dict.fromkeys([*self._plans, *self._known.turbines]):
            yield from self._of_a_turbine(id)

    def _of_a_turbine(self, id: str) -> Iterator[Change]:
        plan = self._plans.get(id)
        news = tuple(self._news.get(id, ()))
        before = sides.stored_visit(self._known.turbines.get(id), self._since)
        after = sides.planned_visit(plan)
        shown = None if after and after.is_forecast else after
        awaited = self._awaited.get(id)
        unconfirmed = set(plan.turbine.unconfirmed) if plan else set()
        if awaited and not unconfirmed.issuperset(awaited.components):
            before = awaited
        is_unknown = self._may_be_partial and id not in self._known.turbines

        if before and is_visit_done(before.components, self._replaced(id)):
            yield Change(id, ChangeKind.DONE, before, shown, news)
        elif unconfirmed.difference(awaited.components if awaited else ()):
            causes = (*news, Cause(CauseKind.NOT_LOGGED_AS_DONE))
            yield Change(id, ChangeKind.UNCONFIRMED, before, shown, causes)
        elif not is_unknown and (kinds := sides.differences(before, after)):
            causes = self._causes_on(plan, before, after)
            yield from (Change(id, kind, before, shown, causes) for kind in kinds)
        elif alarms := [_ALARMS[cause.kind] for cause in news if cause.kind in _ALARMS]:
            yield Change(id, alarms[0], before if shown else None, shown, news)

    def _of_a_groups_campaigns(self, group: str | None) -> Iterator[Change]:
        name = group or ""
        earlier = self._campaigns_before.get(group, [])
        later = self._campaigns_after.get(group, [])
        nearest = _nearest(earlier) + _nearest(later)
        still_ahead = []
        for campaign in earlier:
            work = self._work_done_by(campaign, group)
            if not (work or self._is_over(campaign, later)):
                still_ahead.append(campaign)
                continue
            # On its own day, a vessel is still booked though its work is done.
            later = [
                other for other in later if not (other.is_booked and other.date == campaign.date)
            ]
            yield from self._of_a_past_campaign(group, campaign, work)
        for before, after in sides.paired(still_ahead, later):
            if before in nearest or after in nearest:
                shown = None if after and after.is_forecast else after
                for kind in sides.differences(before, after):
                    yield Change(
                        name, kind, before, shown, self._causes_of_a_campaign(before, after)
                    )

    def _is_over(self, campaign: PlannedWork, later: Sequence[PlannedWork]) -> bool:
        """Tell whether a booked campaign's day has passed, with no work left on a later day."""
        goes_on = any(other.is_booked and other.date <= campaign.end_date for other in later)
        return campaign.is_booked and campaign.date < self._today and not goes_on

    def _work_done_by(self, campaign: PlannedWork, group: str | None) -> tuple[Cause, ...]:
        """Return the replacements that are newly logged for a campaign which has begun."""
        if campaign.date > self._today or campaign.is_forecast:
            return ()
        ids = self._members.get(group, []) if campaign.is_booked else sides.turbines_on(campaign)
        return tuple(cause for cause in self._news_on(ids) if cause.kind is CauseKind.REPLACEMENT)

    def _of_a_past_campaign(
        self, group: str | None, campaign: PlannedWork, work: tuple[Cause, ...]
    ) -> Iterator[Change]:
        """Yield its end, unless the earlier plan told that, or its turbines await confirmation."""
        name = group or ""
        members = self._members.get(group, [])
        known = (self._known.turbines[id] for id in members if id in self._known.turbines)
        replaced = (day for turbine in known for day in (turbine.last_replaced or {}).values())
        if any(day >= campaign.date for day in replaced):
            return
        if work:
            yield Change(name, ChangeKind.DONE, campaign, None, work)
        elif any(self._plans[id].turbine.unconfirmed for id in members):
            return
        elif campaign.components:
            yield Change(
                name, ChangeKind.DROPPED, campaign, None, (Cause(CauseKind.NOT_LOGGED_AS_DONE),)
            )
        else:
            yield Change(name, ChangeKind.DONE, campaign, None, (Cause(CauseKind.DAY_HAS_PASSED),))

    def _causes_on(
        self, plan: TurbinePlan | None, before: PlannedWork | None, after: PlannedWork | None
    ) -> tuple[Cause, ...]:
        """Return why a turbine's visit has changed. No other turbine's event is its cause."""
        if plan is None:
            return (Cause(CauseKind.OUT_OF_SERVICE),)
        news = tuple(self._news[plan.turbine.id])
        if plan.advice is None:
            return (*news, Cause(CauseKind.OUT_OF_SERVICE))
        known = self._known.turbines.get(plan.turbine.id)
        if (
            before
            and before.is_booked
            and known
            and not (known.booked or plan.turbine.id in self._awaited)
        ):
            # It was only on the list of a bare booking.
            return news or (Cause(CauseKind.FOLLOWS_ITS_CAMPAIGN),)
        if causes := news or self._of_its_booking(before, after):
            return causes
        parts = {name for work in (before, after) if work for name in work.components}
        # A type's own lifetime goes by its component's name, and then the type's in brackets.
        lives = {*parts, *(f"{name} ({plan.turbine.type})" for name in parts)}
        learned = tuple(cause for cause in self._relearned if cause.component in lives)
        return learned or (
            Cause(CauseKind.FOLLOWS_ITS_CAMPAIGN if plan.decision else CauseKind.NO_EVENT),
        )

    def _causes_of_a_campaign(
        self, before: PlannedWork | None, after: PlannedWork | None
    ) -> tuple[Cause, ...]:
        """Return why a campaign has changed, by the turbines on its list."""
        listed = dict.fromkeys([*sides.turbines_on(after), *sides.turbines_on(before)])
        is_pressing = after and after.status is CampaignStatus.BOOK_NOW
        otherwise = Cause(CauseKind.TIME_TO_BOOK if is_pressing else CauseKind.NO_EVENT)
        causes = self._news_on(listed) or self._of_its_booking(before, after)
        return causes or tuple(self._relearned) or (otherwise,)

    def _of_its_booking(
        self, before: PlannedWork | None, after: PlannedWork | None
    ) -> tuple[Cause, ...]:
        """Return the cause where work was booked, or its booking was withdrawn or missed."""
        is_booked = after is not None and after.is_booked
        if is_booked and not (
            before and after and before.is_booked and sides.overlap(before, after)
        ):
            return (Cause(CauseKind.BOOKING),)
        if before is None or before.is_forecast or is_booked:
            return ()
        if before.is_booked:
            is_past = before.date < self._today
            return (Cause(CauseKind.NOT_LOGGED_AS_DONE if is_past else CauseKind.CANCELLATION),)
        has_slipped = after is not None and after.date > before.end_date
        if has_slipped and (before.book_by or before.end_date) < self._today:
            return (Cause(CauseKind.NOT_BOOKED_IN_TIME),)
        return ()

    def _news_on(self, ids: Iterable[str]) -> tuple[Cause, ...]:
        return tuple(replace(cause, turbine=id) for id in ids for cause in self._news.get(id, ()))

    def _replaced(self, id: str) -> set[str]:
        """Return the components whose replacement is new in the log."""
        news = self._news.get(id, [])
        return {cause.component for cause in news if cause.kind is CauseKind.REPLACEMENT}


def _nearest(campaigns: list[PlannedWork]) -> list[PlannedWork]:
    firm = [campaign for campaign in campaigns if not campaign.is_forecast]
    expected = [campaign for campaign in firm if campaign.status is CampaignStatus.EXPECTED]
    return [campaign for campaign in firm if campaign not in expected[_EXPECTED_COMPARED:]]
