"""A spec's seasonal values, in the units of one period."""

from typing import Any

from wmplan.domain.calendar import Period
from wmplan.domain.seasonal import Cosine, Seasonal, Steps, constant
from wmplan.inputs.spec.document import Document, Key
from wmplan.inputs.spec.forms import CosineSection
from wmplan.inputs.spec.values import MONTH_NAMES, Rate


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
