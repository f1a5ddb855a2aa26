"""The life that a register gives each turbine, in place of the spec's."""

from contextlib import suppress
from functools import partial

from wmplan.domain.calendar import Duration
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.values import parse_length
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.dates import days_if_dates
from wmplan.inputs.tables.unread import Suspicion, Unread

_MOST_YEARS = 60  # a life without a unit is in years up to here


def own_lives(context: Context, table: Table) -> list[int | None]:
    """Return them by row, in periods. One that cannot be read is refused only in a named column."""
    lives: list[int | None] = [None] * len(table)
    unreadable = []
    for row, text in enumerate(table.texts("life")):
        try:
            length = parse_length(text) if text else None
        except ValueError as error:
            unreadable.append(row)
            if table.is_chosen("life"):
                table.fault(row, "life", str(error))
            continue
        if length:
            place = f"{table.name}, row {table.row_numbers[row]}"
            lives[row] = context.whole_life(_with_its_unit(table, text, length), place)
    mend = f"mend it, or leave the column with {table.options.how('columns', 'life', 'none')}"
    table.doubt_rows(unreadable, "life", "the life is no duration", f"the spec's was used; {mend}")
    return lives


def suspicion_of_a_life(context: Context) -> Suspicion:
    """Return the suspicion that an unread column gives lives other than the spec's."""
    return Suspicion("life", "give other lives than the spec's", partial(_other_lives, context))


def _with_its_unit(table: Table, text: str, length: Duration) -> Duration:
    stated = table.unit("life")
    unit = length.unit or (stated.name if stated else None)
    if unit is None and "period" not in text:
        unit = table.assume_unit("life", f"{_likely_unit(length)}s").name
    return Duration(length.amount, unit)


def _likely_unit(length: Duration) -> str:
    return "year" if length.amount <= _MOST_YEARS else "month"


def _other_lives(context: Context, table: Table, unread: Unread) -> list[int]:
    if not unread.is_like or "life" in table:
        return []
    period = context.calendar.period

    def differs(cell: str) -> bool:
        with suppress(ValueError):
            length = parse_length(cell)
            life = Duration(length.amount, length.unit or _likely_unit(length))
            return period.whole(life) != period.whole(context.spec.life)
        return cell[:1].isdigit() and not days_if_dates([cell])

    return unread.rows_where(differs)
