"""Which actions a schedule calls for.

What to book and to order is decided here. `follow_ups.py` adds what earlier bookings need, and
`reviews.py` what the planner cannot settle.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from wmplan.domain.calendar import Duration
from wmplan.domain.fleet import Fleet
from wmplan.domain.history.events import LAST_ROW, Failed, Replaced
from wmplan.domain.history.loose_ends import Fate, LooseEnd
from wmplan.domain.plan.actions import Action, ActionKind, ActionReason
from wmplan.domain.plan.campaigns import CampaignPlan, CampaignStatus, VesselToCancel
from wmplan.domain.plan.follow_ups import cancellations, confirmations
from wmplan.domain.plan.prices import cash_to_order
from wmplan.domain.plan.reviews import reviews_of
from wmplan.domain.plan.rivals import with_rivals
from wmplan.domain.plan.schedule import FleetSchedule
from wmplan.domain.plan.turbines import TurbinePlan

HORIZON = Duration(6, "month")  # a later deadline will move before it matters
# A campaign for wear alone is weighed anew each month, and often put off again until its last one.
_LAST_WEIGHING = timedelta(days=31)

# The most pressing first.
_TO_ORDER = (
    ActionReason.FAILURE,
    ActionReason.FINDING,
    ActionReason.SIGNAL,
    ActionReason.AGE,
    ActionReason.GROUPED,
)


def actions_of(
    fleet: Fleet, schedule: FleetSchedule, to_cancel: Sequence[VesselToCancel], until: date
) -> list[Action]:
    """Return what must be done before a day, by the deadlines, and then what to review."""
    orders = [*_own_visits(fleet, schedule.turbines, until), *_campaigns(fleet, schedule)]
    orders = [action for action in orders if action.is_due_before(until)]
    ordered: dict[str, set[str]] = defaultdict(set)
    for action in orders:
        for id, components in action.turbines.items():
            ordered[id].update(components)
    actions = [*confirmations(fleet, schedule.turbines), *orders]
    for action in cancellations(fleet, schedule.turbines, to_cancel, ordered):
        actions.append(replace(action, booked_anew_for=_new_day_in_its_period(action, orders)))
    # Recorded after the new booking, such a cancellation would withdraw that too.
    actions.sort(key=lambda action: (action.by or date.max, not action.booked_anew_for))
    coming = _coming_vessels(schedule)
    for plan in schedule.turbines:
        id = plan.turbine.id
        own = coming[plan.decision.farm] if plan.decision else []
        next_vessel = next((campaign for campaign in own if campaign.has_a_place_for(id)), None)
        actions += reviews_of(fleet, plan, ordered.get(id, set()), next_vessel)
    return with_rivals(actions)


def _new_day_in_its_period(cancellation: Action, orders: Iterable[Action]) -> date | None:
    """Return the day for which a vessel that is to be cancelled is booked anew in that period."""
    vessel = cancellation.to_cancel
    if vessel is None:
        return None
    for order in orders:
        is_of_its_period = order.campaign and order.campaign.period == vessel.booking.period
        if is_of_its_period and order.farm == vessel.farm:
            return order.date
    return None


def _coming_vessels(schedule: FleetSchedule) -> dict[str | None, list[CampaignPlan]]:
    """Return each vessel's campaigns that are booked, or are to be today, the soonest first."""
    coming = defaultdict(list)
    for campaign in schedule.campaigns:
        if campaign.status is not CampaignStatus.EXPECTED:
            coming[campaign.farm].append(campaign)
    return coming


def _own_visits(fleet: Fleet, plans: Iterable[TurbinePlan], until: date) -> Iterator[Action]:
    """Yield the order of each visit that waits for no vessel."""
    for plan in plans:
        if plan.decision or not (plan.book_by and plan.to_order):
            continue
        if plan.book_by < until or plan.is_down:
            kind = ActionKind.ORDER if plan.is_booked else ActionKind.BOOK
            yield _order(fleet, kind, [plan], plan.book_by)


def _campaigns(fleet: Fleet, schedule: FleetSchedule) -> Iterator[Action]:
    """Yield the orders for the booked campaigns, and the booking of those that are settled."""
    listed: dict[tuple[str | None, int], dict[str, TurbinePlan]] = defaultdict(dict)
    for plan in schedule.turbines:
        if plan.decision and plan.campaign and plan.to_order:
            listed[plan.campaign.farm, plan.campaign.period][plan.turbine.id] = plan
    decisions = {decision.farm: decision for decision in schedule.decisions}
    first_to_book: dict[str | None, Action] = {}  # by vessel
    for campaign in schedule.campaigns:
        by_id = listed[campaign.farm, campaign.period]
        plans = [by_id[id] for id in campaign.turbines if id in by_id]
        if campaign.status is CampaignStatus.BOOKED:
            yield from _orders_on(fleet, campaign, plans)
        decision = decisions.get(campaign.farm)
        if decision is None or campaign.book_by is None:
            continue
        is_todays = campaign.status is CampaignStatus.BOOK_NOW
        if is_todays or (plans and (campaign.period > decision.period or not decision.books)):
            booking, *orders = _booking(fleet, campaign, plans)
            first = first_to_book.setdefault(campaign.farm, booking)
            if is_todays or _is_settled(booking, first, fleet.calendar.as_of):
                yield from (booking, *orders)


def _is_settled(booking: Action, first: Action, today: date) -> bool:
    """Tell it of an expected campaign. `first` is its vessel's next to book, and may be itself.

    Booking that one changes what later ones are worth, so only an alarm on its list settles one.
    """
    if booking.is_routine:
        return booking is first and booking.is_due_before(today + _LAST_WEIGHING)
    return first.reason is not ActionReason.AHEAD_OF_FAILURES


