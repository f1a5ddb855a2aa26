"""Weather records, power curves and prices."""

import re
from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.errors import InputError
from wmplan.inputs.records.stamps import STAMPS
from wmplan.inputs.tables import Column, Table, fold
from wmplan.inputs.tables.series import several_series
from wmplan.inputs.tables.units import Unit

_SPEED_UNIT = r"(in)?\d*((km|cm|m|ft)(p|per)?(s|sec|second|h|hr|hour)1?|kph|kts?|kn|knots)?"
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
    pattern=rf"(mean|avg|average|hub)?(windspeed|windspd|wspd|ws|spd|wind)(at)?(\d+m?)?(avg|mean|hub)?{_SPEED_UNIT}",
    if_several="refuse",
    quantity="speed",
)


def _component(letter: str, direction: str) -> Column:
    name = rf"(wind)?({letter}|{letter}grd|{letter}wnd|{direction})(component)?(of)?(wind)?"
    pattern = rf"(\d+m)?{name}(\d+m?)?{_SPEED_UNIT}"
    return Column(
        f"wind_{letter}",
        typed=True,
        required=False,
        pattern=pattern,
        if_several="refuse",
        quantity="speed",
    )


_UNIT = Column("unit", ("units", "uom", "unit of measure", "einheit"), required=False)
WEATHER = (
    replace(_WIND, unless=("wind_u",)),
    _component("u", "eastward"),
    _component("v", "northward"),
    Column(
        "wave_height",
        ("wvht", "hs", "hm0", "swh", "vhm0", "hsig", "waves", "wave"),
        typed=True,
        required=False,
        pattern=r"(sig|significant)?(waveheight|hs|hm0)(m|cm|ft)?",
        quantity="length",
    ),
    _UNIT,
    *STAMPS,
)
POWER_CURVE = (
    _WIND,
    Column(
        "power",
        ("p", "kw", "mw", "output"),
        typed=True,
        pattern=r"(active|electrical)?power(output)?[km]?w?",
        if_several="refuse",
        quantity="power",
    ),
)
PRICES = (
    Column(
        "price",
        ("lmp", "rrp", "value"),
        typed=True,
        pattern=r".*(price|preis|prix|prijs|pris)(?!area|zone).*",
        if_several="refuse",
        quantity="price",
    ),
    _UNIT,
    *STAMPS,
)
_HIGHEST = {"wind_speed": 75.0, "wave_height": 30.0}  # above these, a value is a code for missing
_WINDIEST_SITE = 11.0  # in m/s over a year
_HIGHEST_MEAN_WIND = 22.0
_SURELY_METRES_A_SECOND = 40.0  # a curve in any other unit runs further
_MISSING_PRICES = (-9999, -99999, 99999)


def read_wind(table: Table) -> Floats:
    """In m/s, with NaN for blanks and for the codes that mean missing."""
    if (
        "wind_u" in table
        and "wind_speed" in table
        and fold(table.headers["wind_speed"]) == "v"
        and not table.is_chosen("wind_speed")
    ):
        table.adopt("wind_v", table.header.positions["wind_speed"])  # beside a u, a v is no speed
        table.adopt("wind_speed", None)
    if "wind_speed" in table:
        return read_weather(table, "wind_speed")
    if "wind_v" not in table:
        raise InputError(
            f"{table.name}: {table.headers['wind_u']!r} is only the wind's eastward part; name "
            f"the northward one with {table.options.how('columns', 'wind_v', '...')}"
        )
    raw = np.hypot(*(table.numbers(name, allow_missing=True) for name in ("wind_u", "wind_v")))
    given = table.options.units.get("wind_speed")
    # Weather models name their columns by height, as u100, and always give m/s.
    unit = (given and table.unit_in("wind_u", given)) or table.unit("wind_u")
    if unit is None and re.fullmatch(r"u\d+m?|ugrd.*", fold(table.headers["wind_u"])):
        unit = Unit("m/s", 1)
    wind = raw * (unit or table.assume_unit("wind_u", "m/s")).factor
    wind[wind > _HIGHEST["wind_speed"]] = np.nan
    _count_missing(table, "wind_u", wind)
    return wind


