"""A table of lives may give a unit's own age at each event, and not the age of its part."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.errors import InputError
from wmplan.inputs.tables import Table

_TOO_REGULAR = 5  # rises in a row; so many are no chance


def own_lives(table: Table, components: list[str], time: Floats, failed: Bools) -> Floats:
    """Return each part's own life. Ages that merely look cumulative are a doubt, or refused."""
    units = _rows_by_unit(components, table.texts("turbine"))
    if "total_age" in table:
        lives = time.copy()
        for rows in units:
            rows.sort(key=lambda row: time[row])
            lives[rows] = np.diff(time[rows], prepend=0)
        return lives
    is_of_single_lives = not any(column in table for column in ("entry", "lower", "count"))
    if "time" in table and is_of_single_lives and not _is_settled(table):
        _doubt_total_ages(table, components, time, failed)
    return time


def _is_settled(table: Table) -> bool:
    columns = table.options.columns
    return "none" in (columns.get("turbine"), columns.get("total_age"))


def _doubt_total_ages(table: Table, components: list[str], time: Floats, failed: Bools) -> None:
    how = table.options.how
    name = table.headers["time"]
    mend = (
        f"If {name!r} is the turbine's own age, say {how('columns', 'total_age', name)}; if it is "
        f"each part's, say {how('columns', 'total_age', 'none')}"
    )
    read_so = "each row was read as a life of its own, though"
    repeated = [rows for rows in _rows_by_unit(components, table.texts("turbine")) if rows[1:]]
    is_rising = bool(repeated) and all(_rise(rows, time, failed) for rows in repeated)
    rises = sum(len(rows) - 1 for rows in repeated)
    if "turbine" in table and is_rising:
        seen = f"one turbine fails several times, at rising ages ({table.rows(repeated[0])})"
        is_sorted = bool((np.diff(time) >= 0).all() or (np.diff(time) <= 0).all())
        if rises >= _TOO_REGULAR and not (is_sorted or table.is_chosen("turbine")):
            raise InputError(f"{table.name}: {seen}. {mend}")
        table.doubt(f"{read_so} {seen}. {mend}")
    elif table.columns["total_age"].is_hinted_by(name):
        table.doubt(f"{read_so} {name!r} sounds like a running total. {mend}")
    elif "turbine" in table:
        return
    elif is_rising and rises >= _TOO_REGULAR - 1 and (~failed).sum() == len(repeated):
        table.doubt(f"{read_so} the ages rise up to one survivor, as one turbine's would. {mend}")
    elif (position := _unread_units(table, components, time, failed)) is not None:
        header = table.header.reference(position)
        table.doubt(
            f"{read_so} the ages rise for each {header!r}. {mend}. Name that column too, with "
            f"{how('columns', 'turbine', header)}"
        )


def _unread_units(table: Table, components: list[str], time: Floats, failed: Bools) -> int | None:
    """Return an unread column within whose groups the ages rise, in a table that is not sorted."""
    if (np.diff(time) >= 0).all():
        return None
    for position, cells in zip(table.ignored, table.other_columns(table.ignored), strict=True):
        repeated = [rows for rows in _rows_by_unit(components, cells) if rows[1:]]
        is_regular = sum(len(rows) - 1 for rows in repeated) >= _TOO_REGULAR
        if is_regular and all(_rise(rows, time, failed) for rows in repeated):
            return position
    return None


def _rows_by_unit(components: list[str], units: list[str]) -> list[list[int]]:
    rows_of = defaultdict(list)
    for row, key in enumerate(zip(components, units, strict=True)):
        rows_of[key].append(row)
    return list(rows_of.values())


def _rise(rows: list[int], time: Floats, failed: Bools) -> bool:
    """Tell whether a unit's rows are failures at rising ages, but for the last, in either order."""
    is_newest_first = len(rows) > 2 and time[rows[0]] > time[rows[-1]]
    in_order = rows[::-1] if is_newest_first else rows
    return all(time[early] <= time[late] and failed[early] for early, late in pairwise(in_order))
