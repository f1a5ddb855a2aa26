"""`fit life`: lifetimes, from an operator's own records."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from wmplan.api.file_options import FileOptions
from wmplan.api.fit_options import NO_UNIT, Reader, Values, Where, conversion, unit_option
from wmplan.api.observed_lives import is_log, lives_from_logs, lives_from_table
from wmplan.api.result import Result
from wmplan.api.shared import parsed_option
from wmplan.domain.learning import Learned, Prior
from wmplan.domain.lifetimes import DISTRIBUTIONS, Weibull
from wmplan.errors import Doubt, InputError, doubts_among, listing, require_choice
from wmplan.files import paths_among
from wmplan.fitting.life import LifeFit, Lives, fit_lifetime
from wmplan.fitting.prior import learn
from wmplan.inputs.spec.learning import contradiction, prior_in
from wmplan.inputs.spec.load import date_option
from wmplan.inputs.spec.values import parse_median_range, parse_shape_range
from wmplan.inputs.tables.frames import FileOrFrame, source_from

_USUAL, _CLEAR_AIC_LEAD = "weibull", 2.0
_WIDE_INTERVAL = 5.0  # its upper end over its lower


_FEW = 10  # failures


@dataclass(frozen=True)
class ComponentLife:
    """One component's lives, and each distribution that was fitted to them."""

    component: str
    distribution: str  # the chosen one
    fits: dict[str, LifeFit]
    lives: Lives
    shows_wear_out: bool
    learned: Learned | None = None  # where a prior was used

    @property
    def is_estimate(self) -> bool:
        """If not, the likelihood has no maximum, and the fit is only where the search ended."""
        return not self.fits[self.distribution].at_edge


@dataclass(frozen=True, repr=False)
class LifeFits(Result):
    """Each component's fitted lifetime."""

    source: str
    unit: str | None
    fits: tuple[ComponentLife, ...]
    warnings: tuple[str, ...]


def fit_life(
    *files: FileOrFrame,
    distribution: str = "auto",
    register: FileOrFrame | None = None,
    since: date | str | None = None,
    as_of: date | str | None = None,
    only: Iterable[str] = (),
    unit: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    where: Where | None = None,
    values: Values | None = None,
    units: Mapping[str, str] | None = None,
    prior: bool = False,
    median: str | None = None,
    shape: str | None = None,
    **reader: Reader,
) -> LifeFits:
    """Fit each component's lifetime to tables of lives, or to replacement logs.

    `files` are paths or DataFrames. `distribution` is one to fit, or "auto" to choose by AIC. A log
    also takes the `register` of its turbines, the first and last day of its records (`since` and
    `as_of`), and `only`, a list of "COLUMN=TEXT" of which a row must hold one. `unit` is that of
    the result. `columns`, `where`, `values` and `units` say how to read a table, as in a spec.

    With `prior`, or a range for the `median` ("5 to 40 years") or the `shape` ("1 to 4"), a Weibull
    lifetime is learned from those beliefs and the lives together, which suits few failures.
    `reader` takes the keys of a spec's file: ignore, sheet, header_row, date_order, decimal and
    encoding. The register's are `register_sheet` and so on, and `register.` before a column's name.
    """
    require_choice("--distribution", distribution := distribution.lower(), ["auto", *DISTRIBUTIONS])
    options = FileOptions.of(columns, where, values, units, **reader)
    if not files:
        raise InputError("fit life needs a table of lives, or a log; give its file")
    paths = [source_from(file, str(number)) for number, file in enumerate(files, 1)]
    turbines = None if register is None else source_from(register, "register")
    if options.register_keys and turbines is None:
        key = next(iter(options.register_keys)).replace("_", "-")
        raise InputError(f"--register-{key} needs its file; add --register FILE")
    unit, only = unit_option(unit), list(only)
    warnings: list[str] = []
    own_unit: str | None = "day"
    dates = date_option("--since", since), date_option("--as-of", as_of)
    if turbines or since or only or is_log(paths[0], options.shared, warnings):
        observed = lives_from_logs(paths, turbines, *dates, only, options, warnings)
        unit = unit or "month"
    else:
        observed, own_unit = lives_from_table(paths, dates[1], options.shared, warnings)
    factor = conversion(own_unit, unit)
    if not (unit := unit or own_unit):
        warnings.append(NO_UNIT)

    belief = _prior(median, shape, distribution, unit) if prior or median or shape else None
    fits = []
    for name, lives in observed.items():
        lives = lives.scaled(factor).merged()
        if belief:
            fits.append(_learn_component(name, lives, belief, f"{unit}s", warnings))
        elif not lives.failures:
            warnings.append(
                f"{name}: no failure was seen, so it was not fitted; --prior needs none"
            )
        else:
            fits.append(_fit_component(name, lives, distribution, warnings))
    source = ", ".join(map(str, paths))
    if not fits:
        raise InputError(
            f"{source}: no failure was seen at a known age, so no lifetime can be fitted; add "
            "failures or a --register, check the event column and --only, or give --prior",
            *doubts_among(warnings),
        )
    if few := [each.component for each in fits if not belief and each.lives.failures < _FEW]:
        warnings.append(f"{listing(few)}: with under {_FEW} failures, --prior gives safer plans")
    read = paths_among([*paths, turbines])
    return LifeFits(source, unit, tuple(fits), tuple(dict.fromkeys(warnings)), other_files=read)


