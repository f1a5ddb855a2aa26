"""The unread columns of dates that could close a finding, or move a booking."""

from datetime import timedelta

from wmplan.inputs.records.status_columns import could_be_a_status
from wmplan.inputs.records.vocabulary import known_column
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.dates import DATE
from wmplan.inputs.tables.unread import Suspicion, Unread

_OUTCOME = known_column("outcome", "outcome date")
_SAME_EVENT = timedelta(days=31)  # as a report's day is, or the end of a visit


def _could_date_an_outcome(table: Table, unread: Unread) -> list[int]:
    """Find other dates under a header such as "Rectified on", or much later ones in a few rows."""
    is_hinted = _OUTCOME.has_a_word_in(unread.header)
    is_ruled_out = _OUTCOME.is_ruled_out_by(unread.header) and not is_hinted
    if is_ruled_out or could_be_a_status(table, unread):  # that has a doubt of its own
        return []
    cells = [cell if DATE.search(cell) else "" for cell in unread.cells]
    ours = table.days_in(table.cells["date"])
    theirs = table.days_in(cells) if any(cells) else None
    if not (ours and theirs):
        return []
    gaps = {
        row: other - day
        for row, (day, other) in enumerate(zip(ours, theirs, strict=True))
        if day and other and day != other
    }
    if is_hinted:
        return list(gaps)
    return [] if all(cells) else [row for row, gap in gaps.items() if gap > _SAME_EVENT]


OF_AN_OUTCOME = Suspicion(
    None,
    "say when a row was closed or moved",
    _could_date_an_outcome,
    mend="give such a row its status or its new date",
)
