"""The turbine and the part that a finding, a booking or an option is about."""

from collections.abc import Sequence
from typing import Protocol

from wmplan.inputs.records.names import Names, TurbineNames
from wmplan.inputs.records.parts import ComponentNames


class Named(Protocol):
    """A turbine, as far as its names go."""

    @property
    def id(self) -> str: ...
    @property
    def farm(self) -> str | None: ...
    @property
    def type(self) -> str | None: ...
    @property
    def component_names(self) -> Sequence[str]: ...


class Targets:
    """Each method raises ValueError with the mend where a name is unknown."""

    def __init__(self, turbines: Sequence[Named]) -> None:
        self._turbines = turbines
        self.ids = TurbineNames((each.farm, each.id) for each in turbines)
        self._components: dict[str | None, Names] = {}

    def turbine(self, id: str | None, farm: str | None = None) -> int:
        if not id and len(self._turbines) > 1:
            raise ValueError(f"say on which turbine, such as {self._turbines[0].id}")
        row = self.ids.find(id, farm) if id else 0
        if row is None:
            raise ValueError(self.ids.complaint(str(id)))
        return row

    def part(self, row: int, name: str) -> int:
        turbine = self._turbines[row]
        if turbine.type not in self._components:
            kind = f"component of {turbine.type}" if turbine.type else "component"
            self._components[turbine.type] = ComponentNames(kind, turbine.component_names)
        names = self._components[turbine.type]
        if (part := names.find(name)) is None:
            raise ValueError(names.complaint(name))
        return part

    def component(self, row: int, name: str) -> str:
        """Return a component's name as that turbine's design spells it."""
        return self._turbines[row].component_names[self.part(row, name)]

    def both(self, text: str, farm: str | None = None) -> tuple[int, int]:
        """Of `[TURBINE/]PART`. Ids and component names may hold a slash themselves."""
        known = Names(
            "component", {name for each in self._turbines for name in each.component_names}
        )
        splits = [(text[:at], text[at + 1 :]) for at, mark in enumerate(text) if mark == "/"]
        id, name = next(
            (split for split in [("", text), *splits] if known.find(split[1]) is not None),
            splits[-1] if splits else ("", text),
        )
        if not id and len(self._turbines) > 1:
            raise ValueError(f"say on which turbine, as in {self._turbines[0].id}/{name}")
        row = self.turbine(id, farm)
        return row, self.part(row, name)
