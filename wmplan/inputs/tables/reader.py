"""From a path to a table: the header is found, and data rows are told from all others."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from wmplan import limits
from wmplan.errors import InputError, listing, suggestion
from wmplan.inputs.tables.cells import Uncomputed
from wmplan.inputs.tables.columns import Column, fold
from wmplan.inputs.tables.dates import DATE
from wmplan.inputs.tables.frames import Source
from wmplan.inputs.tables.grid import read_grids
from wmplan.inputs.tables.header import Header, MissingColumnsError, find_header
from wmplan.inputs.tables.layouts import IN_HEADER, Layout
from wmplan.inputs.tables.matching import DATE_FORMAT
from wmplan.inputs.tables.numbers import is_missing
from wmplan.inputs.tables.options import OTHERS, TableOptions
from wmplan.inputs.tables.selection import apply_options
from wmplan.inputs.tables.table import Table, quoted
from wmplan.inputs.tables.units import find_unit

_COMMENT = re.compile(r"#(?!\d|[A-Z/0]+[!?])|//|```")
_TOTAL = re.compile(
    r"((grand |sub)?totals?|totaal|totale|sum|summe|gesamt|i alt|average)\b(?![-_ ]?\w?\d+$)",
    re.IGNORECASE,
)
_IN_BRACKETS = re.compile(r"[(\[].*[)\]]")
_DIGIT = re.compile(r"\d")
_PROSE = re.compile(r".*:\s.*|.*:|(\S+\s+){3,}\S+|end of \w+|\d+ (rows|records)\b.*", re.I | re.S)


def read_table(
    path: Source, columns: Sequence[Column], options: TableOptions, layout: Layout | None = None
) -> Table:
    """`layout` is another way in which this kind of record comes, tried if the usual one fails."""
    ours = [column.name for column in columns]
    if unknown := [
        name
        for key in (sorted(options.columns.keys() - {OTHERS}), options.values, options.units)
        for name in key
        if name not in ours
    ]:
        raise InputError(
            *(f"{path}: we have no column {name!r}; {suggestion(name, ours)}" for name in unknown)
        )
    warnings: list[str] = []
    grids = read_grids(path, options.sheet, options.encoding, warnings)
    try:
        header = find_header(grids, columns, options)
    except MissingColumnsError:
        if not (long := layout and layout(grids, options)):
            raise
        options = replace(
            options, columns={k: v for k, v in options.columns.items() if v != IN_HEADER}
        )
        header = find_header([long], columns, options)
    table = Table(header, columns, options, warnings)
    if header.grid.delimiter is None and len(grids) > 1:
        _tell_of_other_sheets(table, header)
    for column in header.guessed:
        table.doubt_guess(column)
    _settle_alternatives(table, header, columns)
    _fill(
        table,
        header,
        [header.positions[each.name] for each in columns if each.typed and each.name in table],
    )
    apply_options(table)
    if header.grid.delimiter is None:
        _refuse_uncomputed(table)
        _doubt_struck_rows(table)
    return table


def _tell_of_other_sheets(table: Table, header: Header) -> None:
    if not header.rival_sheets:
        table.warnings.append(f"{header.grid.name} was read, and no other; `sheet` chooses another")
        return
    sheets = (str(header.grid.sheet), header.rival_sheets[0])
    choices = " or ".join(table.options.how_to_set("sheet", sheet) for sheet in sheets)
    table.doubt(
        f"only this sheet was read, though {listing(list(map(repr, header.rival_sheets)), 3)} "
        f"could be the table too; settle it with {choices}"
    )


def _refuse_uncomputed(table: Table) -> None:
    for column, cells in table.cells.items():
        if table.columns[column].may_be_uncomputed:
            continue
        if rows := [row for row, cell in enumerate(cells) if isinstance(cell, Uncomputed)]:
            raise InputError(
                f"{table.name}, {table.rows(rows)}, column {table.headers[column]!r}: a formula "
                "with no stored result; open the workbook in a spreadsheet, and save it again"
            )


def _doubt_struck_rows(table: Table) -> None:
    """People strike out what no longer holds, and also tick off what is done."""
    struck = table.header.grid.struck()
    if not struck:
        return
    texts: dict[int, str] = {}  # one of each row, by its number
    for row, number in enumerate(table.row_numbers):
        for column, position in table.header.positions.items():
            if (number - 1, position) in struck and (text := table.cells[column][row].strip()):
                texts.setdefault(number, text)
    if texts:
        table.doubtful.update(texts)
        table.doubt(
            f"text is struck through in {quoted(list(texts), texts.values())}; it was "
            "read all the same, so delete such a row, pick rows with `where`, or clear the format"
        )


def _settle_alternatives(table: Table, header: Header, columns: Sequence[Column]) -> None:
    for column in [each for each in columns if each.name in header.alternatives]:
        places = [header.positions[column.name], *header.alternatives[column.name]]
        if column.if_several == "doubt" and column.quantity:  # one with a unit is the likelier
            places.sort(
                key=lambda at: (
                    find_unit(str(column.quantity), header.cells[at]) is None
                    and fold(header.cells[at]) != column.name
                )
            )
            table.adopt(column.name, places[0])
        what = (
            f"{listing([repr(header.title(at)) for at in places])} could each be the {column.name}"
        )
        choices = " or ".join(
            table.options.how("columns", column.name, header.reference(at)) for at in places[:3]
        )
        if column.if_several == "refuse":
            raise InputError(f"{table.name}, row {header.row}: {what}; choose one with {choices}")
        table.doubt(f"{what}, and the first was used; settle it with {choices}")


def _fill(table: Table, header: Header, typed: list[int]) -> None:
    width = len(header.cells)
    kept = [(table.cells[name].append, position) for name, position in header.positions.items()]
    witness = typed[0] if typed else None
    skipped = defaultdict(list)
    most_rows = limits.READ_CELLS.most // max(1, len(kept))
    for index, (number, cells) in enumerate(table.rows_below_the_header()):
        if index >= most_rows:
            subject = f"{table.name}, up to row {number}"
            limits.READ_CELLS.check((index + 1) * len(kept), subject, "thin or split the file")
        # Most rows are plainly data, and a million of them must not each be examined.
        is_plain = (
            len(cells) == width
            and witness is not None
            and cells[witness][:1].isdigit()
            and (cells[0][:1].isdigit() or not (_COMMENT.match(cells[0]) or _TOTAL.match(cells[0])))
        )
        if not is_plain and not _has_only_formulas(cells, header):
            if not any(cell.strip() for cell in cells):
                continue
            cells = table.aligned(cells)
            if reason := _why_not_data(cells, header, typed, is_leading=not table.row_numbers):
                skipped[reason].append(number)
                if not table.row_numbers and len(cells) == width:
                    table.unit_rows.append(cells)
                continue
            if any(cell.strip() for cell in cells[width:]):
                table.faults.append(
                    f"{table.name}, row {number}: {len(cells)} cells under a header of {width}, "
                    f"ending in {cells[-1]!r}; quote any value that holds the delimiter, such as "
                    "one with a decimal comma"
                )
                continue
        table.row_numbers.append(number)
        table.indices.append(index)
        for append, position in kept:
            append(cells[position])
    for reason, numbers in skipped.items():
        table.warn_of_rows(numbers, reason)


def _has_only_formulas(cells: list[str], header: Header) -> bool:
    """Tell whether a row looks empty only because its cells were never computed."""
    ours = (cells[at] for at in header.positions.values() if at < len(cells))
    return not any(cells) and any(isinstance(cell, Uncomputed) for cell in ours)


def _why_not_data(
    cells: list[str], header: Header, typed: list[int], is_leading: bool
) -> str | None:
    filled = [cell.strip() for cell in cells if cell.strip()]
    ours = [cells[position].strip() for position in header.positions.values()]
    values = [cells[position] for position in typed]
    has_values = any(_DIGIT.search(value) and not _PROSE.fullmatch(value) for value in values)
    if _COMMENT.match(filled[0]) and not is_missing(filled[0]):
        return "a comment"
    is_dated = any(map(DATE.match, values))
    if _TOTAL.match(filled[0]) and not (is_dated and _has_its_own_id(cells, header)):
        return "a total"
    if all(fold(cells[at]) == fold(header.cells[at]) for at in header.positions.values()):
        return "a second header"
    if not any(ours) or (len(typed) > 1 and all(map(is_missing, ours))):
        return "nothing in the columns read"
    if is_leading and _is_a_row_of_units(ours, values):
        return "a row of units"
    if has_values:
        return None
    if (
        is_leading
        and any(not is_missing(value) for value in values)
        and not _DIGIT.search("".join(ours))
    ):
        return "a second header"
    is_alone = len(header.cells) > 1 and (len(filled) == 1 or not any(map(str.strip, values)))
    if is_alone and _PROSE.fullmatch(filled[0]) and (typed or len(filled) == 1):
        return "a note"
    return None


def _has_its_own_id(cells: list[str], header: Header) -> bool:
    """Tell a turbine whose farm or owner is called Total from a row of totals."""
    ids = (cells[at].strip() for name, at in header.positions.items() if name in ("id", "turbine"))
    return any(id and not _TOTAL.match(id) for id in ids)


def _is_a_row_of_units(ours: list[str], values: list[str]) -> bool:
    if any(DATE_FORMAT.fullmatch(value) and not value[:1].isdigit() for value in values):
        return not any(map(DATE.search, values))
    return all(is_missing(cell) or _IN_BRACKETS.fullmatch(cell) for cell in ours)
