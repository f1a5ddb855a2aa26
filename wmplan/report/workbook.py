"""A report as a workbook: a sheet for each table, and one for the assumptions and doubts."""

import math
import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import product
from typing import Any, BinaryIO

from xlsxwriter import Workbook

from wmplan.report.assumptions import assumptions, summary
from wmplan.report.model import Record, Report
from wmplan.report.records import figures_of, tables_of

_ASSUMPTIONS = "Assumptions and doubts"
_WIDEST = 60  # characters in a column
# Excel's own limits. XlsxWriter drops what lies past them without a word.
_LONGEST_NAME = 31
_LONGEST_TEXT = 32_767
_MOST_ROWS = 1_048_575  # under the headings
_MOST_COLUMNS = 16_384
_CUT = " … (too long for a cell; JSON has the rest)"
_FIRST_DAY = date(1900, 3, 1)  # that Excel counts rightly
_SHARES = re.compile(r"probability|availability|service_level|workable|gap|beats_run|age_pays")


def write_workbook(report: Report, stream: BinaryIO) -> None:
    settings = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(stream, settings) as book:
        book.set_properties({"title": report.title})
        writer = _Writer(book)
        for name, records in tables_of(report).items():
            keys = list(dict.fromkeys(key for record in records for key in record))
            writer.table(_label(name), keys or list(report.columns), records)
        writer.assumptions(report)


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats: dict[str, Any] = {}
        self._heading = book.add_format(
            {"bold": True, "bg_color": "#eaf2f8", "text_wrap": True, "valign": "top"}
        )

    def table(self, name: str, keys: list[str], records: Sequence[Record]) -> None:
        """Write a table. One that is too large for a sheet goes on in numbered sheets."""
        first_rows = range(0, max(1, len(records)), _MOST_ROWS)
        first_columns = range(0, max(1, len(keys)), _MOST_COLUMNS)
        for number, (row, column) in enumerate(product(first_rows, first_columns), 1):
            ending = f" ({number})" if number > 1 else ""
            sheet = self._sheet(name[: _LONGEST_NAME - len(ending)] + ending)
            rows = records[row : row + _MOST_ROWS]
            self._fill(sheet, keys[column : column + _MOST_COLUMNS], rows)

    def _fill(self, sheet: Any, keys: list[str], records: Sequence[Record]) -> None:
        for column, key in enumerate(keys):
            values = [record.get(key) for record in records]
            sheet.write_string(0, column, _label(key), self._heading)
            number_format = _number_format(key, values)
            for row, value in enumerate(values, 1):
                self._cell(sheet, row, column, value, number_format)
            # A heading wraps at its spaces, and leaves room for the filter's button.
            widths = [*(len(word) + 2 for word in _label(key).split()), *map(_width, values)]
            sheet.set_column(column, column, min(max(len(key) // 2, *widths) + 2, _WIDEST))
        sheet.set_row(0, 32)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        if keys:
            sheet.autofilter(0, 0, len(records), len(keys) - 1)

    def assumptions(self, report: Report) -> None:
        sheet = self._sheet(_ASSUMPTIONS)
        sheet.set_column(0, 0, 34)
        sheet.set_column(1, 8, 22)
        sheet.freeze_panes(1, 0)
        if report.doubts:
            sheet.set_tab_color("#c0392b")
        for row, (is_heading, cells) in enumerate(_assumptions(report)):
            for column, value in enumerate(cells):
                if is_heading:
                    sheet.write_string(row, column, value, self._format("General", bold=True))
                else:
                    self._cell(sheet, row, column, value, _number_format(str(cells[0]), [value]))

    def _sheet(self, name: str) -> Any:
        name = re.sub(r"[][:*?/\\']", " ", name)[:_LONGEST_NAME]
        is_taken = name.casefold() in [each.casefold() for each in self._book.sheetnames]
        sheet = self._book.add_worksheet(None if is_taken else name)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _cell(self, sheet: Any, row: int, column: int, value: Any, number_format: str) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float) and math.isfinite(value):
            sheet.write_number(row, column, value, self._format(number_format))
        elif isinstance(value, date) and value >= _FIRST_DAY:
            sheet.write_datetime(row, column, value, self._format("yyyy-mm-dd"))
        elif value not in (None, ""):  # as text, it stays text when the cell is edited
            sheet.write_string(row, column, _within_a_cell(str(value)), self._format("@"))

    def _format(self, number_format: str, *, bold: bool = False) -> Any:
        if (key := f"{number_format}{bold}") not in self._formats:
            style = {"num_format": number_format, "bold": bold}
            style |= {"align": "left"} if "yy" in number_format else {}
            self._formats[key] = self._book.add_format(style)
        return self._formats[key]


def _assumptions(report: Report) -> Iterator[tuple[bool, Sequence[Any]]]:
    """Each row, and whether it is a heading."""
    texts = {
        report.title: report.opening,
        "Doubts": report.doubts or ["None."],
        "Warnings": [each for each in report.warnings if each not in report.doubts],
        "Notes": [*report.notes, *(summary(report.spec) if report.spec else ())],
        "For the spec": report.snippet.splitlines(),
    }
    for title, lines in texts.items():
        if lines:
            yield from [(True, [title]), *((False, [line]) for line in lines), (False, [])]
    yield True, ["Figures"]
    figures = figures_of(report).items()
    yield from ((False, [_label(key), value]) for key, value in figures if value not in (None, ""))
    for table in assumptions(report.spec) if report.spec else ():
        headings = [heading.removeprefix(">") for heading in table.headings]
        yield from [(False, []), (True, [table.title]), (True, headings)]
        yield from ((False, [cell.replace("\n", "; ") for cell in row]) for row in table.rows)


def _within_a_cell(text: str) -> str:
    """Return the text, cut with a visible mark if a cell cannot hold it."""
    if len(text) <= _LONGEST_TEXT:
        return text
    return text[: _LONGEST_TEXT - len(_CUT)] + _CUT


def _label(key: str) -> str:
    return key[:1].upper() + key[1:].replace("_", " ")


def _number_format(key: str, values: list[Any]) -> str:
    """One for a whole column, with about four digits for its largest value."""
    sizes = [abs(each) for each in values if isinstance(each, float) and math.isfinite(each)]
    if not sizes:
        return "0"
    if _SHARES.search(key.lower().replace(" ", "_")):
        return "0.0%"
    decimals = min(8, max(0, 3 - math.floor(math.log10(max(sizes) or 1000))))
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def _width(value: Any) -> int:
    return len(f"{value:,.2f}" if isinstance(value, float) else str(value or ""))
