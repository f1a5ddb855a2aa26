"""The rated power of each turbine in a register."""

import math
import re
from statistics import median

from wmplan.errors import InputError
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.cells import StoredNumber
from wmplan.inputs.tables.numbers import parse_numbers
from wmplan.inputs.tables.options import BLANK, NO_COLUMN
from wmplan.inputs.tables.unread import Suspicion, Unread

_COLUMN = "rated_power"
_LARGEST_MW = 30  # no turbine is larger
_WITH_A_UNIT = re.compile(r"(.*?\d)\s*([km]?w)\s*", re.IGNORECASE)
_THOUSANDS = re.compile(r"\d{1,2}[.,]\d{3}")


def read_rated_powers(table: Table) -> list[float | None]:
    """Return them by row, in MW. A cell's own unit counts before its column's."""
    if _COLUMN not in table:
        return [None] * len(table)
    written = table.cells[_COLUMN]
    splits = [_WITH_A_UNIT.fullmatch(cell) for cell in written]
    bare = [split[1] if split else cell for cell, split in zip(written, splits, strict=True)]
    table.cells[_COLUMN] = bare
    numbers = parse_numbers(bare, table.decimal)[0].tolist()
    table.cells[_COLUMN] = written
    without_a_unit = [each for each, split in zip(numbers, splits, strict=True) if not split]
    factor = _factor(table, without_a_unit)
    units = [split and table.unit_in(_COLUMN, split[2]) for split in splits]
    powers = [
        each * (unit.factor if unit else factor) for each, unit in zip(numbers, units, strict=True)
    ]
    _require_turbines(table, powers)
    _doubt_thousands(table, bare, powers)
    unusable = [row for row, power in enumerate(powers) if not 0 < power <= _LARGEST_MW]
    if unusable:
        mend = table.options.how_to_map(_COLUMN, table.texts(_COLUMN)[unusable[0]])
        outcome = f"such a turbine has the size of its model, or the usual one; give it with {mend}"
        table.doubt_rows(unusable, _COLUMN, "the rated power is not that of one turbine", outcome)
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
    rows = unread.rows_where(lambda cell: cell[:1].isdigit())
    return [row for row in rows if _digits(unread.cells[row]) != _digits(ours[row])]


def _digits(cell: str) -> str:
    return re.sub(r"\D", "", cell).strip("0")


OF_RATED_POWER = Suspicion(_COLUMN, "be the rated power", _could_be_the_power)
