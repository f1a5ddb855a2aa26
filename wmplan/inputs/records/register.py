"""Turbine registers, and the names that other records share with them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from difflib import get_close_matches
from functools import cached_property

from wmplan import limits
from wmplan.errors import listing, suggestion
from wmplan.inputs.tables import Column, Table, fold

_TURBINE_NAMES = (
    *("turbine", "turbine id", "wind turbine name", "turbine name", "turbine identifier"),
    *("turbine no", "turbine number", "wind turbine", "wtg", "wtg id", "gsrn", "asset", "asset id"),
)
TURBINE = Column("turbine", (*_TURBINE_NAMES, "unit", "id", "name"))
FARM = Column("farm", ("wind farm", "farm name", "wind park", "park", "site"), required=False)
COMPONENT = Column("component", ("part", "component name", "subassembly", "assembly"))
DATE_NAMES = ("datetime", "date time", "timestamp", "time stamp", "date and time", "datum", "day")
VALUE_NAMES = ("reading", "signal", "measurement", "indicator", "rms", "vibration")

REGISTER = (
    Column("id", (*_TURBINE_NAMES, "name", "title", "unit")),
    Column(
        "commissioned",
        (
            *("commissioning date", "commissioned on", "commissioning", "commission date"),
            *("commercial operations date", "commercial operation date", "cod", "in service"),
            *("date of original connection to grid", "grid connection date", "start date"),
            *("installed", "installation date", "date of commissioning", "date"),
        ),
        typed=True,
        required=False,
    ),
    Column(
        "decommissioned",
        ("decommissioning date", "date of decommissioning", "decommissioned on", "retired"),
        required=False,
    ),
    FARM,
    Column("type", ("turbine type",), required=False),
    Column("model", ("turbine model", "model name", "type designation"), required=False),
    Column("life", ("design life", "planned life", "lifetime", "service life"), required=False),
    Column("status", ("turbine status", "operational status", "state"), required=False),
    Column("failed", required=False),
)
_SERVICES = {
    "in service": r"$|in.?(service|operation)|operat|active|running|online|commissioned|producing",
    "past its life": r"decommission|dismantl|retired|removed|demolish|scrapped|repowered",
    "not commissioned": r"planned|approved|consented|proposed|.*construction|not commissioned",
}
_NOT_TURBINES = ("substation", "cable", "metmast", "electrolyzer")


@dataclass(frozen=True)
class Registered:
    id: str
    commissioned: date | None
    decommissioned: date | None
    farm: str | None
    failed: list[str]
    models: tuple[str, ...]  # its type and its model, as far as they are given
    life: str
    service: str | None  # what its status says, if that is not "in service"
    row: int  # its index in the table


def matches(text: str, pattern: str) -> bool:
    """Of the whole text, in any letter case, with `*` for any text."""
    first, *pieces = (
        " ".join(each.split()).casefold() if "*" not in pattern else each.casefold()
        for each in pattern.split("*")
    )
    rest = " ".join(text.split()).casefold()
    if not pieces:
        return rest == first
    if not rest.startswith(first):
        return False
    rest = rest[len(first) :]
    for piece in pieces[:-1]:
        if piece not in rest:
            return False
        rest = rest[rest.index(piece) + len(piece) :]
    return rest.endswith(pieces[-1])


def unique_ids(turbines: list[tuple[str | None, str]]) -> list[str]:
    """For each (farm, id), the id alone, or FARM/ID where several farms use it."""
    uses = Counter(id for _, id in turbines)
    return [f"{farm}/{id}" if uses[id] > 1 else id for farm, id in turbines]


class Names:
    """Finds a name whatever its letter case, spaces and punctuation, if that leaves no doubt."""

    def __init__(self, kind: str, names: Iterable[str]) -> None:
        self._kind = kind
        self._names = list(names)
        self._exact = {name: index for index, name in enumerate(self._names)}
        self._complaints: dict[str, str] = {}

    @cached_property
    def _loose(self) -> dict[str, int | None]:
        loose: dict[str, int | None] = {}
        for name, index in self._exact.items():
            loose[fold(name)] = None if fold(name) in loose else index
        return loose

    def find(self, name: str) -> int | None:
        return self._exact[name] if name in self._exact else self._loose.get(fold(name))

    def spelling(self, name: str) -> str | None:
        """The name as we know it."""
        return None if (index := self.find(name)) is None else self._names[index]

    def resembles(self, name: str) -> bool:
        """Whether an unknown name looks like a slip of the pen, and not like something else."""
        return not name or bool(get_close_matches(fold(name), self._loose, n=1, cutoff=0.8))

    def complaint(self, name: str) -> str:
        if name not in self._complaints:
            # Each hint searches all names, and no one reads more than a screen of them.
            hint = suggestion(name, self._exact) if len(self._complaints) < 30 else "check it"
            self._complaints[name] = f"unknown {self._kind} {name!r}; {hint}"
        return self._complaints[name]


class TurbineNames(Names):
    """A turbine goes by its id, or by FARM/ID, which it must where several farms use the id."""

    def __init__(self, turbines: Iterable[tuple[str | None, str]]) -> None:
        """Each turbine's farm, and its unique id."""
        listed = list(turbines)
        super().__init__("turbine", (id for _, id in listed))
        self._in_full = Names(
            "turbine", (id if id.startswith(f"{farm}/") else f"{farm}/{id}" for farm, id in listed)
        )
        self._sharing = defaultdict(list)
        for farm, id in listed:
            if farm and id.startswith(f"{farm}/"):
                self._sharing[fold(id.removeprefix(f"{farm}/"))].append(id)

    def find(self, name: str, farm: str | None = None) -> int | None:
        """`farm` is what a record gives beside the name."""
        if farm and (found := self._in_full.find(f"{farm}/{name}")) is not None:
            return found
        found = super().find(name)
        return self._in_full.find(name) if found is None else found

    def is_shared(self, name: str) -> bool:
        return fold(name) in self._sharing

    def complaint(self, name: str) -> str:
        if self.is_shared(name):
            choices = listing(self._sharing[fold(name)], 3)
            return f"several farms have a {name!r}; write one of {choices}, or give the farm"
        return super().complaint(name)


