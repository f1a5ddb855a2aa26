"""What has become of the work that was booked on a turbine.

A booking in the journal has its day, so the first later event that bears on it decides. One in the
spec has none. It is taken as done if the part is nearly new, and else as made since the part was.
"""

from datetime import date, timedelta

from wmplan.domain.calendar import YEAR_DAYS, Calendar, Duration
from wmplan.domain.history.events import (
    LAST_ROW,
    Cleared,
    Event,
    Failed,
    Inspected,
    Moment,
    Replaced,
    WorkBooked,
    WorkCancelled,
)
from wmplan.domain.history.loose_ends import Fate, LooseEnd
from wmplan.domain.history.remarks import Concern, Remark
from wmplan.domain.history.settled import settled
from wmplan.domain.service import Service
from wmplan.domain.turbine import Turbine

# A heuristic: a part is nearly new for this share of its mean life, and for a year at most.
_NEARLY_NEW = 0.25
_LONGEST_ORDERING_DAYS = 10 * YEAR_DAYS
_SLIGHTLY_EARLY_DAYS = 31  # work that is logged this near its booking is that work
_LEAST_TIME_TO_CONFIRM = timedelta(days=7)
_GRACE = timedelta(days=30)  # after that, for which unconfirmed work still counts as done


def booked_work(
    turbine: Turbine, calendar: Calendar, lead_time: Duration, remarks: list[Remark]
) -> tuple[dict[int, WorkBooked], tuple[LooseEnd, ...]]:
    """Return the bookings that are still to be done, by the part's position, and the loose ends."""
    booked: dict[int, WorkBooked] = {}
    loose_ends = []
    orders = [work for work in turbine.history.of(WorkBooked) if work.is_known_on(calendar.as_of)]
    for work in sorted(orders, key=lambda work: work.made):
        part = turbine.design.names.index(work.component)
        outcome = _Order(work, turbine, calendar, remarks).outcome(lead_time)
        if isinstance(outcome, LooseEnd):
            loose_ends.append(outcome)
        elif outcome and booked.setdefault(part, work).for_day != work.for_day:
            name = turbine.name_of(part)
            remarks.append(Remark(Concern.WORK_BOOKED_TWICE, work, name, booked[part].for_day))
    return booked, tuple(loose_ends)


def confirm_by(day: date, calendar: Calendar) -> date:
    """Return the day by which work that was booked for this one should be logged."""
    end_of_its_period = Calendar(calendar.period, day).end(1)
    return max(end_of_its_period, day + _LEAST_TIME_TO_CONFIRM)


def taken_as_done_until(day: date, calendar: Calendar) -> date:
    """Return the last day on which a plan takes such work as done without its being logged."""
    return confirm_by(day, calendar) + _GRACE


