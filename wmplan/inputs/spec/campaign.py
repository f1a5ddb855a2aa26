"""A spec's `campaign`, with each farm's own keys laid over it."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.calendar import Duration, Period
from wmplan.domain.campaign import Campaign
from wmplan.domain.seasonal import Seasonal, Steps, Sum
from wmplan.domain.turbine import Asset
from wmplan.errors import Doubt, listing
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.document import Key
from wmplan.inputs.spec.schema import CampaignSection
from wmplan.inputs.spec.seasonal import build_seasonal
from wmplan.inputs.spec.site import Sites
from wmplan.inputs.spec.values import MONTH_NAMES

_LEAST_WORKABLE = 0.01  # keeps the days of a job finite, in a month that is never workable


@dataclass(frozen=True)
class CampaignKeys:
    context: Context
    sites: Sites
    farm: str | None

    @property
    def exists(self) -> bool:
        return bool(self._sections)

    def __getitem__(self, key: str) -> Any:
        return getattr(self._section_of(key)[1], key)

    def place(self, key: str) -> Key:
        return (*self._section_of(key)[0], key)

    def fault(self, key: str, message: str) -> None:
        self.context.document.fault(self.place(key), message)

    def seasonal(self, key: str, period: Period) -> Seasonal:
        return build_seasonal(self.context.document, self.place(key), self[key], period)

    def days(self, key: str) -> float:
        """A bare number is of days here, as the keys' names say."""
        length: Duration = self[key]
        return length.days if length.unit else length.amount

    def workable(self) -> tuple[Floats, float]:
        """The share of workable time by month, and the least at which a month is open."""
        site = self.sites.of(self.farm)
        if site and site.least_workable is not None and site.has_seasons:
            return site.climate.workable, site.least_workable
        return np.ones(12), 0

    def hire_of_a_visit(self, period: Period) -> Seasonal | None:
        """What the day rate adds to each turbine visit, where no charter holds it."""
        if (
            not self.exists
            or self["charter"]
            or self["day_rate"] is None
            or not self["days_per_turbine"]
        ):
            return None
        rate = self.seasonal("day_rate", period).over(Period(months=1).year())
        days = self.days("days_per_turbine") / np.maximum(self.workable()[0], _LEAST_WORKABLE)
        return Steps(tuple((rate * days).tolist()))

    @property
    def _sections(self) -> list[tuple[Key, CampaignSection]]:
        spec, own = self.context.spec, self.context.spec.farms.get(self.farm or "")
        sections = [
            (("farms", str(self.farm), "campaign"), own and own.campaign),
            (("campaign",), spec.campaign),
        ]
        return [(key, section) for key, section in sections if section]

    def _section_of(self, key: str) -> tuple[Key, CampaignSection]:
        return next(
            (each for each in self._sections if key in each[1].model_fields_set), self._sections[0]
        )


def build_campaigns(
    context: Context, sites: Sites, turbines: list[Asset]
) -> dict[str | None, Campaign]:
    by_farm: dict[str | None, list[Asset]] = defaultdict(list)
    for turbine in turbines:
        by_farm[turbine.farm].append(turbine)
    campaigns = {}
    for farm, members in by_farm.items():
        if (keys := CampaignKeys(context, sites, farm)).exists:
            campaigns[farm] = _campaign(keys)
            _require_revenue(keys, campaigns[farm], members)
            _doubt_closures(keys)
    if None in campaigns and len(campaigns) > 1:
        homeless = listing([each.id for each in turbines if each.farm is None], 4)
        told = f"{homeless}: no farm, so they share a vessel among themselves; give each its farm"
        context.warn(Doubt(told))
    return campaigns


def _campaign(keys: CampaignKeys) -> Campaign:
    context, period = keys.context, keys.context.calendar.period
    cost = keys.seasonal("cost", period)
    capacity = None if keys["capacity"] is None else keys.seasonal("capacity", period)
    workable, least = keys.workable()
    is_open, closed = workable >= least, []
    for first, last in keys["closed"]:
        if isinstance(first, str):
            start = MONTH_NAMES.index(first)
            is_open[(start + np.arange((MONTH_NAMES.index(last) - start) % 12 + 1)) % 12] = False
        else:
            closed.append(context.closure(first, last))
    if keys["day_rate"] is None:
        if keys["charter"] and not keys["days_per_turbine"]:
            keys.fault("charter", "it needs a day_rate or days_per_turbine; add one, or drop it")
        elif keys["days_per_turbine"] and not keys["charter"]:
            keys.fault("days_per_turbine", "it needs a day_rate or a charter; add one, or drop it")
    elif keys["charter"]:
        cost = Sum(((1, cost), (keys.days("charter"), keys.seasonal("day_rate", period))))
    elif not keys["days_per_turbine"]:
        keys.fault(
            "day_rate", "nothing says for how long it is paid; add days_per_turbine or charter"
        )
    if keys["charter"] and keys["days_per_turbine"]:
        turbines = keys.days("charter") * workable / keys.days("days_per_turbine")
        capacity = capacity or Steps(tuple(turbines.tolist()))
        if is_open.any() and turbines[is_open].max() < 1 - 1e-9:
            needed = keys.days("days_per_turbine") / max(workable[is_open].max(), _LEAST_WORKABLE)
            keys.fault(
                "charter",
                f"{keys.days('charter'):g} days is too short for one turbine, which needs "
                f"{needed:.3g}; lengthen it",
            )
            capacity = None
    campaign = Campaign(cost, keys["notice"], capacity, tuple(is_open.tolist()), tuple(closed))
    recurring = Campaign(cost, Duration(0), capacity, campaign.open_months)
    if not recurring.places(context.calendar, period.in_year).any():
        key = "closed" if keys["closed"] or capacity is None else "capacity"
        keys.fault(
            key,
            "the vessel can come in no period of the year; open a season in `closed`, `capacity` "
            "or the site's `access`, or use a shorter period",
        )
    return campaign


def _require_revenue(keys: CampaignKeys, campaign: Campaign, turbines: list[Asset]) -> None:
    """A limit on the vessel makes failed turbines wait, and that needs a price."""
    if all(each.design.revenue for each in turbines):
        return
    limits = {
        "notice": campaign.notice.amount,
        "capacity": keys["capacity"] is not None,
        "closed": keys["closed"],
        "charter": keys["charter"] and keys["days_per_turbine"],
    }
    for key in [key for key, is_limit in limits.items() if is_limit][:1]:
        keys.fault(
            key,
            "this makes failed turbines wait, and nothing says what they lose; add a `revenue` "
            "or a `site`",
        )


def _doubt_closures(keys: CampaignKeys) -> None:
    """Warn of closures that look as if they kept the crane away in some months, and do not."""
    context = keys.context
    ends = [end for span in keys["closed"] for end in span]
    if len(set(ends)) > 1 and all(isinstance(end, int) and end <= len(MONTH_NAMES) for end in ends):
        context.warn(
            Doubt(
                f"{context.document.place(keys.place('closed'))}: numbers are read as periods from "
                "the planning date, and not as months; write the months' names, or dates"
            )
        )
    farm = context.spec.farms.get(keys.farm or "")
    if farm and any(span not in keys["closed"] for span in farm.closed):
        context.warn(
            f"{context.document.place(('farms', str(keys.farm), 'closed'))}: only the `farm` "
            "commands read this; to keep the crane away too, add it to `campaign.closed`"
        )
