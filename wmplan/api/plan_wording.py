"""The sentences that a `Plan` itself holds: its warnings, and the causes of its changes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from wmplan.domain.plan.causes import Cause, CauseKind
from wmplan.domain.plan.changes import Change, Changes
from wmplan.domain.plan.turbines import BookingTrouble, TurbinePlan

_MOST_CAUSES = 3  # that are named for one change
_CAUSES = {
    CauseKind.FAILURE: "a failure of {}",
    CauseKind.FINDING: "a finding of {}",
    CauseKind.SIGNAL: "a signal of {}",
    CauseKind.WITHDRAWN_FINDING: "a withdrawn finding of {}",
    CauseKind.REPLACEMENT: "a logged replacement of {}",
    CauseKind.LEARNED_LIFETIME: "the learned lifetime of {}",
    CauseKind.OUT_OF_SERVICE: "the turbine is no longer in service",
    CauseKind.NOT_LOGGED_AS_DONE: "it is not logged as done",
    CauseKind.NOT_BOOKED_IN_TIME: "it was not booked in time",
    CauseKind.WITHDRAWN_FAILURE: "a withdrawn failure of {}",
    CauseKind.BOOKING: "its booking",
    CauseKind.CANCELLATION: "its booking was withdrawn or moved",
    CauseKind.DAY_HAS_PASSED: "its booked day has passed",
    CauseKind.FOLLOWS_ITS_CAMPAIGN: "it follows the farm's campaigns",
    CauseKind.TIME_TO_BOOK: "its time to book has come",
    CauseKind.NO_EVENT: "no event of its own: time has passed, or the spec has changed",
}
_TROUBLES = {
    BookingTrouble.WILL_FAIL_FIRST: (
        "will probably fail before then; delete the booking to see the best date"
    ),
    BookingTrouble.REPAIRED_APART: "has failed; once it is repaired, cancel that booking",
    BookingTrouble.STANDS_UNTIL_THEN: (
        "stands still until then; delete the booking to see the best date"
    ),
}


def booking_warnings(plans: Iterable[TurbinePlan]) -> Iterator[str]:
    """Yield a warning for each booking that may no longer be the right one."""
    for plan in plans:
        for part, trouble in plan.booking_troubles.items():
            day = plan.turbine.bookings[part].day
            yield f"{plan.turbine.name_of(part)} is booked for {day}, and {_TROUBLES[trouble]}"


def in_words(changes: Changes) -> Changes:
    """Give each change its cause as a sentence, and each campaign its name."""
    return replace(changes, entries=tuple(map(_worded, changes.entries)))


def _worded(change: Change) -> Change:
    name = f"{change.id} campaign".lstrip() if change.is_campaign else change.id
    return replace(change, id=name, cause=_sentence(change.causes))


def _sentence(causes: Sequence[Cause]) -> str | None:
    phrases = [_phrase(cause) for cause in causes[:_MOST_CAUSES]]
    if len(causes) > _MOST_CAUSES:
        phrases.append(f"and {len(causes) - _MOST_CAUSES} more")
    return "; ".join(phrases) or None


def _phrase(cause: Cause) -> str:
    phrase = _CAUSES[cause.kind].format(cause.component)
    return f"{phrase} on {cause.turbine}" if cause.turbine else phrase
