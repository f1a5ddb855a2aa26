"""`fit`: the numbers that go into a spec, from an operator's own records."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np

from wmplan.api.shared import duration_option
from wmplan.domain.calendar import Duration
from wmplan.domain.degradation import MODELS, Degradation
from wmplan.domain.lifetimes import DISTRIBUTIONS
from wmplan.domain.seasonal import Cosine
from wmplan.domain.site import Climate
from wmplan.domain.spec import Spec
from wmplan.errors import InputError, require_choice
from wmplan.fitting.degradation import Calibration, History, calibrate, fit_priors, usual_end
from wmplan.fitting.life import LifeFit, Lives, fit_lifetime
from wmplan.fitting.seasons import fit_cosine
from wmplan.inputs import lives as reading
from wmplan.inputs.histories import HISTORIES, read_histories
from wmplan.inputs.records import LOG, REGISTER, read_register
from wmplan.inputs.spec import date_option
from wmplan.inputs.tables import Column, TableOptions, read_table

_USUAL, _CLEAR_AIC_LEAD = "weibull", 2.0
_WIDE_INTERVAL = 5.0  # its upper end over its lower
_FEWEST_HISTORIES = 3
_NO_UNIT = "the file gives no time unit, so a spec would read these ages as periods; give --unit"


@dataclass(frozen=True)
class ComponentLife:
    component: str
    distribution: str  # the chosen one
    fits: dict[str, LifeFit]
    lives: Lives
    shows_wear_out: bool


@dataclass(frozen=True)
class LifeFits:
    source: str
    unit: str | None
    fits: tuple[ComponentLife, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class ComponentDegradation:
    component: str
    priors: Degradation  # with time in the fit's unit
    histories: tuple[History, ...]
    calibration: Calibration


@dataclass(frozen=True)
class DegradationFits:
    source: str
    unit: str | None
    fits: tuple[ComponentDegradation, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class SiteSeasons:
    farm: str | None  # None: the spec's own site
    climate: Climate
    cosine: Cosine  # of the revenue lost in a day


@dataclass(frozen=True)
class SeasonFits:
    spec: Spec
    sites: tuple[SiteSeasons, ...]
    warnings: tuple[str, ...]


def fit_life(
    *files: str | Path,
    distribution: str = "auto",
    register: str | Path | None = None,
    since: date | str | None = None,
    as_of: date | str | None = None,
    only: Iterable[str] = (),
    unit: str | None = None,
    columns: Mapping[str, str] | None = None,
    **reader: str | int | None,
) -> LifeFits:
    """Fit each component's lifetime to tables of lives, or to replacement logs.

    `reader` takes the keys of a spec's file: sheet, header_row, date_order, decimal, encoding.
    """
    require_choice("--distribution", distribution := distribution.lower(), ["auto", *DISTRIBUTIONS])
    options = TableOptions(columns=columns or {}, **reader)  # type: ignore[arg-type]
    paths, unit, only = [Path(file) for file in files], _unit(unit), list(only)
    warnings: list[str] = []
    own_unit: str | None = "day"
    if register or since or only or _is_log(paths[0], options):
        dates = date_option("--since", since), date_option("--as-of", as_of)
        observed = _from_logs(paths, register, *dates, only, options, warnings)
        unit = unit or "month"
    else:
        observed, own_unit = _from_tables(paths, options, warnings)
        warnings += ["--as-of ends a log's records; a table of lives needs none"] * bool(as_of)
    factor = _conversion(own_unit, unit)
    if not (unit := unit or own_unit):
        warnings.append(_NO_UNIT)

    fits = []
    for name, lives in observed.items():
        lives = replace(lives, time=lives.time * factor, entry=lives.entry * factor).merged()
        if lives.failures:
            fits.append(_fit_component(name, lives, distribution, warnings))
        else:
            warnings.append(f"{name}: no failure was seen, so it was not fitted")
    source = ", ".join(map(str, paths))
    if not fits:
        raise InputError(
            f"{source}: no failure was seen at a known age, so no lifetime can be fitted; add "
            "failures or a --register, or check the event column and --only"
        )
    return LifeFits(source, unit, tuple(fits), tuple(warnings))


def fit_degradation(
    file: str | Path,
    *,
    model: str | None = None,
    threshold: float | None = None,
    unit: str | None = None,
    columns: Mapping[str, str] | None = None,
    **reader: str | int | None,
) -> DegradationFits:
    """Estimate priors from histories. With no threshold, each ends in failure."""
    if model is not None:
        require_choice("--model", model, MODELS)
    options = TableOptions(columns=columns or {}, **reader)  # type: ignore[arg-type]
    table = read_table(Path(file), HISTORIES, options)
    (by_component, own_unit), unit = read_histories(table), _unit(unit)
    factor, warnings = _conversion(own_unit, unit), table.warnings
    if not (unit := unit or own_unit):
        warnings.append(_NO_UNIT)
    fits = []
    for name, histories in (by_component or {reading.UNNAMED: []}).items():
        if len(histories) < _FEWEST_HISTORIES:
            raise InputError(
                f"{table.name}: {name} has {len(histories)} histories, and priors need at least "
                f"{_FEWEST_HISTORIES}; add more, or name their column with --column turbine=..."
            )
        scaled = [replace(each, times=each.times * factor) for each in histories]
        fits.append(_fit_signal(table.name, name, scaled, model, threshold, warnings))
    return DegradationFits(table.name, unit, tuple(fits), tuple(warnings))


def fit_season(spec: Spec) -> SeasonFits:
    """What a day of downtime loses, month by month, at the spec's site and each farm's own."""
    own = [(farm.name, farm.site) for farm in spec.farms if farm.site is not spec.site]
    climates = [(farm, site.climate) for farm, site in [(None, spec.site), *own] if site]
    if not climates:
        raise InputError(f"{spec.name} has no site; add `site` with weather, power_curve and price")
    sites = (
        SiteSeasons(farm, each, fit_cosine(each.energy * each.price)) for farm, each in climates
    )
    return SeasonFits(spec, tuple(sites), spec.warnings)


def _unit(text: str | None) -> str | None:
    return None if text is None else duration_option("--unit", f"1 {text}").unit


def _conversion(own: str | None, wanted: str | None) -> float:
    return Duration(1, own).days / Duration(1, wanted).days if own and wanted else 1.0


def _for(columns: Sequence[Column], options: TableOptions) -> TableOptions:
    names = {column.name for column in columns}
    return replace(options, columns={k: v for k, v in options.columns.items() if k in names})


def _is_log(path: Path, options: TableOptions) -> bool:
    """Where the file is neither, it is taken as lives, whose fault is then told."""
    for columns in (reading.LIFETIMES, LOG):
        try:
            read_table(path, columns, options)
        except InputError:
            continue
        return columns is LOG
    return bool(options.columns.keys() & {"turbine", "date"})


def _from_tables(
    paths: list[Path], options: TableOptions, warnings: list[str]
) -> tuple[dict[str, Lives], str | None]:
    if len(paths) > 1:
        raise InputError(f"{paths[1]}: only logs can be joined; put the lives in one table")
    table = read_table(paths[0], reading.LIFETIMES, options)
    lives = reading.read_lives(table)
    warnings += table.warnings
    return lives, reading.time_unit(table, "time")


def _from_logs(
    paths: list[Path],
    register: str | Path | None,
    since: date | None,
    until: date | None,
    only: list[str],
    options: TableOptions,
    warnings: list[str],
) -> dict[str, Lives]:
    of_register = _for(REGISTER if register else (), options).columns
    of_log = {ours: theirs for ours, theirs in options.columns.items() if ours not in of_register}
    logs = [
        reading.read_replacements(path, replace(options, columns=of_log), only) for path in paths
    ]
    tables, log = [table for table, _ in logs], [each for _, rows in logs for each in rows]
    commissioned: dict[str, date | None] = {
        id: None for each in tables for id in each.texts("turbine")
    }
    if register:
        own = TableOptions(columns=of_register, date_order=options.date_order)
        tables.append(table := read_table(Path(register), REGISTER, own))
        commissioned = {each.id: each.commissioned for each in read_register(table)}
    if since and since >= (until or date.today()):
        raise InputError(f"--since {since}: expected a date before the end of the records, --as-of")
    lives = reading.lives_from_log(log, commissioned, since, until or date.today(), warnings)
    for table in tables:
        table.raise_faults()
        warnings += table.warnings
    if register and not since:
        warnings.append("the log was taken as complete from commissioning; if not, give --since")
    if not until and log and (date.today() - (last := max(each.day for each in log))).days > 365:
        warnings.append(
            f"the log ends on {last}, yet was taken as complete up to today; if not, give --as-of"
        )
    return lives


def _fit_component(name: str, lives: Lives, wanted: str, warnings: list[str]) -> ComponentLife:
    fits = {label: fit_lifetime(lives, kind) for label, kind in DISTRIBUTIONS.items()}
    if wanted == "auto":
        wanted = min(fits, key=lambda each: fits[each].aic - _CLEAR_AIC_LEAD * (each == _USUAL))
    low, high = fits[_USUAL].intervals["shape"]
    if low <= 1:
        reason = "holds 1" if high >= 1 else "lies below 1, as with early failures"
        warnings.append(
            f"{name}: the data cannot show wear-out, since the Weibull shape's interval, "
            f"{low:.3g} to {high:.3g}, {reason}; planned replacement may not pay"
        )
    if fits[wanted].at_edge or any(
        b > _WIDE_INTERVAL * a for a, b in fits[wanted].intervals.values()
    ):
        warnings.append(
            f"{name}: {lives.failures:,} failed of {lives.failures + lives.survivors:,}, which "
            "leaves the likelihood flat and the intervals wide; do not plan on this fit alone"
        )
    return ComponentLife(name, wanted, fits, lives, shows_wear_out=low > 1)


def _fit_signal(
    file: str,
    name: str,
    histories: list[History],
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
