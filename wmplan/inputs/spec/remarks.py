"""The fold's remarks about a spec's events, as warnings and faults."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from wmplan.domain.history.events import Cleared, Event, VesselBooked, WorkBooked
from wmplan.domain.history.remarks import Concern, Remark
from wmplan.errors import Doubt, listing
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.entries import Entry

_OF_SIGNALS = {
    Concern.SIGNAL_PAST_THRESHOLD: (
        "is past its threshold, so the part was taken as about to fail; list it under `failed` if "
        "it has"
    ),
    Concern.SIGNAL_FALLING: (
        "has fallen since its first reading, which puts failure far off; if the part was replaced, "
        "add that to `replacements`"
    ),
    Concern.SIGNAL_STALE: "is stale, so the part was assumed to have survived since",
    Concern.SIGNAL_READ_ONCE: "has a single reading, so its forecast leans on the priors",
}
_BOOKING_WARNINGS = {
    Concern.WORK_TAKEN_AS_DONE: (
        "{part} was replaced on {other_day}, so its booking for {day} was taken as done; cancel "
        "the order if it still stands, and delete the booking"
    ),
    Concern.WORK_NOT_LOGGED: (
        "{part} was booked for {day}, and the log does not show it done, so it was planned afresh; "
        "log the replacement, or move the booking"
    ),
    Concern.WORK_OUT_OF_SERVICE: (
        "{part} was booked for {day}, when the turbine is not in service, so the booking was not "
        "used"
    ),
    Concern.CAMPAIGN_NOT_LOGGED: (
        "a campaign was booked for {day}, and the log shows no work since, so it was planned "
        "afresh; log its work, or move or delete the booking"
    ),
    Concern.CAMPAIGN_AFTER_END_OF_LIFE: (
        "the campaign of {day} is after the farm's end of life, and was not used"
    ),
}
_BOOKING_FAULTS = {
    Concern.WORK_BOOKED_TWICE: "{part} is booked for {other_day} too; keep one booking",
    Concern.CAMPAIGN_IN_CLOSED_PERIOD: (
        "{day} is in a closed period; move the booking, or open the period"
    ),
    Concern.CAMPAIGN_OVER_CAPACITY: (
        "{turbines} turbines are booked for the campaign of {day}, past its capacity of "
        "{capacity}; move one, or raise the capacity"
    ),
}


def tell_remarks(
    context: Context, remarks: Sequence[Remark], booking_entries: Mapping[Event, Entry]
) -> None:
    """Note each remark as a warning or a fault of the spec."""
    by_concern: dict[Concern, list[Remark]] = defaultdict(list)
    for remark in remarks:
        by_concern[remark.concern].append(remark)
    for remark in by_concern[Concern.AGE_DISAGREES_WITH_LOG]:
        context.warn(
            Doubt(
                f"{remark.part}: `ages` and the log disagree; used the log's {remark.other_day}, "
                "so drop one"
            )
        )
    for remark in by_concern[Concern.FLAG_TAKEN_AS_STALE] + by_concern[Concern.FLAG_MAY_BE_STALE]:
        context.warn(Doubt(about_a_flag(remark)))
    for remark in by_concern[Concern.FAILURE_MAY_BE_OPEN]:
        context.warn(
            Doubt(
                f"the log's row of {remark.event.day} was taken to repair {remark.part}'s failure "
                f"of {remark.other_day}, though it may be the job just before that; record the "
                "repair if it was one, or else mend that row's date"
            )
        )
    for concern, of_signals in by_concern.items():
        if concern in _OF_SIGNALS:
            context.warn(f"the signal of {_parts(of_signals)} {_OF_SIGNALS[concern]}")
    for remark in by_concern[Concern.FINDING_NOT_YET_MADE]:
        context.warn(
            f"the finding of {remark.event.day} on {remark.part} is after the planning date, and "
            "was not used"
        )
    if outlived := by_concern[Concern.FINDING_OUTLIVED]:
        context.warn(
            f"{_parts(outlived)} has outlived its finding, and was taken as about to fail; "
            "inspect it again, or log its replacement"
        )
    _tell_of_bookings(context, remarks, booking_entries)


def _tell_of_bookings(
    context: Context, remarks: Sequence[Remark], entries: Mapping[Event, Entry]
) -> None:
    """Tell of them in the order in which they were written."""
    orders = [
        (remark.event, remark)
        for remark in remarks
        if isinstance(remark.event, WorkBooked | VesselBooked)
    ]
    for order, remark in sorted(orders, key=lambda pair: (pair[0].row, pair[0].position)):
        if remark.concern in _BOOKING_WARNINGS:
            context.warn(_worded(_BOOKING_WARNINGS, remark))
        elif order.is_in_the_journal:
            # A fault would keep the user from recording the cancellation that mends it.
            context.warn(Doubt(f"{entries[order].place('for')}: {booking_fault(remark)}"))
        else:
            context.document.faults.append(
                f"{entries[order].place('date')}: {booking_fault(remark)}"
            )


def booking_fault(remark: Remark) -> str | None:
    """Say why a booking cannot stand, if that is what a remark is about."""
    return _worded(_BOOKING_FAULTS, remark) if remark.concern in _BOOKING_FAULTS else None


def _worded(sentences: Mapping[Concern, str], remark: Remark) -> str:
    assert isinstance(remark.event, WorkBooked | VesselBooked)
    return sentences[remark.concern].format(**vars(remark), day=remark.event.for_day)


def about_a_flag(remark: Remark) -> str:
    """Say how a flag beside a replacement was taken, and how to settle that."""
    done = "cleared" if isinstance(remark.event, Cleared) else "replaced"
    facts = (
        f"{remark.part} is under `failed`, which has no date, and was {done} on {remark.other_day}"
    )
    if remark.concern is Concern.FLAG_MAY_BE_STALE:
        return (
            f"{facts}; it was taken to have failed since, so record that failure with its day, or "
            "remove the flag if it is stale"
        )
    return (
        f"{facts}; it was taken to be running, so remove the flag, and record any failure that the "
        "records lack with its day"
    )


def _parts(remarks: list[Remark]) -> str:
    return listing([remark.part for remark in remarks], 4)
