"""Whether a component is down. Each `history` is one component's, and is settled.

A failure in the journal has its day, and any later replacement closes it. A *flag* is a `failed` in
the spec or the register. It has no day, so nothing shows whether it is about the part in place or
about the one before. Beside a replacement it is therefore a doubt, whichever way it is taken.
"""

from datetime import date, timedelta

from wmplan.domain.history.events import Cleared, Failed, History, PartEvent, Replaced
from wmplan.domain.history.remarks import Concern, Remark

ONE_JOB = timedelta(days=60)  # a log's row that is this near to the journal's is the same work
_RECENT = timedelta(days=180)


def open_failure(history: History, today: date) -> Failed | None:
    """Return the failure that has stopped the part in place, if any has."""
    failures = history.of(Failed)
    if not failures:
        return None
    replacement = history.latest(Replaced)
    dated = [
        failure
        for failure in failures
        if failure.is_dated and not (replacement and replacement.moment > failure.moment)
    ]
    if dated:
        return min(dated, key=lambda failure: failure.moment)
    flag = flag_in(history)
    return flag if flag and not _answer_to(flag, history, today) else None


def flag_in(history: History) -> Failed | None:
    """Return the component's flag, if it has one."""
    return next((failure for failure in history.of(Failed) if not failure.is_dated), None)


def doubt_of_a_flag(history: History, part: str, today: date) -> Remark | None:
    """Return a remark on a flag that may have outlived its failure."""
    flag = flag_in(history)
    if flag is None:
        return None
    failure = open_failure(history, today)
    if failure is None:
        answer = _answer_to(flag, history, today)
        assert answer
        return Remark(Concern.FLAG_TAKEN_AS_STALE, answer, part, other_day=answer.day)
    replacement = history.latest(Replaced)
    if failure.is_dated or replacement is None:
        return None
    if replacement.day > flag.day or today - replacement.day <= _RECENT:
        return Remark(Concern.FLAG_MAY_BE_STALE, flag, part, other_day=replacement.day)
    return None


def _answer_to(flag: Failed, history: History, today: date) -> PartEvent | None:
    """Return the latest event that is taken to have dealt with a flag.

    The journal's word is, unless that is from long before the spec's `as_of`. So is a repair in the
    log after `as_of`. Planned work repairs nothing, and only a recent row is taken for a repair
    that was logged as planned.
    """
    recorded: list[PartEvent] = [
        event for event in history.of(Cleared) if not event.is_of_a_finding
    ]
    answers: list[PartEvent] = []
    for replacement in history.of(Replaced):
        may_be_a_repair = replacement.is_corrective or today - replacement.day <= _RECENT
        if not replacement.is_in_a_log:
            recorded.append(replacement)
        elif replacement.day > flag.day and may_be_a_repair:
            answers.append(replacement)
    answers += [event for event in recorded if may_answer(event, flag)]
    return max(answers, key=lambda answer: answer.moment, default=None)


def may_answer(event: PartEvent, flag: Failed) -> bool:
    """Tell whether one of the journal's events is late enough to be about a flag."""
    return flag.follows_the_run or flag.day - event.day <= _RECENT


def doubt_of_a_closed_failure(history: History, part: str) -> Remark | None:
    """Return a remark where the log's row that closes a failure may be of the job before it."""
    closing = history.latest(Replaced)
    if not (closing and closing.is_in_a_log and closing.failed_on):
        return None
    earlier = history.before(closing).latest(Replaced)
    if earlier and earlier.is_in_the_journal and closing.day - earlier.day <= ONE_JOB:
        return Remark(Concern.FAILURE_MAY_BE_OPEN, closing, part, other_day=closing.failed_on)
    return None
