"""The figures of `plan`."""

from math import exp

import pytest
from cases import lasting
from printed import cell, figure, means, pick, records, text
from pytest import approx
from support import keys, part


@pytest.fixture
def plan(cli, write):
    return lambda spec, *more, format="json": cli("plan", write(spec), *more, "--format", format)


@pytest.mark.parametrize(
    ("period", "in_year"), [("month", 12), ("quarter", 4), ("week", 365.25 / 7)]
)
def test_costs_are_discounted_at_the_yearly_rate(plan, period, in_year):
    """The plan replaces in periods 9 and 18; without it, the part fails in 10 and 20."""
    result = plan(keys(lasting(10), life=24, period=period, discount_rate="10%")).json
    weight = 1.1 ** (-1 / in_year)
    planned, unplanned = 15 * (weight**9 + weight**18), 105 * (weight**10 + weight**20)
    assert means(result, "expected_cost", "run_to_failure_cost", "saving") == approx(
        (planned, unplanned, unplanned - planned)
    )
    assert pick(result["turbines"][0], "period", "cost") == (9, 15)


def test_the_page_shows_the_visit_and_the_saving(plan):
    page = plan(keys(lasting(10), life=18, turbines=[{"id": "T1"}]), format="html")
    assert (cell(page, "T1", "Visit"), figure(page, "T1", "Cash")) == ("Sep 2027", 15)
    rows = ("with this plan", "running to failure", "saving")
    assert [figure(page, row, "Cost") for row in rows] == [15, 105, 90]
    assert cell(page, "saving", "") == "86%"
    assert "the plan saves 90.0" in text(page)


def test_dates_are_as_good_while_they_add_one_percent(plan):
    """At 10% a year, a month sooner adds 0.8% and two add 1.6%. A month later is too late."""
    (row,) = records(plan(keys(lasting(10), life=14, discount_rate="10%"), format="csv"))
    assert pick(row, "date", "end_date") == ("2027-09-01", "2027-09-30")
    assert pick(row, "earliest_date", "latest_date") == ("2027-08-01", "2027-09-30")


def test_value_loss_counts_the_age_at_the_visit(plan):
    (visit,) = plan(keys(lasting(10, age=4, value_loss=0.5), life=14)).json["turbines"]
    assert pick(visit, "period", "cost") == (5, 10 + 5 + 0.5 * 9)


@pytest.mark.parametrize(
    ("period", "label", "first", "last"),
    [
        (5, "Q1 2028", "2028-01-01", "2028-03-31"),
        (6, "Q2 2028", "2028-04-01", "2028-06-30"),
        (7, "Q3 2028", "2028-07-01", "2028-09-30"),
        (8, "Q4 2028", "2028-10-01", "2028-12-31"),
    ],
)
def test_quarters_count_from_the_one_that_holds_the_date(plan, period, label, first, last):
    spec = keys(lasting(period + 1), life=2 * period, period="quarter", as_of="2027-02-01")
    (visit,) = plan(spec).json["turbines"]
    assert pick(visit, "period", "date", "end_date") == (period, first, last)
    assert f"in {label}." in text(plan(spec, format="table"))


def test_a_random_life_against_a_recursion_over_its_ages(plan):
    def survives(age):
        return exp((age / 10) ** 3 - ((age + 1) / 10) ** 3)

    to_go, replaces = [0.0] * 20, {}
    for period in range(12, 0, -1):
        replaces[period] = [15 + to_go[0] < cost for cost in to_go]
        to_go = [
            survives(age) * min(15 + to_go[0], to_go[age + 1])
            + (1 - survives(age)) * (105 + to_go[0])
            for age in range(len(to_go) - 1)
        ]
    best = next(period for period in range(1, 13) if replaces[period][2 + period])

    result = plan(keys(part(10, 3, 10, 100, age=2), life=12), "--seed", 1).json
    (visit,), cost = result["turbines"], result["expected_cost"]
    assert visit["period"] == best
    assert visit["failure_probability"] == approx(1 - exp(0.2**3 - ((2 + best) / 10) ** 3))
    assert cost["mean"] == approx(to_go[2], abs=4 * cost["standard_error"])


@pytest.mark.parametrize(
    ("as_of", "within", "kept"),
    [
        ("2027-01-01", "7 months", []),
        ("2027-01-01", "8 months", ["August"]),
        ("2027-01-01", "9 months", ["August", "September"]),
        ("2027-01-10", "7 months", ["August"]),
    ],
)
def test_due_within_keeps_the_periods_that_start_before_its_end(plan, as_of, within, kept):
    turbines = [{"id": "August", "ages": {"a": 1}}, {"id": "September"}]
    spec = keys(lasting(10), life=14, as_of=as_of, discount_rate="10%", turbines=turbines)
    assert [each["id"] for each in plan(spec, "--due-within", within).json["turbines"]] == kept


def test_the_page_marks_the_parts_that_join_a_booking_and_those_that_failed(plan):
    turbines = [{"id": "booked"}, {"id": "planned"}, {"id": "failed", "failed": ["a"]}]
    booked = [{"turbine": "booked", "components": ["a"], "date": "2027-09-10"}]
    spec = keys(lasting(10), lasting(10), life=18, turbines=turbines, booked=booked)
    page = plan(spec, format="html")
    assert cell(page, "booked", "Replace") == "a, b (to add)"
    assert cell(page, "planned", "Replace") == "a, b"
    assert cell(page, "failed", "Replace").startswith("a (failed)")


def test_a_findings_range_is_written_as_its_two_days(plan):
    """Its 5% and 95% points, ten and twenty weeks on, are the last days of those weeks."""
    found = [{"component": "a", "fails_in": "9.99 to 19.99 weeks"}]
    (row,) = records(plan(keys(part(), period="week", life=30, findings=found), format="csv"))
    assert row["remaining_life"] == "a: 2027-03-11 to 2027-05-20"
