"""Which rows of a table of bookings order a replacement or a vessel."""

from collections import defaultdict
from typing import NamedTuple

from wmplan.inputs.records.descriptions import (
    Saying,
    has_only_known_words,
    is_about_work,
    is_of_a_small_job,
    may_be_of_a_replacement,
    meanings_in,
    saying_of,
)
from wmplan.inputs.records.names import split_names
from wmplan.inputs.records.statuses import BOOKING_STATUS, keep_firm_bookings
from wmplan.inputs.tables import Table


class _Objection(NamedTuple):
    column: str
    cause: str
    is_kept: bool = False


_OTHER_KIND = _Objection("kind", "the kind is of other work")
_OTHER_WORK = _Objection("description", "the description is of other work")
_UNCLEAR = _Objection("description", "the description may speak against it", is_kept=True)


def keep_booked_replacements(table: Table) -> None:
    """Drop what is not firmly booked, and with a doubt what is plainly other work on a part."""
    keep_firm_bookings(table)
    rows_of: dict[_Objection, list[int]] = defaultdict(list)
    cells = zip(
        table.meanings("kind"), table.texts("description"), table.texts("components"), strict=True
    )
    for row, (kind, text, components) in enumerate(cells):
        if objection := _objection_to(kind, text, split_names(components)):
            rows_of[objection].append(row)
    for objection, rows in rows_of.items():
        _raise(table, objection, rows)
    skipped = (row for objection, rows in rows_of.items() if not objection.is_kept for row in rows)
    table.drop(skipped, "not a replacement", tell=False)


def _objection_to(kind: str | None, text: str, parts: list[str]) -> _Objection | None:
    if parts and kind == "other":
        return _OTHER_KIND
    if not text:
        return None
    if not any(saying_of(text, part).confirms for part in parts):
        if any(_is_plainly_other_work(text, part) for part in parts):
            return _OTHER_WORK
        if any(_may_be_other_work(text, part) for part in parts):
            return _UNCLEAR
    return _UNCLEAR if _takes_it_back(text) else None


def _is_plainly_other_work(text: str, part: str) -> bool:
    is_small = is_about_work(text, part) and is_of_a_small_job(text, part)
    is_other_work = is_small or saying_of(text, part) is Saying.OTHER_WORK
    may_be_both = meanings_in(text, part) >= {"replace", "component", "and"}
    return is_other_work and has_only_known_words(text, part) and not may_be_both


def _may_be_other_work(text: str, part: str) -> bool:
    """A note such as "Service partner confirmed" has a word of work, among unknown ones."""
    if is_of_a_small_job(text, part):
        is_a_cause = bool(meanings_in(text, part) & {"damage", "failure"})
        return is_about_work(text, part) or (has_only_known_words(text, part) and not is_a_cause)
    is_of_an_unknown_part = saying_of(text, part) is Saying.AGAINST
    return is_of_an_unknown_part and may_be_of_a_replacement(text, part)


def _takes_it_back(text: str) -> bool:
    assert BOOKING_STATUS.words
    return bool(BOOKING_STATUS.words.found_in(text) & {"cancelled", "draft"})


def _raise(table: Table, objection: _Objection, rows: list[int]) -> None:
    outcome = "was taken as booked" if objection.is_kept else "books no replacement"
    how = table.options.how_to_map(objection.column, table.texts(objection.column)[rows[0]])
    mend = f"say replacement or skip with {how}"
    table.doubt_rows(rows, objection.column, objection.cause, f"such a row {outcome}; {mend}")
