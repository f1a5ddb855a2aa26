"""What each row's free text says, when it is read beside the row's other cells."""

import re

from wmplan.inputs.records.descriptions import Saying, saying_of, without_references
from wmplan.inputs.tables import Table

_YEAR = re.compile(r"\b(?:19|20)(\d\d)\b(?! ?(?:[kK][wW]|h|rpm)\b)")
_NUMBERED = re.compile(r"\b([^\W\d]+)[ -]?0*(\d+)\b")  # as an id is


def sayings(table: Table, texts: list[str]) -> list[Saying]:
    """Return by row what a text says of the row's component."""
    components = table.texts("component")
    turbines = table.texts("turbine")
    as_written = table.unmapped.get("component", components)
    farms = table.texts("farm")
    dates = table.texts("date")
    said = []
    for row, text in enumerate(texts):
        if not text:
            said.append(Saying.NOTHING)
            continue
        plain = _with(text, as_written[row].strip(), components[row])
        if not turbines[row].isdecimal():
            plain = _with(plain, turbines[row], "turbine")
        plain = _with(plain, farms[row], "turbine")
        saying = saying_of(without_references(plain), components[row])
        is_elsewhere = saying.confirms and (
            _names_another_year(plain, dates[row]) or _names_another_turbine(plain, turbines[row])
        )
        said.append(Saying.UNCLEAR if is_elsewhere else saying)
    return said


def _with(text: str, name: str, replacement: str) -> str:
    """Return a text with another word for a name."""
    if not name or name == replacement or name.casefold() not in text.casefold():
        return text
    return re.sub(rf"(?i)(?<!\w){re.escape(name)}(?!\w)", lambda _: replacement, text)


def _names_another_year(text: str, date: str) -> bool:
    short_years = re.findall(r"\b\d\d\b", date) if not _YEAR.search(date) else []
    return any(year[0] not in date and year[1] not in short_years for year in _YEAR.finditer(text))


def _names_another_turbine(text: str, turbine: str) -> bool:
    own = _NUMBERED.fullmatch(turbine.casefold())
    named = _NUMBERED.findall(text.casefold())
    return own is not None and any(name == own[1] and number != own[2] for name, number in named)
