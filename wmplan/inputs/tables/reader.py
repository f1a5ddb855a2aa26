"""From a path to a table: the header is found, and data rows are told from all others."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import dropwhile
from pathlib import Path

from wmplan import limits
from wmplan.errors import InputError, require_choice, suggestion
from wmplan.inputs.tables.grid import read_grids
from wmplan.inputs.tables.header import Column, Header, find_header, fold
from wmplan.inputs.tables.numbers import is_missing
from wmplan.inputs.tables.table import Table

_COMMENT = re.compile(r"#(?!\d|[A-Z/0]+[!?])|//|```")
_TOTAL = re.compile(
    r"((grand |sub)?totals?|totaal|totale|sum|summe|gesamt|i alt|average)\b(?![-_ ]?\w?\d+$)",
    re.IGNORECASE,
)
_DIGIT = re.compile(r"\d")
_CLOCK = re.compile(r"\d\d?:\d\d.*")
_PROSE = re.compile(r".*:\s.*|.*:|(\S+\s+){3,}\S+|end of \w+|\d+ (rows|records)\b.*", re.I | re.S)


@dataclass(frozen=True)
class TableOptions:
    """What the user says about a file, where it cannot be recognised."""

    sheet: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.decimal is not None:
            require_choice("--decimal", self.decimal, ("point", "comma", ".", ","))
        if self.header_row is not None and not 1 <= self.header_row <= limits.ROWS.most:
            raise InputError(f"header row {self.header_row}: expected a row's number, from 1")


def read_table(path: Path, columns: Sequence[Column], options: TableOptions) -> Table:
    ours = [column.name for column in columns]
    if unknown := [name for name in options.columns if name not in ours]:
        raise InputError(
            *(f"{path}: we have no column {name!r}; {suggestion(name, ours)}" for name in unknown)
        )
    warnings: list[str] = []
    grids = read_grids(path, options.sheet, options.encoding, warnings)
    header = find_header(grids, columns, options.columns, options.header_row)
    if header.grid.delimiter is None and len(grids) > 1:
        warnings.append(f"{header.grid.name} was read, and no other; `sheet` chooses another")
    typed = [column.name for column in columns if column.typed and column.name in header.positions]
    table = Table(header, typed, options.date_order, options.decimal, warnings)
    _fill(table, header, [header.positions[name] for name in typed])
    return table


def _fill(table: Table, header: Header, typed: list[int]) -> None:
    width = len(header.cells)
    kept = [(table.cells[name].append, position) for name, position in header.positions.items()]
    witness = typed[0] if typed else None
    skipped = defaultdict(list)
    for number, cells in dropwhile(lambda row: row[0] <= header.row, header.grid.rows()):
        # Most rows are plainly data, and a million of them must not each be examined.
        is_plain = (
            len(cells) == width
            and witness is not None
            and cells[witness][:1].isdigit()
            and (cells[0][:1].isdigit() or not (_COMMENT.match(cells[0]) or _TOTAL.match(cells[0])))
        )
        if not is_plain:
            if not any(cell.strip() for cell in cells):
                continue
            if header.grid.delimiter == " " and len(cells) > width:
                cells = _join_clock(cells)
            cells = cells + [""] * (width - len(cells))
            if reason := _why_not_data(cells, header, typed, is_leading=not table.row_numbers):
                skipped[reason].append(number)
                if not table.row_numbers and len(cells) == width:
                    table.unit_rows.append(cells)
                continue
            if any(cell.strip() for cell in cells[width:]):
                table.faults.append(
                    f"{table.name}, row {number}: {len(cells)} cells under a header of {width}, "
                    f"ending in {cells[-1]!r}; quote any value that holds the delimiter, such as "
                    "one with a decimal comma"
                )
                continue
        table.row_numbers.append(number)
        for append, position in kept:
            append(cells[position])
    for reason, numbers in skipped.items():
        table.warn_of_rows(numbers, reason)


def _join_clock(cells: list[str]) -> list[str]:
    """Where spaces part the cells, put a time of day back with its date."""
    for index, cell in enumerate(cells[1:], start=1):
        if _CLOCK.fullmatch(cell):
            return [*cells[: index - 1], f"{cells[index - 1]} {cell}", *cells[index + 1 :]]
    return cells


def _why_not_data(
    cells: list[str], header: Header, typed: list[int], is_leading: bool
) -> str | None:
    filled = [cell.strip() for cell in cells if cell.strip()]
    ours = [cells[position].strip() for position in header.positions.values()]
    values = [cells[position] for position in typed]
    has_values = any(_DIGIT.search(value) and not _PROSE.fullmatch(value) for value in values)
    if _COMMENT.match(filled[0]) and not is_missing(filled[0]):
        return "a comment"
    if _TOTAL.match(filled[0]):
        return "a total"
    if all(fold(cells[at]) == fold(header.cells[at]) for at in header.positions.values()):
        return "a second header"
    if not any(ours) or (len(typed) > 1 and all(map(is_missing, ours))):
        return "nothing in the columns read"
    if has_values:
        return None
    if (
        is_leading
        and any(not is_missing(value) for value in values)
        and not _DIGIT.search("".join(ours))
    ):
        return "a second header"
    is_alone = len(header.cells) > 1 and (len(filled) == 1 or not any(map(str.strip, values)))
    if is_alone and _PROSE.fullmatch(filled[0]) and (typed or len(filled) == 1):
        return "a note"
    return None
