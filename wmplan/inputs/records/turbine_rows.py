"""Which of the fleet's turbines each row of a log, of findings or of bookings is about."""

from collections import defaultdict
from functools import partial

from wmplan.errors import InputError
from wmplan.inputs.records.names import FARM, TurbineNames
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.options import BLANK
from wmplan.inputs.tables.unread import Suspicion, Unread, unread_columns
from wmplan.inputs.tables.words import tokens

_WORDS_FOR_A_FARM = {*FARM.names, *(word for name in FARM.aliases for word in tokens(name))}


def turbines_of(table: Table, turbines: TurbineNames) -> list[int | None]:
    """Return the position of each row's turbine, if the fleet has one of that name."""
    rows = list(zip(table.texts("turbine"), table.texts("farm"), strict=True))
    found = {(name, farm): turbines.find(name, farm) for name, farm in set(rows)}
    return [found[row] for row in rows]


def drop_other_assets(table: Table, turbines: TurbineNames) -> None:
    """Skip the rows of any unknown id, with a doubt. Raises InputError if no id is known."""
    rows = [row for row, index in enumerate(turbines_of(table, turbines)) if index is None]
    if not rows:
        return
    name = table.texts("turbine")[rows[0]]
    mend = f"say which turbine it is, or skip, with {table.options.how_to_map('turbine', name)}"
    if len(rows) == len(table):
        require_our_column(table, turbines)
    if len(rows) == table.rows_found:
        raise InputError(f"{table.place(rows[0], 'turbine')}: {turbines.complaint(name)} ({mend})")
    complaint = turbines.complaint(name)
    hint = f" ({complaint})" if turbines.is_shared(name) or "did you mean" in complaint else ""
    outcome = f"such a row was skipped{hint}; {mend}"
    table.doubt_rows(rows, "turbine", "the turbine is not of the fleet", outcome)
    table.drop(rows, "no turbine of the fleet", tell=False)


def require_our_column(table: Table, turbines: TurbineNames) -> None:
    """Raise InputError if an unread column has the fleet's ids. Call it where ours has none."""
    for position, cells in unread_columns(table):
        if rows_of_ours(turbines, cells):
            header = table.header.reference(position)
            read_it = table.options.how("columns", "turbine", header)
            raise InputError(
                f"{table.name}: column {table.headers['turbine']!r} has none of the fleet's ids, "
                f"and {header!r} has; read that with {read_it}"
            )


def rows_of_ours(turbines: TurbineNames, cells: list[str]) -> list[int]:
    """Return the rows whose cells are ids of the fleet."""
    ids = {cell for cell in set(cells) if cell and turbines.find(cell) is not None}
    return [row for row, cell in enumerate(cells) if cell in ids]


def drop_other_farms(table: Table, turbines: TurbineNames) -> None:
    """Skip the rows whose farm is not their turbine's, and doubt any id that is spelt otherwise."""
    farms = table.texts("farm")
    rows = [
        row
        for row, index in enumerate(turbines_of(table, turbines))
        if index is not None and _are_two_farms(farms[row], turbines.farms[index])
    ]
    if rows:
        mend = table.options.how_to_map("farm", farms[rows[0]])
        outcome = f"such a row was skipped; give the register's name for it, or skip, with {mend}"
        table.doubt_rows(rows, "farm", "the farm is not the turbine's", outcome)
        table.drop(rows, "of another farm", tell=False)
    positions = turbines_of(table, turbines)
    _doubt_loose_ids(table, turbines, positions)
    if rows := _at_several_farms(positions, table.texts("farm")):
        keep_one = table.options.how("where", "farm", BLANK)
        outcome = f"it was taken as one turbine; name the register's farms, or say {keep_one}"
        table.doubt_rows(rows, "farm", "one id is at several farms", outcome)


def suspicion_of_a_farm(turbines: TurbineNames) -> Suspicion:
    """Return the suspicion that an unread column puts some rows at another farm."""
    return Suspicion("farm", "name another farm", partial(_could_be_the_farm, turbines))


def _could_be_the_farm(turbines: TurbineNames, table: Table, unread: Unread) -> list[int]:
    ours = {_farms_name(farm) for farm in set(turbines.farms) if farm}
    names_ours = any(_farms_name(cell) in ours for cell in set(unread.cells))
    if "farm" in table or not (unread.is_like or names_ours):
        return []
    positions = turbines_of(table, turbines)
    if not names_ours:  # it may hold codes for the same farms
        return _at_several_farms(positions, unread.cells)
    return [
        row
        for row, index in enumerate(positions)
        if index is not None and _are_two_farms(unread.cells[row], turbines.farms[index])
    ]


def _doubt_loose_ids(table: Table, turbines: TurbineNames, positions: list[int | None]) -> None:
    names = table.texts("turbine")
    pairs = list(zip(positions, names, strict=True))
    loose = {
        (index, name)
        for index, name in set(pairs)
        if index is not None and not turbines.is_spelt_as(index, name)
    }
    if rows := [row for row, pair in enumerate(pairs) if pair in loose]:
        name = names[rows[0]]
        table.doubt_rows(
            rows,
            "turbine",
            "the id is the fleet's only without its punctuation",
            f"{name!r} was taken as {turbines.spelling(name) or name!r}; say which turbine it is, "
            f"or skip, with {table.options.how_to_map('turbine', name)}",
        )


def _at_several_farms(positions: list[int | None], farms: list[str]) -> list[int]:
    """Return the rows of each turbine that is given more than one farm."""
    names: dict[int | None, set[str]] = defaultdict(set)
    for index, farm in set(zip(positions, farms, strict=True)):
        if index is not None and farm:
            names[index].add(_farms_name(farm))
    return [row for row, index in enumerate(positions) if len(names.get(index, ())) > 1]


def _are_two_farms(written: str, known: str | None) -> bool:
    if not (written and known) or written == known:
        return False
    return _farms_name(written) != _farms_name(known)


def _farms_name(text: str) -> str:
    """Return what is left of a name without such words as "wind farm"."""
    words = tokens(text)
    return "".join(word for word in words if word not in _WORDS_FOR_A_FARM) or "".join(words)
