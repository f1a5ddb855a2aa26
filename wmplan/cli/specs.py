"""The commands about specs themselves: init, check and schema."""

import json
import sys
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wmplan.cli import options, streams
from wmplan.errors import InputError
from wmplan.report.formats import write_atomically

if TYPE_CHECKING:
    from wmplan.domain.spec import Spec
    from wmplan.report.model import Report


def init(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Where to write.")] = Path(
        "wmplan.yaml"
    ),
    output: Annotated[Path | None, typer.Option("--output", "-o", hidden=True)] = None,
    quiet: options.Quiet = False,
    debug: options.Debug = False,
) -> None:
    """Write a commented starter spec. Nothing is overwritten.

    Example: wmplan init farm.yaml
    """
    from wmplan.inputs.spec.starter import starter_spec

    streams.mode.debug = debug
    path = output or file
    path = path / "wmplan.yaml" if path.is_dir() else path
    try:
        with path.open("x", encoding="utf-8") as stream:
            stream.write(starter_spec(date.today()))
    except FileExistsError:
        raise InputError(
            f"{path} already exists and was left as it is; give another name"
        ) from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; choose another place") from None
    if not quiet:
        print(f"Wrote {path}. Next: wmplan plan {path}")


def check(spec: "Spec") -> "Report":
    """Show what a spec and its files were understood as.

    Example: wmplan check spec.yaml --as-of today
    """
    from wmplan.report.views.check import check_report

    return check_report(spec)


def schema(output: options.Output = None, debug: options.Debug = False) -> None:
    """Print the spec's JSON Schema, for editors and validators.

    Example: wmplan schema --output wmplan.schema.json
    """
    from wmplan.inputs.spec.schema import json_schema

    streams.mode.debug = debug
    text = json.dumps(json_schema(), indent=2) + "\n"
    if output:
        write_atomically(output, text)
    else:
        sys.stdout.write(text)
