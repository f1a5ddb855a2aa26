"""A spec's `signals`: each part's readings since it was installed."""

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.degradation import Readings
from wmplan.domain.farms import Signals
from wmplan.domain.turbine import Design, Turbine
from wmplan.errors import listing
from wmplan.inputs.context import Context
from wmplan.inputs.forms import FileSection
from wmplan.inputs.records import COMPONENT, DATE_NAMES, TURBINE, Names
from wmplan.inputs.tables import Column, Table
from wmplan.inputs.tables.dates import Moments

VALUE_NAMES = ("reading", "signal", "measurement", "indicator", "rms", "vibration")
_COLUMNS = (
    TURBINE,
    COMPONENT,
    Column("date", (*DATE_NAMES, "time"), typed=True),
    Column("value", VALUE_NAMES, typed=True),
)
_STALE_AFTER = 0.1  # of a mean life


def read_signals(
    context: Context, file: str | FileSection, design: Design, turbines: tuple[Turbine, ...]
) -> Signals:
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

    def spread(values: Floats | Ints) -> Floats:
        grid = np.full((len(turbines), len(parts)), np.nan)
        grid[turbine[first], part[first]] = values
        return grid

    times = (ages - before).clip(0)
    readings = Readings(
        spread(times[first]), spread(levels[first]), spread(times[last]), spread(levels[last])
    )
    signals = Signals(readings, spread(before[last].clip(0)))
    _warn_of_odd_signals(context, design, turbines, signals, spread(counts))
    return signals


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


def _warn_of_odd_signals(
    context: Context,
    design: Design,
    turbines: tuple[Turbine, ...],
    signals: Signals,
    counts: Floats,
) -> None:
    parts, readings = design.components, signals.readings
    models = [part.degradation for part in parts]
    thresholds = np.array([each.level(each.threshold) if each else np.nan for each in models])
    spacing = (readings.last_time - readings.first_time) / np.maximum(counts - 1, 1)
    patience = np.maximum(2 * spacing, [_STALE_AFTER * part.lifetime.mean for part in parts])
    oddities = {
        "is past its threshold, so the part was taken as about to fail; list it under `failed` "
        "if it has": readings.last_level >= thresholds,
        "has fallen since its first reading, which puts failure far off; if the part was "
        "replaced, add that to `replacements`": readings.last_level < readings.first_level,
        "is stale, so the part was assumed to have survived since": signals.silent_for > patience,
        "has a single reading, so its forecast leans on the priors": counts == 1,
    }
    working = ~np.array([each.failed for each in turbines])
    for oddity, found in oddities.items():
        if names := [f"{turbines[a].id}/{parts[b].name}" for a, b in np.argwhere(found & working)]:
            context.warn(f"the signal of {listing(names, 4)} {oddity}")
