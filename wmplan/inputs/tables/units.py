"""Units, from whatever a file says of a column: its header, a row of units or a legend."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from unicodedata import normalize

from wmplan.domain.calendar import DAYS_IN, MONTHS_IN


@dataclass(frozen=True)
class Unit:
    """`factor` leads to m/s, m, MW, or money per MWh. A time keeps its own unit, as `name`."""

    name: str
    factor: float


# Each table gives our name of a unit, its spellings, and its size.
_Spellings = dict[str, tuple[str, float]]
_LENGTHS: _Spellings = {
    "km": (r"km|kilomet(?:er|re)s?", 1000),
    "cm": (r"cm|centimet(?:er|re)s?", 0.01),
    "dm": (r"dm|decimet(?:er|re)s?", 0.1),
    "ft": (r"ft|feet|foot", 0.3048),
    "mi": (r"mi|miles?", 1609.344),
    "m": (r"m|met(?:er|re)s?", 1),
}
_PER: _Spellings = {"s": (r"s|secs?|seconds?", 1), "h": (r"h|hrs?|hours?|u|uur|t", 3600)}
_NAMED_SPEEDS: _Spellings = {
    "km/h": (r"kmh|kmph|kph|kmhr", 1 / 3.6),
    "knots": (r"kts?|kn|s?knt|knots?|knoten|knob|knop|noeuds?", 1852 / 3600),
    "mph": (r"mp ?/? ?h", 0.44704),
    "m/s": (r"mps|ms", 1),
    "ft/s": (r"fps", 0.3048),
}
_POWERS: _Spellings = {
    "kW": (r"k ?w|kilowatts?", 1e-3),
    "MW": (r"m ?w|megawatts?", 1),
    "W": (r"w|watts?", 1e-6),
}
_ENERGIES: _Spellings = {
    "kWh": (r"k ?wh|kilowatt ?hours?", 1e-3),
    "MWh": (r"m ?wh|megawatt ?hours?", 1),
    "GWh": (r"gwh", 1e3),
}
_HUNDREDTHS = (
    r"c|cts?|¢|(?:euro? ?|us ?d? ?)?cents?|c ?€|€ ?ct?|eurct?|p|pence|øre|öre|ore|rp|rappen"
)
_SHORT_TIMES = {
    "s": "second",
    "sec": "second",
    "min": "minute",
    "h": "hour",
    "hr": "hour",
    "d": "day",
}
_SHORT_TIMES |= {
    "wk": "week",
    "mo": "month",
    "y": "year",
    "yr": "year",
    "kh": "hour",
    "khour": "hour",
    "khr": "hour",
}
_MULTIPLES = {"tenth": 0.1, "hundredth": 0.01, "hundred": 100, "thousand": 1000, "million": 1e6}


def find_unit(quantity: str, description: str) -> Unit | None:
    """The unit that a text names, if any. Raises ValueError for one that we cannot convert."""
    spaced = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", normalize("NFKC", description))  # PowerKW
    text = re.sub(r"\bper\b|\bpro\b", "/", spaced.lower().replace("_", " "))
    return _FINDERS[quantity](text)


def _speed(text: str) -> Unit | None:
    if odd := re.search(_word("bft|beaufort"), text):
        raise ValueError(
            f"the unit {odd[0]!r} is unknown; give the wind in m/s, km/h, knots or mph"
        )
    ratios = {
        f"{length}/{time}": (rf"(?:{own})\s*[/ .·*-]\s*(?:{per})", metres / seconds)
        for length, (own, metres) in _LENGTHS.items()
        for time, (per, seconds) in _PER.items()
        if (length, time) != ("m", "h")  # that is a height beside an hour
    }
    unit = _among(ratios, text) or _among(_NAMED_SPEEDS, text)
    if unit is None and (odd := re.search(r"(?<=[(\[])[a-z]+/[a-z]+(?=[)\]])", text)):
        raise ValueError(
            f"the unit {odd[0]!r} is unknown; give the wind in m/s, km/h, knots or mph"
        )
    return unit or (Unit("0.1 m/s", 0.1) if "tenths" in text else None)


def _price(text: str) -> Unit | None:
    if (energy := _among(_ENERGIES, text)) is None:
        return None
    if re.search(_word(_HUNDREDTHS), text):
        return Unit(f"cents per {energy.name}", 0.01 / energy.factor)
    return Unit(f"per {energy.name}", 1 / energy.factor)


def _time(text: str) -> Unit | None:
    for word in re.finditer(r"[a-z]+", text):
        single = word[0] if len(word[0]) == 1 else word[0].removesuffix("s")
        if (unit := _SHORT_TIMES.get(single, single)) in (*MONTHS_IN, *DAYS_IN):
            return Unit(unit, 1000 if single.startswith("kh") else _multiple(text, word))
    return None


def _among(units: _Spellings, text: str) -> Unit | None:
    for name, (spellings, size) in units.items():
        if found := re.search(_word(spellings), text):
            times = _multiple(text, found)
            return Unit(name if times == 1 else f"{times:g} {name}", times * size)
    return None


def _multiple(text: str, unit: re.Match[str]) -> float:
    """As in `0.1 m/s`, `1000 h`, `hours x 1000` or `thousands of hours`. A height is none."""
    before, after = text[: unit.start()], text[unit.end() :]
    for word, size in _MULTIPLES.items():
        if re.search(rf"\b{word}s?\b", text):
            return size
    if power := re.search(r"(?:10\s*(?:\^|\*\*)|1e)\s*(-?\d)\s*$", before):
        return 10.0 ** int(power[1])
    if re.search(r"(?<![\d.,])(0[.,]1|1/10)\s*$", before):
        return 0.1
    if re.search(r"(?<![\d.,])(0[.,]01|1/100)\s*$", before):
        return 0.01
    thousand = r"(?:1[ ,.']?|')000s?"
    if re.search(rf"(?<![\d.,])(?:{thousand}|\bk)\s*(?:of )?$", before) or re.match(
        rf"[\s,(\[]*(?:in|[x×*/])?\s*{thousand}(?!\d)", after
    ):
        return 1000
    return 100 if re.search(r"(?:[(\[x×]|\bin)\s*100\s*$", before) and unit[0][0] in "hd" else 1


def _word(spellings: str) -> str:
    return rf"(?<![a-z])(?:{spellings})(?![a-z])"


_FINDERS: dict[str, Callable[[str], Unit | None]] = {
    "speed": _speed,
    "length": lambda text: _among(_LENGTHS, text),
    "power": lambda text: _among(_POWERS, text),
    "price": _price,
    "time": _time,
}
EXAMPLES = {"speed": "m/s", "length": "m", "power": "kW", "price": "EUR/MWh", "time": "hours"}
