"""`fit life`: lifetimes, from an operator's own records."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from wmplan.api.fit_units import NO_UNIT, conversion, unit_option
from wmplan.domain.lifetimes import DISTRIBUTIONS
from wmplan.errors import InputError, require_choice
from wmplan.fitting.life import LifeFit, Lives, fit_lifetime
from wmplan.inputs.records.lives import LIFETIMES, read_lives, time_unit
from wmplan.inputs.records.log import LOG
from wmplan.inputs.records.log_lives import lives_from_log, read_replacements
from wmplan.inputs.records.register import REGISTER, TurbineNames, read_register
from wmplan.inputs.spec.load import date_option
from wmplan.inputs.tables import Column, TableOptions, read_table

_USUAL, _CLEAR_AIC_LEAD = "weibull", 2.0
_WIDE_INTERVAL = 5.0  # its upper end over its lower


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
    paths, unit, only = [Path(file) for file in files], unit_option(unit), list(only)
    warnings: list[str] = []
    own_unit: str | None = "day"
    if register or since or only or _is_log(paths[0], options):
        dates = date_option("--since", since), date_option("--as-of", as_of)
        observed = _from_logs(paths, register, *dates, only, options, warnings)
        unit = unit or "month"
    else:
        observed, own_unit = _from_tables(paths, options, warnings)
        warnings += ["--as-of ends a log's records; a table of lives needs none"] * bool(as_of)
    factor = conversion(own_unit, unit)
    if not (unit := unit or own_unit):
        warnings.append(NO_UNIT)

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


def _for(columns: Sequence[Column], options: TableOptions) -> TableOptions:
    names = {column.name for column in columns}
    return replace(options, columns={k: v for k, v in options.columns.items() if k in names})


def _is_log(path: Path, options: TableOptions) -> bool:
    """Where the file is neither, it is taken as lives, whose fault is then told."""
    for columns in (LIFETIMES, LOG):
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
    table = read_table(paths[0], LIFETIMES, options)
    lives = read_lives(table)
    warnings += table.warnings
    return lives, time_unit(table, "time")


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
    logs = [read_replacements(path, replace(options, columns=of_log), only) for path in paths]
    tables, log = [table for table, _ in logs], [each for _, rows in logs for each in rows]
    commissioned: dict[str, date | None] = {
        id: None for each in tables for id in each.texts("turbine")
    }
    decommissioned, names = {}, TurbineNames((None, id) for id in commissioned)
    if register:
        own = TableOptions(columns=of_register, date_order=options.date_order)
        tables.append(table := read_table(Path(register), REGISTER, own))
        turbines = read_register(table)
        names = TurbineNames((each.farm, each.id) for each in turbines)
        commissioned = {each.id: each.commissioned for each in turbines}
        decommissioned = {each.id: each.decommissioned for each in turbines if each.decommissioned}
    if since and since >= (until or date.today()):
        raise InputError(f"--since {since}: expected a date before the end of the records, --as-of")
    lives = lives_from_log(
        log, commissioned, decommissioned, names, since, until or date.today(), warnings
    )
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
