"""A key whose entries are given either as a list in the spec or as a table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from wmplan.inputs.spec.context import Context
from wmplan.inputs.tables import Column


@dataclass(frozen=True)
class Entry:
    values: dict[str, Any]  # by our name; a table's are text, but for its dates
    place: Callable[[str], str]  # where one of them was written

    def __getitem__(self, key: str) -> Any:
        return self.values.get(key) or None


def entries(context: Context, key: str, columns: Sequence[Column]) -> Iterator[Entry]:
    given, document = getattr(context.spec, key), context.document
    if isinstance(given, list):
        for index, section in enumerate(given):
            yield Entry(dict(section), lambda name, index=index: document.place((key, index, name)))  # type: ignore[misc]
    elif given is not None:
        with context.table(key, given, columns) as table:
            if "status" in table:
                meanings = table.meanings("status", "ordered")
                table.drop(
                    [row for row, each in enumerate(meanings) if each == "cancelled"], "cancelled"
                )
            cells: dict[str, Sequence[Any]] = {
                each.name: table.texts(each.name) for each in columns
            }
            cells["date"] = table.dates("date")
            for name in [each.name for each in columns if each.quantity and each.name in table]:
                cells[f"{name} unit"] = [(unit := table.unit(name)) and unit.name] * len(table)
        for row in range(len(table)):
            yield Entry({name: own[row] for name, own in cells.items()}, partial(table.place, row))
