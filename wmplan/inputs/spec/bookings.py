"""A spec's `booked`: work that is ordered, until the log shows it done."""

from dataclasses import replace
from datetime import date, timedelta

from wmplan.domain.calendar import YEAR_DAYS
from wmplan.domain.campaign import Booking, Campaign
from wmplan.domain.fleet import Turbine
from wmplan.errors import listing
from wmplan.inputs.records.log import STATUS
from wmplan.inputs.records.names import COMPONENT, DATE_NAMES, FARM, TURBINE, Names, split_names
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.entries import Entry, entries
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.tables import Column

COLUMNS = (
    replace(TURBINE, required=False),
    Column("components", ("component", "parts", *COMPONENT.aliases), required=False),
    Column("date", ("booked for", "planned date", "start date", *DATE_NAMES), typed=True),
    FARM,
    STATUS,
)


Campaigns = dict[str | None, Campaign]


def with_bookings(
    context: Context, turbines: tuple[Turbine, ...], campaigns: Campaigns
) -> tuple[tuple[Turbine, ...], Campaigns]:
    """Work that is booked on a farm with a vessel books the vessel too."""
    targets, faults = Targets(turbines), context.document.faults
    booked: dict[int, dict[int, Booking]] = {}
    lists = _CampaignLists(context, turbines, campaigns)
    for entry in entries(context, "booked", COLUMNS):
        booking = Booking(entry["date"], context.calendar.number(entry["date"]))
        if not (entry["turbine"] or entry["components"]):
            lists.book_for_its_farm(entry, booking)
            continue
        for row, part in _parts(context, targets, entry):
            turbine = turbines[row]
            if _is_done(context, turbine, part, booking.day) or not _is_ahead(
                context, turbine, part, booking.day
            ):
                continue
            if (other := booked.setdefault(row, {}).setdefault(part, booking)) != booking:
                mend = f"{turbine.name_of(part)} is booked for {other.day} too; keep one booking"
                faults.append(f"{entry.place('date')}: {mend}")
            elif turbine.farm in campaigns:
                lists.book(entry, booking, turbine.farm, turbine.id)
    turbines = tuple(
        replace(each, bookings=booked[row]) if row in booked else each
        for row, each in enumerate(turbines)
    )
    return turbines, {
        farm: replace(each, booked=lists.of(farm)) for farm, each in campaigns.items()
    }


class _CampaignLists:
    """The campaigns that are booked, each checked against its farm's terms."""

    def __init__(
        self, context: Context, turbines: tuple[Turbine, ...], campaigns: Campaigns
    ) -> None:
        self._context, self._turbines, self._campaigns = context, turbines, campaigns
        self._bookings: dict[tuple[str | None, int], Booking] = {}
        self._lists: dict[tuple[str | None, int], set[str]] = {}

    def of(self, farm: str | None) -> tuple[Booking, ...]:
        return tuple(
            sorted(
                (each for key, each in self._bookings.items() if key[0] == farm),
                key=lambda each: each.day,
            )
        )

    def book_for_its_farm(self, entry: Entry, booking: Booking) -> None:
        context, farms = self._context, list(self._campaigns)
        names = Names("farm with a campaign", filter(None, farms))
        farm = names.spelling(entry["farm"]) if entry["farm"] else farms[0] if farms else None
        if not farms:
            self._fault(
                entry,
                "date",
                "this books a campaign, and the spec has no `campaign`; add one, or give a "
                "turbine and its components",
            )
        elif entry["farm"] and farm is None:
            self._fault(
                entry,
                "farm",
                names.complaint(entry["farm"])
                if any(farms)
                else "no turbine names a farm; drop this",
            )
        elif not entry["farm"] and len(farms) > 1:
            self._fault(
                entry,
                "farm",
                f"say at which farm: one of {listing([each for each in farms if each])}",
            )
        elif booking.day < context.calendar.as_of:
            self._warn_if_unlogged(farm, booking.day)
        elif booking.period > max(
            (each.remaining for each in self._turbines if each.farm == farm), default=0
        ):
            context.warn(
                f"the campaign of {booking.day} is after the farm's end of life, and was not used"
            )
        else:
            self.book(entry, booking, farm)

    def book(
        self, entry: Entry, booking: Booking, farm: str | None, turbine: str | None = None
    ) -> None:
        key = farm, booking.period
        self._bookings[key] = min(
            self._bookings.get(key, booking), booking, key=lambda each: each.day
        )
        (on_list := self._lists.setdefault(key, set())).update([turbine] if turbine else [])
        vessel = self._campaigns[farm].vessel(self._context.calendar, booking.period)
        if not vessel.is_open[-1]:
            self._fault(
                entry,
                "date",
                f"{booking.day} is in a closed period; move the booking, or open the period",
            )
        elif len(on_list) > vessel.capacity[-1]:
            self._fault(
                entry,
                "date",
                f"{len(on_list)} turbines are booked for the campaign of {booking.day}, past its "
                f"capacity of {vessel.capacity[-1]}; move one, or raise the capacity",
            )

    def _warn_if_unlogged(self, farm: str | None, day: date) -> None:
        calendar = self._context.calendar
        start = calendar.start(calendar.number(day))
        installed = (day for each in self._turbines if each.farm == farm for day in each.installed)
        if not any(each and each >= start for each in installed):
            self._context.warn(
                f"a campaign was booked for {day}, and the log shows no work since, so it was "
                "planned afresh; log its work, or move or delete the booking"
            )

    def _fault(self, entry: Entry, key: str, message: str) -> None:
        self._context.document.faults.append(f"{entry.place(key)}: {message}")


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
    is_done = day - installed <= timedelta(min(ordering, 10 * YEAR_DAYS) + nearly_new)
    if is_done and day >= calendar.as_of and day - installed > timedelta(max(days, 31)):
        context.warn(
            f"{turbine.name_of(part)} was replaced on {installed}, so its booking for {day} was "
            "taken "
            "as done; cancel the order if it still stands, and delete the booking"
        )
    return is_done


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
