"""A spec's `signals`: each part's readings since it was installed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.design import Component, Design
from wmplan.domain.fleet import Turbine
from wmplan.domain.forecast import Signal
from wmplan.errors import listing
from wmplan.inputs.records.register import COMPONENT, DATE_NAMES, TURBINE, VALUE_NAMES, Names
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.tables import Column, Table
from wmplan.inputs.tables.dates import Moments

_COLUMNS = (
    TURBINE,
    COMPONENT,
    Column("date", (*DATE_NAMES, "time"), typed=True),
    Column("value", VALUE_NAMES, typed=True),
)
_STALE_AFTER = 0.1  # of a mean life


def with_signals(
    context: Context, file: str | FileSection, design: Design, turbines: tuple[Turbine, ...]
) -> tuple[Turbine, ...]:
    calendar, parts = context.calendar, design.components
    with context.table("signals", file, _COLUMNS) as table:
        lone = context.spec.turbines is None and len(set(table.texts("turbine"))) == 1
        ids = table.texts("turbine")[:1] if lone else [each.id for each in turbines]
        turbine = _find(table, "turbine", Names("turbine", ids))
        part = _find(table, "component", Names("component", context.spec.components))
        moments, values = table.moments("date"), table.numbers("value", allow_missing=True)
        table.raise_faults()
        usable, levels = _levels(table, design, part, values)
        later = moments.astype("datetime64[D]") > np.datetime64(calendar.as_of)
        table.report_skipped(np.flatnonzero(later), f"after the planning date, {calendar.as_of}")
        before = _periods_before(context, moments)
        ages = _exact_ages(context, turbines)[turbine, part]
        # A stated age is rounded, so a reading may seem up to half a period older than its part.
        stated = np.array([[day is None for day in each.installed] for each in turbines])
        rows = np.flatnonzero(
            usable & ~later & (before <= ages + 0.5 * stated[turbine, part] + 1e-9)
        )

    rows = rows[np.lexsort((levels[rows], -before[rows], part[rows], turbine[rows]))]
    _, starts, counts = np.unique(
        turbine[rows] * len(parts) + part[rows], return_index=True, return_counts=True
    )
    first, last = rows[starts], rows[starts + counts - 1]

    times, signals = (ages - before).clip(0), defaultdict[int, dict[int, Signal]](dict)
    oddities = defaultdict(list)
    for start, end, count in zip(first, last, counts, strict=True):
        owner, component = turbines[turbine[start]], parts[part[start]]
        assert component.degradation
        ends = times[start], levels[start], times[end], levels[end]
        signal = Signal(component.degradation, *ends, max(before[end], 0))
        signals[turbine[start]][int(part[start])] = signal
        for oddity in () if owner.failed[part[start]] else _oddities(signal, count, component):
            oddities[oddity].append(f"{owner.id}/{component.name}")
    for oddity, names in oddities.items():
        context.warn(f"the signal of {listing(names, 4)} {oddity}")
    return tuple(replace(each, signals=signals[row]) for row, each in enumerate(turbines))


def _find(table: Table, column: str, names: Names) -> Ints:
    texts = table.texts(column)
    found = {text: names.find(text) for text in dict.fromkeys(texts)}
    for text in [text for text, index in found.items() if index is None][:20]:
        table.fault(texts.index(text), column, names.complaint(text))
    return np.array([found[text] or 0 for text in texts], dtype=np.int64)


def _levels(table: Table, design: Design, part: Ints, values: Floats) -> tuple[Bools, Floats]:
    levels = np.full(len(values), np.nan)
    table.report_skipped(np.flatnonzero(np.isnan(values)), "no value")
    for index, component in enumerate(design.components):
        own = part == index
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


def _exact_ages(context: Context, turbines: tuple[Turbine, ...]) -> Floats:
    installed = np.array([each.installed for each in turbines], dtype="datetime64[D]")
    ages = _periods_before(context, installed)
    return np.where(np.isnan(ages), [each.ages for each in turbines], ages)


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
