"""The status of an order, a booking, a finding or a turbine."""

from collections.abc import Sequence

from wmplan.inputs.records.later_rows import SAME_PART, rows_taken_back
from wmplan.inputs.records.vocabulary import known_column, known_words
from wmplan.inputs.tables import SKIP, Column, Table, Words

_ENDED = ("closed", "cancelled")  # of a finding
FLAGS = known_words("statuses", "flag")
_STANDING = known_words("statuses", "given").meanings["standing"]


def _status(entry: str, words: str, codes: str | None = None, standing: str = "") -> Column:
    """`standing` is its meaning for an order that is neither done nor cancelled."""
    return known_column(
        "status",
        entry,
        required=False,
        words=known_words("statuses", words, codes),
        given_words=Words({standing: _STANDING}) if standing else None,
    )


ORDER_STATUS = _status("order status", "order", "order codes", standing="ordered")
BOOKING_STATUS = _status("booking status", "booking", "booking codes", standing="ordered")
FINDING_STATUS = _status("order status", "finding", standing="open")
TURBINE_STATUS = _status("turbine status", "turbine")


def keep_open_findings(table: Table) -> None:
    """Drop the findings that are closed. One in doubt stays open."""
    meanings = table.meanings("status")
    rows = zip(meanings, table.texts("status"), table.stated("status"), strict=True)
    # "Done" may be said of the inspection, or of the repair.
    unclear = [text and not stated and meaning in (None, "done") for meaning, text, stated in rows]
    outcome = "such a finding was taken as open"
    doubt_statuses(table, unclear, "the status is unclear", outcome, "open or closed")
    open_rows = [row for row, meaning in enumerate(meanings) if meaning not in _ENDED]
    _doubt_closed_since(table, open_rows)
    _drop(table, meanings, _ENDED, "closed or cancelled")


def _doubt_closed_since(table: Table, open_rows: list[int]) -> None:
    """The closed row may be of the same finding, or of another on that part."""
    closed_by = rows_taken_back(table, open_rows, _ENDED, same=SAME_PART)
    if rows := list(closed_by):
        status = table.texts("status")[closed_by[rows[0]]]
        another = table.options.how_to_map("status", status, SKIP)
        outcome = (
            "such a finding was taken as open; close its own row too, or leave out the closed "
            f"rows with {another}"
        )
        table.doubt_rows(rows, "turbine", "another row closes a finding on the same part", outcome)


def keep_firm_bookings(table: Table) -> None:
    """Drop the bookings that are cancelled, and with a doubt those that are not ordered yet."""
    meanings = table.meanings("status")
    has_statuses = any(table.texts("status")) and not table.is_selected_by("status")
    unknown = [has_statuses and meaning is None for meaning in meanings]
    choices = "ordered or cancelled"
    doubt_statuses(
        table, unknown, "the status is unknown", "such a row was taken as booked", choices
    )
    drafts = [meaning == "draft" for meaning in meanings]
    outcome = "such a row was not taken as booked"
    doubt_statuses(table, drafts, "the order is not firm", outcome, "ordered or skip")
    _drop(table, meanings, ("cancelled", "draft"), "cancelled, or not ordered")


def doubt_statuses(
    table: Table, is_doubtful: Sequence[object], cause: str, outcome: str, choices: str
) -> None:
    """Raise one doubt about the statuses of the rows that are marked."""
    if rows := [row for row, mark in enumerate(is_doubtful) if mark]:
        mend = table.options.how_to_map("status", table.texts("status")[rows[0]])
        table.doubt_rows(rows, "status", cause, f"{outcome}; say {choices} with {mend}")


def _drop(table: Table, meanings: list[str | None], dropped: tuple[str, ...], reason: str) -> None:
    table.drop([row for row, meaning in enumerate(meanings) if meaning in dropped], reason)
