"""A register: one row for each turbine."""

import re
from dataclasses import dataclass, replace
from datetime import date

from wmplan import limits
from wmplan.domain.history.events import Commissioned, Decommissioned, Event, StatusStated
from wmplan.domain.service import Service
from wmplan.errors import InputError, listing
from wmplan.inputs.records.names import FARM, TURBINE_NAMES, split_names, unique_ids
from wmplan.inputs.tables import Column, Table, either, fold
from wmplan.inputs.tables.dates import parse_dates

SERVICES = {
    "operating": None,
    "decommissioned": Service.PAST_ITS_LIFE,
    "planned": Service.NOT_COMMISSIONED,
}
REGISTER = (
    Column("id", (*TURBINE_NAMES, "name", "title", "unit")),
    Column(
        "commissioned",
        (
            *("commissioning date", "commissioned on", "commissioning", "commission date"),
            *("commercial operations date", "commercial operation date", "cod", "in service"),
            *("date of original connection to grid", "grid connection date", "start date"),
            *("installed", "installation date", "date of commissioning", "date"),
        ),
        typed=True,
        required=False,
        pattern=r"(?!.*(decomm|capacity|power)).*(commission|inbetriebnahme|yearonline|onlineyear).*",
    ),
    Column(
        "decommissioned",
        ("retired", "end date"),
        required=False,
        pattern=r"(?!.*(cost|status|reason)).*(decommission|dismantl|retirement|removal|still+legung).*",
    ),
    FARM,
    Column("type", ("turbine type",), required=False),
    Column("model", ("turbine model", "model name", "type designation"), required=False),
    Column(
        "life", ("design life", "planned life", "service life"), required=False, quantity="time"
    ),
    Column(
        "status",
        ("turbine status", "operational status", "operating status"),
        required=False,
        words={
            "planned": either(
                r"^(planned|approved|consented|proposed)", r"^not (yet )?commissioned|construction"
            ),
            "decommissioned": r"^(de-?commissioned|dismantled|retired|removed|demolished|scrapped)",
            "operating": either(
                r"^$|^in.?(service|operation|use)",
                r"^(operat|active|running|online|commissioned|produc|existing)",
            ),
        },
    ),
    Column("failed", required=False),
    Column(
        "rated_power",
        ("capacity", "nominal power", "power", "rating", "rated capacity", "kw", "mw"),
        required=False,
        pattern=r"(rated|nominal|installed)(power|capacity)[km]?w?",
        quantity="power",
    ),
)
_NOT_TURBINES = ("substation", "cable", "metmast", "electrolyzer")
_YEARS = re.compile(r"(\d{4})(?:\.0)?(?:\s*(?:[-–/]|to)\s*(\d{4}|\d\d(?<!0\d)(?<!1[0-2])))?")


@dataclass(frozen=True)
class Registered:
    id: str
    commissioned: date | None
    decommissioned: date | None
    farm: str | None
    failed: list[str]
    models: tuple[str, ...]  # its type and its model, as far as they are given
    life: str
    service: Service | None  # what its status says, if that is not "in service"
    row: int  # its index in the table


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


def read_register(table: Table) -> list[Registered]:
    """Each turbine, under an id that is unique."""
    limits.TURBINES.check(len(table), table.name, "plan the fleet in parts")
    table.drop(
        (row for row, type in enumerate(table.texts("type")) if fold(type) in _NOT_TURBINES),
        "not a turbine",
    )
    if not len(table):
        raise InputError(f"{table.name}: no turbines under the header; add a row for each")
    ids, farms, types, models, lives, failed = (
        table.texts(name) for name in ("id", "farm", "type", "model", "life", "failed")
    )
    starts, ends, services = (
        _dates(table, "commissioned"),
        _dates(table, "decommissioned"),
        _services(table),
    )
    _doubt_unread_ends(table, starts)
    turbines: dict[tuple[str | None, str], Registered] = {}
    for row, id in enumerate(ids):
        key, start, end = (farms[row] or None, id), starts[row], ends[row]
        if not id:
            table.fault(row, "id", "no id; give the turbine one, or delete the row")
        elif key in turbines:
            first = table.row_numbers[turbines[key].row]
            settle = table.options.how("columns", "farm", "...")
            table.fault(
                row,
                "id",
                f"{id!r} is in row {first} too; give each turbine one row, or name the farms' "
                f"column with {settle}",
            )
        elif start and end and end < start:
            table.fault(
                row,
                "decommissioned",
                f"{end} is before its commissioning on {start}; mend one, or leave it empty",
            )
        else:
            named = tuple(filter(None, (types[row], models[row])))
            turbines[key] = Registered(
                id,
                start,
                end,
                key[0],
                split_names(failed[row]),
                named,
                lives[row],
                services[row],
                row,
            )
    unique = unique_ids(list(turbines))
    return [
        each if each.id == id else replace(each, id=id)
        for each, id in zip(turbines.values(), unique, strict=True)
    ]


def _dates(table: Table, column: str) -> list[date | None]:
    """A year stands for its first day, and a range of years for the first day of its middle one."""
    cells = table.cells.get(column, [])
    vague = {
        row: found
        for row, cell in enumerate(cells)
        if (found := _YEARS.fullmatch(cell.strip())) and found[1] != "9999"
    }
    for row, found in vague.items():
        last = int(found[1][: 4 - len(found[2])] + found[2]) if found[2] else int(found[1])
        cells[row] = f"{(int(found[1]) + last + 1) // 2}-01-01"
    if vague:
        row, found = next(iter(vague.items()))
        table.doubt(
            f"{table.rows(vague)} give only years for {column}, so {found[0]!r} was read as "
            f"{cells[row]}; "
            "give dates, in the file or as in "
            f"{table.options.how_to_map(column, found[0], found[1] + '-07-01')}"
        )
    return table.dates(column, allow_missing=True)


def _services(table: Table) -> list[Service | None]:
    meanings, texts = table.meanings("status", "operating"), table.texts("status")
    if unknown := [row for row, meaning in enumerate(meanings) if meaning is None]:
        words = list(dict.fromkeys(texts[row] for row in unknown))
        settle = table.options.how_to_map("status", words[0], "operating")
        table.doubt(
            f"turbines of the status {listing([repr(each) for each in words])} "
            f"({table.rows(unknown)}) were taken as "
            f"in service; say operating, decommissioned or planned, as in {settle}"
        )
    return [SERVICES[each or "operating"] for each in meanings]


def _doubt_unread_ends(table: Table, starts: list[date | None]) -> None:
    """A column of later dates that only some turbines have may be their ends."""
    if (
        "decommissioned" in table
        or table.is_chosen("decommissioned")
        or "status" in table
        or not any(starts)
    ):
        return
    for at, cells in zip(table.ignored, table.other_columns(table.ignored), strict=True):
        filled = [row for row, cell in enumerate(cells) if cell]
        if not 0 < len(filled) < len(cells) or not all(
            re.fullmatch(r"\d+[-./]\d+[-./]\d+.*", cells[row]) for row in filled
        ):
            continue
        days = parse_dates(
            [cells[row] for row in filled], table.options.date_order or "day-first"
        ).moments
        if all(
            day and day > (starts[row] or day.max)
            for row, day in zip(filled, days.astype("datetime64[D]").tolist(), strict=True)
        ):
            choices = (
                table.options.how("columns", "decommissioned", each)
                for each in (table.header.reference(at), "none")
            )
            table.doubt(
                f"column {table.header.title(at)!r} was not read, though its dates could end "
                f"turbines' lives; settle it with {' or '.join(choices)}"
            )
