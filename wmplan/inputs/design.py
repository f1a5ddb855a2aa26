"""The spec's components and costs, in the units of one period."""

from typing import Any

from wmplan import limits
from wmplan.domain.calendar import Period
from wmplan.domain.lifetimes import DISTRIBUTIONS, Lifetime
from wmplan.domain.seasonal import Cosine, Seasonal, Steps, constant
from wmplan.domain.turbine import Component, Design
from wmplan.inputs.document import Document, Key
from wmplan.inputs.schema import ComponentSection, CosineSection, SpecSection
from wmplan.inputs.values import MONTH_NAMES, Rate


def build_design(document: Document, spec: SpecSection, period: Period) -> Design:
    limits.COMPONENTS.check(len(spec.components), document.place(("components",)), "group some")

    def optional(key: str) -> Seasonal | None:
        value = getattr(spec, key)
        return None if value is None else build_seasonal(document, (key,), value, period)

    mobilization = build_seasonal(document, ("mobilization",), spec.mobilization, period)
    return Design(
        components=tuple(
            _component(document, name, section, period) for name, section in spec.components.items()
        ),
        mobilization=mobilization,
        corrective_mobilization=optional("corrective_mobilization") or mobilization,
        waiting_cost=optional("waiting_cost"),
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
    document: Document, name: str, section: ComponentSection, period: Period
) -> Component:
    def cost(kind: str) -> Seasonal:
        return build_seasonal(document, ("components", name, kind), getattr(section, kind), period)

    return Component(
        name=name,
        lifetime=_lifetime(section.lifetime, period),
        preventive_cost=cost("preventive_cost"),
        corrective_cost=cost("corrective_cost"),
        value_loss=section.value_loss.each(period),
    )


def _lifetime(section: Any, period: Period) -> Lifetime:
    name, parameters = next((name, given) for name, given in section if given is not None)
    scale, shape = (value for _, value in parameters)
    return DISTRIBUTIONS[name](period.count(scale), shape)  # type: ignore[call-arg]
