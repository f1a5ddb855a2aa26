"""A file as rows of cells: each sheet of a workbook, or a text under each possible delimiter."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, time
from functools import cache, partial
from pathlib import Path
from typing import Any

from wmplan import limits
from wmplan.errors import InputError, suggestion
from wmplan.inputs.tables.frames import Frame, Source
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
    path: Source, sheet: str | None, encoding: str | None, warnings: list[str]
) -> list[Grid]:
    """The ways to read a file, the likeliest first. The header will decide among them."""
    if isinstance(path, Frame):
        cells = [[_text(cell) for cell in row] for row in path.rows()]
        return [Grid(str(path), lambda: enumerate(cells, start=1))]
    content = read_bytes(path, limits.FILE_BYTES)
    if content.startswith((_ZIP, _OLD_EXCEL)):
        return _sheets(path, content, sheet)
    if sheet is not None:
        warnings.append(f"{path} is not a workbook, so `sheet: {sheet}` was not used")
    text = decode(content, path, warnings, encoding)
    if "<DataPoint" in text and text.lstrip().startswith("<"):
        return [_wasp_curves(path, text)]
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
    number, start = 1, 0
    try:
        for cells in reader:
            if reader.line_num > number or lines.tell() == len(text):
                _require_closed_quotes(text[start : lines.tell()], delimiter)
            start = lines.tell()
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {number}: {error}; check its quotation marks") from None


def _require_closed_quotes(row: str, delimiter: str) -> None:
    """A stray quotation mark would swallow the rows below it as one cell."""
    try:
        list(csv.reader(io.StringIO(row), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        if "\n" in row.rstrip("\n"):
            raise csv.Error("a quotation mark is never closed") from None


def _wasp_curves(path: Path, text: str) -> Grid:
    """WAsP's .wtg is XML, in m/s and W. Its few attributes are read without an XML parser."""

    def attribute(name: str, tag: str) -> str:
        found = re.search(rf"\b{name}\s*=\s*[\"']([^\"']*)", tag)
        return found[1] if found else ""

    rows, tables, density = [(1, ["wind_speed (m/s)", "power (W)", "AirDensity", "table"])], 0, ""
    for tag in re.finditer(r"<(PerformanceTable|DataPoint)\b[^<>]*>", text):
        if tag[1] == "PerformanceTable":
            tables, density = tables + 1, attribute("AirDensity", tag[0])
        else:
            point = (StoredNumber(attribute(name, tag[0])) for name in ("WindSpeed", "PowerOutput"))
            rows.append((len(rows) + 1, [*point, density, str(tables)]))
    return Grid(str(path), lambda: iter(rows), ",")


def _sheets(path: Path, content: bytes, wanted: str | None) -> list[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    @cache
    def sheet(name: str) -> list[list[Any]]:
        try:
            return workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        except CalamineError as error:
            raise InputError(f"{path}, sheet {name!r}: {error}; save it again as xlsx") from None

    def rows(name: str) -> Iterator[Row]:
        return (
            (number, [_text(cell) for cell in row]) for number, row in enumerate(sheet(name), 1)
        )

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
    else:
        shown = [
            each.name
            for each in workbook.sheets_metadata
            if each.visible == SheetVisibleEnum.Visible
        ]
        names = shown or names
    return [
        Grid(f"{path}, sheet {name!r}" if len(names) > 1 else str(path), partial(rows, name))
        for name in names
    ]


def _check_unpacked_size(path: Path, content: bytes) -> None:
    """The reader allocates the whole rectangle up to the farthest cell, however empty it is."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.FILE_BYTES.check(unpacked, str(path), "save the sheet that is needed as CSV")
        if "content.xml" in archive.namelist():
            cells = _cells_of_ods(archive.read("content.xml"))
            limits.SHEET_CELLS.check(cells, str(path), "delete the stray far-off cells")
        for member in archive.namelist():
            if "worksheets/" not in member or not member.endswith(".xml"):
                continue
            filled = re.findall(rb'c r="([A-Z]+)(\d+)"[^>/]*>', archive.read(member))
            letters = max({each for each, _ in filled}, key=lambda x: (len(x), x), default=b"")
            width = sum((code - 64) * 26**place for place, code in enumerate(letters[::-1]))
            height = max(map(int, {row for _, row in filled}), default=0)
            limits.SHEET_CELLS.check(width * height, str(path), "delete the stray far-off cells")


def _cells_of_ods(content: bytes) -> int:
    """The largest rectangle up to a filled cell. Rows and cells say how often they repeat."""
    largest = row = column = width = 0
    for tag in re.finditer(
        rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])[^<>]*>", content
    ):
        repeated = re.search(rb"number-(?:rows|columns)-repeated=[\"'](\d{1,12})", tag[0])
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            row = width = 0
        elif tag[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in tag[0]:
                width = max(width, column)
                largest = max(largest, row * width)
    return largest


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return StoredNumber(int(cell) if cell % 1 == 0 else repr(cell))
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)
