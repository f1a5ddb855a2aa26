"""The spec's kinds of value: how each is typed, checked and described in the JSON Schema."""

import calendar
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any

from pydantic import PlainValidator, WithJsonSchema

from wmplan.domain.calendar import DAYS_IN, MONTHS_IN, Duration, Period
from wmplan.domain.lifetimes import SHAPES
from wmplan.inputs.tables.dates import parse_dates
from wmplan.limits import YEARS

_WIDEST_RANGE = 1000
_NUMBER = r"[-+]?(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_SHORT_UNITS = {"s": "second", "min": "minute", "h": "hour", "d": "day", "w": "week"}
_SHORT_UNITS |= {"mo": "month", "y": "year", "yr": "year"}
_LARGEST = 1e15
_MEGAWATTS = {"kw": 1e-3, "mw": 1.0}
MONTH_NAMES = [name.lower() for name in calendar.month_name[1:]]


@dataclass(frozen=True)
class Rate:
    amount: float
    per: Duration | None = None  # None: a period

    def each(self, period: Period) -> float:
        return self.amount / period.count(self.per) if self.per else self.amount


def shown(value: Any) -> str:
    """A value as an error message quotes it."""
    if isinstance(value, dict | list):
        return "a mapping" if isinstance(value, dict) else "a list"
    return "nothing" if value is None else repr(str(value)[:60])


def parse_number(value: Any, expected: str = "a number") -> float:
    text = value.strip() if isinstance(value, str) else ""
    if re.fullmatch(r"[-+]?\d[\d.]*,[\d,.]*\d", text):
        raise ValueError(
            f"{text!r} has a comma, which could be a decimal comma or a thousands mark; "
            "use a decimal point and no thousands mark"
        )
    if not re.fullmatch(_NUMBER, text):
        raise ValueError(f"expected {expected}, got {shown(value)}")
    number = float(text.replace("_", ""))
    if not math.isfinite(number) or abs(number) > _LARGEST or 0 < abs(number) < 1 / _LARGEST:
        raise ValueError(f"{text!r} is past the limit of 1e-15 to 1e15; use another unit")
    return number


def parse_amount(value: Any, expected: str = "a number") -> float:
    number = parse_number(value, expected)
    if number < 0:
        raise ValueError(f"expected {expected} of zero or more, got {shown(value)}")
    return number


def parse_positive(value: Any) -> float:
    number = parse_number(value)
    if number <= 0:
        raise ValueError(f"expected a number above zero, got {shown(value)}")
    return number


def parse_shape(value: Any) -> float:
    number = parse_positive(value)
    if not SHAPES[0] <= number <= SHAPES[1]:
        raise ValueError(
            f"{shown(value)} is past the limit of {SHAPES[0]} to {SHAPES[1]}; check it"
        )
    return number


def parse_count(value: Any) -> int:
    number = parse_number(value, "a whole number")
    if number < 1 or number % 1:
        raise ValueError(f"expected a whole number from 1, got {shown(value)}")
    return int(number)


def parse_fraction(value: Any) -> float:
    percent = isinstance(value, str) and value.rstrip().endswith("%")
    text = value.rstrip()[:-1] if percent else value
    number = parse_amount(text, "a percentage such as 7%") / (100 if percent else 1)
    if number > 1:
        mend = "at most 100%" if percent else f"a fraction up to 1, or a percentage: {value}%"
        raise ValueError(f"got {shown(value)}; expected {mend}")
    return number


def parse_duration(value: Any) -> Duration:
    expected = "a duration, such as 80 months, 6.5 years or a number of periods"
    match = re.fullmatch(r"\s*([-+\d.,_eE]*\d\.?)?\s*([^\W\d]*)\s*", str(value))
    if not isinstance(value, str) or not match or not any(match.groups()):
        raise ValueError(f"expected {expected}, got {shown(value)}")
    amount, word = match[1] or "1", match[2].lower()
    unit = _SHORT_UNITS.get(word) or _SHORT_UNITS.get(word[:-1] * word.endswith("s"))
    unit = unit or word.removesuffix("s")
    if unit not in (*MONTHS_IN, *DAYS_IN, "period", ""):
        raise ValueError(f"expected {expected}, got {shown(value)}, whose unit is unknown")
    return Duration(parse_amount(amount, "a duration"), None if unit in ("period", "") else unit)


def parse_length(value: Any) -> Duration:
    duration = parse_duration(value)
    if duration.amount == 0:
        raise ValueError(f"expected a duration above zero, got {shown(value)}")
    return duration


