"""A table's columns as text, words, numbers or dates, with each fault and doubt tied to its
rows."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from itertools import dropwhile
from typing import Any

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.errors import Doubt, InputError, listing, suggestion
from wmplan.inputs.tables.columns import SKIP, UNSURE, Column, TableOptions, matches
from wmplan.inputs.tables.dates import Moments, parse_dates
from wmplan.inputs.tables.grid import Row, StoredNumber
from wmplan.inputs.tables.header import Header, named
from wmplan.inputs.tables.numbers import parse_numbers, settle_decimal
from wmplan.inputs.tables.units import EXAMPLES, Unit, find_unit

_MOST_FAULTS = 40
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
        self._columns = {column.name: column for column in columns}
        self._mapped: dict[str, list[str | None]] = {}  # by row: what `values` makes of it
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

    def apply_options(self) -> None:
        """Keep the rows that `where` picks, and put our words for the file's by `values`."""
        for name, patterns in self.options.where.items():
            self._select(name, patterns)
        self.rows_found = len(self)
        for column, meanings in self.options.values.items():
            self._map_words(column, meanings)

    def texts(self, column: str) -> list[str]:
        cells = self.cells.get(column, [""] * len(self))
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
        return self._mapped.get(column, [None] * len(self))

    def meanings(self, column: str, otherwise: str | None = None) -> list[str | None]:
        """By row: the user's meaning, else that of the column's own words, else None.

        `otherwise` is what the caller takes an unknown word for, which `check` shows.
        """
        texts = self.texts(column)
        own = {text: self._columns[column].meaning_of(text) for text in set(texts)}
        meanings = [
            stated or own[text] for stated, text in zip(self.stated(column), texts, strict=True)
        ]
        self._note_words(
            column, texts, [each or f"unknown, taken as {otherwise}" for each in meanings]
        )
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
            dates = parse_dates(self.cells.get(column, [""] * len(self)), self.options.date_order)
        except ValueError as error:
            raise InputError(
                f"{self.name}, column {self.headers.get(column, column)!r}: {error}"
            ) from None
        if dates.inferred:
            settle = (
                f"`date_order: {dates.inferred}`"
                if self.options.in_spec
                else f"--date-order {dates.inferred}"
            )
            self.doubt(
                f"dates were read {dates.inferred}, as only that puts the rows in order; {settle} "
                "settles it"
            )
        bad = dates.bad if allow_missing else np.flatnonzero(np.isnat(dates.moments)).tolist()
        self._reject(bad, column, "a date like the others, or such as 2016-04-15")
        return dates.moments

    def dates(self, column: str, *, allow_missing: bool = False) -> list[date | None]:
        return self.moments(column, allow_missing=allow_missing).astype("datetime64[D]").tolist()

    def unit(self, column: str) -> Unit | None:
        """The user's, else the column's own, else one that the file states for all of it."""
        quantity = str(self._columns[column].quantity)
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
            return find_unit(str(self._columns[column].quantity), text)
        except ValueError as error:
            raise InputError(f"{self.name}, column {self.headers[column]!r}: {error}") from None

    def assume_unit(self, column: str, unit: str, likelier: str | None = None) -> Unit:
        """For a column that states none. Its values may point to a `likelier` unit."""
        self.units[column] = f"{unit}, assumed"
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

    def drop(
        self, rows: Iterable[int], reason: str, *, tell: bool = True, settle: str = ""
    ) -> None:
        """Skip rows, so that their other cells are not even read."""
        dropped = set(rows)
        self.report_skipped(sorted(dropped), reason, tell=tell, settle=settle)
        if dropped:
            lists: list[list[Any]] = [
                self.row_numbers,
                self.indices,
                *self.cells.values(),
                *self._mapped.values(),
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
                if self._columns[name].typed and name not in _DATE_COLUMNS
            )
            try:
                self._decimal_mark = settle_decimal(numeric, self.header.grid.delimiter)
            except ValueError as error:
                raise InputError(f"{self.name}: {error}") from None
        return self._decimal_mark

    @property
    def _preamble(self) -> list[str]:
        return [" ".join(cells) for _, cells in self.header.preamble]

    def _map_words(self, column: str, meanings: Mapping[str, str]) -> None:
        # A word in full beats a pattern.
        ordered = [
            (word, self._columns[column].meaning_given_as(meanings[word], self.name))
            for word in sorted(meanings, key=lambda word: "*" in word)
        ]
        texts = self.texts(column)
        meant = {
            text: next((ours for word, ours in ordered if matches(text, word)), None)
            for text in set(texts)
        }
        self._mapped[column] = mapped = [meant[text] for text in texts]
        self._note_words(column, texts, [meant[text] or text for text in texts])
        if unsure := sorted(text for text in meant if meant[text] == UNSURE):
            self.drop(
                [row for row, ours in enumerate(mapped) if ours == UNSURE],
                f"the {column} {listing(unsure)} is marked `unsure`",
                settle="under `values`, give it our name for it, or skip",
            )
        skipped = [row for row, ours in enumerate(mapped) if ours == SKIP]
        self.drop(skipped, f"{column}: skip, by `values`", tell=False)
        if column in self and not self._columns[column].words:
            own = self.cells[column]
            self.cells[column] = [ours or cell for ours, cell in zip(mapped, own, strict=True)]

    def _select(self, name: str, patterns: Sequence[str]) -> None:
        found = named(self.header.cells, name) or [
            at for ours, at in self.header.positions.items() if ours == name
        ]
        if not found:
            titles = [self.header.title(at) for at in range(len(self.header.cells))]
            raise InputError(
                f"{self.name}: `where` names no column {name!r}; {suggestion(name, titles)}"
            )
        (cells,) = self.other_columns(found[:1])
        picked = {cell for cell in set(cells) if any(matches(cell, each) for each in patterns)}
        if cells and not picked:
            held = listing([repr(each) for each, _ in Counter(cells).most_common()], 6)
            message = (
                f"`where` leaves no row: {name!r} holds {held}, and not "
                f"{listing([repr(each) for each in patterns])}; a pattern matches the whole cell, "
                "with * for any text"
            )
            if "component" not in self._columns or "value" in self._columns:
                raise InputError(f"{self.name}: {message}")
            self.doubt(message)  # a log may hold no such work yet
        self.selected_by.append(found[0])
        self.drop(
            [row for row, cell in enumerate(cells) if cell not in picked],
            f"{name} is not picked by `where`",
            tell=False,
        )

    def _note_words(self, column: str, texts: list[str], meanings: Sequence[str]) -> None:
        earlier = [
            each for each in self.words.get(column, ()) if each[1] == SKIP and each[0] not in texts
        ]
        counts = Counter(zip(texts, meanings, strict=True))
        if column in self:
            self.words[column] = earlier + [(*key, count) for key, count in counts.most_common()]

    def _reject(self, rows: list[int], column: str, expected: str) -> None:
        for row in rows:
            self.fault(row, column, f"expected {expected}, got {self.cells[column][row].strip()!r}")


def _rows(numbers: list[int]) -> str:
    return f"{'row' if len(numbers) == 1 else 'rows'} {listing(numbers)}"
