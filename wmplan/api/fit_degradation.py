"""`fit degradation`: a signal's priors, from run-to-failure histories."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from wmplan.api.fit_options import (
    NO_UNIT,
    Reader,
    Values,
    Where,
    conversion,
    table_options,
    unit_option,
)
from wmplan.api.result import Result
from wmplan.domain.degradation import MODELS, Degradation
from wmplan.errors import InputError, require_choice
from wmplan.files import paths_among
from wmplan.fitting.degradation import Calibration, SignalHistory, calibrate, fit_priors, usual_end
from wmplan.inputs.records.histories import histories_table, read_histories
from wmplan.inputs.records.lives import UNNAMED
from wmplan.inputs.tables.frames import FileOrFrame, source_from

_FEWEST_HISTORIES = 3


@dataclass(frozen=True)
class ComponentDegradation:
    """One component's priors, and how well they predict."""

    component: str
    priors: Degradation  # with time in the fit's unit
    histories: tuple[SignalHistory, ...]
    calibration: Calibration


@dataclass(frozen=True, repr=False)
class DegradationFits(Result):
    """Each component's degradation priors, and how well they predict failures left out."""

    source: str
    unit: str | None
    fits: tuple[ComponentDegradation, ...]
    warnings: tuple[str, ...]


def fit_degradation(
    file: FileOrFrame,
    *,
    model: str | None = None,
    threshold: float | None = None,
    unit: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    where: Where | None = None,
    values: Values | None = None,
    units: Mapping[str, str] | None = None,
    **reader: Reader,
) -> DegradationFits:
    """Estimate priors from histories. With no threshold, each ends in failure.

    `file` is a path or a DataFrame. `model` is "exponential" or "linear", `threshold` is the value
    at failure, and `unit` is that of the times. `columns`, `where`, `values`, `units` and `reader`
    say how to read the table, as in a spec.
    """
    if model is not None:
        require_choice("--model", model, MODELS)
    table = histories_table(
        source_from(file, "histories"), table_options(columns, where, values, units, **reader)
    )
    (by_component, own_unit), unit = read_histories(table), unit_option(unit)
    factor, warnings = conversion(own_unit, unit), table.warnings
    if not (unit := unit or own_unit):
        warnings.append(NO_UNIT)
    fits = []
    for name, histories in (by_component or {UNNAMED: []}).items():
        if len(histories) < _FEWEST_HISTORIES:
            raise InputError(
                f"{table.name}: {name} has {len(histories)} histories, and priors need at least "
                f"{_FEWEST_HISTORIES}; add more, or name their column with --column turbine=..."
            )
        scaled = [replace(each, times=each.times * factor) for each in histories]
        fits.append(_fit_signal(table.name, name, scaled, model, threshold, warnings))
    read = paths_among([file])
    return DegradationFits(table.name, unit, tuple(fits), tuple(warnings), other_files=read)


def _fit_signal(
    file: str,
    name: str,
    histories: list[SignalHistory],
    model: str | None,
    threshold: float | None,
    warnings: list[str],
) -> ComponentDegradation:
    lowest = min(histories, key=lambda each: each.values.min())
    if model == "exponential" and lowest.values.min() <= 0:
        raise InputError(
            f"{file}: {lowest.name} has the value {lowest.values.min():g}, and the exponential "
            "model needs values above zero; use --model linear"
        )
    model = model or ("exponential" if lowest.values.min() > 0 else "linear")
    start = float(np.median([each.values[0] for each in histories]))
    level = usual_end(histories) if threshold is None else threshold
    if not start < level < np.inf:
        raise InputError(
            f"{file}: {name} starts near {start:g} and the threshold is {level:g}; the signal "
            "must rise to it, so give a higher --threshold, or turn a falling signal round"
        )
    if threshold is None:
        warnings.append(
            f"{name}: each history was taken to end in failure, and their median last value, "
            f"{level:.4g}, as the threshold; give --threshold if it is known"
        )
    else:
        histories = [each.until(threshold) for each in histories]
    calibration = calibrate(histories, model, threshold)
    if calibration.covered < 0.75 * calibration.predictions:
        warnings.append(
            f"{name}: the 90% intervals held only {calibration.covered} of "
            f"{calibration.predictions} "
            "failures left out, so the model fits poorly; try the other --model, or a lifetime"
        )
    return ComponentDegradation(
        name, fit_priors(histories, model, level), tuple(histories), calibration
    )
