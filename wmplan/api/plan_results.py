"""What `plan` returns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from wmplan.api.result import Result
from wmplan.domain.arrays import Floats
from wmplan.domain.plan.actions import Action
from wmplan.domain.plan.advice import Alternatives
from wmplan.domain.plan.campaigns import BookingDecision, CampaignPlan, CampaignStatus
from wmplan.domain.plan.changes import Changes
from wmplan.domain.plan.future import Lull, OutlookYear
from wmplan.domain.plan.saving import Confidence, Saving
from wmplan.domain.plan.schedule import decisions_on
from wmplan.domain.plan.turbines import TurbinePlan
from wmplan.domain.spec import Spec
from wmplan.planners.pricing import GroupTables, Repricer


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
    actions: tuple[Action, ...]  # by their deadlines, and then the reviews
    actions_until: date  # work with a later deadline is not among them
    outlook: tuple[OutlookYear, ...]
    lull: Lull | None  # where there is no action
    confidence: Confidence | None = None  # where a lifetime is learned
    changes: Changes | None = None  # since an earlier plan
    explained: TurbinePlan | None = None
    not_due: tuple[TurbinePlan, ...] = ()  # left out by `due_within`
    campaigns_not_due: tuple[CampaignPlan, ...] = ()
    actions_not_due: tuple[Action, ...] = ()
    has_news: bool = True  # else `due_within` has left nothing to print
    uncut: "Plan | None" = field(default=None, compare=False)  # as it was before `due_within`
    # The arrays that the plan was priced by, from which `alternatives` are worked out on demand.
    pricing: tuple[GroupTables, ...] = field(default=(), repr=False, compare=False)
    monitoring_is_enough: bool = False  # replacing by age adds next to nothing to the alarms
    explanation: Alternatives | None = field(default=None, init=False)  # of the one `explained`

    def __post_init__(self) -> None:
        if self.explained:
            object.__setattr__(self, "explanation", self.alternatives(self.explained))

    @property
    def due_decisions(self) -> tuple[BookingDecision, ...]:
        """The decisions of the farms that have any work left in the plan, or booked."""
        booked = (item for item in self.campaigns_not_due if item.status is CampaignStatus.BOOKED)
        return decisions_on(self.turbines, (*self.campaigns, *booked), self.decisions)

    @property
    def is_to_run_to_failure(self) -> bool:
        """Whether it is its own baseline, as it is where no early replacement ever pays."""
        has_early_work = any(plan.is_still_open for plan in (*self.turbines, *self.not_due))
        return bool(self.saving.lives) and not (self.saving.saving.mean or has_early_work)

    @property
    def whole(self) -> "Plan":
        """The plan with nothing left out by `due_within`, and with no explanation."""
        return replace(self.uncut or self, explained=None)

    def alternatives(self, turbine: TurbinePlan) -> Alternatives:
        """Return what other choices for a turbine would cost."""
        return Repricer(self.pricing).alternatives(turbine)

    def alternatives_of_each(
        self, turbines: Iterable[TurbinePlan], *, simulates: bool = True
    ) -> Iterator[Alternatives]:
        """Yield the same for many turbines.

        On a campaign, each turbine's choices take some seconds to simulate. With `simulates=False`,
        they are left out.
        """
        repricer = Repricer(self.pricing)
        return (repricer.alternatives(turbine, simulates=simulates) for turbine in turbines)
