"""The figures of `simulate`."""

from math import exp, sqrt

import pytest
from cases import fleet, lasting
from printed import cell, figure, means, pick, records, text
from pytest import approx
from scipy.stats import binom
from support import keys, part

# With shape 1, each month fails with the same chance, so failures are binomial. Each costs 105.
MEMORYLESS, CHANCE = part(2, 1, 10, 100), 1 - exp(-1 / 2)
BOTH = ("--policy", "lifecycle", "--policy", "run-to-failure")


@pytest.fixture
def simulate(cli, write):
    def run(spec, *more, runs=2, format="json"):
        return cli("simulate", write(spec), *more, "--runs", runs, "--seed", 1, "--format", format)

    return run


def assert_percentile(cost, share, months, runs):
    """Within four standard errors of its rank, and with room for the steps of a count."""
    error = 4 * sqrt(share * (1 - share) / runs)
    least, most = 105 * binom.ppf([share - error, share + error], months, CHANCE)
    assert least <= cost <= most


def test_percentiles_are_the_binomial_ones(simulate):
    spec = keys(MEMORYLESS, life=24, turbines=fleet(10))
    result = simulate(spec, "--policy", "run-to-failure", runs=4000).json
    for name, share in {"p10": 0.1, "p50": 0.5, "p90": 0.9}.items():
        assert_percentile(result["policies"][0]["total_cost"][name], share, 240, 4000)
    first, second = result["budget"]["years"]
    assert_percentile(first["p90"], 0.9, 120, 4000)
    assert_percentile(second["p90"], 0.9, 120, 4000)


def test_the_page_and_the_csv_show_the_percentiles(simulate):
    spec, name = keys(MEMORYLESS, life=24, turbines=fleet(5)), "run-to-failure"
    page = simulate(spec, "--policy", name, runs=3000, format="html")
    (row,) = records(simulate(spec, "--policy", name, runs=3000, format="csv"))
    for rank in (10, 50, 90):
        assert_percentile(figure(page, name, f"P{rank}"), rank / 100, 120, 3000)
        assert_percentile(float(row[f"total_cost_p{rank}"]), rank / 100, 120, 3000)
    assert_percentile(figure(page, "2028", "P90"), 0.9, 60, 3000)


def test_means_and_standard_errors_are_the_binomial_ones(simulate):
    runs = 30_000  # more than one chunk, whose moments must be merged
    result = simulate(keys(MEMORYLESS, life=12), "--policy", "run-to-failure", runs=runs).json
    (policy,), (year,) = result["policies"], result["budget"]["years"]
    error = sqrt(12 * CHANCE * (1 - CHANCE) / runs)
    counts = [policy["failures"], policy["visits"], year["parts"]["a"]]
    for unit, estimates in [(1, counts), (105, [policy["total_cost"], year["cost"]])]:
        for estimate in estimates:
            assert estimate["mean"] / unit == approx(12 * CHANCE, abs=4 * error)
            assert estimate["standard_error"] / unit == approx(error, rel=4 / sqrt(2 * runs))


def test_parts_share_a_visit(simulate):
    """On three turbines, both parts are replaced in month 9, or else fail in month 10."""
    spec = keys(lasting(10), lasting(10), life=18, corrective_mobilization=8, turbines=fleet(3))
    planned, unplanned = simulate(spec, *BOTH).json["policies"]
    names = ("total_cost", "saving", "excess", "failures", "preventive_replacements", "visits")
    assert means(planned, *names) == approx((75, 549, 0, 0, 6, 3))
    assert means(unplanned, *names) == approx((624, 0, 549, 6, 0, 3))

    page = simulate(spec, *BOTH, format="html")
    headings = ("Mean", "Saving", "Failures", "Planned replacements", "Visits")
    assert [figure(page, "lifecycle", each) for each in headings] == [75, 549, 0, 6, 3]
    assert (figure(page, "2027", "Cash"), figure(page, "2027", "a")) == (75, 3)
    assert cell(page, "lifecycle", "") == "88%"
    assert "saves 88% against" in text(page)


def test_the_budget_is_by_calendar_year_and_not_discounted(simulate):
    """From July, failures fall in December 2027, June and December 2028, and none in 2029."""
    spec = keys(lasting(6), life=20, as_of="2027-07-01", discount_rate="10%")
    result = simulate(spec, "--policy", "run-to-failure").json
    assert [
        (year["year"], year["cost"]["mean"], year["p90"], year["parts"]["a"]["mean"])
        for year in result["budget"]["years"]
    ] == [(2027, 105, 105, 1), (2028, 210, 210, 2), (2029, 0, 0, 0)]
    total = 105 * (1.1**-0.5 + 1.1**-1 + 1.1**-1.5)
    assert result["policies"][0]["total_cost"]["mean"] == approx(total)


@pytest.mark.parametrize(
    ("component", "life", "lead_time", "expected"),
    [
        (lasting(10, age=7), 8, "1 month", (15, 0, 1)),
        (lasting(10, age=7), 8, "2 months", (105, 1, 0)),
        (lasting(4), 12, "2 months", (45, 0, 3)),
        (lasting(4), 12, "3 months", (135, 1, 2)),  # only today's order is too late
        (lasting(4), 12, "4 months", (315, 3, 0)),
    ],
)
def test_a_lead_time_that_reaches_the_failure_bars_the_visit(
    simulate, component, life, lead_time, expected
):
    spec = keys(component, life=life, lead_time=lead_time)
    (policy,) = simulate(spec, "--policy", "lifecycle").json["policies"]
    assert means(policy, "total_cost", "failures", "preventive_replacements") == approx(expected)


def test_the_trace_dates_and_prices_each_visit(simulate):
    trace = simulate(keys(lasting(10), life=27), "--policy", "lifecycle", "--trace").json["trace"]
    assert [pick(each, "event", "date", "cost", "planned_for") for each in trace] == [
        ("plan", None, None, "2027-09-01"),
        ("planned", "2027-09-01", 15, None),
        ("replan", "2027-09-01", None, "2028-06-01"),
        ("planned", "2028-06-01", 15, None),
        ("replan", "2028-06-01", None, None),
    ]


def test_the_percentiles_of_two_runs_lie_between_them(simulate):
    """Two runs lie one standard error to either side of their mean."""
    spec = keys(MEMORYLESS, life=12, turbines=fleet(30))
    result = simulate(spec, "--policy", "run-to-failure").json
    total, (year,) = result["policies"][0]["total_cost"], result["budget"]["years"]
    mean, error = pick(total, "mean", "standard_error")
    assert error > 0
    assert pick(total, "p10", "p50", "p90") == approx(
        (mean - 0.8 * error, mean, mean + 0.8 * error)
    )
    assert (year["p90"], year["cash"]["p90"]) == approx((mean + 0.8 * error,) * 2)


def test_the_time_that_a_turbine_has_stood_counts_towards_its_downtime(simulate):
    """It stands through month 1, which is the first of its three months of downtime."""
    broken = {"turbines": [{"id": "T1", "failed": ["a"]}], "revenue": 70}
    spec = keys(lasting(50, corrective_downtime=3), life=12, **broken)
    (policy,) = simulate(spec, "--policy", "run-to-failure").json["policies"]
    assert means(policy, "total_cost", "lost_revenue", "availability") == approx(
        (105 + 210, 210, 9 / 12)
    )
