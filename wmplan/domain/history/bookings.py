"""The work and the campaigns that are still booked on a date."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta

from wmplan.domain.calendar import YEAR_DAYS, Calendar, Duration
from wmplan.domain.campaign import Booking
from wmplan.domain.group import Group
from wmplan.domain.history.events import VesselBooked, WorkBooked
from wmplan.domain.history.remarks import Concern, Remark
from wmplan.domain.service import Service
from wmplan.domain.turbine import Turbine

# A heuristic: a part is nearly new for this share of its mean life, and for a year at most.
_NEARLY_NEW = 0.25
_LONGEST_ORDERING_DAYS = 10 * YEAR_DAYS
_SLIGHTLY_EARLY_DAYS = 31  # work that is logged this near its booking needs no remark


def open_work(
    turbine: Turbine, calendar: Calendar, lead_time: Duration, remarks: list[Remark]
) -> dict[int, WorkBooked]:
    """Return the turbine's bookings that are still to be done, by the part's position."""
    booked: dict[int, WorkBooked] = {}
    for work in turbine.history.of(WorkBooked):
        part = turbine.design.names.index(work.component)
        name = turbine.name_of(part)
        replaced = turbine.last_replaced.get(work.component)
        if replaced and _is_done_by(replaced, work, turbine, calendar, lead_time):
            if _was_done_long_before(replaced, work, calendar):
                remarks.append(Remark(Concern.WORK_TAKEN_AS_DONE, work, name, replaced))
        elif work.for_day < calendar.as_of:
            remarks.append(Remark(Concern.WORK_NOT_LOGGED, work, name))
        elif not _is_in_service_on(work.for_day, turbine, calendar):
            remarks.append(Remark(Concern.WORK_OUT_OF_SERVICE, work, name))
        elif part not in booked:
            booked[part] = work
        elif booked[part].for_day != work.for_day:
            remarks.append(Remark(Concern.WORK_BOOKED_TWICE, work, name, booked[part].for_day))
    return booked


def open_campaigns(group: Group, remarks: list[Remark]) -> tuple[Booking, ...]:
    """Return the campaigns for which a group's vessel is booked, the soonest first.

    Work that is booked on one of its turbines books the vessel too.
    """
    assert group.campaign
    calendar = group.fleet.calendar
    orders: list[tuple[VesselBooked | WorkBooked, set[str]]] = []  # each with its turbine, if any
    for farm in group.farms:
        for vessel_order in group.fleet.campaigns[farm].history.of(VesselBooked):
            if _is_still_to_come(vessel_order, group, remarks):
                orders.append((vessel_order, set()))
    for turbine in group.fleet.turbines:
        orders += [(work, {turbine.id}) for work in turbine.in_force.of(WorkBooked)]
    orders.sort(key=lambda order: order[0].position)

    period_of = calendar.periods_of_bookings(order.for_day for order, _ in orders)
    days: dict[int, date] = {}  # by period, the earliest
    for day, period in period_of.items():
        days.setdefault(period, day)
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
    return tuple(Booking(day, period, len(lists[period])) for period, day in days.items())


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


def _is_done_by(
    replaced: date, work: WorkBooked, turbine: Turbine, calendar: Calendar, lead_time: Duration
) -> bool:
    """Tell whether the part's last replacement was the booked one.

    The log may show the work a little early, or the part may have failed since it was ordered. So a
    replacement is taken as this one if the part would be nearly new when it had to be ordered. That
    holds even if the new part has failed since.
    """
    period_days = calendar.period.length_days
    ordering_days = max(calendar.period.count(lead_time), 1) * period_days
    component = turbine.design.components[turbine.design.names.index(work.component)]
    nearly_new_days = min(YEAR_DAYS, component.lifetime.mean * period_days * _NEARLY_NEW)
    recent = timedelta(min(ordering_days, _LONGEST_ORDERING_DAYS) + nearly_new_days)
    return work.for_day - replaced <= recent


def _was_done_long_before(replaced: date, work: WorkBooked, calendar: Calendar) -> bool:
    """Tell whether an order that counts as done might still stand with its supplier."""
    slightly_early = timedelta(max(calendar.period.length_days, _SLIGHTLY_EARLY_DAYS))
    return work.for_day >= calendar.as_of and work.for_day - replaced > slightly_early


def _is_in_service_on(day: date, turbine: Turbine, calendar: Calendar) -> bool:
    return turbine.service is Service.IN_SERVICE and calendar.number(day) <= turbine.remaining


def _is_still_to_come(order: VesselBooked, group: Group, remarks: list[Remark]) -> bool:
    """Tell whether a campaign is neither past nor after the last turbine's end of life."""
    calendar = group.fleet.calendar
    turbines = group.fleet.turbines
    period = calendar.number(order.for_day)
    if order.for_day < calendar.as_of:
        installations = [day for turbine in turbines for day in turbine.installed if day]
        if not any(day >= calendar.start(period) for day in installations):
            remarks.append(Remark(Concern.CAMPAIGN_NOT_LOGGED, order))
        return False
    if period > max(turbine.remaining for turbine in turbines):
        remarks.append(Remark(Concern.CAMPAIGN_AFTER_END_OF_LIFE, order))
        return False
    return True
