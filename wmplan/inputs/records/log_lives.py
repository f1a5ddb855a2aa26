"""The lives that a log shows, and what its reader must be told about them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from wmplan.domain.history.events import Replaced
from wmplan.domain.history.lives import NoJob, Watch
from wmplan.errors import InputError, listing
from wmplan.fitting.life import Lives
from wmplan.inputs.records.log import LogRow
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.options import BLANK
from wmplan.inputs.tables.selection import position_of

LogRows = Mapping[Replaced, LogRow]  # where each event was read
_REASONS = {
    NoJob.AFTER_THE_RECORDS: "after the end of the records, {until}",
    NoJob.PART_WAS_NEW: "the part was new that very day",
    NoJob.SAME_ORDER: "a further day of the same order",
    NoJob.SAME_JOB: "taken as the same job as a row of the week before",
}


def lives_in(watches: Iterable[Watch], rows: LogRows) -> Lives:
    """Return the watched lives in days, and report the rows that end none on their tables."""
    observed = []
    unused: dict[tuple[Table, NoJob, str], list[int]] = defaultdict(list)
    for watch in watches:
        lives, set_aside = watch.lives()
        observed += lives
        for each in set_aside:
            # The journal's jobs are settled already, so only the log's rows need a word.
            if each.replacement in rows and (not each.previous or each.previous in rows):
                row = rows[each.replacement]
                reason = _REASONS[each.why].format(until=each.until)
                unused[row.table, each.why, reason].append(row.row)
    for (table, why, reason), numbers in unused.items():
        settle = (
            "if any was another replacement, name a column that tells jobs apart with "
            f"{table.options.how('columns', 'order', BLANK)}"
        )
        table.report_skipped(
            sorted(numbers),
            reason,
            tell=why is not NoJob.SAME_ORDER,
            settle=settle if why is NoJob.SAME_JOB else "",
        )
    last_age, has_failed, first_age = np.array(observed, dtype=float).reshape(-1, 3).T
    return Lives(last_age, has_failed > 0, first_age, np.ones(len(observed)))


def doubt_unsaid_kinds(log: Sequence[LogRow]) -> None:
    """For a lifetime, it matters whether a part failed or was only replaced."""
    unsaid = defaultdict(list)
    for each in log:
        if each.cause is None and not each.is_doubtful:
            unsaid[each.table].append(each.row)
    for table, rows in unsaid.items():
        texts = table.texts("kind")
        mend = table.options.how_to_map("kind", texts[rows[0]] if "kind" in table else "*")
        table.doubt(
            f"no kind says why the part was replaced in {table.quote(sorted(rows), texts)}; such a "
            f"row was counted as a failure; say failure or preventive with {mend}"
        )


def keep_only(table: Table, only: Sequence[str]) -> None:
    """`only` holds `COLUMN=TEXT` filters. A row counts if one of them is found in it."""
    picked, negated, columns = [False] * len(table), [], set()
    for condition in only:
        name, _, text = (each.strip() for each in condition.partition("="))
        if not name or not text:
            raise InputError(f"--only {condition}: expected COLUMN=TEXT, as in remarks=replaced")
        position = position_of(table, name, "--only")
        columns.add(position)
        for row, cell in enumerate(table.other_columns([position])[0]):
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
