"""The rows that `record` is about to write, checked against the fleet on their day."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from wmplan.api.record_repeats import first_recorded, was_cancelled
from wmplan.domain.group import Group
from wmplan.domain.history.campaigns import days_ordered
from wmplan.domain.history.events import (
    LAST_ROW,
    Commissioned,
    Event,
    Failed,
    PartEvent,
    WorkBooked,
)
from wmplan.domain.history.fold import Folded, fleet_on
from wmplan.domain.history.loose_ends import Fate
from wmplan.domain.history.remarks import Concern, Remark
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine
from wmplan.errors import InputError, listing
from wmplan.inputs.records.journal import EventName, JournalRow
from wmplan.inputs.spec.bookings import farm_of_a_vessel
from wmplan.inputs.spec.journal_events import CellError, part_event, vessel_event
from wmplan.inputs.spec.remarks import about_a_flag, booking_fault
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.tables import fold

_NEWEST_ROW = LAST_ROW - 1
_OPTIONS = {"date": "--on", "for": "--for", "fails_in": "--fails-in", "farm": "--farm"}
_TOO_LATE = (Concern.WORK_OUT_OF_SERVICE, Concern.CAMPAIGN_AFTER_END_OF_LIFE)


class Draft:
    """Making one checks everything, and raises InputError with the mend."""

    def __init__(self, spec: Spec, asked: JournalRow, targets: Sequence[str]) -> None:
        """`spec` is on the day of the event, and `asked` is its row without a part."""
        self.spec = spec
        self.rows: list[JournalRow] = []
        self.repeats: list[JournalRow] = []
        self.consequences: list[str] = []
        self.warnings: list[str] = []
        self._asked = asked
        self._vessel_of = {farm: spec.regions.get(farm, farm) for farm in spec.campaigns}
        self._of_turbines: dict[str, list[Event]] = {}
        self._of_vessels: dict[str | None, list[Event]] = {}
        try:
            for turbine, component in self._parts(targets):
                self._add_part(turbine, component, asked)
            if not targets:
                self._add_vessel()
        except CellError as error:
            raise InputError(f"{_OPTIONS.get(error.column, asked.event)}: {error}") from None
        self._check_the_outcome()

    def _parts(self, written: Sequence[str]) -> list[tuple[Turbine, str]]:
        turbines = self.spec.turbines
        farm = self._asked.farm
        targets = Targets(turbines)
        parts = {}
        for text in written:
            try:
                index, part = targets.both(text.strip(), farm)
            except ValueError as error:
                raise InputError(f"{self._asked.event} {text}: {error}") from None
            turbine = turbines[index]
            its_names = (turbine.farm, self.spec.regions.get(turbine.farm))
            if farm and fold(farm) not in [fold(name) for name in its_names if name]:
                raise CellError("farm", f"{turbine.id} is not at {farm!r}; mend one")
            parts[index, part] = (turbine, turbine.design.names[part])
        return list(parts.values())

    def _add_part(self, turbine: Turbine, component: str, asked: JournalRow) -> None:
        # The id goes without its farm, so that it holds whether or not another farm uses it too.
        id = turbine.id.removeprefix(f"{turbine.farm}/")
        row = replace(asked, farm=turbine.farm, turbine=id, component=component)
        event = self._event_of(row, turbine)
        if day := first_recorded(event, turbine):
            self.repeats.append(replace(row, day=day))
            return
        if row.event is EventName.CANCELLATION:
            row = replace(row, for_day=_booking_to_cancel(row, turbine))
            event = self._event_of(row, turbine)
        alarms = [alarm for alarm in turbine.alarms if alarm.component == component]
        name = f"{turbine.id}/{component}"
        if row.event is EventName.CLEARED and not alarms:
            raise InputError(
                f"cleared {name}: it has no failure or finding on {row.day}; check it, and --on"
            )
        if row.event is EventName.REPLACEMENT and any(isinstance(each, Failed) for each in alarms):
            self.consequences.append(f"That repairs the failure of {name}.")
        self.rows.append(row)
        self._of_turbines.setdefault(turbine.id, []).append(event)

    def _event_of(self, row: JournalRow, turbine: Turbine) -> PartEvent:
        assert row.component
        commissioning = turbine.history.latest(Commissioned)
        commissioned = None if not commissioning or commissioning.is_assumed else commissioning.day
        return part_event(row, _NEWEST_ROW, row.component, commissioned, self.spec.calendar.period)

    def _add_vessel(self) -> None:
        asked = self._asked
        if not (asked.event.is_about_an_order and self._vessel_of):
            turbine = self.spec.turbines[0]
            raise InputError(f"{asked.event}: say of which part, as in {turbine.name_of(0)}")
        try:
            farm = farm_of_a_vessel(asked.farm, self._vessel_of)
        except ValueError as error:
            raise CellError("farm", str(error)) from None
        group = next(each for each in self.spec.groups(self.spec.turbines) if farm in each.farms)
        row = replace(asked, farm=group.name)
        if asked.event is EventName.CANCELLATION:
            self._cancel_campaign(group, row)
        elif asked.for_day in days_ordered(group):
            self.repeats.append(row)
        else:
            self._add_vessel_row(row)

    def _add_vessel_row(self, row: JournalRow) -> None:
        farm, event = vessel_event(row, _NEWEST_ROW, self._vessel_of)
        self.rows.append(row)
        self._of_vessels.setdefault(farm, []).append(event)

    def _cancel_campaign(self, group: Group, row: JournalRow) -> None:
        """Withdraw a campaign, with a row for each of its days and each part on its list."""
        assert group.campaign
        work = [
            (turbine, component, day)
            for turbine in group.fleet.turbines
            for component, day in _bookings_of(turbine)
        ]
        ordered = days_ordered(group)
        days = ordered | {day for _, _, day in work}
        if row.for_day and row.for_day not in days and was_cancelled(group, row.for_day):
            self.repeats.append(row)
            return
        coming = [booking.day for booking in group.campaign.booked]
        chosen = row.for_day if row.for_day in days else _one_of(coming, row, "the vessel")
        assert chosen
        calendar = self.spec.calendar
        for day in sorted(ordered):
            if calendar.is_same_period(day, chosen):
                self._add_vessel_row(replace(row, for_day=day))
        for turbine, component, day in work:
            if calendar.is_same_period(day, chosen):
                self._add_part(turbine, component, replace(row, for_day=day))

    def _check_the_outcome(self) -> None:
        """Fold the fleet with the new events, on their day and once all the journal is known."""
        spec = self.spec
        histories = [turbine.history for turbine in spec.turbines]
        histories += [terms.history for terms in spec.campaigns.values()]
        recorded = [event.day for each in histories for event in each.events if event.row]
        today = spec.calendar.as_of
        for day in sorted({today, max([today, *recorded])}):
            before = fleet_on(day, spec)
            after = fleet_on(day, self._with_the_new_events())
            faults = set(_faults(before))
            if new_faults := [fault for fault in _faults(after) if fault not in faults]:
                raise InputError(*dict.fromkeys(f"--for: {fault}" for fault in new_faults))
        self.consequences += _about_vessels(before.fleet, after.fleet, self._asked)
        self.warnings += self._about_the_parts(after)

    def _with_the_new_events(self) -> Spec:
        spec = self.spec
        turbines = tuple(
            replace(turbine, history=turbine.history.adding(self._of_turbines[turbine.id]))
            if turbine.id in self._of_turbines
            else turbine
            for turbine in spec.turbines
        )
        campaigns = {
            farm: replace(terms, history=terms.history.adding(self._of_vessels.get(farm, ())))
            for farm, terms in spec.campaigns.items()
        }
        return replace(spec, turbines=turbines, campaigns=campaigns)

    def _about_the_parts(self, after: Folded[Spec]) -> Iterator[str]:
        new_events = [event for events in self._of_turbines.values() for event in events]
        for remark in after.remarks:
            if remark.concern is Concern.FLAG_TAKEN_AS_STALE and remark.event.row == _NEWEST_ROW:
                yield about_a_flag(remark)
        asked = self._asked
        if asked.event is EventName.BOOKING and asked.for_day and asked.for_day < asked.day:
            yield f"--for {asked.for_day} has passed, so a plan will ask to confirm the work"
        elif asked.event is EventName.BOOKING and new_events:
            yield from _overtaken(new_events, after.fleet)


def _overtaken(bookings: Sequence[Event], fleet: Spec) -> Iterator[str]:
    """Warn of a booking that is dated before the event which closes it."""
    in_force = {event for turbine in fleet.turbines for event in turbine.in_force.events}
    for work in bookings:
        if (
            isinstance(work, WorkBooked)
            and work not in in_force
            and work.for_day >= fleet.calendar.as_of
        ):
            yield (
                f"a later event closes this booking of {work.component}; if it is a new order, "
                "record it again with its own day as --on"
            )


def _bookings_of(turbine: Turbine) -> list[tuple[str, date]]:
    """Return each component that has a booking to withdraw, with its day."""
    names = turbine.design.names
    bookings = [(names[part], booking.day) for part, booking in turbine.bookings.items()]
    is_past = (Fate.UNCONFIRMED, Fate.NEVER_CONFIRMED)
    ends = [end for end in turbine.loose_ends if end.is_to_cancel or end.fate in is_past]
    return bookings + [(end.component, end.day) for end in ends]


def _booking_to_cancel(row: JournalRow, turbine: Turbine) -> date:
    days = [day for component, day in _bookings_of(turbine) if component == row.component]
    if row.for_day and row.for_day in days:
        return row.for_day
    return _one_of(days, row, f"{turbine.id}/{row.component}")


def _one_of(days: Sequence[date], row: JournalRow, what: str) -> date:
    """Return the only booked day, for a cancellation that names none of them."""
    if not days:
        raise InputError(f"cancellation: {what} has no booking on {row.day}; check it, and --on")
    if row.for_day or len(days) > 1:
        raise CellError("for", f"{what} is booked for {listing(sorted(days))}; give that day")
    return days[0]


def _faults(folded: Folded[Spec]) -> Iterator[str]:
    return filter(None, map(_fault, folded.remarks))


def _fault(remark: Remark) -> str | None:
    if remark.concern in _TOO_LATE and remark.event.row == _NEWEST_ROW:
        what = remark.part or "the farm"
        return f"{what} is not in service on that day; check the day, or raise `life`"
    if remark.concern is Concern.WORK_BOOKED_TWICE:
        return f"{booking_fault(remark)}, and record the other's cancellation first"
    return booking_fault(remark)


def _about_vessels(before: Spec, after: Spec, asked: JournalRow) -> Iterator[str]:
    """Say where work has booked or withdrawn its vessel too, or has left it booked for nothing."""
    for group in after.groups(after.turbines):
        if not group.campaign:
            continue
        was = {booking.period: booking for booking in before.campaigns[group.farms[0]].booked}
        now = {booking.period: booking for booking in group.campaign.booked}
        vessel = f"the crane of {group.name}" if group.name else "the crane"
        for period, booking in now.items():
            if period not in was and booking.turbines:
                yield f"That books {vessel} for {booking.day} too."
            elif booking.is_emptied and period in was and not was[period].is_emptied:
                yield f"That leaves {vessel} booked for {booking.day}; `plan` will weigh it."
        if asked.event is EventName.CANCELLATION:
            gone = (booking for period, booking in was.items() if period not in now)
            yield from (f"That withdraws {vessel} for {booking.day}." for booking in gone)
