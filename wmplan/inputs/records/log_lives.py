"""The lives that a log shows, and what its reader must be told about them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from wmplan.domain.history.events import Replaced
from wmplan.domain.history.lives import NoJob, SetAside, Watch
from wmplan.errors import InputError, listing, suggestion
from wmplan.fitting.life import Lives
from wmplan.inputs.records.log import LogRow
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.header import named

LogRows = Mapping[Replaced, LogRow]  # where each event was read


def lives_in(watches: Iterable[Watch], rows: LogRows) -> Lives:
    """Return the watched lives in days, and report the rows that end none on their tables."""
    observed = []
    for watch in watches:
        lives, set_aside = watch.lives()
        observed += lives
        for unused in set_aside:
            # The journal's jobs are settled already, so only the log's rows need a word.
            if unused.replacement in rows and (not unused.previous or unused.previous in rows):
                _report(unused, rows)
    last_age, has_failed, first_age = np.array(observed, dtype=float).reshape(-1, 3).T
    return Lives(last_age, has_failed > 0, first_age, np.ones(len(observed)))


def doubt_unsaid_kinds(log: Sequence[LogRow], *, is_picked: bool = False) -> None:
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


def _report(unused: SetAside, rows: LogRows) -> None:
    row = rows[unused.replacement]
    table = row.table
    match unused.why:
        case NoJob.AFTER_THE_RECORDS:
            table.report_skipped([row.row], f"after the end of the records, {unused.until}")
        case NoJob.PART_WAS_NEW:
            table.report_skipped([row.row], "the part was new that very day")
        case NoJob.SAME_ORDER:
            table.report_skipped([row.row], "a further day of the same order", tell=False)
        case NoJob.SAME_JOB:
            assert unused.previous
            earlier = rows[unused.previous]
            number = earlier.table.row_numbers[earlier.row]
            days = (row.day - earlier.day).days
            table.report_skipped(
                [row.row],
                f"taken as the same job as row {number}, {days} days before",
                settle="if it was another replacement, name a column that tells jobs apart, as in "
                f"{table.options.how('columns', 'order', '...')}",
            )
