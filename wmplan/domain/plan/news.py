"""Whether an unattended run has anything to tell that the last one did not."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta

from wmplan.domain.calendar import Calendar, Duration
from wmplan.domain.plan.actions import Action, ActionKind, ActionReason, is_due
from wmplan.domain.plan.causes import CauseKind
from wmplan.domain.plan.changes import Changes
from wmplan.domain.plan.stored import StoredAction, StoredPlan

_NEAR_ITS_DAY = timedelta(days=7)
_ROW_NUMBERS = re.compile(r"\brows? \(?\d+(, \d+)*")


def has_news(
    actions: Sequence[Action],
    changes: Changes,
    earlier: StoredPlan,
    calendar: Calendar,
    within: Duration,
) -> bool:
    """Tell whether there is a new alarm, a new action within that time, or one near its day."""
    causes = {cause.kind for change in changes.entries for cause in change.causes}
    if causes & {CauseKind.FAILURE, CauseKind.FINDING}:
        return True
    today = calendar.as_of
    if any(_is_pressing(action, today) for action in actions):
        return True
    told = _told(earlier, calendar, within)
    # The earlier plan may have looked less far ahead, and then says nothing of later deadlines.
    seen_until = date.max
    if earlier.actions_until:
        seen_until = today + (earlier.actions_until - earlier.as_of)
    for action in actions:
        alike = told.get(_work(action, action.turbines), ())
        was_told = any(_is_the_same(action, other, today, earlier.as_of) for other in alike)
        if action.is_due_before(seen_until) and not was_told:
            return True
    return False


def _is_pressing(action: Action, today: date) -> bool:
    return action.has_a_deadline and action.by is not None and action.by <= today + _NEAR_ITS_DAY


def _told(
    earlier: StoredPlan, calendar: Calendar, within: Duration
) -> dict[object, list[StoredAction]]:
    """Return the earlier plan's actions that were due then, by their work."""
    until = Calendar(calendar.period, earlier.as_of).due_before(within)
    told: dict[object, list[StoredAction]] = {}
    for stored in earlier.all_actions:
        if is_due(stored.action, stored.reason, stored.by, until):
            turbines = {job.id: job.components for job in stored.turbines}
            told.setdefault(_work(stored, turbines), []).append(stored)
    return told


def _work(action: Action | StoredAction, turbines: Mapping[str, Iterable[str]]) -> object:
    """Return what an action is about, apart from its days."""
    # The reason tells a vessel's cancellation from that of its work.
    topic = action.reason if action.action in (ActionKind.REVIEW, ActionKind.CANCEL) else None
    parts = frozenset((id, name) for id, names in turbines.items() for name in names)
    return action.action, topic, action.farm, parts


def _is_the_same(action: Action, told: StoredAction, today: date, since: date) -> bool:
    """Tell it of two actions about the same work."""
    if action.reason is ActionReason.DOUBT:
        return _gist(action.why, today) == _gist(told.why, since) or action.why == told.why
    if not (action.date and action.end_date and told.date and told.end_date):
        return True
    # Weeks start on the planning date, so one that still overlaps has not moved.
    return action.date <= told.end_date and told.date <= action.end_date


def _gist(doubt: str, planning_date: date) -> str:
    """Return a doubt without what merely follows the planning date, or the length of an export."""
    without_rows = _ROW_NUMBERS.sub(lambda rows: f"{rows[0].count(',') + 1} rows", doubt)
    return without_rows.replace(str(planning_date), "today")
