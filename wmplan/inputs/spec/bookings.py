"""A spec's `booked`: the work and the campaigns that are ordered, as events."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from wmplan.domain.history.events import Event, VesselBooked, WorkBooked
from wmplan.errors import listing
from wmplan.inputs.records.booked_work import keep_booked_replacements
from wmplan.inputs.records.descriptions import (
    KINDS,
)
from wmplan.inputs.records.names import FARM, TURBINE, Names, split_names
from wmplan.inputs.records.statuses import BOOKING_STATUS
from wmplan.inputs.records.turbine_rows import rows_of_ours
from wmplan.inputs.records.vocabulary import known_column
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.entries import Entry, entries
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.tables import Table
from wmplan.inputs.tables.unread import Suspicion, Unread, unread_columns

_EQUIPMENT = known_column("equipment", "equipment").aliases
_TURBINE_NAMES = tuple(name for name in TURBINE.aliases if name not in _EQUIPMENT)
COLUMNS = (
    replace(TURBINE, aliases=_TURBINE_NAMES, required=False, guessed_from=None),
    known_column("components", "components", required=False),
    known_column("date", "booking date", typed=True, guessed_from="dates"),
    FARM,
    BOOKING_STATUS,
    known_column("kind", "kind", required=False, words=KINDS),
    known_column("description", "description", required=False),
)


@dataclass
class BookingRows:
    """What was read from `booked`, beside the turbines' own events."""

    vessels: dict[str | None, list[VesselBooked]] = field(default_factory=dict)  # by farm
    entries: dict[Event, Entry] = field(default_factory=dict)  # where each event was read


def read_bookings(
    context: Context,
    targets: Targets,
    vessel_of: Mapping[str | None, str | None],
    events: list[list[Event]],
) -> BookingRows:
    """Add the booked work to each turbine's events, and return the booked vessels.

    `vessel_of` names the vessel of each farm that has one: by its region, or else by the farm.
    """
    read = BookingRows()
    of_ids = Suspicion("turbine", "name the turbines", partial(_could_be_the_turbine, targets))
    keep_rows = partial(_keep_rows, targets)
    for entry in entries(context, "booked", COLUMNS, targets.ids, keep_rows, of_ids):
        if entry["turbine"] or entry["components"]:
            for turbine, component in _parts(context, targets, entry):
                work = WorkBooked(context.written_on, component, entry["date"], len(read.entries))
                events[turbine].append(work)
                read.entries[work] = entry
            continue
        try:
            farm = farm_of_a_vessel(entry["farm"], vessel_of)
        except ValueError as error:
            key = "farm" if vessel_of else "date"
            context.document.faults.append(f"{entry.place(key)}: {error}")
            continue
        vessel = VesselBooked(context.written_on, entry["date"], len(read.entries))
        read.vessels.setdefault(farm, []).append(vessel)
        read.entries[vessel] = entry
    return read


def _keep_rows(targets: Targets, table: Table) -> None:
    if "components" in table and "turbine" not in table and not table.is_chosen("turbine"):
        _guess_the_turbines(targets, table)
    keep_booked_replacements(table)


def _guess_the_turbines(targets: Targets, table: Table) -> None:
    """Booked parts are useless without their turbines."""
    candidates = unread_columns(table, among=TURBINE)
    fitting = [position for position, cells in candidates if rows_of_ours(targets.ids, cells)]
    if len(fitting) == 1:
        table.adopt("turbine", fitting[0])
        table.doubt_guess("turbine")


def _could_be_the_turbine(targets: Targets, table: Table, unread: Unread) -> list[int]:
    if "turbine" in table or not (unread.is_like or unread.has_words):
        return []
    return rows_of_ours(targets.ids, unread.cells)


def farm_of_a_vessel(written: str | None, vessel_of: Mapping[str | None, str | None]) -> str | None:
    """Return a farm whose vessel a bare booking is for. Raises ValueError with the mend."""
    if not vessel_of:
        raise ValueError(
            "this books a campaign, and the spec has no `campaign`; add one, or give a turbine "
            "and its components"
        )
    by_vessel = {vessel: farm for farm, vessel in vessel_of.items()}
    if not written:
        if len(by_vessel) > 1:
            named = [vessel for vessel in by_vessel if vessel]
            raise ValueError(f"say at which farm: one of {listing(named)}")
        return next(iter(vessel_of))
    by_name = by_vessel | {farm: farm for farm in vessel_of}
    if not any(by_name):
        raise ValueError("no turbine names a farm; drop this")
    names = Names("farm with a campaign", [name for name in by_name if name])
    name = names.spelling(written)
    if name is None:
        raise ValueError(names.complaint(written))
    return by_name[name]


def _parts(context: Context, targets: Targets, entry: Entry) -> list[tuple[int, str]]:
    """Return the turbine and the name of each part that an entry books, or note its fault."""
    key = "turbine"  # the one being read, for the place of a fault
    try:
        turbine = targets.turbine(entry[key], entry["farm"])
        key = "components"
        names = entry[key]
        if not names:
            raise ValueError(
                "no component; say what is to be replaced, as in `components: [gearbox]`"
            )
        if isinstance(names, str):
            names = split_names(names)
        return [(turbine, targets.component(turbine, name)) for name in names]
    except ValueError as error:
        context.document.faults.append(f"{entry.place(key)}: {error}")
        return []
