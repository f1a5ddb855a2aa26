"""One spelling for each farm's name, checked against the spec's `farms`."""

from collections.abc import Sequence
from typing import Protocol

from wmplan.errors import listing
from wmplan.inputs.records.names import Names, spelt_alike
from wmplan.inputs.spec.context import Context


class AtAFarm(Protocol):
    """A turbine, as far as its farm goes."""

    id: str
    farm: str | None


def settle_farms(context: Context, entries: Sequence[AtAFarm]) -> None:
    """Spell each farm's name one way, and check the names against the spec's `farms`."""
    sections = context.spec.farms
    # A crew must know where every turbine is. Without one, `farms` only overrides some keys.
    has_crew = bool(sections) and all(farm.visit_cost is not None for farm in sections.values())
    spelling = _spelling_of_farms(entries, list(sections), has_crew=has_crew)
    for entry in entries:
        entry.farm = spelling[entry.farm]
    if has_crew:
        _require_a_section_for_each_farm(context, entries)
    else:
        _require_turbines_for_each_section(context, entries)


def _spelling_of_farms(
    entries: Sequence[AtAFarm], stated: list[str], *, has_crew: bool
) -> dict[str | None, str | None]:
    """Map each farm as it was written to one spelling, which is that of `farms` if it can be."""
    written = sorted({entry.farm or "" for entry in entries})
    known = Names("farm", stated)
    spelling: dict[str | None, str | None] = {}
    for name, alike in zip(written, spelt_alike(written), strict=True):
        spelling[name] = known.spelling(name) or alike or None
    if len(stated) == 1 and (has_crew or written == [""]):  # a lone farm needs no naming
        spelling[""] = stated[0]
    spelling[None] = spelling.get("")
    return spelling


def _require_a_section_for_each_farm(context: Context, entries: Sequence[AtAFarm]) -> None:
    stated = list(context.spec.farms)
    for farm in dict.fromkeys(entry.farm for entry in entries):
        if farm in context.spec.farms:
            continue
        ids = listing([entry.id for entry in entries if entry.farm == farm], 4)
        if farm:
            fault = Names("farm", stated).complaint(farm)
        else:
            fault = f"no farm; give one of {listing(stated)}"
        context.document.fault(("turbines",), f"{ids}: {fault}")


def _require_turbines_for_each_section(context: Context, entries: Sequence[AtAFarm]) -> None:
    used = dict.fromkeys(entry.farm for entry in entries if entry.farm)
    for name in context.spec.farms:
        if name in used:
            continue
        mend = Names("farm", used).complaint(name) if used else "no turbine names a farm"
        context.document.fault(("farms", name), f"no turbine is there: {mend}")
