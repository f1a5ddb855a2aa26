"""The actions of a plan, with their days and their cash, and what it says of the future."""

import math
from datetime import date

import numpy as np
import pytest
from icalendar import Calendar
from journals import CRANE, gist
from pytest import approx
from support import keys, load, part

from wmplan import load_spec, plan, simulate


def days_and_cash(action):
    return action["by"], action["date"], action["cash"]


@pytest.mark.parametrize(
    ("crane", "day", "cash"), [(None, "2027-01-11", 520), (CRANE, "2027-03-11", 620)]
)
def test_a_failure_is_booked_confirmed_and_done(farm_with, crane, day, cash):
    farm = farm_with(campaign=crane)
    farm.record("01-08", "failure", "T1/a")
    (booking,) = farm.actions("01-11")
    assert gist([booking]) == [("book", "failure", "T1/a")]
    assert days_and_cash(booking) == ("2027-01-11", day, approx(cash))
    farm.do(booking)
    assert farm.actions("01-11") == []

    month = day[5:7]
    (confirmation,) = farm.actions(f"{month}-12")
    assert gist([confirmation]) == [("confirm", "not logged", "T1/a")]
    assert days_and_cash(confirmation) == (f"2027-{month}-31", day, None)
    farm.do(confirmation)
    assert farm.actions(f"{month}-12") == []
    assert load_on(farm, "12-31").turbines[0].last_replaced == {"a": date.fromisoformat(day)}


@pytest.mark.parametrize(
    ("booked", "by", "grace"), [("03-10", "03-31", "04-30"), ("03-29", "04-05", "05-05")]
)
def test_work_that_is_never_confirmed_is_booked_afresh(farm_with, booked, by, grace):
    farm = farm_with()
    farm.record("03-01", "failure", "T1/a")
    farm.book("03-01", booked, "T1/a")
    (action,) = farm.actions(grace)
    assert (action["action"], action["by"], grace in action["why"]) == (
        "confirm",
        f"2027-{by}",
        True,
    )
    (action,) = farm.actions(f"05-{int(grace[3:]) % 30 + 1:02}")
    assert action["action"] == "book"
    assert action["why"].startswith(f"The booking for 2027-{booked} was never confirmed")
    farm.do(action)
    assert farm.actions(action["by"][5:]) == []


def test_a_failure_on_a_booked_vessel_orders_only_its_own_work(farm_with):
    farm = farm_with(campaign=CRANE)
    farm.book("01-04", "03-15", "T1/a")
    farm.record("03-01", "failure", "T1/b", "T2/a")
    (order,) = farm.actions("03-01")
    assert gist([order]) == [("order", "failure", "T1/b", "T2/a")]
    assert days_and_cash(order) == ("2027-03-01", "2027-03-15", approx(500 + 520))


def test_a_part_that_fails_before_its_booking_is_brought_forward(farm_with):
    farm = farm_with(campaign=CRANE)
    farm.book("01-04", "10-04", "T1/a")
    farm.record("02-01", "failure", "T1/a")
    (booking,) = farm.actions("02-01")
    assert (booking["date"], "booking for 2027-10-04" in booking["why"]) == ("2027-04-01", True)
    farm.do(booking)
    assert gist(farm.actions("02-01")) == [("cancel", "no longer pays")]


def test_a_failure_just_before_its_booking_is_told(farm_with):
    farm = farm_with(campaign=CRANE)
    farm.book("01-04", "03-15", "T1/a")
    farm.record("03-01", "failure", "T1/a")
    assert gist(farm.actions("03-01")) == [("review", "waits for its booking", "T1/a")]


def test_a_repair_that_is_booked_for_later_is_not_ordered_again_without_a_revenue(farm_with):
    farm = farm_with(revenue=None)
    farm.record("01-25", "failure", "T1/a")
    farm.book("01-25", "02-10", "T1/a")
    assert farm.actions("01-27") == []


