"""The lives that `fit life` is given: as a table of them, or as logs with a register."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from wmplan.domain.history.events import History, Replaced
from wmplan.domain.history.lives import watch_of
from wmplan.errors import Doubt, InputError, listing
from wmplan.fitting.life import Lives
from wmplan.inputs.records.lives import LIFETIMES, UNNAMED, read_lives
from wmplan.inputs.records.log import LOG, LogRow, on_our_turbines, read_log
from wmplan.inputs.records.log_lives import doubt_unsaid_kinds, keep_only, lives_in
from wmplan.inputs.records.names import TurbineNames, spelt_alike
from wmplan.inputs.records.register import REGISTER, Registered, read_register, service_events
from wmplan.inputs.tables import Column, Table, TableOptions, fold, read_table
from wmplan.inputs.tables.frames import Source

_OF_REGISTER = "register."  # before a column's name, where both files have one


def is_log(path: Source, options: TableOptions, warnings: list[str]) -> bool:
    """Where the file is neither, it is taken as lives, whose fault is then told."""
    lives, log = (_if_it_is(path, columns, options) for columns in (LIFETIMES, LOG))
    if lives and "time" in lives and not lives.is_chosen("time"):
        stamps = [
            lives.header.title(at)
            for at in lives.ignored
            if re.search("date|timestamp", fold(lives.header.cells[at]))
        ]
        name, settle = lives.headers["time"], options.how("columns", "time", lives.headers["time"])
        # Beside dated events, a duration is that of the stop and not of a life.
        if stamps and fold(name).startswith("duration"):
            if log:
                return True
            raise InputError(
                f"{lives.name}: with {stamps[0]!r} and {name!r}, this is a log of events and no "
                "table "
                f"of lives. A log needs the columns turbine, component and date; name them with "
                f"--column, or if {name!r} is each part's life, say {settle}"
            )
        if log:
            warnings.append(
                Doubt(
                    f"{lives.name}: it could be a log, and was read as a table of lives; settle "
                    f"it with {settle}, or with --register for a log"
                )
            )
    if lives and ("time" in lives or "total_age" in lives or "removed" in lives):
        return False
    return (
        bool(log)
        or bool(options.columns.keys() & {"date", "kind"})
        or ("turbine" in options.columns and lives is None)
    )


def lives_from_table(
    paths: list[Source], as_of: date | None, options: TableOptions, warnings: list[str]
) -> tuple[dict[str, Lives], str | None]:
    """By component, and the unit of their ages if the table gives one."""
    if len(paths) > 1:
        raise InputError(f"{paths[1]}: only logs can be joined; put the lives in one table")
    table = read_table(paths[0], LIFETIMES, options)
    lives = read_lives(table, as_of)
    warnings += table.warnings
    if as_of and "time" in table:
        warnings.append("--as-of ends a log's records; a table of lives needs none")
    return lives


def lives_from_logs(
    paths: list[Source],
    register: Source | None,
    since: date | None,
    until: date | None,
    only: list[str],
    options: TableOptions,
    warnings: list[str],
) -> dict[str, Lives]:
    """By component, in days."""
    if since and since >= (until or date.today()):
        raise InputError(f"--since {since}: expected a date before the end of the records, --as-of")
    of_log, of_register = divided_options(options) if register else (options, options)
    tables = [read_table(path, LOG, of_log) for path in paths]
    ids = dict.fromkeys(id for table in tables for id in table.texts("turbine") if id)
    turbines = [Registered(id, None, None, None, [], (), "", None, 0) for id in ids]
    for table in tables if only else ():
        keep_only(table, only)
    log = [each for table in tables for each in read_log(table, is_picked=bool(only))]
    if register:
        tables.append(read_table(register, REGISTER, of_register))
        turbines = read_register(tables[-1])
    ours = on_our_turbines(log, TurbineNames((each.farm, each.id) for each in turbines))
    doubt_unsaid_kinds([each for _, each in ours], is_picked=bool(only))
    lives = _by_component(ours, turbines, since, until or date.today(), warnings)
    for table in tables:
        table.raise_faults()
        warnings += table.warnings
    if register and not since:
        warnings.append(
            Doubt(
                "the log was taken as complete from commissioning; if not, give --since, and if "
                "so, give --since with an earlier date"
            )
        )
    if not until and log and (date.today() - (last := max(each.day for each in log))).days > 365:
        warnings.append(
            Doubt(
                f"the log ends on {last}, yet was taken as complete up to today; give its last "
                "day with --as-of"
            )
        )
    return lives


def _by_component(
    ours: list[tuple[int, LogRow]],
    turbines: list[Registered],
    since: date | None,
    until: date,
    warnings: list[str],
) -> dict[str, Lives]:
    events = [
        service_events(turbine.commissioned, turbine.decommissioned, turbine.service, until)
        for turbine in turbines
    ]
    rows: dict[Replaced, LogRow] = {}
    names = spelt_alike([row.component for _, row in ours])
    for (turbine, row), name in zip(ours, names, strict=True):
        if not row.precedes(turbines[turbine].commissioned):
            replacement = row.event(name)
            rows[replacement] = row
            events[turbine].append(replacement)
    if undated := [each.id for each in turbines if each.commissioned is None and not each.service]:
        warnings.append(
            Doubt(
                f"no commissioning date for {listing(undated, 4)}, so the first parts there have "
                "no known age and were left out; --register gives the dates"
            )
        )
    histories = [History(tuple(of_turbine)) for of_turbine in events]
    lives = {}
    for name in dict.fromkeys(replacement.component for replacement in rows) or [UNNAMED]:
        watches = (watch_of(history, name, since, until) for history in histories)
        lives[name] = lives_in(filter(None, watches), rows)
    return lives


def divided_options(options: TableOptions) -> tuple[TableOptions, TableOptions]:
    """The options of the logs, and those that name the register's columns."""
    own = {each.name for each in REGISTER} - {"status"}

    def split(
        given: dict[str, Any], *, by_name: bool = True
    ) -> tuple[dict[str, Any], dict[str, Any]]:
        theirs = [
            name for name in given if (by_name and name in own) or name.startswith(_OF_REGISTER)
        ]
        rest = {name: value for name, value in given.items() if name not in theirs}
        return rest, {name.removeprefix(_OF_REGISTER): given[name] for name in theirs}

    columns, values = split(dict(options.columns)), split(dict(options.values))
    where = split(dict(options.where), by_name=False)
    return (
        replace(options, columns=columns[0], values=values[0], where=where[0]),
        TableOptions(
            columns=columns[1],
            values=values[1],
            where=where[1],
            date_order=options.date_order,
            prefix=_OF_REGISTER,
        ),
    )


def _if_it_is(path: Source, columns: Sequence[Column], options: TableOptions) -> Table | None:
    try:
        return read_table(path, columns, options)
    except InputError:
        return None
