"""Dates and times as they are written around the world. The order is settled for a whole column.

A time is the clock's, as written: an offset is accepted and not applied, since the local date is
what a planner means.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from wmplan.inputs.tables.numbers import is_missing
from wmplan.limits import YEARS

Moments = NDArray[np.datetime64]

DATE = re.compile(r"\d+[-./]\d+[-./]\d+")  # roughly, to tell one from a name or a number
_ORDERS = {"dayfirst": "dmy", "monthfirst": "mdy", "yearfirst": "ymd", "iso": "ymd"}
_ORDER_NAMES = {"dmy": "day-first", "mdy": "month-first", "ymd": "year-first"}
_TIME = r"\d\d?:\d\d.*?"
_TIME_WITH_DOTS = r"\d\d?(?:\.\d\d){1,2}(?:[.,]\d+)?(?:\s*[^\W\d]{1,4})?"
_HOUR = r"\d\d?"
_WHOLE_DAY = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}"
_SPLIT = re.compile(rf"\s*(.*?)(?:,?[\sT_]+({_TIME}))?\s*", re.DOTALL)
# Without a colon, only a whole day before it shows that the rest is a time.
_SPLIT_AFTER_A_DAY = re.compile(
    rf"\s*((?:[^\W\d]+\.?,?\s+)?{_WHOLE_DAY}|.*[^\W\d]\W+\d{{4}}|\d\d? \d\d? \d{{4}})"
    rf",?[\sT_-]+(?:kl?o?\.?\s*)?({_TIME_WITH_DOTS}|{_HOUR})\s*"
)
_CLOCK = re.compile(
    r"(\d\d?)(?:[:.](\d\d))?(?:[:.](\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?\s*"
    r"(?:z|\(?[a-z]{3,4}\)?)?\s*(?:[-+]\d\d?(?::?\d\d)?)?",
    re.IGNORECASE,
)
_TRIPLE = re.compile(r"(\d{1,4})\s*([-/.: _])\s*(\d\d?)\s*\2\s*(\d{1,4})\.?")
_WEEKDAY = re.compile(
    r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|[a-z]{2})\.?,?\s+(?=\d)", re.IGNORECASE
)
# How databases and spreadsheets write that there is no date, or none yet.
_NO_DATE = re.compile(r"[0\W]+|.*\b(9999|2999|4712)\b.*|9999\d{4}|2958465", re.IGNORECASE)
_NO_DATE_WORDS = ("nat", "open", "ukendt", "unbekannt")
_NULL_DAYS = [
    (1899, 12, 30),  # day 0 in spreadsheets, or the day after it
    (1899, 12, 31),
    (1900, 1, 0),
    (1900, 1, 1),
    (1753, 1, 1),  # SQL Server's first day
    (1601, 1, 1),  # that of Windows
    (1, 1, 1),
]
_NULL_NUMBERS = [sorted(day) for day in _NULL_DAYS]
_LAST_SECOND = 86399
_EPOCH, _SPREADSHEET_EPOCH = datetime(1970, 1, 1), datetime(1899, 12, 30)
_MISSING, _BAD = np.nan, np.inf


class DateOrderError(ValueError):
    """A column leaves the order of day and month in doubt."""


@dataclass(frozen=True)
class Dates:
    moments: Moments  # NaT where missing or bad
    bad: list[int]
    order: str | None = None  # of day and month, where the column shows it
    is_inferred: bool = False  # only the sequence of the rows shows it


def parse_dates(cells: list[str], order: str | None = None) -> Dates:
    """Return a column's moments. Raises DateOrderError, or ValueError for an unknown `order`."""
    days, day_of_row, clock = _split(cells)

    def read(order: str) -> NDArray[np.float64]:
        return np.array([_day(text, order) for text in days])[day_of_row] + clock

    triples = [match for text in days if (match := _TRIPLE.fullmatch(text)) and len(match[1]) < 4]
    if order or not triples:
        return _dates(read(_order(order or "ymd")))
    readings = {order: read(order) for order in ("dmy", "mdy")}
    faults = {order: np.isinf(seconds).sum() for order, seconds in readings.items()}
    # Points between the numbers are a day-first convention.
    if faults["dmy"] != faults["mdy"] or all(match[2] == "." for match in triples):
        order = min(faults, key=lambda order: faults[order])
        return _dates(readings[order], order)
    if faults["dmy"] or np.array_equal(readings["dmy"], readings["mdy"], equal_nan=True):
        return _dates(readings["dmy"])
    in_sequence = [order for order, seconds in readings.items() if _is_sorted(seconds)]
    if len(in_sequence) == 1:
        return _dates(readings[in_sequence[0]], in_sequence[0], is_inferred=True)
    example = next(match[0] for match in triples if int(match[1]) != int(match[3]))
    raise DateOrderError(f"{example!r} could be day-first or month-first, and no row settles it")


def days_if_dates(cells: list[str], order: str | None = None) -> list[date | None] | None:
    """Return each cell's day, if most of the filled ones are dates in one order or the other."""
    orders = [order] if order else ["day-first", "month-first"]
    dates = min((parse_dates(cells, each) for each in orders), key=lambda each: len(each.bad))
    days: list[date | None] = dates.moments.astype("datetime64[D]").tolist()
    return None if len(dates.bad) > sum(map(bool, days)) else days


