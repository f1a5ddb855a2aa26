"""A report as a workbook: a sheet for each table, and one for the assumptions and doubts."""

import math
import re
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, BinaryIO

from xlsxwriter import Workbook

from wmplan.report.assumptions import assumptions, summary
from wmplan.report.model import Record, Report
from wmplan.report.records import figures_of, tables_of

_ASSUMPTIONS = "Assumptions and doubts"
_LONGEST_NAME, _WIDEST, _MOST_ROWS = 31, 60, 1_048_575  # the first and last are Excel's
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
        sheet = self._sheet(name)
        for column, key in enumerate(keys):
            values = [record.get(key) for record in records[:_MOST_ROWS]]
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
            sheet.autofilter(0, 0, min(len(records), _MOST_ROWS), len(keys) - 1)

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
            sheet.write_string(row, column, str(value), self._format("@"))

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
