"""A table of observed lives: by their lengths, or by their dates."""

from collections import defaultdict
from dataclasses import replace
from datetime import date

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.domain.calendar import Duration
from wmplan.errors import InputError, listing
from wmplan.fitting.life import Lives
from wmplan.inputs.records.days import settle_years
from wmplan.inputs.records.events import EVENT, read_events
from wmplan.inputs.records.names import COMPONENT, TURBINE, spelt_alike
from wmplan.inputs.records.total_ages import lives_of_parts
from wmplan.inputs.records.vocabulary import known_column
from wmplan.inputs.tables import Column, Table, fold
from wmplan.inputs.tables.numbers import parse_numbers

UNNAMED = "component"
TIME_NAMES = (
    "age",
    "duration",
    "lifetime",
    "life",
    "hours",
    "days",
    "weeks",
    "months",
    "years",
    "cycles",
)
LIFETIMES = (
    Column(
        "time",
        (*TIME_NAMES, "time to failure", "ttf", "end age", "exit", "upper", "end", "stop"),
        typed=True,
        unless=("installed", "total_age"),
        pattern=r"(operating|running|run|service|age|life|time)(in)?k?(hours|hrs|h|days|months|years)",
        if_several="doubt",
        quantity="time",
    ),
    EVENT,
    Column(
        "entry",
        ("entry age", "start age", "start", "truncation"),
        typed=True,
        required=False,
        pattern=r".*(entry|truncat).*",
        quantity="time",
    ),
    Column(
        "lower",
        ("left", "last good", "last seen working"),
        typed=True,
        required=False,
        quantity="time",
    ),
    Column(
        "count",
        ("n", "quantity", "qty", "weight", "frequency", "freq", "number"),
        typed=True,
        required=False,
    ),
    Column(
        "installed",
        ("installation date", "install date", "date installed", "fitted"),
        typed=True,
        required=False,
    ),
    Column("removed", ("removal date", "date removed", "replaced", "failure date"), required=False),
    known_column("total_age", "total age", typed=True, required=False, quantity="time"),
    replace(
        TURBINE, aliases=(*TURBINE.aliases, "system", "engine"), required=False, guessed_from=None
    ),
    replace(COMPONENT, required=False, guessed_from=None),
)


def read_lives(table: Table, as_of: date | None) -> tuple[dict[str, Lives], str | None]:
    """By component, and the unit of their ages. `as_of` ends a life with no date of removal."""
    if "time" in table or "total_age" in table:
        unit, time, entry, lower = _ages(table)
        is_open = np.isnan(time) & ~np.isnan(lower)  # no upper end: it was last seen working
        time = np.where(is_open, lower, time)
    else:
        unit = "day"
        time, is_open = _between_dates(table, as_of)
        entry, lower = np.zeros(len(table)), np.full(len(table), np.nan)
    events = read_events(table, is_open)
    failed = events != "survivor"
    lower = np.where(events == "left", 0, np.where(failed & (lower < time), lower, np.nan))
    count = _counts(table)
    checks = [
        ("time", np.isnan(time), "expected an age"),
        ("time", time < 0, "an age cannot be negative"),
        (
            "time",
            failed & (time == 0),
            "a failure at age 0 has no likelihood; give its age or drop it",
        ),
        ("entry", entry < 0, "an age cannot be negative"),
        ("entry", (entry > time) & (time >= 0), "the entry age is above the end age; mend one"),
        ("count", (count < 0) | (count % 1 > 0), "expected a whole number of parts"),
        (
            "event",
            (events == "interval") & np.isnan(lower),
            "no earlier inspection; name its column with "
            f"{table.options.how('columns', 'lower', '...')}",
        ),
    ]
    for column, wrong, message in checks:
        for row in np.flatnonzero(wrong).tolist():
            table.fault(row, column, f"got {table.texts(column)[row]!r}: {message}")
    names = spelt_alike([name or UNNAMED for name in table.texts("component")])
    table.raise_faults()
    time = lives_of_parts(table, names, time, failed)
    _doubt_unread_numbers(table, time)
    lower = np.where(np.isnan(lower), np.nan, np.maximum(lower, entry))
    by_name = {name: np.array(names) == name for name in dict.fromkeys(names)}
    return {
        name: Lives(time[at], failed[at], entry[at], count[at], lower[at])
        for name, at in by_name.items()
    }, unit


def _ages(table: Table) -> tuple[str | None, Floats, Floats, Floats]:
    """The unit; and in it the ages at the end, at entry, and at the last inspection that it
    passed."""
    column = "total_age" if "total_age" in table else "time"
    unit = table.unit(column)

    def ages(name: str) -> Floats:
        own = table.unit(name) if name in table else None
        factor = unit.factor if unit else 1
        if own and unit:
            factor = own.factor * Duration(1, own.name).days / Duration(1, unit.name).days
        return table.numbers(name, allow_missing=True) * factor

    if (
        "entry" in table
        and fold(table.headers["entry"]).startswith("start")
        and not table.is_chosen("entry")
    ):
        _take_start_as_an_inspection(table, ages("entry"), ages(column))
    return unit.name if unit else None, ages(column), np.nan_to_num(ages("entry")), ages("lower")