def _booking(
    fleet: Fleet, campaign: CampaignPlan, plans: Sequence[TurbinePlan]
) -> Iterator[Action]:
    """Yield the booking of a vessel, and an order for any work that cannot start on its day."""
    assert campaign.book_by
    day = campaign.days.start(campaign.period)
    first = [plan for plan in plans if plan.days.start(campaign.period) == day]
    later = [plan for plan in plans if plan.days.start(campaign.period) != day]
    by = min([campaign.book_by, *(plan.book_by for plan in plans if plan.book_by)])
    booking = Action(action=ActionKind.BOOK, reason=ActionReason.AHEAD_OF_FAILURES, by=by)
    if first:
        booking = _order(fleet, ActionKind.BOOK, first, by)
    yield replace(
        booking,
        date=day,
        end_date=campaign.days.end(campaign.period),
        farm=campaign.farm,
        cash=campaign.vessel_cost + (booking.cash or 0),
        is_of_a_vessel=True,
        campaign=campaign,
        earlier_booking=booking.earlier_booking or _unlogged_vessel(fleet, plans),
    )
    yield from _orders_on(fleet, campaign, later)


def _orders_on(
    fleet: Fleet, campaign: CampaignPlan, plans: Iterable[TurbinePlan]
) -> Iterator[Action]:
    """Yield an order for the work that shares a day and a deadline."""
    today = fleet.calendar.as_of
    alike: dict[tuple[date, date], list[TurbinePlan]] = defaultdict(list)
    for plan in plans:
        day = plan.days.start(campaign.period)
        # Parts that come at once can be left open until the vessel is there.
        by = today if plan.is_down else plan.parts_by or day
        alike[by, day].append(plan)
    for (by, _), together in alike.items():
        order = _order(fleet, ActionKind.ORDER, together, by)
        yield replace(order, farm=campaign.farm, campaign=campaign)


def _order(fleet: Fleet, kind: ActionKind, plans: Sequence[TurbinePlan], by: date) -> Action:
    """Return the order of some turbines' work of one day."""
    first = plans[0]
    assert first.period
    grounds = {plan.turbine.id: _grounds(plan) for plan in plans}
    reason = min((reason for reason, _ in grounds.values()), key=_TO_ORDER.index)
    booked_days = [
        part.day for part in first.turbine.bookings.values() if part.period == first.period
    ]
    day = min(booked_days, default=first.days.start(first.period))
    needs_parts = any(set(plan.to_order) - set(plan.turbine.failed_parts) for plan in plans)
    ready = fleet.order_wait.ready
    return Action(
        action=kind,
        reason=reason,
        by=by,
        date=day,
        parts_come=ready if needs_parts and ready > day else None,
        end_date=first.days.end(first.period),
        farm=first.turbine.farm,
        turbines={plan.turbine.id: plan.to_order for plan in plans},
        cash=sum(cash_to_order(fleet, plan) for plan in plans),
        culprits={id: parts for id, (its_reason, parts) in grounds.items() if its_reason is reason},
        is_unrecorded=any(alarm.row == LAST_ROW for plan in plans for alarm in plan.turbine.alarms),
        earlier_booking=next(filter(None, map(_earlier_booking, plans)), None),
        logged_orders={name: day for plan in plans for name, day in _logged_orders(plan)},
    )


def _grounds(plan: TurbinePlan) -> tuple[ActionReason, tuple[str, ...]]:
    """Return the most pressing reason for what is to be ordered, and the parts that give it."""
    turbine = plan.turbine
    reasons = dict.fromkeys(plan.to_order, ActionReason.AGE)
    if plan.is_grouped or plan.is_booked:
        reasons = dict.fromkeys(plan.to_order, ActionReason.GROUPED)
    pressing = {
        turbine.design.names[part]: ActionReason(forecast.kind)
        for part, forecast in turbine.forecasts.items()
    }
    pressing |= dict.fromkeys(turbine.failed_parts, ActionReason.FAILURE)
    reasons = {name: pressing.get(name, reason) for name, reason in reasons.items()}
    reason = min(reasons.values(), key=_TO_ORDER.index)
    return reason, tuple(name for name in reasons if reasons[name] is reason)


def _earlier_booking(plan: TurbinePlan) -> LooseEnd | None:
    """Return another booking of the work to order, which the new one would take the place of."""
    for end in plan.turbine.loose_ends:
        if end.still_stands and end.component in plan.to_order:
            return end
    for name in plan.to_order:
        if day := plan.booked_days.get(name):
            return LooseEnd(Fate.BROUGHT_FORWARD, day, name)
    return None


def _logged_orders(plan: TurbinePlan) -> Iterator[tuple[str, date]]:
    """Yield each failed part and its day, if a log has a row of that day that may be its repair."""
    turbine = plan.turbine
    for failure in turbine.in_force.of(Failed):
        if failure.is_in_the_journal and failure.component in plan.to_order:
            replacements = turbine.history.of_component(failure.component).of(Replaced)
            if any(each.is_in_a_log and each.day == failure.day for each in replacements):
                yield f"{turbine.id}/{failure.component}", failure.day


def _unlogged_vessel(fleet: Fleet, plans: Sequence[TurbinePlan]) -> LooseEnd | None:
    """Return the last campaign, if it has no work on record and may have done some of this."""
    for plan in plans:
        for end in fleet.campaigns[plan.turbine.farm].loose_ends:
            if end.fate is Fate.NEVER_CONFIRMED and not plan.turbine.has_news_since(end.day):
                return end
    return None
