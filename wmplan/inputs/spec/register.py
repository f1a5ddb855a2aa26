"""What the spec, or its register, says of each turbine."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from wmplan import limits
from wmplan.domain.calendar import Duration
from wmplan.domain.service import Service
from wmplan.errors import Doubt, listing
from wmplan.inputs.records.names import Names, unique_ids
from wmplan.inputs.records.parts import is_direct_drive, known_part
from wmplan.inputs.records.power import OF_RATED_POWER, read_rated_powers
from wmplan.inputs.records.register import REGISTER, Registered, read_register
from wmplan.inputs.records.register_columns import OF_DIRECT_DRIVES, OF_FARMS
from wmplan.inputs.records.statuses import doubt_statuses
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.farm_names import settle_farms
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.register_lives import own_lives, suspicion_of_a_life
from wmplan.inputs.spec.schema import TurbineSection
from wmplan.inputs.spec.types import TypeKeys, Types
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.options import BLANK
from wmplan.inputs.tables.unread import Suspicion

LONE_TURBINE = "turbine"  # the id in a spec without `turbines`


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
    _doubt_gearboxes(context, entries)
    place = context.document.place(("turbines",))
    parts = sum(len(entry.keys.components) for entry in entries)
    limits.FLEET_PARTS.check(parts, place, "keep the major components, or plan the fleet in parts")
    settle_farms(context, entries)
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
        if len(matching := types.matching(models)) > 1:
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
        _leave_unread_another_name_of_the_farm(context, table)
        rows = read_register(table, *_suspicions(context, types))
        powers = read_rated_powers(table, rows) if types.need_rated_power else [None] * len(table)
        lives = own_lives(context, table)
        entries = [_entry(table, row, types, powers[row.row], lives[row.row]) for row in rows]
        _doubt_planned_but_dated(context, table, rows)
    _doubt_undated(context, table, entries)
    return entries


def _suspicions(context: Context, types: Types) -> Iterator[Suspicion]:
    """Yield those about the columns that matter only to some specs."""
    spec = context.spec
    yield suspicion_of_a_life(context)
    if spec.campaign or spec.farms:
        yield OF_FARMS
    if types.need_rated_power or spec.preset:  # a preset's figures rest on it
        yield OF_RATED_POWER
    if all("gearbox" in map(known_part, keys.components) for keys in types.keys.values()):
        yield OF_DIRECT_DRIVES


def _leave_unread_another_name_of_the_farm(context: Context, table: Table) -> None:
    """A spec's only farm needs no naming, so a register may call it something else."""
    if len(context.spec.farms) != 1 or "farm" not in table or table.is_chosen("farm"):
        return
    names = set(table.texts("farm"))
    if len(names) == 1 and Names("farm", context.spec.farms).find(*names) is None:
        table.adopt("farm", None)


def _entry(
    table: Table, row: Registered, types: Types, rated_power: float | None, life: int | None
) -> TurbineEntry:
    if len(matching := types.matching(row.models, rated_power)) > 1:
        column = "model" if "model" in table else "type"
        table.fault(row.row, column, _several_types(row.models, matching))
    keys = types.keys[matching[0] if matching else None]
    entry = TurbineEntry(row.id, keys, row.models, row.farm, row.commissioned, row.decommissioned)
    entry.life = life
    entry.service = row.service
    for name in row.failed:
        if part := keys.names.spelling(name):
            entry.failed.add(part)
        else:
            table.fault(row.row, "failed", keys.names.complaint(name))
    return entry


def _doubt_undated(context: Context, table: Table, entries: list[TurbineEntry]) -> None:
    running = [entry for entry in entries if not entry.service]
    undated = [entry.id for entry in running if entry.commissioned is None]
    if undated and (len(undated) < len(running) or context.spec.commissioned is None):
        used = context.spec.commissioned or f"{context.written_on}, as for a new turbine"
        name_it = table.options.how("columns", "commissioned", BLANK)
        mend = f"If a column holds it, name it with {name_it}"
        if "commissioned" in table:
            mend = f"Fill it in under {table.headers['commissioned']!r}"
        told = f"{table.name} has no commissioning date for {listing(undated)}; used {used}. {mend}"
        context.warn(Doubt(told))


def _doubt_planned_but_dated(context: Context, table: Table, turbines: list[Registered]) -> None:
    stated = table.stated("status")
    is_doubtful = [False] * len(table)
    for turbine in turbines:
        is_past = (turbine.commissioned or date.max) <= context.calendar.as_of
        is_planned = turbine.service is Service.NOT_COMMISSIONED
        is_doubtful[turbine.row] = is_planned and is_past and not stated[turbine.row]
    cause = "the commissioning is past, against the status,"
    outcome = "such a turbine was left out as planned"
    doubt_statuses(table, is_doubtful, cause, outcome, "operating or planned")


def _doubt_gearboxes(context: Context, entries: list[TurbineEntry]) -> None:
    """Ask about each gearbox that a direct-drive model merely inherits."""
    models: dict[str, set[str]] = defaultdict(set)  # by the component
    alike = {(entry.type, entry.models): entry for entry in entries}
    for entry in alike.values():
        model = " ".join(entry.models)
        inherited = entry.keys.components.keys() - entry.keys.own.components.keys()
        for component in inherited if is_direct_drive(model) else ():
            if known_part(component) == "gearbox":
                models[component].add(model)
    for component, own in models.items():
        context.warn(
            Doubt(
                f"the model {listing(sorted(own), 4)} is known as a direct drive, and was planned "
                f"with a {component}; in its type, drop that with `components: {{{component}: "
                f"none}}`, or keep it with `components: {{{component}: {{}}}}`"
            )
        )


def _several_types(models: tuple[str, ...], types: list[str]) -> str:
    mend = "narrow their `match` until one does"
    return f"{' '.join(models)!r} matches the types {listing(types)}; {mend}"
