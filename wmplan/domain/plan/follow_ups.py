"""The actions that earlier bookings need: to be confirmed, or to be cancelled."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date

from wmplan.domain.fleet import Fleet
from wmplan.domain.group import Group
from wmplan.domain.history.bookings import confirm_by
from wmplan.domain.history.campaigns import days_cancelled_with
from wmplan.domain.history.events import Failed
from wmplan.domain.history.loose_ends import Fate
from wmplan.domain.plan.actions import Action, ActionKind, ActionReason
from wmplan.domain.plan.campaigns import VesselToCancel
from wmplan.domain.plan.turbines import TurbinePlan

_TO_CANCEL = {
    Fate.REPLACED_SOONER: ActionReason.REPLACED_SOONER,
    Fate.CLEARED: ActionReason.CLEARED,
    Fate.OUT_OF_SERVICE: ActionReason.OUT_OF_SERVICE,
}


def confirmations(fleet: Fleet, plans: Iterable[TurbinePlan]) -> Iterator[Action]:
    """Yield one for each farm and day that has booked work which is not logged."""
    work: dict[tuple[date, str | None], dict[str, tuple[str, ...]]] = defaultdict(dict)
    failed: set[tuple[str, str]] = set()
    for turbine in (plan.turbine for plan in plans if plan.turbine.loose_ends):
        failures = {failure.component for failure in turbine.in_force.of(Failed)}
        failed |= {(turbine.id, name) for name in failures.difference(turbine.failed_parts)}
        for component, day in turbine.unconfirmed.items():
            of_that_day = work[day, turbine.farm]
            of_that_day[turbine.id] = (*of_that_day.get(turbine.id, ()), component)
    for (day, farm), turbines in work.items():
        repairs = {
            id: tuple(name for name in names if (id, name) in failed)
            for id, names in turbines.items()
        }
        yield Action(
            action=ActionKind.CONFIRM,
            reason=ActionReason.NOT_LOGGED,
            by=confirm_by(day, fleet.calendar),
            date=day,
            end_date=day,
            farm=farm,
            turbines=turbines,
            culprits={id: names for id, names in repairs.items() if names},
        )


def cancellations(
    fleet: Fleet,
    plans: Iterable[TurbinePlan],
    to_cancel: Iterable[VesselToCancel],
    ordered: Mapping[str, Collection[str]],
) -> Iterator[Action]:
    """Yield each vessel that is not worth keeping, and the other lapsed work.

    `ordered` are the components that another action books anew, which takes an old order's place.
    """
    work = list(_of_lapsed_work(fleet, plans, ordered))
    for vessel in _of_vessels(fleet, to_cancel):
        on_its_list = _going_with(vessel, work, fleet)
        work = [action for action in work if action not in on_its_list]
        parts: dict[str, tuple[str, ...]] = {}
        for action in on_its_list:
            parts |= {id: (*parts.get(id, ()), *names) for id, names in action.turbines.items()}
        yield replace(vessel, turbines=parts)
    yield from work


def _of_vessels(fleet: Fleet, to_cancel: Iterable[VesselToCancel]) -> Iterator[Action]:
    for vessel in to_cancel:
        action = _cancellation(fleet, ActionReason.NO_LONGER_PAYS, vessel.booking.day, vessel.farm)
        waiting = tuple(
            turbine.id
            for turbine in _group_of(action, fleet).fleet.turbines
            if vessel.booking.period < (turbine.booked_repair or 0)
        )
        yield replace(action, is_of_a_vessel=True, to_cancel=vessel, rivals=waiting)
    for group in fleet.groups(fleet.turbines) if fleet.campaigns else ():
        for end in group.campaign.loose_ends if group.campaign else ():
            if end.is_to_cancel:
                action = _cancellation(fleet, _TO_CANCEL[end.fate], end.day, group.name)
                yield replace(action, is_of_a_vessel=True)


def _of_lapsed_work(
    fleet: Fleet, plans: Iterable[TurbinePlan], ordered: Mapping[str, Collection[str]]
) -> Iterator[Action]:
    for turbine in (plan.turbine for plan in plans if plan.turbine.loose_ends):
        lapsed: dict[tuple[Fate, date], list[str]] = defaultdict(list)
        for end in turbine.loose_ends:
            if end.is_to_cancel and end.component not in ordered.get(turbine.id, ()):
                lapsed[end.fate, end.day].append(end.component)
        for (fate, day), components in lapsed.items():
            action = _cancellation(fleet, _TO_CANCEL[fate], day, turbine.farm)
            parts = {turbine.id: tuple(components)}
            yield replace(action, turbines=parts, culprits=parts)


def _going_with(vessel: Action, work: Iterable[Action], fleet: Fleet) -> list[Action]:
    """Return the lapsed work that a vessel's cancellation withdraws too."""
    assert vessel.date
    group = _group_of(vessel, fleet)
    days = days_cancelled_with(group, vessel.date)
    return [action for action in work if action.farm in group.farms and action.date in days]


def _group_of(vessel: Action, fleet: Fleet) -> Group:
    groups = fleet.groups(fleet.turbines)
    return next(group for group in groups if group.campaign and group.name == vessel.farm)


def _cancellation(fleet: Fleet, reason: ActionReason, day: date, farm: str | None) -> Action:
    by = fleet.calendar.as_of  # a fee can only grow
    return Action(action=ActionKind.CANCEL, reason=reason, by=by, date=day, end_date=day, farm=farm)
