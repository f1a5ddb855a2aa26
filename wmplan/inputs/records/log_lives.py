"""Lives worked out from a replacement log and a register."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from wmplan.errors import InputError, listing
from wmplan.fitting.life import Lives
from wmplan.inputs.records.lives import spelt_alike
from wmplan.inputs.records.log import LOG, Replacement, read_log
from wmplan.inputs.records.register import TurbineNames
from wmplan.inputs.tables import Column, Table, TableOptions, fold, read_table


def read_replacements(
    path: Path, options: TableOptions, only: Sequence[str]
) -> tuple[Table, list[Replacement]]:
    """`only` holds `COLUMN=TEXT` filters. A row counts if one of them is found in it."""
    table = read_table(path, LOG, options)
    wanted = _filtered(path, table, options, only)
    table.report_skipped(np.flatnonzero(~np.array(wanted, dtype=bool)), "not picked by --only")
    found = read_log(table, wanted if only else None)
    if any(each.kind == "unknown" for each in found):
        table.warnings.append(
            f"{table.name}: rows whose `kind` does not say preventive were counted as failures"
            + ("" if only else "; --only COLUMN=TEXT keeps just the true replacements")
        )
    table.raise_faults()
    return table, found


def lives_from_log(
    log: list[Replacement],
    commissioned: dict[str, date | None],
    decommissioned: dict[str, date],
    turbines: TurbineNames,
    since: date | None,
    until: date,
    warnings: list[str],
) -> dict[str, Lives]:
    """In days. A life of unknown start is left out, and one begun before `since` is truncated."""
    ids = list(commissioned)
    events: dict[str, dict[str, list[Replacement]]] = {}
    for each, name in zip(log, spelt_alike([each.component for each in log]), strict=True):
        if (index := turbines.find(each.turbine, each.farm)) is None:
            each.table.fault(each.row, "turbine", turbines.complaint(each.turbine))
        elif not each.precedes(commissioned[ids[index]]):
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
            for life in _lives_in_one_place(
                by_turbine[id], start, since, min(until, decommissioned.get(id, until)), warnings
            )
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
            cells = read_table(path, (*LOG, Column("only")), wider).texts("only")
        found = (text.strip().casefold() in cell.casefold() for cell in cells)
        wanted = [was or now for was, now in zip(wanted, found, strict=False)]
    return wanted
