"""Adds rows to a journal in the form in which it was last saved, and changes no earlier row."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from wmplan import limits
from wmplan.errors import InputError
from wmplan.files import Destination, as_plain_text
from wmplan.inputs.records.journal import JOURNAL, JournalRow
from wmplan.inputs.spec.journal import is_blank
from wmplan.inputs.tables import Table, TableOptions, read_table
from wmplan.inputs.tables.text import encoding_of, is_absent, read_bytes

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_NO_CSV = "rows can be added to a CSV file only; save and name the journal as one"


@dataclass(frozen=True)
class _Form:
    """How a journal is written."""

    positions: dict[str, int]  # of our columns
    width: int
    delimiter: str = ","
    encoding: str = "utf-8"
    line_end: str = "\n"

    def line(self, cells: dict[str, str]) -> bytes:
        """Return one row's line. Raises UnicodeError if the encoding lacks one of its letters."""
        row = [""] * self.width
        for column, cell in cells.items():
            row[self.positions[column]] = as_plain_text(cell)
        text = io.StringIO()
        csv.writer(text, delimiter=self.delimiter, lineterminator=self.line_end).writerow(row)
        return text.getvalue().encode(self.encoding)


_NEW = _Form({column.name: position for position, column in enumerate(JOURNAL)}, len(JOURNAL))


def content_of(path: Path) -> bytes:
    """Return a journal's bytes, of which it has none before its first row."""
    return b"" if is_absent(path) else read_bytes(path, limits.FILE_BYTES)


def append_rows(
    path: Path, rows: Sequence[JournalRow], as_read: bytes, options: TableOptions
) -> None:
    """Add all the rows or none to a journal whose content was `as_read`. Raises InputError."""
    if path.suffix.lower() in _WORKBOOKS:
        raise InputError(f"{path}: {_NO_CSV}")
    rows_before = 0
    if is_blank(path):
        form = _NEW
        content = form.line({name: name for name in form.positions})
    else:
        table = read_table(path, JOURNAL, options)
        rows_before = len(table)
        form = _form_of(table, as_read)
        line_ends = tuple(end.encode(form.encoding) for end in "\n\r")
        content = as_read.removesuffix("\x1a".encode(form.encoding))  # old programs end with it
        if not content.endswith(line_ends):
            content += form.line_end.encode(form.encoding)
    content += b"".join(_line(path, form, row) for row in rows)

    def approve(draft: Path) -> None:
        if _rows_in(draft, options) != rows_before + len(rows):
            raise InputError(
                f"{path}: a new row would not be read back, so nothing was recorded; check the "
                "last row's quotation marks, and any `where` or `values` of the journal"
            )
        if content_of(path) != as_read:
            raise InputError(f"{path} was changed meanwhile, so nothing was recorded; try again")

    Destination(path, approval=approve).write(content)


def _rows_in(path: Path, options: TableOptions) -> int | None:
    """Return how many rows a journal is read as having, if it can be read."""
    try:
        return len(read_table(path, JOURNAL, options))
    except InputError:
        return None


def _form_of(table: Table, content: bytes) -> _Form:
    header = table.header
    options = table.options
    delimiter = header.grid.delimiter
    if delimiter is None or delimiter == " ":
        raise InputError(f"{table.name}: {_NO_CSV}")
    encoding = encoding_of(content)
    if options.encoding and not encoding.startswith(("utf-16", "utf-32")):
        encoding = options.encoding.lower().removesuffix("-sig")
    line_end = "\r\n" if "\r\n".encode(encoding) in content else "\n"
    return _Form(header.positions, len(header.cells), delimiter, encoding, line_end)


def _line(path: Path, form: _Form, row: JournalRow) -> bytes:
    cells = row.cells()
    if missing := [column for column in cells if column not in form.positions]:
        raise InputError(f"{path} has no column {missing[0]!r}; add it to the header")
    try:
        return form.line(cells)
    except UnicodeEncodeError as error:
        letters = error.object[error.start : error.end]
        raise InputError(
            f"{path} is saved as {form.encoding}, which has no {letters!r}; save it as CSV UTF-8"
        ) from None
