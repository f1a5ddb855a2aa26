"""A log of work, as the replacements that it holds.

A row renews a part only if the work was done and was a replacement.
"""

import re
from collections import defaultdict
from datetime import date
from typing import NamedTuple

from wmplan import limits
from wmplan.domain.history.events import Replaced
from wmplan.errors import listing
from wmplan.inputs.records.names import COMPONENT, DATE_NAMES, FARM, TURBINE, TurbineNames
from wmplan.inputs.tables import SKIP, Column, Table, either, fold

_REPLACE = r"(replac|exchang|swap|renew|change.?out|changed|tausch|wechsel|udskift)"
_SMALL_PART = either(
    r"\b(oil|öl|grease|coolant)",
    r"\b(filters?|brush(es)?|sensors?|seals?|hoses?|fans?|fuses?|bolts?|pumps?|valves?)",
)
_NOT_YET = r"\b(not|no|never|without|to be|will be|should be|needs?|nicht|kein\w*)\b"
_SMALL_WORK = either(
    r"\b(inspe[ck]t|check|endoscop|borescop|sampl|test)",
    r"\b(repair|servic|reset|clean|lubric|adjust|tighten)",
    r"\b(oil|filters?|grease)\b",
)
_PUT_OFF = r"(advised|recommended|postponed|deferred|cancel|pending|needed|required|not\b)"
_SMALL_CHANGE = either(
    rf"{_SMALL_PART} ?({_REPLACE}|change)", rf"{_REPLACE}\w*( of| the)* {_SMALL_PART}"
)
_NO_REPLACEMENT = either(
    rf"{_NOT_YET}( \w+){{0,2}} {_REPLACE}",
    rf"{_REPLACE}\w* (is )?{_PUT_OFF}",
    rf"^(?!.*\b(and|with|incl\w*)\b).*{_SMALL_CHANGE}",
    rf"^(?!.*{_REPLACE}).*{_SMALL_WORK}",
)
STATUS = Column(
    "status",
    ("order status", "work order status", "system status", "wo status"),
    required=False,
    words={
        "cancelled": r"cancel|void|reject|abort|withdrawn|delet|\b(can|canc|dlfl|ncmp)\b",
        "open": either(
            r"\b(not|un|in)[ -]?(yet )?(compl|finish|done|closed|started)",
            r"\b(awaiting|waiting|to be|partial)",
        ),
        "done": either(
            r"^$|\b(clos|compl|finish|done|execut|perform|erledigt|abgeschl)",
            r"\b(comp|teco|cnf|clsd)\b",
        ),
        # Codes for work that is under way come last, since a finished order may keep them.
        "ordered": either(
            r"open|pending|progress|plan|schedul|draft|new|hold|defer",
            r"releas|creat|approv|request|order|book|confirm",
            r"\b(w?appr|inprg|crtd|rel|wmatl|wsch)\b",
        ),
    },
)
LOG = (
    TURBINE,
    COMPONENT,
    Column(
        "date",
        (
            *DATE_NAMES,
            "replaced",
            "replaced on",
            "replacement date",
            "actual finish",
            "completed",
            "completion date",
            "finish date",
        ),
        typed=True,
    ),
    Column(
        "kind",
        ("type", "work type", "maintenance type", "order type", "reason"),
        required=False,
        # The first that matches decides, so "unplanned" is not taken for "planned".
        words={
            SKIP: _NO_REPLACEMENT,
            "failure": either(
                r"(?<!no )(?<!before )fail|breakdown|fault|damage",
                r"correcti|un-?planned|un-?scheduled|\bcm\b",
            ),
            "preventive": r"prevent|planned|scheduled|proactive|opportun|upgrade|retrofit|\bpm\b",
            "replacement": rf"^$|{_REPLACE}",
        },
    ),
    FARM,
    STATUS,
    Column(
        "description",
        (
            "remarks",
            "remark",
            "action",
            "comment",
            "comments",
            "notes",
            "note",
            "short text",
            "work done",
            "text",
        ),
        required=False,
    ),
    Column(
        "order",
        ("work order", "order number", "order no", "wo", "wo number", "wonum", "job"),
        required=False,
    ),
)
_ROUTINE = re.compile(rf"^(?!.*{_REPLACE})(.*\bpm\b|.*maintenance)")
_PLAIN_KINDS = re.compile(rf"failure|failed|preventive|.*{_REPLACE}.*")


class LogRow(NamedTuple):
    """A row that renews a part, in the log's own spelling."""

    turbine: str
    farm: str
    component: str
    day: date
    kind: str | None  # failure or preventive; `replacement` or None where the log does not say
    order: str
    table: Table
    row: int

    def event(self, component: str) -> Replaced:
        """Return the row as an event of the component that it is taken to mean."""
        return Replaced(
            day=self.day,
            component=component,
            is_corrective=self.kind != "preventive",
            order=self.order,
            order_is_a_job=bool(self.order) and self.table.is_chosen("order"),
        )

    def precedes(self, commissioned: date | None) -> bool:
        """Whether its turbine was commissioned later, which is noted as a fault."""
        if commissioned is None or self.day >= commissioned:
            return False
        message = (
            f"{self.day} is before {self.turbine} was commissioned on {commissioned}; mend one"
        )
        self.table.fault(self.row, "date", message)
        return True


