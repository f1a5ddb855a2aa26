"""A workbook's sheets, each as the rows that a person sees in it."""

import io
import zlib
from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import BadZipFile, ZipFile

from wmplan import limits
from wmplan.errors import InputError, suggestion
from wmplan.inputs.tables import ods, xlsx
from wmplan.inputs.tables.cells import Grid, Place, Row, Uncomputed, as_text

ZIP = b"PK\x03\x04"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class _Contents(NamedTuple):
    values: list[list[Any]]
    continued: set[Place]


def read_sheets(path: Path, content: bytes, wanted: str | None) -> list[Grid]:
    """Return the sheet that is wanted, or else those that are not hidden."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    @cache
    def contents(name: str) -> _Contents:
        try:
            sheet = workbook.get_sheet_by_name(name)
            values: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        except CalamineError as error:
            raise InputError(f"{path}, sheet {name!r}: {error}; save it again as xlsx") from None
        merged = list(sheet.merged_cell_ranges or ())
        if archive:
            _mark_uncomputed(values, xlsx.formulas_without_results(archive, name), str(path))
            merged += ods.merged_ranges(archive, workbook.sheet_names.index(name))
        return _Contents(values, continued=_fill_merged(values, merged))

    def continued(name: str) -> set[Place]:
        return contents(name).continued

    def struck(name: str) -> set[Place]:
        return set(xlsx.struck_cells(archive, name) if archive else ())

    def rows(name: str) -> Iterator[Row]:
        numbered = enumerate(contents(name).values, start=1)
        return ((number, list(map(as_text, row))) for number, row in numbered)

    try:
        archive = ZipFile(io.BytesIO(content)) if content.startswith(ZIP) else None
        if archive:
            _check_unpacked_size(path, archive)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except (CalamineError, BadZipFile, zlib.error, NotImplementedError) as error:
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
            struck=partial(struck, name),
            continued=partial(continued, name),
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


def _fill_merged(values: list[list[Any]], merged: Sequence[tuple[Place, Place]]) -> set[Place]:
    """Give every row of a merged cell the value that its first one stores. Return those cells."""
    filled = set()
    for (first, column), (last, _) in merged:
        for row in range(first + 1, min(last + 1, len(values))):
            if column < len(values[row]) and values[row][column] == "":
                values[row][column] = values[first][column]
                filled.add((row, column))
    return filled


def _mark_uncomputed(values: list[list[Any]], places: list[Place], file: str) -> None:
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


def _check_unpacked_size(path: Path, archive: ZipFile) -> None:
    """The reader allocates the whole rectangle up to the farthest cell, however empty it is."""
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.FILE_BYTES.check(unpacked, str(path), "save the sheet that is needed as CSV")
    for cells in (*ods.sheet_sizes(archive), *xlsx.sheet_sizes(archive)):
        limits.SHEET_CELLS.check(cells, str(path), "delete the stray far-off cells")
