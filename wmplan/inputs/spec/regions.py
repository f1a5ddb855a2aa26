"""A spec's regions: the farms that share one vessel, and so must state the same terms."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from wmplan.domain.calendar import Period
from wmplan.domain.campaign import Campaign
from wmplan.domain.seasonal import Seasonal
from wmplan.domain.turbine import Asset
from wmplan.inputs.spec.campaign import CampaignKeys
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.site import Sites


def build_regions(
    context: Context,
    sites: Sites,
    turbines: Sequence[Asset],
    campaigns: Mapping[str | None, Campaign],
) -> dict[str | None, str]:
    """Return the region of each farm that has turbines and names one, and note any fault."""
    with_turbines = {turbine.farm for turbine in turbines}
    members: dict[str, list[str]] = defaultdict(list)
    for farm, section in context.spec.farms.items():
        if section.region and farm in with_turbines:
            members[section.region].append(farm)
        elif section.region:
            context.warn(
                f"no turbine is on the farm {farm}, so it adds nothing to the region "
                f"{section.region}; check its name against the register"
            )
    for region, farms in members.items():
        first, *others = farms
        if region in with_turbines and region not in farms:
            context.document.fault(
                ("farms", first, "region"),
                f"{region!r} is also the name of a farm outside this region; give that farm "
                f"`region: {region}` too, or rename the region",
            )
        if not any(farm in campaigns for farm in farms):
            context.warn(f"the region {region} has no `campaign`, so its farms share nothing")
        elif not others:
            context.warn(f"{first} is the only farm of the region {region}; check its spelling")
        for other in others:
            if difference := _difference(context, sites, campaigns, first, other):
                context.document.fault(
                    ("farms", other, "region"),
                    f"{first} and {other} share the vessel of {region!r}, but {difference}; give "
                    "both the same `campaign` terms, or take one out of the region",
                )
    return {farm: region for region, farms in members.items() for farm in farms}


def _difference(
    context: Context, sites: Sites, campaigns: Mapping[str | None, Campaign], one: str, other: str
) -> str | None:
    """Say in words how two farms' terms differ, if they do."""
    with_terms = [farm for farm in (one, other) if farm in campaigns]
    if len(with_terms) < 2:
        return f"only {with_terms[0]} has a `campaign`" if with_terms else None
    ones, others = (
        _terms(CampaignKeys(context, sites, farm), campaigns[farm]) for farm in (one, other)
    )
    differing = [name for name in ones if ones[name] != others[name]]
    return f"they differ in {' and '.join(differing)}" if differing else None


def _terms(keys: CampaignKeys, campaign: Campaign) -> dict[str, object]:
    """Return a farm's terms by name, so that two ways of writing one value are equal."""
    calendar = keys.context.calendar

    def by_month(value: Seasonal | None) -> list[float] | None:
        return None if value is None else np.round(value.over(Period(months=1).year()), 9).tolist()

    def days(key: str) -> float | None:
        return keys.days(key) if keys[key] else None

    day_rate = None if keys["day_rate"] is None else keys.seasonal("day_rate", calendar.period)
    closed = {period for span in campaign.on(calendar).closed for period in span}
    return {
        "cost": by_month(keys.seasonal("cost", calendar.period)),
        "notice": round(calendar.period.count(campaign.notice), 9),
        "capacity": by_month(campaign.capacity),
        "closed periods (by `closed`, or by the site's `access`)": (campaign.open_months, closed),
        "day_rate": by_month(day_rate),
        "days_per_turbine": days("days_per_turbine"),
        "charter": days("charter"),
    }
