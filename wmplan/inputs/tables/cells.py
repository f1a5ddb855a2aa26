"""A file's cells as text. Some keep a mark of how a workbook stored them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, time

Row = tuple[int, list[str]]  # its number as an editor shows it, and its cells
Place = tuple[int, int]  # a row and a column, from 0


class StoredNumber(str):
    """A workbook's numeric cell. It is written with a point, whatever the file's text uses."""


class Uncomputed(str):
    """A workbook's cell that holds a formula, and no result. Its text is empty."""


@dataclass(frozen=True)
class Grid:
    """One way to read a file as rows: a sheet, or a text under one delimiter."""

    name: str
    rows: Callable[[], Iterator[Row]]
    delimiter: str | None = None  # None: a sheet; " ": any white space
    sheet: str | None = None  # its name in a workbook
    code_page: str | None = None  # of a text that is not Unicode
    struck: Callable[[], set[Place]] = set  # the cells that are struck through
    continued: Callable[[], set[Place]] = set  # those that are merged with the one above


def as_text(cell: object) -> str:
    """Return the text of a workbook's or a frame's cell."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return StoredNumber(int(cell) if cell % 1 == 0 else repr(cell))
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)
