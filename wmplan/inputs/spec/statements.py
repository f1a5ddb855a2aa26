"""What the spec and its register state of each turbine, as events."""

from wmplan.domain.history.events import AgeStated, Event, Failed, InstallationStated
from wmplan.inputs.records.register import service_events
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.register import TurbineEntry
from wmplan.inputs.spec.types import TypeKeys, Types


def stated_events(context: Context, entries: list[TurbineEntry], types: Types) -> list[list[Event]]:
    """Return each turbine's events. A statement has no date of its own, and takes the spec's."""
    stated_on = context.written_on
    of_type = {name: _of_every_turbine(context, keys) for name, keys in types.keys.items()}
    by_turbine = []
    for entry in entries:
        commissioned = entry.commissioned or context.spec.commissioned
        events = service_events(
            commissioned, entry.decommissioned, entry.service, stated_on, entry.life
        )
        events += of_type[entry.keys.name]
        # These come after the type's, and so take their place.
        for name, age in entry.ages.items():
            events.append(AgeStated(stated_on, name, age, is_for_one_turbine=True))
        has_no_day = context.spec.as_of is None
        events += [
            Failed(stated_on, name, follows_the_run=has_no_day) for name in sorted(entry.failed)
        ]
        by_turbine.append(events)
    return by_turbine


def warn_of_undated_statements(context: Context, entries: list[TurbineEntry]) -> None:
    """Warn where stated ages and failures are used on another day than they were meant for."""
    spec = context.spec

    def has_ages(entry: TurbineEntry) -> bool:
        return bool(entry.ages) or any(part.age for part in entry.keys.components.values())

    def is_taken_as_new(entry: TurbineEntry) -> bool:
        return not (entry.commissioned or spec.commissioned or entry.service)

    if spec.as_of is None and any(has_ages(entry) or is_taken_as_new(entry) for entry in entries):
        context.warn(
            "the spec has no as_of, so its ages hold on whatever day it is run and never advance; "
            f"add `as_of: {context.calendar.as_of}`"
        )
    is_wound_back = context.calendar.as_of < context.written_on
    if is_wound_back and any(has_ages(entry) or entry.failed for entry in entries):
        context.warn(
            f"the planning date is before the spec's as_of, {context.written_on}, so its ages were "
            "wound back, to no less than zero, and its failures were kept"
        )


def _of_every_turbine(context: Context, keys: TypeKeys) -> list[Event]:
    """Return what a type's components state of their own ages."""
    events: list[Event] = []
    for name, part in keys.components.items():
        if part.age:
            events.append(AgeStated(context.written_on, name, part.age, is_for_one_turbine=False))
        if part.installed:
            events.append(InstallationStated(context.written_on, name, part.installed))
    return events
