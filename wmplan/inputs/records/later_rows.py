"""Rows that take back another row, as in an export with a row for each change of status."""

from collections.abc import Container, Iterable
from datetime import date

from wmplan.inputs.tables import Table
from wmplan.inputs.tables.words import spelling

SAME_PART = ("farm", "turbine", "component")


def rows_taken_back(
    table: Table, rows: Iterable[int], statuses: Container[str], same: Iterable[str]
) -> dict[int, int]:
    """Return for some of the rows a like one that has one of the statuses, and is no older.

    Rows are alike if they agree in the columns `same`.
    """
    endings = [row for row, status in enumerate(table.meanings("status")) if status in statuses]
    if not endings:
        return {}
    columns = [table.texts(name) for name in same]
    days = table.days_in(table.cells["date"]) or [None] * len(table)

    def subject(row: int) -> tuple[str, ...]:
        return tuple(spelling(cells[row]) for cells in columns)

    def is_older(ending: int, row: int) -> bool:
        return (days[ending] or date.max) < (days[row] or date.min)

    endings.sort(key=lambda row: days[row] or date.max)
    latest = {subject(row): row for row in endings}
    pairs = ((row, latest.get(subject(row))) for row in rows)
    return {row: ending for row, ending in pairs if not (ending is None or is_older(ending, row))}
