"""Which work is a mere forecast, and so has no deadline, no calendar entry and no changes.

A campaign is one if only further failures call for it. So is any work that need not be ordered for
a year, and that a failure will probably overtake.
"""

import math
from collections.abc import Mapping
from datetime import date, timedelta

from wmplan.domain.plan.advice import Advice, LikelyFailure
from wmplan.domain.plan.campaigns import CampaignPlan, CampaignStatus

_NEAR = timedelta(days=365)


def is_far_off(book_by: date | None, today: date) -> bool:
    """Tell whether a deadline is so far ahead that its work may be a forecast."""
    return book_by is not None and book_by - today > _NEAR


def is_forecast_visit(advice: Advice, book_by: date | None, today: date) -> bool:
    """Tell it of a working turbine's visit that waits for no vessel."""
    return is_far_off(book_by, today) and advice.failure_probability > LikelyFailure.CHANCE


def is_forecast_campaign(campaign: CampaignPlan, visits: Mapping[str, Advice], today: date) -> bool:
    """Tell it of a campaign, whose turbines have these next visits."""
    if campaign.status is not CampaignStatus.EXPECTED:
        return False
    all_last = math.prod(1 - visits[id].failure_probability for id in campaign.turbines)
    is_overtaken = is_far_off(campaign.book_by, today) and 1 - all_last > LikelyFailure.CHANCE
    return campaign.needs_a_failure or is_overtaken
