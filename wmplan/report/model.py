"""A result in the one shape from which every output format is made."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any, Literal

from wmplan.errors import doubts_among

if TYPE_CHECKING:
    from wmplan.domain.spec import Spec

SCHEMA_VERSION = 1
Record = dict[str, Any]
Emphasis = Literal["alert", "best", "muted"]


@dataclass(frozen=True)
class TextTable:
    """Cells are finished text. A heading that starts with `>` is set to the right."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str = ""
    emphasis: dict[int, Emphasis] = field(default_factory=dict)  # by row
    most_rows: int = 100  # on a terminal
    optional: Sequence[str] = ()  # headings that a narrow terminal leaves out, the first one first
    leads: bool = False  # on a page, it comes before the charts
    is_folded: bool = False  # a terminal gives only its title, and a page opens it on request
    whole_in: str = "--format csv or json"  # where a terminal's reader finds the other rows


@dataclass(frozen=True)
class Instruction:
    """One thing to do."""

    title: str
    reason: str
    command: str  # that says it was done; it may be empty
    is_routine: bool  # a terminal shows only the first few of these


@dataclass(frozen=True)
class Foldout:
    """Sentences and tables under a title, which a page folds away."""

    title: str
    lines: Sequence[str]
    tables: Sequence[TextTable]


@dataclass(frozen=True)
class Series:
    label: str
    x: Sequence[Any]  # numbers or dates
    y: Sequence[float]
    style: Literal["line", "dotted", "dashed", "steps", "points", "bars"] = "line"


@dataclass(frozen=True)
class Band:
    label: str
    x: Sequence[float]
    low: Sequence[float]
    high: Sequence[float]


@dataclass(frozen=True)
class Plot:
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    x_ticks: dict[int, str] = field(default_factory=dict)
    y_ticks: dict[int, str] = field(default_factory=dict)
    shaded: Sequence[tuple[date, date]] = ()
    bands: Sequence[Band] = ()  # at most two, the wider first


@dataclass(frozen=True)
class Mark:
    """A point on a named row, with the span around it."""

    row: str
    at: float | date
    span: tuple[float, float] | tuple[date, date] | None = None
    kind: str = ""  # marks of a kind share a colour and a legend entry


@dataclass(frozen=True)
class Rows:
    """A timeline, or a spread of values for each of several names."""

    title: str
    x_label: str
    marks: Sequence[Mark]
    shaded: dict[str, list[tuple[date, date]]] = field(default_factory=dict)  # by row
    at_least: Sequence[date] = ()  # dates that the axis must cover


Chart = Plot | Rows


@dataclass(frozen=True)
class CalendarEntry:
    """An entry in a calendar."""

    key: tuple[str, ...]  # the same for this piece of work in every later plan
    first_day: date
    last_day: date
    summary: str
    description: str


@dataclass(frozen=True)
class Report:
    command: str
    title: str
    decision: Sequence[str]  # what to do, in a sentence or two
    tables: Sequence[TextTable]
    data: Record  # the JSON's keys
    records: Sequence[Record]  # the CSV's rows
    instructions: Sequence[Instruction] = ()  # they come before the decision
    notes: Sequence[str] = ()  # under the tables
    warnings: Sequence[str] = ()
    columns: Sequence[str] = ()  # the CSV's header when there are no rows
    silent: bool = False  # nothing to tell, so the table form prints nothing
    exit_code: int = 0
    spec: "Spec | None" = None  # for a page's assumptions
    shows_assumptions: bool = False  # among its own tables
    charts: Sequence[Chart] = ()
    visits: Callable[[], Iterable[CalendarEntry]] | None = None  # worked out only for a calendar
    reasons: Callable[[], Iterable[Foldout]] = tuple  # worked out only for a page
    snippet: str = ""  # YAML for a spec; the table form then prints all else as comments

    @property
    def doubts(self) -> list[str]:
        return doubts_among(self.warnings)

    @property
    def opening(self) -> list[str]:
        """The first lines as plain text: what to do, with the caveats that it rests on."""
        lines = [*(f"{item.title} {item.reason}" for item in self.instructions), *self.decision]
        return [*lines[:1], *self.caveats, *lines[1:]]

    @property
    def caveats(self) -> list[str]:
        """The doubts and the preset figures that the result rests on."""
        caveats = []
        if self.spec and (preset := self.spec.preset):
            caveats.append(
                f"Not ready to act on: this still rests on {len(preset.keys)} of the {preset.name} "
                f"preset's figures. Put in your own, first for {', '.join(preset.keys[:3])}."
            )
        if count := len(self.doubts):
            doubts = "1 doubt" if count == 1 else f"{count} doubts"
            where = "what to review" if self.instructions else "the warnings"
            caveats.append(f"{doubts} about your files may change this result; see {where}.")
        return caveats
