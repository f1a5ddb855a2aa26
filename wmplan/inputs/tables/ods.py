"""What an ods file says of its cells beside their values, which calamine does not tell."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple
from zipfile import ZipFile

from wmplan.inputs.tables.cells import Place

_CONTENT = "content.xml"
_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])[^<>]*>")
_REPEATED = re.compile(rb"number-(?:rows|columns)-repeated=[\"'](\d{1,12})")
_SPANNED = re.compile(rb"number-rows-spanned=[\"'](\d{1,12})")


class _FilledCell(NamedTuple):
    sheet: int
    row: int  # from 0; of a cell that repeats, the last
    column: int
    tag: bytes


def sheet_sizes(archive: ZipFile) -> list[int]:
    """Return for each sheet the cells of the rectangle that holds all its values."""
    widths: dict[int, int] = defaultdict(int)
    heights = {}
    for cell in _filled_cells(_content(archive)):
        widths[cell.sheet] = max(widths[cell.sheet], cell.column + 1)
        heights[cell.sheet] = cell.row + 1
    return [widths[sheet] * height for sheet, height in heights.items()]


def merged_ranges(archive: ZipFile, sheet: int) -> list[tuple[Place, Place]]:
    """Return the top and the bottom of each cell that is merged over several rows."""
    content = _content(archive)
    return [
        ((cell.row, cell.column), (cell.row + int(span[1]) - 1, cell.column))
        for cell in (_filled_cells(content) if _SPANNED.search(content) else ())
        if cell.sheet == sheet and (span := _SPANNED.search(cell.tag))
    ]


def _content(archive: ZipFile) -> bytes:
    """Return the XML of all sheets, or nothing where the archive is of another format."""
    return archive.read(_CONTENT) if _CONTENT in archive.namelist() else b""


def _filled_cells(content: bytes) -> Iterator[_FilledCell]:
    """A cell has no address, so its place is counted. Rows and cells say how often they repeat."""
    sheet = row = column = -1
    for tag in _TAG.finditer(content):
        repeated = _REPEATED.search(tag[0])
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            sheet += 1
            row = -1
        elif tag[1] == b"table-row":
            row += count
            column = -1
        else:
            column += count
            if b"value" in tag[0]:
                yield _FilledCell(sheet, row, column, tag[0])
