"""A report as rich tables. All text goes in as Text, which is never read as markup."""

from dataclasses import replace
from textwrap import fill
from typing import TextIO

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from wmplan.report.model import Report, TextTable
from wmplan.report.wording import inert

_SHORT = 20  # characters
_MOST_ROUTINE = 12  # instructions
_STYLES = {"alert": "bold red", "best": "bold green", "muted": "dim"}


def print_report(report: Report, stream: TextIO) -> None:
    if report.silent:
        return
    on_terminal = stream.isatty()
    console = Console(file=stream, force_terminal=on_terminal, width=None if on_terminal else 80)
    margin = "# " if report.snippet else ""
    console.width -= len(margin)
    with console.capture() as capture:
        console.print(Text(inert(report.title), style="bold"))
        if report.instructions:
            _print_instructions(console, report)
        for line in report.decision if report.instructions else report.opening:
            console.print(Text(inert(line)))
        for table in report.tables:
            console.print()
            _print_table(console, table)
        if report.notes:
            console.print()
        for line in report.notes:
            console.print(Text(inert(line)))
    stream.write("".join(f"{margin}{line}".rstrip() + "\n" for line in capture.get().splitlines()))
    stream.write(report.snippet)


def _print_instructions(console: Console, report: Report) -> None:
    for line in report.caveats:
        console.print(Text(inert(line)))
    console.print()
    routine = 0
    for number, instruction in enumerate(report.instructions, start=1):
        routine += instruction.is_routine
        if instruction.is_routine and routine > _MOST_ROUTINE:
            continue
        label = f"{number}. "
        indent = " " * len(label)
        title = _wrapped(instruction.title, console.width, label, indent)
        console.print(Text(title, style="bold"), soft_wrap=True)
        console.print(
            Text(_wrapped(instruction.reason, console.width, indent, indent)), soft_wrap=True
        )
        if instruction.command:  # it stays on one line, to be copied
            console.print(Text(indent + inert(instruction.command), style="cyan"), soft_wrap=True)
    if (hidden := routine - _MOST_ROUTINE) > 0:
        console.print(Text(f"and {hidden:,} more for wear; a page or --format json gives them all"))
    console.print()


def _wrapped(text: str, width: int, first: str, others: str) -> str:
    """Wrap with these indents. Dates and ids hold hyphens, and stay whole."""
    return fill(
        inert(text), width, initial_indent=first, subsequent_indent=others, break_on_hyphens=False
    )


def _print_table(console: Console, table: TextTable) -> None:
    if table.is_folded:
        console.print(Text(inert(f"{table.title}; a page or --format csv lists them.")))
        return
    if table.title:
        console.print(Text(inert(table.title), style="bold"))
    table = _narrowed(console, table)
    shown = table.rows[: table.most_rows]
    grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for column, heading in enumerate(table.headings):
        # Figures, dates and ids stay on one line; lists and sentences give way.
        is_short = max((len(row[column]) for row in shown), default=0) <= _SHORT
        unbroken = [*heading.split(), heading[len(heading) // 2 :], *(row[column] for row in shown)]
        grid.add_column(
            Text(inert(heading.removeprefix(">"))),
            justify="right" if heading.startswith(">") else "left",
            overflow="fold",
            width=max(map(len, unbroken)) if is_short and _is_tight(console, table) else None,
        )
    for index, row in enumerate(shown):
        style = _STYLES[table.emphasis[index]] if index in table.emphasis else None
        grid.add_row(*(Text(inert(cell)) for cell in row), style=style)
    console.print(grid)
    if hidden := len(table.rows) - len(shown):
        console.print(Text(f"and {hidden:,} more rows; {table.whole_in} gives them all"))


def _narrowed(console: Console, table: TextTable) -> TextTable:
    """Without as many optional columns as it takes for lists to get a readable width."""

    def least_width(column: tuple[str, ...]) -> int:
        heading, *cells = column
        longest_word = max(map(len, heading.removeprefix(">").split()), default=0)
        return min(max(longest_word, *map(len, cells), 0), _SHORT) + 2

    for heading in table.optional:
        columns = zip(table.headings, *table.rows[: table.most_rows], strict=True)
        if heading in table.headings and sum(map(least_width, columns)) > console.width:
            at = list(table.headings).index(heading)
            headings, *rows = ([*row[:at], *row[at + 1 :]] for row in (table.headings, *table.rows))
            table = replace(table, headings=headings, rows=rows)
    return table


def _is_tight(console: Console, table: TextTable) -> bool:
    columns = zip(table.headings, *table.rows[: table.most_rows], strict=True)
    return sum(max(map(len, column)) + 2 for column in columns) > console.width
