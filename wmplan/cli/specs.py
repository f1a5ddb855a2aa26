"""The commands about specs themselves: init, check and schema."""

import json
import os
import sys
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wmplan.cli import options, streams
from wmplan.cli.options import option
from wmplan.cli.reading import read_options, with_reading_options
from wmplan.errors import InputError, doubts_among
from wmplan.files import Destination, keep_all_but_a_schema, new_file

if TYPE_CHECKING:
    from wmplan.api.result import Result
    from wmplan.domain.spec import Spec


@with_reading_options
def init(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Where to write.")] = Path(
        "wmplan.yaml"
    ),
    register: Annotated[Path | None, option("--register", "Your turbines.", "FILE")] = None,
    log: Annotated[Path | None, option("--log", "Your work orders.", "FILE")] = None,
    preset: Annotated[
        str | None, option("--preset", "onshore, as with a register, or offshore.", "NAME")
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", hidden=True)] = None,
    quiet: options.Quiet = False,
    strict: options.Strict = False,
    debug: options.Debug = False,
    **reading: Any,
) -> None:
    """Write a first spec, from your own files or as an example. Nothing is overwritten.

    Example: wmplan init farm.yaml --register turbines.xlsx --log orders.csv --preset onshore
    """
    streams.mode.quiet, streams.mode.debug = quiet, debug
    path = output or file
    if os.path.isdir(path):  # noqa: PTH112 (unlike Path's, it never raises)
        path /= "wmplan.yaml"
    destination = new_file(path)
    destination.check()
    if register or log or preset:
        from wmplan.api.file_options import FileOptions
        from wmplan.api.init import first_spec

        how_to_read = FileOptions.of(**read_options(**reading))
        first = first_spec(path, register, log, preset or "onshore", how_to_read)
        if strict and (doubts := doubts_among(first.warnings)):
            raise InputError(*doubts)
        destination.write(first.text.encode())
        for warning in first.warnings:
            streams.warn(warning)
        summary = first.summary
    else:
        from wmplan.inputs.starter.plain import starter_spec

        destination.write(starter_spec(date.today(), path).encode())
        summary = []
    if not quiet:
        from wmplan.report.wording import inert

        print(*map(inert, summary), f"Wrote {path}. Next: wmplan plan {path}", sep="\n")


def check(spec: "Spec") -> "Result":
    """Show what a spec and its files were understood as.

    Example: wmplan check spec.yaml --as-of today
    """
    from wmplan.api.check import check

    return check(spec)


def schema(output: options.Output = None, debug: options.Debug = False) -> None:
    """Print the spec's JSON Schema, for editors and validators.

    Example: wmplan schema --output wmplan.schema.json
    """
    from wmplan.inputs.spec.schema import json_schema

    streams.mode.debug = debug
    text = json.dumps(json_schema(), indent=2) + "\n"
    if output:
        Destination(output, objection=keep_all_but_a_schema).write(text.encode())
    else:
        sys.stdout.write(text)
