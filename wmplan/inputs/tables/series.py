"""Several series in one file, such as zones, stations or sensors, show as repeated keys."""

import re

import numpy as np

from wmplan.domain.arrays import Floats, Ints, distinct_rows
from wmplan.errors import listing
from wmplan.inputs.tables.columns import fold
from wmplan.inputs.tables.table import Table

_FINER_TIME = re.compile(
    r"(.*(hours?|time|period|interval|minutes?|stunde|uhrzeit|isp|ptu).*|hh|he|hr|mm|mn|min)"
)


def several_series(
    table: Table, keys: Ints, values: Floats, what: str, tolerated: int = 0
) -> str | None:
    """If `keys` (rows, columns) repeat with different values, the words for that and its mend.

    Rows that differ in an hour or a period of the day are one series, in finer steps.
    """
    if _repeats(keys, values) <= tolerated:
        return None
    positions = table.ignored
    columns = {
        at: np.unique(cells, return_inverse=True)
        for at, cells in zip(positions, table.other_columns(positions), strict=True)
    }
    finer = [at for at in positions if _FINER_TIME.fullmatch(fold(table.header.cells[at]))]
    keys = np.column_stack([keys, *(columns.pop(at)[1] for at in finer)])
    if finer:  # a clock that goes back repeats an hour
        tolerated += len(keys) // 2000
    if (repeats := _repeats(keys, values)) <= tolerated:
        return None
    _, place = distinct_rows(keys)
    example = np.flatnonzero(place == np.bincount(place).argmax())[:3]
    said = f"{what} repeat with different values, as in {table.rows(example)}"
    # The column with the fewest words that tells the repeats apart names the series.
    for at, (words, codes) in sorted(columns.items(), key=lambda each: len(each[1][0])):
        if (
            len(words) <= max(2, len(keys) // 2)
            and _repeats(np.column_stack([keys, codes]), values) < 0.8 * repeats
        ):
            name, first = table.header.reference(at), words[codes[0]]
            return (
                f"{said}, for each {name} ({listing(words.tolist(), 5)}); keep one, as in "
                f"{table.options.how('where', name, first)}"
            )
    return (
        f"{said}; keep one series with {table.options.how('where', 'COLUMN', '...')}, or give "
        "each row its time"
    )


def _repeats(keys: Ints, values: Floats) -> int:
    """How many more different readings there are than keys."""
    known = np.isfinite(values)
    distinct, place = distinct_rows(keys[known])
    if len(distinct) == len(place):
        return 0
    codes = np.unique(values[known], return_inverse=True)[1]
    return len(distinct_rows(np.column_stack([place, codes]))[0]) - len(distinct)
