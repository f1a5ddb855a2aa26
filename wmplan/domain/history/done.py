"""When the history shows that the work of an earlier plan has been done."""

from collections.abc import Collection, Iterable
from datetime import date


def is_new_replacement(day: date, last_known: date | None, planned_on: date) -> bool:
    """Tell whether a plan did not know of a replacement. None: it kept no record of any."""
    return day >= planned_on if last_known is None else day > last_known


def is_visit_done(components: Iterable[str], replaced: Collection[str]) -> bool:
    """Tell whether a visit is done, as it is once any of its parts is newly `replaced`."""
    return any(name in replaced for name in components)


def is_campaign_done(
    first_day: date, last_day: date, today: date, *, was_booked: bool, has_logged_work: bool
) -> bool:
    """Tell whether a campaign has begun and its turbines show work, or was booked and is past."""
    if first_day <= today and has_logged_work:
        return True
    return was_booked and last_day < today
