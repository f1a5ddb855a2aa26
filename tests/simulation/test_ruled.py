"""A simple campaign rule as it is stated, before any tuning."""

import pytest
from pytest import approx
from support import keys, load, part, shared_farm

from wmplan.planners.campaign.ruled import RulePolicy
from wmplan.planners.campaign.rules import CampaignRule
from wmplan.world.steps import total_costs


@pytest.mark.parametrize("month", [0, 4], ids=["due already", "due on the way"])
def test_a_rule_gives_its_one_place_to_the_oldest_part(month):
    """Both are past half their age of replacement. Only the older would fail within the life."""
    fleet = [{"id": f"T{age}", "life": 4 + month, "ages": {"a": age - month}} for age in (5, 8)]
    campaign = {"cost": 20, "capacity": 1}
    content = keys(part(9.5, 1000, 10, 100), revenue=50, turbines=fleet, campaign=campaign)
    ruled = RulePolicy(shared_farm(load(content)), CampaignRule(months=(month,), visit_from=0.5))
    assert total_costs(ruled.unfold(range(1), 0), 1) == approx([20 + 15])
