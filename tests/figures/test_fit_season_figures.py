"""The figures of `fit season`."""

from math import cos, pi

from cases import lasting, site
from printed import figure, pick
from pytest import approx
from support import keys


def test_one_windy_month(cli, write):
    """March earns 1,200 a day more than the others: 100 on the mean, and 200 on the cosine."""
    windy = site(write, lambda day: 13 if day.month == 3 else 8, access={"max_wind": 12})
    command = ("fit", "season", write(keys(lasting(10), site=windy)), "--format")
    result = cli(*command, "json").json
    names = ("days_of_readings", "wind_speed", "energy_per_day", "price", "revenue_per_day")
    february, march = result["months"][1:3]
    assert pick(february, *names, "workable") == approx((84, 8, 24, 50, 1200, 1))
    assert pick(march, *names, "workable") == approx((93, 13, 48, 50, 2400, 0))
    assert pick(result["cosine"], "mean", "amplitude") == approx((1300, 200 / 1300))
    assert pick(result["cosine"], "peak", "peak_day") == ("March", approx(31 + 28 + 16, abs=1.5))
    assert [month["fitted_revenue_per_day"] for month in result["months"]] == approx(
        [1300 + 200 * cos((month - 3) * pi / 6) for month in range(1, 13)]
    )

    page = cli(*command, "html")
    headings = ("Days", "Wind m/s", "MWh a day", "Price", "Lost a day", "Cosine")
    assert [figure(page, "Mar", each) for each in headings] == [93, 13, 48, 50, 2400, 1500]
