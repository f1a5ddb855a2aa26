"""The figures of a farm that shares a vessel."""

import pytest
from cases import lasting, site
from printed import cell, figure, means, pick, text
from pytest import approx
from support import keys

MONTHLY = list(range(100, 1300, 100))  # a cost of 100 in January, up to 1,200 in December


@pytest.fixture
def run(cli, write):
    def run_command(command, spec, *more, format="json"):
        return cli(command, write(spec), *more, "--jobs", 1, "--format", format)

    return run_command


@pytest.fixture
def rough_june(write):
    """One day in three is too windy for work in June, and two in three are in September."""

    def wind(day):
        return 13 if day.day % 3 < {6: 1, 9: 2}.get(day.month, 0) else 8

    return site(write, wind, access={"max_wind": 12})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("notice", "lead_time", "vessel_by", "turbine_by"),
    [
        ("4 months", "1 month", "2027-05-01", "2027-05-01"),
        ("1 month", "3 months", "2027-08-01", "2027-06-01"),
    ],
)
def test_a_turbine_is_booked_by_the_earlier_of_its_own_and_its_vessels_day(
    run, notice, lead_time, vessel_by, turbine_by
):
    """Only a visit in September keeps it running up to the last month."""
    campaign = {"cost": 20, "notice": notice}
    spec = keys(lasting(10), life=19, revenue=500, lead_time=lead_time, campaign=campaign)
    result = run("plan", spec).json
    (visit,), (vessel,) = result["turbines"], result["campaigns"]
    assert pick(visit, "date", "book_by", "cost") == ("2027-09-01", turbine_by, 15)
    assert pick(vessel, "date", "book_by") == ("2027-09-01", vessel_by)
    assert pick(vessel, "vessel_cost", "cost") == (20, 35)


def test_a_booked_vessel_leaves_only_the_turbines_own_day(run):
    spec = keys(lasting(10), life=19, revenue=500, lead_time=1, booked=[{"date": "2027-09-10"}])
    result = run("plan", spec | {"campaign": {"cost": 20, "notice": 4}}).json
    assert pick(result["campaigns"][0], "status", "book_by") == ("booked", None)
    assert pick(result["turbines"][0], "status", "book_by") == ("booked", "2027-08-10")


@pytest.mark.parametrize(
    ("as_of", "days", "workable"),
    [("2027-05-01", 7, 1), ("2027-06-01", 7, 2 / 3), ("2027-06-01", "1 week", 2 / 3)],
)
def test_the_hire_is_the_rate_times_the_days_over_the_workable_share(
    run, rough_june, as_of, days, workable
):
    campaign = {"cost": 20, "day_rate": 4, "days_per_turbine": days}
    spec = keys(lasting(50), as_of=as_of, life=6, site=rough_june, campaign=campaign)
    (vessel,) = run("plan", spec, "--failed", "a").json["campaigns"]
    assert pick(vessel, "date", "cost") == (as_of, approx(20 + 105 + 4 * 7 / workable))


@pytest.mark.parametrize(
    ("as_of", "first", "served"),
    [
        ("2027-05-01", "2027-05-01", 3),
        ("2027-06-01", "2027-06-01", 2),
        ("2027-09-01", "2027-10-01", 3),  # September is below the least workable share
    ],
)
def test_a_charter_serves_the_turbines_that_fit_its_workable_days(
    run, rough_june, as_of, first, served
):
    turbines = [{"id": f"T{number}", "failed": ["a"]} for number in range(4)]
    campaign = {"day_rate": 4, "charter": "3 weeks", "days_per_turbine": 7}
    spec = keys(lasting(50), as_of=as_of, life=6, site=rough_june, turbines=turbines)
    vessel = run("plan", spec | {"campaign": campaign}).json["campaigns"][0]
    assert (vessel["date"], len(vessel["turbines"])) == (first, served)
    assert pick(vessel, "vessel_cost", "cost") == approx((4 * 21, 4 * 21 + served * 105))


def test_a_full_vessel_takes_the_turbines_that_gain_most(run):
    """The turbine that is left stands for another month, and the small one loses least by that."""
    types = {"small": {"revenue": 50}, "medium": {"revenue": 70}, "large": {"revenue": 90}}
    turbines = [{"id": type, "type": type, "failed": ["a"]} for type in types]
    spec = keys(lasting(50), life=12, types=types, turbines=turbines)
    result = run("plan", spec | {"campaign": {"cost": 20, "capacity": 2}}).json
    periods = {visit["id"]: visit["period"] for visit in result["turbines"]}
    assert periods == {"large": 1, "medium": 1, "small": 2}
    assert result["expected_cost"]["mean"] == approx(2 * 20 + 3 * 105 + 90 + 70 + 2 * 50)


