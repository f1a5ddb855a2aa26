"""A key whose entries are given either as a list in the spec or as a table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from wmplan.inputs.records.days import read_days
from wmplan.inputs.records.names import TurbineNames
from wmplan.inputs.records.outcome_columns import OF_AN_OUTCOME
from wmplan.inputs.records.status_columns import suspicion_of_a_status
from wmplan.inputs.records.turbine_rows import drop_other_farms, suspicion_of_a_farm
from wmplan.inputs.spec.context import Context
from wmplan.inputs.tables import Column, Table
from wmplan.inputs.tables.unread import Suspicion, doubt_unread

_OF_A_STATUS = suspicion_of_a_status("say that a row no longer holds")


@dataclass(frozen=True)
class Entry:
    values: dict[str, Any]  # by our name; a table's are text, but for its dates
    place: Callable[[str], str]  # where one of them was written

    def __getitem__(self, key: str) -> Any:
        return self.values.get(key) or None


def entries(
    context: Context,
    key: str,
    columns: Sequence[Column],
    turbines: TurbineNames,
    keep_rows: Callable[[Table], None],
    *suspicions: Suspicion,
) -> Iterator[Entry]:
    """Yield the entries under a key. A table's are those of our farms that `keep_rows` leaves."""
    given = getattr(context.spec, key)
    if isinstance(given, list):
        for index, section in enumerate(given):
            yield Entry(dict(section), partial(_place, context, key, index))
    elif given is not None:
        with context.table(key, given, columns) as table:
            keep_rows(table)
            drop_other_farms(table, turbines)
            cells: dict[str, Sequence[Any]] = {
                each.name: table.texts(each.name) for each in columns
            }
            cells["date"] = read_days(table, "date")
            for name in [each.name for each in columns if each.quantity and each.name in table]:
                cells[f"{name} unit"] = [(unit := table.unit(name)) and unit.name] * len(table)
            of_a_farm = suspicion_of_a_farm(turbines)
            doubt_unread(table, _OF_A_STATUS, OF_AN_OUTCOME, of_a_farm, *suspicions)
        for row in range(len(table)):
            yield Entry({name: own[row] for name, own in cells.items()}, partial(table.place, row))


def _place(context: Context, key: str, index: int, name: str) -> str:
    return context.document.place((key, index, name))
