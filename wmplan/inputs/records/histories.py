"""Run-to-failure histories of a condition signal."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from wmplan.domain.calendar import Duration
from wmplan.domain.fleet import Fleet
from wmplan.errors import InputError
from wmplan.fitting.degradation import SignalHistory
from wmplan.inputs.records.lives import TIME_NAMES, UNNAMED
from wmplan.inputs.records.names import COMPONENT, DATE_NAMES, TURBINE, VALUE_NAMES, Names
from wmplan.inputs.tables import Column, Table, TableOptions, read_table
from wmplan.inputs.tables.frames import Source
from wmplan.inputs.tables.layouts import column_for_each_unit
from wmplan.inputs.tables.series import several_series
from wmplan.inputs.tables.units import Unit

_UNITS = ("unit", "unit number", "unit id", "path", "specimen", "bearing", "serial", "history")
_KEYS = (
    Column("time", TIME_NAMES, typed=True, unless=("date",), quantity="time"),
    Column("date", DATE_NAMES, required=False),
    replace(COMPONENT, required=False, guessed_from=None),
)
HISTORIES = (
    Column(
        "value",
        (*VALUE_NAMES, "degradation"),
        typed=True,
        pattern=r".*(increase|length|wear)",
        if_several="doubt",
    ),
    Column("turbine", (*_UNITS, *TURBINE.aliases)),
    *_KEYS,
)


def histories_table(path: Source, options: TableOptions) -> Table:
    return read_table(path, HISTORIES, options, column_for_each_unit(_KEYS))


def read_histories(table: Table) -> tuple[dict[str, list[SignalHistory]], str | None]:
    """By component, and the unit of their times. Dates count from each history's first."""
    unit = table.unit("time") if "time" in table else Unit("day", 1)
    if "time" in table:
        times = table.numbers("time") * (unit.factor if unit else 1)
        for row in np.flatnonzero(times < 0).tolist():
            table.fault(row, "time", f"got {times[row]:g}; an age cannot be negative")
    else:
        times = (table.moments("date") - np.datetime64(0, "s")) / np.timedelta64(1, "D")
    values = table.numbers("value", allow_missing=True)
    table.report_skipped(np.flatnonzero(np.isnan(values)), "no value")
    rows: dict[tuple[str, str], list[int]] = defaultdict(list)
    for row, key in enumerate(zip(table.texts("component"), table.texts("turbine"), strict=True)):
        if not np.isnan(values[row]):
            rows[key].append(row)
    table.raise_faults()
    histories, history_of = defaultdict(list), np.zeros(len(table), dtype=np.int64)
    for number, ((component, name), own) in enumerate(rows.items()):
        history_of[own] = number
        distinct, place, counts = np.unique(times[own], return_inverse=True, return_counts=True)
        if len(distinct) < 3:
            table.report_skipped(own, f"{name} has under three readings")
            continue
        ages = distinct if "time" in table else distinct - distinct[0]
        histories[component or UNNAMED].append(
            SignalHistory(name, ages, np.bincount(place, values[own]) / counts)
        )
    keys = np.column_stack([history_of, np.unique(times, return_inverse=True)[1]])
    if mixed := several_series(table, keys, values, "times"):
        table.doubt(f"readings were averaged, as {mixed}")
    return dict(histories), unit.name if unit else None


def histories_for(path: Source, spec: Fleet, warnings: list[str]) -> dict[str, list[SignalHistory]]:
    """For each component with a signal, the histories that reach its threshold, in periods."""
    table = histories_table(path, TableOptions())
    recorded, unit = read_histories(table)
    if unit is None:
        raise InputError(
            f"{table.name}: its times have no unit; give one in the header: `time (days)`"
        )
    periods, names = spec.calendar.period.count(Duration(1, unit)), Names("component", recorded)
    found = {}
    for part in spec.design.components:
        at = names.find(part.name if "component" in table else UNNAMED)
        if not (model := part.degradation):
            continue
        own = [] if at is None else list(recorded.values())[at]
        if model.model == "exponential" and any(each.values.min() <= 0 for each in own):
            raise InputError(
                f"{table.name}: {part.name} is exponential, and needs values above zero; drop the "
                "others"
            )
        failing = [
            each.until(model.threshold) for each in own if each.values.max() >= model.threshold
        ]
        found[part.name] = [replace(each, times=each.times * periods) for each in failing]
        if len(failing) < max(1, len(own)):
            used = "only those were drawn" if failing else "its paths were drawn from its model"
            warnings.append(
                f"{table.name}: {len(failing)} of {len(own)} histories reach the threshold of "
                f"{part.name}, so {used}"
            )
    if not any(found.values()):
        raise InputError(
            f"{table.name}: no history reaches the threshold of a component with `degradation`; "
            "check the names and the thresholds"
        )
    warnings += table.warnings
    return found