@pytest.mark.parametrize(("day", "by"), [("04-26", "2027-05-12"), ("06-14", "2027-06-14")])
def test_a_bare_booking_keeps_its_list_within_the_lead_time(farm_with, day, by):
    farm = farm_with(campaign=CRANE, lead_time="2 months", booked=[{"date": "2027-07-12"}])
    farm.find("04-01", "T1/a", "4 to 10 months")
    result = farm.plan(day)
    (campaign,) = result["campaigns"]
    assert (campaign["date"], campaign["turbines"]) == (
        "2027-07-12",
        [{"id": "T1", "components": ["a"]}],
    )
    (order,) = result["actions"]
    assert (order["action"], *days_and_cash(order)) == ("order", by, "2027-07-12", approx(220))


@pytest.mark.parametrize("event", ["cleared", "replacement"])
@pytest.mark.parametrize("crane", [None, CRANE])
def test_a_booking_that_has_lost_its_reason_is_cancelled(farm_with, crane, event):
    farm = farm_with(campaign=crane)
    farm.find("01-04", "T1/a")
    farm.book("01-04", "05-03", "T1/a")
    farm.record("02-01", event, "T1/a")
    (action,) = farm.actions("02-01")
    assert (action["action"], action["date"], action["turbines"][0]["id"]) == (
        "cancel",
        "2027-05-03",
        "T1",
    )
    if crane:
        (cancellation,) = plan(load_on(farm, "02-01")).actions
        assert cancellation.to_cancel.saves.mean == approx(100, abs=1)
    farm.do(action)
    result = farm.plan("02-01")
    assert (result["actions"], result["campaigns"]) == ([], [])


def load_on(farm, day):
    return load_spec(farm.spec, as_of=f"2027-{day}")


def test_a_vessel_that_other_work_pays_for_is_kept(farm_with):
    farm = farm_with(campaign=CRANE)
    farm.find("01-04", "T1/a")
    farm.book("01-04", "03-15", "T1/a")
    farm.record("03-01", "cleared", "T1/a")
    farm.record("03-01", "failure", "T2/a")
    order, cancellation = farm.actions("03-01")
    assert gist([order, cancellation]) == [
        ("order", "failure", "T2/a"),
        ("cancel", "cleared", "T1/a"),
    ]
    farm.do(cancellation)
    assert farm.actions("03-01") == [order]


def test_lapsed_work_holds_no_vessel_that_has_come_already(farm_with):
    farm = farm_with(campaign=CRANE)
    farm.find("01-04", "T2/a")
    farm.book("01-04", "03-11", "T1/a")
    farm.book("01-04", "03-18", "T2/a")
    farm.record("02-01", "cleared", "T2/a")
    farm.record("02-01", "cancellation", "T2/a")
    assert gist(farm.actions("03-12")) == [("confirm", "not logged", "T1/a")]


@pytest.mark.usefixtures("rough_estimates")
def test_a_vessel_ahead_of_failures_comes_at_its_periods_end_and_may_be_idle():
    turbines = [{"id": f"T{number}"} for number in range(20)]
    content = keys(part(20, 1, 50, 50), life=24, revenue=100, turbines=turbines, campaign=CRANE)
    (action,) = plan(load(content | {"campaign": CRANE | {"cost": 20}})).to_dict()["actions"]
    assert days_and_cash(action) == ("2027-01-01", "2027-03-31", 20)
    assert (action["turbines"], "may come idle" in action["why"]) == ([], True)


@pytest.mark.parametrize(("today", "kind"), [("04-19", "order"), ("04-20", "book")])
def test_work_joins_a_crane_only_if_its_parts_come_within_a_week_of_it(farm_with, today, kind):
    farm = farm_with(campaign=CRANE, lead_time="2 months")
    farm.book("04-01", "06-12", "T1/a")
    farm.find("04-15", "T2/a", "4 to 6 months")
    result = farm.plan(today)
    assert gist(result["actions"]) == [(kind, "finding", "T2/a")]
    assert {each["id"] for each in result["turbines"] if each["status"] == "booked"} == {"T1"}


