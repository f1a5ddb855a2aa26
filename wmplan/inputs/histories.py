"""Run-to-failure histories of a condition signal."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from wmplan.errors import InputError
from wmplan.fitting.degradation import History
from wmplan.inputs.lives import TIME_NAMES, UNNAMED, time_unit
from wmplan.inputs.records import COMPONENT, DATE_NAMES, TURBINE
from wmplan.inputs.signals import VALUE_NAMES
from wmplan.inputs.tables import Column, Table

_UNITS = ("unit", "unit number", "unit id", "path", "specimen", "bearing", "serial", "history")
HISTORIES = (
    Column("value", (*VALUE_NAMES, "degradation"), typed=True, pattern=r".*(increase|length|wear)"),
    Column("turbine", (*_UNITS, *TURBINE.aliases)),
    Column("time", TIME_NAMES, typed=True, required=False),
    Column("date", DATE_NAMES, required=False),
    replace(COMPONENT, required=False),
)


def read_histories(table: Table) -> tuple[dict[str, list[History]], str | None]:
    """By component, and the unit of their times. Dates count from each history's first."""
    if "time" not in table and "date" not in table:
        raise InputError(
            f"{table.name}: no column for 'time' or 'date'; name it with --column time=..."
        )
    if "time" in table:
        times, unit = table.numbers("time"), time_unit(table, "time")
        for row in np.flatnonzero(times < 0).tolist():
            table.fault(row, "time", f"got {times[row]:g}; an age cannot be negative")
    else:
        times, unit = (
            (table.moments("date") - np.datetime64(0, "s")) / np.timedelta64(1, "D"),
            "day",
        )
    values = table.numbers("value", allow_missing=True)
    table.report_skipped(np.flatnonzero(np.isnan(values)), "no value")
    rows = defaultdict(list)
    for row, key in enumerate(zip(table.texts("component"), table.texts("turbine"), strict=True)):
        if not np.isnan(values[row]):
            rows[key].append(row)
    table.raise_faults()

    histories = defaultdict(list)
    for (component, name), own in rows.items():
        # Readings at one time are averaged.
        distinct, place, counts = np.unique(times[own], return_inverse=True, return_counts=True)
        if len(distinct) < 3:
            table.report_skipped(own, f"{name} has under three readings")
            continue
        ages = distinct if "time" in table else distinct - distinct[0]
        history = History(name, ages, np.bincount(place, values[own]) / counts)
        histories[component or UNNAMED].append(history)
    return dict(histories), unit
