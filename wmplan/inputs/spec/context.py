"""What the parts of a spec share while they are read: its faults, warnings and files."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from wmplan import limits
from wmplan.domain.calendar import Calendar, Closure, Duration
from wmplan.domain.spec import Source, Word
from wmplan.errors import InputError
from wmplan.inputs.spec.document import Document
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.schema import SpecSection
from wmplan.inputs.tables import Column, Table, TableOptions, read_table
from wmplan.inputs.tables.layouts import Layout

_LONGEST_LIFE = Duration(3000, "year")  # NextPM looks twice as far, and dates end in 9999
# Memory must not grow with every farm's weather, yet one site's decades of ten-minute readings
# should be read once for all its types.
_REMEMBERED_ROWS = 2_500_000


@dataclass
class Context:
    document: Document
    spec: SpecSection
    calendar: Calendar
    is_date_given: bool = False  # for this run, in place of the spec's `as_of`
    sources: list[Source] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    _tables: dict[str, Table] = field(default_factory=dict)

    @property
    def written_on(self) -> date:
        """The date on which the spec's ages hold."""
        return self.spec.as_of or self.calendar.as_of

    def whole_life(self, life: Duration, place: str) -> int:
        """A turbine's life in periods, within the limits."""
        period = self.calendar.period
        periods = period.whole(life)
        limits.PERIODS.check(periods, place, "use a longer period or a shorter life")
        if not 1 <= periods <= period.whole(_LONGEST_LIFE):
            raise InputError(
                f"{place}: {periods} periods is past the limit of 1 period to 3,000 years"
            )
        return periods

    def closure(self, first: int | date, last: int | date) -> Closure:
        """From one date or period to another. Periods are counted from the spec's `as_of`."""
        if self.spec.as_of is None and isinstance(first, int):
            self.warn(
                "the spec has no as_of, so its closed periods never advance; give dates, or add "
                f"`as_of: {self.calendar.as_of}`"
            )
        return Closure(first, last, self.written_on)

    def warn(self, message: str) -> None:
        self.document.warnings.append(message)

    @contextmanager
    def gathering_faults(self) -> Iterator[None]:
        """Let reading go on past a fault, so that the user hears of them all at once."""
        try:
            yield
        except InputError as error:
            self.document.faults.extend(error.faults)

    @contextmanager
    def table(
        self,
        role: str,
        file: str | FileSection,
        columns: Sequence[Column],
        layout: Layout | None = None,
    ) -> Iterator[Table]:
        """A table that the spec names. The faults noted on it are raised on leaving."""
        section = FileSection.model_validate({"file": file}) if isinstance(file, str) else file
        options = table_options(section)
        path = self.document.frames.get(section.file) or self.document.path.parent / section.file
        if isinstance(path, Path):
            self.files.append(path)
        key = repr((path, options, [column.name for column in columns]))
        if key not in self._tables:  # several types may read one site's weather
            if sum(map(len, self._tables.values())) > _REMEMBERED_ROWS:
                self._tables.clear()
            self._tables[key] = read_table(path, columns, options, layout)
        table = self._tables[key]
        yield table
        self.document.warnings.extend(table.warnings)
        table.raise_faults()
        if (source := source_of(role, table)) not in self.sources:
            self.sources.append(source)


def table_options(file: str | FileSection) -> TableOptions:
    """Return what a spec says about how to read one of its tables."""
    keys = () if isinstance(file, str) else FileSection.model_fields
    return TableOptions(**{key: getattr(file, key) for key in keys if key != "file"}, in_spec=True)


def source_of(role: str, table: Table) -> Source:
    return Source(
        role=role,
        file=table.name,
        rows=table.rows_found,
        columns=table.headers,
        units=table.units,
        ignored=tuple(
            table.header.title(at) for at in table.ignored if table.header.cells[at].strip()
        ),
        words=tuple(Word(column, *each) for column, own in table.words.items() for each in own),
        skipped=table.skipped,
    )
