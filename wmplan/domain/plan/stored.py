"""A plan as it is stored: these classes are the keys of its JSON, in their order.

A plan is written from them, and `--previous` reads it back by them. It reads only what a comparison
needs: an `Unread` key becomes None, whatever it holds. So those keys can change freely, and a key
that is read needs a default unless every release has written it.
"""

import datetime
from dataclasses import dataclass, field
from typing import Annotated, TypeVar

from wmplan.domain.estimate import Estimate
from wmplan.domain.labels import Label
from wmplan.domain.plan.actions import ActionKind, ActionReason
from wmplan.domain.plan.campaigns import CampaignStatus, FarmShare
from wmplan.domain.plan.future import OutlookYear
from wmplan.domain.plan.saving import Confidence
from wmplan.domain.plan.turbines import RemainingLife, VisitReason, VisitStatus

Day = datetime.date  # some keys are called `date`
Value = TypeVar("Value")


class _ReadAsNone:
    """Tells pydantic to pass over a key."""

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> object:
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(lambda value: None)


Unread = Annotated[Value | None, _ReadAsNone()]


class ChangeKind(Label):
    """How a visit or a campaign differs from the earlier plan's."""

    NEW = "new"
    MOVED = "moved"
    SCOPE = "scope"
    BOOKED = "booked"
    DONE = "done"
    DROPPED = "dropped"
    UNCONFIRMED = "unconfirmed"  # its booked day has passed, and it is not logged
    # These three leave the date and the parts as they were.
    BOOK_NOW = "book now"
    FAILURE = "failure"
    FINDING = "finding"


class Verdict(Label):
    """A booking decision."""

    BOOK_NOW = "book now"
    WAIT = "do not book yet"


@dataclass(frozen=True, kw_only=True)
class StoredTurbine:
    """One turbine's next visit. These are the CSV's columns too."""

    id: str
    farm: Unread[str] = None
    status: VisitStatus
    period: Unread[int] = None
    date: Day | None
    end_date: Day | None
    components: list[str]
    failed: list[str]
    cost: Unread[float] = None
    failure_probability: Unread[float] = None
    earliest_date: Unread[Day] = None
    latest_date: Unread[Day] = None
    type: Unread[str] = None
    book_by: Day | None = None
    reason: Unread[VisitReason] = None
    remaining_life: dict[str, RemainingLife] = field(default_factory=dict)
    booked: dict[str, Day] | None = None
    repair_cost: Unread[float] = None
    repair_earns_back: Unread[float] = None
    lost_revenue: Unread[float] = None
    last_replaced: dict[str, Day] | None = None  # release 1.0 did not keep these
    cash: Unread[float] = None
    cash_if_failed: Unread[float] = None
    is_forecast: bool | None = None  # release 1.1 did not say


@dataclass(frozen=True, kw_only=True)
class StoredJob:
    """One turbine on a campaign's list."""

    id: str
    components: list[str]


@dataclass(frozen=True, kw_only=True)
class StoredCampaign:
    """One campaign."""

    farm: str | None = None
    status: CampaignStatus
    period: Unread[int] = None
    date: Day
    end_date: Day
    book_by: Day | None = None
    cost: Unread[float] = None
    vessel_cost: Unread[float] = None
    turbines: list[StoredJob]
    cash: Unread[float] = None
    lost_revenue: Unread[float] = None
    cash_if_failed: Unread[float] = None
    farms: Unread[list[FarmShare]] = None
    is_forecast: bool | None = None  # release 1.1 did not say


@dataclass(frozen=True, kw_only=True)
class StoredAction:
    """One thing to do."""

    action: ActionKind
    by: Day | None
    date: Day | None
    end_date: Day | None
    farm: str | None
    turbines: list[StoredJob]
    # These two are for parts that go on the shelf, and not on a turbine.
    component: Unread[str] = None
    count: Unread[int] = None
    cash: Unread[float] = None
    reason: ActionReason
    why: str
    record: Unread[list[str]] = None


@dataclass(frozen=True, kw_only=True)
class StoredAlarm:
    """A failure or a finding that is open, by which a later plan knows a new one."""

    id: str
    component: str
    date: Day | None  # None for a flag
    fails_in: str | None  # None for a failure


@dataclass(frozen=True, kw_only=True)
class StoredRange:
    """When the next campaign is likely. None is never."""

    p10: Day | None
    p50: Day | None
    p90: Day | None


