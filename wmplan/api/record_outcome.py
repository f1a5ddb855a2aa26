"""What new events would do to the fleet: whether they can stand, and what to tell of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from wmplan.domain.history.events import (
    LAST_ROW,
    Event,
    Failed,
    Inspected,
    Replaced,
    VesselBooked,
    WorkBooked,
)
from wmplan.domain.history.fold import Folded, fleet_on
from wmplan.domain.history.remarks import Concern, Remark
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine
from wmplan.errors import InputError, listing
from wmplan.inputs.spec.remarks import about_a_flag, booking_fault

NEW_ROW = LAST_ROW - 1  # the place of an event that is about to be recorded
_TOO_LATE = (Concern.WORK_OUT_OF_SERVICE, Concern.CAMPAIGN_AFTER_END_OF_LIFE)


class Effect:
    """The fleet with and without some new events, once all its journal is known."""

    def __init__(
        self,
        spec: Spec,
        of_turbines: Mapping[str, Sequence[Event]],
        of_vessels: Mapping[str | None, Sequence[Event]],
    ) -> None:
        """`spec` is on the events' day. Raises InputError for a booking that cannot stand."""
        self._of_turbines = of_turbines
        self._of_vessels = of_vessels
        new_events = (event for events in of_turbines.values() for event in events)
        self._books_work = any(isinstance(event, WorkBooked) for event in new_events)
        changed = _with_events(spec, of_turbines, of_vessels)
        histories = [turbine.history for turbine in spec.turbines]
        histories += [terms.history for terms in spec.campaigns.values()]
        days = [event.day for each in histories for event in each.events if event.is_in_the_journal]
        its_day = spec.calendar.as_of
        last_day = max([its_day, *days])
        if its_day < last_day:
            _require_no_new_fault(fleet_on(its_day, spec), fleet_on(its_day, changed))
        self._before = fleet_on(last_day, spec)
        self._after = fleet_on(last_day, changed)
        _require_no_new_fault(self._before, self._after)

    def on_vessels(self) -> Iterator[str]:
        """Say where a vessel is now booked, withdrawn, or left booked for nothing."""
        fleet = self._after.fleet
        for group in fleet.groups(fleet.turbines):
            if not group.campaign:
                continue
            earlier = self._before.fleet.campaigns[group.farms[0]].booked
            was = {booking.period: booking for booking in earlier}
            now = {booking.period: booking for booking in group.campaign.booked}
            vessel = f"the crane of {group.name}" if group.name else "the crane"
            for period, booking in now.items():
                if period not in was and booking.turbines and self._books_work:
                    yield f"That books {vessel} for {booking.day} too."
                elif period not in was and booking.turbines:  # a log's row had ended the booking
                    yield f"That leaves {vessel} booked for {booking.day}."
                elif booking.may_be_cancelled and period in was and not was[period].is_emptied:
                    yield f"That leaves {vessel} booked for {booking.day}; `plan` will weigh it."
                elif period in was and booking.day > was[period].day:
                    yield f"That leaves {vessel} booked for {booking.day}, by another order."
            for period in was.keys() - now.keys():
                yield f"That ends the booking of {vessel} for {was[period].day}."
            events = [event for farm in group.farms for event in self._of_vessels.get(farm, ())]
            booked = [event.for_day for event in events if isinstance(event, VesselBooked)]
            others = [booking.day for booking in earlier if booking.day not in booked]
            if booked and others:
                yield f"It stays booked for {listing(others)} too."

    def warnings(self) -> Iterator[str]:
        """Warn of a flag that is left behind, and of a new event that a later one closes."""
        for remark in self._after.remarks:
            if remark.concern is Concern.FLAG_TAKEN_AS_STALE and remark.event.row == NEW_ROW:
                yield about_a_flag(remark)
        fleet = self._after.fleet
        for turbine in fleet.turbines:
            for event in self._of_turbines.get(turbine.id, ()):
                is_closed = False
                if isinstance(event, Failed | Inspected):
                    is_closed = all(alarm.component != event.component for alarm in turbine.alarms)
                elif isinstance(event, WorkBooked) and event.for_day >= fleet.calendar.as_of:
                    is_closed = event not in turbine.in_force.events
                elif isinstance(event, Replaced):
                    yield from _of_a_later_booking(turbine, event)
                if is_closed:
                    yield (
                        f"a later event on {turbine.id} closes this one; if it is still open, "
                        "record it again with a later --on"
                    )


def _of_a_later_booking(turbine: Turbine, replacement: Replaced) -> Iterator[str]:
    for work in turbine.in_force.of_component(replacement.component).of(WorkBooked):
        if work.is_dated and work.moment > replacement.moment:
            yield (
                f"{turbine.id}/{work.component} stays booked for {work.for_day}, by the row of "
                f"{work.day}; record its cancellation unless that work is still wanted"
            )


def _with_events(
    spec: Spec,
    of_turbines: Mapping[str, Sequence[Event]],
    of_vessels: Mapping[str | None, Sequence[Event]],
) -> Spec:
    turbines = tuple(
        replace(turbine, history=turbine.history.adding(of_turbines[turbine.id]))
        if turbine.id in of_turbines
        else turbine
        for turbine in spec.turbines
    )
    campaigns = {
        farm: replace(terms, history=terms.history.adding(of_vessels.get(farm, ())))
        for farm, terms in spec.campaigns.items()
    }
    return replace(spec, turbines=turbines, campaigns=campaigns)


def _require_no_new_fault(before: Folded[Spec], after: Folded[Spec]) -> None:
    known = {None, *map(_fault, before.remarks)}
    if faults := [fault for fault in map(_fault, after.remarks) if fault not in known]:
        raise InputError(*dict.fromkeys(f"--for: {fault}" for fault in faults))


def _fault(remark: Remark) -> str | None:
    if remark.concern in _TOO_LATE and remark.event.row == NEW_ROW:
        what = remark.part or "the farm"
        return f"{what} is not in service from --on until then; check both, or raise `life`"
    if remark.concern is Concern.WORK_BOOKED_TWICE:
        return f"{booking_fault(remark)}, and record the other's cancellation first"
    return booking_fault(remark)
