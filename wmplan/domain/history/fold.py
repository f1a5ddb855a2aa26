"""The fold from dated events to the fleet on a date."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from typing import Generic, TypeVar

from wmplan.domain.calendar import NO_TIME, Calendar, Duration, nearest
from wmplan.domain.campaign import Booking
from wmplan.domain.fleet import Fleet
from wmplan.domain.forecast import Finding, Signal
from wmplan.domain.history.bookings import booked_work
from wmplan.domain.history.campaigns import on_its_campaigns, open_campaigns
from wmplan.domain.history.component import fold_component
from wmplan.domain.history.events import (
    LAST_ROW,
    Commissioned,
    Decommissioned,
    Event,
    History,
    PartEvent,
    Replaced,
    StatusStated,
)
from wmplan.domain.history.parts import PartInPlace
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
    fleet = fold.with_campaigns(fleet)
    return Folded(fleet, tuple(fold.remarks))


def with_events(fleet: AnyFleet, events: Mapping[str, Iterable[PartEvent]]) -> AnyFleet:
    """Return the fleet on its own date, after more failures and findings, by turbine id."""
    fold = _Fold(fleet.calendar, fleet.order_time)
    turbines = []
    for turbine in fleet.turbines:
        if turbine.id in events:
            history = turbine.history.adding(events[turbine.id])
            folded = fold.turbine(replace(turbine, history=history))
            # The rest stays, since a caller may have adjusted it.
            turbine = replace(
                turbine,
                history=history,
                in_force=folded.in_force,
                failed=folded.failed,
                findings=folded.findings,
            )
        turbines.append(turbine)
    return replace(fleet, turbines=tuple(turbines))


class _Fold:
    """Folds histories up to a calendar's planning date, and gathers the remarks."""

    def __init__(self, calendar: Calendar, lead_time: Duration) -> None:
        self._calendar = calendar
        self._lead_time = lead_time
        self.remarks: list[Remark] = []
        self._original_part = cache(self._original_part_of)  # many turbines share their first day

    def turbine(self, asset: Asset) -> Turbine:
        """Return one turbine on the planning date."""
        turbine, remarks = self._with_parts(asset)
        turbine = self._with_bookings(turbine)
        if turbine.unconfirmed:
            turbine, remarks = self._as_if_confirmed(turbine)
        self.remarks += remarks
        return turbine

    def _with_parts(self, asset: Asset) -> tuple[Turbine, list[Remark]]:
        """Return a turbine without its bookings, and the remarks on its parts."""
        remarks: list[Remark] = []
        commissioning = asset.history.latest(Commissioned)
        assert commissioning
        original = self._original_part(commissioning.day, commissioning.is_assumed)
        life_left = max(0, (commissioning.life or asset.design.life) - original.age)
        service, remaining = self._service(asset.history, commissioning, life_left)
        parts = [original] * len(asset.design.components)
        signals: dict[int, Signal] = {}
        findings: dict[int, Finding] = {}
        in_force: list[Event] = []
        histories = asset.history.by_component()
        for position, name in enumerate(asset.design.names):
            if name not in histories:
                continue
            folded = fold_component(
                asset, position, histories[name], original, commissioning.day, self._calendar
            )
            parts[position] = folded.part
            if folded.signal:
                signals[position] = folded.signal
            if folded.finding:
                findings[position] = folded.finding
            in_force += folded.in_force
            remarks += folded.remarks
        turbine = Turbine(
            id=asset.id,
            farm=asset.farm,
            model=asset.model,
            design=asset.design,
            history=asset.history,
            commissioned=commissioning.day,
            service=service,
            remaining=remaining,
            ages=tuple(part.age for part in parts),
            failed=tuple(part.failure is not None for part in parts),
            installed=tuple(part.installed for part in parts),
            signals=signals,
            findings=findings,
            in_force=History(tuple(in_force)),
        )
        return turbine, remarks

    def _as_if_confirmed(self, turbine: Turbine) -> tuple[Turbine, list[Remark]]:
        """Take its unconfirmed work as done. What the records themselves say stays beside that."""
        history = turbine.history.adding(
            Replaced(day, component, is_corrective=False, row=LAST_ROW)
            for component, day in turbine.unconfirmed.items()
        )
        renewed, remarks = self._with_parts(replace(turbine, history=history))
        turbine = replace(
            turbine,
            ages=renewed.ages,
            failed=renewed.failed,
            signals=renewed.signals,
            findings=renewed.findings,
            in_force=turbine.in_force.adding(
                alarm for alarm in renewed.alarms if alarm not in turbine.alarms
            ),
        )
        awaiting = {f"{turbine.id}/{component}" for component in turbine.unconfirmed}
        return turbine, [
            remark
            for remark in remarks
            if not (remark.concern is Concern.FLAG_TAKEN_AS_STALE and remark.part in awaiting)
        ]

    def with_campaigns(self, fleet: AnyFleet) -> AnyFleet:
        """Return the fleet with its vessels' booked campaigns. The turbines are folded already."""
        campaigns = dict(fleet.campaigns)
        for group in fleet.groups(fleet.turbines):
            if group.campaign:
                booked, loose_ends = open_campaigns(group, self.remarks)
                for farm in group.farms:
                    campaigns[farm] = replace(campaigns[farm], booked=booked, loose_ends=loose_ends)
        turbines = tuple(
            on_its_campaigns(turbine, campaigns[turbine.farm].booked)
            if turbine.farm in campaigns
            else turbine
            for turbine in fleet.turbines
        )
        return replace(fleet, campaigns=campaigns, turbines=turbines)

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

    def _with_bookings(self, turbine: Turbine) -> Turbine:
        orders, loose_ends = booked_work(turbine, self._calendar, self._lead_time, self.remarks)
        if not (orders or loose_ends):
            return turbine
        days = {part: order.for_day for part, order in orders.items()}
        period_of = self._calendar.periods_of_bookings(days.values())
        booked = {part: Booking(day, period_of[day]) for part, day in days.items()}
        in_force = turbine.in_force.adding(orders.values())
        return replace(turbine, bookings=booked, in_force=in_force, loose_ends=loose_ends)
