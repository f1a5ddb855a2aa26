"""The days of a register, a log, findings and bookings."""

import re
from datetime import date

from wmplan.inputs.tables import Table
from wmplan.inputs.tables.dates import DATE, parse_dates
from wmplan.inputs.tables.numbers import is_missing

_UNIX_EPOCH = date(1970, 1, 1)  # a database's zero. Only weather records go back to it
_YEAR = r"(?:19[1-9]|2[01]\d)\d"
_YEARS = re.compile(rf"{_YEAR}(?:\.0)?(?:(?:[\s,;/&+–-]|to|and|und|bis|og|et)+{_YEAR})*")
_SHORT_RANGE = re.compile(rf"({_YEAR})\s*[-–/]\s*(1[3-9]|[2-9]\d)")  # up to 12, it is a month


def read_days(table: Table, column: str, *, allow_missing: bool = False) -> list[date | None]:
    """Return a column's days, with None for no date in any spelling."""
    settle_years(table, column)
    days = table.dates(column, allow_missing=allow_missing)
    if not allow_missing:
        for row in (row for row, day in enumerate(days) if day == _UNIX_EPOCH):
            table.fault(row, column, f"{table.texts(column)[row]!r} stands for no date; give one")
    return [None if day == _UNIX_EPOCH else day for day in days]


def may_be_days(cells: list[str]) -> bool:
    """Tell a column of dates, with any slips of the pen, from one of words or flags."""
    filled = [cell for cell in set(cells) if not is_missing(cell)]
    are_all_dates = not parse_dates(filled, "day-first").bad
    return are_all_dates or any(
        DATE.search(cell) or re.search(rf"\b{_YEAR}\b", cell) for cell in filled
    )


def settle_years(table: Table, column: str) -> None:
    """Take a year for its first day, and several for that of their middle one, with a doubt."""
    cells = table.cells.get(column, [])
    year_of = {cell: year for cell in set(cells) if (year := _middle_year(cell.strip()))}
    rows = [row for row, cell in enumerate(cells) if cell in year_of]
    if not rows:
        return
    first = cells[rows[0]]
    table.doubt_rows(
        rows,
        column,
        f"{column} gives only years",
        f"{first.strip()!r} was read as {year_of[first]}-01-01, so give dates, in the file or as "
        f"in {table.options.how_to_map(column, first.strip(), 'YYYY-MM-DD')}",
    )
    for row in rows:
        cells[row] = f"{year_of[cells[row]]}-01-01"


def _middle_year(cell: str) -> int | None:
    if short := _SHORT_RANGE.fullmatch(cell):
        cell = f"{short[1]}-{short[1][:2]}{short[2]}"
    if not _YEARS.fullmatch(cell):
        return None
    years = [int(year) for year in re.findall(_YEAR, cell)]
    return (min(years) + max(years) + 1) // 2
