"""Doubts about the columns that are not read, where one could change the answer."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from wmplan.errors import listing
from wmplan.inputs.tables.columns import Column
from wmplan.inputs.tables.matching import named, without_brackets
from wmplan.inputs.tables.options import NO_COLUMN
from wmplan.inputs.tables.table import Table
from wmplan.inputs.tables.words import spelling

_LETTER = re.compile(r"[^\W\d_]")
_CELLS_AT_A_TIME = 3_000_000


@dataclass(frozen=True)
class Unread:
    """One of the file's columns that is not ours."""

    position: int
    header: str
    cells: list[str]
    is_like: bool = False  # its header resembles the column that it is suspected to be

    @cached_property
    def has_words(self) -> bool:
        """Whether any cell has a letter."""
        return bool(_LETTER.search("".join(self.cells)))

    def rows_where(self, is_telling: Callable[[str], object]) -> list[int]:
        """Return the rows whose cells pass a test, which is run once for each text."""
        telling = set(filter(is_telling, set(self.cells)))
        return [row for row, cell in enumerate(self.cells) if cell in telling]


@dataclass(frozen=True)
class Suspicion:
    """How to tell that an unread column could be one of ours, and that this matters."""

    column: str | None  # None: it is none of ours, and has a `mend` of its own
    could: str  # completes "it could"
    rows: Callable[[Table, Unread], list[int]] = field(repr=False)  # those that it would change
    is_a_veto: bool = False  # it can speak against a row, whichever column the user has chosen
    heeds_weak_words: bool = True  # see `Column.is_ruled_out_by`
    mend: str = ""


def doubt_unread(table: Table, *suspicions: Suspicion, among: Column | None = None) -> None:
    """Raise a doubt for each suspicion that some unread column bears out.

    With `among`, only the columns whose headers have a word for that one are looked at.
    """
    found: dict[Suspicion, dict[int, tuple[Unread, list[int]]]] = {
        suspicion: {} for suspicion in suspicions if _is_open(table, suspicion)
    }
    for position, cells in unread_columns(table, among) if found else ():
        header = table.header.title(position)
        for suspicion, suspects in found.items():
            column = table.columns[suspicion.column] if suspicion.column else None
            if column and _is_about_something_else(header, column, suspicion):
                continue
            is_like = bool(column and _resembles(header, column, is_read=column.name in table))
            unread = Unread(position, header, cells, is_like)
            if rows := suspicion.rows(table, unread):
                suspects[position] = unread, rows
    for suspicion, suspects in found.items():
        if suspects:
            _doubt(table, suspicion, suspects)


def _is_open(table: Table, suspicion: Suspicion) -> bool:
    chosen = table.options.columns.get(suspicion.column or "")
    return chosen is None or (suspicion.is_a_veto and chosen != NO_COLUMN)


def _is_about_something_else(header: str, column: Column, suspicion: Suspicion) -> bool:
    names = {*column.names, *map(spelling, column.likely)}
    if {spelling(header), spelling(without_brackets(header))} & names:
        return False
    return column.is_ruled_out_by(header, heeds_weak_words=suspicion.heeds_weak_words)


def _resembles(header: str, column: Column, *, is_read: bool) -> bool:
    """A vague name such as `ID` is no rival of the column that is read."""
    name = spelling(without_brackets(header))
    is_likely = name in map(spelling, column.likely)
    return column.is_hinted_by(header) or is_likely or (name in column.names and not is_read)


def unread_columns(table: Table, among: Column | None = None) -> Iterator[tuple[int, list[str]]]:
    """Yield the position and the cells of each column that is neither read nor under `ignore`.

    They are read a few at a time, since a wide table must not be held whole.
    """
    left_out = {at for name in table.options.ignore for at in named(table.header.cells, name)}
    positions = [position for position in table.ignored if position not in left_out]
    if among:
        positions = [at for at in positions if among.has_a_word_in(table.header.title(at))]
    step = max(1, _CELLS_AT_A_TIME // max(1, len(table)))
    for start in range(0, len(positions) if len(table) else 0, step):
        batch = positions[start : start + step]
        yield from zip(batch, table.other_columns(batch), strict=True)


def _doubt(
    table: Table, suspicion: Suspicion, suspects: Mapping[int, tuple[Unread, list[int]]]
) -> None:
    likeliest, *others = sorted(suspects.values(), key=lambda suspect: not suspect[0].is_like)
    unread, rows = likeliest
    reference = table.header.reference(unread.position)
    headers = [repr(other.header) for other, _ in others]
    also = f" (as could {listing(headers, 3)})" if others else ""
    table.doubt(
        f"column {unread.header!r} was not read, though it could {suspicion.could} in "
        f"{table.quote(rows, unread.cells)}{also}; {_choices(table, suspicion, reference)}"
    )
    column = suspicion.column
    if column and not (suspicion.is_a_veto and column in table):
        table.unsettled[column] = reference
    table.doubtful.update(table.row_numbers[row] for _, rows in suspects.values() for row in rows)


def _choices(table: Table, suspicion: Suspicion, header: str) -> str:
    options = table.options
    column = suspicion.column
    ignore_it = options.how_to_ignore(header)
    if column is None:
        return f"{suspicion.mend}, or leave it with {ignore_it}"
    read_it = options.how("columns", column, header)
    if column in table:
        ours = table.headers[column]
        return f"read it in place of {ours!r} with {read_it}, or leave it with {ignore_it}"
    return f"read it with {read_it}, or leave it with {options.how('columns', column, NO_COLUMN)}"