def read_register(table: Table) -> list[Registered]:
    """Each turbine, under an id that is unique."""
    limits.TURBINES.check(len(table), table.name, "plan the fleet in parts")
    ids, farms, types, models, lives, failed = (
        table.texts(name) for name in ("id", "farm", "type", "model", "life", "failed")
    )
    starts, ends = (
        table.dates(name, allow_missing=True) for name in ("commissioned", "decommissioned")
    )
    services = _services(table)
    turbines: dict[tuple[str | None, str], Registered] = {}
    others = []
    for row, id in enumerate(ids):
        key = farms[row] or None, id
        if fold(types[row]) in _NOT_TURBINES:
            others.append(row)
        elif not id:
            table.fault(row, "id", "no id; give the turbine one, or delete the row")
        elif key in turbines:
            first = table.row_numbers[turbines[key].row]
            table.fault(row, "id", f"{id!r} is in row {first} too; give each turbine one row")
        else:
            turbines[key] = Registered(
                id=id,
                commissioned=starts[row],
                decommissioned=ends[row],
                farm=key[0],
                failed=split_names(failed[row]),
                models=tuple(filter(None, (types[row], models[row]))),
                life=lives[row],
                service=services[row],
                row=row,
            )
    table.report_skipped(others, "not a turbine")
    if not len(table):
        table.faults.append(f"{table.name}: no turbines under the header; add a row for each")
    unique = unique_ids(list(turbines))
    return [
        each if each.id == id else replace(each, id=id)
        for each, id in zip(turbines.values(), unique, strict=True)
    ]


def split_names(cell: str) -> list[str]:
    return [name.strip() for name in re.split("[,;]", cell) if name.strip()]


def _services(table: Table) -> list[str | None]:
    texts = table.texts("status")
    meaning = {
        text: next(
            (each for each, words in _SERVICES.items() if re.match(words, text.casefold())), None
        )
        for text in dict.fromkeys(texts)
    }
    if unknown := [text for text, each in meaning.items() if each is None]:
        table.warnings.append(
            f"{table.name}: turbines of the status {listing(unknown)} were taken as in service"
        )
    return [None if meaning[text] == "in service" else meaning[text] for text in texts]