def test_work_joins_a_crane_of_the_day_before_its_parts_come_and_says_so(farm_with):
    farm = farm_with(campaign=CRANE, lead_time="2 months")
    farm.book("03-01", "05-31", "T1/a")
    farm.find("04-01", "T2/a")
    (order,) = farm.actions("04-01")
    assert (order["action"], order["date"]) == ("order", "2027-05-31")
    assert "come only on 2027-06-01, so the crane must stay" in order["why"]


def test_work_joins_a_crane_that_is_booked_until_its_parts_have_come(farm_with):
    farm = farm_with(campaign=CRANE, lead_time="3 months")
    farm.book("01-04", "06-05", "T1/a")
    farm.book("01-04", "06-25", "T2/a")
    farm.find("03-20", "T3/a")
    assert [(each["action"], each["date"]) for each in farm.actions("03-20")] == [
        ("order", "2027-06-20")
    ]


def test_a_part_that_joins_a_repair_too_soon_for_its_lead_time_is_told(farm_with):
    farm = farm_with(lead_time="3 months")
    farm.record("04-20", "failure", "T2/a")
    farm.find("04-20", "T2/b")
    (order,) = farm.actions("04-20")
    assert order["turbines"][0]["components"] == ["a", "b"]
    assert "come only on 2027-07-20" in order["why"]


@pytest.mark.parametrize(("capacity", "on_the_crane"), [(2, "T2/a"), (1, "T1/b")])
def test_a_stopped_turbine_has_a_place_before_unordered_work(farm_with, capacity, on_the_crane):
    farm = farm_with(campaign=CRANE | {"capacity": capacity})
    farm.record("03-01", "failure", "T1/a")
    farm.book("03-01", "08-10", "T1/a")
    farm.book("03-02", "05-10", on_the_crane)
    farm.find("03-09", "T3/a", "6 to 10 months")
    reviews = [each for each in farm.actions("03-15") if each["action"] == "review"]
    assert ("review", "sooner vessel", "T1/a") in gist(reviews)
    orders = [each for each in farm.actions("03-15") if each["action"] == "order"]
    assert any("booked repair of T1" in each["why"] for each in orders) is (capacity == 2)
    assert ("too few places for T3" in reviews[0]["why"]) is (capacity == 2)


@pytest.mark.parametrize("capacity", [2, 3])
def test_two_stopped_turbines_are_told_if_they_share_a_place(farm_with, capacity):
    farm = farm_with(campaign=CRANE | {"capacity": capacity})
    farm.record("03-01", "failure", "T1/a", "T2/a")
    farm.book("03-01", "08-10", "T1/a", "T2/a")
    farm.book("03-02", "05-10", "T3/a")
    for review, rival in zip(farm.actions("03-15"), ("T2", "T1"), strict=True):
        assert (f"too few places for {rival}" in review["why"]) is (capacity == 2)


def with_an_emptied_crane(farm_with, day, **more):
    farm = farm_with(**{"campaign": CRANE, "revenue": 25} | more)
    farm.find("01-05", "T2/a")
    farm.book("01-05", day, "T2/a")
    farm.record("03-10", "cleared", "T2/a")
    return farm


def advice_of(result):
    return [result[key] for key in ("campaigns", "decisions", "outlook", "expected_cost")]


def test_a_plan_that_cancels_a_crane_is_the_plan_once_that_is_done(farm_with):
    farm = with_an_emptied_crane(farm_with, "07-10")
    farm.record("03-12", "failure", "T1/a")
    before = farm.plan("03-15")
    booking, cancellation = before["actions"]
    assert gist([booking]) == [("book", "failure", "T1/a")]
    farm.do(cancellation)
    after = farm.plan("03-15")
    assert (after["actions"], advice_of(after)) == ([booking], advice_of(before))


