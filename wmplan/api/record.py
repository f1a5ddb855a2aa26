"""`record`: check an event against the fleet, and add it to the journal."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from wmplan.api.record_draft import Draft
from wmplan.api.result import Result
from wmplan.api.shared import parsed_option
from wmplan.domain.history.fold import fleet_on
from wmplan.domain.spec import Spec
from wmplan.errors import InputError
from wmplan.files import turn_to_change
from wmplan.inputs.journal_file import append_rows, content_of
from wmplan.inputs.records.journal import EventName, JournalRow
from wmplan.inputs.spec.context import table_options
from wmplan.inputs.spec.document import Document, Settings, document_from
from wmplan.inputs.spec.journal import journal_file, unseen_events
from wmplan.inputs.spec.load import SpecLike, build_spec, date_option
from wmplan.inputs.spec.validation import validate

Day = datetime.date  # one argument is called `date`
_LONG_BEFORE = datetime.timedelta(days=365)


@dataclass(frozen=True, repr=False)
class Recorded(Result):
    """The rows that were added to a journal, and those that it had already."""

    spec: Spec  # on the day of the event, and before it
    rows: tuple[JournalRow, ...]
    repeats: tuple[JournalRow, ...]  # each with the day on which it was first recorded
    consequences: tuple[str, ...]  # that the rows do not show
    warnings: tuple[str, ...]


def record(
    spec: SpecLike,
    event: str,
    *targets: str,
    on: Day | str | None = None,
    date: Day | str | None = None,
    fails_in: str | None = None,
    farm: str | None = None,
    note: str | None = None,
    settings: Settings = (),
) -> Recorded:
    """Add an event to the spec's journal. Raises InputError, and writes nothing, for a bad one.

    `event` is failure, finding, cleared, booking, cancellation or replacement. Each target is a
    part, such as "T07/gearbox", and a vessel's booking or cancellation has none. `on` is the day of
    the event, by default today, and `date` the day that is booked. A finding needs `fails_in`, such
    as "3 to 9 months". The spec's files are read afresh, with `settings` as for `load_spec`.
    """
    asked = JournalRow(
        day=date_option("--on", on) or Day.today(),
        event=parsed_option("EVENT", event, EventName.parse),
        farm=farm,
        for_day=date_option("--for", date),
        fails_in=_on_one_line("--fails-in", fails_in),
        note=_on_one_line("--note", note),
    )
    document = _document_of(spec, settings)
    section = validate(document)
    path = journal_file(document, section)
    if path is None or section.journal is None or isinstance(section.journal, list):
        raise InputError(
            f"{document.place(('journal',))}: `record` needs a file to add to; give the spec "
            "`journal: journal.csv`, which need not exist yet"
        )
    with turn_to_change(path):
        as_read = content_of(path)
        # On an earlier day, bookings in the spec that are long done could seem to clash.
        read = build_spec(document, max(asked.day, Day.today(), section.as_of or Day.min))
        draft = Draft(fleet_on(asked.day, read).fleet, asked, targets)
        if draft.rows:
            append_rows(path, draft.rows, as_read, table_options(section.journal))
    warnings = [*draft.warnings, *_about_its_day(asked.day, section.as_of)]
    if draft.rows and read.learned and section.replacements is None:
        warnings += _about_the_records(asked.day, read)
    return Recorded(
        spec=draft.spec,
        rows=tuple(draft.rows),
        repeats=tuple(draft.repeats),
        consequences=tuple(draft.consequences),
        warnings=tuple(warnings),
    )


def _document_of(spec: SpecLike, settings: Settings) -> Document:
    if not isinstance(spec, Spec):
        return document_from(spec, settings)
    if not Path(spec.files[0]).is_file():
        raise InputError("`record` reads the spec afresh; give it the mapping that this came from")
    return document_from(spec.files[0], settings)


def _on_one_line(option: str, text: str | None) -> str | None:
    """Return text as a cell can hold it."""
    line = " ".join((text or "").split())
    if not line.isprintable():
        raise InputError(f"{option} {line!r}: it has a character that is no text; take that out")
    return line or None


def _about_its_day(day: Day, as_of: Day | None) -> Iterator[str]:
    if day > Day.today():
        yield f"--on {day} is in the future, and no plan sees the event before then"
    if as_of and day > as_of:
        yield unseen_events(as_of)


def _about_the_records(day: Day, spec: Spec) -> Iterator[str]:
    """Warn where a row makes the journal vouch for years that it may know nothing of."""
    events = (event for turbine in spec.turbines for event in turbine.history.events)
    begins = min((event.day for event in events if event.is_in_the_journal), default=Day.today())
    if begins - day > _LONG_BEFORE:
        yield (
            f"lifetimes are now learned as if the journal had every failure since {day}; record "
            "the others too, or keep older work in a log with its `since`"
        )
