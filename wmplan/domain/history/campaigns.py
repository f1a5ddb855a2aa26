"""The campaigns for which a group's vessel is still booked on a date.

A vessel is booked by itself, or with work on one of its turbines. Cancelling that work withdraws it
too. Work that merely lapses leaves it booked, since the order stands until somebody withdraws it.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from datetime import date

from wmplan.domain.campaign import Booking
from wmplan.domain.group import Group
from wmplan.domain.history.bookings import taken_as_done_until
from wmplan.domain.history.events import (
    Event,
    History,
    Moment,
    VesselBooked,
    VesselCancelled,
    WorkBooked,
    WorkCancelled,
)
from wmplan.domain.history.loose_ends import Fate, LooseEnd
from wmplan.domain.history.remarks import Concern, Remark
from wmplan.domain.service import Service
from wmplan.domain.turbine import Turbine

_Order = tuple[VesselBooked | WorkBooked, set[str]]  # with its turbine, if it has one


def open_campaigns(
    group: Group, remarks: list[Remark]
) -> tuple[tuple[Booking, ...], tuple[LooseEnd, ...]]:
    """Return the booked campaigns, the soonest first, and the vessel's own loose ends."""
    calendar = group.fleet.calendar
    history = _known_of_the_vessel(group)
    loose_ends: list[LooseEnd] = []
    bare = [
        order
        for order in _bare_orders(history)
        if _is_still_to_come(order, group, remarks, loose_ends)
    ]
    orders: list[_Order] = [(order, set()) for order in bare]
    for turbine in group.fleet.turbines:
        orders += [(work, {turbine.id}) for work in turbine.in_force.of(WorkBooked)]
    orders.sort(key=lambda order: (order[0].row, order[0].position))
    lapsed = list(_days_of_lapsed_work(group, history))
    # Booking a vessel whose work has lapsed merely keeps it, and says nothing of any parts.
    keeping = [order for order in bare if _follows_a_lapse(order, group, lapsed)]
    bare = [order for order in bare if order not in keeping]

    period_of = calendar.periods_of_bookings([*(order.for_day for order, _ in orders), *lapsed])
    days: dict[int, date] = {}  # by period, the earliest
    for day, period in period_of.items():
        days.setdefault(period, day)
    lists = _checked_lists(group, orders, period_of, days, remarks)
    campaigns = tuple(
        Booking(
            day,
            period,
            turbines=len(lists[period]),
            is_bare=any(period_of[order.for_day] == period for order in bare),
            is_emptied=not lists[period] and any(period_of[other] == period for other in lapsed),
            is_kept=any(period_of[order.for_day] == period for order in keeping),
            last_day=max(other for other in period_of if period_of[other] == period),
        )
        for period, day in days.items()
    )
    return campaigns, tuple(loose_ends)


def days_ordered(group: Group) -> set[date]:
    """Return each day for which a group's vessel is booked by itself, or held by lapsed work."""
    history = _known_of_the_vessel(group)
    bare = {order.for_day for order in _bare_orders(history)}
    return bare | set(_days_of_lapsed_work(group, history))


def days_cancelled_with(group: Group, day: date) -> set[date]:
    """Return the days whose orders end when the vessel of a day is cancelled.

    A vessel stays on for the later work of its period. Work that was ordered before it, or beside
    another vessel of that period, has a vessel of its own.
    """
    calendar = group.fleet.calendar
    turbines = group.fleet.turbines
    bare = {order.for_day for order in _bare_orders(_known_of_the_vessel(group))}
    has_another = any(calendar.is_same_period(other, day) for other in bare - {day})
    wanted = {work.for_day for each in turbines for work in each.in_force.of(WorkBooked)}
    of_work = {other for each in turbines for _, other in each.orders_standing}
    ordered = days_ordered(group) | of_work

    def stays_on_for(other: date) -> bool:
        if other not in wanted:  # its work has lapsed
            return other not in bare
        return not has_another and _booked_since(group, other) >= _booked_since(group, day)

    later = (other for other in ordered if other >= max(day, calendar.as_of))
    in_its_period = (other for other in later if calendar.is_same_period(other, day))
    return {day, *filter(stays_on_for, in_its_period)}


def _booked_since(group: Group, day: date) -> Moment:
    """Return since when something has been ordered for a day, without a break."""
    today = group.fleet.calendar.as_of
    events: list[tuple[Event, object]] = [
        (each, None) for each in _known_of_the_vessel(group).events
    ]
    for turbine in group.fleet.turbines:
        known = turbine.history.known_on(today)
        orders = (*known.of(WorkBooked), *known.of(WorkCancelled))
        events += [(order, (turbine.id, order.component)) for order in orders]
    standing: set[object] = set()  # the parts, and None for the vessel itself
    since = (date.min, 0)
    for event, subject in sorted(events, key=lambda pair: pair[0].made):
        if isinstance(event, VesselBooked | WorkBooked) and event.for_day == day:
            since = since if standing else event.made
            standing.add(subject)
        elif isinstance(event, VesselCancelled | WorkCancelled) and event.for_day in (day, None):
            standing.discard(subject)
    return since


