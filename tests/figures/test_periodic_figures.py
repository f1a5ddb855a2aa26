"""The figures of `periodic`."""

from math import exp

import pytest
from cases import fleet, lasting
from printed import cell, figure, pick, records, text
from pytest import approx
from support import keys, part

# A turbine pays 15 twice a year, or else 105 every seven months: 30 against 180.
THREE = keys(lasting(7), turbines=fleet(3))


@pytest.mark.parametrize("policy", ["age", "block", "modified-block"])
def test_costs_are_for_the_turbines_in_service(cli, write, policy):
    result = cli("periodic", write(THREE), "--policy", policy, "--format", "json").json
    names = ("turbine_count", "cost_per_year", "lower_bound", "run_to_failure_cost_per_year")
    assert pick(result, *names) == approx((3, 90, 90, 540))
    assert result["classic"]["cost_per_year"] == approx(90)
    assert [each["cost_per_year"] for each in result["cycles"]] == approx([90])


def test_the_page_and_the_csv_show_the_fleets_costs(cli, write):
    command = ("periodic", write(THREE), "--policy", "age", "--format")
    page = cli(*command, "html")
    rows = ("age", "  classic", "run to failure")
    assert [figure(page, row, "Cost a year") for row in rows] == [90, 90, 540]
    assert (cell(page, "age", "Saving"), cell(page, "T1", "Visit")) == ("83.3%", "Jun 2027")
    assert "90.000 a year for 3 turbines, 83.3% less" in text(page)
    row = records(cli(*command, "csv"))[0]
    assert (float(row["cost_per_year"]), row["critical_age"]) == (approx(90), "6")


def test_the_age_policy_against_renewal_reward(cli, write):
    survival = [exp(-((age / 10) ** 3)) for age in range(60)]
    rates = {age: 12 * (105 - 90 * survival[age]) / sum(survival[:age]) for age in range(1, 60)}
    best = min(rates, key=rates.get)
    spec = write(keys(part(10, 3, 10, 100)))
    result = cli("periodic", spec, "--policy", "age", "--format", "json").json
    assert set(result["components"][0]["critical_ages"]) == {best}
    assert pick(result, "cost_per_year", "run_to_failure_cost_per_year") == approx(
        (rates[best], 12 * 105 / sum(survival))
    )


def test_a_repair_may_wait_as_long_as_the_help_says(cli, write):
    spec = write(keys(lasting(3), period="quarter", waiting_cost=1))
    result = cli("periodic", spec, "--policy", "age", "--delay", "--format", "json").json
    assert (
        f"{result['max_delay']} if not given"
        in text(cli("periodic", "--help")).split("--max-delay")[1][:60]
    )
