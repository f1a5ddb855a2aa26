"""Weather records, power curves and prices, recognised by their columns and units."""

import re

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.errors import InputError
from wmplan.fitting.seasons import Days
from wmplan.inputs.records.register import DATE_NAMES
from wmplan.inputs.tables import Column, Table

_STAMPS = (
    *(name for name in DATE_NAMES if name != "day"),
    *("yyyymmdd", "mess datum", "valid time", "valid", "mtu", "start", "time"),
)
_STAMP_PATTERN = r"(date|time|datum|hour|start|delivery|settlement|interval).+|.+(date|time|stamp)"
_DATE = Column("date", _STAMPS, typed=True, required=False, pattern=_STAMP_PATTERN)
_DATE_PARTS = (
    Column("year", ("yy", "yyyy", "yr"), typed=True, required=False),
    Column("month", ("mm", "mo"), typed=True, required=False),
    Column("day", ("dd", "dy"), typed=True, required=False),
)
_WIND = Column(
    "wind_speed",
    (
        "wspd",
        "ws",
        "wind",
        "fg",
        "fh",
        "ff",
        "fm",
        "f",
        "speed",
        "v",
        "sknt",
        "windgeschwindigkeit",
    ),
    typed=True,
    pattern=r"(mean|avg|average|hub)?(windspeed|windspd|wspd|ws|spd|wind)(at)?(\d+m?)?(avg|mean|hub)?"
    r"(ms|mps|kmh|kph|kts?|knots|mph)?",
    has_rivals=True,
)
_WAVE = Column(
    "wave_height",
    ("wvht", "hs", "hm0", "swh", "vhm0", "hsig", "waves", "wave"),
    typed=True,
    required=False,
    pattern=r"(sig|significant)?(waveheight|hs|hm0)(m|cm|ft)?",
)
WEATHER = (_WIND, _WAVE, _DATE, *_DATE_PARTS)
POWER_CURVE = (
    _WIND,
    Column(
        "power",
        ("p", "kw", "mw", "output"),
        typed=True,
        pattern=r"(active|electrical)?power(output)?[km]?w?",
    ),
)
PRICES = (
    Column(
        "price",
        ("lmp", "rrp", "value"),
        typed=True,
        pattern=r".*(price|preis|prix|prijs|pris)(?!area).*",
        has_rivals=True,
    ),
    _DATE,
    *_DATE_PARTS,
)

# What a column's description may say, and the factor to m/s, m, MW or a price per MWh.
_UNITS = {
    "wind_speed": {
        r"0[.,]1 ?m/s|tenths": 0.1,
        r"cm/s": 0.01,
        r"km ?/? ?h|kph": 1 / 3.6,
        r"kts?|kn|s?knt|knots?": 1852 / 3600,
        r"mp/?h|mi/h": 0.44704,
        r"ft/s": 0.3048,
    },
    "wave_height": {r"0[.,]1 ?m|dm": 0.1, r"cm": 0.01, r"ft|feet": 0.3048},
    "power": {r"k ?w": 1e-3, r"m ?w": 1.0, r"w": 1e-6},
    "price": {r"(c|ct|cents?|p|øre|öre|ore) ?(/|per)? ?k ?wh": 10.0, r"k ?wh": 1000.0},
}
_ODD_WIND_UNIT = re.compile(r"bft|beaufort|(?<=[(\[])(?!m(et\w+)?/s)[a-z]+/[a-z]+(?=[)\]])")
_HIGHEST = {"wind_speed": 75.0, "wave_height": 30.0}  # above these, a value is a code for missing
_HIGHEST_MEAN_WIND = 22.0
_MISSING_PRICES = (-9999, -99999, 99999)


