"""One turbine's place in a plan: its status, its reason and its deadline."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import Enum, auto
from functools import cached_property

from wmplan.domain.calendar import Calendar, Duration
from wmplan.domain.estimate import Estimate
from wmplan.domain.forecast import Finding, Forecast
from wmplan.domain.labels import Label
from wmplan.domain.plan.advice import SLACK, Advice, LikelyFailure, RepairCase
from wmplan.domain.plan.campaigns import BookingDecision, CampaignPlan
from wmplan.domain.plan.days import WorkCalendar
from wmplan.domain.service import Service
from wmplan.domain.turbine import Turbine


class VisitStatus(Label):
    """Where a turbine's next visit stands."""

    FAILED = "failed"  # and is to be repaired now
    WAITING = "waiting"  # has failed, and is to be repaired later
    NOT_WORTH_REPAIRING = "not worth repairing"
    OVERDUE = "overdue"
    PLANNED = "planned"
    BOOKED = "booked"
    RUN_TO_FAILURE = "run to failure"
    PAST_ITS_LIFE = Service.PAST_ITS_LIFE.value
    NOT_COMMISSIONED = Service.NOT_COMMISSIONED.value


class VisitReason(Label):
    """What calls for a visit."""

    FAILED = "failed"
    BOOKED = "booked"
    FINDING = "finding"
    SIGNAL = "signal"
    GROUPED = "grouped"  # the vessel is there anyway
    AGE = "age"


class BookingTrouble(Enum):
    """Why a booking may no longer be the right one."""

    WILL_FAIL_FIRST = auto()
    REPAIRED_APART = auto()  # its part has failed, and is not repaired on the booked date
    STANDS_UNTIL_THEN = auto()


@dataclass(frozen=True)
class RemainingLife:
    """The days by which a part has failed with a chance of 5%, 50% and 95%. None is never."""

    p05: date | None
    p50: date | None
    p95: date | None

    @classmethod
    def of(cls, forecast: Forecast, calendar: Calendar) -> "RemainingLife":
        """Return the days that a finding or a signal gives."""

        def day(periods: float | None) -> date | None:
            if periods is None:
                return None
            last_day = calendar.after(calendar.start(1), Duration(periods)) - timedelta(1)
            return max(last_day, calendar.as_of)

        return cls(*map(day, forecast.time_by_which([0.05, 0.5, 0.95])))


