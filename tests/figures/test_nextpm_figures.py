"""The figures of `nextpm`."""

import pytest
from cases import lasting
from printed import figure, pick
from pytest import approx
from support import keys


@pytest.mark.parametrize(("method", "cost"), [("nextpm", 15 / 6), ("renewal", (15 + 15) / 15)])
def test_the_cost_per_period_of_a_visit_in_month_six(cli, write, method, cost):
    """NextPM spreads it over the wait. Renewal adds nine months at 15 / 9, over the whole life."""
    spec = write(keys(lasting(10, age=3), life=15, turbines=[{"id": "T1"}]))
    command = ("nextpm", spec, "--method", method, "--format")
    (visit,) = cli(*command, "json").json["turbines"]
    assert pick(visit, "period", "date", "cost_per_period") == (6, "2027-06-01", approx(cost))
    assert figure(cli(*command, "html"), "T1", "Cost per month") == cost


def test_renewal_adds_the_plan_after_a_repair_to_its_cost(cli, write):
    """The repair, the other part's visit in month 6, and six more months at 15 / 9."""
    spec = write(keys(lasting(100), lasting(10, age=3), life=12))
    result = cli("nextpm", spec, "--method", "renewal", "--failed", "a", "--format", "json").json
    assert pick(result["turbines"][0], "period", "components", "cost_per_period") == (
        1,
        ["a"],
        approx((105 + 15 + 10) / 12),
    )


def test_renewal_takes_the_years_mean_costs(cli, write):
    """A visit is 10 on the mean, so the part costs 20 in month 6, and 20 for the nine after."""
    spec = write(keys(lasting(10, age=3), life=15, mobilization=[*[5] * 11, 65]))
    result = cli("nextpm", spec, "--method", "renewal", "--format", "json").json
    assert result["turbines"][0]["cost_per_period"] == approx((20 + 20) / 15)


@pytest.mark.parametrize(("exponent", "code"), [(0.009, 2), (0.01, 0), (100, 0), (101, 2)])
def test_an_option_may_reach_its_limit_and_not_pass_it(cli, write, exponent, code):
    assert cli("nextpm", write(keys(life=15)), "--lambda", exponent).code == code
