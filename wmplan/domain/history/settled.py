"""One component's history as it really went: with no false alarms, and with each job once."""

from collections.abc import Container, Mapping
from dataclasses import replace
from datetime import timedelta

from wmplan.domain.history.events import (
    Cleared,
    Event,
    Failed,
    History,
    Inspected,
    Replaced,
    WorkBooked,
    WorkCancelled,
)
from wmplan.domain.history.failures import ONE_JOB, flag_in, may_answer, open_failure

_REPORTED_WITHIN = timedelta(days=7)  # a log may date a repair by a failure that is recorded later


def settled(history: History) -> History:
    """Settle what is known of one component."""
    history = _without_doubtful_answers(history)
    if not any(event.is_in_the_journal for event in history.events):
        return history
    history = _without_false_alarms(history)
    history = _with_each_job_once(history)
    return _with_repairs_marked(history)


def is_one_job(first: Replaced, second: Replaced, history: History) -> bool:
    """Tell whether two replacements are near each other, with no failure between them."""
    earlier, later = sorted((first, second), key=lambda replacement: replacement.moment)
    if later.day - earlier.day > ONE_JOB:
        return False
    failures = (failure for failure in history.of(Failed) if failure.is_in_the_journal)
    return not any(
        earlier.moment < failure.moment < later.moment
        and not _is_the_order_for(earlier, failure, history)
        for failure in failures
    )


def _is_the_order_for(logged: Replaced, failure: Failed, history: History) -> bool:
    """Tell whether a log's row is the order for a failure, dated by the day on which it came."""
    sooner = failure.day - logged.day
    is_near = timedelta(0) <= sooner <= (_REPORTED_WITHIN if logged.is_corrective else timedelta(0))
    if not (logged.is_in_a_log and failure.is_in_the_journal and is_near):
        return False
    # It is work that was really done, if it answers an earlier failure or a booking.
    earlier = history.before(logged)
    earlier_failure = open_failure(earlier, logged.day)
    if earlier_failure and earlier_failure.is_dated:
        return False
    is_of_that_very_failure = logged.is_corrective and logged.day == failure.day
    return is_of_that_very_failure or not _is_booked_work(logged, earlier)


def _is_booked_work(logged: Replaced, earlier: History) -> bool:
    booking = earlier.latest(WorkBooked)
    if booking is None:
        return False
    cancellations = (each for each in earlier.of(WorkCancelled) if each.moment > booking.made)
    if any(each.for_day in (None, booking.for_day) for each in cancellations):
        return False
    return timedelta(0) <= logged.day - booking.for_day <= _REPORTED_WITHIN


def _without_doubtful_answers(history: History) -> History:
    """Drop each doubtful row of a log that would close a finding or a failure."""
    if not any(replacement.is_doubtful for replacement in history.of(Replaced)):
        return history
    flag = flag_in(history)
    dropped: set[Event] = set()
    is_open = False
    # A log does not say when on its day the work was done, so that day's alarms come first.
    for event in sorted(
        history.events, key=lambda event: (event.day, _is_doubtful(event), event.moment)
    ):
        if _is_doubtful(event):
            if is_open or (flag and event.day > flag.day):
                dropped.add(event)
        elif isinstance(event, Inspected) or (isinstance(event, Failed) and event.is_dated):
            is_open = True
        elif isinstance(event, Replaced | Cleared):
            is_open = False
    return _revised(history, {}, dropped)


def _is_doubtful(event: Event) -> bool:
    return isinstance(event, Replaced) and event.is_doubtful


def _without_false_alarms(history: History) -> History:
    """Drop the failures and findings that were still open when the part was cleared."""
    false_alarms: set[Event] = set()
    of_findings: set[Cleared] = set()
    open_alarms: list[Event] = []
    for event in sorted(history.events, key=lambda event: event.moment):
        if isinstance(event, Failed | Inspected) and event.is_dated:
            open_alarms.append(event)
        elif isinstance(event, Cleared):
            false_alarms.update(open_alarms)
            if open_alarms and all(isinstance(alarm, Inspected) for alarm in open_alarms):
                of_findings.add(event)
            open_alarms = []
        elif isinstance(event, Replaced):
            open_alarms = []
    marked: dict[Event, Event] = {
        clearing: replace(clearing, is_of_a_finding=True) for clearing in of_findings
    }
    return _revised(history, marked, dropped=false_alarms)


def _with_each_job_once(history: History) -> History:
    """Drop the log's rows that the journal has too. A job is corrective if either says so."""
    replacements = history.of(Replaced)
    recorded = [replacement for replacement in replacements if replacement.is_in_the_journal]
    duplicates: set[Event] = set()
    corrective: dict[Event, Event] = {}
    for logged in (replacement for replacement in replacements if replacement.is_in_a_log):
        if any(_is_the_order_for(logged, failure, history) for failure in history.of(Failed)):
            duplicates.add(logged)
        elif same := [job for job in recorded if is_one_job(logged, job, history)]:
            duplicates.add(logged)
            if logged.is_corrective:
                nearest = min(same, key=lambda job: abs(job.day - logged.day))
                corrective[nearest] = replace(nearest, is_corrective=True)
    return _revised(history, corrective, dropped=duplicates)


def _with_repairs_marked(history: History) -> History:
    """Make a replacement corrective where the part had failed, and give it that failure's day."""
    repairs: dict[Event, Event] = {}
    failure = None
    for event in sorted(history.events, key=lambda event: event.moment):
        if isinstance(event, Failed) and event.is_in_the_journal:
            failure = failure or event
        elif isinstance(event, Replaced) and failure:
            repairs[event] = replace(event, is_corrective=True, failed_on=failure.day)
            failure = None
    if repair := _repair_of_a_flag(history):
        repairs.setdefault(repair, replace(repair, is_corrective=True))
    return _revised(history, repairs)


def _revised(
    history: History, changed: Mapping[Event, Event], dropped: Container[Event] = ()
) -> History:
    """Return a history with some events changed, and some left out."""
    kept = (event for event in history.events if event not in dropped)
    return History(tuple(changed.get(event, event) for event in kept))


def _repair_of_a_flag(history: History) -> Replaced | None:
    """Return the journal's first replacement since a flag was stated, or else its last."""
    flag = flag_in(history)
    if flag is None or any(not event.is_of_a_finding for event in history.of(Cleared)):
        return None
    recorded = [
        job for job in history.of(Replaced) if job.is_in_the_journal and may_answer(job, flag)
    ]
    if not recorded:
        return None
    recorded.sort(key=lambda job: job.moment)
    return next((job for job in recorded if job.day >= flag.day), recorded[-1])
