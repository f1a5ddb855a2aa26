"""A spec's `signals`: each sensor's readings, as events."""

from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Bools, Floats, Ints
from wmplan.domain.history.events import Event, Measured
from wmplan.domain.turbine import Asset
from wmplan.errors import InputError
from wmplan.inputs.records.names import COMPONENT, DATE_NAMES, FARM, TURBINE, VALUE_NAMES, Names
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.tables import Column, Table
from wmplan.inputs.tables.layouts import column_for_each_unit
from wmplan.inputs.tables.series import several_series

_KEYS = (
    Column("date", (*DATE_NAMES, "time"), typed=True),
    replace(COMPONENT, required=False, guessed_from=None),
)
_COLUMNS = (TURBINE, *_KEYS, Column("value", VALUE_NAMES, typed=True, if_several="doubt"), FARM)


def read_signals(
    context: Context, file: str | FileSection, turbines: list[Asset], events: list[list[Event]]
) -> None:
    """Add one event for each sensor to its turbine's events."""
    today = context.calendar.as_of
    with context.table("signals", file, _COLUMNS, column_for_each_unit(_KEYS)) as table:
        turbine, part = _parts_read(context, table, turbines)
        moments = table.moments("date")
        values = table.numbers("value", allow_missing=True)
        table.raise_faults()
        keys = np.column_stack([turbine, part, moments.astype(np.int64)])
        if mixed := several_series(table, keys, values, "dates"):
            table.doubt(f"several sensors were read as one, as {mixed}")
        is_usable, levels = _levels(table, turbines, turbine, part, values)
        days = moments.astype("datetime64[D]")
        later = np.flatnonzero(days > np.datetime64(today))
        table.report_skipped(later, f"after the planning date, {today}")

    seconds = moments.astype("datetime64[s]").astype(np.int64)
    rows = np.flatnonzero(is_usable)
    rows = rows[np.lexsort((levels[rows], seconds[rows], part[rows], turbine[rows]))]
    is_another_sensor = (np.diff(turbine[rows]) != 0) | (np.diff(part[rows]) != 0)
    for sensor in np.split(rows, np.flatnonzero(is_another_sensor) + 1) if len(rows) else ():
        first = sensor[0]
        component = turbines[turbine[first]].design.names[part[first]]
        readings = Measured(days[first].item(), component, seconds[sensor], levels[sensor])
        events[turbine[first]].append(readings)


def _parts_read(context: Context, table: Table, turbines: list[Asset]) -> tuple[Ints, Ints]:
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
    table: Table, turbines: list[Asset], turbine: Ints, part: Ints, values: Floats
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
