"""The actions that want the same place on a vessel.

A booked repair keeps its day, so the planner never weighs bringing it forward against other work.
Where a sooner vessel has too few places for both, the plan says so and ranks neither.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from wmplan.domain.plan.actions import Action, ActionKind, ActionReason
from wmplan.domain.plan.campaigns import CampaignPlan


def with_rivals(actions: Sequence[Action]) -> list[Action]:
    """Return the actions, each with the other turbines that could have its place."""
    offered: dict[tuple[str | None, int], list[str]] = defaultdict(list)  # by vessel and period
    for action in actions:
        if action.campaign and action.reason is ActionReason.SOONER_VESSEL:
            offered[action.campaign.farm, action.campaign.period] += action.turbines
    marked = []
    for action in actions:
        campaign = action.campaign
        if campaign and (stopped := offered.get((campaign.farm, campaign.period))):
            marked.append(replace(action, rivals=_rivals(action, campaign, stopped)))
        else:
            marked.append(action)
    return marked


def _rivals(action: Action, campaign: CampaignPlan, offered: Sequence[str]) -> tuple[str, ...]:
    """`offered` are the stopped turbines whose booked repair could come forward to the campaign."""
    stopped = [id for id in offered if id not in campaign.turbines]
    if len(campaign.turbines) + len(stopped) <= campaign.places:
        return ()
    planned = [id for id in campaign.turbines if id not in campaign.holders]
    if not action.turbines.keys() & {*stopped, *planned}:
        return ()
    rivals = (*stopped, *planned) if action.action is ActionKind.REVIEW else stopped
    return tuple(id for id in rivals if id not in action.turbines)
