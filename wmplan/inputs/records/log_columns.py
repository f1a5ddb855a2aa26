"""The unread columns that could speak against a log's replacements."""

import re
from collections import defaultdict
from datetime import timedelta

from wmplan.inputs.records.descriptions import (
    KINDS,
    Saying,
    is_about_work,
    is_negated,
    names_work_on_a_small_part,
    saying_of,
    tells_of_a_repair,
    tells_of_a_replacement,
    without_references,
)
from wmplan.inputs.records.log_texts import sayings
from wmplan.inputs.records.log_work import PLAIN_KINDS
from wmplan.inputs.records.status_columns import suspicion_of_a_status
from wmplan.inputs.records.vocabulary import known_column
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.unread import Suspicion, Unread

_COMPLETION = known_column("completion", "completion date")
_PIECE = known_column("piece", "piece")
_QUANTITY = known_column("quantity", "quantity")
_NOT_POSITIVE = re.compile(r"-[\d.,]+|[\d.,]+-|0([.,]0*)?")  # SAP puts its minus last
_SAME_JOB = timedelta(days=7)
_SHORTEST_SENTENCE = 3  # words


def _could_be_a_kind(table: Table, unread: Unread) -> list[int]:
    """Find other work, or planned work where the log has no kind to tell it from a failure."""
    if not unread.has_words:
        return []
    words = set(filter(None, unread.cells))
    known = [word for word in words if KINDS.meaning_of(word)]
    if not unread.is_like and 2 * len(known) < len(words):
        return []
    telling = ("other",) if "kind" in table else ("other", "routine", "preventive")
    return unread.rows_where(lambda cell: KINDS.meaning_of(cell) in telling)


def _could_be_a_description(table: Table, unread: Unread) -> list[int]:
    """Find the notes that would leave a replacement in doubt, if they were the description."""
    rows = _rows_with_notes(table, unread)
    if not rows:
        return []
    said = sayings(table, unread.cells)
    own = sayings(table, table.texts("description"))
    components = table.texts("component")
    kinds = table.meanings("kind")

    def speaks_against(row: int) -> bool:
        note = unread.cells[row]
        if said[row] is Saying.NOTE:  # it may be in a language unknown to us
            return "description" not in table and kinds[row] not in PLAIN_KINDS
        if not (said[row].opposes or said[row] is Saying.UNCLEAR):
            return False
        was_replaced = own[row] is Saying.WAS_REPLACED
        is_repaired = tells_of_a_repair(note, components[row], may_be_of_a_spare=was_replaced)
        return is_repaired or is_negated(note) or not own[row].confirms

    return list(filter(speaks_against, rows))


def _rows_with_notes(table: Table, unread: Unread) -> list[int]:
    """Tell notes on the work from names and codes."""
    worded = unread.rows_where(lambda cell: any(map(str.isalpha, cell))) if unread.has_words else []
    if not worded or unread.is_like or table.columns["description"].has_a_word_in(unread.header):
        return worded
    components = table.texts("component")
    kinds = table.meanings("kind")

    def is_a_note(row: int) -> bool:
        cell = unread.cells[row]
        if is_about_work(cell, components[row]):
            return True
        if "description" in table or not _is_a_sentence(cell):
            return False
        if kinds[row] not in PLAIN_KINDS:
            return True
        return names_work_on_a_small_part(cell, components[row]) or is_negated(cell)

    return list(filter(is_a_note, worded))


def _is_a_sentence(cell: str) -> bool:
    """A name has capitals, but for short words such as `van` and `and`."""
    words = cell.split()
    has_a_common_word = any(word.isalpha() and word.islower() and len(word) > 3 for word in words)
    return len(words) >= _SHORTEST_SENTENCE and has_a_common_word


def _could_name_a_smaller_part(table: Table, unread: Unread) -> list[int]:
    if not (unread.is_like or _PIECE.is_hinted_by(unread.header)):
        return []
    components = table.texts("component")
    named = unread.rows_where(lambda cell: cell.replace(" ", "").isalpha())
    said = {row: saying_of(unread.cells[row], components[row]) for row in named}
    rows = [row for row in named if not (said[row] is Saying.NOTHING or said[row].confirms)]
    # A part that failed may be why the whole was replaced.
    return _unconfirmed(table, rows) if "failure" in KINDS.found_in(unread.header) else rows


def _unconfirmed(table: Table, rows: list[int]) -> list[int]:
    """Keep the rows whose own description does not confirm the replacement."""
    said = sayings(table, table.texts("description")) if rows else []
    return [row for row in rows if not said[row].confirms]


def _could_be_the_completion(table: Table, unread: Unread) -> list[int]:
    """Find the orders that it shows as unfinished, or as finished on another day."""
    is_ours_the_end = _COMPLETION.is_hinted_by(table.headers["date"])
    if is_ours_the_end or not _COMPLETION.is_hinted_by(unread.header):
        return []
    theirs = table.days_in(unread.cells)
    ours = table.days_in(table.cells["date"])
    if theirs is None or ours is None:
        return []
    is_unused = any(table.texts("status")) and not any(theirs)
    return [
        row
        for row, (day, end) in enumerate(zip(ours, theirs, strict=True))
        if (day and end and abs(end - day) > _SAME_JOB and not table.is_chosen("date"))
        or not (end or is_unused)
    ]


def _could_take_a_part_back(table: Table, unread: Unread) -> list[int]:
    """Find a quantity of zero or less, as where an issue from the store is reversed."""
    if not _QUANTITY.is_hinted_by(unread.header):
        return []
    return unread.rows_where(_NOT_POSITIVE.fullmatch)


def _could_be_the_turbine(table: Table, unread: Unread) -> list[int]:
    """Find the rows that it gives to one turbine, and our column to several."""
    if not unread.is_like:
        return []
    ids = defaultdict(set)
    for theirs, ours in zip(unread.cells, table.texts("turbine"), strict=True):
        ids[theirs].add(ours)
    return unread.rows_where(lambda cell: cell and len(ids[cell]) > 1) if len(ids) > 1 else []


def _could_tell_of_a_replacement(table: Table, unread: Unread) -> list[int]:
    """Find it in the rows that their kind or their status leaves out."""
    kinds = table.meanings("kind")
    statuses = table.meanings("status")
    is_stated = table.stated("description")
    components = table.texts("component")

    def hides_one(row: int) -> bool:
        note = without_references(unread.cells[row])
        if statuses[row] not in ("done", None):
            return saying_of(note, components[row]) is Saying.WAS_REPLACED
        is_other_work = kinds[row] == "other" and not is_stated[row]
        return is_other_work and tells_of_a_replacement(note, components[row])

    return list(filter(hides_one, unread.rows_where(bool)))


OF_A_HIDDEN_REPLACEMENT = Suspicion(
    None,
    "tell of a replacement that the kind or the status leaves out",
    _could_tell_of_a_replacement,
    mend="mend that row",
)
LOG_SUSPICIONS = (
    suspicion_of_a_status("say that work was not done"),
    Suspicion("kind", "be the kind of work", _could_be_a_kind, is_a_veto=True),
    Suspicion(
        "description",
        "describe other work",
        _could_be_a_description,
        is_a_veto=True,
        heeds_weak_words=False,
    ),
    Suspicion("component", "name a smaller part", _could_name_a_smaller_part, is_a_veto=True),
    Suspicion("date", "say when the work was done", _could_be_the_completion, is_a_veto=True),
    Suspicion(
        None, "say that no part was used", _could_take_a_part_back, mend="pick rows with `where`"
    ),
    Suspicion("turbine", "name the turbines", _could_be_the_turbine),
)
