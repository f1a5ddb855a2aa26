"""The `wmplan` program: its commands, and how each way of ending becomes an exit code."""

import errno
import gc
import io
import os
import sys
import traceback
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from functools import cache
from typing import Annotated

import typer

from wmplan import __version__
from wmplan.cli import farm, fit, specs, streams
from wmplan.cli.command import command
from wmplan.cli.help import PlainHelp
from wmplan.cli.nextpm import nextpm
from wmplan.cli.periodic import periodic
from wmplan.cli.plan import plan
from wmplan.cli.pmspic import pmspic
from wmplan.cli.record import record
from wmplan.cli.reproduce import reproduce
from wmplan.cli.simulate import simulate
from wmplan.cli.sweep import sweep
from wmplan.errors import InputError, NoPlanError

_INTERRUPTED, _CLOSED_PIPE = 130, 141  # as a shell reports SIGINT and SIGPIPE
_CANNOT_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

app = typer.Typer(
    rich_markup_mode=None,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
)


farm_commands = typer.Typer(
    help="Several farms that share one crew.", no_args_is_help=True, rich_markup_mode=None
)
farm_commands.command("plan", cls=PlainHelp)(command(farm.plan, has_visits=True))
farm_commands.command("simulate", cls=PlainHelp)(command(farm.simulate))

fit_commands = typer.Typer(
    help="Which numbers go into my spec?", no_args_is_help=True, rich_markup_mode=None
)
fit_commands.command("life", cls=PlainHelp)(command(fit.life))
fit_commands.command("degradation", cls=PlainHelp)(command(fit.degradation))
fit_commands.command("season", cls=PlainHelp)(command(fit.season))

app.command("plan", cls=PlainHelp)(command(plan, has_visits=True, has_also=True))
app.command("record", cls=PlainHelp)(record)
app.command("nextpm", cls=PlainHelp)(command(nextpm))
app.command("pmspic", cls=PlainHelp)(command(pmspic, has_visits=True))
app.command("simulate", cls=PlainHelp)(command(simulate))
app.command("periodic", cls=PlainHelp)(command(periodic))
app.add_typer(farm_commands, name="farm")
app.add_typer(fit_commands, name="fit")
app.command("sweep", cls=PlainHelp, context_settings={"ignore_unknown_options": True})(
    command(sweep)
)
app.command("reproduce", cls=PlainHelp)(command(reproduce))
app.command("init", cls=PlainHelp)(specs.init)
app.command("check", cls=PlainHelp)(command(specs.check))
app.command("schema", cls=PlainHelp)(specs.schema)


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
    gc.set_threshold(50_000)  # imports and big registers make many objects, and little garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    if (code := run(sys.argv[1:])) == _INTERRUPTED:
        os._exit(code)  # a solver may still be running in its thread
    gc.freeze()  # nothing is gained by collecting on the way out
    sys.exit(code)


def run(arguments: list[str]) -> int:
    try:
        try:
            _program()(arguments, prog_name="wmplan")
        finally:
            sys.stdout.flush()
    except SystemExit as ending:
        if isinstance(ending.__context__, BrokenPipeError):  # typer has caught it
            return _reader_has_gone()
        return int(ending.code or 0)
    except BrokenPipeError:
        return _reader_has_gone()
    except OSError as error:
        if error.errno not in _CANNOT_WRITE:
            return _internal_error(error)
        _discard_output()
        streams.tell("error", f"standard output: {error.strerror}; send it to another place")
        return 2
    except InputError as error:
        for fault in error.faults:
            streams.tell("error", fault)
        return 2
    except NoPlanError as error:
        streams.tell("error", str(error))
        return 3
    except (MemoryError, BrokenExecutor) as error:
        return _out_of_memory(error)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception as error:
        return _internal_error(error)
    return 0


@cache
def _program() -> Callable[..., object]:
    """Build the commands once, however often one process runs them."""
    return typer.main.get_command(app)


def _internal_error(error: Exception) -> int:
    if streams.mode.debug:
        raise error
    summary = " ".join(f"{type(error).__name__}: {error}".split())
    streams.tell("internal error", f"{summary}; --debug shows the traceback")
    return 1


def _out_of_memory(error: Exception) -> int:
    if streams.mode.debug:
        raise error
    traceback.clear_frames(error.__traceback__)  # they hold the memory that a message needs
    cause = "the machine ran out of memory"
    if isinstance(error, BrokenExecutor):
        cause = "a worker process was killed, perhaps for lack of memory"
    streams.tell("error", f"{cause}; use fewer --jobs or a longer period, or plan fewer turbines")
    return 1


def _reader_has_gone() -> int:
    _discard_output()
    return _CLOSED_PIPE


def _discard_output() -> None:
    """Python flushes once more on its way out, and would complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
