"""The dated events that readers emit, and the history that holds them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import ClassVar, NamedTuple, TypeVar

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.calendar import Duration
from wmplan.domain.service import Service

Moment = tuple[date, int]  # a day, and a place among its events
LAST_ROW = 10**9  # for an event that comes after all others of its day


@dataclass(frozen=True, eq=False)
class Event:
    """Something that happened, or was stated, on a day. Two rows alike are still two events."""

    day: date
    # Its place among that day's events: other files' come first, and then the journal's rows.
    row: int = field(default=0, kw_only=True)

    # A spec's statements carry its `as_of`, and no date of their own. So they hold on any date.
    holds_on_any_date: ClassVar[bool] = True

    @property
    def is_in_the_journal(self) -> bool:
        """Whether it is one of the journal's rows."""
        return 0 < self.row < LAST_ROW

    @property
    def is_dated(self) -> bool:
        """Whether `day` is its own, and not just the spec's `as_of`."""
        return self.row > 0 or not self.holds_on_any_date

    @property
    def moment(self) -> Moment:
        """What orders it among other events."""
        return self.day, self.row

    @property
    def made(self) -> Moment:
        """The same, but that an event without a date comes before all others."""
        return self.moment if self.is_dated else (date.min, 0)

    def is_known_on(self, day: date) -> bool:
        """Tell whether a plan of that day may see the event."""
        return self.day <= day or not self.is_dated


@dataclass(frozen=True, eq=False)
class Commissioned(Event):
    """The turbine entered service, or will."""

    life: int | None = None  # in periods, where it differs from its design's
    is_assumed: bool = False  # no date was given, so it counts as new on the spec's `as_of`


@dataclass(frozen=True, eq=False)
class Decommissioned(Event):
    """The turbine left service, or will."""


@dataclass(frozen=True, eq=False)
class StatusStated(Event):
    """The register calls the turbine out of service, and does not say since when."""

    service: Service


@dataclass(frozen=True, eq=False)
class VesselBooked(Event):
    """A campaign is ordered, with no list of work."""

    for_day: date
    position: int = 0  # among the spec's bookings


@dataclass(frozen=True, eq=False)
class VesselCancelled(Event):
    """The campaign of a day is withdrawn."""

    for_day: date


@dataclass(frozen=True, eq=False)
class PartEvent(Event):
    """An event that concerns one component of a turbine."""

    component: str


@dataclass(frozen=True, eq=False)
class AgeStated(PartEvent):
    """The part in place had this age on that day."""

    age: Duration
    is_for_one_turbine: bool  # and not for every turbine of a type


@dataclass(frozen=True, eq=False)
class InstallationStated(PartEvent):
    """The part in place on that day had been installed on another."""

    installed: date


@dataclass(frozen=True, eq=False)
class Failed(PartEvent):
    """The part broke on that day. Without a date, it is a *flag*: a mere statement that it has."""

    follows_the_run: bool = False  # a flag in a spec with no `as_of`, so `day` says nothing at all


@dataclass(frozen=True, eq=False)
class Cleared(PartEvent):
    """The part's failure or finding was a false alarm."""

    is_of_a_finding: bool = False  # and of no failure; settling the history tells


@dataclass(frozen=True, eq=False)
class Replaced(PartEvent):
    """A log or the journal says that the part was replaced."""

    is_corrective: bool
    order: str = ""  # its work order, if the log has one
    order_is_a_job: bool = False  # the user has said that different orders are different jobs
    failed_on: date | None = None  # where the journal has the failure that it repairs
    is_doubtful: bool = False  # its row may be of other work

    holds_on_any_date = False

    @property
    def is_in_a_log(self) -> bool:
        """Whether it is neither in the journal nor merely assumed."""
        return self.row == 0


@dataclass(frozen=True, eq=False)
class Inspected(PartEvent):
    """An inspector gave the part a range of remaining life."""

    fails_in: tuple[Duration, Duration]

    holds_on_any_date = False


@dataclass(frozen=True, eq=False)
class Measured(PartEvent):
    """A sensor's readings from that day on, the earliest first. They can run to millions."""

    seconds: Ints  # since the start of 1970
    levels: Floats  # on the scale of the part's degradation model

    holds_on_any_date = False


@dataclass(frozen=True, eq=False)
class WorkBooked(PartEvent):
    """The part's replacement is ordered."""

    for_day: date
    position: int = 0  # among the spec's bookings


@dataclass(frozen=True, eq=False)
class WorkCancelled(PartEvent):
    """The part's booking is withdrawn."""

    for_day: date | None  # None: whichever it had


Kind = TypeVar("Kind", bound=Event)


class History(NamedTuple):
    """The events of one turbine, one part or one vessel, in the order in which they were read."""

    events: tuple[Event, ...] = ()

    def adding(self, events: Iterable[Event]) -> "History":
        """Return this history with more events."""
        return History((*self.events, *events))

    def known_on(self, day: date) -> "History":
        """Return what a plan of that day may see."""
        known = [event for event in self.events if event.is_known_on(day)]
        return self if len(known) == len(self.events) else History(tuple(known))

    def before(self, later: Event) -> "History":
        """Return the events that come before one."""
        return History(tuple(event for event in self.events if event.moment < later.moment))

    def of(self, kind: type[Kind]) -> list[Kind]:
        """Return the events of one kind."""
        return [event for event in self.events if isinstance(event, kind)]

    def latest(self, kind: type[Kind]) -> Kind | None:
        """Return the latest event of one kind. Of equals, that is the last to be read."""
        latest = None
        for event in self.events:
            if isinstance(event, kind) and (latest is None or event.moment >= latest.moment):
                latest = event
        return latest

    def of_component(self, name: str) -> "History":
        """Return one component's events."""
        events = [
            event
            for event in self.events
            if isinstance(event, PartEvent) and event.component == name
        ]
        return History(tuple(events))

    def by_component(self) -> dict[str, "History"]:
        """Divide a turbine's history among the components that have any."""
        events: dict[str, list[Event]] = defaultdict(list)
        for event in self.of(PartEvent):
            events[event.component].append(event)
        return {name: History(tuple(of_part)) for name, of_part in events.items()}
