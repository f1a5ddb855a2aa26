"""The lives that `fit life` is given: as a table of them, or as logs with a register."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from wmplan.api.file_options import FileOptions
from wmplan.domain.history.events import History, Replaced
from wmplan.domain.history.lives import watch_of
from wmplan.errors import Doubt, InputError, listing
from wmplan.fitting.life import Lives
from wmplan.inputs.records.lives import LIFETIMES, UNNAMED, read_lives
from wmplan.inputs.records.log import LOG, LogRow, read_log
from wmplan.inputs.records.log_claims import claims_in, doubts_of
from wmplan.inputs.records.log_lives import doubt_unsaid_kinds, keep_only, lives_in
from wmplan.inputs.records.names import TurbineNames, spelt_alike, unique_ids
from wmplan.inputs.records.register import REGISTER, Registered, read_register, service_events
from wmplan.inputs.tables import Column, Table, TableOptions, fold, read_table
from wmplan.inputs.tables.frames import Source

_STAMP = re.compile("date|time ?stamp", re.IGNORECASE)


def is_log(path: Source, options: TableOptions, warnings: list[str]) -> bool:
    """Tell a log from a table of lives. A file that is neither goes by whether it has dates."""
    lives = _if_it_is(path, LIFETIMES, options)
    log = _if_it_is(path, LOG, options)
    if lives and "time" in lives and not lives.is_chosen("time"):
        name = lives.headers["time"]
        settle = options.how("columns", "time", name)
        # Beside dated events, a duration is that of the stop and not of a life.
        if fold(name).startswith("duration") and (stamp := _date_header(path, options)):
            if log:
                return True
            raise InputError(
                f"{lives.name}: with {stamp!r} and {name!r}, this is a log of events and no table "
                "of lives. A log needs the columns turbine, component and date; name them with "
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
    if log or options.columns.keys() & {"date", "kind"}:
        return True
    names_a_life = bool(options.columns.keys() - {column.name for column in LOG})
    is_neither = lives is None and not names_a_life
    return is_neither and ("turbine" in options.columns or bool(_date_header(path, options)))


def _date_header(path: Source, options: TableOptions) -> str | None:
    """Return the header of a column that could date a log's rows."""
    bare = replace(options, columns={}, values={}, units={})
    dates = [replace(column, required=False) for column in LOG if column.name == "date"]
    table = _if_it_is(path, dates, bare)
    if table is None:
        return None
    titles = map(table.header.title, table.ignored)
    return table.headers.get("date") or next(filter(_STAMP.search, titles), None)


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
    options: FileOptions,
    warnings: list[str],
) -> dict[str, Lives]:
    """By component, in days."""
    if since and since >= (until or date.today()):
        raise InputError(f"--since {since}: expected a date before the end of the records, --as-of")
    of_log, of_register = options.of_log_and_register()
    tables = [read_table(path, LOG, of_log if register else options.shared) for path in paths]
    logs = list(tables)
    if register:
        tables.append(read_table(register, REGISTER, of_register))
        turbines = read_register(tables[-1])
        tables[-1].raise_faults()
    else:
        turbines = _turbines_in(logs)
    names = TurbineNames((each.farm, each.id) for each in turbines)
    for table in logs if only else ():
        keep_only(table, only)
    for table in logs:
        for doubt in doubts_of(table, claims_in(table)):
            table.doubt(doubt)
    log = [row for table in logs for row in read_log(table, names, is_picked=bool(only))]
    doubt_unsaid_kinds(log)
    lives = _by_component(log, turbines, since, until or date.today(), warnings)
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


def _turbines_in(logs: list[Table]) -> list[Registered]:
    """Return the turbines that the logs name. Several farms may use one id."""
    rows = (
        row for log in logs for row in zip(log.texts("farm"), log.texts("turbine"), strict=True)
    )
    named = [(farm, id) for farm, id in dict.fromkeys(rows) if id]
    has_farms = all(farm for farm, _ in named)
    farms = spelt_alike([farm if has_farms else "" for farm, _ in named])
    turbines = list(
        dict.fromkeys((farm or None, id) for farm, (_, id) in zip(farms, named, strict=True))
    )
    return [
        Registered(id, farm) for id, (farm, _) in zip(unique_ids(turbines), turbines, strict=True)
    ]


def _by_component(
    log: list[LogRow],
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
    names = spelt_alike([row.component for row in log])
    for row, name in zip(log, names, strict=True):
        if not row.precedes(turbines[row.turbine].commissioned):
            replacement = row.event(name)
            rows[replacement] = row
            events[row.turbine].append(replacement)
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


def _if_it_is(path: Source, columns: Sequence[Column], options: TableOptions) -> Table | None:
    try:
        return read_table(path, columns, options)
    except InputError:
        return None
