"""A result in the one shape from which every output format is made."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

SCHEMA_VERSION = 1
Record = dict[str, Any]
Emphasis = Literal["alert", "best", "muted"]


@dataclass(frozen=True)
class Table:
    """Cells are finished text. A heading that starts with `>` is set to the right."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str = ""
    emphasis: dict[int, Emphasis] = field(default_factory=dict)  # by row
    most_rows: int = 100  # on a terminal


@dataclass(frozen=True)
class Report:
    command: str
    title: str
    decision: Sequence[str]  # what to do, in a sentence or two
    tables: Sequence[Table]
    data: Record  # the JSON's keys
    records: Sequence[Record]  # the CSV's rows
    notes: Sequence[str] = ()  # under the tables
    warnings: Sequence[str] = ()
    columns: Sequence[str] = ()  # the CSV's header when there are no rows
    silent: bool = False  # nothing to tell, so the table form prints nothing
    exit_code: int = 0
