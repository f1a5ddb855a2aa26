"""A register: one row for each turbine."""

import re
from dataclasses import dataclass, replace
from datetime import date

from wmplan import limits
from wmplan.domain.history.events import Commissioned, Decommissioned, Event, StatusStated
from wmplan.domain.service import Service
from wmplan.errors import InputError
from wmplan.inputs.records.days import may_be_days, read_days
from wmplan.inputs.records.names import FARM, split_names, unique_ids
from wmplan.inputs.records.register_columns import ASSETS, REGISTER_SUSPICIONS
from wmplan.inputs.records.statuses import TURBINE_STATUS, doubt_statuses
from wmplan.inputs.records.vocabulary import known_column
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.matching import without_brackets
from wmplan.inputs.tables.options import BLANK, NO_COLUMN
from wmplan.inputs.tables.unread import Suspicion, doubt_unread
from wmplan.inputs.tables.words import spelling

REGISTER = (
    known_column("id", "id", guessed_from="ids"),
    known_column("commissioned", "commissioned", typed=True, required=False, guessed_from="dates"),
    known_column("decommissioned", "decommissioned", required=False),
    FARM,
    known_column("type", "type", required=False),
    known_column("model", "model", required=False),
    known_column("life", "life", required=False, quantity="time"),
    TURBINE_STATUS,
    known_column("failed", "failed", required=False),
    known_column(
        "rated_power", "rated power", required=False, quantity="power", may_be_uncomputed=True
    ),
    known_column("turbine_count", "turbine count", required=False),
)
_SERVICES = {"decommissioned": Service.PAST_ITS_LIFE, "planned": Service.NOT_COMMISSIONED}
_CENTURY = 100
# Such as T1-T6.
_RANGE_OF_IDS = re.compile(r"([^\W\d]+ ?)(\d{1,9}) ?(?:[-–+&,]|to|\.\.+) ?\1(\d{1,9})")


@dataclass(frozen=True)
class Registered:
    id: str
    farm: str | None = None
    commissioned: date | None = None
    decommissioned: date | None = None
    service: Service | None = None  # what its status says, if that is not "in service"
    failed: tuple[str, ...] = ()
    models: tuple[str, ...] = ()  # its type and its model, as far as they are given
    life: str = ""
    row: int = 0  # its index in the table


def service_events(
    commissioned: date | None,
    decommissioned: date | None,
    service: Service | None,
    stated_on: date,
    life: int | None = None,
) -> list[Event]:
    """Return what a register says of a turbine's time in service, as events."""
    is_assumed = commissioned is None
    events: list[Event] = [Commissioned(commissioned or stated_on, life, is_assumed)]
    if decommissioned:
        events.append(Decommissioned(decommissioned))
    if service:
        events.append(StatusStated(stated_on, service))
    return events


def read_register(table: Table, *suspicions: Suspicion) -> list[Registered]:
    """Return each turbine, under an id that is unique. The caller may suspect more columns."""
    limits.TURBINES.check(len(table), table.name, "plan the fleet in parts")
    others = [row for row, type in enumerate(table.texts("type")) if ASSETS.meaning_of(type)]
    table.drop(others, "not a turbine")
    if not len(table):
        raise InputError(f"{table.name}: no turbines under the header; add a row for each")
    _leave_unread_what_does_not_fit(table)
    _drop_rest_of_merged_rows(table)
    _guess_the_farm_of_shared_ids(table)
    turbines = _checked(table, _rows(table))
    doubt_unread(table, *REGISTER_SUSPICIONS, *suspicions)
    if "turbine_count" in table:
        turbines = _of_farms(table, turbines)
    elif not table.is_chosen("turbine_count"):
        _doubt_ranges_of_ids(table)
    ids = unique_ids([(turbine.farm, turbine.id) for turbine in turbines])
    return [
        turbine if turbine.id == id else replace(turbine, id=id)
        for turbine, id in zip(turbines, ids, strict=True)
    ]


def _leave_unread_what_does_not_fit(table: Table) -> None:
    """Take back a column that was found by a usual name, where reading it would refuse the file."""
    if "turbine_count" in table and not table.is_chosen("turbine_count"):
        table.adopt("turbine_count", None)  # each turbine's row may give the size of its farm
    for column in ("commissioned", "decommissioned"):
        if column not in table or table.is_chosen(column) or may_be_days(table.cells[column]):
            continue
        rows = [row for row, text in enumerate(table.texts(column)) if text]
        outcome = (
            "it was not read; give dates, or leave it with "
            f"{table.options.how('columns', column, NO_COLUMN)}"
        )
        table.doubt_rows(rows, column, f"column {table.headers[column]!r} has no dates", outcome)
        table.selected_by.append(table.header.positions[column])  # one doubt of it is enough
        table.adopt(column, None)


