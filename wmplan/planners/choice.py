"""The one door to our planners: which of them plans a group."""

from wmplan.deadline import Deadline
from wmplan.domain.group import Group
from wmplan.domain.plan.campaigns import VesselToCancel
from wmplan.planners.group import GroupAdvice, GroupPlanner
from wmplan.planners.lifecycle.planner import LifecyclePlanner
from wmplan.world.policy import GroupPolicy


def planner_for(group: Group) -> GroupPlanner:
    """Return the campaign planner where a vessel ties the turbines, and else the lifecycle one."""
    if not group.is_tied:
        return LifecyclePlanner(group)
    from wmplan.planners.campaign.planner import CampaignPlanner  # many runs need not load it

    return CampaignPlanner(group)


def vessels_to_cancel(group: Group) -> list[VesselToCancel]:
    """Return a group's booked vessels that have lost their work, and do not pay without it."""
    bookings = group.campaign.booked if group.campaign else ()
    if not (any(booking.may_be_cancelled for booking in bookings) and group.is_tied):
        return []
    from wmplan.planners.campaign.cancelling import weigh_emptied

    return list(weigh_emptied(group))


def advise(fleet_size: int, seed: int, group: Group) -> GroupAdvice:
    """Return a group's advice. It is a function of the module, so that a worker can run it."""
    return planner_for(group).advise(fleet_size, seed)


def as_policy(group: Group, deadline: Deadline) -> GroupPolicy:
    """Make our planner ready for `simulate`."""
    return planner_for(group).as_policy()


def run_to_failure(group: Group, deadline: Deadline) -> GroupPolicy:
    """Make the baseline ready for `simulate`."""
    return planner_for(group).run_to_failure()
