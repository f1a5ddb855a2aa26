"""Each action's reason as a sentence, and the words that record it as done."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace

from wmplan.domain.calendar import Calendar
from wmplan.domain.campaign import LONGEST_STAY
from wmplan.domain.history.bookings import taken_as_done_until
from wmplan.domain.history.loose_ends import Fate
from wmplan.domain.plan.actions import Action, ActionKind, ActionReason
from wmplan.errors import joined, listing
from wmplan.inputs.records.journal import EventName

_MOST_TURBINES = 3  # that are named in a reason
_REASONS = {
    ActionReason.FAILURE: "{parts} {has} failed",
    ActionReason.FINDING: "{parts} {has} a finding",
    ActionReason.SIGNAL: "{parts} {has} a signal that foretells a failure",
    ActionReason.AGE: "{parts} will be so worn that replacing costs less than the risk",
    ActionReason.GROUPED: "{parts} {is_} worth replacing while the crew is there anyway",
    ActionReason.AHEAD_OF_FAILURES: (
        "failures by then are likely enough to pay for the vessel, though it may come idle"
    ),
    ActionReason.NOT_LOGGED: (
        "it was booked for {date} and is not logged yet, so the plan takes it as done until "
        "{grace_ends}; if it was not, record its new booking or its cancellation"
    ),
    ActionReason.REPLACED_SOONER: "{parts} {has} been replaced since it was booked",
    ActionReason.CLEARED: "{parts} {has} been cleared, as a false alarm",
    ActionReason.OUT_OF_SERVICE: "it would come after the end of service",
    ActionReason.NO_LONGER_PAYS: (
        "the work that it was booked for has lapsed, and what is left does not pay for it"
    ),
    ActionReason.NOT_WORTH_REPAIRING: (
        "{parts} {has} failed, and a repair does not pay in the life that is left; check its end "
        "of life, if the turbine may run for longer"
    ),
    ActionReason.FAILED_OUT_OF_SERVICE: (
        "{parts} {has} failed on a turbine that is not in service, so no repair is planned"
    ),
    ActionReason.WAITS_FOR_A_CAMPAIGN: (
        "{parts} {has} failed, and the turbine stands still, as no crane for it pays to book yet"
    ),
    ActionReason.SOONER_VESSEL: (
        "{parts} {has} failed, and a crane comes on {date}, before the booked repair; to use it, "
        "record a booking for then"
    ),
    ActionReason.WAITS_FOR_ITS_BOOKING: (
        "{parts} {has} failed, and the turbine stands still until its booking of {date}; tell the "
        "contractor, and ask for a sooner day"
    ),
    ActionReason.WILL_FAIL_FIRST: (
        "{parts} will probably fail before the visit; expedite the work, or stop the turbine"
    ),
    ActionReason.FINDING_WITHOUT_A_VISIT: (
        "{parts} {has} a finding, yet no visit before the failure pays by itself; watch the "
        "damage, or stop the turbine"
    ),
    ActionReason.FINDING_OUTLIVED: (
        "{parts} {has} outlived the finding, and {is_} taken as about to fail; inspect again, and "
        "record a new finding or `cleared`"
    ),
    ActionReason.NEVER_CONFIRMED: (
        "the booking of {parts} for {date} was never confirmed, and is taken as not done; record "
        "its replacement or its cancellation"
    ),
}
_PAST_ITS_LIFE = (
    "{parts} {has} failed past the turbine's `life`, so no repair is planned; one would be earned "
    "back by {pays_back_by} if nothing else fails, so raise `life` if it may run well beyond that"
)
_NEVER_CONFIRMED = (
    "the booking for {} was never confirmed, so record that work if it was done; else "
)
_STILL_DOWN = ", since {parts} {has} failed"
_UNCONFIRMED = "; first confirm the work of {}, or this merely moves that booking"
_UNRECORDED = "; record that too, as no later plan will know of it otherwise"
_MOVED = ", and this takes the place of the booking for {}"
_TOO_LATE = "; planned parts that are ordered today come only on {}, so check that you have them"
_MUST_STAY = "; the parts come only on {}, so the crane must stay until then"
_TAKES_A_PLACE = "; its place could instead bring forward the booked repair of {rivals}"
_TOO_FEW_PLACES = (
    "; that leaves too few places for {rivals}, and the plan has not weighed which pays more"
)
_TO_KEEP_IT = "; if cancelling costs most of its price, keep it with `{keeping}` instead"
_COULD_REPAIR = (
    "; or else book a waiting repair on it, such as that of {first_rival}, and the next plan will "
    "weigh the later crane"
)
_TO_MOVE_IT = "; it is wanted on {} instead, so ask to move it, and record this before that booking"
_MAY_BE_REPAIRED = (
    "; the log's row for {logged} is taken as the order, so if it was the repair, record a "
    "`replacement` on that day instead"
)
_OF_RIVALS = {ActionKind.REVIEW: _TOO_FEW_PLACES, ActionKind.CANCEL: _COULD_REPAIR}
_EVENTS = {
    ActionKind.BOOK: EventName.BOOKING,
    ActionKind.ORDER: EventName.BOOKING,
    ActionKind.CONFIRM: EventName.REPLACEMENT,
    ActionKind.CANCEL: EventName.CANCELLATION,
}


def worded(action: Action, calendar: Calendar) -> Action:
    """Return the action with its `why` and its `record`."""
    return replace(action, why=_why(action, calendar), record=_record(action, calendar))


def review_of_a_doubt(doubt: str) -> Action:
    """Return a doubt about the user's files as an action, so that no option can hide it."""
    return Action(action=ActionKind.REVIEW, reason=ActionReason.DOUBT, why=str(doubt))


