"""The actions that want the same place on a vessel.

A booked repair keeps its day, so the planner never weighs bringing it forward against other work.
Where a sooner vessel has too few places for both, the plan says so and ranks neither.
"""

from collections.abc import Sequence
from dataclasses import replace

from wmplan.domain.plan.actions import Action, ActionKind, ActionReason


def with_rivals(actions: Sequence[Action]) -> list[Action]:
    """Return the actions, each with the other turbines that could have its place."""
    offers = [action for action in actions if action.reason is ActionReason.SOONER_VESSEL]
    return [replace(action, rivals=_rivals(action, offers)) for action in actions]


def _rivals(action: Action, offers: Sequence[Action]) -> tuple[str, ...]:
    campaign = action.campaign
    if campaign is None:
        return action.rivals
    vessel = campaign.farm, campaign.period
    stopped = [
        id
        for offer in offers
        if offer.campaign and (offer.campaign.farm, offer.campaign.period) == vessel
        for id in offer.turbines
        if id not in campaign.turbines
    ]
    if len(campaign.turbines) + len(stopped) <= campaign.places:
        return ()
    planned = [id for id in campaign.turbines if id not in campaign.holders]
    if not action.turbines.keys() & {*stopped, *planned}:
        return ()
    rivals = (*stopped, *planned) if action.action is ActionKind.REVIEW else stopped
    return tuple(id for id in rivals if id not in action.turbines)
