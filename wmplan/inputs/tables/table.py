"""A table's columns as text, words, numbers or dates, with each fault and doubt at its rows."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import dropwhile
from typing import Any

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.errors import Doubt, InputError, listing
from wmplan.inputs.tables.cells import Row, StoredNumber
from wmplan.inputs.tables.columns import SKIP, Column
from wmplan.inputs.tables.dates import DateOrderError, Dates, Moments, days_if_dates, parse_dates
from wmplan.inputs.tables.header import Header
from wmplan.inputs.tables.numbers import parse_numbers, settle_decimal
from wmplan.inputs.tables.options import BLANK, TableOptions
from wmplan.inputs.tables.units import EXAMPLES, Unit, find_unit

ASSUMED = ", assumed"  # after a unit that the file does not state
_MOST_FAULTS = 40
_MOST_QUOTES = 4
_LONGEST_QUOTE = 60
_LARGEST_NUMBER = 1e40  # above any code for a missing value, and far from overflowing a sum
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+1\d", re.IGNORECASE)
_CLOCK = re.compile(r"\d\d?:\d\d.*")
_DATE_COLUMNS = ("date", "commissioned", "year", "installed", "removed")


class Table:
    """Columns go by our names. One that the file lacks reads as all missing."""

    def __init__(
        self, header: Header, columns: Sequence[Column], options: TableOptions, warnings: list[str]
    ) -> None:
        self.name, self.header, self.options = header.grid.name, header, options
        self.cells: dict[str, list[str]] = {name: [] for name in header.positions}
        self.row_numbers: list[int] = []  # as an editor shows them
        self.indices: list[int] = []  # among the rows below the header
        self.unit_rows: list[list[str]] = []  # between the header and the data
        self.warnings = warnings
        self.faults: list[str] = []
        # How it was read, for `check`.
        self.rows_found = 0
        self.units: dict[str, str] = {}
        self.words: dict[str, list[tuple[str, str, int]]] = {}  # each with its meaning and count
        self.skipped: dict[str, list[int]] = {}
        self.selected_by: list[int] = []  # the columns of `where`
        self.doubtful: set[int] = set()  # the numbers of the rows that a doubt names
        self.unsettled: dict[str, str] = {}  # our columns in doubt, each with a header it could be
        self.date_order: str | None = None  # where its dates show it
        self.columns = {column.name: column for column in columns}
        self.mapped: dict[str, list[str | None]] = {}  # by row: what `values` makes of it
        self.unmapped: dict[str, list[str]] = {}  # the cells that `values` has rewritten
        self._counted: set[str] = set()  # the columns whose words have been noted
        self._tidied: dict[str, tuple[list[str], list[str]]] = {}  # the cells, and their texts
        self._decimal_mark = {"point": ".", "comma": ","}.get(
            options.decimal or "", options.decimal
        )

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, column: str) -> bool:
        return column in self.cells

    @property
    def headers(self) -> dict[str, str]:
        return {name: self.header.title(at) for name, at in self.header.positions.items()}

    @property
    def ignored(self) -> list[int]:
        """The positions of the columns that are not read."""
        used = {*self.header.positions.values(), *self.selected_by}
        return [at for at in range(len(self.header.cells)) if at not in used]

    def is_chosen(self, column: str) -> bool:
        """Whether the user has said which column it is, or that there is none."""
        return column in self.options.columns

    def is_selected_by(self, column: str) -> bool:
        """Tell whether the user has picked the rows by this column, and so vouches for them."""
        return self.header.positions.get(column) in self.selected_by

    def rows_below_the_header(self) -> Iterator[Row]:
        rows = dropwhile(lambda row: row[0] < self.header.row, self.header.grid.rows())
        if self.header.row:
            next(rows)
        return rows

    def aligned(self, cells: list[str]) -> list[str]:
        """At least as many cells as the header. Where spaces part them, a clock rejoins its
        date."""
        width = len(self.header.cells)
        if self.header.grid.delimiter == " " and len(cells) > width:
            at = next((at for at, cell in enumerate(cells) if at and _CLOCK.fullmatch(cell)), 0)
            cells = (
                [*cells[: at - 1], f"{cells[at - 1]} {cells[at]}", *cells[at + 1 :]]
                if at
                else cells
            )
        return cells + [""] * (width - len(cells))

    def other_columns(self, positions: Sequence[int]) -> list[list[str]]:
        """Columns that are not ours. They are seldom needed, so the file is read again for them."""
        wanted = set(self.indices) if positions else set()
        rows = (
            self.aligned(cells)
            for index, (_, cells) in enumerate(self.rows_below_the_header() if wanted else ())
            if index in wanted
        )
        picked = [[cells[at].strip() for at in positions] for cells in rows]
        return [[row[column] for row in picked] for column in range(len(positions))]

    def adopt(self, column: str, position: int | None) -> None:
        """Take another of the file's columns as ours, or none."""
        if position is None:
            del self.header.positions[column], self.cells[column]
        else:
            self.header.positions[column], (self.cells[column],) = (
                position,
                self.other_columns([position]),
            )

    def texts(self, column: str) -> list[str]:
        """Return a column's cells with tidy spaces. The list is shared, so do not change it."""
        cells = self.cells.get(column, [""] * len(self))
        if column not in self._tidied or self._tidied[column][0] != cells:
            self._tidied[column] = list(cells), self._tidy(column, cells)
        return self._tidied[column][1]

    def _tidy(self, column: str, cells: list[str]) -> list[str]:
        # ="007" is how a CSV file keeps a spreadsheet from dropping the zeros.
        tidy = {
            cell: " ".join(
                (cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell).split()
            )
            for cell in set(cells)
        }
        for cell in tidy if column in ("id", "turbine") else ():
            if (isinstance(cell, StoredNumber) and len(cell) > 15) or _ROUNDED_ID.fullmatch(cell):
                message = f"a spreadsheet has rounded {cell!r}; store such long ids as text"
                self.fault(cells.index(cell), column, message)
        return [tidy[cell] for cell in cells]

    def stated(self, column: str) -> list[str | None]:
        """By row, the meaning that the user gave its word."""
        return self.mapped.get(column, [None] * len(self))

    def meanings(self, column: str) -> list[str | None]:
        """Return by row the user's meaning, or else the known one of the whole cell, or None."""
        texts = self.texts(column)
        own = {text: self.columns[column].meaning_of(text) for text in set(texts)}
        meanings = [
            stated or own[text] for stated, text in zip(self.stated(column), texts, strict=True)
        ]
        if column not in self._counted:  # later, rows with some of the words have been dropped
            self._counted.add(column)
            self.note_words(column, texts, [each or "unknown" for each in meanings])
        return meanings

    def numbers(self, column: str, *, allow_missing: bool = False) -> Floats:
        if column not in self:
            return np.full(len(self), np.nan)
        values, bad = parse_numbers(self.cells[column], self.decimal)
        if not allow_missing:
            bad = np.flatnonzero(~np.isfinite(values)).tolist()
        bad = sorted({*bad, *np.flatnonzero(np.abs(values) > _LARGEST_NUMBER).tolist()})
        self._reject(bad, column, f"a number such as 12{self.decimal}5")
        values[bad] = np.nan
        return values

    def moments(self, column: str, *, allow_missing: bool = False) -> Moments:
        try:
            dates = self._parse_dates(self.cells.get(column, [""] * len(self)))
        except ValueError as error:
            orders = ("day-first", "month-first")
            choices = " or ".join(self.options.how_to_set("date_order", each) for each in orders)
            mend = f"; give {choices}" if isinstance(error, DateOrderError) else ""
            header = self.headers.get(column, column)
            raise InputError(f"{self.name}, column {header!r}: {error}{mend}") from None
        if dates.order and dates.is_inferred:
            self.doubt(
                f"dates were read {dates.order}, as only that puts the rows in order; "
                f"{self.options.how_to_set('date_order', dates.order)} settles it"
            )
        elif dates.order:
            self.date_order = dates.order
        bad = dates.bad if allow_missing else np.flatnonzero(np.isnat(dates.moments)).tolist()
        self._reject(bad, column, "a date like the others, or such as 2016-04-15")
        return dates.moments

    def _parse_dates(self, cells: list[str]) -> Dates:
        """One column may leave open the order of day and month that another has shown."""
        try:
            return parse_dates(cells, self.options.date_order)
        except DateOrderError:
            if self.date_order is None:
                raise
            return parse_dates(cells, self.date_order)

    def dates(self, column: str, *, allow_missing: bool = False) -> list[date | None]:
        return self.moments(column, allow_missing=allow_missing).astype("datetime64[D]").tolist()

    def days_in(self, cells: list[str]) -> list[date | None] | None:
        """Return any cells as days in this file's order, or None if they are no dates."""
        return days_if_dates(cells, self.options.date_order or self.date_order)

    def unit(self, column: str) -> Unit | None:
        """The user's, else the column's own, else one that the file states for all of it."""
        quantity = str(self.columns[column].quantity)
        if given := self.options.units.get(column):
            unit = self.unit_in(column, given)
            if unit is None:
                raise InputError(
                    f"{self.name}: the unit {given!r} of {column} is unknown; give one such as "
                    f"{EXAMPLES[quantity]}"
                )
        elif (unit := self.unit_in(column, self.describe(column))) is None and quantity in (
            "speed",
            "price",
        ):
            lines = [
                line
                for line in self._preamble
                if re.search(r"\b(in|units?)\b", line, re.IGNORECASE)
            ]
            stated = {each for line in lines if (each := self.unit_in(column, line))}
            unit = stated.pop() if len(stated) == 1 else None
        if unit:
            self.units[column] = (
                unit.name
                if quantity != "time"
                else f"{unit.factor:g} {unit.name}s".removeprefix("1 ")
            )
        return unit

    def unit_in(self, column: str, text: str) -> Unit | None:
        try:
            return find_unit(str(self.columns[column].quantity), text)
        except ValueError as error:
            raise InputError(f"{self.name}, column {self.headers[column]!r}: {error}") from None

    def assume_unit(self, column: str, unit: str, likelier: str | None = None) -> Unit:
        """For a column that states none. Its values may point to a `likelier` unit."""
        self.units[column] = f"{unit}{ASSUMED}"
        self.doubt(
            f"column {self.headers[column]!r} gives no unit, and was read as {unit}; state the "
            "unit, "
            f"as in {self.options.how('units', column, likelier or unit)}"
        )
        return self.unit_in(column, unit) or Unit(unit, 1)

    def describe(self, column: str) -> str:
        """All that the file says of a column, where its unit may be: header, unit row, legend."""
        name, position = self.headers[column], self.header.positions[column]
        legend = [
            line
            for line in self._preamble
            if re.match(rf"[#\s]*{re.escape(name)}(?!\w)", line, re.IGNORECASE)
        ]
        return " ; ".join([name, *(cells[position] for cells in self.unit_rows), *legend])

    def place(self, row: int, column: str) -> str:
        return (
            f"{self.name}, row {self.row_numbers[row]}, column {self.headers.get(column, column)!r}"
        )

    def rows(self, rows: Iterable[int]) -> str:
        """As a message names them."""
        return _rows(list(dict.fromkeys(self.row_numbers[row] for row in rows)))

    def fault(self, row: int, column: str, message: str) -> None:
        self.faults.append(f"{self.place(row, column)}: {message}")

    def doubt(self, message: str) -> None:
        self.warnings.append(Doubt(f"{self.name}: {message}"))

    def doubt_guess(self, column: str) -> None:
        """Raise the doubt of a column that is read though its header is no known name."""
        header = self.unsettled[column] = self.header.reference(self.header.positions[column])
        self.doubt(
            f"column {self.headers[column]!r} was read as {column}, by a guess; confirm it with "
            f"{self.options.how('columns', column, header)}, or name another with "
            f"{self.options.how('columns', column, BLANK)}"
        )

    def doubt_rows(self, rows: Sequence[int], column: str, cause: str, outcome: str) -> None:
        """Raise one doubt for all the rows with a cause, and quote their cells in a column."""
        if rows:
            self.doubtful.update(self.row_numbers[row] for row in rows)
            self.doubt(f"{cause} in {self.quote(rows, self.texts(column))}; {outcome}")

    def quote(self, rows: Sequence[int], cells: Sequence[str]) -> str:
        """Return some of its rows as a doubt names them, with their `cells`."""
        return quoted([self.row_numbers[row] for row in rows], (cells[row] for row in rows))

    def drop(
        self, rows: Iterable[int], reason: str, *, tell: bool = True, settle: str = ""
    ) -> None:
        """Skip rows, so that their other cells are not even read."""
        dropped = set(rows)
        self.report_skipped(sorted(dropped), reason, tell=tell, settle=settle)
        self.remove(dropped)

    def remove(self, rows: Iterable[int]) -> None:
        """Take out rows that have been reported as skipped."""
        if dropped := set(rows):
            lists: list[list[Any]] = [
                self.row_numbers,
                self.indices,
                *self.cells.values(),
                *self.mapped.values(),
                *self.unmapped.values(),
            ]
            for values in lists:
                values[:] = [value for row, value in enumerate(values) if row not in dropped]

    def report_skipped(
        self, rows: Iterable[int], reason: str, *, tell: bool = True, settle: str = ""
    ) -> None:
        """With a way to `settle` it, the skipping is a doubt."""
        self.warn_of_rows([self.row_numbers[row] for row in rows], reason, tell=tell, settle=settle)

    def warn_of_rows(
        self, numbers: list[int], reason: str, *, tell: bool = True, settle: str = ""
    ) -> None:
        if not numbers:
            return
        self.skipped[reason] = sorted({*self.skipped.get(reason, ()), *numbers})
        if settle:
            self.doubt(f"skipped {_rows(numbers)} ({reason}); {settle}")
        elif tell:
            self.warnings.append(f"{self.name}: skipped {_rows(numbers)} ({reason})")

    def raise_faults(self) -> None:
        faults = list(dict.fromkeys(self.faults))
        if len(faults) > _MOST_FAULTS:
            raise InputError(
                *faults[:_MOST_FAULTS],
                f"{self.name}: and {len(faults) - _MOST_FAULTS:,} more faults",
            )
        if faults:
            raise InputError(*faults)

    @property
    def decimal(self) -> str:
        if self._decimal_mark is None:
            numeric = (
                cells
                for name, cells in self.cells.items()
                if name not in _DATE_COLUMNS
                and (self.columns[name].typed or self.columns[name].quantity == "power")
            )
            try:
                self._decimal_mark = settle_decimal(numeric, self.header.grid.delimiter)
            except ValueError as error:
                marks = (self.options.how_to_set("decimal", each) for each in ("point", "comma"))
                raise InputError(
                    f"{self.name}: {error}; say which is the decimal one, with {' or '.join(marks)}"
                ) from None
        return self._decimal_mark

    @property
    def decimal_mark_seen(self) -> str | None:
        """A comma, if its numbers have been read and show that. A point is merely the usual one."""
        return "comma" if self._decimal_mark == "," else None

    @property
    def _preamble(self) -> list[str]:
        return [" ".join(cells) for _, cells in self.header.preamble]

    def note_words(self, column: str, texts: list[str], meanings: Sequence[str]) -> None:
        earlier = [
            each for each in self.words.get(column, ()) if each[1] == SKIP and each[0] not in texts
        ]
        counts = Counter(zip(texts, meanings, strict=True))
        if column in self:
            self.words[column] = earlier + [(*key, count) for key, count in counts.most_common()]

    def _reject(self, rows: list[int], column: str, expected: str) -> None:
        for row in rows:
            self.fault(row, column, f"expected {expected}, got {self.cells[column][row].strip()!r}")


def quoted(numbers: list[int], cells: Iterable[str]) -> str:
    """Return some rows' count and their numbers, with a few of their cells."""
    place = f"{len(numbers):,} rows ({listing(numbers)})" if len(numbers) > 1 else _rows(numbers)
    shown = [repr(cell[:_LONGEST_QUOTE]) if cell else "blank" for cell in dict.fromkeys(cells)]
    return f"{place}: {listing(shown, _MOST_QUOTES)}"


def _rows(numbers: list[int]) -> str:
    return f"{'row' if len(numbers) == 1 else 'rows'} {listing(numbers)}"
