"""Durations and rates in months, where a period is a quarter, so that a lost unit shows."""

import pytest
from cases import lasting
from printed import cell, figure, means, pick
from pytest import approx
from support import keys


@pytest.fixture
def run(cli, write):
    def run_command(command, spec, *more, format="json"):
        return cli(command, write(spec | {"period": "quarter"}), *more, "--format", format)

    return run_command


@pytest.mark.slow
@pytest.mark.parametrize(("delivery", "said"), [("15 months", "15 months"), (5, "5 periods")])
def test_the_stock_covers_the_failures_within_a_delivery(run, delivery, said):
    """It fails in every second quarter, so two spares are on their way when a third is needed."""
    spec = keys(lasting(2, delivery=delivery), life=40)
    command = "simulate", spec, "--policy", "run-to-failure", "--runs", 3
    (spares,) = run(*command).json["spares"]
    assert pick(spares, "delivery", "stock", "service_level") == (approx(5), 3, 1)
    page = run(*command, format="html")
    assert (cell(page, "a", "Delivery"), figure(page, "a", "Stock")) == (said, 3)
    assert figure(page, "a", "Find a spare, %") == 100


def test_a_downtime_loses_its_share_of_the_quarters_revenue(run):
    spec = keys(lasting(6, corrective_downtime="1.5 months"), life=10, revenue="100 per month")
    (policy,) = run("simulate", spec, "--policy", "run-to-failure", "--runs", 2).json["policies"]
    assert means(policy, "total_cost", "lost_revenue", "availability") == approx(
        (105 + 150, 150, 1 - 1.5 / 30)
    )


def test_a_lead_time_and_a_notice_count_back_from_the_quarters_start(run):
    spec = keys(lasting(6), life=11, revenue=500, lead_time="4 months")
    result = run("plan", spec | {"campaign": {"cost": 20, "notice": "2 months"}}).json
    assert pick(result["turbines"][0], "date", "book_by") == ("2028-01-01", "2027-09-01")
    assert result["campaigns"][0]["book_by"] == "2027-11-01"


def test_a_warning_and_a_finding_are_understood_in_quarters(run):
    gearbox = lasting(20, monitoring={"detects": "80%", "warning": "6 months"})
    spec = keys(gearbox, findings=[{"component": "a", "fails_in": "9 to 18 months"}])
    result = run("check", spec).json
    assert result["components"][0]["monitoring"] == approx({"detects": 0.8, "warning": 2})
    assert result["findings"][0]["fails_in"] == approx([3, 6])
