"""Which rows of a log renew a part, by their status, their kind and their description.

A row that something speaks against is skipped, and one that is merely unclear is kept. Both are
doubts, unless all of the row's cells agree that it is no replacement.
"""

from collections import defaultdict
from enum import Enum, auto
from functools import lru_cache
from itertools import starmap
from typing import NamedTuple

from wmplan.errors import listing
from wmplan.inputs.records.descriptions import (
    KINDS,
    Saying,
    is_negated,
    looks_ahead,
    may_be_of_a_replacement,
    saying_of,
    says_failed,
    without_references,
)
from wmplan.inputs.records.later_rows import SAME_PART, rows_taken_back
from wmplan.inputs.records.log_texts import sayings
from wmplan.inputs.tables import SKIP, Table
from wmplan.inputs.tables.options import NO_COLUMN

PLAIN_KINDS = ("failure", "preventive", "replacement")  # they say that the part was replaced
_UNKNOWN = "unknown"
_PROBABLY_OTHER = "probably other"


class Ruling(Enum):
    """What becomes of a row."""

    RENEWS = auto()
    NOT_DONE = auto()
    OTHER_WORK = auto()
    UNKNOWN_STATUS = auto()
    DONE_DESPITE_ITS_STATUS = auto()
    DONE_DESPITE_ITS_KIND = auto()
    OPPOSED = auto()
    UNKNOWN_OTHER_WORK = auto()
    UNKNOWN_KIND = auto()
    ROUTINE = auto()
    UNCLEAR = auto()


class _Doubt(NamedTuple):
    column: str  # the one that is quoted, and whose word settles it
    cause: str
    meanings: str  # that the user can choose from
    is_kept: bool = False


_KIND_MEANINGS = "failure, preventive or skip"
_TEXT_MEANINGS = "replacement or skip"
_DOUBTS = {
    Ruling.UNKNOWN_STATUS: _Doubt("status", "the status is unknown", "done, open or cancelled"),
    Ruling.DONE_DESPITE_ITS_STATUS: _Doubt(
        "status", "the description says replaced, against the status,", "done or skip"
    ),
    Ruling.DONE_DESPITE_ITS_KIND: _Doubt(
        "description", "the kind is no replacement, against the description,", _TEXT_MEANINGS
    ),
    Ruling.OPPOSED: _Doubt(
        "description", "the description is not of a whole part's replacement", _TEXT_MEANINGS
    ),
    Ruling.UNKNOWN_OTHER_WORK: _Doubt(
        "kind", "the kind is unknown, and looks like other work,", _KIND_MEANINGS
    ),
    Ruling.UNKNOWN_KIND: _Doubt("kind", "the kind is unknown", _KIND_MEANINGS, is_kept=True),
    Ruling.ROUTINE: _Doubt(
        "kind", "the work may have been mere upkeep", "preventive or skip", is_kept=True
    ),
    Ruling.UNCLEAR: _Doubt(
        "description", "the description leaves a replacement open", _TEXT_MEANINGS, is_kept=True
    ),
}
KEPT = "such a row renews its part, but closes no finding or failure"
SKIPPED = "such a row renews no part"


def keep_replacements(table: Table, *, is_picked: bool = False) -> None:
    """Drop the rows that renew no part. If the user has picked them, only the status counts."""
    rows_of: dict[Ruling, list[int]] = defaultdict(list)
    for row, ruling in enumerate(_rulings(table, is_picked=is_picked)):
        rows_of[ruling].append(row)
    undone = rows_of[Ruling.NOT_DONE]
    others = rows_of[Ruling.OTHER_WORK]
    table.report_skipped(undone, f"cancelled or still open: {_words(table, 'status', undone)}")
    table.report_skipped(others, f"not a replacement: {_words(table, 'kind', others)}")
    dropped = undone + others
    for ruling, doubt in _DOUBTS.items():
        if rows := rows_of[ruling]:
            _raise(table, doubt, rows)
            dropped += [] if doubt.is_kept else rows
    _doubt_cancelled_since(table, set(dropped))
    table.remove(dropped)


def causes(table: Table) -> list[str | None]:
    """Return by row whether it was a `failure` or `preventive`, where its kind says so."""
    kinds = zip(table.meanings("kind"), table.texts("kind"), strict=True)
    texts = zip(table.texts("description"), table.texts("component"), strict=True)
    return [
        None
        if cause == "preventive" and text and says_failed(without_references(text), component)
        else cause
        for cause, (text, component) in zip(starmap(_cause, kinds), texts, strict=True)
    ]


def _rulings(table: Table, *, is_picked: bool) -> list[Ruling]:
    statuses = _statuses(table)
    if is_picked:
        return [_with_status(status, Saying.NOTHING, Ruling.RENEWS) for status in statuses]
    texts = table.texts("description")
    components = table.texts("component")
    said = sayings(table, texts)
    if table.is_selected_by("description"):
        said = [_as_selected(saying) for saying in said]
    kinds = _kinds(table)
    is_stated = table.stated("description")
    has_statuses = any(table.texts("status"))
    rulings = []
    for row, (status, saying) in enumerate(zip(statuses, said, strict=True)):
        if is_stated[row] and saying.confirms:
            work = Ruling.RENEWS
        elif kinds[row] in ("other", _PROBABLY_OTHER):
            work = _of_other_work(kinds[row], saying, texts[row], components[row])
        else:
            work = _of_the_work(kinds[row], saying)
        is_vouched_for = has_statuses or is_stated[row] or kinds[row] == "failure"
        if work is Ruling.RENEWS and not is_vouched_for and _is_put_off(saying, texts[row]):
            work = Ruling.UNCLEAR
        rulings.append(_with_status(status, saying, work))
    return rulings


