"""The unread columns that could be a status, in any kind of record."""

import re

from wmplan.inputs.records.statuses import (
    BOOKING_STATUS,
    FINDING_STATUS,
    FLAGS,
    ORDER_STATUS,
    TURBINE_STATUS,
)
from wmplan.inputs.records.vocabulary import known_column, known_words
from wmplan.inputs.tables import Column, Table
from wmplan.inputs.tables.dates import DATE
from wmplan.inputs.tables.numbers import is_missing
from wmplan.inputs.tables.unread import Suspicion, Unread
from wmplan.inputs.tables.words import tokens

_UNDOING = known_column("undoing", "undoing")
# The meanings with which a row counts, as it would with no status.
_USUAL = {
    ORDER_STATUS: ("done",),
    BOOKING_STATUS: ("ordered", "done"),
    FINDING_STATUS: ("open",),
    TURBINE_STATUS: ("operating",),
}
_REMARKS = known_words("statuses", "remark")
_STATEMENT_END = re.compile(r"[,;.]|\s[-–]\s")
_MEANS_MUCH_ELSE = ("ordered", "planned", "done")  # as "New" and "Approved" do in other columns


def suspicion_of_a_status(could: str) -> Suspicion:
    """Return the suspicion that an unread column is the status of a table's rows."""
    return Suspicion("status", could, could_be_a_status, is_a_veto=True, heeds_weak_words=False)


def could_be_a_status(table: Table, unread: Unread) -> list[int]:
    """Return the rows that an unread column would take out, if it were the status."""
    column = table.columns["status"]
    usual = _USUAL[column]
    if flagged := _flagged(column, unread):
        return flagged
    if not (unread.has_words or (unread.is_like and not any(map(DATE.search, unread.cells)))):
        return []
    ends_it = {TURBINE_STATUS: _tells_of_an_end, FINDING_STATUS: _tells_of_no_finding}.get(column)
    if ends_it and (remarked := unread.rows_where(ends_it)):
        return remarked
    meanings = {cell: column.meaning_of(cell) for cell in set(unread.cells)}
    if "status" in table:  # a second one, such as that of the invoice, has words of its own
        telling = set(meanings.values()) - {None, *usual, *_MEANS_MUCH_ELSE}
        return unread.rows_where(lambda cell: meanings[cell] in telling)
    known = set(meanings.values()) - {None}
    is_a_status = unread.is_like or known & set(usual) or known - set(_MEANS_MUCH_ELSE)
    if not (is_a_status and any(meanings)):
        return []
    counts_if_blank = column is not ORDER_STATUS or not known & set(usual)
    return unread.rows_where(
        lambda cell: meanings[cell] not in usual and (cell or not counts_if_blank)
    )


def _tells_of_an_end(cell: str) -> bool:
    """As the remark "Fire, and dismantled in 2021" does, and "Old lift removed" does not."""
    return any(map(_is_of_an_end, _STATEMENT_END.split(cell)))


def _is_of_an_end(statement: str) -> bool:
    words = [word for word in tokens(statement) if word.isalpha()]
    meanings = [meaning for meaning in _REMARKS.tags(words) if meaning != "filler"]
    if "end" in meanings:
        return "another thing" not in meanings[: meanings.index("end")]
    return meanings[:1] == ["possible end"]


def _tells_of_no_finding(cell: str) -> bool:
    return "no finding" in _REMARKS.found_in(cell)


def _flagged(column: Column, unread: Unread) -> list[int]:
    """Read a column whose header is the status, such as "Done?" or "Cancellation date"."""
    assert column.words
    if not any(unread.cells):
        return []
    meanings = column.words.found_in(unread.header)
    if column is not BOOKING_STATUS:
        meanings -= {"ordered"}  # as in "Planned (Y/N)", which is the kind
    if column is FINDING_STATUS and "still open" not in _REMARKS.found_in(unread.header):
        meanings -= {"open"}  # one that is not "Acknowledged" is open all the same
    takes_back = _UNDOING.is_hinted_by(unread.header) or meanings & {"cancelled", "closed"}
    if not (takes_back or meanings):
        return []
    flags = {cell: _flag(cell, unread.header) for cell in set(unread.cells)}
    if takes_back and column is not TURBINE_STATUS:
        return unread.rows_where(lambda cell: flags[cell] != "no")
    if len(meanings) != 1 or None in flags.values() or column.is_ruled_out_by(unread.header):
        return []
    telling = "no" if meanings.pop() in _USUAL[column] else "yes"
    return unread.rows_where(lambda cell: flags[cell] == telling)


def _flag(cell: str, header: str) -> str | None:
    if is_missing(cell):
        return "no"
    if "%" in header + cell and cell[:1].isdigit():
        return "yes" if cell.startswith("100") else "no"
    return FLAGS.meaning_of(cell)
