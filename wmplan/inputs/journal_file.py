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
from wmplan.inputs.tables import TableOptions, read_table
from wmplan.inputs.tables.text import encoding_of, is_absent, read_bytes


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
    if is_blank(path):
        form = _NEW
        content = form.line({name: name for name in form.positions})
    else:
        form = _form_of(path, as_read, options)
        line_ends = tuple(end.encode(form.encoding) for end in "\n\r")
        content = as_read.removesuffix("\x1a".encode(form.encoding))  # old programs end with it
        if not content.endswith(line_ends):
            content += form.line_end.encode(form.encoding)
    content += b"".join(_line(path, form, row) for row in rows)
    if content_of(path) != as_read:
        raise InputError(f"{path} was changed meanwhile, so nothing was recorded; run this again")
    Destination(path).write(content)


def _form_of(path: Path, content: bytes, options: TableOptions) -> _Form:
    header = read_table(path, JOURNAL, options).header
    delimiter = header.grid.delimiter
    if delimiter is None or delimiter == " ":
        raise InputError(f"{path}: rows can be added to a CSV file only; save the journal as CSV")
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
