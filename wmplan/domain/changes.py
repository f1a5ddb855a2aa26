"""The differences between two plans for one fleet."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import zip_longest


@dataclass(frozen=True)
class Work:
    """A turbine's next visit, or a campaign."""

    status: str
    date: datetime.date
    end_date: datetime.date
    components: tuple[str, ...]  # for a campaign, each as TURBINE/PART
    book_by: datetime.date | None = field(default=None, compare=False)


@dataclass(frozen=True)
class TurbineFacts:
    farm: str | None
    status: str
    work: Work | None
    failed: frozenset[str]
    evidence: Mapping[str, tuple[str, date | None]]  # by part: its kind, and a finding's date
    replaced: Mapping[str, date] | None  # by part; release 1.0 did not keep these


@dataclass(frozen=True)
class Snapshot:
    """A plan, as far as a later one is compared with it."""

    as_of: date
    turbines: Mapping[str, TurbineFacts]
    campaigns: Mapping[str | None, Sequence[Work]]  # by farm, the soonest first
    learned: Mapping[str, tuple[int, float]]  # by part: its failures, and its scale in years


@dataclass(frozen=True)
class Change:
    """One difference in a turbine's next visit, or in a campaign."""

    id: str  # a turbine's, or a campaign's name
    change: str  # new, moved, scope, booked, done or dropped
    before: Work | None
    after: Work | None
    cause: str | None
    is_campaign: bool = False


@dataclass(frozen=True)
class Changes:
    since: date
    entries: tuple[Change, ...]


_EXPECTED_COMPARED = 1  # later campaigns are too uncertain for a change to be news
_SHIFTED_LIFE = 0.05


def changes_between(before: Snapshot, after: Snapshot) -> Changes:
    """The campaigns' changes and then the turbines', each with its cause if that is known."""
    causes = {id: _own_causes(before, after, id) for id in after.turbines}
    learned = [f"the learned lifetime of {name}" for name in _relearned(before, after)]
    entries: list[Change] = []
    by_farm: dict[str | None, list[str]] = {}
    for id, own in causes.items():
        by_farm.setdefault(after.turbines[id].farm, []).extend(f"{each} on {id}" for each in own)
    for farm in dict.fromkeys([*after.campaigns, *before.campaigns]):
        entries += _of_campaigns(before, after, farm, by_farm.get(farm, []) + learned)
    for id in dict.fromkeys([*after.turbines, *before.turbines]):
        old, new = before.turbines.get(id), after.turbines.get(id)
        shared = by_farm[new.farm] if new and new.farm in after.campaigns else []
        was, now = (each.work if each else None for each in (old, new))
        is_done = bool(was and new and set(was.components) & set(_logged(before, after, id)))
        cause = _cause(causes.get(id) or shared + learned, was, now, after.as_of)
        if new is None or (now is None and new.status in ("past its life", "not commissioned")):
            cause = "the turbine is no longer in service"
        entries += [Change(id, kind, was, now, cause) for kind in _kinds(was, now, is_done=is_done)]
    return Changes(before.as_of, tuple(entries))


def _kinds(before: Work | None, after: Work | None, *, is_done: bool) -> list[str]:
    if is_done:
        return ["done"]
    if after is None:
        return ["dropped"] if before else []
    if after.status == "booked" and not (before and before.status == "booked"):
        return ["booked"]
    if before is None:
        return ["new"]
    kinds = []
    # Weeks start on the planning date, so one that still overlaps has not moved.
    if after.date > before.end_date or after.end_date < before.date:
        kinds.append("moved")
    if set(before.components) != set(after.components):
        kinds.append("scope")
    return kinds


def _of_campaigns(
    before: Snapshot, after: Snapshot, farm: str | None, causes: list[str]
) -> Iterator[Change]:
    """Campaigns are paired by their dates where those agree, and else in their order."""
    old, new = (list(each.campaigns.get(farm, ())) for each in (before, after))
    name = f"{farm} campaign" if farm else "campaign"
    for was in [each for each in old if _has_happened(each, before, after)]:
        old.remove(was)
        yield Change(name, "done", was, None, None, is_campaign=True)
    dates = {each.date for each in old} & {each.date for each in new}
    pairs: list[tuple[Work | None, Work | None]] = []
    for is_kept in (True, False):
        earlier_ones, later_ones = (
            [each for each in own if (each.date in dates) == is_kept] for own in (old, new)
        )
        pairs += zip_longest(earlier_ones, later_ones)
    nearest = [each for plan in (before, after) for each in _nearest(plan.campaigns.get(farm, ()))]
    for earlier, later in pairs:
        if earlier in nearest or later in nearest:
            cause = _cause(causes, earlier, later, after.as_of)
            for kind in _kinds(earlier, later, is_done=False):
                yield Change(name, kind, earlier, later, cause, is_campaign=True)


def _nearest(campaigns: Sequence[Work]) -> list[Work]:
    expected = [each for each in campaigns if each.status == "expected"]
    return [each for each in campaigns if each not in expected[_EXPECTED_COMPARED:]]


def _has_happened(campaign: Work, before: Snapshot, after: Snapshot) -> bool:
    """Its time has come and the log shows some of its work, or it was booked and is past."""
    listed = {each.rpartition("/")[0] for each in campaign.components} & after.turbines.keys()
    if campaign.date <= after.as_of and any(_logged(before, after, id) for id in listed):
        return True
    return campaign.status == "booked" and campaign.end_date < after.as_of


def _logged(before: Snapshot, after: Snapshot, id: str) -> list[str]:
    """The parts whose replacement is new in the log."""
    known = before.turbines[id].replaced if id in before.turbines else None
    return [
        part
        for part, day in (after.turbines[id].replaced or {}).items()
        if (day >= before.as_of if known is None else day > known.get(part, date.min))
    ]


def _own_causes(before: Snapshot, after: Snapshot, id: str) -> list[str]:
    old, new = before.turbines.get(id), after.turbines[id]
    logged = _logged(before, after, id)
    causes = [
        f"a failure of {part}" for part in sorted(new.failed - (old.failed if old else set()))
    ]
    for part, (kind, day) in new.evidence.items():
        if not old or part not in old.evidence or (day and day > before.as_of):
            causes.append(f"a {kind} of {part}")
    gone = [part for part in (old.evidence if old else ()) if part not in new.evidence]
    causes += [
        f"a withdrawn finding of {part}" for part in gone if part not in {*logged, *new.failed}
    ]
    return causes + [f"a logged replacement of {part}" for part in logged]


def _relearned(before: Snapshot, after: Snapshot) -> list[str]:
    return [
        name
        for name, (failures, scale) in after.learned.items()
        if name in before.learned
        and (
            failures != before.learned[name][0]
            or abs(scale / before.learned[name][1] - 1) > _SHIFTED_LIFE
        )
    ]


def _cause(causes: list[str], before: Work | None, after: Work | None, today: date) -> str | None:
    if causes:
        return "; ".join(causes[:3]) + (f"; and {len(causes) - 3} more" if len(causes) > 3 else "")
    if (
        before
        and after
        and after.date > before.date
        and (before.book_by or before.end_date) < today
    ):
        return (
            "it is not logged as done" if before.status == "booked" else "it was not booked in time"
        )
    return None
