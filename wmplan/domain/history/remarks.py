"""What the fold has noticed about an event. The readers put that into words."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from wmplan.domain.history.events import Event


class Concern(Enum):
    """Why an event was set aside, or deserves a second look."""

    AGE_DISAGREES_WITH_LOG = auto()
    FLAG_TAKEN_AS_STALE = auto()
    FLAG_MAY_BE_STALE = auto()
    FAILURE_MAY_BE_OPEN = auto()

    SIGNAL_PAST_THRESHOLD = auto()
    SIGNAL_FALLING = auto()
    SIGNAL_STALE = auto()
    SIGNAL_READ_ONCE = auto()

    FINDING_NOT_YET_MADE = auto()
    FINDING_OUTLIVED = auto()

    WORK_TAKEN_AS_DONE = auto()
    WORK_NOT_LOGGED = auto()
    WORK_OUT_OF_SERVICE = auto()
    WORK_BOOKED_TWICE = auto()

    CAMPAIGN_NOT_LOGGED = auto()
    CAMPAIGN_AFTER_END_OF_LIFE = auto()
    CAMPAIGN_IN_CLOSED_PERIOD = auto()
    CAMPAIGN_OVER_CAPACITY = auto()


@dataclass(frozen=True)
class Remark:
    """One concern about one event."""

    concern: Concern
    event: Event
    part: str = ""  # as TURBINE/COMPONENT
    other_day: date | None = None  # of the replacement or the booking that it clashes with
    turbines: int = 0  # on the campaign's list
    capacity: int = 0
