"""The part in place on a date: how old it is, and whether it has failed."""

from datetime import date
from typing import NamedTuple

from wmplan.domain.calendar import Calendar
from wmplan.domain.history.events import (
    AgeStated,
    Failed,
    History,
    InstallationStated,
    Replaced,
)
from wmplan.domain.history.failures import open_failure


class PartInPlace(NamedTuple):
    """One part on the planning date."""

    age: int  # in periods, at the start of period 1
    installed: date | None  # None where only an age is known
    # The event that gives that date, unless the part is the original.
    renewal: Replaced | InstallationStated | None = None
    failure: Failed | None = None


def part_in_place(
    history: History, original: PartInPlace, commissioned: date, calendar: Calendar
) -> PartInPlace:
    """Fold one component's history. `original` is the part that its turbine was built with.

    The log beats a stated age, and that beats a stated date of installation.
    """
    failure = open_failure(history, calendar.as_of)
    renewal: Replaced | InstallationStated | None
    if renewal := history.latest(Replaced):
        installed = renewal.day
    elif stated := history.latest(AgeStated):
        age = calendar.age_now(stated.age, stated.day)
        return PartInPlace(age, installed=None, failure=failure)
    elif renewal := history.latest(InstallationStated):
        installed = renewal.installed
    else:
        return original._replace(failure=failure)
    if installed == commissioned:
        renewal = None
    return PartInPlace(calendar.age(installed), installed, renewal, failure)


def contradicted_age(history: History, calendar: Calendar) -> AgeStated | None:
    """Return the turbine's own stated age of a part, if the log of that time says otherwise."""
    stated = history.latest(AgeStated)
    if not (stated and stated.is_for_one_turbine):
        return None
    replacement = history.latest(Replaced)
    if replacement is None or replacement.day > stated.day:
        return None
    difference = calendar.age_now(stated.age, stated.day) - calendar.age(replacement.day)
    return stated if abs(difference) > 1 else None  # each is rounded to a whole period
