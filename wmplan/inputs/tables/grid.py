"""A file as rows of cells: each sheet of a workbook, or a text under each possible delimiter."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from wmplan import limits
from wmplan.errors import InputError
from wmplan.inputs.tables.cells import Grid, Row, StoredNumber, as_text
from wmplan.inputs.tables.frames import Frame, Source
from wmplan.inputs.tables.text import decode, guessed_code_page, read_bytes
from wmplan.inputs.tables.workbook import OLD_EXCEL, ZIP, read_sheets


def read_grids(
    path: Source, sheet: str | None, encoding: str | None, warnings: list[str]
) -> list[Grid]:
    """The ways to read a file, the likeliest first. The header will decide among them."""
    if isinstance(path, Frame):
        cells = [[as_text(cell) for cell in row] for row in path.rows()]
        return [Grid(str(path), lambda: enumerate(cells, start=1))]
    content = read_bytes(path, limits.FILE_BYTES)
    if content.startswith((ZIP, OLD_EXCEL)):
        return read_sheets(path, content, sheet)
    if sheet is not None:
        warnings.append(f"{path} is not a workbook, so `sheet: {sheet}` was not used")
    text = decode(content, path, warnings, encoding)
    if "<DataPoint" in text and text.lstrip().startswith("<"):
        return [_wasp_curves(path, text)]
    limits.ROWS.check(text.count("\n"), str(path), "thin or split the file")
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    head = text[:200_000]
    marks = [declared[1]] if declared else [mark for mark in ",;\t|" if mark in head] or [","]
    code_page = None if encoding else guessed_code_page(content)
    return [
        Grid(str(path), partial(_split, path, text, mark), mark, code_page=code_page)
        for mark in [*marks, " "]
    ]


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