def _prior(median: str | None, shape: str | None, distribution: str, unit: str | None) -> Prior:
    require_choice("with a prior, --distribution", distribution, ["auto", _USUAL])
    if unit is None:
        raise InputError("a prior needs the unit of the file's ages; give it, as in --unit years")
    return prior_in(
        unit,
        parsed_option("--median", median, parse_median_range) if median else None,
        parsed_option("--shape", shape, parse_shape_range) if shape else None,
    )


def _learn_component(
    name: str, lives: Lives, prior: Prior, unit: str, warnings: list[str]
) -> ComponentLife:
    learned = learn(lives, prior)
    if learned.contradicts_prior:
        warnings.append(contradiction(name, learned, unit))
    fit = LifeFit(
        learned.lifetime, learned.intervals, lives.log_likelihood(learned.lifetime), False
    )
    # The usual prior believes in wear-out by itself, and only failures can show it.
    shows_wear_out = bool(lives.failures) and (
        fit_lifetime(lives, Weibull).intervals["shape"][0] > 1
    )
    return ComponentLife(name, _USUAL, {_USUAL: fit}, lives, shows_wear_out, learned)


def _fit_component(name: str, lives: Lives, wanted: str, warnings: list[str]) -> ComponentLife:
    fits = {label: fit_lifetime(lives, kind) for label, kind in DISTRIBUTIONS.items()}
    if wanted == "auto":
        wanted = min(
            fits,
            key=lambda each: (
                fits[each].at_edge,
                fits[each].aic - _CLEAR_AIC_LEAD * (each == _USUAL),
            ),
        )
    if fits[wanted].at_edge:
        warnings.append(
            Doubt(
                f"{name}: {lives.failures:,} failed of {lives.failures + lives.survivors:,}, which "
                "leaves the likelihood with no maximum and the intervals wide; the search ended at "
                "its bound, so there is no estimate; add failures"
            )
        )
        return ComponentLife(name, wanted, {wanted: fits[wanted]}, lives, shows_wear_out=False)
    fits = {label: fit for label, fit in fits.items() if not fit.at_edge or label == _USUAL}
    low, high = fits[_USUAL].intervals["shape"]
    if low <= 1:
        reason = "holds 1" if high >= 1 else "lies below 1, as with early failures"
        warnings.append(
            f"{name}: the data cannot show wear-out, since the Weibull shape's interval, "
            f"{low:.3g} to {high:.3g}, {reason}; planned replacement may not pay"
        )
    if any(b > _WIDE_INTERVAL * a for a, b in fits[wanted].intervals.values()):
        warnings.append(
            f"{name}: {lives.failures:,} failed of {lives.failures + lives.survivors:,}, which "
            "leaves the likelihood flat and the intervals wide; do not plan on this fit alone"
        )
    return ComponentLife(name, wanted, fits, lives, shows_wear_out=low > 1)