@dataclass(frozen=True, kw_only=True)
class StoredExtra:
    """What it would add to book the next campaign for one period."""

    period: int
    date: Day
    cost: float


@dataclass(frozen=True, kw_only=True)
class StoredDecision:
    """One group's decision on its first period that can be booked."""

    farm: str | None
    decision: Verdict
    period: int
    date: Day
    end_date: Day
    saves: float | None
    likely: StoredRange
    extra_cost: list[StoredExtra]
    saves_standard_error: float | None
    is_tie: bool


@dataclass(frozen=True, kw_only=True)
class StoredLifetime:
    """One learned lifetime."""

    component: str
    failures: int
    scale_years: float
    shape: Unread[float] = None


@dataclass(frozen=True, kw_only=True)
class StoredRest:
    """The work that `--due-within` left out, which the next plan is still compared with."""

    turbines: list[StoredTurbine]
    campaigns: list[StoredCampaign] = field(default_factory=list)
    actions: list[StoredAction] = field(default_factory=list)


@dataclass(frozen=True)
class PlannedWork:
    """A turbine's next visit or a campaign, on one side of a change."""

    status: VisitStatus | CampaignStatus
    date: Day
    end_date: Day
    components: tuple[str, ...]  # for a campaign, each as TURBINE/PART
    book_by: Day | None = field(default=None, compare=False)
    is_forecast: bool = field(default=False, compare=False)

    @property
    def is_booked(self) -> bool:
        """Whether it is ordered."""
        return self.status in (VisitStatus.BOOKED, CampaignStatus.BOOKED)


@dataclass(frozen=True, kw_only=True)
class StoredChange:
    """One difference from the earlier plan."""

    id: str
    change: ChangeKind
    before: PlannedWork | None
    after: PlannedWork | None
    cause: str | None
    is_campaign: bool


@dataclass(frozen=True, kw_only=True)
class StoredPart:
    """One part of the turbine that is explained."""

    name: str
    age: int
    chance_of_failing: float
    is_listed: bool
    extra_if_changed: float | None
    standard_error: float | None


@dataclass(frozen=True, kw_only=True)
class StoredDate:
    """What it would add to have the explained visit in another period."""

    period: int
    date: Day
    end_date: Day
    extra_cost: float
    standard_error: float | None


@dataclass(frozen=True, kw_only=True)
class StoredExplanation:
    """What `--explain` adds."""

    id: str
    parts: list[StoredPart]
    other_dates: list[StoredDate]
    extra_if_skipped: float | None
    extra_if_skipped_standard_error: float | None


@dataclass(frozen=True, kw_only=True)
class StoredPlan:
    """A whole plan. `not_due` and `explanation` are written only where there are any."""

    name: str
    currency: Unread[str] = None
    as_of: Day
    period_length: Unread[str] = None
    solver: Unread[str] = None
    turbines: list[StoredTurbine]
    campaigns: list[StoredCampaign] = field(default_factory=list)
    decisions: Unread[list[StoredDecision]] = None
    actions: list[StoredAction] = field(default_factory=list)
    actions_until: Day | None = None  # work with a later deadline is not among them
    outlook: Unread[list[OutlookYear]] = None
    expected_cost: Unread[Estimate] = None
    run_to_failure_cost: Unread[Estimate] = None
    saving: Unread[Estimate] = None
    confidence: Unread[Confidence] = None
    preset_figures: Unread[list[str]] = None
    run_to_failure: Unread[dict[str, str]] = None
    simulated_lives: Unread[int] = None
    seed: Unread[int] = None
    learned: list[StoredLifetime] = field(default_factory=list)
    alarms: list[StoredAlarm] | None = None  # release 1.1 did not keep these
    not_due: StoredRest | None = None
    changes: Unread[list[StoredChange]] = None
    explanation: Unread[StoredExplanation] = None

    @property
    def all_turbines(self) -> list[StoredTurbine]:
        """Its turbines, due or not."""
        return self.turbines + (self.not_due.turbines if self.not_due else [])

    @property
    def all_campaigns(self) -> list[StoredCampaign]:
        """Its campaigns, due or not."""
        return self.campaigns + (self.not_due.campaigns if self.not_due else [])

    @property
    def all_actions(self) -> list[StoredAction]:
        """Its actions, due or not."""
        return self.actions + (self.not_due.actions if self.not_due else [])

    @property
    def may_be_partial(self) -> bool:
        """Whether it is from release 1.0, which kept nothing of the work that was not due."""
        return self.alarms is None and all(each.last_replaced is None for each in self.turbines)
