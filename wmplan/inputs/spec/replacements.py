"""A spec's `replacements`: its log, as events."""

from collections import defaultdict

from wmplan.domain.history.events import Event, Replaced
from wmplan.errors import listing
from wmplan.inputs.records.log import LOG, LogRow, read_log
from wmplan.inputs.records.log_work import SKIPPED
from wmplan.inputs.records.names import Names, TurbineNames
from wmplan.inputs.records.parts import OTHER_PARTS, known_part
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.register import TurbineEntry
from wmplan.inputs.spec.types import Types
from wmplan.inputs.tables import Table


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
    components = _Components(types)
    turbines = TurbineNames((entry.farm, entry.id) for entry in entries)
    with context.table("replacements", file, LOG) as table:
        components.drop_others(table)
        unknown = []
        not_fitted = []
        later = []
        for row in read_log(table, None if context.spec.turbines is None else turbines):
            entry = entries[row.turbine]
            name = components.called(row.component)
            if name is None:
                unknown.append(row.row)
            elif name not in entry.keys.components:
                not_fitted.append(row.row)
            else:
                replacement = row.event(name)
                if not replacement.is_known_on(today):
                    later.append(row.row)
                elif row.precedes(entry.commissioned or context.spec.commissioned):
                    continue
                events[row.turbine].append(replacement)
                rows[replacement] = row
        table.report_skipped(later, f"after the planning date, {today}")
        components.doubt_unknown(table, unknown)
        _doubt_not_fitted(table, not_fitted)


class _Components:
    """The spec's components, as a log may name them."""

    def __init__(self, types: Types) -> None:
        names = dict.fromkeys(name for keys in types.keys.values() for name in keys.components)
        self._names = Names("component", names)
        self._by_part: dict[str | None, list[str]] = defaultdict(list)
        for name in names:
            self._by_part[known_part(name)].append(name)

    def called(self, written: str) -> str | None:
        """Return the component of that name, or the only one that is the same known part."""
        part = known_part(written)
        alike = self._by_part.get(part, []) if part else []
        return self._names.spelling(written) or (alike[0] if len(alike) == 1 else None)

    def drop_others(self, table: Table) -> None:
        """Skip the rows of parts that are surely not planned for, such as a transformer."""
        if None in self._by_part:  # a component of an unknown name could be any of them
            return
        texts = table.texts("component")
        others = {
            text
            for text in set(texts)
            if OTHER_PARTS.meaning_of(text) and known_part(text) not in self._by_part
        }
        rows = [row for row, text in enumerate(texts) if text in others]
        table.drop(rows, f"no component of the spec: {listing(sorted(others), 3)}")

    def doubt_unknown(self, table: Table, rows: list[int]) -> None:
        """Raise one doubt for the rows whose component is none of them."""
        if rows:
            written = table.texts("component")[rows[0]]
            mend = (
                f"say which it is, or skip, with {table.options.how_to_map('component', written)}"
            )
            outcome = f"{SKIPPED} ({self._names.complaint(written)}); {mend}"
            table.doubt_rows(rows, "component", "the component is not the spec's", outcome)
            table.report_skipped(rows, "no component of the spec", tell=False)


def _doubt_not_fitted(table: Table, rows: list[int]) -> None:
    cause = "the turbine's type has no such component"
    outcome = f"{SKIPPED}; mend the row or the type, or leave such rows out with `where`"
    table.doubt_rows(rows, "component", cause, outcome)
    table.report_skipped(rows, cause, tell=False)
