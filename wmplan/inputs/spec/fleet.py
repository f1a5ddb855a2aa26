"""Each turbine's state on the planning date, from the spec, its register and its log."""

from dataclasses import dataclass, field
from datetime import date

from wmplan import limits
from wmplan.domain.calendar import Duration, nearest
from wmplan.domain.fleet import Service, Turbine
from wmplan.errors import Doubt, listing
from wmplan.inputs.records.log import LOG, on_our_turbines, read_log
from wmplan.inputs.records.names import Names, TurbineNames, spelt_alike, unique_ids
from wmplan.inputs.records.register import REGISTER, Registered, read_register
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.design import Designs, whole_life
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.schema import TurbineSection
from wmplan.inputs.spec.types import TypeKeys, Types
from wmplan.inputs.spec.values import parse_length
from wmplan.inputs.tables import SKIP, Table

LONE_TURBINE = "turbine"  # the id in a spec without `turbines`
_MOST_YEARS = 60  # a register's life without a unit is in years up to here


@dataclass
class _Entry:
    """What the user says of one turbine. Components go by name."""

    id: str
    keys: TypeKeys
    models: tuple[str, ...] = ()
    farm: str | None = None
    commissioned: date | None = None
    decommissioned: date | None = None
    life: int | None = None
    service: str | None = None
    ages: dict[str, Duration] = field(default_factory=dict)
    failed: set[str] = field(default_factory=set)
    replaced: dict[str, date] = field(default_factory=dict)


def build_fleet(context: Context, designs: Designs) -> tuple[Turbine, ...]:
    spec, types = context.spec, designs.types
    entries: list[_Entry] = []
    with context.gathering_faults():
        if spec.turbines is None:
            entries = [_Entry(LONE_TURBINE, types.keys[None])]
        elif isinstance(spec.turbines, list):
            entries = _listed(context, spec.turbines, types)
        else:
            entries = _registered(context, spec.turbines, types)
        types.warn_of_unmatched()
        _settle_farms(context, entries)
        if spec.replacements is not None:
            _apply_log(context, spec.replacements, entries, types)
    _warn_of_undated_ages(context, entries)
    turbines = tuple(_turbine(context, entry, designs) for entry in entries)
    for turbine in {(id(each.design), each.farm): each for each in turbines}.values():
        designs.refuse_unpriced_downtime(turbine.design, turbine.farm)
    return turbines


def _listed(context: Context, sections: list[TurbineSection], types: Types) -> list[_Entry]:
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
        entry = _Entry(id, keys, models, section.farm, section.commissioned, section.decommissioned)
        if section.life:
            entry.life = whole_life(context, section.life, document.place((*where, "life")))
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


def _registered(context: Context, file: str | FileSection, types: Types) -> list[_Entry]:
    with context.table("turbines", file, REGISTER) as table:
        entries = []
        for row in read_register(table):
            if len(matching := types.matching(*row.models)) > 1:
                column = "model" if "model" in table else "type"
                table.fault(row.row, column, _several_types(row.models, matching))
            keys = types.keys[matching[0] if matching else None]
            entry = _Entry(row.id, keys, row.models, row.farm, row.commissioned, row.decommissioned)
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


