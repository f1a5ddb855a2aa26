"""Numbers, dates and durations as planners read them."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

import yaml

from wmplan.domain.calendar import Calendar, Period
from wmplan.domain.estimate import Estimate
from wmplan.domain.spec import Spec
from wmplan.errors import joined as joined
from wmplan.errors import listing
from wmplan.planners.certificate import Certificate
from wmplan.report.model import Record

if TYPE_CHECKING:
    from wmplan.domain.plan.campaigns import CampaignPlan
    from wmplan.domain.plan.days import WorkCalendar
    from wmplan.domain.plan.turbines import RemainingLife

MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August"),
    *("September", "October", "November", "December"),
)


def number(value: float, digits: int = 4, like: float | None = None) -> str:
    """At least this many significant digits, or as many decimals as `like` would get."""
    return f"{value:,.{_decimals(like or value, digits)}f}"


def money(value: float, spec: Spec, digits: int = 4) -> str:
    return f"{number(value, digits)} {spec.currency}".rstrip()


def cash_and_lost_revenue(cash: float, lost_revenue: float, spec: Spec) -> str:
    """Quote what goes on a purchase order, and any lost revenue beside it."""
    if not lost_revenue:
        return money(cash, spec)
    return f"{money(cash, spec)} in cash, and {money(lost_revenue, spec, 3)} of lost revenue"


def campaign_list(work: str, cash: float, campaign: "CampaignPlan", spec: Spec) -> str:
    """Quote a campaign's `work`, which may be none yet, at this much cash."""
    if not work:
        return f"the turbines that will have failed by then, at {money(cash, spec)} for the vessel"
    price = cash_and_lost_revenue(cash, campaign.lost_revenue, spec)
    if campaign.cash_if_failed:
        likely = money(cash + campaign.cash_if_failed - campaign.cash, spec)
        price += f"; expect {likely} in cash, though, as a part will probably fail first"
    return f"{work}, at {price}"


def parts_by_turbine(turbines: Mapping[str, Sequence[str]], most: int = 6) -> str:
    """List some turbines, each with its parts."""
    return listing([f"{id} ({', '.join(parts)})" for id, parts in turbines.items()], most)


def likely_cash(cash: float, if_failed: float | None) -> str:
    """Return a table's cell for some work's cash, marked where a probable failure has raised it."""
    return number(cash) if if_failed is None else f"{number(if_failed)}*"


def in_currency(heading: str, spec: Spec) -> str:
    return f"{heading} ({spec.currency})" if spec.currency else heading


def estimate(value: Estimate, digits: int = 4, like: float | None = None) -> str:
    if not value.standard_error:
        return number(value.mean, digits, like) + ("" if value.standard_error is None else " ± 0")
    if value.standard_error < 1e-6 * (abs(value.mean) or 1e3):  # computed, not sampled
        return number(value.mean, digits, like)
    decimals = _decimals(like or value.mean, digits)
    if like is None:  # an error that rounds to nothing would claim too much
        decimals = max(decimals, min(_decimals(value.standard_error, 1), decimals + 2))
    return f"{value.mean:,.{decimals}f} ± {value.standard_error:,.{decimals}f}"


def estimated_money(value: Estimate, spec: Spec, digits: int = 4) -> str:
    return f"{estimate(value, digits)} {spec.currency}".rstrip()


def percent(share: float, decimals: int = 0) -> str:
    return f"{share:.{decimals}%}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def type_name(type: str | None) -> str:
    return type or "other turbines"


def span(periods: float, period: Period) -> str:
    """A number of periods as a duration."""
    amount, unit = (periods * period.months, "month") if period.months else (periods, "week")
    if period.days not in (0, 7):
        amount, unit = periods * period.days, "day"
    text = f"{amount:,.0f}" if amount % 1 == 0 or amount >= 1000 else f"{amount:.3g}"
    return f"{text} {unit}{'' if text == '1' else 's'}"


def when(calendar: "Calendar | WorkCalendar", period: int) -> str:
    start = calendar.start(period)
    if calendar.period.months == 3:
        return f"Q{(start.month - 1) // 3 + 1} {start.year}"
    return f"{MONTHS[start.month - 1][:3]} {start.year}" if calendar.period.months else str(start)


def life_range(life: "RemainingLife") -> str:
    """Return the days between which a part fails nine times in ten."""
    return f"{life.p05 or 'not soon'} to {life.p95 or 'never'}"


def dated(calendar: "Calendar | WorkCalendar", period: int | None) -> Record:
    """The keys by which JSON and CSV give a period."""
    if period is None:
        return {"period": None, "date": None, "end_date": None}
    return {"period": period, "date": calendar.start(period), "end_date": calendar.end(period)}


def estimated(value: Estimate) -> Record:
    return asdict(value)


def flat(record: Record) -> Record:
    """A record for CSV: `cost: {mean, standard_error}` becomes `cost` and `cost_standard_error`."""
    cells: Record = {}
    for key, value in record.items():
        inner = value if isinstance(value, dict) else {"mean": value}
        cells |= {key if name == "mean" else f"{key}_{name}": each for name, each in inner.items()}
    return cells


def proof(certificate: Certificate) -> str:
    if certificate.status == "optimal":
        return "proved optimal"
    return f"within {number(100 * certificate.gap, 2)}% of the bound"


def about(spec: Spec) -> Record:
    """The keys that say what a result's numbers are in."""
    return {
        "name": spec.name,
        "currency": spec.currency or None,
        "as_of": spec.calendar.as_of,
        "period_length": spec.calendar.period.name,
    }


def heading(spec: Spec, what: str) -> str:
    return f"{spec.name}: {what} as of {spec.calendar.as_of}"


def components_yaml(lines_by_name: dict[str, list[str]]) -> str:
    """A spec's `components`, with each name quoted where YAML needs that."""
    lines = ["components:"]
    for name, own in lines_by_name.items():
        is_plain = re.fullmatch(r"[^\W\d][\w -]*", name) and yaml.safe_load(name) == name
        lines += [f"  {name if is_plain else json.dumps(name)}:", *(f"    {line}" for line in own)]
    return "".join(f"{line}\n" for line in lines)


def inert(text: str) -> str:
    """Users' text with control characters made visible, so that it cannot drive a terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda match: f"\\x{ord(match[0]):02x}", text)


def _decimals(value: float, digits: int) -> int:
    return min(12, max(0, digits - 1 - math.floor(math.log10(abs(value))))) if value else 0
