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