def _doubt_planned_but_dated(context: Context, table: Table, entries: list[_Entry]) -> None:
    rows = [
        row
        for row, (each, stated) in enumerate(zip(entries, table.stated("status"), strict=False))
        if each.service == "not commissioned"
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
    return whole_life(
        context, Duration(life.amount, unit), f"{table.name}, row {table.row_numbers[row.row]}"
    )


def _settle_farms(context: Context, entries: list[_Entry]) -> None:
    """Spell each farm's name one way, as `farms` does if it can. A lone farm needs no naming."""
    sections, given = context.spec.farms, sorted({entry.farm or "" for entry in entries})
    farms, names = Names("farm", sections), list(sections)
    spelling = {
        own: farms.spelling(own) or alike
        for own, alike in zip(given, spelt_alike(given), strict=True)
    }
    has_crew = bool(sections) and all(each.visit_cost is not None for each in sections.values())
    if len(names) == 1 and (has_crew or given == [""]):
        spelling[""] = names[0]
    for entry in entries:
        entry.farm = spelling[entry.farm or ""] or None
    used = dict.fromkeys(entry.farm for entry in entries)
    for farm in [each for each in used if each not in sections] if has_crew else ():
        ids = listing([entry.id for entry in entries if entry.farm == farm], 4)
        fault = farms.complaint(farm) if farm else f"no farm; give one of {listing(names)}"
        context.document.fault(("turbines",), f"{ids}: {fault}")
    for name in [each for each in names if each not in used] if not has_crew else ():
        known = (
            Names("farm", filter(None, used)).complaint(name)
            if any(used)
            else "no turbine names a farm"
        )
        context.document.fault(("farms", name), f"no turbine is there: {known}")


def _apply_log(
    context: Context, file: str | FileSection, entries: list[_Entry], types: Types
) -> None:
    turbines = TurbineNames((entry.farm, entry.id) for entry in entries)
    components = Names(
        "component", dict.fromkeys(name for keys in types.keys.values() for name in keys.components)
    )
    with context.table("replacements", file, LOG) as table:
        skipped: dict[str, list[int]] = {}
        log = read_log(table)
        one_turbine = context.spec.turbines is None and len({work.turbine for work in log}) == 1
        untracked: dict[str, list[int]] = {}
        for turbine, work in (
            [(0, work) for work in log] if one_turbine else on_our_turbines(log, turbines)
        ):
            part = components.spelling(work.component)
            if part is None and components.resembles(work.component):
                table.fault(work.row, "component", components.complaint(work.component))
            elif part is None:
                untracked.setdefault(work.component, []).append(work.row)
            if part is None:
                continue
            entry = entries[turbine]
            if part not in entry.keys.components:
                skipped.setdefault(f"that turbine's type has no {part}", []).append(work.row)
            elif work.day > context.calendar.as_of:
                skipped.setdefault(f"after the planning date, {context.calendar.as_of}", []).append(
                    work.row
                )
            elif not work.precedes(entry.commissioned or context.spec.commissioned):
                entry.replaced[part] = max(work.day, entry.replaced.get(part, work.day))
        for reason, rows in skipped.items():
            table.report_skipped(rows, reason)
        for name, rows in untracked.items():
            settle = table.options.how_to_map("component", name, SKIP)
            table.report_skipped(
                rows,
                components.complaint(name),
                settle=f"put that name in place of skip, or confirm it, with {settle}",
            )


def _warn_of_undated_ages(context: Context, entries: list[_Entry]) -> None:
    spec = context.spec

    def has_ages(entry: _Entry) -> bool:
        return bool(entry.ages) or any(part.age for part in entry.keys.components.values())

    if spec.as_of is None and any(
        has_ages(each) or not (each.commissioned or spec.commissioned or each.service)
        for each in entries
    ):
        context.warn(
            "the spec has no as_of, so its ages hold on whatever day it is run and never advance; "
            f"add `as_of: {context.calendar.as_of}`"
        )
    if context.calendar.as_of < context.written_on and any(
        has_ages(each) or each.failed for each in entries
    ):
        context.warn(
            f"the planning date is before the spec's as_of, {context.written_on}, so its ages were "
            "wound back, to no less than zero, and its failures were kept"
        )


def _turbine(context: Context, entry: _Entry, designs: Designs) -> Turbine:
    calendar, design = context.calendar, designs.of(entry.keys.name, entry.farm)
    stated = entry.commissioned or context.spec.commissioned
    commissioned = stated or context.written_on
    age = calendar.age(stated) if stated else context.age(Duration(0))
    ages, failed, installed = zip(
        *(_part(context, entry, name, age) for name in entry.keys.components), strict=True
    )
    remaining = max(0, (entry.life or design.life) - age)
    service: Service = "in service"
    if commissioned > calendar.as_of or entry.service == "not commissioned":
        service = "not commissioned"
    elif not remaining or entry.service or (entry.decommissioned or date.max) <= calendar.as_of:
        service = "past its life"
    elif max(ages) > limits.PERIODS.most:
        subject = f"{context.document.path}, the ages of {entry.id}"
        limits.PERIODS.check(max(ages), subject, "check their unit, or use a longer period")
    if entry.decommissioned and service == "in service":
        remaining = min(remaining, max(1, nearest(-calendar.elapsed(entry.decommissioned))))
    model = " ".join(entry.models) or None
    return Turbine(
        entry.id,
        entry.farm,
        commissioned,
        service,
        remaining,
        ages,
        failed,
        installed,
        design,
        model,
    )


def _part(
    context: Context, entry: _Entry, name: str, turbine_age: int
) -> tuple[int, bool, date | None]:
    """Its age, whether it has failed, and its date of installation if that is known."""
    section, calendar = entry.keys.components[name], context.calendar
    replaced, own = entry.replaced.get(name), entry.ages.get(name)
    is_news = replaced is not None and replaced > context.written_on
    failed = name in entry.failed and not is_news
    if replaced:
        if own and not is_news and abs(context.age(own) - calendar.age(replaced)) > 1:
            context.warn(
                Doubt(
                    f"{entry.id}/{name}: `ages` and the log disagree; used the log's {replaced}, "
                    "so drop one"
                )
            )
        return calendar.age(replaced), failed, replaced
    if stated_age := own or section.age:
        return context.age(stated_age), failed, None
    if section.installed:
        return calendar.age(section.installed), failed, section.installed
    return turbine_age, failed, entry.commissioned or context.spec.commissioned
