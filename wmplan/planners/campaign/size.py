"""The largest group that can share a vessel."""

from wmplan import limits
from wmplan.domain.group import Group


def require_within_limits(group: Group) -> None:
    """Raise InputError if a group is too large for its campaigns to be planned."""
    turbines = group.fleet.in_service
    periods = group.periods
    parts = sum(len(turbine.ages) for turbine in turbines)
    subject = f"the campaigns of {group.name or 'the farm'}"
    limits.CAMPAIGN_TURBINES.check(len(turbines), subject, "divide it into farms")
    limits.HORIZON.check(periods, subject, "use a longer period")
    limits.CAMPAIGN_PARTS.check(parts, subject, "keep the components that need the vessel")
    limits.CAMPAIGN_CELLS.check(len(turbines) * periods, subject, "use a longer period")
