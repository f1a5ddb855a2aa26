"""The figures of `pmspic`."""

from cases import lasting
from printed import figure, pick
from pytest import approx
from support import keys


def test_a_calendar_that_avoids_every_failure(cli, write):
    """Two shared visits of 25, and the model's last replacement of both parts in month 27."""
    spec = write(keys(lasting(10), lasting(10), life=26, turbines=[{"id": "T1"}]))
    (turbine,) = cli("pmspic", spec, "--format", "json").json["turbines"]
    assert [pick(each, "period", "date", "components") for each in turbine["visits"]] == [
        (9, "2027-09-01", ["a", "b"]),
        (18, "2028-06-01", ["a", "b"]),
    ]
    assert pick(turbine, "total_cost", "lower_bound", "cost_per_period") == approx(
        (70, 70, 70 / 27)
    )

    page = cli("pmspic", spec, "--format", "html")
    assert [figure(page, "T1", each) for each in ("Visits", "Total", "Per month")] == [2, 70, 2.593]
