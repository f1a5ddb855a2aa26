"""The dated events that readers emit, and the history that holds them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import ClassVar, NamedTuple, TypeVar

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.calendar import Duration
from wmplan.domain.service import Service


@dataclass(frozen=True, eq=False)
class Event:
    """Something that happened, or was stated, on a day. Two rows alike are still two events."""

    day: date

    # A spec's statements carry its `as_of`, and no date of their own. So they hold on any date.
    holds_on_any_date: ClassVar[bool] = True

    def is_known_on(self, day: date) -> bool:
        """Tell whether a plan of that day may see the event."""
        return self.holds_on_any_date or self.day <= day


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
    position: int  # among the spec's bookings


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
    """The part was broken on that day."""

    is_dated: bool = False  # else that day is only the spec's `as_of`

    def is_known_on(self, day: date) -> bool:
        """Tell whether a plan of that day may see the failure."""
        return not self.is_dated or self.day <= day


@dataclass(frozen=True, eq=False)
class Replaced(PartEvent):
    """A log's row says that the part was replaced."""

    is_corrective: bool
    order: str = ""  # its work order, if the log has one
    order_is_a_job: bool = False  # the user has said that different orders are different jobs

    holds_on_any_date = False


@dataclass(frozen=True, eq=False)
class Inspected(PartEvent):
    """An inspector gave the part a range of remaining life."""

    fails_in: tuple[Duration, Duration]
    is_last_word: bool = False  # given for a run on its day, so it is that day's newest word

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
    position: int  # among the spec's bookings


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

    def of(self, kind: type[Kind]) -> list[Kind]:
        """Return the events of one kind."""
        return [event for event in self.events if isinstance(event, kind)]

    def latest(self, kind: type[Kind]) -> Kind | None:
        """Return the latest event of one kind. Of one day's, that is the last to be read."""
        latest = None
        for event in self.events:
            if isinstance(event, kind) and (latest is None or event.day >= latest.day):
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
