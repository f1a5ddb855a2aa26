"""What a planner advises for a group's vessel: its campaigns, and today's decision."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from wmplan.domain.campaign import ANY_NUMBER, Booking, shares_of_a_vessel
from wmplan.domain.estimate import Estimate
from wmplan.domain.group import Group
from wmplan.domain.labels import Label
from wmplan.domain.plan.advice import Advice
from wmplan.domain.plan.days import WorkCalendar
from wmplan.domain.turbine import Turbine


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
    more_if_failed: float = 0.0  # in cash, where its parts will probably fail first

    @classmethod
    def of(cls, advice: Advice) -> "Job":
        """Return the job of an advised visit."""
        cash = advice.cash or 0
        more = advice.likely_failure.cash - cash if advice.likely_failure else 0
        return cls(advice.components, advice.cost or 0, cash, advice.lost_revenue or 0, more)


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
    cash_if_failed: float | None  # the same, where some of its parts will probably fail first
    lost_revenue: float  # in its work, and by its stopped turbines until then
    farms: tuple[FarmShare, ...]
    days: WorkCalendar = field(repr=False)
    needs_a_failure: bool = False  # it comes later or never unless more fails
    is_forecast: bool = False  # see `forecasts.py`; then it has no `book_by`
    is_bare: bool = False  # it was booked without a list
    places: int = ANY_NUMBER
    holders: frozenset[str] = frozenset()  # the turbines on its list that are booked or down

    def has_a_place_for(self, turbine: str) -> bool:
        """Tell whether a repair could go on it. Planned work that is not ordered would give way."""
        return turbine in self.holders or len(self.holders) < self.places

    @classmethod
    def of(
        cls, group: Group, status: CampaignStatus, period: int, jobs: Mapping[str, Job]
    ) -> "CampaignPlan":
        """Return a campaign of a group's vessel, with that vessel's cost and deadline."""
        assert group.campaign
        booked = group.campaign.booked
        vessel_cost = float(group.vessel.cost[period])
        book_by = {
            CampaignStatus.BOOK_NOW: group.fleet.calendar.as_of,
            CampaignStatus.EXPECTED: group.notice.book_by(period),
        }
        cash = vessel_cost + sum(job.cash for job in jobs.values())
        more_if_failed = sum(job.more_if_failed for job in jobs.values())
        return cls(
            farm=group.name,
            status=status,
            period=period,
            vessel_cost=vessel_cost,
            cost=vessel_cost + sum(job.cost for job in jobs.values()),
            turbines={id: job.components for id, job in jobs.items()},
            book_by=book_by.get(status),
            cash=cash,
            cash_if_failed=cash + more_if_failed if more_if_failed else None,
            lost_revenue=sum((job.lost_revenue for job in jobs.values()), 0.0),
            farms=tuple(_farm_shares(group, period, jobs)),
            days=_days(group, status, period, jobs),
            places=int(group.vessel.capacity[period]),
            holders=frozenset(id for id in jobs if _holds_its_place(group.by_id[id], period)),
            is_bare=any(booking.is_bare and booking.period == period for booking in booked),
        )


def _days(
    group: Group, status: CampaignStatus, period: int, turbines: Collection[str]
) -> WorkCalendar:
    """Return a campaign's days. Unless it is booked, it starts once any of its work can.

    One that is booked ahead of failures counts on all of its period's, and so comes at its end.
    """
    assert group.campaign
    days = WorkCalendar.of_vessel(group)
    last_day = days.end(period)
    if (
        status is CampaignStatus.BOOK_NOW
        and not turbines
        and group.campaign.can_start_on(last_day, days.calendar)
    ):
        return replace(days, ready=last_day)
    if status is CampaignStatus.BOOKED or not turbines:
        return days
    return days.with_parts_from(min(group.fleet.parts_ready(group.by_id[id]) for id in turbines))


def _holds_its_place(turbine: Turbine, period: int) -> bool:
    is_booked = any(booking.period == period for booking in turbine.bookings.values())
    return is_booked or any(turbine.failed)


def _farm_shares(group: Group, period: int, jobs: Mapping[str, Job]) -> Iterator[FarmShare]:
    """Yield the part of each farm that pays for a campaign."""
    farms = sorted(group.farms, key=str)
    farm_of = {id: group.by_id[id].farm for id in jobs}
    served = Counter(farm_of.values())
    in_service = Counter(each.farm for each in group.fleet.in_service if each.remaining >= period)
    shares = shares_of_a_vessel(
        served=np.array([served[farm] for farm in farms]),
        in_service=np.array([in_service[farm] for farm in farms]),
    )
    for farm, share in zip(farms, shares.tolist(), strict=True):
        if share:
            vessel_cost = share * float(group.vessel.cost[period])
            work = sum(job.cash for id, job in jobs.items() if farm_of[id] == farm)
            yield FarmShare(farm, served[farm], vessel_cost, vessel_cost + work)


@dataclass(frozen=True)
class VesselToCancel:
    """A booked vessel that is no longer worth keeping. The rest of a plan is made without it."""

    farm: str | None  # the name of its group
    booking: Booking
    saves: Estimate


@dataclass(frozen=True)
class BookingDecision:
    """Whether to book today: the first period within reach, or one whose work must be ordered."""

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
    soonest: int  # the first period in which it can, booked or not
    crane_by: date  # the last day to book the vessel alone for that period
    likely_needs_a_failure: bool  # that P50 comes later or never unless more fails


@dataclass(frozen=True)
class GroupSchedule:
    """One group's next visits, and its campaigns where a vessel ties its turbines together."""

    visits: Mapping[str, Advice]  # by turbine
    campaigns: tuple[CampaignPlan, ...] = ()
    decision: BookingDecision | None = None
