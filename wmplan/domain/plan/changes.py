"""The differences between an earlier plan and today's, and what they rest on.

`turbine_changes.py` and `campaign_changes.py` find them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from wmplan.domain.fleet import Fleet
from wmplan.domain.plan import sides
from wmplan.domain.plan.causes import Cause, CauseKind, Knowledge, relearned
from wmplan.domain.plan.stored import ChangeKind, PlannedWork, StoredPlan
from wmplan.domain.plan.turbines import TurbinePlan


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


class TwoPlans:
    """An earlier plan beside today's, with what has happened to each turbine between them."""

    def __init__(self, earlier: StoredPlan, fleet: Fleet, turbines: Sequence[TurbinePlan]) -> None:
        self.earlier = earlier
        self.fleet = fleet
        self.today = fleet.calendar.as_of
        knowledge = Knowledge(earlier, self.today)
        # These three go by the turbines' ids.
        self.stored = knowledge.turbines
        self.plans = {plan.turbine.id: plan for plan in turbines}
        self.news = {id: tuple(knowledge.news_of(plan.turbine)) for id, plan in self.plans.items()}
        self.relearned = tuple(relearned(fleet, earlier))

    def of_a_booking(
        self, before: PlannedWork | None, after: PlannedWork | None
    ) -> tuple[Cause, ...]:
        """Return the cause where work was booked, or its booking was withdrawn or missed."""
        if after and after.is_booked:
            is_as_it_was = before and before.is_booked and sides.overlap(before, after)
            return () if is_as_it_was else (Cause(CauseKind.BOOKING),)
        if before is None or before.is_forecast:
            return ()
        if before.is_booked:
            is_past = before.date < self.today
            return (Cause(CauseKind.NOT_LOGGED_AS_DONE if is_past else CauseKind.CANCELLATION),)
        has_slipped = after is not None and after.date > before.end_date
        if has_slipped and (before.book_by or before.end_date) < self.today:
            return (Cause(CauseKind.NOT_BOOKED_IN_TIME),)
        return ()
