"""Whether to keep a booked vessel whose work has all lapsed."""

from collections.abc import Iterator
from dataclasses import replace

from wmplan.domain.group import Group
from wmplan.domain.plan.campaigns import VesselToCancel
from wmplan.planners.campaign.decision import saved_by_cancelling
from wmplan.planners.campaign.farm import SharedFarm
from wmplan.planners.campaign.pilot import adapted_policy, prepared_policy


def weigh_emptied(group: Group) -> Iterator[VesselToCancel]:
    """Yield those that are better cancelled, even if their period could not be booked again.

    The latest is weighed first.
    """
    assert group.campaign
    policy = prepared_policy(SharedFarm.of(group))
    for booking in reversed(group.campaign.booked):
        if not booking.may_be_cancelled:
            continue
        farm = policy.farm
        without = adapted_policy(policy, replace(farm, vessel=farm.vessel.without(booking.period)))
        if saves := saved_by_cancelling(policy, without, booking.period):
            yield VesselToCancel(group.name, booking, saves)
            policy = without
