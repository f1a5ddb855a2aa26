"""A table of observed lives."""

import re
from dataclasses import replace

import numpy as np

from wmplan.domain.arrays import Bools
from wmplan.domain.calendar import DAYS_IN, MONTHS_IN
from wmplan.fitting.life import Lives
from wmplan.inputs.records.register import COMPONENT
from wmplan.inputs.tables import Column, Table, fold

UNNAMED = "component"
TIME_NAMES = (
    "age",
    "duration",
    "lifetime",
    "life",
    "hours",
    "days",
    "weeks",
    "months",
    "years",
    "cycles",
)
LIFETIMES = (
    Column("time", (*TIME_NAMES, "time to failure", "ttf", "end age", "exit"), typed=True),
    Column("event", ("failed", "failure", "status", "observed", "censored", "state")),
    Column("entry", ("entry age", "start age", "start", "truncation"), typed=True, required=False),
    Column("count", ("n", "quantity", "qty", "weight", "number"), typed=True, required=False),
    replace(COMPONENT, required=False),
)
_YES = {"1", "true", "yes", "y"}
_NO = {"0", "false", "no", "n"}
_FAILED = {"f", "failed", "failure", "fail"}
_SURVIVED = {"s", "c", "censored", "suspended", "suspension", "survived", "running", "working"}


def time_unit(table: Table, column: str) -> str | None:
    """The unit that a column's header gives."""
    words = re.findall(r"[a-z]+", table.describe(column).lower())
    units = [{"h": "hour", "s": "second"}.get(word, word.removesuffix("s")) for word in words]
    return next((unit for unit in units if unit in (*MONTHS_IN, *DAYS_IN)), None)


def read_lives(table: Table) -> dict[str, Lives]:
    time, failed = table.numbers("time"), _events(table)
    entry = np.nan_to_num(table.numbers("entry", allow_missing=True))
    count = table.numbers("count") if "count" in table else np.ones(len(table))
    checks = [
        ("time", time < 0, "an age cannot be negative"),
        (
            "time",
            failed & (time == 0),
            "a failure at age 0 has no likelihood; give its age or drop it",
        ),
        ("entry", entry < 0, "an age cannot be negative"),
        ("entry", (entry > time) & (time >= 0), "the entry age is above the end age; mend one"),
        ("count", (count < 0) | (count % 1 > 0), "expected a whole number of parts"),
    ]
    for column, wrong, message in checks:
        for row in np.flatnonzero(wrong).tolist():
            table.fault(row, column, f"got {table.cells[column][row].strip()!r}: {message}")
    names = spelt_alike([name or UNNAMED for name in table.texts("component")])
    table.raise_faults()
    by_name = {name: np.array(names) == name for name in dict.fromkeys(names)}
    return {name: Lives(time[at], failed[at], entry[at], count[at]) for name, at in by_name.items()}


def _events(table: Table) -> Bools:
    inverted = fold(table.headers["event"]) == "censored"
    failed = _NO if inverted else _YES
    texts = table.texts("event")
    words = [re.sub(r"[.,]0+$", "", text).casefold() for text in texts]
    for row, word in enumerate(words):
        if word not in _YES | _NO | _FAILED | _SURVIVED:
            table.fault(
                row, "event", f"expected 1 for a failure or 0 for a survivor, got {texts[row]!r}"
            )
    return np.array([word in failed or word in _FAILED for word in words], dtype=bool)


def spelt_alike(names: list[str]) -> list[str]:
    """Names that differ in case or spacing only take the first spelling."""
    spellings: dict[str, str] = {}
    first = {name: spellings.setdefault(fold(name), name) for name in dict.fromkeys(names)}
    return [first[name] for name in names]
