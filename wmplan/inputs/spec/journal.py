"""A spec's `journal`, as events."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from wmplan import limits
from wmplan.domain.history.events import Event
from wmplan.errors import Doubt, InputError
from wmplan.inputs.records.journal import JOURNAL, EventName, JournalRow, read_journal
from wmplan.inputs.spec.context import Context, table_options
from wmplan.inputs.spec.document import Document
from wmplan.inputs.spec.entries import Entry
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.journal_events import CellError, part_event, vessel_event
from wmplan.inputs.spec.register import TurbineEntry
from wmplan.inputs.spec.schema import SpecSection
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.tables import SKIP
from wmplan.inputs.tables.text import decode, is_absent, read_bytes

_LONGEST_BLANK = 100  # bytes of a file that an editor has saved with nothing in it


class Journal:
    """Reads the rows. Those about parts come first, since lifetimes are learned from them."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._rows: list[tuple[JournalRow, Entry]] = []
        self.entries: dict[Event, Entry] = {}  # where each event was read

    @property
    def first_day(self) -> date | None:
        """The day on which its records begin, if that is by the planning date."""
        today = self._context.calendar.as_of
        return min((row.day for row, _ in self._rows if row.day <= today), default=None)

    def read(self, turbines: Sequence[TurbineEntry], events: list[list[Event]]) -> None:
        """Add the rows about parts to each turbine's `events`."""
        context = self._context
        self._rows = list(_rows(context))
        if not self._rows:
            return
        targets = Targets(turbines)
        numeric_ids = _ids_by_their_numbers(turbines)
        for number, (row, entry) in enumerate(self._rows, start=1):
            if row.is_of_a_vessel:
                continue
            try:
                index, component = _part(row, targets, numeric_ids)
                commissioned = turbines[index].commissioned or context.spec.commissioned
                event = part_event(row, number, component, commissioned, context.calendar.period)
            except CellError as error:
                context.document.faults.append(f"{entry.place(error.column)}: {error}")
                continue
            events[index].append(event)
            self.entries[event] = entry
        last_day = max(row.day for row, _ in self._rows)
        if context.spec.as_of and not context.is_date_given and last_day > context.spec.as_of:
            context.warn(Doubt(unseen_events(context.spec.as_of)))

    def of_vessels(
        self, vessel_of: Mapping[str | None, str | None]
    ) -> Iterator[tuple[str | None, Sequence[Event]]]:
        """Yield the event of each row about a vessel, with one of that vessel's farms."""
        for number, (row, entry) in enumerate(self._rows, start=1):
            if not row.is_of_a_vessel:
                continue
            try:
                farm, event = vessel_event(row, number, vessel_of)
            except CellError as error:
                self._context.document.faults.append(f"{entry.place(error.column)}: {error}")
                continue
            self.entries[event] = entry
            yield farm, [event]


def journal_file(document: Document, spec: SpecSection) -> Path | None:
    """Return the journal's path, unless the spec has none, or lists its rows itself."""
    name = spec.journal.file if isinstance(spec.journal, FileSection) else spec.journal
    if not isinstance(name, str) or name in document.frames:
        return None
    return document.path.parent / name


def is_blank(path: Path) -> bool:
    """Tell whether a journal has not even a header yet."""
    if is_absent(path):
        return True
    content = read_bytes(path, limits.FILE_BYTES)
    return len(content) <= _LONGEST_BLANK and not decode(content, path, []).strip()


def unseen_events(as_of: date) -> str:
    """Say that a plan of the spec's own date is older than its journal."""
    return (
        f"the journal has events after the spec's as_of, {as_of}, which a plan of that day does "
        "not see; plan with --as-of today"
    )


def _rows(context: Context) -> Iterator[tuple[JournalRow, Entry]]:
    """Yield the rows in their order, each with the place where it was written."""
    document = context.document
    given = context.spec.journal
    if isinstance(given, list):
        for index, section in enumerate(given):
            entry = Entry({}, partial(_place_in_the_spec, document, index))
            try:
                event = EventName.parse(section.event)
            except ValueError as error:
                document.faults.append(f"{entry.place('event')}: {error}")
                continue
            cells = section.model_dump(include={"farm", "turbine", "component", "fails_in", "note"})
            yield JournalRow(section.date, event, for_day=section.for_day, **cells), entry
        return
    path = journal_file(document, context.spec)
    if path and is_blank(path):
        if is_absent(path.parent):
            raise InputError(f"{document.place(('journal',))}: no folder {path.parent}; check it")
        context.files.append(path)
    elif given is not None:
        with context.table("journal", given, JOURNAL) as table:
            rows = read_journal(table)
        for position, row in rows.items():
            yield row, Entry({}, partial(table.place, position))


def _place_in_the_spec(document: Document, index: int, column: str) -> str:
    return document.place(("journal", index, column))


def _part(row: JournalRow, targets: Targets, numeric_ids: Mapping[str, str]) -> tuple[int, str]:
    """Return the position of a row's turbine, and its component's name."""
    column = "turbine"  # the one being read, for the place of a fault
    try:
        index = targets.turbine(numeric_ids.get(row.turbine or "", row.turbine), row.farm)
        column = "component"
        return index, targets.component(index, row.component or "")
    except ValueError as error:
        mend = ""
        if column == "turbine" and row.turbine:
            skip = table_options("").how_to_map("turbine", row.turbine, SKIP)
            mend = f" (for one that has left the fleet, give the journal {skip})"
        raise CellError(column, f"{error}{mend}") from None


def _ids_by_their_numbers(turbines: Sequence[TurbineEntry]) -> dict[str, str]:
    """Return each id such as 007 by what a spreadsheet makes of it, where that leaves no doubt."""
    ids = {turbine.id.removeprefix(f"{turbine.farm}/") for turbine in turbines}
    numbers = {id: id.lstrip("0") or "0" for id in ids if id.isdecimal()}
    uses = Counter(numbers.values())
    return {number: id for id, number in numbers.items() if uses[number] == 1}
