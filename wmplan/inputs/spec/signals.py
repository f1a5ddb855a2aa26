"""A spec's `signals`: each part's readings since it was installed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.design import Component
from wmplan.domain.fleet import Turbine
from wmplan.domain.forecast import Signal
from wmplan.errors import InputError, listing
from wmplan.inputs.records.names import COMPONENT, DATE_NAMES, FARM, TURBINE, VALUE_NAMES, Names
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.tables import Column, Table
from wmplan.inputs.tables.dates import Moments
from wmplan.inputs.tables.layouts import column_for_each_unit
from wmplan.inputs.tables.series import several_series

_KEYS = (Column("date", (*DATE_NAMES, "time"), typed=True), replace(COMPONENT, required=False))
_COLUMNS = (TURBINE, *_KEYS, Column("value", VALUE_NAMES, typed=True, if_several="doubt"), FARM)
_STALE_AFTER = 0.1  # of a mean life


def with_signals(
    context: Context, file: str | FileSection, turbines: tuple[Turbine, ...]
) -> tuple[Turbine, ...]:
    calendar = context.calendar
    with context.table("signals", file, _COLUMNS, column_for_each_unit(_KEYS)) as table:
        turbine, part = _parts_read(context, table, turbines)
        moments, values = table.moments("date"), table.numbers("value", allow_missing=True)
        table.raise_faults()
        if mixed := several_series(
            table, np.column_stack([turbine, part, moments.astype(np.int64)]), values, "dates"
        ):
            table.doubt(f"several sensors were read as one, as {mixed}")
        usable, levels = _levels(table, turbines, turbine, part, values)
        later = moments.astype("datetime64[D]") > np.datetime64(calendar.as_of)
        table.report_skipped(np.flatnonzero(later), f"after the planning date, {calendar.as_of}")
        before = _periods_before(context, moments)
        # The parts of all turbines, one after another.
        place = np.cumsum([0, *(len(each.ages) for each in turbines)])[turbine] + part
        installed = np.array(
            [day for each in turbines for day in each.installed], dtype="datetime64[D]"
        )[place]
        stated = np.array([age for each in turbines for age in each.ages])[place]
        ages = np.where(np.isnat(installed), stated, _periods_before(context, installed))
        # A stated age is rounded, so a reading may seem up to half a period older than its part.
        leeway = np.where(np.isnat(installed), 0.5, 0) + 1e-9
        rows = np.flatnonzero(usable & ~later & (before <= ages + leeway))

    rows = rows[np.lexsort((levels[rows], -before[rows], part[rows], turbine[rows]))]
    _, starts, counts = np.unique(place[rows], return_index=True, return_counts=True)
    first, last = rows[starts], rows[starts + counts - 1]

    times, signals = (ages - before).clip(0), defaultdict[int, dict[int, Signal]](dict)
    oddities = defaultdict(list)
    for start, end, count in zip(first, last, counts, strict=True):
        owner = turbines[turbine[start]]
        component = owner.design.components[part[start]]
        assert component.degradation
        ends = times[start], levels[start], times[end], levels[end]
        signal = Signal(component.degradation, *ends, max(before[end], 0))
        signals[turbine[start]][int(part[start])] = signal
        for oddity in () if owner.failed[part[start]] else _oddities(signal, count, component):
            oddities[oddity].append(f"{owner.id}/{component.name}")
    for oddity, names in oddities.items():
        context.warn(f"the signal of {listing(names, 4)} {oddity}")
    return tuple(replace(each, signals=signals[row]) for row, each in enumerate(turbines))


def _parts_read(context: Context, table: Table, turbines: tuple[Turbine, ...]) -> tuple[Ints, Ints]:
    """Each reading's turbine, and its part's position there."""
    known = Names("component", {name for each in turbines for name in each.design.names})
    for name in dict.fromkeys(table.texts("component")):
        if known.find(name) is None and not known.resembles(name):
            table.drop(
                [row for row, each in enumerate(table.texts("component")) if each == name],
                known.complaint(name),
            )
    ids, targets = table.texts("turbine"), Targets(turbines)
    if context.spec.turbines is None and len(set(ids)) == 1:
        ids = [turbines[0].id] * len(ids)
    sensed = {part.name for each in turbines for part in each.design.components if part.degradation}
    if "component" not in table and len(sensed) != 1:
        raise InputError(
            f"{table.name}: no column for 'component'; name it with "
            f"{table.options.how('columns', 'component', '...')}"
        )
    names = table.texts("component") if "component" in table else [*sensed] * len(table)
    rows = list(zip(ids, table.texts("farm"), names, strict=True))
    found: dict[tuple[str, str, str], tuple[int, int]] = {}
    for row, key in enumerate(rows):
        if key not in found:
            found[key], column = (0, 0), "turbine"
            try:
                turbine = targets.turbine(key[0], key[1])
                column = "component"
                found[key] = turbine, targets.part(turbine, key[2])
            except ValueError as error:
                table.fault(row, column, str(error))
    turbine_of, part_of = np.array([found[key] for key in rows], dtype=np.int64).reshape(-1, 2).T
    return turbine_of, part_of


def _levels(
    table: Table, turbines: tuple[Turbine, ...], turbine: Ints, part: Ints, values: Floats
) -> tuple[Bools, Floats]:
    levels = np.full(len(values), np.nan)
    table.report_skipped(np.flatnonzero(np.isnan(values)), "no value")
    types = np.array([each.type or "" for each in turbines])[turbine]
    for design in {each.type: each.design for each in turbines}.values():
        for index, component in enumerate(design.components):
            own = (types == (design.type or "")) & (part == index)
            if component.degradation is None:
                reason = f"{component.name} has no `degradation`, so its lifetime was used"
                table.report_skipped(np.flatnonzero(own), reason)
                continue
            if component.degradation.model == "exponential":
                reason = "the exponential model needs values above zero"
                table.report_skipped(np.flatnonzero(own & (values <= 0)), reason)
                own &= values > 0
            levels[own] = component.degradation.level(values[own])
    return np.isfinite(levels), levels


def _periods_before(context: Context, moments: Moments) -> Floats:
    start = np.datetime64(context.calendar.start(1))
    return (start - moments) / np.timedelta64(1, "D") / context.calendar.period.length_days


def _oddities(signal: Signal, count: int, component: Component) -> Iterator[str]:
    spacing = (signal.last_time - signal.first_time) / max(count - 1, 1)
    if signal.last_level >= signal.model.level(signal.model.threshold):
        yield (
            "is past its threshold, so the part was taken as about to fail; list it under "
            "`failed` if it has"
        )
    if signal.last_level < signal.first_level:
        yield (
            "has fallen since its first reading, which puts failure far off; if the part was "
            "replaced, add that to `replacements`"
        )
    if signal.silent_for > max(2 * spacing, _STALE_AFTER * component.lifetime.mean):
        yield "is stale, so the part was assumed to have survived since"
    if count == 1:
        yield "has a single reading, so its forecast leans on the priors"
