"""The names that records share: of columns, turbines and components."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cached_property

from wmplan.errors import listing, suggestion
from wmplan.inputs.records.vocabulary import known_column
from wmplan.inputs.tables import fold

DATE_NAMES = ("datetime", "date time", "timestamp", "time stamp", "date and time", "datum", "day")
VALUE_NAMES = ("reading", "signal", "measurement", "indicator", "rms", "vibration")
TURBINE = known_column("turbine", "turbine", guessed_from="names")
FARM = known_column("farm", "farm", required=False)
COMPONENT = known_column("component", "component", guessed_from="names")


def unique_ids(turbines: list[tuple[str | None, str]]) -> list[str]:
    """For each (farm, id), the id alone, or FARM/ID where several farms use it."""
    uses = Counter(id for _, id in turbines)
    return [f"{farm}/{id}" if uses[id] > 1 else id for farm, id in turbines]


class Names:
    """Finds a name whatever its letter case, spaces and punctuation, if that leaves no doubt."""

    _LIKENESS = 0.8  # of a slip; "generator bearing" is another part than "generator"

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
        return not name or bool(get_close_matches(fold(name), self._loose, 1, self._LIKENESS))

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
        self.farms = [farm for farm, _ in listed]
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

    def is_spelt_as(self, index: int, name: str) -> bool:
        """Tell whether a name differs from a turbine's in letter case and spaces at most."""
        farm = self.farms[index]
        id = self._names[index].removeprefix(f"{farm}/")
        own = ("".join(each.casefold().split()) for each in (id, f"{farm}/{id}"))
        return "".join(name.casefold().split()) in own

    def is_shared(self, name: str) -> bool:
        return fold(name) in self._sharing

    def complaint(self, name: str) -> str:
        if self.is_shared(name):
            choices = listing(self._sharing[fold(name)], 3)
            return f"several farms have a {name!r}; write one of {choices}, or give the farm"
        return super().complaint(name)


def split_names(cell: str) -> list[str]:
    return [name.strip() for name in re.split("[,;]", cell) if name.strip()]


def spelt_alike(names: list[str]) -> list[str]:
    """Names that differ in case or spacing only take one spelling: the first."""
    spellings: dict[str, str] = {}
    first = {name: spellings.setdefault(fold(name), name) for name in dict.fromkeys(names)}
    return [first[name] for name in names]