def read_log(table: Table, *, is_picked: bool = False) -> list[LogRow]:
    """The rows that renew a part. If the user has picked them by their text, they all do."""
    _drop_undone(table)
    by_text = [table.header.positions.get(name) for name in ("kind", "description")]
    if not is_picked:
        _drop_other_work(table, is_selected=by_text[0] in table.selected_by)
        if not any(at in table.selected_by for at in by_text):
            _judge_descriptions(table)
    limits.REPLACEMENTS.check(len(table), table.name, "keep the major components with `where`")
    kinds = [None if each == SKIP else each for each in _kinds(table)]
    columns = (table.texts(name) for name in ("turbine", "farm", "component", "order"))
    found = []
    for row, (turbine, farm, component, order, day) in enumerate(
        zip(*columns, table.dates("date"), strict=True)
    ):
        for column, text in (("turbine", turbine), ("component", component)):
            if not text:
                settle = table.options.how_to_map(column, "", SKIP)
                table.fault(
                    row, column, f"no {column}; name it, or leave out such rows with {settle}"
                )
        if turbine and component and day:
            found.append(LogRow(turbine, farm, component, day, kinds[row], order, table, row))
    return found


def on_our_turbines(log: list[LogRow], turbines: TurbineNames) -> list[tuple[int, LogRow]]:
    """Each with its turbine. Work on other assets is skipped, but a near miss of an id is a
    fault."""
    found, others = [], defaultdict(list)
    for each in log:
        if (index := turbines.find(each.turbine, each.farm)) is not None:
            found.append((index, each))
        else:
            others[each.table, each.turbine].append(each.row)
    for (table, name), rows in others.items():
        settle = table.options.how_to_map("turbine", name, SKIP)
        if not found or turbines.resembles(name):
            table.fault(
                rows[0], "turbine", f"{turbines.complaint(name)} (for another asset, say {settle})"
            )
        else:
            table.report_skipped(
                rows,
                f"{name!r} is no turbine of the fleet",
                settle=f"give its id in place of skip, or confirm it, with {settle}",
            )
    return found


def is_routine(kind: str) -> bool:
    """Whether planned work of this kind is mostly no replacement at all."""
    return bool(_ROUTINE.match(kind.casefold()))


def _drop_undone(table: Table) -> None:
    meanings, texts = table.meanings("status", "done"), table.texts("status")
    is_selected = table.header.positions.get("status") in table.selected_by
    if (
        unknown := [row for row, meaning in enumerate(meanings) if meaning is None]
    ) and not is_selected:
        words = list(dict.fromkeys(texts[row] for row in unknown))
        settle = table.options.how_to_map("status", words[0], "done")
        table.doubt(
            f"orders of the status {_quoted(words)} ({table.rows(unknown)}) were taken as done; "
            f"say done or open, as in {settle}"
        )
    undone = [row for row, meaning in enumerate(meanings) if meaning not in ("done", None)]
    table.drop(
        undone,
        f"cancelled or still open: {listing(list(dict.fromkeys(texts[row] for row in undone)), 3)}",
    )


def _kinds(table: Table) -> list[str | None]:
    return table.meanings("kind", "a replacement")


def _drop_other_work(table: Table, *, is_selected: bool) -> None:
    meanings, texts, stated = _kinds(table), table.texts("kind"), table.stated("kind")
    is_explained = "description" in table
    unsure = [
        row
        for row, meaning in enumerate(meanings)
        if not (stated[row] or is_selected)
        and (
            meaning is None
            or (meaning == "preventive" and not is_explained and is_routine(texts[row]))
        )
    ]
    if unsure:
        words = list(dict.fromkeys(texts[row] for row in unsure))
        likeliest = "failure" if meanings[unsure[0]] is None else SKIP
        settle = table.options.how_to_map("kind", words[0], likeliest)
        table.doubt(
            f"rows of the kind {listing(words)} were taken as replacements "
            f"({table.rows(unsure)}); say failure, preventive or skip, as in {settle}"
        )
    others = [row for row, meaning in enumerate(meanings) if meaning == SKIP]
    table.drop(
        others,
        f"not a replacement: {listing(list(dict.fromkeys(texts[row] for row in others)), 3)}",
    )


def _judge_descriptions(table: Table) -> None:
    """A kind such as PM or CM does not say whether the part was replaced, and a description may."""
    rows = zip(
        table.texts("description"),
        table.texts("component"),
        table.texts("kind"),
        table.stated("kind"),
        strict=True,
    )
    small: list[int] = []
    unclear: list[int] = []
    for row, (text, component, kind, stated) in enumerate(rows):
        said, is_plain = text.casefold(), bool(_PLAIN_KINDS.fullmatch(kind.casefold()))
        if re.search(_NO_REPLACEMENT, said):
            (unclear if is_plain else small).append(row)
        elif text and not (is_plain or stated) and not _says_replaced(said, component):
            unclear.append(row)
    if not (small or unclear):
        return
    texts, name = (
        table.texts("description"),
        table.header.reference(table.header.positions["description"]),
    )
    patterns = dict.fromkeys(f"*{each.lower()} replaced*" for each in table.texts("component"))
    settle = f"keep just the replacements, as in {table.options.how('where', name, *patterns)}"
    if unclear:
        table.doubt(
            f"{table.rows(unclear)} were taken as replacements, though they say "
            f"{_quoted([texts[row] for row in unclear])}; {settle}"
        )
    table.drop(small, f"they say {_quoted([texts[row] for row in small])}", settle=settle)


def _says_replaced(said: str, component: str) -> bool:
    """Of the component itself, and not of some part of it."""
    name = ".?".join(map(re.escape, fold(component)))
    replaced = either(
        rf"{name}( was| is)? {_REPLACE}",
        rf"{_REPLACE}\w*( of| the)* {name}(?! \w+ing)",
        rf"\bnew {name}",
        rf"^{_REPLACE}\w*($|[;,.]| after| due)",
    )
    return bool(re.search(replaced, said))


def _quoted(texts: list[str]) -> str:
    return listing([repr(text[:50]) for text in dict.fromkeys(texts)], 3)