def parse_rate(value: Any) -> Rate:
    expected = "a rate such as 0.4 per month"
    if not isinstance(value, str):
        raise ValueError(f"expected {expected}, got {shown(value)}")
    amount, *per = re.split(r"\s+(?:per|a)\s+|\s*/\s*", value, maxsplit=1, flags=re.IGNORECASE)
    return Rate(parse_amount(amount, expected), parse_length(per[0]) if per else None)


def parse_period(value: Any) -> Period:
    try:
        duration = parse_length(value)
    except ValueError:
        duration = Duration(0)
    if duration.unit in MONTHS_IN:
        months = duration.amount * MONTHS_IN[duration.unit]
        if months in (1, 2, 3, 4, 6, 12):
            return Period(months=int(months))
    elif duration.unit and duration.days % 1 == 0 and duration.days <= 183:
        return Period(days=int(duration.days))
    raise ValueError(
        f"expected month, quarter, week, day or whole days such as '3 days', got {shown(value)}"
    )


def parse_date(value: Any) -> date:
    """Any spelling that a table may use, unless it leaves the day and the month in doubt."""
    try:
        day = parse_dates([value]).moments.astype("datetime64[D]").item()
    except (ValueError, AttributeError):
        day = None
    if day is None:
        years = f"from {YEARS[0]} to {YEARS[-1]}"
        raise ValueError(f"expected a date {years}, written as 2027-01-31, got {shown(value)}")
    return day


def parse_peak(value: Any) -> str | float:
    """A month's name, or a period of the year."""
    word = str(value).strip().lower()
    months = [name for name in MONTH_NAMES if len(word) >= 3 and name.startswith(word)]
    return months[0] if months else parse_amount(value, "a month's name or a period's number")


def parse_closed(value: Any) -> tuple[int, int] | tuple[date, date]:
    """A period or a date, or a range of either: `A to B`, `A..B`, `[A, B]` or `{from, to}`."""
    ends: list[Any]
    if isinstance(value, dict) and set(value) in ({"from", "to"}, {"start", "end"}):
        ends = [value.get("from", value.get("start")), value.get("to", value.get("end"))]
    elif isinstance(value, str):
        ends = re.split(r"\s+(?:to|-)\s+|\s*(?:\.\.|–)\s*|(?<=-\d\d)/(?=\d{4}-)", value.strip())
        ends = ends[0].split("-") if re.fullmatch(r"\d{1,3}-\d+", value) else ends
    else:
        ends = value if isinstance(value, list) else []
    if len(ends) not in (1, 2):
        raise ValueError(f"expected a period, a date or a range such as 3 to 5, got {shown(value)}")
    span: Any
    if all(re.fullmatch(r"\d{1,5}", str(end)) for end in ends):
        span = parse_count(ends[0]), parse_count(ends[-1])
    else:
        span = parse_date(ends[0]), parse_date(ends[-1])
    if span[0] > span[1]:
        raise ValueError(f"{span[0]} to {span[1]} ends before it starts; turn it round")
    return span


def parse_closed_season(value: Any) -> tuple[str, str] | tuple[int, int] | tuple[date, date]:
    """A month or a range of months, which recurs; or else as `parse_closed`."""
    ends = re.split(r"\s+to\s+|\s*(?:-|–|\.\.)\s*", str(value).strip().lower())
    months = [
        name for end in ends for name in MONTH_NAMES if len(end) >= 3 and name.startswith(end)
    ]
    if isinstance(value, str) and len(months) == len(ends) <= 2:
        return months[0], months[-1]
    try:
        return parse_closed(value)
    except ValueError as error:
        raise ValueError(f"{error}; months work too, as in November to February") from None


def parse_range(value: Any) -> tuple[Duration, Duration]:
    """`3 to 9 months`, or with a unit at each end. The ends are compared once the period is
    known."""
    ends = re.split(
        r"\s+to\s+|\s*(?:\.\.|–)\s*|(?<![eE])(?<=[\w.])\s*-\s*", str(value).strip(), flags=re.I
    )
    if not isinstance(value, str) or len(ends) != 2:
        raise ValueError(f"expected a range such as 3 to 9 months, got {shown(value)}")
    first, last = parse_duration(ends[0]), parse_duration(ends[1])
    if not (first.amount and last.amount):
        raise ValueError(
            f"{shown(value)} has an end at zero; give the 5% point, as in 1 week to 3 months"
        )
    return Duration(first.amount, first.unit or last.unit), last