def on_its_campaigns(turbine: Turbine, campaigns: tuple[Booking, ...]) -> Turbine:
    """Return the turbine with its booked work in the periods of the campaigns that will do it."""
    if not turbine.bookings:
        return turbine

    def period_of(day: date) -> int:
        return max(campaign.period for campaign in campaigns if campaign.day <= day)

    days = {part: booking.day for part, booking in turbine.bookings.items()}
    return replace(
        turbine, bookings={part: Booking(day, period_of(day)) for part, day in days.items()}
    )


def _known_of_the_vessel(group: Group) -> History:
    """Return the events of a group's vessel, under whichever of its farms they were read."""
    histories = (group.fleet.campaigns[farm].history for farm in group.farms)
    events = tuple(event for history in histories for event in history.events)
    return History(events).known_on(group.fleet.calendar.as_of)


def _bare_orders(history: History) -> list[VesselBooked]:
    """Return the vessel's own bookings, but for those that are cancelled."""
    orders = history.of(VesselBooked)
    return [order for order in orders if not _is_cancelled(order.for_day, order.made, history)]


def _checked_lists(
    group: Group,
    orders: Sequence[_Order],
    period_of: dict[date, int],
    days: dict[int, date],
    remarks: list[Remark],
) -> dict[int, set[str]]:
    """Return each period's booked turbines, and remark on each order that it has no place for."""
    assert group.campaign
    calendar = group.fleet.calendar
    capacities = {period: group.campaign.places_on(day, calendar) for period, day in days.items()}
    lists: dict[int, set[str]] = defaultdict(set)
    by_day: dict[date, set[str]] = defaultdict(set)
    for order, turbines in orders:
        period = period_of[order.for_day]
        lists[period] |= turbines
        by_day[order.for_day] |= turbines
        # Work on different days would lie in different short periods on some weekday of the run.
        listed = len(by_day[order.for_day] if calendar.period.days else lists[period])
        capacity = capacities[period]
        if not capacity:
            remarks.append(Remark(Concern.CAMPAIGN_IN_CLOSED_PERIOD, order))
        elif listed > capacity:
            concern = Concern.CAMPAIGN_OVER_CAPACITY
            remarks.append(Remark(concern, order, turbines=listed, capacity=capacity))
    return lists


def _days_of_lapsed_work(group: Group, history: History) -> Iterator[date]:
    """Yield the days for which lapsed work still holds the vessel."""
    for turbine in group.fleet.turbines:
        for end in turbine.loose_ends:
            since = end.holds_its_vessel_since
            if since and not (_is_cancelled(end.day, since, history) or _has_come(end.day, group)):
                yield end.day


def _follows_a_lapse(order: VesselBooked, group: Group, days: Container[date]) -> bool:
    """Tell whether a vessel was booked by itself after its work of one of some days had lapsed."""
    calendar = group.fleet.calendar
    ends = (end for turbine in group.fleet.turbines for end in turbine.loose_ends)
    return any(
        end.lapsed_at < order.made and calendar.is_same_period(order.for_day, end.day)
        for end in ends
        if end.lapsed_at and end.day in days
    )


def _has_come(day: date, group: Group) -> bool:
    """Tell whether work shows that the vessel of a day's period has been there already."""
    return any(group.fleet.calendar.is_same_period(day, other) for other in _days_of_work(group))


def _days_of_work(group: Group) -> Iterator[date]:
    """Yield the day of each part's last replacement, confirmed or not."""
    for turbine in group.fleet.turbines:
        yield from filter(None, turbine.installed)
        yield from turbine.unconfirmed.values()


def _is_cancelled(day: date, booked: Moment, history: History) -> bool:
    """Tell whether the vessel of a day has been cancelled since the moment of its booking."""
    return any(
        cancellation.for_day == day and cancellation.moment > booked
        for cancellation in history.of(VesselCancelled)
    )


def _is_still_to_come(
    order: VesselBooked, group: Group, remarks: list[Remark], loose_ends: list[LooseEnd]
) -> bool:
    """Tell whether a campaign is neither past nor after the last turbine's end of life."""
    calendar = group.fleet.calendar
    turbines = group.fleet.turbines
    period = calendar.number(order.for_day)
    if order.for_day < calendar.as_of:
        if any(day >= calendar.start(period) for day in _days_of_work(group)):
            return False
        if calendar.as_of <= taken_as_done_until(order.for_day, calendar):
            loose_ends.append(LooseEnd(Fate.NEVER_CONFIRMED, order.for_day))
        if not order.is_dated:  # the journal keeps a vessel that came idle, and a spec need not
            remarks.append(Remark(Concern.CAMPAIGN_NOT_LOGGED, order))
        return False
    lives = [each.remaining for each in turbines if each.service is not Service.PAST_ITS_LIFE]
    if period > max(lives, default=0):
        remarks.append(Remark(Concern.CAMPAIGN_AFTER_END_OF_LIFE, order))
        loose_ends.append(LooseEnd(Fate.OUT_OF_SERVICE, order.for_day, is_to_cancel=True))
        return False
    return True
