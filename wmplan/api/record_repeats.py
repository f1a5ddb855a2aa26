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
from wmplan.domain.history.settled import is_one_job
from wmplan.domain.turbine import Turbine

# After one of these on the same day, the same words are a new event.
_UNDONE_BY: dict[type[Event], tuple[type[Event], ...]] = {
    Failed: (Cleared,),
    Inspected: (Cleared, Inspected, Replaced),
    Cleared: (Failed, Inspected),
    WorkBooked: (WorkCancelled, Cleared, WorkBooked, Failed),
    WorkCancelled: (WorkBooked,),
    Replaced: (Failed, Inspected),
}


def first_recorded(event: PartEvent, turbine: Turbine) -> date | None:
    """Return the day of the same event, if the turbine's history on the event's day has it."""
    history = turbine.history.of_component(event.component)
    same = _same_row(event, history) or _same_in_effect(event, turbine, history)
    return same.day if same else None


def was_cancelled(group: Group, day: date | None) -> bool:
    """Tell whether the journal has withdrawn a group's vessel or work, for that day or any."""
    histories = [group.fleet.campaigns[farm].history for farm in group.farms]
    histories += [turbine.history for turbine in group.fleet.turbines]
    return any(
        isinstance(event, VesselCancelled | WorkCancelled) and day in (None, event.for_day)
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
    earlier = history.before(event)
    match event:
        case Failed() if event.component in turbine.failed_parts:
            return next((failure for failure in in_force.of(Failed) if failure.is_dated), None)
        case WorkBooked():
            alike = (work for work in in_force.of(WorkBooked) if work.for_day == event.for_day)
            return next(alike, None)
        case Replaced():
            recorded = (job for job in history.of(Replaced) if job.is_in_the_journal)
            return next((job for job in recorded if _is_the_same_job(job, event, history)), None)
        case Cleared() if all(alarm.component != event.component for alarm in turbine.alarms):
            return earlier.latest(Cleared)
        case WorkCancelled() if event.component not in dict(turbine.orders_standing):
            cancellation = earlier.latest(WorkCancelled)
            if cancellation and event.for_day in (None, cancellation.for_day):
                return cancellation
    return None


def _is_the_same_job(first: Replaced, second: Replaced, history: History) -> bool:
    """Tell whether two replacements are near each other, with nothing between to call for two."""
    earlier, later = sorted((first.moment, second.moment))
    causes = (event for event in history.events if isinstance(event, Inspected | WorkBooked))
    has_its_own_cause = any(earlier < event.made < later for event in causes)
    return is_one_job(first, second, history) and not has_its_own_cause
