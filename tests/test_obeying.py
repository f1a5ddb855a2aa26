"""The advice obeyed week after week, on short synthetic lives. The benchmark runs long ones."""

from dataclasses import replace

import pytest
from obeying import SCENARIOS, obey


@pytest.mark.slow
@pytest.mark.usefixtures("rough_estimates")
@pytest.mark.parametrize("name", ["No crane, a lead time", "A region, learned lifetimes"])
def test_obeyed_advice_hides_no_failure_and_orders_nothing_twice(name, monkeypatch):
    monkeypatch.setattr("wmplan.planners.campaign.heuristics.PILOT_LIVES", 40)
    monkeypatch.setattr("wmplan.planners.campaign.heuristics.PILOT_ROUNDS", 1)
    scenario = replace(SCENARIOS[name], ages=(40, 50, 60, 70, 80), months=18, weeks=26)
    outcome = obey(scenario, seed=2)
    assert outcome.faults == []
    assert min(outcome.counts[what] for what in ("failures", "book", "jobs")) >= 1
    assert outcome.counts["mails"] < outcome.counts["weeks"] / 2
