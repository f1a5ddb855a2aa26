"""Observed lives: from a table of them, or worked out from a replacement log and a register."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np

from wmplan.domain.arrays import Bools
from wmplan.domain.calendar import DAYS_IN, MONTHS_IN
from wmplan.errors import InputError, listing
from wmplan.fitting.life import Lives
from wmplan.inputs import records
from wmplan.inputs.tables import Column, Table, TableOptions, fold, read_table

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
    replace(records.COMPONENT, required=False),
)
_YES = {"1", "true", "yes", "y"}
_NO = {"0", "false", "no", "n"}
_FAILED = {"f", "failed", "failure", "fail"}
_SURVIVED = {"s", "c", "censored", "suspended", "suspension", "survived", "running", "working"}


@dataclass(frozen=True)
class Replacement:
    turbine: str
    component: str
    day: date
    failed: bool
    table: Table
    row: int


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
    names = _spelt_alike([name or UNNAMED for name in table.texts("component")])
    table.raise_faults()
    by_name = {name: np.array(names) == name for name in dict.fromkeys(names)}
    return {name: Lives(time[at], failed[at], entry[at], count[at]) for name, at in by_name.items()}


def read_replacements(
    path: Path, options: TableOptions, only: Sequence[str]
) -> tuple[Table, list[Replacement]]:
    """`only` holds `COLUMN=TEXT` filters. A row counts if one of them is found in it."""
    table = read_table(path, records.LOG, options)
    wanted = _filtered(path, table, options, only)
    table.report_skipped(np.flatnonzero(~np.array(wanted, dtype=bool)), "not picked by --only")
    kinds = records.kinds_of_work(table, wanted, trusted=bool(only))
    if any(kind == "unknown" and pick for kind, pick in zip(kinds, wanted, strict=True)):
        table.warnings.append(
            f"{table.name}: rows whose `kind` does not say preventive were counted as failures"
            + ("" if only else "; --only COLUMN=TEXT keeps just the true replacements")
        )
    rows = zip(table.texts("turbine"), table.texts("component"), table.dates("date"), strict=True)
    found = []
    for row, (turbine, component, day) in enumerate(rows):
        if not wanted[row] or kinds[row] == "other":
            continue
        for column, text in (("turbine", turbine), ("component", component)):
            if not text:
                table.fault(row, column, f"no {column}; name it, or delete the row")
        if day:
            found.append(
                Replacement(turbine, component, day, kinds[row] != "preventive", table, row)
            )
    table.raise_faults()
    return table, found


def lives_from_log(
    log: list[Replacement],
    commissioned: dict[str, date | None],
    since: date | None,
    until: date,
    warnings: list[str],
) -> dict[str, Lives]:
    """In days. A life of unknown start is left out, and one begun before `since` is truncated."""
    turbines, ids = records.Names("turbine", commissioned), list(commissioned)
    events: dict[str, dict[str, list[Replacement]]] = {}
    for each, name in zip(log, _spelt_alike([each.component for each in log]), strict=True):
        if (index := turbines.find(each.turbine)) is None:
            each.table.fault(each.row, "turbine", turbines.complaint(each.turbine))
        elif (start := commissioned[ids[index]]) and each.day < start:
            message = f"{each.day} is before {ids[index]} was commissioned on {start}; mend one"
            each.table.fault(each.row, "date", message)
        else:
            events.setdefault(name, defaultdict(list))[ids[index]].append(each)
    if undated := [id for id, day in commissioned.items() if day is None]:
        warnings.append(
            f"no commissioning date for {listing(undated, 4)}, so the first parts there have no "
            "known age and were left out; --register gives the dates"
        )
    lives = {}
    for name, by_turbine in events.items():
        rows = [
            life
            for id, start in commissioned.items()
            for life in _lives_in_one_place(by_turbine[id], start, since, until, warnings)
        ]
        time, failed, entry = np.array(rows, dtype=float).reshape(-1, 3).T
        lives[name] = Lives(time, failed > 0, entry, np.ones(len(rows)))
    return lives


def _lives_in_one_place(
    events: list[Replacement],
    installed: date | None,
    since: date | None,
    until: date,
    warnings: list[str],
) -> list[tuple[int, bool, int]]:
    ends: list[tuple[date, bool]] = []
    for event in sorted(events, key=lambda each: (each.day, not each.failed)):
        place = f"{event.table.name}: skipped row {event.table.row_numbers[event.row]}"
        if event.day > until:
            warnings.append(f"{place} (after the end of the records, {until})")
        elif event.day == (ends[-1][0] if ends else installed):
            warnings.append(f"{place} (the part was new that very day)")
        else:
            ends.append((event.day, event.failed))
    lives = []
    for end, failed in [*ends, (until, False)]:
        if installed and end > installed and end >= (since or end):
            lives.append(
                ((end - installed).days, failed, max(0, ((since or installed) - installed).days))
            )
        installed = end
    return lives


def _filtered(path: Path, table: Table, options: TableOptions, only: Sequence[str]) -> list[bool]:
    wanted = [not only] * len(table)
    for condition in only:
        header, _, text = condition.partition("=")
        if not header or not text:
            raise InputError(f"--only {condition}: expected COLUMN=TEXT, as in remarks=replaced")
        known = {
            fold(name): ours for ours, theirs in table.headers.items() for name in (ours, theirs)
        }
        if fold(header) in known:
            cells = table.texts(known[fold(header)])
        else:
            wider = replace(options, columns={**options.columns, "only": header})
            cells = read_table(path, (*records.LOG, Column("only")), wider).texts("only")
        found = (text.strip().casefold() in cell.casefold() for cell in cells)
        wanted = [was or now for was, now in zip(wanted, found, strict=False)]
    return wanted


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


def _spelt_alike(names: list[str]) -> list[str]:
    """Names that differ in case or spacing only take the first spelling."""
    spellings: dict[str, str] = {}
    first = {name: spellings.setdefault(fold(name), name) for name in dict.fromkeys(names)}
    return [first[name] for name in names]
