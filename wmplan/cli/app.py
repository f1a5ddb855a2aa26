"""The `wmplan` program: its commands, and how each way of ending becomes an exit code."""

import io
import os
import sys
from typing import Annotated

import typer

from wmplan import __version__
from wmplan.cli import farm, fit, specs, streams
from wmplan.cli.command import Job, command
from wmplan.cli.nextpm import nextpm
from wmplan.cli.periodic import periodic
from wmplan.cli.plan import plan
from wmplan.cli.pmspic import pmspic
from wmplan.cli.simulate import simulate
from wmplan.errors import InputError, NoPlanError

_INTERRUPTED = 130

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)


def _add_group(name: str, help: str, jobs: dict[str, Job]) -> None:
    group = typer.Typer(help=help, no_args_is_help=True)
    for word, job in jobs.items():
        group.command(word)(command(job))
    app.add_typer(group, name=name)


app.command("plan")(command(plan))
app.command("nextpm")(command(nextpm))
app.command("pmspic")(command(pmspic))
app.command("simulate")(command(simulate))
app.command("periodic")(command(periodic))
_add_group(
    "farm", "Several farms that share one crew.", {"plan": farm.plan, "simulate": farm.simulate}
)
_add_group(
    "fit",
    "Which numbers go into my spec?",
    {"life": fit.life, "degradation": fit.degradation, "season": fit.season},
)
app.command("init")(specs.init)
app.command("check")(command(specs.check))
app.command("schema")(specs.schema)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"wmplan {__version__}")
        raise typer.Exit


@app.callback()
def _wmplan(
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Which wind-turbine components to replace, when, and what that saves.

    Example: wmplan init farm.yaml && wmplan plan farm.yaml
    """


def main() -> None:
    # The arrays are small, so BLAS threads only fight each other and the workers of --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    sys.exit(run(sys.argv[1:]))


def run(arguments: list[str]) -> int:
    try:
        try:
            app(arguments, prog_name="wmplan")
        finally:
            sys.stdout.flush()
    except SystemExit as ending:
        return int(ending.code or 0)
    except InputError as error:
        for fault in error.faults:
            streams.tell("error", fault)
        return 2
    except NoPlanError as error:
        streams.tell("error", str(error))
        return 3
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception as error:
        if streams.mode.debug:
            raise
        summary = " ".join(f"{type(error).__name__}: {error}".split())
        streams.tell("internal error", f"{summary}; --debug shows the traceback")
        return 1
    return 0
