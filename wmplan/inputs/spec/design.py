"""The spec's components and costs, in the units of one period."""

from typing import Any

from wmplan import limits
from wmplan.domain.calendar import Period
from wmplan.domain.degradation import Degradation, TimeToThreshold
from wmplan.domain.design import Component, Design
from wmplan.domain.lifetimes import DISTRIBUTIONS, Lifetime
from wmplan.domain.seasonal import Cosine, Seasonal, Steps, Sum, constant
from wmplan.domain.site import Site
from wmplan.inputs.spec.document import Document, Key
from wmplan.inputs.spec.forms import CosineSection
from wmplan.inputs.spec.schema import DegradationSection, SpecSection
from wmplan.inputs.spec.values import MONTH_NAMES, Rate


def build_design(
    document: Document, spec: SpecSection, period: Period, site: Site | None
) -> Design:
    limits.COMPONENTS.check(len(spec.components), document.place(("components",)), "group some")

    def optional(key: str) -> Seasonal | None:
        value = getattr(spec, key)
        return None if value is None else build_seasonal(document, (key,), value, period)

    mobilization = build_seasonal(document, ("mobilization",), spec.mobilization, period)
    waiting_cost = optional("waiting_cost")
    if waiting_cost is None and site and site.has_seasons:
        waiting_cost = Sum(((period.length_days, site.climate.revenue),))
    return Design(
        components=tuple(
            _component(document, spec, name, period, site) for name in spec.components
        ),
        mobilization=mobilization,
        corrective_mobilization=optional("corrective_mobilization") or mobilization,
        waiting_cost=waiting_cost,
    )


def build_seasonal(document: Document, key: Key, value: Any, period: Period) -> Seasonal:
    def amount(item: float | Rate) -> float:
        return item.each(period) if isinstance(item, Rate) else item

    if isinstance(value, CosineSection):
        if isinstance(value.peak, str):
            peak = (MONTH_NAMES.index(value.peak) + 0.5) / 12
        else:
            peak = (value.peak - 0.5) / period.in_year
            if not 0 <= peak <= 1:
                expected = f"a month's name or a period from 1 to {period.in_year}"
                document.fault((*key, "peak"), f"expected {expected}, got {value.peak:g}")
        return Cosine(amount(value.mean), value.amplitude, peak)
    if not isinstance(value, list):
        return constant(amount(value))
    if len(value) not in (12, period.in_year):
        other = "" if period.in_year == 12 else f", or {period.in_year}, one a period"
        document.fault(key, f"expected 12 values, January first{other}; got {len(value)}")
        return constant(0)
    return Steps(tuple(amount(item) for item in value))


def _component(
    document: Document, spec: SpecSection, name: str, period: Period, site: Site | None
) -> Component:
    section = spec.components[name]

    def cost(kind: str) -> Seasonal:
        own, downtime = getattr(section, f"{kind}_cost"), getattr(section, f"{kind}_downtime")
        cost = build_seasonal(document, ("components", name, f"{kind}_cost"), own, period)
        if downtime and site:
            days = downtime.days if downtime.unit else downtime.amount * period.length_days
            return Sum(((1, cost), (days, site.climate.revenue)))
        if downtime and not spec.site:
            key = ("components", name, f"{kind}_downtime")
            document.fault(key, "downtime is priced from the spec's `site`; add one, or drop this")
        return cost

    degradation = _degradation(section.degradation, period) if section.degradation else None
    return Component(
        name=name,
        lifetime=_lifetime(section.lifetime, period)
        if section.lifetime or not degradation
        else TimeToThreshold(degradation),
        preventive_cost=cost("preventive"),
        corrective_cost=cost("corrective"),
        value_loss=section.value_loss.each(period),
        degradation=degradation,
    )


def _degradation(section: DegradationSection, period: Period) -> Degradation:
    per = period.count(section.per)
    return Degradation(
        model=section.model,
        threshold=section.threshold,
        intercept_mean=section.intercept.mean,
        intercept_sd=section.intercept.sd,
        drift_mean=section.drift.mean / per,
        drift_sd=section.drift.sd / per,
        noise=section.noise / per**0.5,
    )


def _lifetime(section: Any, period: Period) -> Lifetime:
    name, parameters = next((name, given) for name, given in section if given is not None)
    scale, shape = (value for _, value in parameters)
    return DISTRIBUTIONS[name](period.count(scale), shape)  # type: ignore[call-arg]
