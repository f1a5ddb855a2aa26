"""A table of lives may give a unit's own age at each event, and not the age of its part."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from wmplan.domain.arrays import Bools, Floats
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.options import NO_COLUMN

_TOO_REGULAR = 5  # rises in a row; so many are no chance


def lives_of_parts(table: Table, components: list[str], time: Floats, failed: Bools) -> Floats:
    """Return each part's own life. Ages that look cumulative are a doubt, however they are read."""
    units = _rows_by_unit(components, table.texts("turbine"))
    is_of_single_lives = not any(column in table for column in ("entry", "lower", "count"))
    is_cumulative = "total_age" in table
    if not is_cumulative and "time" in table and is_of_single_lives and not _is_settled(table):
        is_cumulative = _guess_at_total_ages(table, components, time, failed)
    lives = time.copy()
    for rows in units if is_cumulative else ():
        rows.sort(key=lambda row: time[row])
        lives[rows] = np.diff(time[rows], prepend=0)
    return lives


def _is_settled(table: Table) -> bool:
    columns = table.options.columns
    return NO_COLUMN in (columns.get("turbine"), columns.get("total_age"))


def _guess_at_total_ages(table: Table, components: list[str], time: Floats, failed: Bools) -> bool:
    """Raise any doubt, and return whether the ages rise too regularly to be lives of their own."""
    repeated = [rows for rows in _rows_by_unit(components, table.texts("turbine")) if rows[1:]]
    is_rising = bool(repeated) and all(_rise(rows, time, failed) for rows in repeated)
    rises = sum(len(rows) - 1 for rows in repeated)
    ends_in_one_survivor = (~failed).sum() == len(repeated)
    name = table.headers["time"]
    how = table.options.how
    is_cumulative = False
    if "turbine" in table and is_rising:
        sign = f"one turbine fails several times, at rising ages ({table.rows(repeated[0])})"
        is_sorted = bool((np.diff(time) >= 0).all() or (np.diff(time) <= 0).all())
        has_ties = any(len(set(time[rows])) < len(rows) for rows in repeated)
        is_telling = not (has_ties or table.is_chosen("turbine")) and rises >= _TOO_REGULAR
        is_cumulative = is_telling and (ends_in_one_survivor or not is_sorted)
    elif table.columns["total_age"].is_hinted_by(name):
        sign = f"{name!r} sounds like a running total"
    elif "turbine" in table:
        return False
    elif is_rising and rises >= _TOO_REGULAR - 1 and ends_in_one_survivor:
        sign = "the ages rise up to one survivor, as one turbine's would"
    elif (position := _unread_units(table, components, time, failed)) is not None:
        header = table.header.reference(position)
        sign = f"the ages rise for each {header!r}, which {how('columns', 'turbine', header)} names"
    else:
        return False
    read = "each row was read as a life of its own, though"
    if is_cumulative:
        read = "the ages were read as each turbine's own, since"
    table.doubt(
        f"{read} {sign}. If {name!r} is the turbine's own age, say "
        f"{how('columns', 'total_age', name)}; if it is each part's, say "
        f"{how('columns', 'total_age', NO_COLUMN)}"
    )
    return bool(is_cumulative)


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
