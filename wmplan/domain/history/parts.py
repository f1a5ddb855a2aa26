"""The part in place on a date: how old it is, and whether it has failed."""

from dataclasses import dataclass
from datetime import date

from wmplan.domain.calendar import Calendar
from wmplan.domain.history.events import (
    AgeStated,
    Failed,
    History,
    InstallationStated,
    Replaced,
)


@dataclass(frozen=True)
class PartInPlace:
    """One part on the planning date."""

    age: int  # in periods, at the start of period 1
    installed: date | None  # None where only an age is known
    renewal: Replaced | InstallationStated | None = (
        None  # what gives that date, unless it is original
    )
    failure: Failed | None = None


def part_in_place(
    history: History, original: PartInPlace, commissioned: date, calendar: Calendar
) -> PartInPlace:
    """Fold one component's history. `original` is the part that its turbine was built with.

    The log beats a stated age, and that beats a stated date of installation.
    """
    failure = open_failure(history)

    def installed_on(day: date, event: Replaced | InstallationStated) -> PartInPlace:
        renewal = None if day == commissioned else event
        return PartInPlace(calendar.age(day), day, renewal, failure)

    if replacement := history.latest(Replaced):
        return installed_on(replacement.day, replacement)
    if stated := history.latest(AgeStated):
        age = calendar.age_now(stated.age, stated.day)
        return PartInPlace(age, installed=None, failure=failure)
    if installation := history.latest(InstallationStated):
        return installed_on(installation.installed, installation)
    return PartInPlace(original.age, original.installed, failure=failure)


def open_failure(history: History) -> Failed | None:
    """Return a component's failure, unless a replacement on a later day has closed it."""
    failure = history.latest(Failed)
    if failure is None:
        return None
    replacement = history.latest(Replaced)
    if replacement and replacement.day > failure.day:
        return None
    return failure


def contradicted_age(history: History, calendar: Calendar) -> AgeStated | None:
    """Return the turbine's own stated age of a part, if the log of that time says otherwise."""
    replacement = history.latest(Replaced)
    stated = history.latest(AgeStated)
    if not (replacement and stated and stated.is_for_one_turbine):
        return None
    if replacement.day > stated.day:
        return None
    difference = calendar.age_now(stated.age, stated.day) - calendar.age(replacement.day)
    return stated if abs(difference) > 1 else None  # each is rounded to a whole period
