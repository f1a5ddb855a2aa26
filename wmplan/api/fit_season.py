"""`fit season`: what downtime loses at a site, month by month."""

from dataclasses import dataclass

from wmplan.api.result import Result
from wmplan.domain.seasonal import Cosine
from wmplan.domain.site import Climate
from wmplan.domain.spec import Spec
from wmplan.errors import InputError
from wmplan.fitting.seasons import fit_cosine
from wmplan.inputs.spec.load import SpecLike, as_spec


@dataclass(frozen=True)
class SiteSeasons:
    """One site's monthly means, and the cosine that fits its revenue."""

    farm: str | None  # None: the spec's own site
    climate: Climate
    cosine: Cosine  # of the revenue lost in a day


@dataclass(frozen=True, repr=False)
class SeasonFits(Result):
    """The wind, energy, price and access of each site, by month."""

    spec: Spec
    sites: tuple[SiteSeasons, ...]
    warnings: tuple[str, ...]


def fit_season(spec: SpecLike) -> SeasonFits:
    """What a day of downtime loses, month by month, at the spec's site and each farm's own.

    `spec` is a loaded spec, a path or a mapping.
    """
    spec = as_spec(spec)
    own = [(farm.name, farm.site) for farm in spec.farms if farm.site is not spec.site]
    climates = [(farm, site.climate) for farm, site in [(None, spec.site), *own] if site]
    if not climates:
        raise InputError(f"{spec.name} has no site; add `site` with weather, power_curve and price")
    sites = (
        SiteSeasons(farm, each, fit_cosine(each.energy * each.price)) for farm, each in climates
    )
    return SeasonFits(spec, tuple(sites), spec.warnings)
