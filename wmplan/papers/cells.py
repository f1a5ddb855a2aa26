"""The published cells, which are data, and the verdict on a computed value."""

import re
from dataclasses import dataclass
from decimal import Decimal
from importlib.resources import files

import yaml

VERDICTS = ("match", "within-noise", "erratum", "not-reproducible", "qualitative", "mismatch")
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e-?\d+)?")


@dataclass(frozen=True)
class Tied:
    """A plan that may differ from the published one, and the share that the published one adds."""

    plan: str
    regret: float


Value = float | str | Tied


@dataclass(frozen=True)
class Published:
    paper: str
    table: str
    row: str
    column: str
    printed: str
    noise: float  # the relative tolerance, where the paper sampled
    verdict: str | None  # where the printed value is known not to come out
    pinned: str | None  # what must come out instead
    reason: str
    slow: bool
    or_tools_holds: bool
    or_tools_too: bool  # solved both ways in every run


@dataclass(frozen=True)
class Cell:
    paper: str
    table: str
    cell: str
    published: float | str
    computed: float | str
    verdict: str
    expected: float | str | None  # the corrected or pinned value
    reason: str
    solver: str
    decimals: int
    standard_error: float | None = None  # of a simulated figure

    @property
    def difference(self) -> float | None:
        if isinstance(self.published, str) or isinstance(self.computed, str):
            return None
        return self.computed - self.published


def read_paper(paper: str) -> tuple[str, list[Published]]:
    """Its title and its cells. All values are read as text, which keeps their printed digits."""
    text = files(__package__).joinpath("published", f"{paper}.yaml").read_text("utf-8")
    content = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    cells = []
    for name, table in content["tables"].items():
        known = {
            cell: (group["verdict"], pinned, group["reason"])
            for group in table.get("exceptions", [])
            for cell, pinned in group["cells"].items()
        }
        default = (table.get("verdict"), None, table.get("reason", ""))
        for row, values in table["rows"].items():
            for column, printed in zip(table["columns"], values, strict=True):
                cell = f"{row} {column}".strip()
                verdict, pinned, reason = known.pop(cell, default)
                if printed != "-":
                    cells.append(
                        Published(
                            paper,
                            name,
                            row,
                            column,
                            printed,
                            float(table.get("noise", 0)),
                            verdict,
                            pinned,
                            reason,
                            slow=bool(re.search(table.get("slow", "^$"), cell)),
                            or_tools_holds=bool(re.search(table.get("or_tools_holds", "^$"), cell)),
                            or_tools_too=cell in table.get("or_tools_too", []),
                        )
                    )
        assert not known, f"{paper}, table {name}: no cells {list(known)}"
    return content["title"], cells


def judge(cell: Published, value: Value, solver: str, label: str = "") -> Cell:
    computed = (
        value.plan if isinstance(value, Tied) else value if isinstance(value, str) else float(value)
    )
    verdict, reason = "mismatch", cell.reason
    if cell.pinned is not None:
        verdict = str(cell.verdict) if _agrees(cell.pinned, computed) else "mismatch"
    elif cell.verdict == "qualitative":
        verdict = "qualitative"
    elif _agrees(cell.printed, computed):
        verdict, reason = "match", ""
    elif (
        value.regret <= cell.noise + 1e-7
        if isinstance(value, Tied)
        else _agrees(cell.printed, computed, cell.noise)
    ):
        verdict = "within-noise" if cell.noise else "match"
    return Cell(
        paper=cell.paper,
        table=cell.table,
        cell=f"{cell.row} {cell.column}".strip() + label,
        published=_typed(cell.printed),
        computed=computed,
        verdict=verdict,
        expected=None if cell.pinned is None else _typed(cell.pinned),
        reason=reason if cell.pinned or verdict != "mismatch" else "",
        solver=solver,
        decimals=max(0, -_last_digit(cell.printed)) if _NUMBER.fullmatch(cell.printed) else 0,
    )


def _typed(text: str) -> float | str:
    return float(text) if _NUMBER.fullmatch(text) else text


def _last_digit(text: str) -> int:
    return int(Decimal(text).as_tuple().exponent)


def _agrees(text: str, computed: float | str, noise: float = 0) -> bool:
    """Whether the computed value rounds to the printed one, give or take a relative noise."""
    if isinstance(computed, str) or not _NUMBER.fullmatch(text):
        return computed == text
    return abs(computed - float(text)) <= 0.5 * 10.0 ** _last_digit(text) + noise * abs(float(text))
