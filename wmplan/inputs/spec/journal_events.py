"""One row of the journal as an event, whether it is being read or about to be recorded."""

from collections.abc import Mapping
from datetime import date

from wmplan.domain.calendar import Period
from wmplan.domain.history.events import (
    Cleared,
    Failed,
    Inspected,
    PartEvent,
    Replaced,
    VesselBooked,
    VesselCancelled,
    WorkBooked,
    WorkCancelled,
)
from wmplan.inputs.records.journal import EventName, JournalRow
from wmplan.inputs.spec.bookings import farm_of_a_vessel
from wmplan.inputs.spec.findings import require_forwards
from wmplan.inputs.spec.values import parse_range


class CellError(ValueError):
    """A row's fault and its mend, with the column that holds it."""

    def __init__(self, column: str, message: str) -> None:
        super().__init__(message)
        self.column = column


def part_event(
    row: JournalRow, number: int, component: str, commissioned: date | None, period: Period
) -> PartEvent:
    """Return the event of the journal's row of that number. Raises CellError."""
    _require_its_own_cells(row)
    if commissioned and row.day < commissioned and not row.event.is_about_an_order:
        raise CellError(
            "date", f"{row.day} is before the turbine was commissioned on {commissioned}; mend one"
        )
    match row.event:
        case EventName.FAILURE:
            return Failed(row.day, component, row=number)
        case EventName.FINDING:
            return _finding(row, number, component, period)
        case EventName.CLEARED:
            return Cleared(row.day, component, row=number)
        case EventName.BOOKING:
            return WorkBooked(row.day, component, _booked_day(row), row=number)
        case EventName.CANCELLATION:
            return WorkCancelled(row.day, component, row.for_day, row=number)
        case EventName.REPLACEMENT:
            return Replaced(row.day, component, is_corrective=False, row=number)


def vessel_event(
    row: JournalRow, number: int, vessel_of: Mapping[str | None, str | None]
) -> tuple[str | None, VesselBooked | VesselCancelled]:
    """Return a farm of the row's vessel, and its event. Raises CellError."""
    _require_its_own_cells(row)
    try:
        farm = farm_of_a_vessel(row.farm, vessel_of)
    except ValueError as error:
        raise CellError("farm" if vessel_of else "event", str(error)) from None
    kind = VesselBooked if row.event is EventName.BOOKING else VesselCancelled
    return farm, kind(row.day, _booked_day(row), row=number)


def _require_its_own_cells(row: JournalRow) -> None:
    if row.for_day and not row.event.is_about_an_order:
        raise CellError("for", f"only a booking or a cancellation is for a day; drop {row.for_day}")
    if row.fails_in and row.event is not EventName.FINDING:
        raise CellError("fails_in", f"only a finding has a range; drop {row.fails_in!r}")


def _booked_day(row: JournalRow) -> date:
    if row.for_day is None:
        raise CellError("for", f"a {row.event} needs the day of the work, such as {row.day}")
    return row.for_day


def _finding(row: JournalRow, number: int, component: str, period: Period) -> Inspected:
    if not row.fails_in:
        raise CellError("fails_in", 'a finding needs its range, such as "3 to 9 months"')
    try:
        fails_in = parse_range(row.fails_in)
        if not fails_in[1].unit:
            raise ValueError(f"{row.fails_in!r} has no unit; write it as in 3 to 9 months")
        require_forwards(fails_in, period)
    except ValueError as error:
        raise CellError("fails_in", str(error)) from None
    return Inspected(row.day, component, fails_in, row=number)
