"""When the history shows that the work of an earlier plan has been done."""

from collections.abc import Collection, Iterable
from datetime import date


def is_new_replacement(day: date, last_known: date | None, planned_on: date) -> bool:
    """Tell whether a plan did not know of a replacement. None: it kept no record of any."""
    return day >= planned_on if last_known is None else day > last_known


def is_visit_done(components: Iterable[str], replaced: Collection[str]) -> bool:
    """Tell whether a visit is done, as it is once any of its parts is newly `replaced`."""
    return any(name in replaced for name in components)