def parse_median_range(value: Any) -> tuple[Duration, Duration]:
    low, high = parse_range(value)
    if low.unit is None or high.unit is None:
        raise ValueError(f"{shown(value)} has no unit; write such as 5 to 40 years")
    _require_rising(value, low.days, high.days)
    return low, high


def parse_shape_range(value: Any) -> tuple[float, float]:
    try:
        ends = parse_range(value)
    except ValueError:
        ends = None
    if ends is None or any(end.unit for end in ends):
        raise ValueError(f"expected a range such as 1 to 4, got {shown(value)}")
    low, high = (parse_shape(str(end.amount)) for end in ends)
    _require_rising(value, low, high)
    return low, high


def _require_rising(value: Any, low: float, high: float) -> None:
    if not low < high <= _WIDEST_RANGE * low:
        raise ValueError(
            f"{shown(value)} must rise, by a factor of at most {_WIDEST_RANGE:,}; give the 5% "
            "point and then the 95% point"
        )


def parse_power_range(value: Any) -> tuple[float, float]:
    """Return the ends in MW of `2 MW`, or of `1500 to 2500 kW`."""
    number = r"(\d[\d.,e+-]*?)\s*([km]w)?"
    found = re.fullmatch(rf"\s*(?:{number}\s+to\s+)?{number}\s*", str(value).lower())
    if not (found and found[4]):
        raise ValueError(f"expected a power such as 2 MW or 1500 to 2500 kW, got {shown(value)}")
    high = parse_positive(found[3]) * _MEGAWATTS[found[4]]
    low = parse_positive(found[1]) * _MEGAWATTS[found[2] or found[4]] if found[1] else high
    if low > high:
        raise ValueError(f"{shown(value)} runs backwards; put the smaller end first")
    return low, high


def looks_like_a_number(value: Any) -> bool:
    return not isinstance(value, str) or bool(re.fullmatch(rf"\s*({_NUMBER}|[\d.,]+)\s*", value))


def parse_text(value: Any) -> str:
    if not isinstance(value, str) or not value.strip() or "\0" in value:
        raise ValueError(f"expected text, got {shown(value)}")
    return value.strip()


def _typed(parse: Callable[[Any], Any], *types: str, **schema: Any) -> tuple[Any, Any]:
    return PlainValidator(parse), WithJsonSchema({"type": list(types), **schema})


# YAML readers take `1e5` for text, so the schema lets every number be text too.
Number = Annotated[float, *_typed(parse_number, "number", "string")]
Amount = Annotated[float, *_typed(parse_amount, "number", "string", minimum=0)]
Positive = Annotated[float, *_typed(parse_positive, "number", "string", exclusiveMinimum=0)]
Shape = Annotated[float, *_typed(parse_shape, "number", "string", exclusiveMinimum=0)]
Count = Annotated[int, *_typed(parse_count, "integer", minimum=1)]
Fraction = Annotated[float, *_typed(parse_fraction, "number", "string", examples=["7%"])]
DurationValue = Annotated[Duration, *_typed(parse_duration, "number", "string", minimum=0)]
Length = Annotated[Duration, *_typed(parse_length, "number", "string", exclusiveMinimum=0)]
RateValue = Annotated[Rate, *_typed(parse_rate, "number", "string", examples=["0.4 per month"])]
PeriodValue = Annotated[Period, *_typed(parse_period, "string", examples=["month", "3 days"])]
Date = Annotated[date, *_typed(parse_date, "string", format="date")]
Peak = Annotated[str | float, *_typed(parse_peak, "number", "string", examples=["January"])]
Closed = Annotated[tuple[Any, Any], *_typed(parse_closed, "integer", "string", "array", "object")]
Text = Annotated[str, *_typed(parse_text, "string", "number")]
Range = Annotated[
    tuple[Duration, Duration], *_typed(parse_range, "string", examples=["3 to 9 months"])
]
MedianRange = Annotated[
    tuple[Duration, Duration], *_typed(parse_median_range, "string", examples=["5 to 40 years"])
]
PowerRange = Annotated[tuple[float, float], *_typed(parse_power_range, "string", examples=["2 MW"])]
ShapeRange = Annotated[
    tuple[float, float], *_typed(parse_shape_range, "string", examples=["1 to 4"])
]
ClosedSeason = Annotated[
    tuple[Any, Any], *_typed(parse_closed_season, "integer", "string", "array", "object")
]
