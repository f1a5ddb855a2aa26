"""What the spec, or its register, says of each turbine."""

from dataclasses import dataclass, field
from datetime import date

from wmplan import limits
from wmplan.domain.calendar import Duration
from wmplan.domain.service import Service
from wmplan.errors import Doubt, listing
from wmplan.inputs.records.names import Names, spelt_alike, unique_ids
from wmplan.inputs.records.register import REGISTER, Registered, read_register
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.schema import TurbineSection
from wmplan.inputs.spec.types import TypeKeys, Types
from wmplan.inputs.spec.values import parse_length
from wmplan.inputs.tables import Table

LONE_TURBINE = "turbine"  # the id in a spec without `turbines`
_MOST_YEARS = 60  # a register's life without a unit is in years up to here


@dataclass
class TurbineEntry:
    """What the user says of one turbine. Components go by name."""

    id: str
    keys: TypeKeys
    models: tuple[str, ...] = ()
    farm: str | None = None
    commissioned: date | None = None
    decommissioned: date | None = None
    life: int | None = None
    service: Service | None = None
    ages: dict[str, Duration] = field(default_factory=dict)
    failed: set[str] = field(default_factory=set)

    @property
    def type(self) -> str | None:
        """The name of its type, or None for the spec's own keys."""
        return self.keys.name

    @property
    def component_names(self) -> list[str]:
        """The names of its type's components."""
        return list(self.keys.components)


def read_entries(context: Context, types: Types) -> list[TurbineEntry]:
    turbines = context.spec.turbines
    if turbines is None:
        entries = [TurbineEntry(LONE_TURBINE, types.keys[None])]
    elif isinstance(turbines, list):
        entries = _listed(context, turbines, types)
    else:
        entries = _registered(context, turbines, types)
    types.warn_of_unmatched()
    place = context.document.place(("turbines",))
    parts = sum(len(entry.keys.components) for entry in entries)
    limits.FLEET_PARTS.check(parts, place, "keep the major components, or plan the fleet in parts")
    _settle_farms(context, entries)
    farms = {entry.farm for entry in entries}
    limits.FARMS.check(len(farms), place, "check the farm column, or plan the fleet in parts")
    return entries


def _listed(context: Context, sections: list[TurbineSection], types: Types) -> list[TurbineEntry]:
    document, entries, seen = context.document, [], set()
    ids = unique_ids([(each.farm, each.id) for each in sections])
    for index, (id, section) in enumerate(zip(ids, sections, strict=True)):
        where = ("turbines", index)
        if (section.farm, section.id) in seen or (id != section.id and not section.farm):
            document.fault((*where, "id"), f"{section.id!r} is listed twice; rename one")
        seen.add((section.farm, section.id))
        models = (section.type,) if section.type else ()
        if len(matching := types.matching(*models)) > 1:
            document.fault((*where, "type"), _several_types(models, matching))
        keys = types.keys[matching[0] if matching else None]
        entry = TurbineEntry(
            id, keys, models, section.farm, section.commissioned, section.decommissioned
        )
        if section.life:
            entry.life = context.whole_life(section.life, document.place((*where, "life")))
        for name, age in section.ages.items():
            if part := keys.names.spelling(name):
                entry.ages[part] = age
            else:
                document.fault((*where, "ages", name), keys.names.complaint(name))
        for name in section.failed:
            if part := keys.names.spelling(name):
                entry.failed.add(part)
            else:
                document.fault((*where, "failed"), keys.names.complaint(name))
        entries.append(entry)
    return entries


def _registered(context: Context, file: str | FileSection, types: Types) -> list[TurbineEntry]:
    with context.table("turbines", file, REGISTER) as table:
        entries = []
        for row in read_register(table):
            if len(matching := types.matching(*row.models)) > 1:
                column = "model" if "model" in table else "type"
                table.fault(row.row, column, _several_types(row.models, matching))
            keys = types.keys[matching[0] if matching else None]
            entry = TurbineEntry(
                row.id, keys, row.models, row.farm, row.commissioned, row.decommissioned
            )
            entry.life, entry.service = _own_life(context, table, row), row.service
            for name in row.failed:
                if part := keys.names.spelling(name):
                    entry.failed.add(part)
                else:
                    table.fault(row.row, "failed", keys.names.complaint(name))
            entries.append(entry)
        _doubt_planned_but_dated(context, table, entries)
    running = [entry for entry in entries if not entry.service]
    undated = [entry.id for entry in running if entry.commissioned is None]
    if undated and (len(undated) < len(running) or context.spec.commissioned is None):
        used = context.spec.commissioned or f"{context.written_on}, as for a new turbine"
        settle = table.options.how("columns", "commissioned", "...")
        context.warn(
            Doubt(
                f"{table.name} has no commissioning date for {listing(undated)}; used {used}. If "
                f"a column holds it, name it with {settle}"
            )
        )
    return entries


def _doubt_planned_but_dated(context: Context, table: Table, entries: list[TurbineEntry]) -> None:
    rows = [
        row
        for row, (each, stated) in enumerate(zip(entries, table.stated("status"), strict=False))
        if each.service is Service.NOT_COMMISSIONED
        and not stated
        and (each.commissioned or date.max) <= context.calendar.as_of
    ]
    if rows:
        settle = table.options.how_to_map("status", table.texts("status")[rows[0]], "operating")
        table.doubt(
            f"{listing([entries[row].id for row in rows], 4)} were left out as planned, though "
            f"their commissioning is past; say operating or planned, as in {settle}"
        )


def _several_types(models: tuple[str, ...], types: list[str]) -> str:
    return (
        f"{' '.join(models)!r} matches the types {listing(types)}; narrow their `match` until "
        "one "
        "does"
    )


def _own_life(context: Context, table: Table, row: Registered) -> int | None:
    if not row.life:
        return None
    try:
        life = parse_length(row.life)
    except ValueError as error:
        table.fault(row.row, "life", str(error))
        return None
    stated = table.unit("life")
    unit = life.unit or (stated.name if stated else None)
    if unit is None and "period" not in row.life:
        unit = table.assume_unit("life", "years" if life.amount <= _MOST_YEARS else "months").name
    return context.whole_life(
        Duration(life.amount, unit), f"{table.name}, row {table.row_numbers[row.row]}"
    )


def _settle_farms(context: Context, entries: list[TurbineEntry]) -> None:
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
    entries: list[TurbineEntry], stated: list[str], *, has_crew: bool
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


def _require_a_section_for_each_farm(context: Context, entries: list[TurbineEntry]) -> None:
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


def _require_turbines_for_each_section(context: Context, entries: list[TurbineEntry]) -> None:
    used = dict.fromkeys(entry.farm for entry in entries if entry.farm)
    for name in context.spec.farms:
        if name in used:
            continue
        mend = Names("farm", used).complaint(name) if used else "no turbine names a farm"
        context.document.fault(("farms", name), f"no turbine is there: {mend}")
