"""How each turbine's next visit differs from an earlier plan's."""

from collections.abc import Iterator

from wmplan.domain.history.done import is_visit_done
from wmplan.domain.plan import sides
from wmplan.domain.plan.causes import Cause, CauseKind
from wmplan.domain.plan.changes import Change, TwoPlans
from wmplan.domain.plan.stored import ChangeKind, PlannedWork

_ALARMS = {CauseKind.FAILURE: ChangeKind.FAILURE, CauseKind.FINDING: ChangeKind.FINDING}


def turbine_changes(two: TwoPlans) -> Iterator[Change]:
    """Yield the changes of today's turbines, and then of those that have gone."""
    awaited = sides.awaited_work(two.earlier)
    may_be_partial = two.earlier.may_be_partial
    for id in dict.fromkeys([*two.plans, *two.stored]):
        is_comparable = id in two.stored or not may_be_partial
        yield from _of_a_turbine(two, id, awaited.get(id), is_comparable=is_comparable)


def _of_a_turbine(
    two: TwoPlans, id: str, awaited: PlannedWork | None, *, is_comparable: bool
) -> Iterator[Change]:
    """Yield the first kind of change that applies. `awaited` was to be confirmed then."""
    plan = two.plans.get(id)
    news = two.news.get(id, ())
    unconfirmed = set(plan.turbine.unconfirmed) if plan else set()
    was_unconfirmed = set(awaited.components) if awaited else set()
    before = sides.stored_visit(two.stored.get(id), two.earlier.as_of)
    if was_unconfirmed - unconfirmed:  # what became of that work comes before the next visit
        before = awaited
    after = sides.planned_visit(plan)
    shown = sides.unless_a_forecast(after)
    replaced = {cause.component for cause in news if cause.kind is CauseKind.REPLACEMENT}

    if before and is_visit_done(before.components, replaced):
        yield Change(id, ChangeKind.DONE, before, shown, news)
    elif unconfirmed - was_unconfirmed:
        causes = (*news, Cause(CauseKind.NOT_LOGGED_AS_DONE))
        yield Change(id, ChangeKind.UNCONFIRMED, before, shown, causes)
    elif is_comparable and (kinds := sides.differences(before, after)):
        had_own_booking = bool(awaited or (id in two.stored and two.stored[id].booked))
        causes = _causes(two, id, before, after, had_own_booking=had_own_booking)
        yield from (Change(id, kind, before, shown, causes) for kind in kinds)
    elif alarms := [_ALARMS[cause.kind] for cause in news if cause.kind in _ALARMS]:
        yield Change(id, alarms[0], before if shown else None, shown, news)


def _causes(
    two: TwoPlans,
    id: str,
    before: PlannedWork | None,
    after: PlannedWork | None,
    *,
    had_own_booking: bool,
) -> tuple[Cause, ...]:
    """Return why a turbine's visit has changed. No other turbine's event is its cause."""
    plan = two.plans.get(id)
    news = two.news.get(id, ())
    if plan is None or plan.advice is None:
        return (*news, Cause(CauseKind.OUT_OF_SERVICE))
    if news:
        return news
    was_only_listed = before and before.is_booked and not had_own_booking  # on a bare booking
    if not was_only_listed and (causes := two.of_a_booking(before, after)):
        return causes
    parts = {name for work in (before, after) if work for name in work.components}
    # A type's own lifetime goes by its component's name, and then the type's in brackets.
    lives = {*parts, *(f"{name} ({plan.turbine.type})" for name in parts)}
    learned = tuple(cause for cause in two.relearned if cause.component in lives)
    otherwise = CauseKind.FOLLOWS_ITS_CAMPAIGN if plan.decision else CauseKind.NO_EVENT
    return learned or (Cause(otherwise),)
