"""The rated power of each turbine in a register."""

import math
import re
from collections import Counter
from datetime import date
from statistics import median

from wmplan.errors import InputError
from wmplan.inputs.records.register import Registered
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.cells import StoredNumber
from wmplan.inputs.tables.dates import DATE
from wmplan.inputs.tables.numbers import parse_numbers
from wmplan.inputs.tables.options import BLANK, NO_COLUMN
from wmplan.inputs.tables.unread import Suspicion, Unread
from wmplan.inputs.tables.words import tokens

_COLUMN = "rated_power"
_LARGEST_MW = 30  # no turbine is larger
_LARGEST_BY_YEAR = {2003: 5, 2013: 8, 2018: 10, 2022: 16}  # in MW, up to each year
_FAR_SMALLER = 0.01  # than the usual power; such a figure may be in MW among kW
_SMALLEST_USUAL_MW = 0.01  # a whole register below it is likelier in MW than in kW
_WITH_A_UNIT = re.compile(r"(.*?\d)\s*([km]?w)\s*", re.IGNORECASE)
_THOUSANDS = re.compile(r"\d{1,2}[.,]\d{3}")


def read_rated_powers(table: Table, turbines: list[Registered]) -> list[float | None]:
    """Return that of one turbine in each row, in MW. A cell's unit counts before its column's."""
    if _COLUMN not in table:
        return [None] * len(table)
    written = table.cells[_COLUMN]
    splits = [_WITH_A_UNIT.fullmatch(cell) for cell in written]
    bare = [split[1] if split else cell for cell, split in zip(written, splits, strict=True)]
    table.cells[_COLUMN] = bare  # the decimal mark is settled from the table's own cells
    numbers = parse_numbers(bare, table.decimal)[0].tolist()
    table.cells[_COLUMN] = written
    unitless = [row for row, split in enumerate(splits) if not split]
    factor = _factor(table, [numbers[row] for row in unitless])
    units = [split and table.unit_in(_COLUMN, split[2]) for split in splits]
    shares = _turbines_that_share(table, turbines)
    powers = [
        number * (unit.factor if unit else factor) / share
        for number, unit, share in zip(numbers, units, shares, strict=True)
    ]
    _require_turbines(table, powers)
    _doubt_thousands(table, bare, powers)
    _doubt_outliers(table, turbines, powers, unitless)
    unusable = [row for row, power in enumerate(powers) if not 0 < power <= _LARGEST_MW]
    _doubt(
        table,
        unusable,
        "there is no usable rated power",
        "such a turbine is sized as its model, or as usual",
    )
    return [power if 0 < power <= _LARGEST_MW else None for power in powers]


def usual_power(powers: list[float | None]) -> float | None:
    """Return the median of those that are known, to three digits."""
    known = [power for power in powers if power and 0 < power < math.inf]
    return float(f"{median(known):.3g}") if known else None


def _factor(table: Table, numbers: list[float]) -> float:
    """Return the column's unit in MW. If it states none, the sizes tell kW from MW."""
    usual = usual_power([*numbers])
    unit = table.unit(_COLUMN)
    if unit is None and usual:
        unit = table.assume_unit(_COLUMN, "MW" if usual <= _LARGEST_MW else "kW")
    return unit.factor if unit else 1


def _turbines_that_share(table: Table, turbines: list[Registered]) -> list[int]:
    """Return by row how many turbines its power is of. Where rows are farms, that is a doubt."""
    if "turbine_count" in table:
        said = set(tokens(f"{table.headers[_COLUMN]} {table.options.units.get(_COLUMN, '')}"))
        if "farm" in said:
            counts = Counter(turbine.row for turbine in turbines)
            return [max(1, counts[row]) for row in range(len(table))]
        if not said & {"turbine", "unit", "wtg", "unitaire", "unitaria"}:
            unit = table.unit(_COLUMN)
            each, whole = (
                table.options.how("units", _COLUMN, f"{unit.name if unit else 'MW'} per {what}")
                for what in ("turbine", "farm")
            )
            table.doubt(
                f"column {table.headers[_COLUMN]!r} was read as each turbine's power, and could be "
                f"the whole farm's; settle it with {each} or {whole}"
            )
    return [1] * len(table)


def _doubt_outliers(
    table: Table, turbines: list[Registered], powers: list[float], unitless: list[int]
) -> None:
    """Doubt a figure that may be in another unit than its column's, or be of several turbines."""
    usual = usual_power([*powers]) or 0
    small = [row for row in unitless if 0 < powers[row] < _FAR_SMALLER * usual]
    if 0 < usual < _SMALLEST_USUAL_MW:
        _doubt(
            table, unitless, "the rated power is that of a very small turbine", "it may be in MW"
        )
    _doubt(table, small, "the rated power is far below the others", "it was read as it stands")
    is_stated = table.stated(_COLUMN)
    large = {
        turbine.row
        for turbine in turbines
        if _largest_on(turbine.commissioned) < powers[turbine.row] <= _LARGEST_MW
        and not is_stated[turbine.row]
    }
    cause = "the rated power is above that of any turbine of its year"
    _doubt(table, sorted(large), cause, "it was read as one turbine's, and may be a farm's")


def _largest_on(day: date | None) -> float:
    sizes = (size for year, size in _LARGEST_BY_YEAR.items() if day and day.year <= year)
    return next(sizes, _LARGEST_MW)


def _doubt(table: Table, rows: list[int], cause: str, outcome: str) -> None:
    if rows:
        give_it = table.options.how_to_map(_COLUMN, table.texts(_COLUMN)[rows[0]], "... kW")
        mend = f"give it with its unit, in the file or with {give_it}"
        table.doubt_rows(rows, _COLUMN, cause, f"{outcome}; {mend}")


def _require_turbines(table: Table, powers: list[float]) -> None:
    if (usual := usual_power([*powers])) and usual > _LARGEST_MW:
        how = table.options.how
        raise InputError(
            f"{table.name}, column {table.headers[_COLUMN]!r}: {usual:g} MW is too much for one "
            f"turbine; check its unit, name another column with {how('columns', _COLUMN, BLANK)}, "
            f"or say {how('columns', _COLUMN, NO_COLUMN)}"
        )


def _doubt_thousands(table: Table, cells: list[str], powers: list[float]) -> None:
    """Nobody gives a small turbine's kW to three decimals."""
    rows = [
        row
        for row, cell in enumerate(cells)
        if _THOUSANDS.fullmatch(cell) and not isinstance(cell, StoredNumber) and powers[row] < 0.1
    ]
    if not table.options.decimal:
        settle = " or ".join(
            table.options.how_to_set("decimal", each) for each in ("point", "comma")
        )
        outcome = f"it was read as a decimal mark; settle it with {settle}"
        table.doubt_rows(rows, _COLUMN, "the rated power may have a thousands mark", outcome)


def _could_be_the_power(table: Table, unread: Unread) -> list[int]:
    """Find other numbers under a like header. The same in another unit are no rival."""
    if not unread.is_like:
        return []
    ours = table.texts(_COLUMN)
    rows = unread.rows_where(lambda cell: cell[:1].isdigit() and not DATE.search(cell))
    if "turbine_count" in table and _COLUMN in table:  # then the other is the farm's
        return []
    return [row for row in rows if _digits(unread.cells[row]) != _digits(ours[row])]


def _digits(cell: str) -> str:
    return re.sub(r"\D", "", cell).strip("0")


OF_RATED_POWER = Suspicion(_COLUMN, "be the rated power", _could_be_the_power, is_a_veto=True)
