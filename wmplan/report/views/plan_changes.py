"""What has changed since an earlier plan."""

from collections import Counter

from wmplan.api.plan_results import Plan
from wmplan.domain.plan.campaigns import CampaignStatus
from wmplan.domain.plan.changes import Change
from wmplan.domain.plan.stored import ChangeKind, PlannedWork
from wmplan.errors import listing
from wmplan.report import wording
from wmplan.report.model import TextTable

_WORDS = {
    ChangeKind.SCOPE: "changed in scope",
    ChangeKind.BOOK_NOW: "to book now",
    ChangeKind.FAILURE: "with a new failure",
    ChangeKind.FINDING: "with a new finding",
}


def headline(plan: Plan) -> list[str]:
    """Return the count of each kind of change as one line, if there was an earlier plan."""
    if not plan.changes:
        return []
    counts = Counter(change.change for change in plan.changes.entries)
    tally = ", ".join(f"{count:,} {_WORDS.get(kind, kind)}" for kind, count in counts.items())
    return [f"Since the plan of {plan.changes.since}: {tally or 'nothing has changed'}."]


def table(plan: Plan) -> TextTable:
    """Return the table of the changes."""
    rows = [
        [
            change.id,
            change.change.value,
            _side(plan, change, change.before, other=change.after),
            _side(plan, change, change.after, other=change.before),
            change.cause or "",
        ]
        for change in (plan.changes.entries if plan.changes else ())
    ]
    headings = ["Work", "Change", "Was", "Is now", "Because of"]
    return TextTable(headings, rows, "What changed", most_rows=40, leads=True)


def _side(plan: Plan, change: Change, work: PlannedWork | None, other: PlannedWork | None) -> str:
    """Describe one side of a change. For a campaign's scope, that is only what the other lacks."""
    if work is None:
        return "none"
    names = list(work.components)
    if change.is_campaign and change.change is ChangeKind.SCOPE and other:
        only_here = [name for name in names if name not in other.components]
        return f"with {listing(only_here, 4)}" if only_here else "without that"
    if change.is_campaign:
        names = list(dict.fromkeys(name.rpartition("/")[0] for name in names))
    when = str(work.date)
    if plan.spec.calendar.period.months == 1:
        when = f"{wording.MONTHS[work.date.month - 1][:3]} {work.date.year}"
    if work.status is CampaignStatus.BOOK_NOW:
        when = f"book now for {when}"
    elif work.is_forecast:
        when = f"forecast for {when}"
    return f"{when}: {listing(names, 4)}" if names else when
