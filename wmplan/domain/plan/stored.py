"""A plan as it is stored: these classes are the keys of its JSON, in their order.

A plan is written from them, and `--previous` reads it back by them. A key has a default unless
every release has written it and a comparison needs it, so that older plans keep opening.
"""

import datetime
from dataclasses import dataclass, field
from enum import StrEnum

from wmplan.domain.estimate import Estimate
from wmplan.domain.plan.advice import CampaignStatus
from wmplan.domain.plan.saving import Confidence
from wmplan.domain.plan.turbines import RemainingLife, VisitReason, VisitStatus

Day = datetime.date  # some keys are called `date`


class ChangeKind(StrEnum):
    """How a visit or a campaign differs from the earlier plan's."""

    NEW = "new"
    MOVED = "moved"
    SCOPE = "scope"
    BOOKED = "booked"
    DONE = "done"
    DROPPED = "dropped"


class Verdict(StrEnum):
    """A booking decision."""

    BOOK_NOW = "book now"
    WAIT = "do not book yet"


@dataclass(frozen=True, kw_only=True)
class StoredTurbine:
    """One turbine's next visit. These are the CSV's columns too."""

    id: str
    farm: str | None = None
    status: VisitStatus
    period: int | None = None
    date: Day | None
    end_date: Day | None
    components: list[str]
    failed: list[str]
    cost: float | None = None
    failure_probability: float | None = None
    earliest_date: Day | None = None
    latest_date: Day | None = None
    type: str | None = None
    book_by: Day | None = None
    reason: VisitReason | None = None
    remaining_life: dict[str, RemainingLife] = field(default_factory=dict)
    booked: dict[str, Day] = field(default_factory=dict)
    repair_cost: float | None = None
    repair_earns_back: float | None = None
    lost_revenue: float | None = None
    last_replaced: dict[str, Day] | None = None  # release 1.0 did not keep these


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
    period: int | None = None
    date: Day
    end_date: Day
    book_by: Day | None = None
    cost: float | None = None
    vessel_cost: float | None = None
    turbines: list[StoredJob]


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


@dataclass(frozen=True, kw_only=True)
class StoredLifetime:
    """One learned lifetime."""

    component: str
    failures: int
    scale_years: float
    shape: float | None = None


@dataclass(frozen=True, kw_only=True)
class StoredRest:
    """The work that `--due-within` left out, which the next plan is still compared with."""

    turbines: list[StoredTurbine]
    campaigns: list[StoredCampaign] = field(default_factory=list)


@dataclass(frozen=True)
class PlannedWork:
    """A turbine's next visit or a campaign, on one side of a change."""

    status: VisitStatus | CampaignStatus
    date: Day
    end_date: Day
    components: tuple[str, ...]  # for a campaign, each as TURBINE/PART
    book_by: Day | None = field(default=None, compare=False)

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


@dataclass(frozen=True, kw_only=True)
class StoredDate:
    """What it would add to have the explained visit in another period."""

    period: int
    date: Day
    end_date: Day
    extra_cost: float


@dataclass(frozen=True, kw_only=True)
class StoredExplanation:
    """What `--explain` adds."""

    id: str
    parts: list[StoredPart]
    other_dates: list[StoredDate]
    extra_if_skipped: float | None


@dataclass(frozen=True, kw_only=True)
class StoredPlan:
    """A whole plan. `not_due` and `explanation` are written only where there are any."""

    name: str
    currency: str | None = None
    as_of: Day
    period_length: str | None = None
    solver: str | None = None
    turbines: list[StoredTurbine]
    campaigns: list[StoredCampaign] = field(default_factory=list)
    decisions: list[StoredDecision] = field(default_factory=list)
    expected_cost: Estimate | None = None
    run_to_failure_cost: Estimate | None = None
    saving: Estimate | None = None
    confidence: Confidence | None = None
    preset_figures: list[str] = field(default_factory=list)
    run_to_failure: dict[str, str] = field(default_factory=dict)
    simulated_lives: int | None = None
    seed: int | None = None
    learned: list[StoredLifetime] = field(default_factory=list)
    not_due: StoredRest | None = None
    changes: list[StoredChange] = field(default_factory=list)
    explanation: StoredExplanation | None = None

    @property
    def all_turbines(self) -> list[StoredTurbine]:
        """Its turbines, due or not."""
        return self.turbines + (self.not_due.turbines if self.not_due else [])

    @property
    def all_campaigns(self) -> list[StoredCampaign]:
        """Its campaigns, due or not."""
        return self.campaigns + (self.not_due.campaigns if self.not_due else [])
