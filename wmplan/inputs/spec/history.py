"""A spec's log: each turbine's replacements, and the lifetimes that are learned from them."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any

from wmplan.domain.calendar import Duration
from wmplan.domain.learning import USUAL_MEDIAN_YEARS, USUAL_SHAPE, Learned, Prior
from wmplan.errors import listing
from wmplan.fitting.prior import learn
from wmplan.inputs.records.log import LOG, on_our_turbines, read_log
from wmplan.inputs.records.log_lives import Place, doubt_unsaid_kinds, lives_in
from wmplan.inputs.records.names import Names, TurbineNames
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.forms import FileSection, LogSection
from wmplan.inputs.spec.register import TurbineEntry
from wmplan.inputs.spec.types import TypeKeys, Types
from wmplan.inputs.tables import SKIP

Lifetimes = dict[tuple[str | None, str], Learned]  # by type and component
_YEAR = Duration(1, "year").days


def apply_log(
    context: Context, file: str | FileSection, entries: list[TurbineEntry], types: Types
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
                entry.work.setdefault(part, []).append(work)
        for reason, rows in skipped.items():
            table.report_skipped(rows, reason)
        for name, rows in untracked.items():
            settle = table.options.how_to_map("component", name, SKIP)
            table.report_skipped(
                rows,
                components.complaint(name),
                settle=f"put that name in place of skip, or confirm it, with {settle}",
            )


def learn_lifetimes(context: Context, entries: list[TurbineEntry], types: Types) -> Lifetimes:
    """In years. Types that share a component's `lifetime` share its evidence."""
    sharing: dict[tuple[str | None, str], list[TypeKeys]] = defaultdict(list)
    for keys in types.keys.values():
        for name, part in keys.components.items():
            if getattr(part.lifetime, "learn", None):
                sharing[keys.name if keys.states(name, "lifetime") else None, name].append(keys)
    if not sharing:
        return {}
    if context.spec.replacements is None:
        context.warn(
            f"the spec has no `replacements`, so the lives of "
            f"{listing(list(dict.fromkeys(name for _, name in sharing)))} rest on the prior alone; "
            "add the log, which may be just a header if nothing was ever replaced"
        )
    lifetimes: Lifetimes = {}
    for (type, name), group in sharing.items():
        names = {keys.name for keys in group}
        own = [entry for entry in entries if entry.keys.name in names]
        learned = _learn(
            context, own, name, getattr(group[0].components[name].lifetime, "learn", None)
        )
        if learned.contradicts_prior:
            context.warn(contradiction(f"{name} of {type}" if type else name, learned, "years"))
        lifetimes |= {(each, name): learned for each in names}
    logged = {name for each in entries for name in each.work}
    if logged and (
        unseen := list(dict.fromkeys(name for _, name in sharing if name not in logged))
    ):
        context.warn(
            f"the log has no replacement of {listing(unseen)}, which was taken to mean that none "
            "has failed; if the log does not cover them, state their lifetimes"
        )
    tables = {work.table for each in entries for own in each.work.values() for work in own}
    context.document.warnings += [warning for table in tables for warning in table.warnings]
    return lifetimes


def prior_in(
    unit: str, median: tuple[Duration, Duration] | None, shape: tuple[float, float] | None
) -> Prior:
    ends = median or [Duration(years, "year") for years in USUAL_MEDIAN_YEARS]
    low, high = (end.days / Duration(1, unit).days for end in ends)
    return Prior((low, high), shape or USUAL_SHAPE)


def contradiction(name: str, learned: Learned, unit: str) -> str:
    (low, high), (flattest, steepest) = learned.prior.median, learned.prior.shape
    return (
        f"{name}: the records contradict the prior of a median of {low:,.4g} to {high:,.4g} {unit} "
        f"and a shape of {flattest:.3g} to {steepest:.3g}; widen it, or check that the log is "
        "complete and holds only replacements"
    )


def _learn(context: Context, entries: list[TurbineEntry], name: str, stated: Any) -> Learned:
    """Without a log, an old turbine is no evidence that its parts have lasted."""
    places = [_place(context, entry, name) for entry in entries if context.spec.replacements]
    watched = [place for place in places if place]
    doubt_unsaid_kinds([work for place in watched for work in place.work])
    lives = lives_in(watched).scaled(1 / _YEAR).merged()
    return learn(lives, prior_in("year", stated.median, stated.shape))


def _place(context: Context, entry: TurbineEntry, name: str) -> Place | None:
    """None for a turbine that is not built, or that went on a day that is not known."""
    if entry.service and not entry.decommissioned:
        return None
    log, part = context.spec.replacements, entry.keys.components[name]
    since = log.since if isinstance(log, LogSection) else None
    until = min(context.calendar.as_of, entry.decommissioned or date.max)
    installed, work = entry.commissioned or context.spec.commissioned, entry.work.get(name, [])
    is_logged = any(each.day <= context.written_on for each in work)
    if (age := entry.ages.get(name) or part.age) and not is_logged:
        period = context.calendar.period
        days = min(
            round(period.count(age) * period.length_days), context.written_on.toordinal() - 1
        )
        installed = context.written_on - timedelta(days)
    elif part.installed and not is_logged:
        installed = part.installed
    if name in entry.failed and (entry.last_replaced(name) or date.min) <= context.written_on:
        return Place(installed, since, min(until, context.written_on), work, has_failed=True)
    return Place(installed, since, until, work)
