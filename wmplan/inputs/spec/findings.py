"""A spec's `findings`: how long an inspector gives a part."""

from dataclasses import replace
from datetime import date

from wmplan.domain.calendar import Calendar, Duration
from wmplan.domain.fleet import Turbine
from wmplan.domain.forecast import Finding
from wmplan.errors import listing
from wmplan.inputs.records.log import STATUS
from wmplan.inputs.records.names import COMPONENT, DATE_NAMES, FARM, TURBINE
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.entries import Entry, entries
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.spec.values import parse_range
from wmplan.inputs.tables import Column

_COLUMNS = (
    TURBINE,
    COMPONENT,
    Column("date", ("inspection date", "inspected", "found", *DATE_NAMES), typed=True),
    Column("fails_in", ("remaining life", "time to failure", "rul"), quantity="time"),
    FARM,
    STATUS,
)


def build_finding(calendar: Calendar, day: date, fails_in: tuple[Duration, Duration]) -> Finding:
    """Raises ValueError for a range that runs backwards."""
    soonest, latest = (calendar.period.count(each) for each in fails_in)
    if soonest > latest:
        raise ValueError(f"{fails_in[0]} to {fails_in[1]} runs backwards; put the sooner end first")
    before_start = calendar.elapsed(day)
    return Finding(
        day, soonest, latest, before_start, before_start - calendar.elapsed(calendar.as_of)
    )


def with_findings(context: Context, turbines: tuple[Turbine, ...]) -> tuple[Turbine, ...]:
    """Each part keeps its latest finding, unless it has been replaced since."""
    calendar, targets = context.calendar, Targets(turbines)
    found: dict[tuple[int, int, date], Finding] = {}
    for entry in entries(context, "findings", _COLUMNS):
        if read := _read(context, targets, entry):
            row, part, finding = read
            if found.setdefault((row, part, finding.day), finding) != finding:
                mend = f"that part has another finding of {finding.day}; keep one"
                context.document.faults.append(f"{entry.place('fails_in')}: {mend}")
    current: dict[int, dict[int, Finding]] = {}
    for (row, part, day), finding in sorted(found.items()):
        turbine = turbines[row]
        if day > calendar.as_of:
            context.warn(
                f"the finding of {day} on {turbine.name_of(part)} is after the planning date, and "
                "was not used"
            )
        elif not turbine.was_installed_since(part, day, calendar):
            current.setdefault(row, {})[part] = finding
    if outlived := [
        turbines[row].name_of(part)
        for row, own in current.items()
        for part, each in own.items()
        if each.before_today > each.latest and not turbines[row].failed[part]
    ]:
        context.warn(
            f"{listing(outlived, 4)} has outlived its finding, and was taken as about to fail; "
            "inspect it again, or log its replacement"
        )
    return tuple(
        replace(each, findings=current[row]) if row in current else each
        for row, each in enumerate(turbines)
    )


def _read(context: Context, targets: Targets, entry: Entry) -> tuple[int, int, Finding] | None:
    if not (entry["date"] or context.spec.as_of):
        context.warn(
            f"{entry.place('date')}: a finding without a date never comes nearer; give it one"
        )
    key = "turbine"
    try:
        row = targets.turbine(entry[key], entry["farm"])
        part = targets.part(row, entry[key := "component"] or "")
        fails_in = entry[key := "fails_in"]
        ends = fails_in if isinstance(fails_in, tuple) else parse_range(fails_in)
        if ends[1].unit is None and (unit := entry["fails_in unit"]):
            ends = Duration(ends[0].amount, unit), Duration(ends[1].amount, unit)
        if ends[1].unit is None and not isinstance(fails_in, tuple):
            raise ValueError(f"{fails_in!r} has no unit; write it as in 3 to 9 months")
        return row, part, build_finding(context.calendar, entry["date"] or context.written_on, ends)
    except ValueError as error:
        context.document.faults.append(f"{entry.place(key)}: {error}")
        return None
