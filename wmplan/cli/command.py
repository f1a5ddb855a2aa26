"""Turns a function that returns a result into a command with the shared options."""

import inspect
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from wmplan.cli import options, streams
from wmplan.errors import InputError, doubts_among, require_choice
from wmplan.files import Destination
from wmplan.report.formats import FORMATS, Format, choose_format, deliver, format_of_a_file

if TYPE_CHECKING:
    from wmplan.api.result import Result

Job = Callable[..., "Result"]

_LOADING = {"as_of": (options.AsOf, None), "settings": (options.Settings, None)}
_ALSO = {"also": (options.Also, None)}
_OUTPUT = {
    "format": (options.Format, None),
    "output": (options.Output, None),
    "quiet": (options.Quiet, False),
    "strict": (options.Strict, False),
    "debug": (options.Debug, False),
}
# Every command accepts these, so that a script can pass them throughout.
_SEARCH = {"solver": (options.UnusedSolver, "auto"), "time_limit": (options.UnusedTimeLimit, None)}


def command(job: Job, *, has_visits: bool = False, has_also: bool = False) -> Callable[..., None]:
    """A parameter named `spec` is a path on the command line, and reaches the job loaded."""
    own = _parameters(job)
    added = {
        **(_ALSO if has_also else {}),
        **(_LOADING if "spec" in own else {}),
        **_OUTPUT,
        **_SEARCH,
    }

    def run(**given: Any) -> None:
        streams.mode.quiet, streams.mode.debug = given["quiet"], given["debug"]
        output = given["output"]
        format = choose_format(given["format"], output, has_visits=has_visits)
        also = [(path, format_of_a_file("--also", path)) for path in given.get("also") or ()]
        if "solver" not in own:
            require_choice("this command's --solver", given["solver"], ["auto"])
        if "spec" in own:
            from wmplan.inputs.spec.load import load_spec

            settings = given["settings"] or ()
            given["spec"] = load_spec(given["spec"], as_of=given["as_of"], settings=settings)
            _refuse_doubts(given["spec"].warnings, strict=given["strict"])
        arguments = {name: given[name] for name in own}
        _check_outputs([(output, format), *also] if output else also, arguments)
        from wmplan.report.presenter import destination_of, report_of

        result = job(**arguments)
        report = report_of(result)
        if "time_limit" not in own and given["time_limit"] is not None:
            unused = f"{report.command} has no search to cut, so --time-limit was not used"
            report = replace(report, warnings=[*report.warnings, unused])
        _refuse_doubts(report.warnings, strict=given["strict"])
        for warning in report.warnings:
            streams.warn(warning)
        deliver(report, format, destination_of(result, output, format) if output else None)
        if also:
            _write_whole(result, also)
        if report.exit_code:
            raise typer.Exit(report.exit_code)

    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind)
        for name, (kind, default) in added.items()
        if name not in own
    ]
    run.__doc__ = job.__doc__
    return options.signed(run, [*own.values(), *shared])


def _write_whole(result: "Result", files: list[tuple[Path, Format]]) -> None:
    """Write the files of `--also`, once the report has gone out.

    JSON comes last. It may be the next run's `--previous`, and news that a failed run has not told
    must still be news then.
    """
    from wmplan.report.presenter import destination_of, report_of

    sys.stdout.flush()
    report = report_of(result.whole)
    for path, format in sorted(files, key=lambda file: file[1] is FORMATS["json"]):
        deliver(report, format, destination_of(result, path, format))


def _check_outputs(outputs: list[tuple[Path, Format]], arguments: dict[str, Any]) -> None:
    for position, (path, format) in enumerate(outputs):
        if any(Destination(path).is_also(other) for other, _ in outputs[:position]):
            raise InputError(f"--also {path}: that file is written already; give each its own name")
        _check_output(path, format, arguments)


def _check_output(output: Path, format: Format, arguments: dict[str, Any]) -> None:
    """Refuse a bad output before the work, as far as the job's arguments show its inputs."""
    # A plan's JSON may take the place of the one that it was compared with.
    renewable = "previous" if format is FORMATS["json"] else None
    inputs = [value for name, value in arguments.items() if name != renewable]
    destination = Destination(output, list(_files(inputs)))
    if (events := arguments.get("events")) and destination.is_also(events):
        raise InputError(f"--events and --output both name {output}; give each its own file")
    destination.check()


def _refuse_doubts(warnings: Iterable[str], *, strict: bool) -> None:
    if strict and (doubts := doubts_among(warnings)):
        raise InputError(*doubts)


def own_options(job: Job, name: str, words: list[str]) -> dict[str, Any]:
    """A job's arguments, as its command would read them from these words."""
    parser = typer.Typer(add_completion=False)
    parser.command()(options.signed(lambda **given: given, list(_parameters(job).values())))
    return typer.main.get_command(parser).make_context(f"wmplan {name}", words).params


def _files(arguments: Iterable[Any]) -> Iterator[Path]:
    """The paths among a job's arguments, and those that its spec has read."""
    for each in arguments:
        if isinstance(each, list):
            yield from _files(each)
        else:
            yield from [each] if isinstance(each, Path) else getattr(each, "files", ())


def _parameters(job: Job) -> dict[str, inspect.Parameter]:
    own = dict(inspect.signature(job).parameters)
    if "spec" in own:
        own["spec"] = own["spec"].replace(annotation=options.SpecPath)
    return own
