"""What a planner advises for one group, whichever algorithm it uses."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import ClassVar

from wmplan.domain.estimate import Estimate
from wmplan.domain.group import Group
from wmplan.domain.labels import Label
from wmplan.domain.plan.days import WorkCalendar

SLACK = 0.01  # choices are as good as each other while they differ by this share of the work's cost


@dataclass(frozen=True)
class Visit:
    """The next work on a turbine, as any planner advises it."""

    period: int | None  # None: no work is planned
    components: tuple[str, ...]


@dataclass(frozen=True)
class RepairCase:
    """Whether repairing a failed turbine in period 1 pays, in money of that period."""

    cost: float  # the failed parts and the mobilization, without the downtime
    earns_back: float  # the revenue of the remaining life, less the downtime and later work
    lost_revenue: float  # until the advised repair, or else the end of life, in today's money


@dataclass(frozen=True)
class LikelyFailure:
    """What to expect where a visit's parts will probably not last until it."""

    CHANCE: ClassVar[float] = 0.5  # above which a failure is probable

    component: str  # the likeliest to fail
    chance: float  # that any of them does
    cash: float  # for the same work, with that component failed


@dataclass(frozen=True)
class Advice(Visit):
    """One turbine's next visit, with the figures that a report gives."""

    cost: float | None  # as paid in that period: the cash, and the revenue lost in the work
    failure_probability: float  # up to the visit; with none planned, up to the end of life
    as_good: tuple[int, int] | None  # the first and last period that cost almost the same
    overdue: bool  # best done at once
    cost_to_go: float  # the planner's own estimate for the remaining life
    repair: RepairCase | None = None  # for a failed turbine that has a revenue
    is_grouped: bool = False  # visited only since the vessel is there
    cash: float | None = None  # for the parts and the mobilization
    lost_revenue: float | None = None  # in the work, and by a stopped turbine until then
    likely_failure: LikelyFailure | None = None

    @classmethod
    def no_visit(
        cls, failure_probability: float, cost_to_go: float, repair: RepairCase | None = None
    ) -> "Advice":
        """Return the advice to plan nothing."""
        return cls(
            period=None,
            components=(),
            cost=None,
            failure_probability=failure_probability,
            as_good=None,
            overdue=False,
            cost_to_go=cost_to_go,
            repair=repair,
        )


class CampaignStatus(Label):
    """How firm a campaign is."""

    BOOKED = "booked"
    BOOK_NOW = "book now"
    EXPECTED = "expected"


@dataclass(frozen=True)
class Job:
    """One turbine on a campaign's list. Its money is as in `Advice`."""

    components: tuple[str, ...]
    cost: float
    cash: float
    lost_revenue: float

    @classmethod
    def of(cls, advice: Advice) -> "Job":
        """Return the job of an advised visit."""
        return cls(advice.components, advice.cost or 0, advice.cash or 0, advice.lost_revenue or 0)


@dataclass(frozen=True)
class FarmShare:
    """One farm's part in a campaign."""

    farm: str | None
    turbines: int  # that are served
    vessel_cost: float
    cash: float  # for that share of the vessel, and for its own work


@dataclass(frozen=True)
class CampaignPlan:
    """A campaign and its list, if nothing more fails before it. Money is as paid."""

    farm: str | None  # the name of its group
    status: CampaignStatus
    period: int
    vessel_cost: float
    cost: float  # the cash, and the revenue that is lost in its work
    turbines: dict[str, tuple[str, ...]]  # by id, the parts to replace
    book_by: date | None  # the last day on which its vessel can be booked, unless it is
    cash: float  # for the vessel and all its work
    lost_revenue: float  # in its work, and by its stopped turbines until then
    farms: tuple[FarmShare, ...]
    days: WorkCalendar = field(repr=False)

    @classmethod
    def of(
        cls, group: Group, status: CampaignStatus, period: int, jobs: Mapping[str, Job]
    ) -> "CampaignPlan":
        """Return a campaign of a group's vessel, with that vessel's cost and deadline."""
        vessel_cost = float(group.vessel.cost[period])
        return cls(
            farm=group.name,
            status=status,
            period=period,
            vessel_cost=vessel_cost,
            cost=vessel_cost + sum(job.cost for job in jobs.values()),
            turbines={id: job.components for id, job in jobs.items()},
            book_by=None if status is CampaignStatus.BOOKED else group.notice.book_by(period),
            cash=vessel_cost + sum(job.cash for job in jobs.values()),
            lost_revenue=sum((job.lost_revenue for job in jobs.values()), 0.0),
            farms=tuple(_farm_shares(group, period, jobs)),
            days=work_calendar_of(group),
        )