def test_the_vessel_is_budgeted_in_the_year_and_at_the_price_of_its_month(run):
    """Nothing fails, so only the campaigns on either side of the new year are paid."""
    booked = [{"date": "2027-12-31"}, {"date": "2028-01-01"}]
    spec = keys(lasting(50), life=26, discount_rate="10%", campaign={"cost": MONTHLY})
    command = "simulate", spec | {"booked": booked}, "--policy", "lifecycle", "--runs", 2
    result = run(*command).json
    years, (policy,) = result["budget"]["years"], result["policies"]
    assert [(year["year"], *means(year, "cash", "cost")) for year in years] == [
        (2027, 1200, 1200),
        (2028, 100, 100),
        (2029, 0, 0),
    ]
    total = 1200 / 1.1 + 100 / 1.1 ** (13 / 12)
    assert means(policy, "total_cost", "campaigns") == approx((total, 2))


def test_lost_revenue_and_the_repair_are_budgeted_in_their_own_years(run):
    """It fails in October, and stands from November until the vessel's first month, February."""
    campaign = {"cost": MONTHLY, "closed": ["October to January"]}
    gearbox = lasting(20, age=10) | {"preventive_cost": 10_000}
    spec = keys(gearbox, life=24, revenue=500, discount_rate="10%", campaign=campaign)
    command = "simulate", spec, "--policy", "lifecycle", "--runs", 2
    result = run(*command).json
    years, (policy,) = result["budget"]["years"], result["policies"]
    assert [means(year, "cash", "lost_revenue") for year in years] == [(0, 1000), (305, 1000)]
    assert [year["parts"]["a"]["mean"] for year in years] == [0, 1]
    lost = sum(500 * 1.1 ** (-month / 12) for month in (11, 12, 13, 14))
    assert means(policy, "lost_revenue", "total_cost", "availability") == approx(
        (lost, lost + 305 * 1.1 ** (-14 / 12), 20 / 24)
    )


@pytest.mark.slow
def test_the_page_lists_each_campaign_with_its_last_day_to_book(run):
    turbines = [{"id": "T1"}, {"id": "T2"}]
    campaign = {"cost": 20, "notice": 2}
    spec = keys(lasting(10), life=19, revenue=500, turbines=turbines, campaign=campaign)
    page = run("plan", spec, format="html")
    assert [cell(page, "Sep 2027", heading) for heading in ("Status", "Book by", "Turbines")] == [
        "expected",
        "2027-07-01",
        "T1, T2",
    ]
    assert figure(page, "Sep 2027", "Cash") == 20 + 2 * 15


def test_the_decision_says_what_booking_now_saves(run):
    """The failed turbine would stand for one more month."""
    spec = keys(lasting(50), life=12, revenue=70, campaign={"cost": 20, "notice": 2})
    told = text(run("plan", spec, "--failed", "a", format="table"))
    assert "Book now for Mar 2027: turbine (a), at 125.0 in cash, and 210 of lost revenue." in told
    assert "Book today, and the crane can come from 2027-03-01." in told
    assert "Booking now saves 70 against waiting" in told


def test_a_vessel_with_no_capacity_serves_any_number(run):
    turbines = [{"id": f"T{number}", "failed": ["a"]} for number in range(150)]
    spec = keys(lasting(50), life=3, revenue=500, turbines=turbines, campaign={"cost": 20})
    (vessel,) = run("plan", spec).json["campaigns"]
    assert pick(vessel, "period", "cost") == (1, 20 + 150 * 105)


def test_campaigns_of_one_month_are_listed_by_farm(run):
    turbines = [{"id": farm, "farm": farm, "failed": ["a"]} for farm in ("Elm", "Ash")]
    farms = {"Elm": {"campaign": {"cost": 0}}, "Ash": {"campaign": {"cost": 20}}}
    result = run("plan", keys(lasting(50), life=3, turbines=turbines, farms=farms)).json
    assert [pick(vessel, "farm", "cost") for vessel in result["campaigns"]] == [
        ("Ash", 125),
        ("Elm", 105),
    ]


def test_a_turbine_that_waits_from_the_start_counts_as_one_failure(run):
    campaign = {"cost": 20, "closed": ["January to February"]}
    spec = keys(
        lasting(50),
        life=12,
        revenue=70,
        turbines=[{"id": "T1", "failed": ["a"]}],
        campaign=campaign,
    )
    (policy,) = run("simulate", spec, "--policy", "lifecycle", "--runs", 2).json["policies"]
    assert means(policy, "failures", "visits", "total_cost") == approx((1, 1, 125 + 3 * 70))


@pytest.mark.parametrize(
    ("policy", "more", "why"),
    [
        ("nextpm", {"campaign": {"cost": 20}}, "cannot share a vessel"),
        ("batch", {}, "books a vessel"),
    ],
)
def test_a_policy_that_does_not_suit_the_farm_is_refused(run, policy, more, why):
    outcome = run("simulate", keys(life=6, **more), "--policy", policy)
    assert (outcome.code, why in outcome.err) == (2, True)
