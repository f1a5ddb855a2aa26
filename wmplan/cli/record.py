"""The `record` command. It has no `--output`, since the journal is what it writes."""

from typing import Annotated

import typer

from wmplan.cli import options, streams
from wmplan.cli.options import option
from wmplan.report.formats import choose_format, deliver

_EVENTS = "failure, finding, cleared, booking, cancellation or replacement."


def record(
    spec: options.SpecPath,
    event: Annotated[str, typer.Argument(metavar="EVENT", help=_EVENTS)],
    targets: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TURBINE/PART]...", help="The parts; none for a vessel alone."),
    ] = None,
    on: Annotated[str | None, option("--on", "When it happened; today by default.", "DATE")] = None,
    for_day: Annotated[str | None, option("--for", "The day that is booked.", "DATE")] = None,
    fails_in: Annotated[
        str | None, option("--fails-in", 'A finding\'s range, as in "3 to 9 months".', "RANGE")
    ] = None,
    farm: Annotated[str | None, option("--farm", "The farm or the region.", "NAME")] = None,
    note: Annotated[str | None, option("--note", "Your own words.", "TEXT")] = None,
    settings: options.Settings = None,
    format: options.Format = None,
    quiet: options.Quiet = False,
    debug: options.Debug = False,
) -> None:
    """Add what has happened, or what is booked, to the spec's journal.

    Example: wmplan record spec.yaml failure T07/gearbox
    """
    from wmplan.api.record import record
    from wmplan.report.presenter import report_of

    streams.mode.quiet = quiet
    streams.mode.debug = debug
    chosen = choose_format(format, None)
    result = record(
        spec,
        event,
        *(targets or ()),
        on=on,
        date=for_day,
        fails_in=fails_in,
        farm=farm,
        note=note,
        settings=settings or (),
    )
    for warning in result.warnings:
        streams.warn(warning)
    deliver(report_of(result), chosen, None)
