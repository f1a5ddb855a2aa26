"""The grid of spec values that `--vary` describes."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import product

from wmplan import limits
from wmplan.errors import InputError

_NUMBER = r"(-?\d{1,15}(?:\.\d{1,15})?)"
_RANGE = re.compile(
    rf"{_NUMBER}\s*(?:\.\.|:)\s*{_NUMBER}(?:\s*(?::|\.\.)\s*{_NUMBER})?(%|\s*[a-z][\w ]*)?"
)
_MEND = "use fewer values"


def grid_points(varied: Iterable[str]) -> list[dict[str, str]]:
    """Every combination of `KEY=A,B,C`, where a value may be a range `FIRST..LAST:STEP UNIT`."""
    axes: dict[str, list[str]] = {}
    for text in varied:
        key, _, values = (part.strip() for part in text.partition("="))
        if not key or not values or key in axes:
            mend = (
                "give each key once"
                if key in axes
                else "expected KEY=A,B,C or KEY=FIRST..LAST:STEP"
            )
            raise InputError(f"--vary {text}: {mend}")
        axes[key] = [value for item in _items(values) for value in _expanded(item, text)]
    if not axes:
        raise InputError("nothing to vary; add one such as --vary mobilization=1,5,10")
    limits.SWEEP_POINTS.check(math.prod(map(len, axes.values())), "--vary", _MEND)
    return [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


def _items(values: str) -> list[str]:
    """Split at the commas outside brackets."""
    items, depth = [""], 0
    for character in values:
        depth += (character in "[{") - (character in "]}")
        if character == "," and not depth:
            items.append("")
        else:
            items[-1] += character
    return [item.strip() for item in items]


def _expanded(item: str, whole: str) -> list[str]:
    if not item:
        raise InputError(f"--vary {whole}: an empty value; drop the extra comma")
    if not (match := _RANGE.fullmatch(item)):
        return [item]
    first, last, step = (Decimal(number or 1) for number in match.groups()[:3])
    if step <= 0 or last < first:
        raise InputError(f"--vary {whole}: expected a rising range, such as 0..1:0.25")
    limits.SWEEP_POINTS.check(count := int((last - first) / step) + 1, f"--vary {whole}", _MEND)
    return [f"{(first + index * step).normalize():f}{match[4] or ''}" for index in range(count)]