class _Order:
    """One booking of one part, beside that part's other events."""

    def __init__(
        self, work: WorkBooked, turbine: Turbine, calendar: Calendar, remarks: list[Remark]
    ) -> None:
        self._work = work
        self._turbine = turbine
        self._calendar = calendar
        self._remarks = remarks
        self._known = turbine.history.of_component(work.component).known_on(calendar.as_of)
        self._settled = settled(self._known)
        self._replaced = turbine.last_replaced.get(work.component)
        named = (event for event in self._known.of(WorkCancelled) if event.for_day == work.for_day)
        self._cancellation = next(named, None)

    def outcome(self, lead_time: Duration) -> WorkBooked | LooseEnd | None:
        """Return the booking if it is open, its loose end if it has one, and else None."""
        work = self._work
        if not (work.is_dated or self._cancellation) and self._is_nearly_new(lead_time):
            return self._taken_as_done()
        if work.is_dated and self._was_done_before_it_was_recorded():
            return None
        for event in self._later_events():
            if self._is_closed_by(event):
                return None
            if fate := self._lapses_by(event):
                return self._lapsed(fate, event.moment)
        if work.for_day < self._calendar.as_of:
            return self._not_logged()
        if not self._is_in_service():
            self._remark(Concern.WORK_OUT_OF_SERVICE)
            return self._lapsed(Fate.OUT_OF_SERVICE)
        return work

    def _later_events(self) -> list[Event]:
        work = self._work
        since = work.moment
        if not work.is_dated and self._cancellation:  # then it stood on that day
            replacement = self._settled.before(self._cancellation).latest(Replaced)
            since = replacement.moment if replacement else work.made
        elif not work.is_dated:
            since = (self._replaced or date.min, LAST_ROW)
        later = [event for event in self._settled.events if event.is_dated and event.moment > since]
        return sorted(later, key=lambda event: event.moment)

    def _is_closed_by(self, event: Event) -> bool:
        """Tell whether an event does the work, cancels it, or books it anew and leaves no order."""
        day = self._work.for_day
        match event:
            case Replaced():
                return not self._is_long_before(event.day)
            case WorkCancelled():
                return event.for_day in (None, day)
            case WorkBooked():
                is_as_late = self._calendar.is_same_period(event.for_day, day)
                return event.day >= day or (event.for_day <= day and is_as_late)
        return False

    def _lapses_by(self, event: Event) -> Fate | None:
        match event:
            case Replaced():
                return Fate.REPLACED_SOONER
            case WorkBooked() if event.for_day < self._work.for_day:
                return Fate.BROUGHT_FORWARD
            case Cleared() if self._was_for_an_alarm(event):
                return Fate.CLEARED
        return None

    def _was_for_an_alarm(self, cleared: Cleared) -> bool:
        """Tell whether the work was booked for the failure or the finding that is cleared."""
        work = self._work
        if not work.is_dated:
            alarms = self._turbine.in_force.of_component(work.component)
            is_near = (work.for_day - cleared.day).days <= YEAR_DAYS
            is_open = any(isinstance(event, Failed | Inspected) for event in alarms.events)
            return is_near and not is_open
        return any(
            event.made < work.moment
            for event in self._known.events
            if isinstance(event, Failed | Inspected) and event.day >= (self._replaced or date.min)
        )

    def _lapsed(self, fate: Fate, moment: Moment | None = None) -> LooseEnd | None:
        work = self._work
        if work.for_day < self._calendar.as_of:
            return None
        is_dealt_with = any(
            isinstance(event, WorkBooked)
            or (isinstance(event, WorkCancelled) and self._is_closed_by(event))
            for event in self._later_events()
        )
        # Without a day of its own, a booking in the spec may be a relic of work that is done.
        holds_its_vessel = work.is_dated or fate in (Fate.CLEARED, Fate.BROUGHT_FORWARD)
        return LooseEnd(
            fate,
            work.for_day,
            work.component,
            is_to_cancel=not is_dealt_with,
            holds_its_vessel_since=work.made if holds_its_vessel else None,
            lapsed_at=moment or work.made,
        )

    def _not_logged(self) -> LooseEnd | None:
        work = self._work
        if self._turbine.service is not Service.IN_SERVICE:
            return None
        if self._calendar.as_of <= taken_as_done_until(work.for_day, self._calendar):
            return LooseEnd(Fate.UNCONFIRMED, work.for_day, work.component)
        self._remark(Concern.WORK_NOT_LOGGED)
        return LooseEnd(Fate.NEVER_CONFIRMED, work.for_day, work.component)

    def _taken_as_done(self) -> LooseEnd | None:
        """Close a booking in the spec. Done long before its day, the order might still stand."""
        assert self._replaced
        if not self._is_long_before(self._replaced):
            return None
        loose_end = self._lapsed(Fate.REPLACED_SOONER)
        if loose_end:
            self._remark(Concern.WORK_TAKEN_AS_DONE)
        return loose_end

    def _was_done_before_it_was_recorded(self) -> bool:
        """Tell whether a replacement on or after the booked day precedes the booking's own row."""
        earlier = self._settled.before(self._work)
        replacement = earlier.latest(Replaced)
        if replacement is None or replacement.day < self._work.for_day:
            return False
        failures = (failure for failure in earlier.of(Failed) if failure.is_dated)
        return not any(failure.moment > replacement.moment for failure in failures)

    def _is_nearly_new(self, lead_time: Duration) -> bool:
        """Tell whether the part's last replacement was the one that the spec books.

        The log may show the work a little early, or the part may have failed since it was ordered.
        So a replacement is taken as this one if the part would be nearly new when it had to be
        ordered. That holds even if the new part has failed since.
        """
        if self._replaced is None:
            return False
        period = self._calendar.period
        design = self._turbine.design
        ordering_days = max(period.count(lead_time), 1) * period.length_days
        component = design.components[design.names.index(self._work.component)]
        nearly_new_days = min(YEAR_DAYS, component.lifetime.mean * period.length_days * _NEARLY_NEW)
        recent = timedelta(min(ordering_days, _LONGEST_ORDERING_DAYS) + nearly_new_days)
        return self._work.for_day - self._replaced <= recent

    def _is_long_before(self, day: date) -> bool:
        slightly_early = max(self._calendar.period.length_days, _SLIGHTLY_EARLY_DAYS)
        return (self._work.for_day - day).days > slightly_early

    def _is_in_service(self) -> bool:
        turbine = self._turbine
        period = self._calendar.number(self._work.for_day)
        return turbine.service is Service.IN_SERVICE and period <= turbine.remaining

    def _remark(self, concern: Concern) -> None:
        part = f"{self._turbine.id}/{self._work.component}"
        self._remarks.append(Remark(concern, self._work, part, self._replaced))
