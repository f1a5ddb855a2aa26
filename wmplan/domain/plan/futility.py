"""The components that plainly never pay for being replaced early."""

from collections.abc import Iterable
from enum import Enum, auto

from wmplan.domain.design import Component, Design
from wmplan.domain.fleet import Fleet
from wmplan.domain.seasonal import Seasons


class Futility(Enum):
    """Why replacing a working part can never pay."""

    NO_WEAR = auto()
    NO_CHEAPER = auto()


def futile_components(fleet: Fleet, planned: Iterable[str] = ()) -> dict[str, Futility]:
    """Return the components whose early replacement pays on no type of turbine.

    A finding or a published model may have one replaced all the same, so `planned` are left out.
    """
    year = fleet.calendar.period.year()
    futile = {}
    worth_planning = set(planned)
    for of_type in fleet.by_type():
        for part in of_type.design.components:
            if why := _futility(part, of_type.design, year):
                futile[part.name] = why
            else:
                worth_planning.add(part.name)
    return {name: why for name, why in futile.items() if name not in worth_planning}


def _futility(part: Component, design: Design, year: Seasons) -> Futility | None:
    if not part.lifetime.wears_out:
        return Futility.NO_WEAR
    # A lone part pays for its own visit. Any other may join a visit for nothing.
    visit = design.mobilization.over(year).min() if len(design.components) == 1 else 0
    dearer_visit = max(design.corrective_mobilization.over(year).max() - visit, 0)
    dearest_failure = part.corrective_cost.over(year).max() + dearer_visit
    if part.preventive_cost.over(year).min() >= dearest_failure:
        return Futility.NO_CHEAPER
    return None
