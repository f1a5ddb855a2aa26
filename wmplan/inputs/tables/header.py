"""Find a table's header among titles and comments, and our columns in it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from unicodedata import normalize

from wmplan.errors import InputError, listing, suggestion
from wmplan.inputs.tables.grid import Grid, Row

_SEARCHED_ROWS = 200
_UNIT = re.compile(r"[(（].*?[)）]|[\[［].*?[\]］]")


@dataclass(frozen=True)
class Column:
    name: str
    aliases: tuple[str, ...] = ()  # other usual names, the likeliest first
    typed: bool = False  # holds numbers or dates, which tells data rows from notes
    required: bool = True
    pattern: str | None = None  # for folded names that vary, such as with a height or a unit
    has_rivals: bool = (
        False  # two that fit the pattern, such as two heights, need the user's choice
    )


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: int
    cells: list[str]
    positions: dict[str, int]  # by our name
    preamble: list[Row]


@lru_cache(maxsize=100_000)
def fold(name: str) -> str:
    """A name without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", normalize("NFKC", name).casefold()) or name.strip()


def find_header(
    grids: Sequence[Grid], columns: Sequence[Column], chosen: Mapping[str, str], row: int | None
) -> Header:
    """The row that names most of our columns, in the first sheet that has all required ones."""
    needed = {column.name for column in columns if column.required or column.name in chosen}
    wanted = [(column, _folded_names(column, chosen)) for column in columns]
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
            Header(grid, number, cells, _match(cells, wanted, chosen), head[:index])
            for index, (number, cells) in enumerate(head)
            if row in (None, number) and any(cell.strip() for cell in cells)
        ]
        if grid.delimiter == " ":
            # Spaces split titles and ordinary names too, so the rows below must line up.
            found = [header for header in found if _lines_up(header, head)]
        candidates += found
        complete += [header for header in found if needed <= header.positions.keys()]
    if complete:
        header = max(complete, key=_merit)
        _refuse_rivals(header, wanted, chosen)
        return header
    if failure:
        raise failure
    if not candidates:
        where = f"row {row} is empty; mend header_row" if row else "empty; expected a table"
        raise InputError(f"{grids[0].name}: {where}")
    raise _missing_columns(max(candidates, key=_merit), needed, chosen)


def _refuse_rivals(
    header: Header, wanted: list[tuple[Column, list[str]]], chosen: Mapping[str, str]
) -> None:
    plain = [fold(_UNIT.sub("", cell)) for cell in header.cells]
    for column, names in wanted:
        if not column.has_rivals or column.name in chosen:
            continue
        taken = plain[header.positions[column.name]]
        pattern = re.escape(taken) if taken in names else str(column.pattern)
        rivals = [
            cell.strip()
            for cell, name in zip(header.cells, plain, strict=True)
            if re.fullmatch(pattern, name)
        ]
        if len(rivals) > 1:
            raise InputError(
                f"{header.grid.name}, row {header.row}: {listing(rivals)} could each be the "
                f"{column.name}; choose one with `columns: {{{column.name}: ...}}`"
            )


def _merit(header: Header) -> tuple[int, bool, int, bool]:
    names = [cell for cell in header.cells if re.search(r"[^\W\d]", cell)]
    is_comment = header.cells[0].lstrip().startswith("#")
    return len(header.positions), header.grid.delimiter != " ", len(names), not is_comment


def _lines_up(header: Header, head: list[Row]) -> bool:
    below = [cells for number, cells in head if number > header.row and cells][:20]
    # A date and its time count as two cells.
    alike = sum(len(cells) - len(header.cells) in (0, 1) for cells in below)
    return len(header.cells) > 1 and alike > len(below) / 2


def _folded_names(column: Column, chosen: Mapping[str, str]) -> list[str]:
    names = [chosen[column.name]] if column.name in chosen else [column.name, *column.aliases]
    return [fold(name) for name in names]


def _match(
    cells: list[str], wanted: list[tuple[Column, list[str]]], chosen: Mapping[str, str]
) -> dict[str, int]:
    whole = [fold(cell) for cell in cells]
    without_unit = [fold(_UNIT.sub("", cell)) for cell in cells]
    positions: dict[str, int] = {}
    # The user's choices go first, so that a usual name cannot take their column.
    for column, names in sorted(wanted, key=lambda each: each[0].name not in chosen):
        found = [
            position
            for name in names
            for spellings in (whole, without_unit)
            if name in spellings
            for position, spelling in enumerate(spellings)
            if spelling == name
        ]
        if column.pattern and column.name not in chosen:
            found += [
                at for at, name in enumerate(without_unit) if re.fullmatch(column.pattern, name)
            ]
        free = [position for position in found if position not in positions.values()]
        if free:
            positions[column.name] = free[0]
    return positions


def _missing_columns(header: Header, needed: set[str], chosen: Mapping[str, str]) -> InputError:
    names = [" ".join(cell.split()) for cell in header.cells if cell.strip()]
    faults = []
    for ours in sorted(needed - header.positions.keys()):
        if ours in chosen:
            mend = f"no column {chosen[ours]!r} for {ours}; {suggestion(chosen[ours], names)}"
        else:
            mend = (
                f"no column for {ours!r} among {listing([name[:40] for name in names], 16)}; name "
                f"it with `columns: {{{ours}: ...}}` in a spec, or --column {ours}=... in a fit"
            )
        faults.append(f"{header.grid.name}, row {header.row}: {mend}")
    return InputError(*faults)
