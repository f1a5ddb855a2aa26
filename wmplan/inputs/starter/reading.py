"""How a file was read, as a first spec's keys, so that every later release reads it the same way.

Only what is certain is written as a key. A guess is written as a comment, and so stays a doubt.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path

from wmplan.inputs.starter.survey import Meanings
from wmplan.inputs.starter.writing import flow
from wmplan.inputs.tables import UNSURE, Table
from wmplan.inputs.tables.options import NO_COLUMN, OTHERS
from wmplan.inputs.tables.table import ASSUMED
from wmplan.inputs.tables.text import USUAL_CODE_PAGE

_CHOICES = {
    ("replacements", "component"): "give one of the components, or skip",
    ("replacements", "turbine"): "give its id in the register, or skip",
    ("replacements", "kind"): "say failure, preventive or skip",
    ("replacements", "status"): "say done, open or cancelled",
    ("turbines", "status"): "say operating, decommissioned, planned or skip",
}


def reading(
    key: str, path: Path, table: Table, folder: Path, values: Meanings, since: date | None = None
) -> Iterator[str]:
    """Yield the lines of the spec's `key`, for a spec in `folder`."""
    yield f"\n{key}:"
    yield f"  file: {flow(_path_from(folder, path).as_posix())}"
    if since:
        yield f"  since: {since}  # assumed: the log is complete from the year of its first row"
    for name, value in _whole_file_keys(table).items():
        if value:
            yield f"  {name}: {flow(value)}"
    if rivals := table.header.rival_sheets:
        choice = f"TO SETTLE: this one, or {flow(list(rivals))}?"
        yield f"  # sheet: {flow(table.header.grid.sheet)}  # {choice}"
    yield from _columns(table)
    yield from _words(key, values)


def _whole_file_keys(table: Table) -> dict[str, object]:
    options = table.options
    header = table.header
    code_page = header.grid.code_page
    units = {name: unit for name, unit in table.units.items() if not unit.endswith(ASSUMED)}
    return {
        "sheet": options.sheet or (not header.rival_sheets and header.grid.sheet),
        "header_row": options.header_row,  # a title may grow by a line, and the names find it
        "date_order": options.date_order or table.date_order,
        "decimal": options.decimal or table.decimal_mark_seen,
        "encoding": options.encoding or (code_page == USUAL_CODE_PAGE and code_page),
        "where": options.where,
        "ignore": options.ignore,
        "units": units | dict(options.units),
    }


def _columns(table: Table) -> Iterator[str]:
    header = table.header
    yield "  columns:"
    for ours, position in header.positions.items():
        is_found_anyway = table.columns[ours].guessed_from
        if not (ours in table.unsettled and is_found_anyway):
            yield f"    {ours}: {flow(header.reference(position))}"
    for ours, theirs in table.options.columns.items():
        if theirs == NO_COLUMN and ours != OTHERS:
            yield f"    {ours}: {NO_COLUMN}"
    for ours, theirs in table.unsettled.items():
        yield f"    # {ours}: {flow(theirs)}  # TO SETTLE: is this the column?"
    yield f"    {OTHERS}: {NO_COLUMN}  # no other is read, and one that could matter is a doubt"


def _words(key: str, values: Meanings) -> Iterator[str]:
    if values:
        yield "  values:"
    for column, meanings in values.items():
        yield f"    {column}:{'' if any(meanings.values()) else ' {}'}"
        for word, meaning in meanings.items():
            line = f"{flow(word)}: {flow(meaning or UNSURE)}"
            if meaning in (None, UNSURE):
                line += f"  # TO SETTLE: {_CHOICES.get((key, column), 'give its meaning, or skip')}"
            yield f"      {line}" if meaning else f"      # {line}"


def _path_from(folder: Path, file: Path) -> Path:
    """Return the way from the spec's folder to a file, through the links that the user named.

    A link such as `latest.csv` is there to be pointed at a later export.
    """
    # Where the folder is itself behind a link, `..` leads out of its real place.
    for start in (folder, folder.resolve()):
        with suppress(ValueError, OSError):  # on Windows, no relative way leads to another drive
            relative = Path(os.path.relpath(file, start))
            if (folder / relative).samefile(file):
                return relative
    return file.absolute()
