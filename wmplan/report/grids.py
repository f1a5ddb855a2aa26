"""A calendar as a grid of parts by visit."""

from collections.abc import Sequence

from wmplan.domain.arrays import Bools
from wmplan.report.model import TextTable

_WIDTH = 80


def calendar_grids(
    title: str, parts: Sequence[str], visits: Sequence[str], replaced: Bools
) -> list[TextTable]:
    """As many tables as it takes to fit a terminal. `replaced` is (parts, visits)."""
    if not visits:
        return []
    room = _WIDTH - min(30, max(len(name) for name in [*parts, "Component"]))
    each = room // (max(map(len, visits)) + 2)
    return [
        TextTable(
            ["Component", *(f">{visit}" for visit in visits[start : start + each])],
            [
                [name, *("●" if chosen else "·" for chosen in row[start : start + each])]
                for name, row in zip(parts, replaced, strict=True)
            ],
            title if start == 0 else "",
            most_rows=len(parts),
        )
        for start in range(0, len(visits), each)
    ]