def _drop_rest_of_merged_rows(table: Table) -> None:
    """A sheet may give a turbine a row for each blade, with its own cells merged over them."""
    continued = table.header.grid.continued()
    if not continued:
        return
    of_the_id = table.header.positions["id"]
    rows = list(zip(*table.cells.values(), strict=True))
    repeats = [
        row
        for row, number in enumerate(table.row_numbers)
        if (number - 1, of_the_id) in continued and row and rows[row] == rows[row - 1]
    ]
    table.drop(repeats, "merged with the row above")


def _guess_the_farm_of_shared_ids(table: Table) -> None:
    """Where ids repeat, the register is useless without its farms."""
    ids = table.texts("id")
    if "farm" in table or table.is_chosen("farm") or len(set(ids)) == len(ids):
        return
    titles = {at: table.header.title(at) for at in table.ignored}
    named = [at for at, title in titles.items() if spelling(without_brackets(title)) in FARM.names]
    hinted = [at for at, title in titles.items() if FARM.is_hinted_by(title)]
    if named or len(hinted) == 1:
        table.adopt("farm", (named or hinted)[0])
        table.doubt_guess("farm")


def _rows(table: Table) -> list[Registered]:
    texts = {name: table.texts(name) for name in ("id", "farm", "type", "model", "life", "failed")}
    starts = read_days(table, "commissioned", allow_missing=True)
    ends = _ends(table, starts)
    services = _services(table)
    return [
        Registered(
            id=texts["id"][row],
            farm=texts["farm"][row] or None,
            commissioned=starts[row],
            decommissioned=ends[row],
            service=services[row],
            failed=tuple(split_names(texts["failed"][row])),
            models=tuple(filter(None, (texts["type"][row], texts["model"][row]))),
            life=texts["life"][row],
            row=row,
        )
        for row in range(len(table))
    ]


def _ends(table: Table, starts: list[date | None]) -> list[date | None]:
    """A year of two digits lies in the century that puts the end after the start."""
    ends = read_days(table, "decommissioned", allow_missing=True)
    for row, (start, end, text) in enumerate(
        zip(starts, ends, table.texts("decommissioned"), strict=True)
    ):
        is_written_short = end and not re.search(r"\d{4}", text)
        if start and end and is_written_short and start.year - end.year > _CENTURY / 2:
            ends[row] = end.replace(year=end.year + _CENTURY)
    return ends


def _services(table: Table) -> list[Service | None]:
    meanings = table.meanings("status")
    unknown = [
        text and not meaning for meaning, text in zip(meanings, table.texts("status"), strict=True)
    ]
    outcome = "such a turbine was taken as in service"
    choices = "operating, decommissioned, planned or skip"
    doubt_statuses(table, unknown, "the status is unknown", outcome, choices)
    return [_SERVICES.get(meaning or "") for meaning in meanings]


def _checked(table: Table, rows: list[Registered]) -> list[Registered]:
    """Return the rows that are sound, and note the faults of the others."""
    turbines: dict[tuple[str | None, str], Registered] = {}
    for turbine in rows:
        start = turbine.commissioned
        end = turbine.decommissioned
        if not turbine.id:
            table.fault(turbine.row, "id", "no id; give the turbine one, or delete the row")
        elif first := turbines.get((turbine.farm, turbine.id)):
            name_the_farms = table.options.how("columns", "farm", BLANK)
            table.fault(
                turbine.row,
                "id",
                f"{turbine.id!r} is in row {table.row_numbers[first.row]} too; give each turbine "
                f"one row, or name the farms' column with {name_the_farms}",
            )
        elif start and end and end < start:
            mend = f"{end} is before its commissioning on {start}; mend one, or leave it empty"
            table.fault(turbine.row, "decommissioned", mend)
        else:
            turbines[turbine.farm, turbine.id] = turbine
    return list(turbines.values())


def _doubt_ranges_of_ids(table: Table) -> None:
    ranges = enumerate(map(_RANGE_OF_IDS.match, table.texts("id")))
    rows = [row for row, ends in ranges if ends and int(ends[2]) < int(ends[3])]
    each_is_one = table.options.how("columns", "turbine_count", NO_COLUMN)
    outcome = f"such a row was taken as one turbine; give each its own row, or say {each_is_one}"
    table.doubt_rows(rows, "id", "the id looks like several", outcome)


def _of_farms(table: Table, farms: list[Registered]) -> list[Registered]:
    """Return the turbines of a register whose rows are farms, numbered within each."""
    counts = table.numbers("turbine_count").tolist()
    for row, count in enumerate(counts):
        if count < 0 or count % 1 > 0:
            table.fault(row, "turbine_count", f"expected a whole number of turbines, got {count:g}")
    table.raise_faults()
    limits.TURBINES.check(sum(counts), table.name, "plan the fleet in parts")
    return [
        replace(farm, id=f"{farm.id} {number}", farm=farm.farm or farm.id)
        for farm in farms
        for number in range(1, int(counts[farm.row]) + 1)
    ]