def read_days(table: Table) -> Days:
    if not len(table):
        raise InputError(f"{table.name}: no rows under the header; add the readings")
    if not all(column.name in table for column in _DATE_PARTS):
        if "date" not in table:
            raise InputError(
                f"{table.name}: no column for 'date'; name it with `columns: {{date: ...}}`"
            )
        moments = table.moments("date")
        days = moments.astype("datetime64[D]")
        if (moments > days).any() and len(np.unique(moments)) <= 0.6 * len(moments):
            table.warnings.append(
                f"{table.name}: most times occur more than once, as with several zones or "
                "stations, and were averaged; keep only the rows of one"
            )
        return days
    year, month, day = (np.nan_to_num(table.numbers(part.name), nan=1) for part in _DATE_PARTS)
    year = np.where(year < 100, year + np.where(year < 50, 2000, 1900), year)
    months = ((year.clip(1800, 2400) - 1970) * 12 + month.clip(1, 12) - 1).astype("datetime64[M]")
    days = months + (day.clip(0, 32) - 1).astype("timedelta64[D]")
    wrong = (days.astype("datetime64[M]") != months) | (month != month.clip(1, 12))
    for row in np.flatnonzero(wrong | (year != year.clip(1800, 2400))).tolist():
        table.fault(
            row, "day", f"{year[row]:.0f}-{month[row]:.0f}-{day[row]:.0f} is no date; mend it"
        )
    return days


def read_weather(table: Table, column: str) -> Floats:
    """Wind in m/s or waves in m, with NaN for blanks and for the codes that mean missing."""
    if column not in table:
        return np.full(len(table), np.nan)
    raw, factor = table.numbers(column, allow_missing=True), _factor(table, column) or 1.0
    values = raw * factor
    # In tenths, centimetres or km/h, 99 is a real reading.
    values[(values < 0) | (values > _HIGHEST[column]) | ((raw == 99) & (factor > 0.3))] = np.nan
    where = f"{table.name}, column {table.headers[column]!r}"
    usual = np.median(plain) * factor if len(plain := raw[(raw >= 0) & (raw < 99)]) else 0
    if column == "wind_speed" and usual > _HIGHEST_MEAN_WIND:
        raise InputError(
            f"{where}: the usual value, {usual:g}, is too high for m/s; put the unit in the "
            "header, as in `wind_speed (km/h)` or `wind_speed (0.1 m/s)`"
        )
    _count_missing(table, column, values)
    return values


def read_power_curve(table: Table) -> tuple[Floats, Floats]:
    """Speeds in m/s, rising, and the power at each in MW. A turbine that draws power makes none."""
    speeds = table.numbers("wind_speed") * (_factor(table, "wind_speed") or 1)
    power = table.numbers("power").clip(0)
    table.raise_faults()
    if len(np.unique(speeds)) < 2 or not power.any():
        raise InputError(f"{table.name}: expected power at two wind speeds or more; add rows")
    if (factor := _factor(table, "power")) is None:
        unit = "MW" if power.max() < 40 else "kW" if power.max() < 40_000 else "W"
        factor = {"MW": 1, "kW": 1e-3, "W": 1e-6}[unit]
        table.warnings.append(
            f"{table.name}: the power has no unit and was read as {unit}; a header such as "
            "`power (kW)` settles it"
        )
    order = np.argsort(speeds, kind="stable")
    return speeds[order], power[order] * factor


def read_prices(table: Table) -> Floats:
    """Per MWh. A turbine need not run at a negative price, so that counts as zero."""
    prices = table.numbers("price", allow_missing=True)
    prices[np.isin(prices, _MISSING_PRICES)] = np.nan
    _count_missing(table, "price", prices)
    return prices.clip(0) * (_factor(table, "price") or 1)


def _factor(table: Table, column: str) -> float | None:
    described = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", table.describe(column)).lower()  # PowerKW
    for unit, factor in _UNITS[column].items():
        if re.search(rf"(?<![a-z])({unit})(?![a-z])", described):
            return factor
    if column == "wind_speed" and (odd := _ODD_WIND_UNIT.search(described)):
        raise InputError(
            f"{table.name}, column {table.headers[column]!r}: the unit {odd[0]!r} is unknown; give "
            "the wind in m/s, km/h, knots or mph"
        )
    return None


def _count_missing(table: Table, column: str, values: Floats) -> None:
    if missing := int(np.isnan(values).sum()):
        table.warnings.append(
            f"{table.name}, column {table.headers[column]!r}: {missing:,} of {len(values):,} "
            "values are missing (blank, or a code such as 99) and were left out"
        )
