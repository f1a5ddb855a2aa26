"""A workbook's sheets, each as the rows that a person sees in it."""

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from wmplan import limits
from wmplan.errors import InputError, suggestion
from wmplan.inputs.tables.cells import Grid, Row, Uncomputed, as_text

ZIP = b"PK\x03\x04"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"

_Place = tuple[int, int]  # a row and a column, from 0
_FORMULA = re.compile(
    rb'<c r="([A-Z]+)(\d+)"([^>]*)><f\b[^>]*?(?:/>|>[^<]*</f>)(?:<v\s*/>|<v>([^<]*)</v>)?</c>'
)


def read_sheets(path: Path, content: bytes, wanted: str | None) -> list[Grid]:
    """Return the sheet that is wanted, or else those that are not hidden."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    @cache
    def cells(name: str) -> list[list[Any]]:
        try:
            sheet = workbook.get_sheet_by_name(name)
            values: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        except CalamineError as error:
            raise InputError(f"{path}, sheet {name!r}: {error}; save it again as xlsx") from None
        _mark_uncomputed(values, _formulas_without_results(content, name), str(path))
        _fill_merged(values, sheet.merged_cell_ranges or ())
        return values

    def rows(name: str) -> Iterator[Row]:
        return ((number, list(map(as_text, row))) for number, row in enumerate(cells(name), 1))

    try:
        if content.startswith(ZIP):
            _check_unpacked_size(path, content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except (CalamineError, zipfile.BadZipFile, zlib.error, NotImplementedError) as error:
        raise InputError(f"{path}: not a readable workbook ({error}); save it as xlsx") from None
    names = workbook.sheet_names
    if wanted is not None:
        names = _called(wanted, names, path)
    else:
        sheets = workbook.sheets_metadata
        names = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible] or names
    return [
        Grid(
            name=f"{path}, sheet {name!r}" if len(names) > 1 else str(path),
            rows=partial(rows, name),
            sheet=name if len(workbook.sheet_names) > 1 else None,
        )
        for name in names
    ]


def _called(wanted: str, names: list[str], path: Path) -> list[str]:
    """Return the sheets of a name, or else the one of that number."""
    matching = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not matching and wanted.isdecimal():
        matching = names[int(wanted) - 1 : int(wanted)]
    if not matching:
        raise InputError(f"{path}: no sheet {wanted!r}; {suggestion(wanted, names)}")
    return matching


def _fill_merged(values: list[list[Any]], merged: Sequence[tuple[_Place, _Place]]) -> None:
    """Give every row of a merged cell its value, which is stored in the first row only."""
    for (first, column), (last, _) in merged:
        for row in values[first + 1 : last + 1]:
            if column < len(row) and row[column] == "":
                row[column] = values[first][column]


def _mark_uncomputed(values: list[list[Any]], places: list[_Place], file: str) -> None:
    if not places:
        return
    height = max(len(values), *(row + 1 for row, _ in places))
    width = max([*map(len, values[:1]), *(column + 1 for _, column in places)])
    limits.SHEET_CELLS.check(width * height, file, "delete the stray far-off cells")
    values += [[] for _ in range(height - len(values))]
    for cells in values:
        cells += [""] * (width - len(cells))
    for row, column in places:
        values[row][column] = Uncomputed()


def _formulas_without_results(content: bytes, sheet: str) -> list[_Place]:
    """Find them in an xlsx file. Programs that write formulas leave the computing to Excel."""
    if not content.startswith(ZIP):
        return []
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        try:
            book = archive.read("xl/workbook.xml").decode(errors="replace")
            links = archive.read("xl/_rels/workbook.xml.rels").decode(errors="replace")
            link = _attributes(book, "sheet", "name")[sheet]["id"]
            target = _attributes(links, "Relationship", "Id")[link]["Target"]
            xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        except KeyError:
            return []
    # XlsxWriter stores 0 for every result, and asks Excel to compute them all on opening.
    placeholder = b"0" if 'fullCalcOnLoad="1"' in book else b""
    return [
        (int(row) - 1, _column_number(letters) - 1)
        for letters, row, traits, result in (_FORMULA.findall(xml) if b"<f" in xml else ())
        if result in (b"", placeholder) and b't="str"' not in traits  # an empty text is a result
    ]


def _attributes(xml: str, tag: str, key: str) -> dict[str, dict[str, str]]:
    """Return the attributes of each element of a tag, by one of them."""
    elements = (
        {name: html.unescape(value) for name, value in re.findall(r'(\w+)="([^"]*)"', element)}
        for element in re.findall(rf"<{tag}\s[^>]*>", xml)
    )
    return {element[key]: element for element in elements}


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(letters[::-1]))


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
            width = _column_number(letters)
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