def _take_start_as_an_inspection(table: Table, start: Floats, end: Floats) -> None:
    """Where the rows' spans join up, they are the spans between inspections."""
    later, at = start > 0, table.header.positions["entry"]
    if (
        later.sum() < 2
        or np.isin(start[later], end).mean() < 0.9
        or "turbine" in table
        or "lower" in table
    ):
        return
    table.adopt("entry", None)
    table.adopt("lower", at)
    choices = " or ".join(
        table.options.how("columns", each, table.header.reference(at))
        for each in ("lower", "entry")
    )
    table.doubt(
        f"column {table.header.title(at)!r} was read as the inspection before each failure, and "
        f"not as the age at which watching began; settle it with {choices}"
    )


def _between_dates(table: Table, as_of: date | None) -> tuple[Floats, Bools]:
    """Each life's days, and whether it goes on."""
    if "removed" not in table:
        raise InputError(
            f"{table.name}: no column for 'time' or 'removed'; name one, as in "
            f"{table.options.how('columns', 'removed', '...')}"
        )
    settle_years(table, "installed")
    settle_years(table, "removed")
    if as_of:
        later = np.flatnonzero(
            table.moments("installed").astype("datetime64[D]") > np.datetime64(as_of)
        )
        table.drop(later.tolist(), f"installed after the end of the records, {as_of}")
    installed = table.moments("installed")
    removed = table.moments("removed", allow_missing=True)
    is_open = np.isnat(removed)
    if is_open.any() and as_of is None:
        table.doubt(
            f"parts with no date of removal ({table.rows(np.flatnonzero(is_open))}) were taken as "
            "working today; give the table's date with --as-of"
        )
    if as_of and (is_later := removed.astype("datetime64[D]") > np.datetime64(as_of)).any():
        table.warnings.append(
            f"{table.name}: the parts of {table.rows(np.flatnonzero(is_later))} were removed after "
            f"{as_of}, and count as working then"
        )
        is_open |= is_later
    removed[is_open] = np.datetime64(as_of or date.today())
    return (removed - installed) / np.timedelta64(1, "D"), is_open


def _counts(table: Table) -> Floats:
    """A column of rising numbers names the rows, and does not count them."""
    if "count" not in table:
        return np.ones(len(table))
    count = table.numbers("count")
    if table.is_chosen("count") or len(count) < 4 or not (np.diff(count) > 0).all():
        return count
    name, is_running = table.headers["count"], bool((np.diff(count) == 1).all())
    is_vague = fold(name) in ("n", "number")
    if is_vague != is_running:
        choices = " or ".join(
            table.options.how("columns", "count", each) for each in (name, "none")
        )
        table.doubt(
            f"column {name!r} rises from row to row, and was read as "
            f"{'row numbers' if is_vague else 'counts'}; settle it with {choices}"
        )
    if not is_vague:
        return count
    table.adopt("count", None)
    return np.ones(len(table))


def _doubt_unread_numbers(table: Table, time: Floats) -> None:
    """Counts or entry ages under a name that we do not know would change the fit."""
    suspects = defaultdict(list)
    alternatives = table.header.alternatives.get("time", [])
    positions = [
        at
        for at in table.ignored
        if not (alternatives and at <= max(*alternatives, table.header.positions["time"]))
    ]
    for at, cells in zip(positions, table.other_columns(positions), strict=True):
        values, bad = parse_numbers(cells, table.decimal)
        if (
            bad
            or np.isnan(values).all()
            or len(np.unique(values)) < 2
            or (np.diff(values) == 1).all()
        ):
            continue
        values = np.nan_to_num(values)
        if (
            (values >= 1).all()
            and not (values % 1).any()
            and values.min() <= 3
            and len(np.unique(values)) < len(values)
        ):
            suspects["count"].append(at)
        elif ((values >= 0) & (values <= time)).all() and values.max() > 0.1 * np.median(time):
            suspects["entry"].append(at)
    for ours, places in suspects.items():
        if ours not in table and not table.is_chosen(ours):
            what = (
                "count the parts of each row"
                if ours == "count"
                else "be the age at which watching began"
            )
            choices = " or ".join(
                table.options.how("columns", ours, each)
                for each in (table.header.reference(places[0]), "none")
            )
            table.doubt(
                f"column {listing([repr(table.header.title(at)) for at in places])} was not read, "
                f"though it could {what}; settle it with {choices}"
            )
