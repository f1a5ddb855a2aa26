"""A table's columns as text, numbers or dates, with each fault tied to its row."""

import re
from collections.abc import Iterable
from datetime import date
from functools import cached_property

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.errors import InputError, listing
from wmplan.inputs.tables.dates import Moments, parse_dates
from wmplan.inputs.tables.grid import StoredNumber
from wmplan.inputs.tables.header import Header
from wmplan.inputs.tables.numbers import parse_numbers, settle_decimal

_MOST_FAULTS = 40
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+1\d", re.IGNORECASE)


class Table:
    """Columns go by our names. One that the file lacks reads as all missing."""

    def __init__(
        self,
        header: Header,
        typed: list[str],
        date_order: str | None,
        decimal: str | None,
        warnings: list[str],
    ) -> None:
        self.name = header.grid.name
        self.headers = {
            name: " ".join(header.cells[position].split())
            for name, position in header.positions.items()
        }
        self.cells: dict[str, list[str]] = {name: [] for name in header.positions}
        self.row_numbers: list[int] = []
        self.unit_rows: list[list[str]] = []  # between the header and the data
        self.warnings = warnings
        self.faults: list[str] = []
        self._header = header
        self._typed = typed
        self._date_order = date_order
        self._given_decimal = {"point": ".", "comma": ","}.get(decimal or "", decimal)

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, column: str) -> bool:
        return column in self.cells

    def texts(self, column: str) -> list[str]:
        cells = self.cells.get(column, [""] * len(self))
        # ="007" is how a CSV file keeps a spreadsheet from dropping the zeros.
        tidy = {cell: " ".join(re.sub(r'^="(.*)"$', r"\1", cell).split()) for cell in set(cells)}
        for cell in tidy:
            if (isinstance(cell, StoredNumber) and len(cell) > 15) or _ROUNDED_ID.fullmatch(cell):
                message = f"a spreadsheet has rounded {cell!r}; store such long ids as text"
                self.fault(cells.index(cell), column, message)
        return [tidy[cell] for cell in cells]

    def numbers(self, column: str, *, allow_missing: bool = False) -> Floats:
        if column not in self:
            return np.full(len(self), np.nan)
        values, bad = parse_numbers(self.cells[column], self._decimal)
        if not allow_missing:
            bad = np.flatnonzero(~np.isfinite(values)).tolist()
        self._reject(bad, column, f"a number such as 12{self._decimal}5")
        values[bad] = np.nan
        return values

    def moments(self, column: str, *, allow_missing: bool = False) -> Moments:
        try:
            dates = parse_dates(self.cells.get(column, [""] * len(self)), self._date_order)
        except ValueError as error:
            where = f"{self.name}, column {self.headers.get(column, column)!r}"
            raise InputError(f"{where}: {error}") from None
        if dates.inferred:
            self.warnings.append(
                f"{self.name}: dates were read {dates.inferred}, as only that puts the rows in "
                "order; `date_order` settles it"
            )
        bad = dates.bad if allow_missing else np.flatnonzero(np.isnat(dates.moments)).tolist()
        self._reject(bad, column, "a date like the others, or such as 2016-04-15")
        return dates.moments

    def dates(self, column: str, *, allow_missing: bool = False) -> list[date | None]:
        return self.moments(column, allow_missing=allow_missing).astype("datetime64[D]").tolist()

    def describe(self, column: str) -> str:
        """All that the file says of a column, where its unit may be: header, unit row, legend."""
        name, position = self.headers[column], self._header.positions[column]
        lines = (" ".join(cells) for _, cells in self._header.preamble)
        legend = [line for line in lines if re.match(rf"[#\s]*{re.escape(name)}\s*[=:]", line)]
        return " ".join([name, *(cells[position] for cells in self.unit_rows), *legend])

    def place(self, row: int, column: str) -> str:
        return (
            f"{self.name}, row {self.row_numbers[row]}, column {self.headers.get(column, column)!r}"
        )

    def fault(self, row: int, column: str, message: str) -> None:
        self.faults.append(f"{self.place(row, column)}: {message}")

    def report_skipped(self, rows: Iterable[int], reason: str) -> None:
        self.warn_of_rows([self.row_numbers[row] for row in rows], reason)

    def warn_of_rows(self, numbers: list[int], reason: str) -> None:
        if numbers:
            rows = "row" if len(numbers) == 1 else "rows"
            self.warnings.append(f"{self.name}: skipped {rows} {listing(numbers)} ({reason})")

    def raise_faults(self) -> None:
        if len(self.faults) > _MOST_FAULTS:
            more = len(self.faults) - _MOST_FAULTS
            raise InputError(*self.faults[:_MOST_FAULTS], f"{self.name}: and {more:,} more faults")
        if self.faults:
            raise InputError(*self.faults)

    def _reject(self, rows: list[int], column: str, expected: str) -> None:
        for row in rows:
            self.fault(row, column, f"expected {expected}, got {self.cells[column][row].strip()!r}")

    @cached_property
    def _decimal(self) -> str:
        numeric = (self.cells[name] for name in self._typed if name not in _DATE_COLUMNS)
        try:
            return self._given_decimal or settle_decimal(numeric, self._header.grid.delimiter)
        except ValueError as error:
            raise InputError(f"{self.name}: {error}") from None


_DATE_COLUMNS = ("date", "commissioned", "year")
