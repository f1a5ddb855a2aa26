"""Other layouts of a table, turned into one row for each record."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import dropwhile, islice, pairwise

from wmplan.inputs.tables.cells import Grid, Row
from wmplan.inputs.tables.columns import Column
from wmplan.inputs.tables.header import MissingColumnsError, find_header
from wmplan.inputs.tables.options import TableOptions

Layout = Callable[[Sequence[Grid], TableOptions], Grid | None]
IN_HEADER = "header"  # in `columns`: the header's own cells are the values of this column
_NUMBER = re.compile(r"\s*\d+([.,]\d+)?\s*")
_FEWEST_SPEEDS = 4


def curve_along_a_row(grids: Sequence[Grid], options: TableOptions) -> Grid | None:
    """Rising wind speeds across a row, and under them a row of powers for each model."""
    for grid in grids:
        rows = list(islice(grid.rows(), 5000))
        for index, (number, cells) in enumerate(rows[:50]):
            at = [position for position, cell in enumerate(cells) if _NUMBER.fullmatch(cell)]
            speeds = [float(cells[position].replace(",", ".")) for position in at]
            if len(at) >= _FEWEST_SPEEDS and all(a < b for a, b in pairwise(speeds)):
                below = [row for row in rows[index + 1 :] if len(row[1]) > at[-1]]
                return _by_speed(grid, (number, cells), below, at) if below else None
    return None


def _by_speed(grid: Grid, speeds: Row, powers: list[Row], at: list[int]) -> Grid:
    """The rows' own labels may hold the units."""
    labels = speeds[1][: at[0]]
    power_label = " ".join(powers[0][1][: at[0]]) if len(powers) == 1 else ""
    units = (
        " ".join(re.findall(r"[(\[].*?[)\]]", each)) for each in (" ".join(labels), power_label)
    )
    header = [f"{name} {unit}" for name, unit in zip(("wind_speed", "power"), units, strict=True)]
    header += [label if "speed" not in label.lower() else "row" for label in labels]
    long = [(speeds[0], header)]
    long += [
        (number, [speeds[1][position], cells[position], *cells[: at[0]]])
        for number, cells in powers
        for position in at
        if cells[position].strip()
    ]
    return replace(grid, rows=lambda: iter(long))


def column_for_each_unit(keys: Sequence[Column]) -> Layout:
    """The `keys` first, such as a time, and then one column of readings for each turbine."""

    def layout(grids: Sequence[Grid], options: TableOptions) -> Grid | None:
        own = {
            name: theirs
            for name, theirs in options.columns.items()
            if name in [each.name for each in keys]
        }
        try:
            header = find_header(grids, keys, replace(options, columns=own))
        except MissingColumnsError:
            return None
        shared = list(header.positions.values())
        below = [cells for number, cells in islice(header.grid.rows(), 200) if number > header.row]
        units = [
            at
            for at, cell in enumerate(header.cells)
            if at not in shared and cell.strip() and not _is_prose(below, at)
        ]
        # Unless the user says so, only names of one pattern are surely units, and not sensors.
        patterns = {re.sub(r"\d+|(?<=[ _-])\w$", "", header.cells[at].strip()) for at in units}
        if len(units) < 2 or (len(patterns) > 1 and options.columns.get("turbine") != IN_HEADER):
            return None

        def rows() -> Iterator[Row]:
            yield header.row, [*(header.cells[at] for at in shared), "turbine", "value"]
            for number, cells in dropwhile(lambda row: row[0] <= header.row, header.grid.rows()):
                for at in units:
                    if at < len(cells) and cells[at].strip():
                        yield number, [*(cells[key] for key in shared), header.cells[at], cells[at]]

        return replace(header.grid, rows=rows)

    return layout


def _is_prose(rows: list[list[str]], position: int) -> bool:
    """Such as a column of remarks beside the readings."""
    filled = [cells[position] for cells in rows if cells[position:] and cells[position].strip()]
    return sum(cell.strip()[0].isalpha() for cell in filled) > len(filled) / 2