def _order(given: str) -> str:
    word = re.sub(r"[\W_]", "", given.lower())
    if (order := _ORDERS.get(word, word)) not in _ORDER_NAMES:
        raise ValueError(f"date_order cannot be {given!r}; use {', '.join(_ORDER_NAMES.values())}")
    return order


def _split(cells: list[str]) -> tuple[list[str], NDArray[np.int64], NDArray[np.float64]]:
    """The distinct days as text, each row's day among them, and its time of day in seconds."""
    days: dict[str, int] = {}
    clocks: dict[str, float] = {"": 0.0}
    day_of_row, clock_of_row = [], []
    for cell in cells:
        # Long records repeat their days and times, so most cells need no pattern.
        day, _, clock = cell.partition("T" if cell[10:11] == "T" else " ")
        if day not in days or clock not in clocks:
            start = re.split(" [-–] ", cell)[0] if ":" in cell else cell  # of an interval
            split = _SPLIT_AFTER_A_DAY.fullmatch(start) or _SPLIT.fullmatch(start)
            assert split
            day, clock = split.groups("")
            day = _WEEKDAY.sub("", day)
            days.setdefault(day, len(days))
            if clock not in clocks:
                clocks[clock] = _clock(clock)
        day_of_row.append(days[day])
        clock_of_row.append(clocks[clock])
    return list(days), np.array(day_of_row, dtype=np.int64), np.array(clock_of_row)


def _clock(text: str) -> float:
    if not (match := _CLOCK.fullmatch(text)):
        return _BAD
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4]:
        hour = hour % 12 + 12 * (match[4].lower() == "p")
    if hour > 24 or minute >= 60:
        return _BAD
    return min(hour * 3600 + minute * 60 + second, _LAST_SECOND)  # 24:00 ends its own day


def _day(text: str, order: str) -> float:
    """Seconds since 1970."""
    if _is_no_date(text):
        return _MISSING
    with suppress(ValueError, OverflowError):
        moment = _moment(text.lstrip("'"), order)
        if (moment.year, moment.month, moment.day) in _NULL_DAYS and re.search(r"\d{4}", text):
            return _MISSING
        if moment.year in YEARS:
            return (moment - _EPOCH).total_seconds()
    return _BAD


def _is_no_date(text: str) -> bool:
    if is_missing(text) or _NO_DATE.fullmatch(text) or text.casefold() in _NO_DATE_WORDS:
        return True
    numbers = re.findall(r"\d{1,4}", text)
    return any(len(each) == 4 for each in numbers) and sorted(map(int, numbers)) in _NULL_NUMBERS


def _moment(text: str, order: str) -> datetime:
    if (match := _TRIPLE.fullmatch(text)) and max(len(match[1]), len(match[4])) >= 2 + 2 * (
        match[2] == ":"
    ):
        fields = dict(
            zip("ymd" if len(match[1]) == 4 else order, match.group(1, 3, 4), strict=True)
        )
        return datetime(_year(fields["y"]), int(fields["m"]), int(fields["d"]))
    if match := re.fullmatch(r"(\d{4})(?:\.0|[-/](\d\d?))?", text):
        return datetime(int(match[1]), int(match[2] or 1), 1)
    if match := re.fullmatch(r"(\d\d?)[-/.](\d{4})", text):
        return datetime(int(match[2]), int(match[1]), 1)
    if (match := re.fullmatch(r"(\d{4})[-/.: ]?(\d{3})", text)) and 1 <= int(match[2]) <= 366:
        return datetime(int(match[1]), 1, 1) + timedelta(
            days=int(match[2]) - 1
        )  # a day of the year
    if match := re.fullmatch(r"(\d{4})(\d\d)(\d\d)[T:_ ]?(\d\d)?(\d\d)?(\d\d)?Z?", text):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
        return datetime(year, month, day) + timedelta(hours=hour, minutes=minute, seconds=second)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        days = float(text.replace(",", "."))
        return _SPREADSHEET_EPOCH + timedelta(seconds=round(days * 86400))
    if not re.search(r"[A-Za-z]{3}", text) or len(text) > 60:
        raise ValueError(text)
    from dateutil import parser

    is_day_first = order != "mdy" and not re.search(r"\b\d{4}[-/.]\d", text)
    # A default in the year 1 shows up a text that names no year.
    return parser.parse(text, default=datetime(1, 1, 1), dayfirst=is_day_first, ignoretz=True)


def _year(text: str) -> int:
    """Two digits mean the latest such year that is not far ahead."""
    if len(text) > 2:
        return int(text)
    latest = date.today().year + 10
    return latest - (latest - int(text)) % 100


def _is_sorted(seconds: NDArray[np.float64]) -> bool:
    steps = np.diff(seconds[np.isfinite(seconds)] // 86400)
    # Two rows are in some order however they are read.
    return int(np.count_nonzero(steps)) > 1 and bool((steps >= 0).all() or (steps <= 0).all())


def _dates(seconds: NDArray[np.float64], order: str = "", *, is_inferred: bool = False) -> Dates:
    known = np.isfinite(seconds)
    moments = np.where(known, seconds, 0).astype(np.int64).astype("datetime64[s]")
    moments[~known] = np.datetime64("NaT", "s")
    bad = np.flatnonzero(np.isinf(seconds)).tolist()
    return Dates(moments, bad, _ORDER_NAMES.get(order), is_inferred)
