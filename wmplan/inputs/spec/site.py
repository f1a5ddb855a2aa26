"""A spec's `site`: weather, a power curve and a price, as the revenue that downtime loses."""

from calendar import month_name

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.calendar import Period
from wmplan.domain.site import Climate, Site
from wmplan.errors import Doubt, InputError, listing
from wmplan.fitting.seasons import FEWEST_DAYS, FEWEST_MONTHS, Daily
from wmplan.inputs.records import site as site_files
from wmplan.inputs.records.stamps import as_days, read_moments
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.document import Key
from wmplan.inputs.spec.forms import FileSection
from wmplan.inputs.spec.schema import AccessSection, SiteSection
from wmplan.inputs.spec.seasonal import build_seasonal
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.layouts import curve_along_a_row
from wmplan.inputs.tables.numbers import is_missing

_LEAST_CUT_OUT = 18  # m/s; a curve that ends below this was cut short


class Sites:
    """The spec's site and each farm's own, as the turbines of each type meet them."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._built: dict[tuple[Key, str | None], Site | None] = {}

    def of(self, farm: str | None = None, type: str | None = None) -> Site | None:
        spec = self._context.spec
        key: Key = ("site",)
        section = spec.site
        if farm in spec.farms and spec.farms[farm].site:
            key, section = ("farms", farm, "site"), spec.farms[farm].site
        own = spec.types.get(type or "")
        changes = {
            name: value
            for name in ("power_curve", "hub_height")
            if (value := getattr(own, name, None))
        }
        if section is None:
            for name in changes if not any(each.site for each in spec.farms.values()) else ():
                message = "there is no `site` whose wind it could use; add one, or drop this"
                self._context.document.fault(("types", str(type), name), message)
            return None
        which = key, type if changes else None
        if which not in self._built:
            self._built[which] = None
            with self._context.gathering_faults():
                self._built[which] = _build(self._context, key, section.model_copy(update=changes))
        return self._built[which]


def _build(context: Context, key: Key, section: SiteSection) -> Site:
    role = ".".join(map(str, key))
    curve = f"{role}.power_curve", section.power_curve, site_files.POWER_CURVE, curve_along_a_row
    with context.table(*curve) as curve_table:
        speeds, power = site_files.read_power_curve(curve_table)
    with context.table(f"{role}.weather", section.weather, site_files.WEATHER) as table:
        moments, wind = read_moments(table), site_files.read_wind(table)
        days = as_days(table, moments, wind)
        within_limits = _workable(context, table, wind, section.access)
    at_hub = wind * _shear_factor(context, key, section)
    top = section.cut_out or speeds[-1]
    if not section.cut_out and power[-1] > 0 and top < _LEAST_CUT_OUT and (at_hub > top).any():
        context.warn(
            Doubt(
                f"{curve_table.name}: the curve stops at {top:g} m/s with the turbine still at "
                f"{power[-1] / power.max():.0%} of full power, so stronger winds were taken to "
                "give nothing; "
                f"state the cut-out speed, as in `{role}.cut_out: 25`"
            )
        )
    # The curve is far from straight, so it goes on each reading before any mean is taken.
    energy = Daily.of(
        days, 24 * np.where(at_hub > top, 0, np.interp(at_hub, speeds, power, left=0))
    )
    workable = Daily.of(days, within_limits)
    monthly_price, daily_price = _prices(context, key, section, energy)

    climate: Climate | str
    try:
        climate = Climate(
            days=energy.days_by_month,
            energy=_by_month(context, table.name, "wind", energy),
            wind=Daily.of(days, at_hub).by_month(),
            price=monthly_price,
            workable=_by_month(context, table.name, "wind and wave", workable, energy),
        )
    except InputError as error:
        climate = str(error)
        context.warn(f"{table.name} is too short for seasons, so it serves as a forecast only")
    return Site(
        first_day=energy.days[0].item(),
        daily_revenue=energy.means * daily_price,
        daily_workable=workable.means,
        least_workable=section.access.min_workable if section.access else None,
        climate_or_fault=climate,
    )


def _workable(context: Context, table: Table, wind: Floats, access: AccessSection | None) -> Floats:
    """1 or 0 for each reading, and NaN where a limit cannot be judged."""
    workable = np.ones(len(wind))
    limited = [(wind, access.max_wind)] if access and access.max_wind is not None else []
    if access and access.max_wave is not None:
        if not all(map(is_missing, table.cells.get("wave_height", ()))):
            limited.append((site_files.read_weather(table, "wave_height"), access.max_wave))
        else:
            table.doubt(
                "it has no wave heights, so max_wave was not used; if a column holds them, name "
                f"it with {table.options.how('columns', 'wave_height', '...')}"
            )
    for values, most in limited:
        workable *= np.where(np.isnan(values), np.nan, values <= most)
    return workable


def _shear_factor(context: Context, key: Key, section: SiteSection) -> float:
    if section.hub_height and section.measured_at:
        return float((section.hub_height / section.measured_at) ** section.shear)
    if section.model_fields_set & {"hub_height", "measured_at", "shear"}:
        context.warn(
            f"{context.document.place(key)}: scaling the wind needs both measured_at and "
            "hub_height; it was used as it is"
        )
    return 1.0


def _prices(context: Context, key: Key, section: SiteSection, wind: Daily) -> tuple[Floats, Floats]:
    """By month, and on each day of the wind record."""
    if isinstance(section.price, str | FileSection):
        role = ".".join(map(str, (*key, "price")))
        with context.table(role, section.price, site_files.PRICES) as table:
            moments, values = read_moments(table), site_files.read_prices(table)
            days = as_days(table, moments, values)
        prices = Daily.of(days, values * section.price_factor)
        monthly, own = _by_month(context, table.name, "price", prices), prices.on(wind.days)
        return monthly, np.where(np.isnan(own), monthly[wind.months], own)
    price = build_seasonal(
        context.document, (*key, "price"), section.price, context.calendar.period
    )
    monthly = price.over(Period(months=1).year()) * section.price_factor
    return monthly, monthly[wind.months]


def _by_month(
    context: Context, file: str, what: str, daily: Daily, told: Daily | None = None
) -> Floats:
    """`told` is a series whose thin months have had their warning."""
    thin = daily.thin_months
    if (usable := 12 - len(thin)) < FEWEST_MONTHS:
        raise InputError(
            f"{file}: only {usable} of the 12 months have {FEWEST_DAYS} days of {what} readings, "
            f"and seasons need at least nine usable months; give a record of a whole year"
        )
    if len(thin) and (told is None or not np.array_equal(thin, told.thin_months)):
        names = listing([month_name[month + 1] for month in thin])
        context.warn(
            f"{file}: under a week of {what} readings in {names}; filled from the months beside"
        )
    return daily.by_month()
