"""When a booking is missed, done, or overtaken by a failure."""

import pytest
from cases import lasting
from printed import pick
from support import keys, part

LOG = "turbine,component,date,kind\n"
NO_EVENT = "no event of its own: time has passed, or the spec has changed"
MARCH = {"turbine": "T1", "components": ["a"], "date": "2027-03-10"}


@pytest.fixture
def plan(cli, write):
    def run(*options, component=None, log="", **more):
        write(LOG + log, "log.csv")
        files = {"turbines": [{"id": "T1"}], "replacements": "log.csv"}
        spec = write(keys(component or lasting(10), **{"life": 18} | files | more))
        return cli("plan", spec, *options, "--jobs", 1, "--format", "json").json

    return run


def said(result, words):
    return any(words in warning for warning in result["warnings"])


@pytest.mark.parametrize(("day", "is_overtaken"), [("2027-06-10", False), ("2027-07-10", True)])
def test_a_booking_is_overtaken_once_it_is_past_the_findings_median(plan, day, is_overtaken):
    """The Weibull with 5% at 3 months and 95% at 9 has its median at 6.06."""
    options = "--finding", "T1/a=3 to 9 months", "--due-within", "1 month"
    result = plan(*options, component=part(), booked=[MARCH | {"date": day}])
    assert said(result, "will probably fail before then") == is_overtaken
    assert len(result["turbines"]) == is_overtaken


@pytest.mark.parametrize(
    ("as_of", "status", "date", "is_missed"),
    [
        ("2027-03-09", "booked", "2027-03-10", False),
        ("2027-03-10", "booked", "2027-03-10", False),
        ("2027-04-30", "planned", "2027-09-01", False),
        ("2027-05-01", "planned", "2027-09-01", True),
    ],
)
def test_a_booking_counts_as_done_for_30_days_after_its_month(plan, as_of, status, date, is_missed):
    result = plan("--as-of", as_of, booked=[MARCH])
    assert pick(result["turbines"][0], "status", "date") == (status, date)
    assert said(result, "planned afresh") == is_missed


@pytest.mark.parametrize(("logged", "is_missed"), [("2027-03-10", False), ("2025-03-10", True)])
def test_a_past_booking_is_done_by_its_own_work_and_not_by_older_work(plan, logged, is_missed):
    farm = {"commissioned": "2020-01-01", "life": 100, "component": part(), "booked": [MARCH]}
    result = plan("--as-of", "2027-05-01", log=f"T1,a,{logged},preventive", **farm)
    assert pick(result["turbines"][0], "booked", "last_replaced") == ({}, {"a": logged})
    assert said(result, "planned afresh") == is_missed


@pytest.mark.parametrize(
    ("as_of", "log", "is_booked", "is_missed"),
    [
        ("2027-03-10", "", True, False),
        ("2027-03-11", "", False, True),
        ("2027-03-11", "T1,a,2027-03-10,preventive", False, False),
    ],
)
def test_a_campaign_is_missed_once_its_date_passes_with_no_work(
    plan, as_of, log, is_booked, is_missed
):
    farm = {"campaign": {"cost": 20}, "booked": [{"date": "2027-03-10"}], "life": 6}
    result = plan("--as-of", as_of, log=log, **farm)
    assert [campaign["status"] for campaign in result["campaigns"]] == ["booked"] * is_booked
    assert said(result, "planned afresh") == is_missed


@pytest.mark.parametrize(
    ("before", "as_of", "after", "cause"),
    [
        ({}, "2027-02-01", {}, "it was not booked in time"),
        ({}, "2027-01-01", {"lead_time": 3}, NO_EVENT),
        ({"booked": [MARCH]}, "2027-05-01", {"booked": [MARCH]}, "it is not logged as done"),
    ],
)
def test_work_that_slips_is_blamed_on_its_booking_only_once_that_day_has_passed(
    cli, write, tmp_path, before, as_of, after, cause
):
    """An overdue part, whose visit in March must be booked on 1 January."""
    spec = keys(part(age=90), life=60, lead_time=2, turbines=[{"id": "T1"}])
    cli("plan", write(spec | before), "--output", last := tmp_path / "last.json")
    options = "--as-of", as_of, "--previous", last, "--format", "json"
    (change,) = cli("plan", write(spec | after), *options).json["changes"]
    assert (change["before"]["end_date"], change["change"]) == ("2027-03-31", "moved")
    assert change["cause"] == cause


def test_a_finding_outlives_a_replacement_of_years_before(plan):
    found = [{"turbine": "T1", "component": "a", "date": "2026-12-01", "fails_in": "3 to 9 months"}]
    farm = {"commissioned": "2020-01-01", "life": 100, "component": part(), "findings": found}
    result = plan(log="T1,a,2024-03-10,preventive", **farm)
    assert result["turbines"][0]["reason"] == "finding"