def work_calendar_of(group: Group) -> WorkCalendar:
    """Return the days on which a group's vessel can come."""
    assert group.campaign
    return WorkCalendar(group.fleet.calendar, group.notice.ready, group.campaign.booked)


def _farm_shares(group: Group, period: int, jobs: Mapping[str, Job]) -> Iterator[FarmShare]:
    """Divide the vessel's cost by the turbines served, or by those in service if it serves none."""
    farm_of = group.farm_of
    served = Counter(farm_of[id] for id in jobs)
    paying = served or Counter(
        turbine.farm for turbine in group.fleet.in_service if turbine.remaining >= period
    )
    for farm in sorted(paying, key=str):
        vessel_cost = float(group.vessel.cost[period]) * paying[farm] / paying.total()
        work = sum(job.cash for id, job in jobs.items() if farm_of[id] == farm)
        yield FarmShare(farm, served[farm], vessel_cost, vessel_cost + work)


@dataclass(frozen=True)
class BookingDecision:
    """Whether to book the first period that can be booked on the planning date."""

    farm: str | None  # the name of its group
    period: int
    books: bool
    # By the choice that won, in simulated lives: booking that period against never booking it. It
    # is None where there is no choice, or where a failure in the coming days would turn it.
    saves: float | None
    saves_standard_error: float | None
    is_tie: bool  # the saving is a trifle, or within its noise
    is_forced: bool  # a failed turbine has no revenue, and so cannot wait
    is_open: bool  # that period is neither closed nor booked already
    likely: tuple[int | None, ...]  # P10, P50 and P90 of the next campaign that is not booked yet
    likely_book_by: date | None  # the last day to book that P50
    extra_by_period: dict[int, float]  # what having that campaign in each open period would add
    closed: tuple[int, ...]  # the periods in which the vessel cannot come
    days: WorkCalendar = field(repr=False)


@dataclass(frozen=True)
class GroupSchedule:
    """One group's next visits, and its campaigns where a vessel ties its turbines together."""

    visits: Mapping[str, Advice]  # by turbine
    campaigns: tuple[CampaignPlan, ...] = ()
    decision: BookingDecision | None = None


@dataclass(frozen=True)
class PartCase:
    """Why one part is on a visit's list, or off it."""

    name: str
    age: int  # in periods, at the start of period 1
    chance_of_failing: float  # by itself, up to the visit or else the end of life
    is_listed: bool
    extra_if_changed: float | None  # of dropping or adding it; None where that is no choice
    median_life: float  # of such parts, in periods
    can_be_changed: bool  # it has not failed, is not booked, and is not the only one listed
    standard_error: float | None = None  # of that extra cost, where it is simulated

    def simulated(self, extra: Estimate | None) -> "PartCase":
        """Return the case with a simulated cost of changing it, if there is one."""
        if extra is None:
            return self
        return replace(self, extra_if_changed=extra.mean, standard_error=extra.standard_error)


@dataclass(frozen=True)
class Alternatives:
    """What a turbine's other choices would add, over its remaining life and in today's money."""

    parts: tuple[PartCase, ...]
    extra_by_period: dict[int, float]  # of having the visit in other periods
    extra_if_skipped: float | None  # of planning no visit until something fails
    # Where those are simulated, their standard errors.
    error_by_period: dict[int, float | None] = field(default_factory=dict)
    error_if_skipped: float | None = None

    @classmethod
    def simulated(
        cls,
        parts: tuple[PartCase, ...],
        by_period: Mapping[int, Estimate],
        if_skipped: Estimate | None,
    ) -> "Alternatives":
        """Return alternatives that were priced by simulation."""
        return cls(
            parts,
            extra_by_period={period: extra.mean for period, extra in by_period.items()},
            extra_if_skipped=if_skipped.mean if if_skipped else None,
            error_by_period={period: extra.standard_error for period, extra in by_period.items()},
            error_if_skipped=if_skipped.standard_error if if_skipped else None,
        )

    @classmethod
    def of_parts_only(cls, parts: tuple[PartCase, ...]) -> "Alternatives":
        """Return the alternatives to a visit that can be neither moved nor skipped."""
        return cls(parts, extra_by_period={}, extra_if_skipped=None)