def _is_put_off(saying: Saying, text: str) -> bool:
    if not text or saying is Saying.WAS_REPLACED:
        return False
    return looks_ahead(without_references(text))


def _statuses(table: Table) -> list[str]:
    """With no status in any row, the log is of finished work."""
    is_vouched_for = table.is_selected_by("status") or not any(table.texts("status"))
    return [
        status or ("done" if is_vouched_for else _UNKNOWN) for status in table.meanings("status")
    ]


def _kinds(table: Table) -> list[str]:
    """Return each row's kind, which is empty where the row states none."""
    rows = zip(table.meanings("kind"), table.texts("kind"), table.texts("component"), strict=True)
    kinds = [kind or _kind_in_free_text(text, component) for kind, text, component in rows]
    if KINDS.has_a_stem_in(table.headers["date"], "replacement"):  # as "Replacement date" has
        kinds = [kind or "replacement" for kind in kinds]
    if table.is_selected_by("kind"):
        vouched_for = (_UNKNOWN, _PROBABLY_OTHER, "routine")
        return ["replacement" if kind in vouched_for else kind for kind in kinds]
    return kinds


def _kind_in_free_text(text: str, component: str) -> str:
    if not text:
        return ""
    saying = saying_of(text, component)
    if saying.confirms:
        return "replacement"
    return _PROBABLY_OTHER if saying.opposes and _cause(None, text) != "failure" else _UNKNOWN


@lru_cache(maxsize=1000)
def _cause(kind: str | None, text: str) -> str | None:
    found = {kind} if kind else set() if is_negated(text) else KINDS.found_in(text)
    if found & {"failure", "corrective"}:
        return "failure"
    return "preventive" if found & {"preventive", "routine"} else None


def _as_selected(saying: Saying) -> Saying:
    """A pattern can catch more than was meant, so a text that speaks against it is still told."""
    return Saying.UNCLEAR if saying.opposes else Saying.REPLACE


def _of_other_work(kind: str, saying: Saying, text: str, component: str) -> Ruling:
    if saying.confirms or says_failed(text, component) or may_be_of_a_replacement(text, component):
        return Ruling.DONE_DESPITE_ITS_KIND
    return Ruling.OTHER_WORK if kind == "other" else Ruling.UNKNOWN_OTHER_WORK


def _of_the_work(kind: str, saying: Saying) -> Ruling:
    if saying.confirms:
        return Ruling.RENEWS
    if kind in ("routine", "preventive") and saying is Saying.OTHER_WORK:
        return Ruling.OTHER_WORK
    if kind == "routine":
        by_saying = {Saying.SMALL_WORK: Ruling.OTHER_WORK, Saying.NOTHING: Ruling.ROUTINE}
        return by_saying.get(saying, Ruling.OPPOSED)
    if kind == "replacement" and saying is Saying.SMALL_PART:  # probably its cause
        return Ruling.UNCLEAR
    if saying.opposes:
        return Ruling.OPPOSED
    if kind == _UNKNOWN:
        return Ruling.UNKNOWN_KIND
    is_plain = kind in PLAIN_KINDS and saying is not Saying.UNCLEAR
    return Ruling.RENEWS if is_plain or saying is Saying.NOTHING else Ruling.UNCLEAR


def _with_status(status: str, saying: Saying, work: Ruling) -> Ruling:
    if status == "done" or work is Ruling.OTHER_WORK:
        return work
    if status == _UNKNOWN:
        return Ruling.UNKNOWN_STATUS
    return Ruling.DONE_DESPITE_ITS_STATUS if saying is Saying.WAS_REPLACED else Ruling.NOT_DONE


def _doubt_cancelled_since(table: Table, dropped: set[int]) -> None:
    """The cancelled row may be the order's last status, or only one of its operations."""
    orders = table.texts("order")
    kept = (row for row, order in enumerate(orders) if order and row not in dropped)
    cancelled_by = rows_taken_back(table, kept, ("cancelled",), same=("order", *SAME_PART))
    if rows := list(cancelled_by):
        status = table.texts("status")[cancelled_by[rows[0]]]
        of_the_order = table.options.how_to_map("order", orders[rows[0]], SKIP)
        of_the_row = table.options.how_to_map("status", status, SKIP)
        mend = f"leave out the order with {of_the_order}, or the cancelled rows with {of_the_row}"
        table.doubt_rows(rows, "order", "another row cancels the order", f"{KEPT}; {mend}")


def _raise(table: Table, doubt: _Doubt, rows: list[int]) -> None:
    word = table.texts(doubt.column)[rows[0]]
    outcome = KEPT if doubt.is_kept else SKIPPED
    mend = f"say {doubt.meanings} with {table.options.how_to_map(doubt.column, word)}"
    if doubt.column == "description":
        leave_it = table.options.how("columns", "description", NO_COLUMN)
        mend += f", where * stands for any text, or disregard the column with {leave_it}"
    table.doubt_rows(rows, doubt.column, doubt.cause, f"{outcome}; {mend}")
    if not doubt.is_kept:
        table.report_skipped(rows, doubt.cause.rstrip(","), tell=False)


def _words(table: Table, column: str, rows: list[int]) -> str:
    texts = table.texts(column)
    return listing(list(dict.fromkeys(texts[row] for row in rows)), 3)
