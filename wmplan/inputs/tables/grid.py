"""A file as rows of cells: each sheet of a workbook, or a text under each possible delimiter."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, time
from functools import partial
from pathlib import Path

from wmplan import limits
from wmplan.errors import InputError, suggestion
from wmplan.inputs.tables.text import decode, read_bytes

Row = tuple[int, list[str]]  # its number as an editor shows it, and its cells

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class StoredNumber(str):
    """A workbook's numeric cell. It is written with a point, whatever the file's text uses."""


@dataclass(frozen=True)
class Grid:
    name: str
    rows: Callable[[], Iterator[Row]]
    delimiter: str | None = None  # None: a sheet; " ": any white space


def read_grids(
    path: Path, sheet: str | None, encoding: str | None, warnings: list[str]
) -> list[Grid]:
    """The ways to read a file, the likeliest first. The header will decide among them."""
    content = read_bytes(path, limits.FILE_BYTES)
    if content.startswith((_ZIP, _OLD_EXCEL)):
        return _sheets(path, content, sheet)
    if sheet is not None:
        warnings.append(f"{path} is not a workbook, so `sheet: {sheet}` was not used")
    text = decode(content, path, warnings, encoding)
    limits.ROWS.check(text.count("\n"), str(path), "thin or split the file")
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    head = text[:200_000]
    marks = [declared[1]] if declared else [mark for mark in ",;\t|" if mark in head] or [","]
    return [Grid(str(path), partial(_split, path, text, mark), mark) for mark in [*marks, " "]]


def _split(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    lines = io.StringIO(text)
    if delimiter == " ":
        for number, line in enumerate(lines, start=1):
            if '"' in line:
                yield number, [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
            else:
                yield number, line.split()
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            spans_lines = reader.line_num > number
            if spans_lines and text.count('"') % 2:
                raise csv.Error("a quotation mark is never closed")
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {number}: {error}; check its quotation marks") from None


def _sheets(path: Path, content: bytes, wanted: str | None) -> list[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    def rows(name: str) -> Iterator[Row]:
        try:
            cells = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        except CalamineError as error:
            raise InputError(f"{path}, sheet {name!r}: {error}; save it again as xlsx") from None
        return ((number, [_text(cell) for cell in row]) for number, row in enumerate(cells, 1))

    try:
        if content.startswith(_ZIP):
            _check_unpacked_size(path, content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except (CalamineError, zipfile.BadZipFile, zlib.error, NotImplementedError) as error:
        raise InputError(f"{path}: not a readable workbook ({error}); save it as xlsx") from None
    names = workbook.sheet_names
    if wanted is not None:
        matching = [name for name in names if name.strip().casefold() == wanted.casefold()]
        if not matching and wanted.isdecimal():
            matching = names[int(wanted) - 1 : int(wanted)]
        if not matching:
            raise InputError(f"{path}: no sheet {wanted!r}; {suggestion(wanted, names)}")
        names = matching
    return [
        Grid(f"{path}, sheet {name!r}" if len(names) > 1 else str(path), partial(rows, name))
        for name in names
    ]


def _check_unpacked_size(path: Path, content: bytes) -> None:
    """The reader allocates the whole rectangle up to the farthest cell, however empty it is."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.FILE_BYTES.check(unpacked, str(path), "save the sheet that is needed as CSV")
        for member in archive.namelist():
            if "worksheets/" not in member or not member.endswith(".xml"):
                continue
            filled = re.findall(rb'c r="([A-Z]+)(\d+)"[^>/]*>', archive.read(member))
            letters = max({each for each, _ in filled}, key=lambda x: (len(x), x), default=b"")
            width = sum((code - 64) * 26**place for place, code in enumerate(letters[::-1]))
            height = max(map(int, {row for _, row in filled}), default=0)
            limits.SHEET_CELLS.check(width * height, str(path), "delete the stray far-off cells")


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return StoredNumber(int(cell) if cell % 1 == 0 else repr(cell))
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)
