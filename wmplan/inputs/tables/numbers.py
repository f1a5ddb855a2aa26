"""Numbers as they are written around the world. The decimal mark is settled for a whole file."""

import re
from collections.abc import Iterable

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.inputs.tables.cells import StoredNumber

_MISSING = {"", "-", "--", "–", "—", "?", "na", "n/a", "n/e", "#n/a", "nan", "null", "none", "mm"}
_MISSING |= {"unknown", "missing", "n.a."}
_GROUPING = str.maketrans({"−": "-"} | dict.fromkeys(" '’\u00a0\u202f\u2009€$£"))
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 and 1.234 can be read both ways
_VALID = {
    ".": re.compile(r"[-+]?((\d+|\d{1,3}(,\d{3})+)(\.\d*)?|\.\d+)([eE][-+]?\d+)?"),
    ",": re.compile(r"[-+]?((\d+|\d{1,3}(\.\d{3})+)(,\d*)?|,\d+)([eE][-+]?\d+)?"),
}
_SAMPLE = 20_000


def is_missing(text: str) -> bool:
    return text.strip().casefold() in _MISSING


def settle_decimal(columns: Iterable[list[str]], delimiter: str | None) -> str:
    """The file's decimal mark. Raises ValueError where its numbers leave that in doubt."""
    cells = [
        cell.translate(_GROUPING).strip()
        for column in columns
        for cell in column[:: len(column) // _SAMPLE + 1]
        if not isinstance(cell, StoredNumber)
    ]
    doubtful = [cell for cell in cells if _EITHER.fullmatch(cell)]
    marked = [
        cell for cell in cells if ("." in cell or "," in cell) and not _EITHER.fullmatch(cell)
    ]
    votes = {mark: sum(bool(_VALID[mark].fullmatch(cell)) for cell in marked) for mark in _VALID}
    if any(votes.values()):
        return max(votes, key=lambda mark: votes[mark])  # cells that disagree become faults
    if not doubtful:
        return "."
    # Were it a thousands mark, no number of four digits would lack it.
    if any(re.fullmatch(r"[-+]?\d{4,}", cell) for cell in cells):
        return doubtful[0][-4]
    if delimiter in (",", " ") and not any("," in cell for cell in doubtful):
        return "."
    raise ValueError(f"{doubtful[0]!r} could have a decimal mark or a thousands mark")


def parse_numbers(cells: list[str], decimal: str) -> tuple[Floats, list[int]]:
    """The values, NaN where missing, and the indices of cells that are no number."""
    if decimal == "." and "_" not in "".join(cells):
        try:
            values = np.array(cells, dtype=float)
        except ValueError:
            pass
        else:
            return values, np.flatnonzero(np.isinf(values)).tolist()
    stored = {cell for cell in cells if isinstance(cell, StoredNumber)}
    parsed = {cell: _parse(cell, "." if cell in stored else decimal) for cell in set(cells)}
    values = np.array([parsed[cell] for cell in cells], dtype=float)
    return values, np.flatnonzero(np.isinf(values)).tolist()


def _parse(text: str, decimal: str) -> float:
    """Infinity marks a cell that is no number."""
    if not _VALID[decimal].fullmatch(text):
        if is_missing(text):
            return np.nan
        text = text.translate(_GROUPING).strip()
        if text.startswith("(") and text.endswith(")"):  # an accountant's minus
            text = f"-{text[1:-1]}"
        if not _VALID[decimal].fullmatch(text):
            return np.inf
    return float(
        text.replace(",", "") if decimal == "." else text.replace(".", "").replace(",", ".")
    )
