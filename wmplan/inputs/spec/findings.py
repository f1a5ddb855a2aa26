"""A spec's `findings`: how long an inspector gives a part."""

from datetime import date

from wmplan.domain.calendar import Duration, Period
from wmplan.domain.history.events import Event, Inspected
from wmplan.inputs.records.names import COMPONENT, FARM, TURBINE
from wmplan.inputs.records.statuses import FINDING_STATUS, keep_open_findings
from wmplan.inputs.records.vocabulary import known_column
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.entries import Entry, entries
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.spec.values import parse_range

_COLUMNS = (
    TURBINE,
    COMPONENT,
    known_column("date", "finding date", typed=True, guessed_from="dates"),
    known_column("fails_in", "fails in", quantity="time"),
    FARM,
    FINDING_STATUS,
)


def read_findings(context: Context, targets: Targets, events: list[list[Event]]) -> None:
    """Add the spec's findings to each turbine's events."""
    period = context.calendar.period
    ranges: dict[tuple[int, str, date], list[float]] = {}
    for entry in entries(context, "findings", _COLUMNS, targets.ids, keep_open_findings):
        read = _read(context, targets, entry)
        if read is None:
            continue
        turbine, inspection = read
        in_periods = [period.count(end) for end in inspection.fails_in]
        key = (turbine, inspection.component, inspection.day)
        if key not in ranges:
            ranges[key] = in_periods
            events[turbine].append(inspection)
        elif ranges[key] != in_periods:
            mend = f"that part has another finding of {inspection.day}; keep one"
            context.document.faults.append(f"{entry.place('fails_in')}: {mend}")


def require_forwards(fails_in: tuple[Duration, Duration], period: Period) -> None:
    """Raise ValueError for a range that runs backwards."""
    soonest, latest = fails_in
    if period.count(soonest) > period.count(latest):
        raise ValueError(f"{soonest} to {latest} runs backwards; put the sooner end first")


def _read(context: Context, targets: Targets, entry: Entry) -> tuple[int, Inspected] | None:
    """Return an entry's turbine and event, or note its fault."""
    if not (entry["date"] or context.spec.as_of):
        context.warn(
            f"{entry.place('date')}: a finding without a date never comes nearer; give it one"
        )
    key = "turbine"  # the one being read, for the place of a fault
    try:
        turbine = targets.turbine(entry[key], entry["farm"])
        key = "component"
        component = targets.component(turbine, entry[key] or "")
        key = "fails_in"
        fails_in = _range(entry)
        require_forwards(fails_in, context.calendar.period)
    except ValueError as error:
        context.document.faults.append(f"{entry.place(key)}: {error}")
        return None
    return turbine, Inspected(entry["date"] or context.written_on, component, fails_in)


def _range(entry: Entry) -> tuple[Duration, Duration]:
    """Return an entry's range. A table's text needs a unit, which its header may give."""
    written = entry["fails_in"]
    if isinstance(written, tuple):
        return written
    soonest, latest = parse_range(written)
    if latest.unit:
        return soonest, latest
    unit = entry["fails_in unit"]
    if not unit:
        raise ValueError(f"{written!r} has no unit; write it as in 3 to 9 months")
    return Duration(soonest.amount, unit), Duration(latest.amount, unit)
