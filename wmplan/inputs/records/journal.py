"""The journal's format: its columns, its events, and what one row means.

It is a stored format, which every later release must open.
"""

import re
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from wmplan.domain.labels import Label
from wmplan.errors import suggestion
from wmplan.files import as_typed
from wmplan.inputs.tables import Column, Table
from wmplan.inputs.tables.dates import parse_dates

JOURNAL = (
    Column("date", typed=True),
    Column("event"),
    *(Column(name, required=False) for name in ("farm", "turbine", "type", "component", "for")),
    *(Column(name, required=False) for name in ("fails_in", "count", "note")),
)
_TEXTS = ("farm", "turbine", "component", "fails_in", "note")
_DAY_FIRST = "day-first"
_MONTH_FIRST = "month-first"
_SINGLE_DIGIT = re.compile(r"(?<!\d)\d/")


class EventName(Label):
    """What a row records."""

    FAILURE = "failure"
    FINDING = "finding"
    CLEARED = "cleared"
    BOOKING = "booking"
    CANCELLATION = "cancellation"
    REPLACEMENT = "replacement"

    @classmethod
    def parse(cls, written: str) -> "EventName":
        """Return the event of a name in any letter case. Raises ValueError with the mend."""
        try:
            return cls(written.strip().casefold())
        except ValueError:
            raise ValueError(f"unknown event {written!r}; {suggestion(written, cls)}") from None

    @property
    def is_about_an_order(self) -> bool:
        """Whether it has a booked day, and may be about a vessel."""
        return self in (EventName.BOOKING, EventName.CANCELLATION)


@dataclass(frozen=True)
class JournalRow:
    """One row, in the journal's own spelling."""

    day: date
    event: EventName
    farm: str | None = None
    turbine: str | None = None
    component: str | None = None
    for_day: date | None = None
    fails_in: str | None = None
    note: str | None = None

    @property
    def is_of_a_vessel(self) -> bool:
        """Whether it books or cancels a vessel by itself."""
        return self.event.is_about_an_order and not (self.turbine or self.component)

    def cells(self) -> dict[str, str]:
        """Return its filled cells, by their columns."""
        values = vars(self) | {"date": self.day, "for": self.for_day}
        filled = [column.name for column in JOURNAL if values.get(column.name)]
        return {name: str(values[name]) for name in filled}


def read_journal(table: Table) -> dict[int, JournalRow]:
    """Return the table's rows by their positions, and note the faults of the others."""
    if not table.options.date_order:
        table.options = replace(table.options, date_order=_date_order(table))
    booked_days = table.dates("for", allow_missing=True)
    texts = {name: [as_typed(cell) or None for cell in table.texts(name)] for name in _TEXTS}
    rows = {}
    for position, (day, name) in enumerate(
        zip(table.dates("date"), table.texts("event"), strict=True)
    ):
        try:
            event = EventName.parse(name)
        except ValueError as error:
            table.fault(position, "event", str(error))
            continue
        if day:
            cells = {column: texts[column][position] for column in _TEXTS}
            rows[position] = JournalRow(day, event, for_day=booked_days[position], **cells)
    return rows


def _date_order(table: Table) -> str:
    """Settle the order of day and month, which a spreadsheet may have rewritten in both columns."""
    recorded = table.texts("date")
    cells = recorded + table.texts("for")
    readings = {order: parse_dates(cells, order) for order in (_DAY_FIRST, _MONTH_FIRST)}
    day_first, month_first = readings.values()
    if day_first.bad or month_first.bad:
        return min(readings, key=lambda order: len(readings[order].bad))
    are_alike = np.array_equal(day_first.moments, month_first.moments, equal_nan=True)
    if are_alike or any("." in cell for cell in cells):  # points are a day-first convention
        return _DAY_FIRST

    in_sequence = [
        order
        for order, dates in readings.items()
        if (np.diff(dates.moments[: len(recorded)]) >= np.timedelta64(0)).all()
    ]
    # Spreadsheets that put the month first mostly leave out leading zeros.
    likelier = _MONTH_FIRST if any(map(_SINGLE_DIGIT.search, cells)) else _DAY_FIRST
    order = in_sequence[0] if len(in_sequence) == 1 else likelier
    table.doubt(
        f"its dates could be day-first or month-first, and were read {order}; settle it with "
        f"`journal: {{file: ..., date_order: {order}}}`"
    )
    return order