def _why(action: Action, calendar: Calendar) -> str:
    is_one = sum(map(len, action.culprits.values())) == 1
    template = _PAST_ITS_LIFE if action.pays_back_by else _REASONS[action.reason]
    if action.action is ActionKind.CONFIRM and action.culprits:
        template += _STILL_DOWN
    earlier = action.earlier_booking
    if earlier and earlier.fate is Fate.NEVER_CONFIRMED:
        template = _NEVER_CONFIRMED.format(earlier.day) + template
    elif earlier and earlier.fate is Fate.UNCONFIRMED:
        template += _UNCONFIRMED.format(earlier.day)
    elif earlier:
        template += _MOVED.format(earlier.day)
    if action.booked_anew_for:
        template += _TO_MOVE_IT.format(action.booked_anew_for)
    elif action.to_cancel:
        template += _TO_KEEP_IT
    if action.rivals:
        template += _OF_RIVALS.get(action.action, _TAKES_A_PLACE)
    if action.logged_orders:
        template += _MAY_BE_REPAIRED
    if action.is_unrecorded:
        template += _UNRECORDED
    if action.parts_come:
        can_stay = (
            action.campaign and action.date and action.parts_come - action.date <= LONGEST_STAY
        )
        template += (_MUST_STAY if can_stay else _TOO_LATE).format(action.parts_come)
    # The template is capitalised, and not the sentence, since an id keeps its own spelling.
    return f"{template[0].upper()}{template[1:]}.".format(
        parts=_possessives(action.culprits),
        has="has" if is_one else "have",
        is_="is" if is_one else "are",
        date=action.date,
        keeping=shlex.join(["booking", *(_record(action, calendar) or ())[1:]]),
        first_rival=next(iter(action.rivals), None),
        rivals=_named(action.rivals),
        logged=_named([f"{part} on {day}" for part, day in action.logged_orders.items()]),
        grace_ends=action.date and taken_as_done_until(action.date, calendar),
        pays_back_by=action.pays_back_by,
    )


def _possessives(turbines: Mapping[str, tuple[str, ...]]) -> str:
    return _named([f"{id}'s {joined(names)}" for id, names in turbines.items()])


def _named(names: Sequence[str]) -> str:
    return listing(names, _MOST_TURBINES) if len(names) > _MOST_TURBINES else joined(names)


def _record(action: Action, calendar: Calendar) -> tuple[str, ...] | None:
    """Return the words. They carry the planning date, so that the same plan sees the event."""
    if action.action is ActionKind.REVIEW:
        return None
    words = [_EVENTS[action.action].value]
    takes_its_list = action.is_of_a_vessel and action.action is ActionKind.CANCEL
    if not takes_its_list:
        words += [f"{id}/{name}" for id, names in action.turbines.items() for name in names]
    if action.action is ActionKind.CONFIRM:
        return (*words, "--on", str(action.date))
    if action.farm and len(words) == 1:
        words += ["--farm", action.farm]
    return (*words, "--for", str(action.date), "--on", str(calendar.as_of))
