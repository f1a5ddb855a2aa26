"""A spec's `replacements`: its log, as events."""

from collections import defaultdict

from wmplan.domain.history.events import Event, Replaced
from wmplan.inputs.records.log import LOG, LogRow, on_our_turbines, read_log
from wmplan.inputs.records.names import Names, TurbineNames
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.register import TurbineEntry
from wmplan.inputs.spec.types import Types
from wmplan.inputs.tables import SKIP, Table


def read_replacements(
    context: Context,
    file: str | FileSection,
    entries: list[TurbineEntry],
    types: Types,
    events: list[list[Event]],
    rows: dict[Replaced, LogRow],
) -> None:
    """Add the log to each turbine's `events`, and note in `rows` where each was read."""
    today = context.calendar.as_of
    with context.table("replacements", file, LOG) as table:
        skipped: dict[str, list[int]] = defaultdict(list)
        untracked: dict[str, list[int]] = defaultdict(list)
        components = _components(types)
        for turbine, row in _by_turbine(context, table, entries):
            entry = entries[turbine]
            name = components.spelling(row.component)
            if name is None and components.resembles(row.component):
                table.fault(row.row, "component", components.complaint(row.component))
            elif name is None:
                untracked[row.component].append(row.row)
            elif name not in entry.keys.components:
                skipped[f"that turbine's type has no {name}"].append(row.row)
            else:
                replacement = row.event(name)
                if not replacement.is_known_on(today):
                    skipped[f"after the planning date, {today}"].append(row.row)
                elif row.precedes(entry.commissioned or context.spec.commissioned):
                    continue
                events[turbine].append(replacement)
                rows[replacement] = row
        for reason, numbers in skipped.items():
            table.report_skipped(numbers, reason)
        for written, numbers in untracked.items():
            how = table.options.how_to_map("component", written, SKIP)
            settle = f"put that name in place of skip, or confirm it, with {how}"
            table.report_skipped(numbers, components.complaint(written), settle=settle)


def _components(types: Types) -> Names:
    names = dict.fromkeys(name for keys in types.keys.values() for name in keys.components)
    return Names("component", names)


def _by_turbine(
    context: Context, table: Table, entries: list[TurbineEntry]
) -> list[tuple[int, LogRow]]:
    """Return each row with its turbine. A spec without `turbines` takes any one turbine's log."""
    log = read_log(table)
    if context.spec.turbines is None and len({row.turbine for row in log}) == 1:
        return [(0, row) for row in log]
    return on_our_turbines(log, TurbineNames((entry.farm, entry.id) for entry in entries))
