"""Cash apart from lost revenue, and the stock of spares, against closed forms."""

import numpy as np
import pytest
from scipy import stats
from support import keys, part

pytestmark = pytest.mark.usefixtures("rough_estimates")

FAILS = 1 - np.exp(-1 / 60)  # in a month, at shape 1


def test_cash_and_lost_revenue_by_year_and_farm(cli, write):
    """Each failure is repaired at once, since the turbines earn so much."""
    gearbox = part(60, 1, 100, 100, corrective_downtime=0.5)
    fleet = [{"id": f"T{n}", "farm": "Elm" if n < 6 else "Ash"} for n in range(8)]
    farms = {"Ash": {"revenue": 400}}
    spec = write(keys(gearbox, life=60, mobilization=20, revenue=200, turbines=fleet, farms=farms))
    result = cli("simulate", spec, "--policy", "lifecycle", "--runs", 4000, "--format", "json").json
    year = result["budget"]["years"][1]
    ash, elm = year["farms"]
    for line, turbines, lost_each in ((ash, 2, 200), (elm, 6, 100), (year, 8, 125)):
        for key, each in (("cash", 120), ("lost_revenue", lost_each)):
            assert (
                abs(line[key]["mean"] - 12 * turbines * FAILS * each)
                < 4 * line[key]["standard_error"]
            )
        assert line["cash"]["p90"] == pytest.approx(
            120 * stats.binom.ppf(0.9, 12 * turbines, FAILS)
        )
    assert year["cost"]["mean"] == pytest.approx(
        year["cash"]["mean"] + year["lost_revenue"]["mean"]
    )


def test_a_campaign_is_its_own_farm_s_cash(cli, write):
    fleet = [{"id": "A", "farm": "Elm"}, {"id": "B", "farm": "Ash"}]
    booked = [{"farm": "Elm", "date": "2027-03-01"}]
    spec = write(keys(part(1e5), life=12, turbines=fleet, campaign={"cost": 70}, booked=booked))
    (year,) = cli("simulate", spec, "--policy", "lifecycle", "--runs", 5, "--format", "json").json[
        "budget"
    ]["years"]
    assert {each["farm"]: each["cash"]["mean"] for each in year["farms"]} == {"Ash": 0, "Elm": 70}


@pytest.mark.slow
@pytest.mark.parametrize(("turbines", "months"), [(12, 5), (40, 2.5), (30, 9)])
def test_spares_follow_poisson_at_shape_1(cli, write, turbines, months):
    fleet = [{"id": f"T{n}"} for n in range(turbines)]
    spec = write(keys(part(60, 1, delivery=f"{months} months"), life=600, turbines=fleet))
    result = cli("simulate", spec, "--policy", "run-to-failure", "--runs", 100, "--format", "json")
    (spares,) = result.json["spares"]
    on_order = stats.poisson(turbines * FAILS * months)
    assert spares["stock"] == 1 + on_order.ppf(0.95)
    assert spares["service_level"] == pytest.approx(on_order.cdf(spares["stock"] - 1), abs=0.006)


def test_planned_work_needs_no_stock(cli, write):
    fleet = [{"id": f"T{n}"} for n in range(30)]
    spec = write(keys(part(15, 6, delivery=3), period="quarter", life=60, turbines=fleet))

    def stock(policy):
        return cli("simulate", spec, "--policy", policy, "--runs", 40, "--format", "json").json[
            "spares"
        ][0]["stock"]

    assert stock("lifecycle") < stock("run-to-failure") / 2
    assert "does not feed back" in " ".join(
        cli("simulate", spec, "--runs", 2, "--policy", "lifecycle").out.split()
    )