def read_weather(table: Table, column: str) -> Floats:
    """Wind in m/s or waves in m, with NaN for blanks and for the codes that mean missing."""
    raw = table.numbers(column, allow_missing=True)
    readings = raw[(raw >= 0) & (raw < 99)]
    is_stormy = column == "wind_speed" and len(readings) and readings.mean() > _WINDIEST_SITE
    assumed = "m/s" if column == "wind_speed" else "m"
    factor = _factors(table, column, assumed, "km/h" if is_stormy else None)
    values = raw * factor
    # In tenths, centimetres or km/h, 99 is a real reading.
    is_code = (values < 0) | (values > _HIGHEST[column]) | ((raw == 99) & (factor > 0.3))
    usual = np.median(plain) if len(plain := values[(raw >= 0) & (raw < 99)]) else 0
    if column == "wind_speed" and usual > _HIGHEST_MEAN_WIND:
        raise InputError(
            f"{table.name}, column {table.headers[column]!r}: the usual value, {usual:g}, is too "
            "high "
            f"for m/s; give its unit, as in {table.options.how('units', column, 'km/h')}, or in "
            "the header"
        )
    values[is_code] = np.nan
    _count_missing(table, column, values)
    return values


def read_power_curve(table: Table) -> tuple[Floats, Floats]:
    """Speeds in m/s, rising, and the power at each in MW. A turbine that draws power makes none."""
    speeds, power = table.numbers("wind_speed"), table.numbers("power").clip(0)
    table.raise_faults()
    if len(np.unique(speeds)) < 2 or not power.any():
        raise InputError(f"{table.name}: expected power at two wind speeds or more; add rows")
    # A curve may step at its cut-in and its cut-out.
    if mixed := several_series(
        table, np.unique(speeds, return_inverse=True)[1][:, None], power, "speeds", tolerated=2
    ):
        raise InputError(f"{table.name}: it holds several curves, as {mixed}")
    if unit := table.unit("wind_speed"):
        speeds = speeds * unit.factor
    elif speeds.max() > _SURELY_METRES_A_SECOND:
        table.assume_unit("wind_speed", "m/s")
    by_size = "MW" if power.max() < 40 else "kW" if power.max() < 40_000 else "W"
    order = np.argsort(speeds, kind="stable")
    return speeds[order], power[order] * (
        table.unit("power") or table.assume_unit("power", by_size)
    ).factor


def read_prices(table: Table) -> Floats:
    """Per MWh. A turbine need not run at a negative price, so that counts as zero."""
    prices = table.numbers("price", allow_missing=True)
    prices[np.isin(prices, _MISSING_PRICES)] = np.nan
    _count_missing(table, "price", prices)
    return prices.clip(0) * _factors(table, "price", "EUR/MWh")


def _factors(table: Table, column: str, usual: str, likelier: str | None = None) -> Floats:
    """By row. The unit is the column's own, or else in a column of units, or else assumed."""
    if (unit := table.unit(column)) is None and "unit" in table:
        texts = table.texts("unit")
        units = {text: table.unit_in(column, text) for text in set(texts)}
        if all(units.values()):
            factors = {text: each.factor for text, each in units.items() if each}
            table.units[column] = ", ".join(sorted(units))
            return np.array([factors[text] for text in texts])
    return np.full(len(table), (unit or table.assume_unit(column, usual, likelier)).factor)


def _count_missing(table: Table, column: str, values: Floats) -> None:
    if missing := int(np.isnan(values).sum()):
        table.warnings.append(
            f"{table.name}, column {table.headers[column]!r}: {missing:,} of {len(values):,} "
            "values are missing (blank, or a code such as 99) and were left out"
        )
