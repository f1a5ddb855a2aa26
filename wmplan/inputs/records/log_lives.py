"""Lives worked out from a replacement log and a register."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from wmplan.errors import InputError, listing, suggestion
from wmplan.fitting.life import Lives
from wmplan.inputs.records.log import Replacement
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.header import named

_ONE_JOB_DAYS = 7  # rows this close are one job, unless their orders differ
_ONE_ORDER_DAYS = 180


@dataclass(frozen=True)
class Place:
    """One component of one turbine, and the time for which its records run."""

    installed: date | None  # of the first part
    since: date | None
    until: date
    work: Sequence[Replacement]
    has_failed: bool = False  # the last part, at `until`


def lives_in(places: Sequence[Place]) -> Lives:
    """In days. A life of unknown start is left out, and one begun before `since` is truncated."""
    rows = [life for place in places for life in _lives_in_one_place(place)]
    time, failed, entry = np.array(rows, dtype=float).reshape(-1, 3).T
    return Lives(time, failed > 0, entry, np.ones(len(rows)))


def doubt_unsaid_kinds(log: Sequence[Replacement], *, is_picked: bool = False) -> None:
    """For a lifetime, it matters whether a part failed or was only replaced."""
    unsaid = defaultdict(list)
    for each in log:
        # A word that we do not know is a doubt already, unless the user picked its rows.
        kind = each.table.header.positions.get("kind")
        is_told = each.kind is None and kind not in each.table.selected_by and not is_picked
        if each.kind not in ("failure", "preventive") and not is_told:
            unsaid[each.table].append(each.row)
    for table, rows in unsaid.items():
        word = table.texts("kind")[rows[0]] or "*"
        table.doubt(
            "rows whose `kind` does not say preventive were counted as failures "
            f"({table.rows(rows)}); "
            f"say failure or preventive, as in {table.options.how_to_map('kind', word, 'failure')}"
        )


def keep_only(table: Table, only: Sequence[str]) -> None:
    """`only` holds `COLUMN=TEXT` filters. A row counts if one of them is found in it."""
    picked, negated, columns = [False] * len(table), [], set()
    for condition in only:
        name, _, text = (each.strip() for each in condition.partition("="))
        if not name or not text:
            raise InputError(f"--only {condition}: expected COLUMN=TEXT, as in remarks=replaced")
        found = named(table.header.cells, name) or [
            at for ours, at in table.header.positions.items() if ours == name
        ]
        if not found:
            raise InputError(
                f"{table.name}: no column {name!r} for --only; "
                f"{suggestion(name, table.header.cells)}"
            )
        columns.add(found[0])
        for row, cell in enumerate(table.other_columns(found[:1])[0]):
            picked[row] |= text.casefold() in cell.casefold()
            if re.search(
                rf"\b(not|no|never|to be|will be|un)\W*(\w+ )?{re.escape(text)}",
                cell,
                re.IGNORECASE,
            ):
                negated.append((row, cell))
    if len(columns) > 1:
        table.doubt(
            "--only keeps a row if any one of its conditions holds; to require them all, give "
            "each as --where COLUMN=TEXT"
        )
    if negated:
        rows, cells = zip(*negated, strict=True)
        table.doubt(
            f"--only also picked {table.rows(rows)}, which say "
            f"{listing([repr(each) for each in cells], 3)}; --where COLUMN=TEXT matches whole cells"
        )
    table.drop(
        [row for row, is_picked in enumerate(picked) if not is_picked], "not picked by --only"
    )


def _lives_in_one_place(place: Place) -> list[tuple[int, bool, int]]:
    jobs: list[Replacement] = []
    previous = None
    for work in sorted(place.work, key=lambda each: (each.day, not each.failed)):
        if work.day > place.until:
            work.table.report_skipped([work.row], f"after the end of the records, {place.until}")
        elif work.day == (jobs[-1].day if jobs else place.installed):
            work.table.report_skipped([work.row], "the part was new that very day")
        elif not (previous and _goes_on(previous, work)):
            jobs.append(work)
        previous = work
    lives, installed, since = [], place.installed, place.since
    for end, failed in [
        *((each.day, each.failed) for each in jobs),
        (place.until, place.has_failed),
    ]:
        if installed and end > installed and end >= (since or end):
            lives.append(
                ((end - installed).days, failed, max(0, ((since or installed) - installed).days))
            )
        installed = end
    return lives


def _goes_on(earlier: Replacement, later: Replacement) -> bool:
    """Whether a row continues the job of the one before it, which is then told."""
    table, days = later.table, (later.day - earlier.day).days
    job = f"the same job as row {earlier.table.row_numbers[earlier.row]}"
    if later.order and later.order == earlier.order and days <= _ONE_ORDER_DAYS:
        table.report_skipped([later.row], "a further day of the same order", tell=False)
    elif days <= _ONE_JOB_DAYS and not (later.order and table.is_chosen("order")):
        settle = (
            "if it was another replacement, name a column that tells jobs apart, as in "
            f"{table.options.how('columns', 'order', '...')}"
        )
        table.report_skipped([later.row], f"taken as {job}, {days} days before", settle=settle)
    else:
        return False
    return True
