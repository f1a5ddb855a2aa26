"""Find a table's header among titles and comments, and among a workbook's sheets."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from wmplan.errors import InputError, listing, suggestion
from wmplan.inputs.tables.cells import Grid, Row
from wmplan.inputs.tables.columns import Column, fold
from wmplan.inputs.tables.dates import DATE
from wmplan.inputs.tables.matching import Matcher
from wmplan.inputs.tables.options import BLANK, NO_COLUMN, TableOptions

_SEARCHED_ROWS = 200


class MissingColumnsError(InputError):
    """The file is a table, but not in this layout."""


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: int  # 0 where the file has none
    cells: list[str]
    positions: dict[str, int]  # by our name
    alternatives: dict[str, list[int]]  # the other columns that could each be one of ours
    preamble: list[Row]
    guessed: tuple[str, ...] = ()  # our columns whose headers are no known names
    rival_sheets: tuple[str, ...] = ()  # that could be this table too

    def title(self, position: int) -> str:
        return " ".join(self.cells[position].split()) or f"column {position + 1}"

    def reference(self, position: int) -> str:
        """How the user can name a column: by its name if that is its own, else by its number."""
        name = fold(self.cells[position])
        is_own = name and sum(fold(cell) == name for cell in self.cells) == 1
        return self.title(position) if is_own else str(position + 1)


def find_header(grids: Sequence[Grid], columns: Sequence[Column], options: TableOptions) -> Header:
    """Return the row that names most of our columns. Raises InputError if none has all it needs."""
    matcher = Matcher(columns, options)
    headers = []
    failure = None
    for grid in grids:
        try:
            head = list(islice(grid.rows(), max(_SEARCHED_ROWS, options.header_row or 0)))
        except InputError as error:
            failure = failure or error
            continue
        if header := _header_of(grid, head, matcher, options.header_row):
            headers.append(header)
    if complete := [header for header in headers if not matcher.missing(header.positions)]:
        if complete[0].grid.delimiter is None:
            return _of_the_likeliest_sheet(complete, matcher)
        return max(complete, key=_likelihood)
    if failure:
        raise failure
    if not headers:
        row = options.header_row
        where = f"row {row} is empty; mend header_row" if row else "empty; expected a table"
        raise InputError(f"{grids[0].name}: {where}")
    split = [each for each in headers if each.grid.delimiter != " " and len(each.cells) > 1]
    likeliest = max(split or headers, key=_likelihood)
    raise MissingColumnsError(
        *(_complaint(likeliest, name, options) for name in matcher.missing(likeliest.positions))
    )


def _header_of(grid: Grid, head: list[Row], matcher: Matcher, row: int | None) -> Header | None:
    """Return the likeliest header among a grid's first rows, or the one in `row`."""
    found = [
        Header(grid, number, cells, *matcher.match(cells), head[:index])
        for index, (number, cells) in enumerate(head)
        if row in (None, number) and any(cell.strip() for cell in cells)
    ]
    if grid.delimiter == " ":
        # Spaces split titles and ordinary names too, so the rows below must line up.
        found = [header for header in found if _lines_up(header, head)]
    if not found:
        return None
    if row is None and not any(header.positions for header in found):
        blank = [""] * len(found[0].cells)  # a file without a header can be read by numbers
        found.append(Header(grid, 0, blank, *matcher.match(blank), []))
    complete = [header for header in found if not matcher.missing(header.positions)]
    split = [header for header in found if len(header.cells) > 1]
    header = max(complete or split or found, key=_likelihood)
    if grid.delimiter == " " and not complete:
        return header
    below = [cells for number, cells in head if number > header.row]
    guesses = matcher.guesses(header.cells, header.positions, below)
    return replace(header, positions=header.positions | guesses, guessed=tuple(guesses))


def _of_the_likeliest_sheet(headers: list[Header], matcher: Matcher) -> Header:
    """Return the first of those that need the least guessing. Any earlier one is its rival."""
    gaps = [len(each.guessed) + len(matcher.to_guess(each.positions)) for each in headers]
    best = gaps.index(min(gaps))
    rivals = [
        str(header.grid.sheet)
        for index, header in enumerate(headers)
        if index < best or (index > best and gaps[index] == gaps[best])
    ]
    return replace(headers[best], rival_sheets=tuple(rivals))


def _likelihood(header: Header) -> tuple[int, bool, int, bool]:
    names = [cell for cell in header.cells if re.search(r"[^\W\d]", cell)]
    is_comment = header.cells[0].lstrip().startswith("#")
    return len(header.positions), header.grid.delimiter != " ", len(names), not is_comment


def _lines_up(header: Header, head: list[Row]) -> bool:
    below = [cells for number, cells in head if number > header.row and cells][:20]
    # A date and its time count as two cells.
    alike = sum(len(cells) - len(header.cells) in (0, 1) for cells in below)
    is_dated = any(DATE.search(cell) for cell in header.cells)  # and so is data
    return len(header.cells) > 1 and alike > len(below) / 2 and not is_dated


def _complaint(header: Header, ours: str, options: TableOptions) -> str:
    names = [" ".join(cell.split()) for cell in header.cells if cell.strip()]
    theirs = str(options.columns.get(ours, NO_COLUMN))
    if theirs.isdecimal():
        mend = f"no column {theirs} for {ours}; the table has {len(header.cells)}"
    elif theirs != NO_COLUMN:
        mend = f"no column {theirs!r} for {ours}; {suggestion(theirs, names)}"
    else:
        among = listing([name[:40] for name in names], 16)
        mend = (
            f"no column for {ours!r} among {among}; give its name or number, as in "
            f"{options.how('columns', ours, BLANK)}, or add that column to the file"
        )
    return f"{header.grid.name}, row {max(header.row, 1)}: {mend}"