@dataclass(frozen=True)
class TurbinePlan:
    """One turbine's next visit, with its status and the last day to order it."""

    turbine: Turbine
    advice: Advice | None  # None for a turbine that is not in service
    days: WorkCalendar = field(repr=False)  # on which its visit can be
    book_by: date | None = None  # the last day to order what is not yet booked
    campaign: CampaignPlan | None = None  # that the visit is part of
    is_grouped: bool = False  # visited only since the vessel is there
    # Of its group, where it must wait for a vessel.
    decision: BookingDecision | None = field(default=None, hash=False)
    # By component, for each part with a finding or a signal.
    remaining_life: Mapping[str, RemainingLife] = field(default_factory=dict, hash=False)
    parts_by: date | None = None  # the last day to order its parts, where they take time to come
    is_forecast: bool = False  # see `forecasts.py`; then it has neither deadline

    @property
    def period(self) -> int | None:
        """The period of the visit, if there is one."""
        return self.advice.period if self.advice else None

    @property
    def components(self) -> tuple[str, ...]:
        """The parts that the visit replaces."""
        return self.advice.components if self.advice else ()

    @property
    def repair(self) -> RepairCase | None:
        """Whether a repair pays, for a failed turbine that has a revenue."""
        return self.advice.repair if self.advice else None

    @property
    def likely_failure(self) -> LikelyFailure | None:
        """What to expect, if the visit's parts will probably not last until it."""
        return self.advice.likely_failure if self.advice else None

    @property
    def slack(self) -> float:
        """The difference in cost within which another choice is as good as the visit."""
        return SLACK * ((self.advice and self.advice.cost) or 0)

    def is_beaten_by(self, extra: Estimate) -> bool:
        """Tell whether a simulation has found another choice to be cheaper beyond doubt."""
        return extra.standard_error is not None and extra.mean < 0 and extra.is_clear_of(self.slack)

    @property
    def is_down(self) -> bool:
        """Whether any part has failed."""
        return any(self.turbine.failed)

    @property
    def is_booked(self) -> bool:
        """Whether any part is booked for the visit."""
        return any(booking.period == self.period for booking in self.turbine.bookings.values())

    @property
    def is_to_order_today(self) -> bool:
        """Whether the planning date is the last day to order the visit."""
        return self.book_by == self.days.calendar.as_of

    @property
    def booked_days(self) -> dict[str, date]:
        """The day for which each booked component is booked, on this visit or a later one."""
        names = self.turbine.design.names
        return {names[part]: booking.day for part, booking in self.turbine.bookings.items()}

    @property
    def booked_for_later(self) -> dict[str, date]:
        """The same for the components that this visit does not replace."""
        return {name: day for name, day in self.booked_days.items() if name not in self.components}

    @property
    def to_order(self) -> tuple[str, ...]:
        """The parts of the visit that are not booked for it, nor booked since they failed."""
        turbine = self.turbine
        booked = {
            turbine.design.names[part]
            for part, booking in turbine.bookings.items()
            if booking.period == self.period or self._keeps_its_repair(part)
        }
        return tuple(name for name in self.components if name not in booked)

    @cached_property
    def status(self) -> VisitStatus:
        """Where the visit stands."""
        if self.advice is None:
            return VisitStatus(self.turbine.service.value)
        if self.period is None:
            return VisitStatus.NOT_WORTH_REPAIRING if self.is_down else VisitStatus.RUN_TO_FAILURE
        if self.period == self.turbine.booked_repair or self._has_its_repair_recorded:
            return VisitStatus.BOOKED
        if self.is_down:
            is_today = self.days.start(self.period) == self.days.calendar.as_of
            return VisitStatus.FAILED if is_today else VisitStatus.WAITING
        is_on_a_bare_booking = self.campaign and self.campaign.is_bare  # which books its list
        if self.is_booked or is_on_a_bare_booking:
            return VisitStatus.BOOKED
        return VisitStatus.OVERDUE if self.advice.overdue else VisitStatus.PLANNED

    @property
    def _has_its_repair_recorded(self) -> bool:
        return any(map(self._keeps_its_repair, self.turbine.bookings))

    def _keeps_its_repair(self, part: int) -> bool:
        """With no revenue to price its wait, a stopped turbine calls for the soonest vessel."""
        calls_a_vessel = self.decision is not None and not self.turbine.design.revenue
        is_moved = calls_a_vessel and self.turbine.bookings[part].period != self.period
        return bool(self.turbine.was_booked_as_a_repair(part)) and not is_moved

    @property
    def is_still_open(self) -> bool:
        """Whether the visit is planned work that has no fixed date yet."""
        return self.status in (VisitStatus.PLANNED, VisitStatus.OVERDUE)

    @property
    def reason(self) -> VisitReason | None:
        """What calls for the visit, if there is one."""
        if self.period is None:
            return None
        if self.is_down:
            return VisitReason.FAILED
        if self.is_booked:
            return VisitReason.BOOKED
        names = self.turbine.design.names
        forecasts = self.turbine.forecasts.items()
        evidence = [forecast for part, forecast in forecasts if names[part] in self.components]
        if any(isinstance(forecast, Finding) for forecast in evidence):
            return VisitReason.FINDING
        if evidence:
            return VisitReason.SIGNAL
        return VisitReason.GROUPED if self.is_grouped else VisitReason.AGE

    @cached_property
    def booking_troubles(self) -> dict[int, BookingTrouble]:
        """What is amiss with each booking that has anything, by the part's position."""
        turbine = self.turbine
        soonest = self.decision.soonest if self.decision else 1
        troubles = {}
        for part, booking in turbine.bookings.items():
            if turbine.was_booked_as_a_repair(part):  # its date was chosen for that
                continue
            forecast = turbine.forecasts.get(part)
            lasts_until_then = math.exp(forecast.steps(booking.period).sum()) if forecast else 1.0
            if 1 - lasts_until_then > LikelyFailure.CHANCE:
                troubles[part] = BookingTrouble.WILL_FAIL_FIRST
            elif turbine.failed[part] and self.period != booking.period:
                troubles[part] = BookingTrouble.REPAIRED_APART
            elif turbine.failed[part] and booking.period > soonest:
                troubles[part] = BookingTrouble.STANDS_UNTIL_THEN
        return troubles
