"""A spec's `replacements`: its log, as events."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from wmplan.domain.history.events import Event, Failed, History, Replaced
from wmplan.domain.history.failures import ONE_JOB
from wmplan.errors import Doubt, listing
from wmplan.inputs.records.log import LOG, LogRow, read_log
from wmplan.inputs.records.log_claims import Claim, claims_in, doubts_of
from wmplan.inputs.records.log_work import SKIPPED
from wmplan.inputs.records.names import TurbineNames
from wmplan.inputs.records.parts import OTHER_PARTS, ComponentNames, known_part
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.forms import LogSection
from wmplan.inputs.spec.register import TurbineEntry
from wmplan.inputs.spec.types import Types
from wmplan.inputs.tables import Table

_SURELY_A_SLIP = timedelta(days=2 * 365)  # a log that runs further ahead has a wrong year


class Log:
    """Reads the replacements, and doubts what else the rows say if no record bears it out."""

    def __init__(self, context: Context, types: Types) -> None:
        self._context = context
        self._components = _Components(types)
        self._table: Table | None = None
        self._claims: list[tuple[int, str, Claim]] = []  # each with its turbine and component
        self.rows: dict[Replaced, LogRow] = {}  # where each event was read

    def read(self, entries: list[TurbineEntry], events: list[list[Event]]) -> None:
        """Add the log to each turbine's `events`."""
        spec = self._context.spec
        if spec.replacements is None:
            return
        turbines = None
        if spec.turbines is not None:
            turbines = TurbineNames((entry.farm, entry.id) for entry in entries)
        with self._context.table("replacements", spec.replacements, LOG) as table:
            self._table = table
            self._note_claims(table, turbines)
            self._components.drop_others(table)
            for row, replacement in self._replacements(table, read_log(table, turbines), entries):
                events[row.turbine].append(replacement)
                self.rows[replacement] = row
            self._tell_of_rows_before_since(table)

    def doubt_claims(self, histories: Sequence[History]) -> None:
        """Raise the doubts, once the journal has been read too."""
        if self._table is None:
            return
        unmet = (
            claim
            for turbine, component, claim in self._claims
            if not _is_on_record(claim, histories[turbine].of_component(component))
        )
        for doubt in doubts_of(self._table, unmet):
            self._context.warn(Doubt(f"{self._table.name}: {doubt}"))

    def _note_claims(self, table: Table, turbines: TurbineNames | None) -> None:
        for claim in claims_in(table, self._components.names):
            turbine = turbines.find(claim.turbine, claim.farm) if turbines else 0
            component = self._components.called(claim.component)
            is_known = claim.day is None or claim.day <= self._context.calendar.as_of
            if turbine is not None and component and is_known:
                self._claims.append((turbine, component, claim))

    def _replacements(
        self, table: Table, rows: list[LogRow], entries: list[TurbineEntry]
    ) -> Iterator[tuple[LogRow, Replaced]]:
        today = self._context.calendar.as_of
        unknown = []
        not_fitted = []
        later = []
        for row in rows:
            entry = entries[row.turbine]
            name = self._components.called(row.component)
            if name is None:
                unknown.append(row.row)
            elif name not in entry.keys.components:
                not_fitted.append(row.row)
            elif row.day > today:
                later.append(row.row)
                yield row, row.event(name)
            elif not row.precedes(entry.commissioned or self._context.spec.commissioned):
                yield row, row.event(name)
        table.report_skipped(later, f"after the planning date, {today}")
        # A plan of a past day may have a log that has gone on since.
        latest = max(today, date.today()) + _SURELY_A_SLIP
        far_ahead = [row.row for row in rows if row.day > latest]
        outcome = "such a row renews no part yet; check its year"
        table.doubt_rows(far_ahead, "date", "work is done long after today", outcome)
        self._components.doubt_unknown(table, unknown)
        _doubt_not_fitted(table, not_fitted)

    def _tell_of_rows_before_since(self, table: Table) -> None:
        log = self._context.spec.replacements
        since = log.since if isinstance(log, LogSection) else None
        if earlier := [row.row for row in self.rows.values() if since and row.day < since]:
            table.warnings.append(
                f"{table.name}: the work of {table.rows(earlier)} is before `since`, {since}, so "
                "it sets ages and counts for no learned lifetime; if the log is complete from an "
                "earlier day, give that"
            )


def _is_on_record(claim: Claim, history: History) -> bool:
    """Tell whether a component's history has the event, or a repair that makes it past."""
    earliest = claim.day - ONE_JOB if claim.day else date.min
    if not claim.is_a_failure:
        return any(replacement.day >= earliest for replacement in history.of(Replaced))
    is_repaired = any(claim.day and each.day > claim.day for each in history.of(Replaced))
    return is_repaired or any(
        not each.is_dated or each.day >= earliest for each in history.of(Failed)
    )


class _Components:
    """The spec's components, as a log may name them."""

    def __init__(self, types: Types) -> None:
        names = dict.fromkeys(name for keys in types.keys.values() for name in keys.components)
        self.names = list(names)
        self._names = ComponentNames("component", names)
        self._parts = set(map(known_part, names))

    def called(self, written: str) -> str | None:
        """Return the spec's name for a component."""
        return self._names.spelling(written)

    def drop_others(self, table: Table) -> None:
        """Skip the rows of parts that are surely not planned for, such as a transformer."""
        if None in self._parts:  # a component of an unknown name could be any of them
            return
        texts = table.texts("component")
        others = {
            text
            for text in set(texts)
            if OTHER_PARTS.meaning_of(text) and known_part(text) not in self._parts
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
