"""How each vessel's campaigns differ from an earlier plan's."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from wmplan.domain.plan import sides
from wmplan.domain.plan.campaigns import CampaignPlan, CampaignStatus
from wmplan.domain.plan.causes import Cause, CauseKind
from wmplan.domain.plan.changes import Change, TwoPlans
from wmplan.domain.plan.stored import ChangeKind, PlannedWork

_EXPECTED_COMPARED = 1  # later campaigns are too uncertain for a change to be news


def campaign_changes(two: TwoPlans, campaigns: Sequence[CampaignPlan]) -> Iterator[Change]:
    """Yield the changes of each vessel, with its past campaigns first."""
    earlier = sides.stored_campaigns(two.earlier)
    later = sides.planned_campaigns(campaigns)
    groups = two.fleet.groups(two.fleet.turbines)
    members = {group.name: list(group.by_id) for group in groups if group.campaign}
    for name in dict.fromkeys([*later, *earlier]):
        vessel = _VesselChanges(two, name or "", members.get(name, []))
        yield from vessel.between(earlier.get(name, []), later.get(name, []))


class _VesselChanges:
    """Compares the campaigns of one group, whose turbines are its `members`."""

    def __init__(self, two: TwoPlans, name: str, members: Sequence[str]) -> None:
        self._two = two
        self._name = name
        self._members = members

    def between(self, earlier: list[PlannedWork], later: list[PlannedWork]) -> Iterator[Change]:
        nearest = _nearest(earlier) + _nearest(later)
        still_ahead = []
        for campaign in earlier:
            work = self._work_done_by(campaign)
            if not (work or self._is_over(campaign, later)):
                still_ahead.append(campaign)
                continue
            # On its own day, a vessel is still booked though its work is done.
            later = [each for each in later if not (each.is_booked and each.date == campaign.date)]
            if ending := self._ending(campaign, work):
                yield ending
        for before, after in sides.paired(still_ahead, later):
            if before in nearest or after in nearest:
                shown = sides.unless_a_forecast(after)
                for kind in sides.differences(before, after):
                    yield self._change(kind, before, shown, self._causes(before, after))

    def _is_over(self, campaign: PlannedWork, later: Sequence[PlannedWork]) -> bool:
        """Tell whether a booked campaign's day has passed, with no work left on a later day."""
        goes_on = any(other.is_booked and other.date <= campaign.end_date for other in later)
        return campaign.is_booked and campaign.date < self._two.today and not goes_on

    def _work_done_by(self, campaign: PlannedWork) -> tuple[Cause, ...]:
        """Return the replacements that are newly logged for a campaign which has begun."""
        if campaign.date > self._two.today or campaign.is_forecast:
            return ()
        ids = self._members if campaign.is_booked else sides.turbines_on(campaign)
        return tuple(cause for cause in self._news_on(ids) if cause.kind is CauseKind.REPLACEMENT)

    def _ending(self, campaign: PlannedWork, work: tuple[Cause, ...]) -> Change | None:
        """Return its end, unless the earlier plan told that, or its turbines await confirmation."""
        two = self._two
        stored = (two.stored[id] for id in self._members if id in two.stored)
        known_work = (day for turbine in stored for day in (turbine.last_replaced or {}).values())
        if any(day >= campaign.date for day in known_work):
            return None
        if work:
            return self._change(ChangeKind.DONE, campaign, None, work)
        if any(two.plans[id].turbine.unconfirmed for id in self._members):
            return None
        if campaign.components:
            cause = Cause(CauseKind.NOT_LOGGED_AS_DONE)
            return self._change(ChangeKind.DROPPED, campaign, None, (cause,))
        return self._change(ChangeKind.DONE, campaign, None, (Cause(CauseKind.DAY_HAS_PASSED),))

    def _causes(self, before: PlannedWork | None, after: PlannedWork | None) -> tuple[Cause, ...]:
        """Return why a campaign has changed, by the turbines on its list."""
        listed = dict.fromkeys([*sides.turbines_on(after), *sides.turbines_on(before)])
        is_pressing = after and after.status is CampaignStatus.BOOK_NOW
        otherwise = Cause(CauseKind.TIME_TO_BOOK if is_pressing else CauseKind.NO_EVENT)
        causes = self._news_on(listed) or self._two.of_a_booking(before, after)
        return causes or self._two.relearned or (otherwise,)

    def _news_on(self, ids: Iterable[str]) -> tuple[Cause, ...]:
        news = self._two.news
        return tuple(replace(cause, turbine=id) for id in ids for cause in news.get(id, ()))

    def _change(
        self,
        kind: ChangeKind,
        before: PlannedWork | None,
        after: PlannedWork | None,
        causes: tuple[Cause, ...],
    ) -> Change:
        return Change(self._name, kind, before, after, causes, is_campaign=True)


def _nearest(campaigns: list[PlannedWork]) -> list[PlannedWork]:
    firm = [campaign for campaign in campaigns if not campaign.is_forecast]
    expected = [campaign for campaign in firm if campaign.status is CampaignStatus.EXPECTED]
    return [campaign for campaign in firm if campaign not in expected[_EXPECTED_COMPARED:]]
