"""The rows that `record` is about to write, checked against the fleet on their day."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from wmplan.api.record_outcome import NEW_ROW, Effect
from wmplan.api.record_repeats import first_recorded, was_cancelled
from wmplan.domain.group import Group
from wmplan.domain.history.campaigns import days_cancelled_with, days_ordered
from wmplan.domain.history.events import (
    Commissioned,
    Event,
    Failed,
    PartEvent,
    WorkBooked,
)
from wmplan.domain.service import Service
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine
from wmplan.errors import InputError, listing
from wmplan.inputs.records.journal import EventName, JournalRow
from wmplan.inputs.spec.bookings import farm_of_a_vessel
from wmplan.inputs.spec.journal_events import CellError, part_event, vessel_event
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.tables import fold

_OPTIONS = {"date": "--on", "for": "--for", "fails_in": "--fails-in", "farm": "--farm"}
_LATEST_TO_RECORD = timedelta(days=31)  # a booking, after its day; any later is a slip of the pen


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
            self._check_the_booked_day()
            for turbine, component in self._parts(targets):
                self._add_part(turbine, component, asked)
            if not targets:
                self._add_vessel()
        except CellError as error:
            raise InputError(f"{_OPTIONS.get(error.column, asked.event)}: {error}") from None
        effect = Effect(spec, self._of_turbines, self._of_vessels)
        self.consequences += effect.on_vessels()
        self.warnings += effect.warnings()

    def _check_the_booked_day(self) -> None:
        asked = self._asked
        if asked.event is not EventName.BOOKING or not asked.for_day or asked.for_day >= asked.day:
            return
        if asked.day - asked.for_day > _LATEST_TO_RECORD:
            raise CellError(
                "for", f"{asked.for_day} is long before {asked.day}; check its year, or give --on"
            )
        self.warnings.append(f"--for {asked.for_day} has passed, so a plan will ask about the work")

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
        alarms = [alarm for alarm in turbine.alarms if alarm.component == component]
        name = f"{turbine.id}/{component}"
        if row.event is EventName.CLEARED and not alarms:
            raise InputError(
                f"cleared {name}: it has no failure or finding on {row.day}; check it, and --on"
            )
        if row.event is EventName.REPLACEMENT and any(isinstance(each, Failed) for each in alarms):
            self.consequences.append(f"That repairs the failure of {name}.")
        if row.event is EventName.FAILURE and turbine.last_replaced.get(component) == row.day:
            self.warnings.append(
                f"{name} was replaced on {row.day}, and is now taken as down; if that work "
                "repaired this failure, record the replacement again"
            )
        if turbine.service is not Service.IN_SERVICE and not row.event.is_about_an_order:
            self.warnings.append(f"{turbine.id} is {turbine.service} on {row.day}, and has no plan")
        self._add_part_row(row, turbine)
        if row.event is EventName.BOOKING:
            self._withdraw_the_specs_booking(row, turbine)

    def _add_part_row(self, row: JournalRow, turbine: Turbine) -> None:
        events = self._of_turbines.setdefault(turbine.id, [])
        events.append(self._event_of(row, turbine))
        self.rows.append(row)

    def _withdraw_the_specs_booking(self, row: JournalRow, turbine: Turbine) -> None:
        """One that is brought forward has no day of its own, so only a cancellation can name it."""
        assert row.component and row.for_day
        for work in turbine.in_force.of_component(row.component).of(WorkBooked):
            if not work.is_dated and row.for_day < work.for_day:
                withdrawal = replace(row, event=EventName.CANCELLATION, for_day=work.for_day)
                self._add_part_row(withdrawal, turbine)

    def _event_of(self, row: JournalRow, turbine: Turbine) -> PartEvent:
        assert row.component
        commissioning = turbine.history.latest(Commissioned)
        commissioned = None if not commissioning or commissioning.is_assumed else commissioning.day
        return part_event(row, NEW_ROW, row.component, commissioned, self.spec.calendar.period)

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
        elif asked.for_day in days_ordered(group) and not _keeps_its_vessel(asked, group):
            self.repeats.append(row)
        else:
            self._add_vessel_row(row)

    def _add_vessel_row(self, row: JournalRow) -> None:
        farm, event = vessel_event(row, NEW_ROW, self._vessel_of)
        self.rows.append(row)
        self._of_vessels.setdefault(farm, []).append(event)

    def _cancel_campaign(self, group: Group, row: JournalRow) -> None:
        """Withdraw a campaign, with a row for each of its days and each part on its list."""
        assert group.campaign
        work = [
            (turbine, component, day)
            for turbine in group.fleet.turbines
            for component, day in turbine.orders_standing
        ]
        ordered = days_ordered(group)
        days = ordered | {day for _, _, day in work}
        coming = [booking.day for booking in group.campaign.booked]
        has_none = row.for_day not in days if row.for_day else not coming
        if has_none and was_cancelled(group, row.for_day):
            self.repeats.append(row)
            return
        chosen = row.for_day if row.for_day in days else _one_of(coming, row, "the vessel")
        assert chosen
        ended = days_cancelled_with(group, chosen)
        for day in sorted(ordered & ended):
            self._add_vessel_row(replace(row, for_day=day))
        for turbine, component, day in work:
            if day in ended:
                self._add_part(turbine, component, replace(row, for_day=day))


def _keeps_its_vessel(row: JournalRow, group: Group) -> bool:
    """Tell whether it books a vessel that has lost its work, so that no plan cancels that."""
    assert group.campaign
    return any(each.may_be_cancelled and each.day == row.for_day for each in group.campaign.booked)


def _booking_to_cancel(row: JournalRow, turbine: Turbine) -> date:
    days = [day for component, day in turbine.orders_standing if component == row.component]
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
