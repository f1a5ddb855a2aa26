"""Turbine registers, and the names that other records share with them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches

from wmplan import limits
from wmplan.errors import suggestion
from wmplan.inputs.tables import Column, Table, fold

_TURBINE_NAMES = (
    *("turbine", "turbine id", "wind turbine name", "turbine name", "turbine identifier"),
    *("turbine no", "turbine number", "wind turbine", "wtg", "wtg id", "gsrn", "asset", "asset id"),
)
TURBINE = Column("turbine", (*_TURBINE_NAMES, "unit", "id", "name"))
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
    Column("farm", ("wind farm", "farm name", "wind park", "park", "site"), required=False),
    Column("type", required=False),
    Column("failed", required=False),
)
_NOT_TURBINES = ("substation", "cable", "metmast", "electrolyzer")


@dataclass(frozen=True)
class Registered:
    id: str
    commissioned: date | None
    decommissioned: date | None
    farm: str | None
    failed: list[str]
    row: int  # its index in the table


class Names:
    """Finds a name whatever its letter case, spaces and punctuation, if that leaves no doubt."""

    def __init__(self, kind: str, names: Iterable[str]) -> None:
        self._kind = kind
        self._exact = {name: index for index, name in enumerate(names)}
        self._loose: dict[str, int | None] = {}
        self._complaints: dict[str, str] = {}
        for name, index in self._exact.items():
            self._loose[fold(name)] = None if fold(name) in self._loose else index

    def find(self, name: str) -> int | None:
        return self._exact[name] if name in self._exact else self._loose.get(fold(name))

    def resembles(self, name: str) -> bool:
        """Whether an unknown name looks like a slip of the pen, and not like something else."""
        return not name or bool(get_close_matches(fold(name), self._loose, n=1, cutoff=0.8))

    def complaint(self, name: str) -> str:
        if name not in self._complaints:
            # Each hint searches all names, and no one reads more than a screen of them.
            hint = suggestion(name, self._exact) if len(self._complaints) < 30 else "check it"
            self._complaints[name] = f"unknown {self._kind} {name!r}; {hint}"
        return self._complaints[name]


def read_register(table: Table) -> list[Registered]:
    limits.TURBINES.check(len(table), table.name, "plan the fleet in parts")
    ids, dates = table.texts("id"), table.dates("commissioned", allow_missing=True)
    rows = zip(ids, dates, *(table.texts(name) for name in ("farm", "type", "failed")), strict=True)
    ends = table.dates("decommissioned", allow_missing=True)
    turbines: dict[str, Registered] = {}
    others = []
    for row, (id, commissioned, farm, kind, failed) in enumerate(rows):
        if fold(kind) in _NOT_TURBINES:
            others.append(row)
        elif not id:
            table.fault(row, "id", "no id; give the turbine one, or delete the row")
        elif id in turbines:
            first = table.row_numbers[turbines[id].row]
            table.fault(row, "id", f"{id!r} is in row {first} too; give each turbine one row")
        else:
            broken = [name.strip() for name in failed.replace(";", ",").split(",") if name.strip()]
            turbines[id] = Registered(id, commissioned, ends[row], farm or None, broken, row)
    table.report_skipped(others, "not a turbine")
    if not len(table):
        table.faults.append(f"{table.name}: no turbines under the header; add a row for each")
    return list(turbines.values())
