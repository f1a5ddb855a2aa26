"""The fold from dated events to the fleet on a date."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache
from typing import Generic, TypeVar

from wmplan.domain.calendar import NO_TIME, Calendar, Duration, nearest
from wmplan.domain.campaign import Booking, Campaign
from wmplan.domain.fleet import Fleet
from wmplan.domain.forecast import Finding, Signal
from wmplan.domain.history import bookings, evidence
from wmplan.domain.history.events import (
    Commissioned,
    Decommissioned,
    Event,
    History,
    Inspected,
    Measured,
    PartEvent,
    StatusStated,
)
from wmplan.domain.history.parts import PartInPlace, contradicted_age, part_in_place
from wmplan.domain.history.remarks import Concern, Remark
from wmplan.domain.service import Service
from wmplan.domain.turbine import Asset, Turbine

AnyFleet = TypeVar("AnyFleet", bound=Fleet)


@dataclass(frozen=True)
class Folded(Generic[AnyFleet]):
    """A fleet on a date, and what was noticed on the way to it."""

    fleet: AnyFleet
    remarks: tuple[Remark, ...]


def fleet_on(day: date, fleet: AnyFleet, assets: Sequence[Asset] | None = None) -> Folded[AnyFleet]:
    """Return the fleet as its history has it on a day, which may be earlier or later.

    `assets` are the turbines to fold, for a fleet that has none yet. Designs are kept as they are,
    so a lifetime that was learned up to another day must be learned again, from `lives.py`.
    """
    calendar = Calendar(fleet.calendar.period, day)
    fold = _Fold(calendar, fleet.order_time)
    turbines = tuple(map(fold.turbine, fleet.turbines if assets is None else assets))
    fleet = replace(
        fleet,
        calendar=calendar,
        turbines=turbines,
        farms=tuple(farm.on(calendar) for farm in fleet.farms),
        campaigns={farm: terms.on(calendar) for farm, terms in fleet.campaigns.items()},
    )
    fleet = replace(fleet, campaigns=fold.campaigns(fleet))
    return Folded(fleet, tuple(fold.remarks))


def with_events(fleet: AnyFleet, events: Mapping[str, Iterable[PartEvent]]) -> AnyFleet:
    """Return the fleet on its own date, after more failures and findings, by turbine id."""
    fold = _Fold(fleet.calendar, fleet.order_time)
    turbines = []
    for turbine in fleet.turbines:
        if turbine.id in events:
            history = turbine.history.adding(events[turbine.id])
            turbine = fold.turbine(replace(turbine, history=history))
        turbines.append(turbine)
    return replace(fleet, turbines=tuple(turbines))


@dataclass
class _Components:
    """What the fold has found of one turbine's components. Mappings go by their positions."""

    parts: list[PartInPlace] = field(default_factory=list)
    signals: dict[int, Signal] = field(default_factory=dict)
    findings: dict[int, Finding] = field(default_factory=dict)
    in_force: list[Event] = field(default_factory=list)


