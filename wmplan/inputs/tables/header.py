"""Find a table's header among titles and comments, and our columns in it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from wmplan.errors import InputError, listing, suggestion
from wmplan.inputs.tables.columns import NO_COLUMN, Column, TableOptions, fold
from wmplan.inputs.tables.grid import Grid, Row

_SEARCHED_ROWS = 200
_UNIT = re.compile(r"[(（].*?[)）]|[\[［].*?[\]］]")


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

    def title(self, position: int) -> str:
        return " ".join(self.cells[position].split()) or f"column {position + 1}"

    def reference(self, position: int) -> str:
        """How the user can name a column: by its name if that is its own, else by its number."""
        name = fold(self.cells[position])
        is_own = name and sum(fold(cell) == name for cell in self.cells) == 1
        return self.title(position) if is_own else str(position + 1)


def find_header(grids: Sequence[Grid], columns: Sequence[Column], options: TableOptions) -> Header:
    """The row that names most of our columns, in the first sheet that has all required ones."""
    row, matcher = options.header_row, _Matcher(columns, options)
    candidates: list[Header] = []
    complete: list[Header] = []
    failure = None
    for grid in grids:
        if complete and grid.delimiter is None:
            break
        try:
            head = list(islice(grid.rows(), max(_SEARCHED_ROWS, row or 0)))
        except InputError as error:
            failure = failure or error
            continue
        found = [
            Header(grid, number, cells, *matcher.match(cells), head[:index])
            for index, (number, cells) in enumerate(head)
            if row in (None, number) and any(cell.strip() for cell in cells)
        ]
        if grid.delimiter == " ":
            # Spaces split titles and ordinary names too, so the rows below must line up.
            found = [header for header in found if _lines_up(header, head)]
        if found and row is None and not any(header.positions for header in found):
            blank = [""] * len(found[0].cells)  # a file without a header can be read by numbers
            found.append(Header(grid, 0, blank, *matcher.match(blank), []))
        candidates += found
        complete += [header for header in found if not matcher.missing(header)]
    if complete:
        return max(complete, key=_likelihood)
    if failure:
        raise failure
    if not candidates:
        where = f"row {row} is empty; mend header_row" if row else "empty; expected a table"
        raise InputError(f"{grids[0].name}: {where}")
    split = [each for each in candidates if each.grid.delimiter != " " and len(each.cells) > 1]
    likeliest = max(split or candidates, key=_likelihood)
    raise MissingColumnsError(
        *(_complaint(likeliest, name, options) for name in matcher.missing(likeliest))
    )


def named(cells: list[str], name: str) -> list[int]:
    """The columns of a name, with or without their units; or else the one of that number."""
    for spellings in (map(fold, cells), map(_without_unit, cells)):
        if found := [at for at, spelling in enumerate(spellings) if spelling == fold(name)]:
            return found
    return [int(name) - 1] if name.isdecimal() and 0 < int(name) <= len(cells) else []


class _Matcher:
    def __init__(self, columns: Sequence[Column], options: TableOptions) -> None:
        self._chosen = {
            ours: str(theirs) for ours, theirs in options.columns.items() if theirs != NO_COLUMN
        }
        absent = options.columns.keys() - self._chosen.keys()
        # The user's choices go first, so that a usual name cannot take their column.
        self._columns = sorted(
            (each for each in columns if each.name not in absent),
            key=lambda each: each.name not in self._chosen,
        )
        self._needed = [each for each in columns if each.required or each.name in self._chosen]

    def missing(self, header: Header) -> list[str]:
        return sorted(
            each.name
            for each in self._needed
            if each.name not in header.positions
            and (each.name in self._chosen or not header.positions.keys() & set(each.unless))
        )

    def match(self, cells: list[str]) -> tuple[dict[str, int], dict[str, list[int]]]:
        """Our columns' positions in a row, and the alternatives of each."""
        whole, plain = [fold(cell) for cell in cells], [_without_unit(cell) for cell in cells]
        positions: dict[str, int] = {}
        alike: dict[str, list[int]] = {}
        for column in self._columns:
            found = (
                self._by_choice(column, cells)
                if column.name in self._chosen
                else _by_name(column, whole, plain)
            )
            if free := [position for position in found if position not in positions.values()]:
                positions[column.name] = first = free[0]
                # Of several heights or zones, any could be meant. A plain name beats a pattern.
                is_plain = column.name in self._chosen or plain[first] in map(
                    fold, (column.name, *column.aliases)
                )
                if column.if_several == "refuse" and is_plain:
                    free = [position for position in free if plain[position] == plain[first]]
                alike[column.name] = free[1:] if column.if_several != "ignore" else []
        alternatives = {
            name: [at for at in own if at not in positions.values()] for name, own in alike.items()
        }
        return positions, {name: own for name, own in alternatives.items() if own}

    def _by_choice(self, column: Column, cells: list[str]) -> list[int]:
        name = self._chosen[column.name]
        found = named(cells, name)
        if (
            found
            and column.typed
            and fold(cells[found[0]]) != fold(name)
            and re.fullmatch(r"[-+\d\s.,:/T]+", cells[found[0]])
        ):
            return []  # chosen by number, and this row holds data there
        return found


def _by_name(column: Column, whole: list[str], plain: list[str]) -> list[int]:
    found = [
        position
        for name in map(fold, (column.name, *column.aliases))
        for spellings in (whole, plain)
        if name in spellings
        for position, spelling in enumerate(spellings)
        if spelling == name
    ]
    if column.pattern:
        found += [at for at, name in enumerate(plain) if re.fullmatch(column.pattern, name)]
    return list(dict.fromkeys(found))


def _without_unit(cell: str) -> str:
    return fold(_UNIT.sub("", cell))


def _likelihood(header: Header) -> tuple[int, bool, int, bool]:
    names = [cell for cell in header.cells if re.search(r"[^\W\d]", cell)]
    is_comment = header.cells[0].lstrip().startswith("#")
    return len(header.positions), header.grid.delimiter != " ", len(names), not is_comment


def _lines_up(header: Header, head: list[Row]) -> bool:
    below = [cells for number, cells in head if number > header.row and cells][:20]
    # A date and its time count as two cells.
    alike = sum(len(cells) - len(header.cells) in (0, 1) for cells in below)
    return len(header.cells) > 1 and alike > len(below) / 2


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
            f"{options.how('columns', ours, '...')}"
        )
    return f"{header.grid.name}, row {max(header.row, 1)}: {mend}"
