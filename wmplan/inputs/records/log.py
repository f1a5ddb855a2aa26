"""A log of work, as the replacements that it holds."""

import re
from dataclasses import dataclass
from datetime import date

from wmplan.errors import listing
from wmplan.inputs.records.register import COMPONENT, DATE_NAMES, FARM, TURBINE
from wmplan.inputs.tables import Column, Table

LOG = (
    TURBINE,
    COMPONENT,
    Column("date", (*DATE_NAMES, "replaced", "replaced on", "replacement date"), typed=True),
    Column("kind", ("type", "work type", "maintenance type", "reason"), required=False),
    FARM,
    Column("status", ("order status", "work order status"), required=False),
)
# The first that matches decides, so "unplanned" is not taken for "planned".
_KINDS = {
    "other": r"inspe[ck]t|.*\b(oil|filters?|grease)\b"
    r"|(?!.*(replace|exchang|swap))(.*\b)?(inspe[ck]t|repair|servic|reset|clean|check)",
    "failure": r".*(fail|correcti|un-?planned|un-?scheduled|breakdown|fault|damage|\bcm\b)",
    "preventive": r".*(prevent|planned|scheduled|proactive|opportun|upgrade|retrofit|\bpm\b)",
}
_PLAINLY_REPLACED = re.compile(r"$|.*(replace|exchang|swap|renew)")
_NOT_DONE = re.compile(r"cancel|void|reject|open|pending")


@dataclass(frozen=True)
class Replacement:
    turbine: str
    farm: str
    component: str
    day: date
    kind: str  # failure, preventive or unknown
    table: Table
    row: int

    @property
    def failed(self) -> bool:
        return self.kind != "preventive"

    def precedes(self, commissioned: date | None) -> bool:
        """Whether its turbine was commissioned later, which is noted as a fault."""
        if commissioned is None or self.day >= commissioned:
            return False
        message = (
            f"{self.day} is before {self.turbine} was commissioned on {commissioned}; mend one"
        )
        self.table.fault(self.row, "date", message)
        return True


def read_log(table: Table, picked: list[bool] | None = None) -> list[Replacement]:
    """The rows that renew a part. Where the user has `picked` rows, those are all replacements."""
    wanted = picked or [True] * len(table)
    kinds = _kinds_of_work(table, wanted, trusted=picked is not None)
    rows = zip(table.texts("turbine"), table.texts("component"), table.dates("date"), strict=True)
    farms, found = table.texts("farm"), []
    for row, (turbine, component, day) in enumerate(rows):
        if not wanted[row] or kinds[row] == "other":
            continue
        for column, text in (("turbine", turbine), ("component", component)):
            if not text:
                table.fault(row, column, f"no {column}; name it, or delete the row")
        if turbine and component and day:
            found.append(Replacement(turbine, farms[row], component, day, kinds[row], table, row))
    return found


def _kinds_of_work(table: Table, wanted: list[bool], *, trusted: bool = False) -> list[str]:
    """Each row of a log as failure, preventive, unknown, or other: work that renews no part.

    `trusted` rows were picked by the user, so they are all replacements.
    """
    texts = table.texts("kind")
    known = [kind for kind in _KINDS if not (trusted and kind == "other")]
    kinds = {
        text: next((kind for kind in known if re.match(_KINDS[kind], text.casefold())), "unknown")
        for text in dict.fromkeys(texts)
    }
    by_row = [kinds[text] for text in texts]
    others = [row for row, kind in enumerate(by_row) if wanted[row] and kind == "other"]
    named = listing(list(dict.fromkeys(texts[row] for row in others)), 3)
    table.report_skipped(others, f"not a replacement: {named}")
    undone = [
        row for row, text in enumerate(table.texts("status")) if _NOT_DONE.match(text.casefold())
    ]
    table.report_skipped(undone, "cancelled or still open")
    odd = [
        text
        for text, kind in kinds.items()
        if kind == "unknown" and not _PLAINLY_REPLACED.match(text.casefold())
    ]
    if odd and not trusted:
        table.warnings.append(
            f"{table.name}: rows of the kind {listing(odd)} were taken as replacements; delete any "
            "that are not"
        )
    for row in undone:
        by_row[row] = "other"
    return by_row
