"""What has changed since an earlier plan."""

from collections import Counter
from dataclasses import asdict

from wmplan.api.plan_results import Plan
from wmplan.domain.changes import Change, Work
from wmplan.errors import listing
from wmplan.report import wording
from wmplan.report.model import Record, TextTable

_WORDS = {"scope": "changed in scope"}


def headline(plan: Plan) -> list[str]:
    if not plan.changes:
        return []
    counts = Counter(each.change for each in plan.changes.entries)
    tally = ", ".join(f"{count:,} {_WORDS.get(kind, kind)}" for kind, count in counts.items())
    return [f"Since the plan of {plan.changes.since}: {tally or 'nothing has changed'}."]


def records(plan: Plan) -> list[Record]:
    return [asdict(each) for each in _entries(plan)]


def table(plan: Plan) -> TextTable:
    rows = [
        [
            each.id,
            each.change,
            _work(plan, each, each.before),
            _work(plan, each, each.after),
            each.cause or "",
        ]
        for each in _entries(plan)
    ]
    return TextTable(
        ["Work", "Change", "Was", "Is now", "Because of"],
        rows,
        "What changed",
        most_rows=40,
        leads=True,
    )


def _entries(plan: Plan) -> tuple[Change, ...]:
    return plan.changes.entries if plan.changes else ()


def _work(plan: Plan, change: Change, work: Work | None) -> str:
    if work is None:
        return "none"
    is_month = plan.spec.calendar.period.months == 1
    when = f"{wording.MONTHS[work.date.month - 1][:3]} {work.date.year}" if is_month else work.date
    names = list(work.components)
    if change.is_campaign and change.change == "scope" and change.before and change.after:
        other = change.before if work is change.after else change.after
        own = [name for name in names if name not in other.components]
        return f"with {listing(own, 4)}" if own else ""
    if change.is_campaign:
        names = list(dict.fromkeys(each.rpartition("/")[0] for each in names))
    return f"{when}: {listing(names, 4)}" if names else str(when)
