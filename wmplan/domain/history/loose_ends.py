"""The bookings that no longer bind a plan, but may still need a word from its user."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from wmplan.domain.history.events import Moment


class Fate(Enum):
    """What has become of a booking, other than being done or cancelled."""

    # Its day has passed, and the work is not logged.
    UNCONFIRMED = auto()  # so far it is taken as done
    NEVER_CONFIRMED = auto()  # it is planned afresh

    # It has *lapsed*: its day is still to come, but its reason has gone.
    REPLACED_SOONER = auto()
    CLEARED = auto()
    OUT_OF_SERVICE = auto()
    BROUGHT_FORWARD = auto()


@dataclass(frozen=True)
class LooseEnd:
    """One such booking, of a component or else of a vessel."""

    fate: Fate
    day: date  # for which it was booked
    component: str = ""
    is_to_cancel: bool = False  # it has lapsed, and the order may still stand
    # A vessel is ordered with its work, and stays ordered when that lapses. This is since when.
    holds_its_vessel_since: Moment | None = None
    lapsed_at: Moment | None = None  # by an event, or else from the start

    @property
    def still_stands(self) -> bool:
        """Whether its order is neither logged as done nor withdrawn."""
        return self.is_to_cancel or self.fate in (Fate.UNCONFIRMED, Fate.NEVER_CONFIRMED)
