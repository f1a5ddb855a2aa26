"""Which rows of a table of bookings order a replacement or a vessel."""

from wmplan.inputs.records.descriptions import (
    Saying,
    has_only_known_words,
    is_about_work,
    is_of_a_small_job,
    saying_of,
)
from wmplan.inputs.records.names import split_names
from wmplan.inputs.records.statuses import BOOKING_STATUS, keep_firm_bookings
from wmplan.inputs.tables import Table

_SKIPPED = "such a row books no replacement"
_KEPT = "such a row was taken as booked"


def keep_booked_replacements(table: Table) -> None:
    """Drop what is not firmly booked, and with a doubt what is plainly other work on a part."""
    keep_firm_bookings(table)
    parts = [split_names(cell) for cell in table.texts("components")]
    texts = table.texts("description")
    kinds = table.meanings("kind")
    by_kind = [row for row, kind in enumerate(kinds) if parts[row] and kind == "other"]
    described = [row for row, text in enumerate(texts) if text and row not in by_kind]
    other = [row for row in described if _may_be_other_work(texts[row], parts[row])]
    plainly = [row for row in other if has_only_known_words(texts[row], parts[row][0])]
    unclear = {*other, *(row for row in described if _takes_it_back(texts[row]))} - {*plainly}
    _doubt(table, by_kind, "kind", "the kind is of other work", _SKIPPED)
    _doubt(table, plainly, "description", "the description is of other work", _SKIPPED)
    _doubt(table, sorted(unclear), "description", "the description may speak against it", _KEPT)
    table.drop(by_kind + plainly, "not a replacement", tell=False)


def _may_be_other_work(text: str, parts: list[str]) -> bool:
    sayings = [saying_of(text, part) for part in parts]
    if any(saying.confirms for saying in sayings):
        return False
    is_small = any(is_about_work(text, part) and is_of_a_small_job(text, part) for part in parts)
    return is_small or Saying.OTHER_WORK in sayings


def _takes_it_back(text: str) -> bool:
    assert BOOKING_STATUS.words
    return bool(BOOKING_STATUS.words.found_in(text) & {"cancelled", "draft"})


def _doubt(table: Table, rows: list[int], column: str, cause: str, outcome: str) -> None:
    if rows:
        mend = table.options.how_to_map(column, table.texts(column)[rows[0]])
        table.doubt_rows(rows, column, cause, f"{outcome}; say replacement or skip with {mend}")
