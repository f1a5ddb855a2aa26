"""Each turbine's state on the planning date, from the spec, its register and its log."""

from dataclasses import dataclass, field
from datetime import date

from wmplan import limits
from wmplan.domain.calendar import Duration, nearest
from wmplan.domain.design import Design
from wmplan.domain.fleet import Service, Turbine
from wmplan.errors import listing
from wmplan.inputs.records.log import LOG, read_log
from wmplan.inputs.records.register import REGISTER, Names, read_register
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.schema import TurbineSection

LONE_TURBINE = "turbine"  # the id in a spec without `turbines`


@dataclass
class _Entry:
    id: str
    farm: str | None = None
    commissioned: date | None = None
    decommissioned: date | None = None
    ages: dict[int, Duration] = field(default_factory=dict)
    failed: set[int] = field(default_factory=set)
    replaced: dict[int, date] = field(default_factory=dict)


def build_fleet(context: Context, design: Design, life: int) -> tuple[Turbine, ...]:
    spec = context.spec
    components = Names("component", spec.components)
    entries: list[_Entry] = []
    with context.gathering_faults():
        if spec.turbines is None:
            entries = [_Entry(LONE_TURBINE)]
        elif isinstance(spec.turbines, list):
            entries = _listed(context, spec.turbines, components)
        else:
            entries = _registered(context, spec.turbines, components)
        if spec.replacements is not None:
            _apply_log(context, spec.replacements, entries, components)

    stated_ages = any(part.age for part in spec.components.values())
    if spec.as_of is None and any(
        stated_ages or entry.ages or not (entry.commissioned or spec.commissioned)
        for entry in entries
    ):
        context.warn(
            "the spec has no as_of, so its ages hold on whatever day it is run and never advance; "
            f"add `as_of: {context.calendar.as_of}`"
        )
    if context.calendar.as_of < context.written_on and any(
        stated_ages or entry.ages or entry.failed for entry in entries
    ):
        context.warn(
            f"the planning date is before the spec's as_of, {context.written_on}, so its ages were "
            "wound back, to no less than zero, and its failures were kept"
        )
    return tuple(_turbine(context, entry, design, life) for entry in entries)


def _listed(context: Context, sections: list[TurbineSection], components: Names) -> list[_Entry]:
    document = context.document
    entries: dict[str, _Entry] = {}
    for index, section in enumerate(sections):
        if section.id in entries:
            document.fault(("turbines", index, "id"), f"{section.id!r} is listed twice; rename one")
        entry = entries[section.id] = _Entry(section.id, section.farm, section.commissioned)
        for name, age in section.ages.items():
            if (part := components.find(name)) is None:
                document.fault(("turbines", index, "ages", name), components.complaint(name))
            else:
                entry.ages[part] = age
        for name in section.failed:
            if (part := components.find(name)) is None:
                document.fault(("turbines", index, "failed"), components.complaint(name))
            else:
                entry.failed.add(part)
    return list(entries.values())


def _registered(context: Context, file: str | FileSection, components: Names) -> list[_Entry]:
    with context.table("turbines", file, REGISTER) as table:
        entries = []
        for row in read_register(table):
            entries.append(entry := _Entry(row.id, row.farm, row.commissioned, row.decommissioned))
            for name in row.failed:
                if (part := components.find(name)) is None:
                    table.fault(row.row, "failed", components.complaint(name))
                else:
                    entry.failed.add(part)
    undated = [entry.id for entry in entries if entry.commissioned is None]
    if undated and (len(undated) < len(entries) or context.spec.commissioned is None):
        used = context.spec.commissioned or f"{context.written_on}, as for a new turbine"
        context.warn(
            f"{table.name} has no commissioning date for {listing(undated)}; used {used}. If a "
            "column holds it, name it in `columns: {commissioned: ...}`"
        )
    return entries


def _apply_log(
    context: Context, file: str | FileSection, entries: list[_Entry], components: Names
) -> None:
    turbines = Names("turbine", (entry.id for entry in entries))
    with context.table("replacements", file, LOG) as table:
        later, untracked = [], []
        one_turbine = context.spec.turbines is None and len(set(table.texts("turbine"))) == 1
        for work in read_log(table):
            turbine = 0 if one_turbine else turbines.find(work.turbine)
            part = components.find(work.component)
            if turbine is None:
                table.fault(work.row, "turbine", turbines.complaint(work.turbine))
            if part is None and components.resembles(work.component):
                table.fault(work.row, "component", components.complaint(work.component))
            elif part is None:
                untracked.append((work.row, work.component))
            if turbine is None or part is None:
                continue
            entry = entries[turbine]
            if work.day > context.calendar.as_of:
                later.append(work.row)
            elif not work.precedes(entry.commissioned or context.spec.commissioned):
                entry.replaced[part] = max(work.day, entry.replaced.get(part, work.day))
        table.report_skipped(later, f"after the planning date, {context.calendar.as_of}")
        for name in dict.fromkeys(name for _, name in untracked):
            rows_of_name = [row for row, other in untracked if other == name]
            table.report_skipped(rows_of_name, components.complaint(name))


def _turbine(context: Context, entry: _Entry, design: Design, life: int) -> Turbine:
    calendar = context.calendar
    stated = entry.commissioned or context.spec.commissioned
    commissioned = stated or context.written_on
    age = calendar.age(stated) if stated else context.age(Duration(0))

    ages, failed, installed = [], [], []
    for part, (name, section) in enumerate(context.spec.components.items()):
        replaced, own = entry.replaced.get(part), entry.ages.get(part)
        is_news = replaced is not None and replaced > context.written_on
        if replaced:
            ages.append(calendar.age(replaced))
            if own and not is_news and abs(context.age(own) - ages[-1]) > 1:
                context.warn(
                    f"{entry.id}/{name}: `ages` and the log disagree; used the log's {replaced}"
                )
        elif stated_age := own or section.age:
            ages.append(context.age(stated_age))
        else:
            ages.append(calendar.age(section.installed) if section.installed else age)
        installed.append(replaced or (None if own or section.age else section.installed or stated))
        failed.append(part in entry.failed and not is_news)

    service: Service = "in service"
    if commissioned > calendar.as_of:
        service = "not commissioned"
    elif age >= life or (entry.decommissioned or date.max) <= calendar.as_of:
        service = "past its life"
    elif max(ages) > limits.PERIODS.most:
        subject = f"{context.document.path}, the ages of {entry.id}"
        limits.PERIODS.check(max(ages), subject, "check their unit, or use a longer period")
    remaining = max(0, life - age)
    if entry.decommissioned and service == "in service":
        remaining = min(remaining, max(1, nearest(-calendar.elapsed(entry.decommissioned))))
    return Turbine(
        entry.id,
        entry.farm,
        commissioned,
        service,
        remaining,
        tuple(ages),
        tuple(failed),
        tuple(installed),
        design,
    )
