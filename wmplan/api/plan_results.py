"""What `plan` returns."""

from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from wmplan.api.result import Result
from wmplan.domain.arrays import Floats
from wmplan.domain.changes import Changes
from wmplan.domain.cohort import Cohort
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine
from wmplan.planners.campaign.advice import BookingDecision, CampaignPlan
from wmplan.planners.campaign.alternatives import alternatives_on_a_campaign
from wmplan.planners.campaign.turbines import TurbineOutlooks
from wmplan.planners.lifecycle.advice import Advice
from wmplan.planners.lifecycle.alternatives import Alternatives, alternatives
from wmplan.planners.lifecycle.confidence import Confidence
from wmplan.planners.lifecycle.planner import Lifecycle
from wmplan.planners.lifecycle.saving import Saving


@dataclass(frozen=True)
class TurbinePlan:
    """One turbine's next visit, with its status and the last day to order it."""

    turbine: Turbine
    advice: Advice | None  # None for a turbine that is not in service
    book_by: date | None = None  # the last day to order what is not yet booked
    campaign: CampaignPlan | None = None  # that the visit is part of
    is_grouped: bool = False  # visited only since the vessel is there

    @property
    def period(self) -> int | None:
        return self.advice.period if self.advice else None

    @property
    def is_booked(self) -> bool:
        return any(each.period == self.period for each in self.turbine.bookings.values())

    @property
    def to_order(self) -> tuple[str, ...]:
        """The parts of the visit that are not booked for it."""
        names, bookings = self.turbine.design.names, self.turbine.bookings
        booked = [names[part] for part, each in bookings.items() if each.period == self.period]
        return (
            tuple(name for name in self.advice.components if name not in booked)
            if self.advice
            else ()
        )

    @cached_property
    def status(self) -> str:
        if self.advice is None:
            return self.turbine.service
        if self.period and self.period == self.turbine.booked_repair:
            return "booked"
        if any(self.turbine.failed):
            return {None: "not worth repairing", 1: "failed"}.get(self.period, "waiting")
        if self.period is None:
            return "run to failure"
        if self.is_booked or (self.campaign and self.campaign.status == "booked"):
            return "booked"
        return "overdue" if self.advice.overdue else "planned"

    @property
    def reason(self) -> str | None:
        """What calls for the visit."""
        if self.advice is None or self.period is None:
            return None
        if any(self.turbine.failed):
            return "failed"
        if self.is_booked:
            return "booked"
        names, forecasts = self.turbine.design.names, self.turbine.forecasts
        kinds = [
            each.kind for part, each in forecasts.items() if names[part] in self.advice.components
        ]
        return min(kinds, default="grouped" if self.is_grouped else "age")


Pricing = tuple[
    Cohort, Lifecycle | TurbineOutlooks
]  # some turbines, and the planner that priced them


@dataclass(frozen=True, repr=False)
class Plan(Result):
    """Each turbine's next visit, each farm's campaigns, and what they save."""

    spec: Spec
    turbines: tuple[TurbinePlan, ...]  # the most urgent first
    saving: Saving
    run_to_failure: dict[str, str]  # components that are never worth replacing early, and why
    due_by: int | None  # the last period kept, if the plan was cut to the work that is due
    seed: int
    extra_by_period: tuple[str, Floats] | None  # for the first planned visit: what moving it adds
    warnings: tuple[str, ...]
    campaigns: tuple[CampaignPlan, ...]  # the soonest first
    decisions: tuple[BookingDecision, ...]  # for each farm that shares a vessel
    confidence: Confidence | None = None  # where a lifetime is learned
    changes: Changes | None = None  # since an earlier plan
    explained: TurbinePlan | None = None
    not_due: tuple[TurbinePlan, ...] = ()  # left out by `due_within`
    campaigns_not_due: tuple[CampaignPlan, ...] = ()
    pricing: tuple[Pricing, ...] = field(default=(), repr=False, compare=False)

    def alternatives(self, turbine: TurbinePlan) -> Alternatives:
        """What other choices for a turbine in service would cost."""
        assert turbine.advice
        id = turbine.turbine.id
        cohort, planner = next(each for each in self.pricing if id in each[0].ids)
        planner = deepcopy(planner)  # so that what it remembers on the way is let go
        if isinstance(planner, TurbineOutlooks):
            return alternatives_on_a_campaign(planner, cohort.of_ids([id]).state, turbine.advice)
        return alternatives(planner, cohort.of_ids([id]).state, turbine.advice)
