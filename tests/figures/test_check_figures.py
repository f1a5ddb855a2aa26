"""The figures of `check`."""

from math import pi, sqrt

import pytest
from cases import lasting, site
from printed import pick
from pytest import approx
from scipy.stats import invgauss
from support import keys, part


@pytest.fixture
def check(cli, write):
    return lambda spec: cli("check", write(spec), "--format", "json").json


def test_durations_and_rates_are_in_periods(check):
    component = part("5 years", 2, value_loss="2 per month", installed="2026-04-01")
    result = check(keys(component, period="quarter", life="20 years", commissioned="2025-01-01"))
    (understood,), (turbine,) = result["components"], result["turbines"]
    assert pick(understood, "mean_life", "value_loss") == approx((20 * sqrt(pi) / 2, 6))
    assert (result["life"], turbine["remaining_periods"], turbine["ages"]["a"]) == (80, 72, 3)


def test_a_signals_life_is_the_median_of_its_first_passage(check):
    """A drift of 4 and a noise of 2 in four months are both 1 in a month."""
    degradation = {
        "model": "linear",
        "threshold": 10,
        "intercept": {"mean": 0, "sd": 1e-6},
        "drift": {"mean": 4, "sd": 1e-6},
        "noise": 2,
        "per": "4 months",
    }
    spec = keys({"degradation": degradation, "preventive_cost": 10, "corrective_cost": 100})
    median = invgauss(10 / 10**2, scale=10**2).median()
    assert check(spec)["components"][0]["mean_life"] == approx(median)


def test_downtime_and_waiting_lose_the_sites_revenue(check, write):
    component = lasting(10, preventive_downtime="2 days", corrective_downtime="1 week")
    result = check(keys(component, site=site(write)))
    costs = {each["name"]: each["by_month"] for each in result["costs"]}
    assert costs["a preventive"] == approx([10 + 2 * 1200] * 12)
    assert costs["a corrective"] == approx([100 + 7 * 1200] * 12)
    assert sum(costs["waiting, a period"]) == approx(365.25 * 1200, rel=1e-3)
