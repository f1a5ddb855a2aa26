"""A spec as it was understood: the input of every command."""

from dataclasses import dataclass
from pathlib import Path

from wmplan.domain.design import Design
from wmplan.domain.fleet import Fleet
from wmplan.domain.site import Site
from wmplan.domain.turbine import Signals, Turbine


@dataclass(frozen=True)
class Word:
    """One of the words in a table's column, and what it was taken for."""

    column: str
    word: str
    meaning: str
    count: int


@dataclass(frozen=True)
class Source:
    """How one of the user's tables was read."""

    role: str
    file: str
    rows: int
    columns: dict[str, str]  # our name: the file's
    units: dict[str, str]  # by our name
    ignored: tuple[str, ...]
    words: tuple[Word, ...]
    skipped: dict[str, list[int]]  # by the reason: the rows' numbers


@dataclass(frozen=True)
class PresetInUse:
    """The preset on which a spec still rests."""

    name: str
    keys: tuple[str, ...]  # those that still hold its figures, the first to replace first


@dataclass(frozen=True, repr=False)
class Spec(Fleet):
    """A fleet, with what reports say of it and of the files that it came from."""

    name: str
    identity: str  # tells its calendar entries from another spec's: its name, or else its path
    currency: str
    site: Site | None
    sources: tuple[Source, ...]
    files: tuple[Path, ...]  # all that were read, the spec's own too
    warnings: tuple[str, ...]
    states_waiting_cost: bool  # else the design has none, or takes it from the site
    preset: PresetInUse | None = None
    path: Path = Path("spec")  # of its own file, as that was given
    journal: Path | None = None  # the file that `record` appends to

    def __repr__(self) -> str:
        return f"<Spec {self.name!r} as of {self.calendar.as_of}, turbines: {len(self.turbines):,}>"

    @property
    def standing_design(self) -> Design:
        """The design in a year of whole periods."""
        return self.design.in_whole_year or self.design

    @property
    def signals(self) -> Signals | None:
        return Signals.of(self.turbines) if any(each.signals for each in self.turbines) else None

    def failed_parts(self, turbine: Turbine) -> list[str]:
        return turbine.failed_parts
