"""The output formats. To add one, write `(report, stream) -> None` and list it here."""

import io
import os
import stat
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from wmplan.errors import InputError, require_choice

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


def choose_format(name: str | None, output: Path | None, *, has_visits: bool = False) -> Format:
    """Settle the format, and refuse a bad destination, before any work is done."""
    format = _named_or_by_ending(name, output)
    if format is FORMATS["ics"] and not has_visits:
        raise InputError("only plan, pmspic and farm plan write calendars; choose another format")
    return format


def _named_or_by_ending(name: str | None, output: Path | None) -> Format:
    if name is not None:
        require_choice("--format", name, FORMATS)
    if output is None:
        if FORMATS[name or "table"].is_binary and sys.stdout.isatty():
            raise InputError(f"--format {name} cannot be shown here; use --output result.{name}")
        return FORMATS[name or "table"]
    if output.is_dir() or not output.parent.is_dir():
        raise InputError(f"--output {output}: expected a file in a folder that exists")
    by_ending = [key for key, each in FORMATS.items() if output.suffix.lower() in each.endings]
    if name and by_ending not in ([], [name], ["table"]):
        raise InputError(f"--format {name} and --output {output} disagree; drop --format")
    if not name and not by_ending:
        endings = ", ".join(ending for each in FORMATS.values() for ending in each.endings)
        raise InputError(f"--output {output}: unknown ending; use {endings}, or give --format")
    return FORMATS[name or by_ending[0]]


def refuse_to_replace(inputs: Iterable[Path], output: Path | None) -> None:
    if (
        output
        and output.is_file()
        and any(each.is_file() and each.samefile(output) for each in inputs)
    ):
        raise InputError(f"{output} is an input of this run and was left as it is; write elsewhere")


def deliver(report: "Report", format: Format, output: Path | None) -> None:
    if output:
        write_atomically(output, format.content(report))
    elif format.is_binary:
        sys.stdout.buffer.write(format.content(report))
    else:
        if format is not FORMATS["table"] and isinstance(sys.stdout, io.TextIOWrapper):
            # It is a file, whatever the locale.
            sys.stdout.reconfigure(encoding="utf-8", errors="replace")
        format.write(report, sys.stdout)


def write_atomically(path: Path, content: bytes) -> None:
    """Readers see the old file or the new one, whole, whatever happens on the way."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
            path.write_bytes(content)
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.tmp")
        try:
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"--output {path}: {error.strerror}; choose another place") from None
