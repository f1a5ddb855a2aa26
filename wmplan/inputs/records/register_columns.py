"""The unread columns that could change a register's turbines."""

import re
from collections import Counter
from datetime import date, timedelta

from wmplan.inputs.records.descriptions import looks_ahead, may_be_of_a_replacement
from wmplan.inputs.records.parts import MAIN_PARTS, is_direct_drive
from wmplan.inputs.records.status_columns import suspicion_of_a_status
from wmplan.inputs.records.vocabulary import known_column, known_words
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.unread import Suspicion, Unread
from wmplan.inputs.tables.words import spelling

ASSETS = known_words("statuses", "asset")
_DRIVE_TRAIN = known_column("drive train", "drive train")
_ASSET_KIND = known_column("asset kind", "asset kind")
_SAME_START = timedelta(days=31)
_SOONEST_END = timedelta(days=365)  # an earlier date is of the handover or the like
_NUMBER = re.compile(r"[-+]?[\d\s]+([.,]\d+)?")
_YEAR = re.compile(r"(19|20)\d\d")


def _could_be_the_start(table: Table, unread: Unread) -> list[int]:
    if not unread.is_like:
        return []
    days = zip(_starts(table), _days(table, unread), strict=True)
    return [
        row
        for row, (start, day) in enumerate(days)
        if day and _differ(start, day, is_a_year=bool(_YEAR.fullmatch(unread.cells[row])))
    ]


def _differ(start: date | None, day: date, *, is_a_year: bool) -> bool:
    if start is None:
        return True
    return start.year != day.year if is_a_year else abs(day - start) > _SAME_START


def _could_be_the_end(table: Table, unread: Unread) -> list[int]:
    """Find later dates. Beside a column or a status that tells the ends, only under a like name."""
    is_told = "decommissioned" in table or "status" in table
    is_of_a_start = _resembles_a_start(table, unread) or MAIN_PARTS.found_in(unread.header)
    if not unread.is_like and (is_told or is_of_a_start):
        return []
    days = _days(table, unread)
    if not any(days):
        return []
    pairs = [(start, day) for start, day in zip(_starts(table), days, strict=True) if day]
    if not (unread.is_like or all(start and day > start + _SOONEST_END for start, day in pairs)):
        return []
    ends = _own_days(table, "decommissioned")
    return [row for row, day in enumerate(days) if day and day != ends[row]]


def _resembles_a_start(table: Table, unread: Unread) -> bool:
    column = table.columns["commissioned"]
    return column.is_hinted_by(unread.header) or unread.header.casefold() in column.likely


def _could_date_replacements(table: Table, unread: Unread) -> list[int]:
    """Find later dates under a part's name, as in "Gearbox replaced"."""
    header = unread.header
    parts = MAIN_PARTS.found_in(header)
    is_plain = any(may_be_of_a_replacement(header, part) for part in parts)  # even beside "last"
    commissioned = table.columns["commissioned"]
    if not parts or looks_ahead(header):
        return []
    if commissioned.is_ruled_out_by(header, heeds_weak_words=not is_plain):
        return []
    days = enumerate(zip(_starts(table), _days(table, unread), strict=True))
    return [row for row, (start, day) in days if day and not (start and day <= start + _SAME_START)]


def _could_be_another_asset(table: Table, unread: Unread) -> list[int]:
    """Find them under a like header, or beside cells that say "Turbine" as an id's header does."""
    rows = unread.rows_where(ASSETS.meaning_of) if unread.has_words else []
    names = table.columns["id"].names
    has_turbines = rows and any(spelling(cell) in names for cell in set(unread.cells))
    return rows if has_turbines or _ASSET_KIND.is_hinted_by(unread.header) else []


def _could_show_a_direct_drive(table: Table, unread: Unread) -> list[int]:
    """Find it by the maker or the drive train, where the model's own name does not show it."""
    if not unread.has_words:
        return []
    if MAIN_PARTS.meaning_of(unread.header) == "gearbox":
        rows = unread.rows_where(lambda cell: cell.casefold() in ("none", "no", "n/a"))
    elif not _DRIVE_TRAIN.has_a_word_in(unread.header):
        return []
    else:
        rows = unread.rows_where(
            lambda cell: not any(map(str.isdigit, cell)) and is_direct_drive(cell)
        )
    models = list(zip(table.texts("type"), table.texts("model"), strict=True)) if rows else []
    return [row for row in rows if not is_direct_drive(" ".join(models[row]))]


def _could_count_turbines(table: Table, unread: Unread) -> list[int]:
    """Find the rows that stand for several turbines, and do not just give their farm's size."""
    if not unread.is_like:
        return []
    farms = table.texts("farm")
    rows_of = Counter(zip(farms, unread.cells, strict=True))
    several = unread.rows_where(lambda cell: re.fullmatch(r"[2-9]|[1-9]\d{1,3}", cell))
    return [
        row for row in several if rows_of[farms[row], unread.cells[row]] != int(unread.cells[row])
    ]


def _could_name_failures(table: Table, unread: Unread) -> list[int]:
    return unread.rows_where(MAIN_PARTS.found_in) if unread.is_like else []


def _could_be_the_farm(table: Table, unread: Unread) -> list[int]:
    """Find names that divide the turbines into groups."""
    names = set(unread.cells)
    if "farm" in table or not (unread.is_like and 1 < len(names) < len(table)):
        return []
    return unread.rows_where(bool)


def _starts(table: Table) -> list[date | None]:
    return _own_days(table, "commissioned")


def _own_days(table: Table, column: str) -> list[date | None]:
    return table.days_in(table.texts(column)) or [None] * len(table)


def _days(table: Table, unread: Unread) -> list[date | None]:
    """Return its dates. A number is none, but for a year under a like header."""
    texts = {
        cell
        for cell in set(unread.cells)
        if not _NUMBER.fullmatch(cell) or (unread.is_like and _YEAR.fullmatch(cell))
    }
    cells = [cell if cell in texts else "" for cell in unread.cells]
    has_years = any(re.search(r"\d{4}|\d[-./]\d+[-./]\d", cell) for cell in texts)
    return (has_years and table.days_in(cells)) or [None] * len(cells)


REGISTER_SUSPICIONS = (
    Suspicion("commissioned", "be the commissioning", _could_be_the_start),
    Suspicion("decommissioned", "end turbines' lives", _could_be_the_end),
    suspicion_of_a_status("take turbines out of service"),
    Suspicion("turbine_count", "show that a row is a farm", _could_count_turbines),
    Suspicion("type", "show other assets than turbines", _could_be_another_asset, is_a_veto=True),
    Suspicion("failed", "name failed parts", _could_name_failures),
    Suspicion(None, "date replacements", _could_date_replacements, mend="put those in a log"),
)
OF_DIRECT_DRIVES = Suspicion(
    None,
    "show a direct drive",
    _could_show_a_direct_drive,
    mend="give those a type with `components: {gearbox: none}`",
)
OF_FARMS = Suspicion("farm", "name the farms, which share no vessel", _could_be_the_farm)
