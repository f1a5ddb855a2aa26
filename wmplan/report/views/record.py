"""The report of `record`."""

from wmplan.api.record import Recorded
from wmplan.inputs.records.journal import JOURNAL, EventName, JournalRow
from wmplan.report.model import Record, Report

_SAID = {
    EventName.FAILURE: "{part} failed on {day}",
    EventName.FINDING: "{part} was found on {day} to fail in {fails_in}",
    EventName.CLEARED: "{part} was cleared on {day}, as a false alarm",
    EventName.BOOKING: "{part} is booked for {for_day}",
    EventName.CANCELLATION: "{part} is no longer booked{for_when}",
    EventName.REPLACEMENT: "{part} was replaced on {day}",
}


def record_report(result: Recorded) -> Report:
    """Return what was recorded, and what was there already."""
    spec = result.spec
    rows = [_record(row) for row in result.rows]
    lines = [f"{_said(row)}." for row in result.rows]
    lines += [f"Recorded before, and not again: {_said(row)}." for row in result.repeats]
    return Report(
        command="record",
        title=f"Recorded in {spec.journal}:" if rows else "Nothing was added to the journal.",
        decision=[*lines, *result.consequences],
        tables=[],
        data={
            "journal": str(spec.journal),
            "recorded": rows,
            "repeats": [_record(row) for row in result.repeats],
        },
        records=rows,
        columns=[column.name for column in JOURNAL],
        warnings=result.warnings,
    )


def _said(row: JournalRow) -> str:
    part = f"{row.turbine}/{row.component}" if row.turbine else "The crane"
    return _SAID[row.event].format(
        part=f"{part} at {row.farm}" if row.farm else part,
        day=row.day,
        for_day=row.for_day,
        for_when=f" for {row.for_day}" if row.for_day else "",
        fails_in=row.fails_in,
    )


def _record(row: JournalRow) -> Record:
    cells = row.cells() | {"date": row.day, "for": row.for_day}
    return {column.name: cells.get(column.name) for column in JOURNAL}
