"""Whether an event that is about to be recorded says nothing new."""

from datetime import date

from wmplan.domain.group import Group
from wmplan.domain.history.events import (
    Cleared,
    Event,
    Failed,
    History,
    Inspected,
    PartEvent,
    Replaced,
    VesselCancelled,
    WorkBooked,
    WorkCancelled,
)
from wmplan.domain.history.loose_ends import Fate
from wmplan.domain.history.settled import is_one_job
from wmplan.domain.turbine import Turbine

# After one of these on the same day, the same words are a new event.
_UNDONE_BY: dict[type[Event], tuple[type[Event], ...]] = {
    Failed: (Cleared,),
    Inspected: (Cleared, Inspected),
    Cleared: (Failed, Inspected),
    WorkBooked: (WorkCancelled, Cleared),
    WorkCancelled: (WorkBooked,),
    Replaced: (Failed,),
}


def first_recorded(event: PartEvent, turbine: Turbine) -> date | None:
    """Return the day of the same event, if the turbine's history on the event's day has it."""
    history = turbine.history.of_component(event.component)
    same = _same_row(event, history) or _same_in_effect(event, turbine, history)
    return same.day if same else None


def was_cancelled(group: Group, day: date) -> bool:
    """Tell whether the journal has withdrawn a group's vessel, or any work, for that day."""
    histories = [group.fleet.campaigns[farm].history for farm in group.farms]
    histories += [turbine.history for turbine in group.fleet.turbines]
    return any(
        isinstance(event, VesselCancelled | WorkCancelled) and event.for_day == day
        for history in histories
        for event in history.events
    )


def _same_row(event: PartEvent, history: History) -> Event | None:
    """Return the journal's row with the same day and words, unless a later one undoes it."""
    of_that_day = [row for row in history.events if row.is_in_the_journal and row.day == event.day]
    for row in sorted(of_that_day, key=lambda row: row.row, reverse=True):
        if type(row) is type(event) and vars(row) == vars(event) | {"row": row.row}:
            return row
        if isinstance(row, _UNDONE_BY[type(event)]):
            break
    return None


def _same_in_effect(event: PartEvent, turbine: Turbine, history: History) -> Event | None:
    """Return an event of another day that has done what this one would."""
    in_force = turbine.in_force.of_component(event.component)
    is_booked = in_force.of(WorkBooked) or any(
        end.component == event.component and (end.is_to_cancel or end.day < event.day)
        for end in turbine.loose_ends
        if end.fate is not Fate.REPLACED_SOONER or isinstance(event, WorkCancelled)
    )
    has_alarm = any(alarm.component == event.component for alarm in turbine.alarms)
    earlier = history.before(event)
    match event:
        case Failed() if event.component in turbine.failed_parts:
            return next((failure for failure in in_force.of(Failed) if failure.is_dated), None)
        case WorkBooked():
            return next(
                (work for work in in_force.of(WorkBooked) if work.for_day == event.for_day), None
            )
        case Replaced() if not (is_booked or has_alarm):
            recorded = (job for job in history.of(Replaced) if job.is_in_the_journal)
            return next((job for job in recorded if is_one_job(job, event, history)), None)
        case Cleared() if not has_alarm:
            return earlier.latest(Cleared)
        case WorkCancelled() if not is_booked:
            cancellation = earlier.latest(WorkCancelled)
            return (
                cancellation
                if cancellation and event.for_day in (None, cancellation.for_day)
                else None
            )
    return None
