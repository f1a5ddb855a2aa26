"""The output formats. To add one, write `(report, stream) -> None` and list it here."""

import io
import sys
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from wmplan.errors import InputError, require_choice
from wmplan.files import Destination

if TYPE_CHECKING:
    from wmplan.report.model import Report


@dataclass(frozen=True)
class Format:
    endings: tuple[str, ...]
    module: str  # imported only when used: some bring large libraries
    writer: str
    is_binary: bool = False

    def content(self, report: "Report") -> bytes:
        stream = io.BytesIO() if self.is_binary else io.StringIO(newline="")
        self.write(report, stream)
        written = stream.getvalue()
        return written if isinstance(written, bytes) else written.encode(errors="replace")

    def write(self, report: "Report", stream: IO[Any]) -> None:
        getattr(import_module(f"wmplan.report.{self.module}"), self.writer)(report, stream)


FORMATS = {
    "table": Format((".txt",), "terminal", "print_report"),
    "json": Format((".json",), "data", "write_json"),
    "csv": Format((".csv",), "data", "write_csv"),
    "html": Format((".html", ".htm"), "html", "write_page"),
    "ics": Format((".ics",), "ics", "write_calendar"),
    "xlsx": Format((".xlsx",), "workbook", "write_workbook", is_binary=True),
}
_ENDINGS = ", ".join(ending for format in FORMATS.values() for ending in format.endings)


def choose_format(name: str | None, output: Path | None, *, has_visits: bool = False) -> Format:
    """Settle the format, by its name or by the output's ending, before any work is done."""
    format = _named_or_by_ending(name, output)
    if format is FORMATS["ics"] and not has_visits:
        raise InputError("only plan, pmspic and farm plan write calendars; choose another format")
    return format


def format_of_a_file(option: str, path: Path) -> Format:
    """Return the format of a file that goes by its ending alone."""
    if by_ending := _names_by_ending(path):
        return FORMATS[by_ending[0]]
    raise InputError(f"{option} {path}: unknown ending; use {_ENDINGS}")


def _names_by_ending(path: Path) -> list[str]:
    return [name for name, format in FORMATS.items() if path.suffix.lower() in format.endings]


def _named_or_by_ending(name: str | None, output: Path | None) -> Format:
    if name is not None:
        require_choice("--format", name, FORMATS)
    if output is None:
        if FORMATS[name or "table"].is_binary and sys.stdout.isatty():
            raise InputError(f"--format {name} cannot be shown here; use --output result.{name}")
        return FORMATS[name or "table"]
    by_ending = _names_by_ending(output)
    if name and by_ending not in ([], [name], ["table"]):
        raise InputError(f"--format {name} and --output {output} disagree; drop --format")
    if not name and not by_ending:
        raise InputError(f"--output {output}: unknown ending; use {_ENDINGS}, or give --format")
    return FORMATS[name or by_ending[0]]


def deliver(report: "Report", format: Format, destination: Destination | None) -> None:
    """Write the report to a file, or else to standard output."""
    if destination:
        destination.write(format.content(report))
    elif format.is_binary:
        sys.stdout.buffer.write(format.content(report))
    else:
        if format is not FORMATS["table"] and isinstance(sys.stdout, io.TextIOWrapper):
            # It is a file, with the same encoding and line endings on every system.
            sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="")
        format.write(report, sys.stdout)
