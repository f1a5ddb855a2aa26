"""The spec's components, costs and revenue as designs, in the units of one period."""

from dataclasses import replace
from typing import Any

from wmplan import limits
from wmplan.domain.calendar import Duration, Period
from wmplan.domain.degradation import Degradation, TimeToThreshold
from wmplan.domain.design import Component, Design, Monitoring
from wmplan.domain.lifetimes import DISTRIBUTIONS, Lifetime
from wmplan.domain.seasonal import Seasonal, Sum
from wmplan.inputs.spec.campaign import CampaignKeys
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.document import Key
from wmplan.inputs.spec.learning import Lifetimes
from wmplan.inputs.spec.lifetime_forms import DegradationSection
from wmplan.inputs.spec.schema import FarmSection
from wmplan.inputs.spec.seasonal import build_seasonal
from wmplan.inputs.spec.site import Sites
from wmplan.inputs.spec.types import TypeKeys, Types


class Designs:
    """One design for each type, and another wherever a farm earns differently."""

    def __init__(self, context: Context, types: Types, sites: Sites, learned: Lifetimes) -> None:
        self._learned = learned
        self._context, self._sites, self.types = context, sites, types
        self._at_farms: dict[tuple[str | None, str | None], Design] = {}
        self._parts = 0  # of those designs

    def of(self, type: str | None, farm: str | None) -> Design:
        """For turbines at a farm, where its vessel's day rate is part of each visit."""
        own = self._context.spec.farms.get(farm or "")
        if own is None or not (own.revenue is not None or own.site or own.campaign):
            farm = None
        if (type, farm) not in self._at_farms:
            self._parts += len(self.types.keys[type].components)
            place = self._context.document.place(("farms",))
            limits.DESIGN_PARTS.check(self._parts, place, "plan the farms in groups")
            design, period = self._plain(type, farm), self._context.calendar.period
            if hire := CampaignKeys(self._context, self._sites, farm).hire_of_a_visit(period):
                design = replace(
                    design,
                    mobilization=Sum(((1, design.mobilization), (1, hire))),
                    corrective_mobilization=Sum(((1, design.corrective_mobilization), (1, hire))),
                )
            self._at_farms[type, farm] = design
        return self._at_farms[type, farm]

    def of_type(self, type: str | None) -> Design:
        """With nothing of any farm's own."""
        return self._plain(type, None)

    def _plain(self, type: str | None, farm: str | None) -> Design:
        keys, period = self.types.keys[type], self._context.calendar.period
        in_whole_year = self._build(keys, farm, replace(period, whole_year=True))
        return replace(self._build(keys, farm, period), in_whole_year=in_whole_year)

    def _build(self, keys: TypeKeys, farm: str | None, period: Period) -> Design:
        context, document = self._context, self._context.document
        limits.COMPONENTS.check(len(keys.components), document.place(("components",)), "group some")

        def seasonal(key: Key, value: Any) -> Seasonal | None:
            return None if value is None else build_seasonal(document, key, value, period)

        mobilization = build_seasonal(document, *keys.stated(context, "mobilization"), period)
        revenue = self._revenue(keys, farm, period)
        place, life = keys.stated(context, "life")
        return Design(
            components=tuple(
                self._component(keys, name, period, revenue) for name in keys.components
            ),
            mobilization=mobilization,
            corrective_mobilization=seasonal(*keys.stated(context, "corrective_mobilization"))
            or mobilization,
            waiting_cost=seasonal(("waiting_cost",), context.spec.waiting_cost) or revenue,
            life=context.whole_life(life, document.place(place)),
            type=keys.name,
            revenue=revenue,
        )

    def _revenue(self, keys: TypeKeys, farm: str | None, period: Period) -> Seasonal | None:
        """The most particular statement counts: the type's, the farm's, and then the spec's."""
        context, own = self._context, keys.own
        section = (
            context.spec.farms[farm]
            if farm
            else FarmSection.model_construct(revenue=None, site=None)
        )
        has_own_site = section.site or own.power_curve or own.hub_height
        stated: list[tuple[Key, Any]] = [
            (("types", str(keys.name), "revenue"), own.revenue),
            (("farms", str(farm), "revenue"), section.revenue),
            (("revenue",), None if has_own_site else context.spec.revenue),
        ]
        for key, value in stated:
            if value is not None:
                revenue = build_seasonal(context.document, key, value, period)
                return _sized(revenue, own.size if own.revenue is None else 1)
        site = self._sites.of(farm, keys.name)
        if site and site.has_seasons:
            size = 1 if own.power_curve else own.size
            return Sum(((size * period.length_days, site.climate.revenue),))
        return None

    def _component(
        self, keys: TypeKeys, name: str, period: Period, revenue: Seasonal | None
    ) -> Component:
        section, place = keys.components[name], keys.place_of(name)

        def downtime(kind: str) -> float:
            length = getattr(section, f"{kind}_downtime")
            if length is None:
                return 0.0
            return length.days / period.length_days if length.unit else length.amount

        def cost(kind: str) -> Seasonal:
            key = f"{kind}_cost"
            own = build_seasonal(
                self._context.document, (*place, key), getattr(section, key), period
            )
            own = _sized(own, 1 if keys.states(name, key) else keys.own.size)
            return (
                Sum(((1, own), *revenue.times(downtime(kind))))
                if downtime(kind) and revenue
                else own
            )

        degradation = _degradation(section.degradation, period) if section.degradation else None
        lifetime: Lifetime
        if learned := self._learned.get((keys.name, name)):
            scale = period.count(Duration(learned.lifetime.scale, "year"))
            lifetime = replace(learned.lifetime, scale=scale)
        elif degradation and not section.lifetime:
            lifetime = TimeToThreshold(degradation)
        else:
            lifetime = _lifetime(section.lifetime, period)
        monitoring = None
        if system := section.monitoring:
            monitoring = Monitoring(
                system.detects, min(period.whole(system.warning), limits.PERIODS.most)
            )
        return Component(
            name=name,
            lifetime=lifetime,
            preventive_cost=cost("preventive"),
            corrective_cost=cost("corrective"),
            value_loss=section.value_loss.each(period),
            degradation=degradation,
            monitoring=monitoring,
            preventive_downtime=downtime("preventive"),
            corrective_downtime=downtime("corrective"),
            learned=learned,
            delivery=section.delivery,
        )

    def refuse_unpriced_downtime(self, design: Design, farm: str | None) -> None:
        """For the design of a turbine."""
        if design.revenue is not None:
            return
        keys, site = self.types.keys[design.type], self._sites.of(farm, design.type)
        for part in design.components:
            if part.has_downtime:
                kind = "preventive" if part.preventive_downtime else "corrective"
                mend = "downtime is priced from a `revenue` or a `site`; add one, or drop this"
                if site:
                    mend = str(site.climate_or_fault)
                if site or not self._context.spec.site:  # else the site's own fault is told
                    self._context.document.fault(
                        (*keys.place_of(part.name), f"{kind}_downtime"), mend
                    )


def _sized(value: Seasonal, size: float) -> Seasonal:
    return value if size == 1 else Sum(value.times(size))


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
