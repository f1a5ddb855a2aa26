"""What a planner advises for one group, whichever algorithm it uses."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from wmplan.domain.group import Group
from wmplan.domain.labels import Label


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
class Advice(Visit):
    """One turbine's next visit, with the figures that a report gives."""

    cost: float | None  # as paid in that period
    failure_probability: float  # up to the visit; with none planned, up to the end of life
    as_good: tuple[int, int] | None  # the first and last period that cost almost the same
    overdue: bool  # best done at once
    cost_to_go: float  # the planner's own estimate for the remaining life
    repair: RepairCase | None = None  # for a failed turbine that has a revenue
    is_grouped: bool = False  # visited only since the vessel is there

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
class CampaignPlan:
    """A campaign and its list, if nothing more fails before it."""

    farm: str | None  # the name of its group
    status: CampaignStatus
    period: int
    vessel_cost: float
    cost: float  # of the vessel and all its work, as paid
    turbines: dict[str, tuple[str, ...]]  # by id, the parts to replace
    book_by: date | None  # the last day on which its vessel can be booked, unless it is

    @classmethod
    def of(
        cls,
        group: Group,
        status: CampaignStatus,
        period: int,
        turbines: dict[str, tuple[str, ...]],
        cost_of_work: float,
    ) -> "CampaignPlan":
        """Return a campaign of a group's vessel, with that vessel's cost and deadline."""
        vessel_cost = float(group.vessel.cost[period])
        return cls(
            farm=group.name,
            status=status,
            period=period,
            vessel_cost=vessel_cost,
            cost=vessel_cost + cost_of_work,
            turbines=turbines,
            book_by=None if status is CampaignStatus.BOOKED else group.book_by(period),
        )


@dataclass(frozen=True)
class BookingDecision:
    """Whether to book the first period that can be booked on the planning date."""

    farm: str | None  # the name of its group
    period: int
    books: bool
    saves: float | None  # by the choice that won; None where the period is closed or booked
    likely: tuple[int | None, ...]  # P10, P50 and P90 of the next campaign that is not booked yet
    likely_book_by: date | None  # the last day to book that P50
    extra_by_period: dict[int, float]  # what having that campaign in each open period would add
    closed: tuple[int, ...]  # the periods in which the vessel cannot come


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


@dataclass(frozen=True)
class Alternatives:
    """What a turbine's other choices would add, over its remaining life and in today's money."""

    parts: tuple[PartCase, ...]
    extra_by_period: dict[int, float]  # of having the visit in other periods
    extra_if_skipped: float | None  # of planning no visit until something fails

    @classmethod
    def of_parts_only(cls, parts: tuple[PartCase, ...]) -> "Alternatives":
        """Return the alternatives to a visit that can be neither moved nor skipped."""
        return cls(parts, extra_by_period={}, extra_if_skipped=None)