def test_a_crane_that_comes_too_soon_for_its_parts_is_booked_anew(farm_with):
    crane = CRANE | {"closed": ["July to September"]}
    farm = with_an_emptied_crane(farm_with, "06-02", campaign=crane, lead_time="3 months")
    farm.find("03-26", "T1/a", "4 to 9 months")
    actions = farm.actions("03-29")
    days = [(action["action"], action["date"]) for action in actions]
    assert days == [("cancel", "2027-06-02"), ("book", "2027-06-29")]
    assert "record this before that booking" in actions[0]["why"]
    for action in actions:
        farm.do(action)
    assert farm.actions("03-29") == []


def test_a_crane_that_is_kept_is_planned_with(farm_with):
    farm = with_an_emptied_crane(farm_with, "07-10")
    farm.record("03-12", "failure", "T1/a")
    farm.book("03-15", "07-10")
    kept = farm.actions("03-15")
    assert {(each["action"], each["date"], each["reason"]) for each in kept} == {
        ("order", "2027-07-10", "failure"),
        ("cancel", "2027-07-10", "cleared"),
    }


def test_a_crane_that_is_kept_still_waits_for_parts(farm_with):
    farm = with_an_emptied_crane(farm_with, "06-02", lead_time="3 months")
    (cancellation,) = farm.actions("03-15")
    farm.do({"record": cancellation["why"].split("`")[1].split()})
    farm.find("03-26", "T1/a", "4 to 9 months")
    (visit,) = (each for each in farm.plan("03-29")["turbines"] if each["id"] == "T1")
    assert visit["date"] >= "2027-06-29"
    assert ("cancel", "cleared", "T2/a") in gist(farm.actions("03-29"))


def test_a_crane_to_cancel_names_the_repair_that_it_could_bring_forward(farm_with):
    farm = with_an_emptied_crane(farm_with, "05-10")
    farm.record("03-11", "failure", "T1/a")
    farm.book("03-11", "10-10", "T1/a")
    (cancellation,) = farm.actions("03-15")
    assert "repair on it, such as that of T1" in cancellation["why"]
    farm.book("03-15", "05-10", "T1/a")
    dates = {(each["reason"], each["date"]) for each in farm.actions("03-15")}
    assert dates == {("no longer pays", "2027-10-10"), ("cleared", "2027-05-10")}


def test_a_crane_to_cancel_is_news_and_keeps_its_calendar_entry(farm_with):
    def campaigns():
        outcome = farm.cli("plan", farm.spec, "--as-of", "2027-03-22", "--format", "ics")
        events = Calendar.from_ical(outcome.out).walk("VEVENT")
        return {each["UID"]: each["SUMMARY"] for each in events if "booked" in each["SUMMARY"]}

    farm = with_an_emptied_crane(farm_with, "05-10")
    farm.find("03-11", "T3/a")
    assert "Cancel the work" in farm.cron("03-15")
    (uid,) = campaigns()
    farm.record("03-17", "cleared", "T3/a")
    assert "Cancel the crane" in farm.cron("03-22")
    assert "to cancel" in campaigns()[uid]


def test_a_sooner_crane_for_a_turbine_without_a_revenue_moves_its_repair(farm_with):
    farm = farm_with(campaign={"cost": 100}, revenue=None)
    farm.record("03-11", "failure", "T1/a")
    farm.book("03-11", "04-10", "T1/a")
    (booking,) = farm.actions("03-15")
    assert gist([booking]) == [("book", "failure", "T1/a")]
    assert "takes the place of the booking for 2027-04-10" in booking["why"]
    farm.do(booking)
    assert farm.plan("03-15")["turbines"][0]["status"] == "booked"
    assert [each["action"] for each in farm.actions("03-22")] == ["cancel", "confirm"]


def test_a_cancellation_withdraws_all_that_it_lists(farm_with):
    farm = farm_with(campaign=CRANE)
    for part_, day in (("T1/a", "06-09"), ("T1/b", "06-05")):
        farm.find("03-01", part_)
        farm.book("03-01", day, part_)
    farm.record("03-10", "cleared", "T1/a", "T1/b")
    (cancellation,) = farm.actions("03-15")
    assert gist([cancellation]) == [("cancel", "no longer pays", "T1/a", "T1/b")]
    farm.do(cancellation)
    assert farm.actions("03-15") == []