class _Fold:
    """Folds histories up to a calendar's planning date, and gathers the remarks."""

    def __init__(self, calendar: Calendar, lead_time: Duration) -> None:
        self._calendar = calendar
        self._lead_time = lead_time
        self.remarks: list[Remark] = []
        self._original_part = cache(self._original_part_of)  # many turbines share their first day

    def turbine(self, asset: Asset) -> Turbine:
        """Return one turbine on the planning date."""
        commissioning = asset.history.latest(Commissioned)
        assert commissioning
        original = self._original_part(commissioning.day, commissioning.is_assumed)
        life_left = max(0, (commissioning.life or asset.design.life) - original.age)
        service, remaining = self._service(asset.history, commissioning, life_left)
        found = self._components(asset, original, commissioning.day)
        turbine = Turbine(
            id=asset.id,
            farm=asset.farm,
            model=asset.model,
            design=asset.design,
            history=asset.history,
            commissioned=commissioning.day,
            service=service,
            remaining=remaining,
            ages=tuple(part.age for part in found.parts),
            failed=tuple(part.failure is not None for part in found.parts),
            installed=tuple(part.installed for part in found.parts),
            signals=found.signals,
            findings=found.findings,
            in_force=History(tuple(found.in_force)),
        )
        return self._with_bookings(turbine)

    def campaigns(self, fleet: Fleet) -> dict[str | None, Campaign]:
        """Return each farm's terms with its booked campaigns. The turbines are folded already."""
        campaigns = dict(fleet.campaigns)
        for group in fleet.groups(fleet.turbines):
            if group.campaign:
                booked = bookings.open_campaigns(group, self.remarks)
                campaigns |= dict.fromkeys(group.farms, replace(group.campaign, booked=booked))
        return campaigns

    def _original_part_of(self, commissioned: date, is_assumed: bool) -> PartInPlace:
        if is_assumed:
            return PartInPlace(self._calendar.age_now(NO_TIME, commissioned), installed=None)
        return PartInPlace(self._calendar.age(commissioned), commissioned)

    def _service(
        self, history: History, commissioning: Commissioned, life_left: int
    ) -> tuple[Service, int]:
        """Return whether the turbine is in service, and the periods that it has left."""
        today = self._calendar.as_of
        status = history.latest(StatusStated)
        end = history.latest(Decommissioned)
        is_only_planned = status and status.service is Service.NOT_COMMISSIONED
        if commissioning.day > today or is_only_planned:
            return Service.NOT_COMMISSIONED, life_left
        if not life_left or status or (end and end.day <= today):
            return Service.PAST_ITS_LIFE, life_left
        if end:
            until_the_end = max(1, nearest(-self._calendar.elapsed(end.day)))
            return Service.IN_SERVICE, min(life_left, until_the_end)
        return Service.IN_SERVICE, life_left

    def _components(self, asset: Asset, original: PartInPlace, commissioned: date) -> _Components:
        found = _Components()
        histories = asset.history.by_component()
        for name in asset.design.names:
            if name in histories:
                self._add_component(found, asset, histories[name], original, commissioned)
            else:
                found.parts.append(original)
        return found

    def _add_component(
        self,
        found: _Components,
        asset: Asset,
        history: History,
        original: PartInPlace,
        commissioned: date,
    ) -> None:
        """Fold the history of the turbine's next component into `found`."""
        calendar = self._calendar
        position = len(found.parts)
        component = asset.design.components[position]
        name = f"{asset.id}/{component.name}"
        known = history.known_on(calendar.as_of)

        part = part_in_place(known, original, calendar)
        found.parts.append(part)
        if stated := contradicted_age(known, calendar):
            self._remark(Concern.AGE_DISAGREES_WITH_LOG, stated, name, part.installed)

        # What tells when the part will fail. A finding beats a signal.
        forecast: PartEvent | None = None
        concerns: list[tuple[Concern, PartEvent]] = []
        readings = known.latest(Measured)
        if readings and (read := evidence.signal_of(readings, part, component, calendar)):
            signal, count = read
            found.signals[position] = signal
            forecast = readings
            for concern in evidence.concerns_about(signal, count, component):
                concerns.append((concern, readings))
        if inspection := evidence.open_inspection(known, part, commissioned, calendar):
            finding = evidence.finding_of(inspection, calendar)
            found.findings[position] = finding
            forecast = inspection
            if finding.before_today > finding.latest:
                concerns.append((Concern.FINDING_OUTLIVED, inspection))

        if part.failure:  # then no forecast matters any more
            found.in_force.append(part.failure)
        elif forecast:
            found.in_force.append(forecast)
            for concern, event in concerns:
                self._remark(concern, event, name)
        if part.renewal and part.installed != commissioned:
            found.in_force.append(part.renewal)
        for later in sorted(history.of(Inspected), key=lambda event: event.day):
            if not later.is_known_on(calendar.as_of):
                self._remark(Concern.FINDING_NOT_YET_MADE, later, name)

    def _with_bookings(self, turbine: Turbine) -> Turbine:
        orders = bookings.open_work(turbine, self._calendar, self._lead_time, self.remarks)
        if not orders:
            return turbine
        booked = {
            part: Booking(order.for_day, self._calendar.number(order.for_day))
            for part, order in orders.items()
        }
        return replace(turbine, bookings=booked, in_force=turbine.in_force.adding(orders.values()))

    def _remark(
        self, concern: Concern, event: Event, part: str, other_day: date | None = None
    ) -> None:
        self.remarks.append(Remark(concern, event, part, other_day))
