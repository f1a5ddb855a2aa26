"""When each row of a weather or price record was measured."""

import re

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.errors import InputError
from wmplan.fitting.seasons import Days
from wmplan.inputs.records.names import DATE_NAMES
from wmplan.inputs.tables import Column, Table
from wmplan.inputs.tables.dates import Moments
from wmplan.inputs.tables.series import several_series

_NAMES = (
    *(name for name in DATE_NAMES if name != "day"),
    "yyyymmdd",
    "mess datum",
    "valid time",
    "valid",
    "mtu",
    "start",
    "time",
)
_PATTERN = r"(date|time|datum|hour(?!s?$)|start|delivery|settlement|interval).+|.+(date|time|stamp)"
STAMPS = (
    Column("date", _NAMES, typed=True, required=False, pattern=_PATTERN),
    Column("year", ("yy", "yyyy", "yr"), typed=True, required=False),
    Column("month", ("mm", "mo"), typed=True, required=False),
    Column("day", ("dd", "dy"), typed=True, required=False),
    Column("day_of_year", ("doy", "yday", "julian day", "jday"), typed=True, required=False),
)
_TYPICAL_YEAR = 1904  # a leap year long past, so that its days are never taken for a forecast
_STEPS_A_DAY = (1, 24, 48, 96, 144)


def read_moments(table: Table) -> Moments:
    """From a column of dates, from dates in parts, or from the rows' places in a typical year."""
    if not len(table):
        raise InputError(f"{table.name}: no rows under the header; add the readings")
    has_parts = "day_of_year" in table or "month" in table
    if "date" in table and not (
        has_parts and "year" in table and ("day" in table or "day_of_year" in table)
    ):
        return table.moments("date")
    if has_parts:
        if "date" in table:  # it is the time of day then, which tells rows apart
            table.adopt("date", None)
        return _from_parts(table).astype("datetime64[s]")
    columns = zip(table.ignored, table.other_columns(table.ignored), strict=True)
    dated = [
        at
        for at, cells in columns
        if all(re.match(r"\d{1,4}([-./])\d\d?\1\d{2,4}", cell) for cell in cells[:50])
    ]
    if len(dated) == 1:
        table.adopt("date", dated[0])
        return table.moments("date")
    return _typical_year(table)


def as_days(table: Table, moments: Moments, values: Floats) -> Days:
    """Each row's day. A clock that goes back in autumn repeats an hour; more repeats are a
    doubt."""
    table.raise_faults()
    days = moments.astype("datetime64[D]")
    tolerated = 1 + len(moments) // 2000 if (moments > days).any() else 0
    if mixed := several_series(
        table, moments.astype(np.int64)[:, None], values, "dates", tolerated
    ):
        table.doubt(f"several series were averaged, as {mixed}")
    return days


def _from_parts(table: Table) -> Days:
    def part(name: str, otherwise: int) -> Floats:
        return np.nan_to_num(table.numbers(name), nan=otherwise)

    year, month, day = part("year", _TYPICAL_YEAR), part("month", 1), part("day", 15)
    year = np.where(year < 100, year + np.where(year < 50, 2000, 1900), year)
    unit = "M"
    if "day_of_year" in table and "day" not in table:
        month, day, unit = np.ones(len(table)), np.floor(part("day_of_year", 1)), "Y"
    months = ((year.clip(1800, 2400) - 1970) * 12 + month.clip(1, 12) - 1).astype("datetime64[M]")
    days = months + (day.clip(0, 367) - 1).astype("timedelta64[D]")
    wrong = (days.astype(f"datetime64[{unit}]") != months) | (month != month.clip(1, 12))
    for row in np.flatnonzero(wrong | (year != year.clip(1800, 2400))).tolist():
        table.fault(
            row, "day", f"{year[row]:.0f}-{month[row]:.0f}-{day[row]:.0f} is no date; mend it"
        )
    return days


def _typical_year(table: Table) -> Moments:
    """Only a count of rows that fills a year exactly can stand for dates."""
    lengths = {days * steps: days for days in (365, 366) for steps in _STEPS_A_DAY}
    if (
        len(table) - 1 in lengths and len(table) > 367
    ):  # SAM's files give the heights under the units
        table.drop([0], "a third header, since a year has one row fewer")
    if len(table) not in lengths:
        raise InputError(
            f"{table.name}: no column for 'date'; give its name or number, as in "
            f"{table.options.how('columns', 'date', '...')}"
        )
    table.warnings.append(
        f"{table.name}: it has no dates, and was read as a typical year from 1 January"
    )
    days = lengths[len(table)]
    seconds = np.arange(len(table)) * (days * 86400 // len(table))
    return np.datetime64(f"{_TYPICAL_YEAR + 366 - days}-01-01", "s") + seconds.astype(
        "timedelta64[s]"
    )