def test_a_logged_row_of_a_failures_day_is_said_to_be_its_order(farm_with, write):
    write("turbine,component,date,kind\nT1,a,2027-06-12,failure\n", "log.csv")
    farm = farm_with(campaign=CRANE, replacements="log.csv")
    assert "is now taken as down" in farm.attempt("06-12", "failure", "T1/a").err
    (booking,) = farm.actions("06-14")
    assert "the log's row for T1/a on 2027-06-12 is taken as the order" in booking["why"]
    farm.do(booking)
    assert "stays booked for 2027-08-14" in farm.attempt("06-12", "replacement", "T1/a").err


@pytest.mark.parametrize(("logged", "failed"), [("06-07", "06-08"), ("06-10", "06-10")])
def test_a_failures_order_in_the_log_leaves_a_booked_crane(farm_with, write, logged, failed):
    write(f"turbine,component,date,kind\nT1,a,2027-{logged},failure\n", "log.csv")
    farm = farm_with(campaign=CRANE, replacements="log.csv")
    farm.book("01-04", "06-10", "T1/a")
    assert "That leaves the crane booked" in farm.record(failed, "failure", "T1/a")
    result = farm.plan(failed)
    assert [(each["status"], each["date"]) for each in result["campaigns"][:1]] == [
        ("booked", "2027-06-10")
    ]
    assert gist(result["actions"]) == [("review", "waits for its booking", "T1/a")]


def test_each_failure_beyond_the_capacity_has_its_own_deadline(farm_with):
    farm = farm_with(campaign={"cost": 100, "notice": "1 month", "capacity": 1})
    farm.record("04-26", "failure", "T1/a", "T2/a")
    days = [(action["action"], action["by"], action["date"]) for action in farm.actions("04-26")]
    assert days == [("book", "2027-04-26", "2027-05-26"), ("book", "2027-05-01", "2027-06-01")]
    for action in farm.actions("04-26"):
        farm.do(action)
    assert farm.actions("04-26") == []


def test_a_crane_that_comes_before_a_booked_repair_is_pointed_out(farm_with):
    farm = farm_with(campaign=CRANE)
    farm.record("04-05", "failure", "T3/a")
    farm.book("04-06", "11-15", "T3/a")
    assert farm.actions("04-12") == []
    farm.book("04-19", "06-19", "T2/a")
    (review,) = farm.actions("04-19")
    assert (review["reason"], review["date"]) == ("sooner vessel", "2027-06-19")


def test_an_empty_list_alone_is_no_reason_to_cancel(farm_with):
    farm = farm_with(campaign=CRANE)
    farm.book("01-04", "05-03")
    assert farm.actions("02-01") == []


def test_a_failure_past_the_life_is_told_with_its_payback(farm_with):
    """The repair and the crane cost 620, which takes seven months from February."""
    farm = farm_with(life=100, campaign=CRANE)
    farm.record("01-04", "failure", "T1/a")
    (review,) = farm.actions("01-04")
    assert gist([review]) == [("review", "failed out of service", "T1/a")]
    assert (review["by"], review["record"], "by 2027-08-31" in review["why"]) == (None, None, True)


@pytest.mark.parametrize(
    ("more", "event", "reason"),
    [
        ({"life": 123}, "failure", "not worth repairing"),
        ({"lead_time": "5 months"}, "1 to 2 months", "will fail first"),
        ({"life": 123}, "1 to 2 months", "finding without a visit"),
        ({}, "1 to 2 days", "finding outlived"),
    ],
)
def test_what_the_planner_cannot_settle_is_reviewed_last(farm_with, more, event, reason):
    farm = farm_with(**more)
    if event == "failure":
        farm.record("01-04", event, "T1/a")
    else:
        farm.find("01-04", "T1/a", event)
    assert gist(farm.actions("01-11"))[-1] == ("review", reason, "T1/a")


