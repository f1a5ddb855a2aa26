"""A log of work, as the replacements that it holds.

`log_work.py` judges each row by its own cells, `log_columns.py` by the columns that are not read,
and `turbine_rows.py` finds its turbine. `log_claims.py` finds what else the rows say has happened.
"""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from wmplan import limits
from wmplan.domain.history.events import Replaced
from wmplan.errors import InputError, listing
from wmplan.inputs.records.days import read_days
from wmplan.inputs.records.descriptions import KINDS
from wmplan.inputs.records.log_columns import LOG_SUSPICIONS, OF_A_HIDDEN_REPLACEMENT
from wmplan.inputs.records.log_work import SKIPPED, causes, keep_replacements
from wmplan.inputs.records.names import COMPONENT, FARM, TURBINE, TurbineNames
from wmplan.inputs.records.statuses import ORDER_STATUS
from wmplan.inputs.records.turbine_rows import (
    drop_other_assets,
    drop_other_farms,
    suspicion_of_a_farm,
    turbines_of,
)
from wmplan.inputs.records.vocabulary import known_column
from wmplan.inputs.tables import SKIP, Table
from wmplan.inputs.tables.options import BLANK
from wmplan.inputs.tables.unread import doubt_unread

LOG = (
    TURBINE,
    COMPONENT,
    known_column("date", "log date", typed=True, guessed_from="dates"),
    known_column("kind", "kind", required=False, words=KINDS),
    FARM,
    ORDER_STATUS,
    known_column("description", "description", required=False),
    known_column("order", "order", required=False),
)


class LogRow(NamedTuple):
    """A row that renews a part, in the log's own spelling."""

    turbine: int  # its position in the fleet
    component: str
    day: date
    cause: str | None  # failure or preventive, where the log says so
    order: str
    table: Table
    row: int

    @property
    def is_doubtful(self) -> bool:
        """Whether a doubt names it."""
        return self.table.row_numbers[self.row] in self.table.doubtful

    def event(self, component: str) -> Replaced:
        """Return the row as an event of the component that it is taken to mean."""
        return Replaced(
            day=self.day,
            component=component,
            is_corrective=self.cause != "preventive",
            is_doubtful=self.is_doubtful,
            order=self.order,
            order_is_a_job=bool(self.order) and self.table.is_chosen("order"),
        )

    def precedes(self, commissioned: date | None) -> bool:
        """Whether its turbine was commissioned later, which is noted as a fault."""
        if commissioned is None or self.day >= commissioned:
            return False
        turbine = self.table.cells["turbine"][self.row].strip()
        message = f"{self.day} is before {turbine} was commissioned on {commissioned}; mend one"
        self.table.fault(self.row, "date", message)
        return True


def read_log(
    table: Table, turbines: TurbineNames | None, *, is_picked: bool = False
) -> list[LogRow]:
    """Return the rows that renew a part. Without `turbines`, the log is of any one turbine."""
    if ("kind" in table or "status" in table) and not is_picked:
        doubt_unread(table, OF_A_HIDDEN_REPLACEMENT, among=table.columns["description"])
    keep_replacements(table, is_picked=is_picked)
    limits.REPLACEMENTS.check(len(table), table.name, "keep the major components with `where`")
    turbines = turbines or _its_own_turbine(table)
    drop_other_assets(table, turbines)
    drop_other_farms(table, turbines)
    _drop_rows_without(table, "component", table.texts("component"))
    days = read_days(table, "date", allow_missing=True)
    table.raise_faults()
    _drop_rows_without(table, "date", days)
    doubt_unread(table, *LOG_SUSPICIONS, suspicion_of_a_farm(turbines))
    rows = zip(
        turbines_of(table, turbines),
        table.texts("component"),
        filter(None, days),
        causes(table),
        table.texts("order"),
        strict=True,
    )
    return [
        LogRow(turbine, component, day, cause, order, table, row)
        for row, (turbine, component, day, cause, order) in enumerate(rows)
        if turbine is not None
    ]


def _its_own_turbine(table: Table) -> TurbineNames:
    ids = list(dict.fromkeys(table.texts("turbine")))
    if len(ids) > 1:
        keep_one = table.options.how("where", "turbine", BLANK)
        raise InputError(
            f"{table.name}: it is of the turbines {listing(ids, 4)}, and the spec is of one; list "
            f"them under `turbines`, or keep one with {keep_one}"
        )
    return TurbineNames((None, id) for id in ids)


def _drop_rows_without(table: Table, column: str, values: Sequence[object]) -> None:
    if rows := [row for row, value in enumerate(values) if not value]:
        skip = table.options.how_to_map(column, table.texts(column)[rows[0]], SKIP)
        outcome = f"{SKIPPED}; fill it in, or leave out such rows with {skip}"
        table.doubt_rows(rows, column, f"there is no {column}", outcome)
        table.drop(rows, f"no {column}", tell=False)
