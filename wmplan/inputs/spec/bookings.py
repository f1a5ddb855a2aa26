"""A spec's `booked`: work that is ordered, until the log shows it done."""

from dataclasses import replace
from datetime import date, timedelta

from wmplan.domain.calendar import YEAR_DAYS
from wmplan.domain.fleet import Booking, Turbine
from wmplan.inputs.records.register import COMPONENT, DATE_NAMES, FARM, TURBINE, split_names
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.entries import Entry, entries
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.tables import Column

COLUMNS = (
    replace(TURBINE, required=False),
    Column("components", ("component", "parts", *COMPONENT.aliases), required=False),
    Column("date", ("booked for", "planned date", "start date", *DATE_NAMES), typed=True),
    FARM,
)


def with_bookings(context: Context, turbines: tuple[Turbine, ...]) -> tuple[Turbine, ...]:
    targets = Targets(turbines)
    booked: dict[int, dict[int, Booking]] = {}
    for entry in entries(context, "booked", COLUMNS):
        day = entry["date"]
        for row, part in _parts(context, targets, entry):
            if _is_done(context, turbines[row], part, day) or not _is_ahead(
                context, turbines[row], part, day
            ):
                continue
            booking = Booking(day, context.calendar.number(day))
            if (other := booked.setdefault(row, {}).setdefault(part, booking)) != booking:
                mend = (
                    f"{turbines[row].name_of(part)} is booked for {other.day} too; keep one booking"
                )
                context.document.faults.append(f"{entry.place('date')}: {mend}")
    return tuple(
        replace(each, bookings=booked[row]) if row in booked else each
        for row, each in enumerate(turbines)
    )


def _parts(context: Context, targets: Targets, entry: Entry) -> list[tuple[int, int]]:
    key = "turbine"
    try:
        row = targets.turbine(entry[key], entry["farm"])
        names = entry[key := "components"]
        if not names:
            raise ValueError(
                "no component; say what is to be replaced, as in `components: [gearbox]`"
            )
        return [
            (row, targets.part(row, name))
            for name in (split_names(names) if isinstance(names, str) else names)
        ]
    except ValueError as error:
        context.document.faults.append(f"{entry.place(key)}: {error}")
        return []


def _is_done(context: Context, turbine: Turbine, part: int, day: date) -> bool:
    """The log may show the work a little early, or the part may have failed since it was ordered.

    No one books a part that is nearly new, so any replacement that recent is taken as this one.
    """
    calendar, installed = context.calendar, turbine.installed[part]
    if installed is None or installed == turbine.commissioned:
        return False
    days = calendar.period.length_days
    ordering = max(calendar.period.count(context.spec.lead_time), 1) * days
    nearly_new = min(YEAR_DAYS, turbine.design.components[part].lifetime.mean * days / 4)
    return day - installed <= timedelta(min(ordering, 10 * YEAR_DAYS) + nearly_new)


def _is_ahead(context: Context, turbine: Turbine, part: int, day: date) -> bool:
    what = f"{turbine.name_of(part)} was booked for {day}"
    if day < context.calendar.as_of:
        context.warn(
            f"{what}, and the log does not show it done, so it was planned afresh; log the "
            "replacement, or move the booking"
        )
    elif turbine.service != "in service" or context.calendar.number(day) > turbine.remaining:
        context.warn(f"{what}, when the turbine is not in service, so the booking was not used")
    else:
        return True
    return False