def test_actions_come_by_their_deadlines_and_end_at_six_months(farm_with):
    farm = farm_with(lead_time="1 month")
    for id, months in (("T1", 5), ("T2", 14), ("T3", 3)):
        farm.find("01-01", f"{id}/a", f"{months} to {months + 0.5} months")
    result = farm.plan("01-01")
    deadlines = {turbine["id"]: turbine["book_by"] for turbine in result["turbines"]}
    assert [(action["turbines"][0]["id"], action["by"]) for action in result["actions"]] == [
        ("T3", deadlines["T3"]),
        ("T1", deadlines["T1"]),
    ]
    assert deadlines["T3"] < deadlines["T1"] < "2027-07-01" < deadlines["T2"]


@pytest.mark.usefixtures("rough_estimates")
@pytest.mark.parametrize("more", [{}, {"campaign": CRANE, "revenue": 100}])
def test_a_forecast_has_no_deadline_and_no_calendar_entry(tmp_path, more):
    """The other parts will almost surely fail before this one is worn."""
    parts = part(90, 8, 10, 400), part(20, 1, 50, 50)
    result = plan(load(keys(*parts, life=110, mobilization=1, **more)))
    answer = result.to_dict()
    work = answer["turbines"] + answer["campaigns"]
    assert all(item["date"] and item["is_forecast"] and not item["book_by"] for item in work)
    result.save(tmp_path / "plan.ics")
    assert not Calendar.from_ical((tmp_path / "plan.ics").read_bytes()).events
    assert str(result).splitlines()[1].startswith("Nothing to do until a failure")


def test_a_booked_campaign_keeps_its_calendar_id(farm_with):
    def booked_id():
        text = farm.cli("plan", farm.spec, "--as-of", "2027-01-11", "--format", "ics").out
        events = Calendar.from_ical(text).events
        return [event["uid"] for event in events if "(booked)" in event["summary"]], len(events)

    farm = farm_with(campaign=CRANE, booked=[{"date": "2028-05-15"}])
    alone, _ = booked_id()
    farm.record("01-08", "failure", "T1/a")
    assert booked_id() == (alone, 4)


@pytest.mark.usefixtures("rough_estimates")
def test_the_first_failure_is_that_of_the_closed_form():
    turbines = [{"id": f"T{number}"} for number in range(4)]
    result = plan(load(keys(part(100, 1), life=120, turbines=turbines)))
    periods = [math.ceil(-25 * math.log(1 - chance)) for chance in (0.1, 0.5, 0.9)]
    assert list(result.lull.first_failure) == periods == [3, 18, 58]
    assert "likely by Jun 2028 (from Mar 2027 to Oct 2031" in " ".join(str(result).split())


@pytest.mark.slow
@pytest.mark.parametrize("more", [{}, {"campaign": {"cost": 60, "notice": 1}}])
def test_the_outlook_is_the_budget_of_other_simulated_lives(more):
    turbines = [{"id": f"T{age}", "ages": {"a": age}} for age in (2, 10, 18)]
    content = keys(
        part(24, 2, 30, 100), life=28, as_of="2027-05-01", revenue=40, turbines=turbines, **more
    )
    outlook = plan(load(content)).to_dict()["outlook"]
    answer = simulate(load(content), policies=["lifecycle"], runs=1500, seed=5).to_dict()

    def assert_agree(ours, theirs):
        # The years' errors are added in full, as they are not independent.
        error = np.hypot(sum(each["standard_error"] for each in ours), theirs["standard_error"])
        assert (
            abs(sum(each["mean"] for each in ours) - theirs["mean"])
            < 3 * error
            < 0.25 * theirs["mean"]
        )

    for ours, theirs in zip(outlook, answer["budget"]["years"], strict=True):
        assert ours["year"] == theirs["year"]
        assert_agree([ours["cash"]], theirs["cash"])
    for key in ("failures", "campaigns") if more else ("failures",):
        assert_agree([year[key] for year in outlook], answer["policies"][0][key])
