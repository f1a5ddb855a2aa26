"""One component of one turbine on a date: the part in place, and the evidence about it."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from wmplan.domain.calendar import Calendar
from wmplan.domain.forecast import Finding, Signal
from wmplan.domain.history import evidence
from wmplan.domain.history.events import History, Inspected, Measured, PartEvent
from wmplan.domain.history.failures import doubt_of_a_closed_failure, doubt_of_a_flag
from wmplan.domain.history.parts import PartInPlace, contradicted_age, part_in_place
from wmplan.domain.history.remarks import Concern, Remark
from wmplan.domain.history.settled import settled
from wmplan.domain.turbine import Asset


class FoldedComponent(NamedTuple):
    """What one component's history comes to on the planning date."""

    part: PartInPlace
    signal: Signal | None
    finding: Finding | None
    in_force: list[PartEvent]  # the events that nothing has closed
    remarks: list[Remark]


def fold_component(
    asset: Asset,
    position: int,
    history: History,
    original: PartInPlace,
    commissioned: date,
    calendar: Calendar,
) -> FoldedComponent:
    """Fold the history of the turbine's component at `position`."""
    component = asset.design.components[position]
    name = asset.name_of(position)
    known = settled(history.known_on(calendar.as_of))
    part = part_in_place(known, original, commissioned, calendar)
    remarks = list(_about_unused_events(name, history, known, part, calendar))

    readings = known.latest(Measured)
    sensor = evidence.sensor_of(readings, part, component, calendar) if readings else None
    inspection = evidence.open_inspection(known, part, commissioned, calendar)
    finding = evidence.finding_of(inspection, calendar) if inspection else None
    if not part.failure:  # else no forecast matters any more
        if readings and sensor:
            remarks += [Remark(concern, readings, name) for concern in sensor.concerns(component)]
        if inspection and finding and finding.is_outlived:
            remarks.append(Remark(Concern.FINDING_OUTLIVED, inspection, name))

    # A failure beats a finding, and that beats a signal.
    condition = part.failure or inspection or (readings if sensor else None)
    return FoldedComponent(
        part=part,
        signal=sensor.signal if sensor else None,
        finding=finding,
        in_force=[event for event in (condition, part.renewal) if event],
        remarks=remarks,
    )


def _about_unused_events(
    name: str, history: History, known: History, part: PartInPlace, calendar: Calendar
) -> Iterator[Remark]:
    """Yield a remark on a statement that the log puts in doubt, and on each finding to come."""
    if stated := contradicted_age(known, calendar):
        yield Remark(Concern.AGE_DISAGREES_WITH_LOG, stated, name, other_day=part.installed)
    if doubt := doubt_of_a_flag(known, name, calendar.as_of):
        yield doubt
    if not part.failure and (doubt := doubt_of_a_closed_failure(known, name)):
        yield doubt
    for inspection in sorted(history.of(Inspected), key=lambda event: event.day):
        if not (inspection.is_known_on(calendar.as_of) or inspection.is_in_the_journal):
            yield Remark(Concern.FINDING_NOT_YET_MADE, inspection, name)
