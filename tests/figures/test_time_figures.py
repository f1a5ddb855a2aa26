"""The rule for time: what a notice and a lead time reach, and what the days in between lose."""

from datetime import date, timedelta
from math import exp

import numpy as np
import pytest
from cases import lasting
from printed import means, pick
from pytest import approx
from support import keys, load, part

from wmplan import InputError, plan, simulate
from wmplan.deadline import Deadline
from wmplan.planners.by_age import FixedDates
from wmplan.planners.lifecycle.fleet_bound import _SharedPasses, lower_bound
from wmplan.planners.lifecycle.visits import Pricer
from wmplan.planners.pmspic.planner import FixedCalendar
from wmplan.planners.registry import POLICIES

MONTH = 365.25 / 12  # in days
STOPPED = [{"id": "T1", "failed": ["a"]}]
WEEKDAYS = [date(2027, 1, 4) + timedelta(day) for day in range(7)]


def simulated(content, policy="lifecycle", runs=2):
    return simulate(load(content), policies=policy, runs=runs).to_dict()["policies"][0]


@pytest.mark.parametrize(
    ("as_of", "notice", "day", "months_lost"),
    [
        ("2027-01-01", "1 month", "2027-02-01", 2),
        ("2027-01-02", "1 month", "2027-02-02", 1 + 30 / 31),
        ("2027-01-31", "1 month", "2027-02-28", 1 + 1 / 31),
        ("2027-01-10", "1 week", "2027-01-17", 22 / 31),
        ("2027-01-28", "1 week", "2027-02-04", 1 + 4 / 31),
        ("2027-01-02", "3 weeks", "2027-01-23", 30 / 31),
    ],
)
def test_a_stopped_turbine_is_booked_today_for_the_day_that_the_notice_runs_out(
    as_of, notice, day, months_lost
):
    farm = {"life": 8, "revenue": 70, "turbines": STOPPED, "as_of": as_of}
    result = plan(
        load(keys(lasting(50), **farm, campaign={"cost": 20, "notice": notice}))
    ).to_dict()
    (vessel,), (turbine,) = result["campaigns"], result["turbines"]
    for work in (vessel, turbine):
        assert (str(work["date"]), str(work["book_by"])) == (day, as_of)
    assert pick(vessel, "status", "cash") == ("book now", 125)
    assert vessel["lost_revenue"] == approx(70 * months_lost)
    assert result["expected_cost"]["mean"] == approx(125 + 70 * months_lost)


@pytest.mark.parametrize("days", [7, 21, 40, 55])
def test_a_later_failure_loses_the_stated_notice_however_that_is_rounded(days):
    campaign = {"cost": 20, "notice": f"{days} days"}
    policy = simulated(keys(lasting(10), life=16, revenue=70, campaign=campaign), "at-once")
    lost = 70 * days / MONTH
    assert means(policy, "lost_revenue", "total_cost", "availability") == approx(
        (lost, 125 + lost, 1 - days / MONTH / 16)
    )


@pytest.mark.parametrize(
    ("day", "closed", "served"),
    [("30", "June", 4), ("01", "May", 4), ("16", "May", 2), ("15", "May", 3), ("30", "May", 1)],
)
def test_a_late_campaign_has_fewer_places_only_if_it_cannot_stay_on(day, closed, served):
    stopped = [{"id": f"T{number}", "failed": ["a"]} for number in range(4)]
    farm = {"life": 8, "revenue": 500, "turbines": stopped, "as_of": f"2027-04-{day}"}
    campaign = {"cost": 20, "capacity": 4, "closed": [closed]}
    for booked in ([], [{"date": farm["as_of"]}]):
        first = plan(load(keys(lasting(50), **farm, campaign=campaign, booked=booked))).campaigns[0]
        assert (first.period, len(first.turbines)) == (1, served)


def test_a_late_campaign_has_no_more_places_than_the_next_month_gives_it():
    campaign = {"cost": 20, "capacity": [*[6] * 10, 1, 1]}
    farm = {"life": 8, "revenue": 5, "as_of": "2027-10-31", "campaign": campaign}
    (group,) = load(keys(lasting(50), **farm)).groups()
    assert group.vessel.capacity[1] == 1 + 1


@pytest.mark.parametrize(
    ("as_of", "capacity", "vessels"),
    [
        ("2027-01-27", 9, ["2027-03-01"]),
        ("2027-01-07", 9, ["2027-02-07", "2027-03-01"]),
        ("2027-01-27", 2, ["2027-02-27", "2027-03-01"]),
    ],
    ids=["two days lose 17", "22 days lose 189", "no room"],
)
def test_a_second_vessel_comes_before_a_booked_one_only_if_the_days_between_pay(
    as_of, capacity, vessels
):
    stopped = [{"id": f"T{number}", "failed": ["a"]} for number in range(4)]
    farm = {"life": 30, "revenue": 60, "turbines": stopped, "as_of": as_of}
    campaign = {"cost": 100, "notice": "1 month", "capacity": capacity}
    content = keys(lasting(50), **farm, campaign=campaign, booked=[{"date": "2027-03-01"}])
    assert [str(each["date"]) for each in plan(load(content)).to_dict()["campaigns"]] == vessels


def test_a_free_vessel_is_booked_now_for_work_that_must_be_ordered_today():
    content = keys(lasting(15, age=10), life=14, lead_time=3, campaign={"cost": 0})
    (vessel,) = plan(load(content)).campaigns
    assert (vessel.status, vessel.period) == ("book now", 4)


def test_a_week_that_is_reached_in_part_has_all_its_places():
    """Weeks start on the planning date, so the next would be the whole one on every day."""
    stopped = [{"id": f"T{number}", "failed": ["a"]} for number in range(3)]
    campaign = {"cost": 90, "notice": "20 days", "capacity": 3}
    farm = {"life": 20, "period": "week", "revenue": 20, "turbines": stopped}
    (vessel,) = plan(load(keys(lasting(50), **farm, campaign=campaign))).campaigns
    assert (vessel.status, len(vessel.turbines)) == ("book now", 3)


def test_the_days_that_are_past_carry_no_risk():
    """A memoryless part has 10 days of April and two more months to fail in."""
    content = keys(part(4, 1, 50, 100), life=3, as_of="2027-04-21")
    failures = 1 - exp(-1 / 3 / 4) + 2 * (1 - exp(-1 / 4))
    spec = load(content)
    result = plan(spec)
    assert result.turbines[0].advice.failure_probability == approx(1 - exp(-(2 + 1 / 3) / 4))
    assert result.saving.expected_cost.mean == approx(105 * failures)
    assert result.saving.run_to_failure_cost.mean == approx(105 * failures)
    assert lower_bound(spec).cost == approx(105 * failures)
    priced = result.pricing[0].cohorts[0]
    assert _SharedPasses.of(spec.problem(), priced.cohort).bound() == approx(105 * failures)
    counted = simulated(content, "run-to-failure", runs=8000)["failures"]
    assert counted["mean"] == approx(failures, abs=3 * counted["standard_error"])


def test_a_signal_gives_the_same_risk_in_short_periods_and_in_long_ones(write):
    """By the day, none of period 1 is past. Both lives end on 30 April."""
    readings = "turbine,component,date,value\nT1,a,2026-01-01,0\nT1,a,2027-03-01,8.5\n"
    drift = {"mean": 0.6, "sd": 0.1}
    model = {"model": "linear", "threshold": 10, "intercept": {"mean": 0, "sd": 0.1}}
    sensor = model | {"drift": drift, "noise": 0.5, "per": "1 month"}
    content = keys(
        part("17 months", 3, 1000, 100, degradation=sensor),
        as_of="2027-04-21",
        commissioned="2026-01-01",
        life="485 days",
        turbines=[{"id": "T1"}],
        signals=str(write(readings, "signals.csv")),
    )
    by_month, by_day = (
        plan(load(content | {"period": period})).turbines[0].advice.failure_probability
        for period in ("month", "day")
    )
    assert 0.05 < by_month == approx(by_day, rel=0.03)


@pytest.mark.parametrize("as_of", WEEKDAYS, ids=str)
def test_no_booking_depends_on_the_weekday_of_the_run(as_of):
    def booked(*days):
        work = [
            {"turbine": f"T{number}", "components": ["a"], "date": day}
            for number, day in enumerate(days)
        ]
        turbines = [{"id": f"T{number}"} for number in range(len(days))]
        campaign = {"cost": 20, "capacity": 1, "closed": ["December to February"]}
        farm = {"period": "week", "life": 14, "revenue": 5, "turbines": turbines}
        return load(keys(lasting(90), **farm, campaign=campaign, booked=work), as_of=as_of)

    result = plan(booked("2027-03-01", "2027-03-07", "2027-03-08")).to_dict()
    assert [(str(vessel["date"]), len(vessel["turbines"])) for vessel in result["campaigns"]] == [
        ("2027-03-01", 2),
        ("2027-03-08", 1),
    ]
    assert [str(turbine["date"])[-2:] for turbine in result["turbines"]] == ["01", "07", "08"]
    assert result["expected_cost"]["mean"] == approx(2 * 20 + 3 * 15)
    with pytest.raises(InputError, match="closed period"):
        booked("2027-02-20")
    with pytest.raises(InputError, match="past its capacity"):
        booked("2027-03-01", "2027-03-01")


@pytest.mark.parametrize("policy", ["lifecycle", "nextpm", "renewal", "pmspic", "age", "block"])
def test_every_policy_waits_for_the_lead_time(policy):
    def first_planned_visit(lead_time):
        content = keys(part(12, 6, 10, 100, age=8), life=36, lead_time=lead_time)
        (group,) = load(content).groups()
        steps = POLICIES[policy].prepare(group, Deadline(10)).unfold(range(200), 0)
        return next(step.period for step in steps if step.replaced.any())

    assert first_planned_visit(0) < 10 <= first_planned_visit("9 months")


def test_a_fixed_calendar_does_what_it_had_to_put_off_on_the_first_day_that_it_can():
    dates = np.zeros((2, 12), dtype=bool)
    dates[[0, 1, 0], [1, 3, 5]] = True
    policy = FixedDates(FixedCalendar(dates, certificate=None), first=4)
    visits = [policy.next_visit(now, np.zeros((1, 2), dtype=int)) for now in (0, 2, 4)]
    assert [(periods[0], parts[0].tolist()) for periods, parts in visits] == [
        (4, [True, True]),
        (4, [True, True]),
        (5, [True, False]),
    ]


@pytest.mark.parametrize("more", [{}, {"campaign": {"cost": 1}}], ids=["alone", "with a vessel"])
@pytest.mark.parametrize(("lead_time", "failures"), [("2 months", 0), ("3 months", 1)])
def test_an_alarm_is_answered_only_if_its_warning_is_longer_than_the_lead_time(
    more, lead_time, failures
):
    gearbox = lasting(10, monitoring={"detects": 1, "warning": "3 months"})
    content = keys(gearbox, life=14, lead_time=lead_time, **more)
    for policy in ["run-to-failure", *(["at-once"] if more else [])]:
        assert simulated(content, policy)["failures"]["mean"] == failures


def test_a_repair_is_put_off_only_where_its_downtime_covers_the_wait():
    """Four months are lost whenever it is repaired up to May, when the visit is cheaper."""
    gearbox = lasting(90, preventive_downtime=1, corrective_downtime=4)
    season = [60, 60, 60, 60, 20, 20, 20, 20, 20, 60, 60, 60]
    farm = {"as_of": "2027-03-01", "life": 30, "revenue": 50, "mobilization": season}
    content = keys(gearbox, **farm, turbines=STOPPED)
    result = plan(load(content), explain="T1").to_dict()
    (turbine,) = result["turbines"]
    assert (str(turbine["date"]), str(turbine["book_by"])) == ("2027-05-01", "2027-03-01")
    assert pick(turbine, "cash", "cost", "lost_revenue") == approx((120, 120 + 50, 150))
    assert result["expected_cost"]["mean"] == approx(120 + 200)
    extra = {date["period"]: date["extra_cost"] for date in result["explanation"]["other_dates"]}
    assert extra == approx({1: 40, 6: 150, 15: 600})

    later = keys(gearbox | {"age": 89, "preventive_cost": 1000}, **farm)
    priced = plan(load(later)).turbines[0].advice.cost_to_go
    assert (priced, simulated(later)["total_cost"]["mean"]) == approx((120 + 200, 120 + 200))


def test_a_repair_does_not_wait_just_to_defer_its_bill():
    gearbox = lasting(90, corrective_downtime=3)
    content = keys(gearbox, life=30, revenue=50, discount_rate="3%", turbines=STOPPED)
    assert plan(load(content)).turbines[0].status == "failed"


def test_downtime_stops_at_the_end_of_life():
    gearbox = lasting(50, corrective_downtime=3)
    content = keys(gearbox, life=2, revenue=25, turbines=STOPPED, campaign={"cost": 20})
    policy = simulated(content, "at-once")
    assert means(policy, "availability", "lost_revenue", "total_cost") == approx((0, 50, 175))


def test_two_failed_parts_share_the_time_that_their_turbine_stands():
    """Their downtimes add up to six months, of which the three that it stands are taken off."""
    parts = [lasting(50, corrective_downtime=3)] * 2
    farm = {"life": 30, "revenue": 50, "turbines": [{"id": "T1", "failed": ["a", "b"]}]}
    content = keys(*parts, **farm, campaign={"cost": 20, "notice": 2})
    assert simulated(content, "at-once")["lost_revenue"]["mean"] == approx(6 * 50)


@pytest.mark.parametrize("others", [[], [{"id": "T2"}]], ids=["alone", "sharing its tables"])
def test_giving_a_turbine_up_loses_no_day_that_is_past(others):
    doomed = STOPPED[0] | {"decommissioned": "2027-03-31"}
    content = keys(lasting(90), life=12, revenue=31, as_of="2027-01-28", turbines=[doomed, *others])
    (priced,) = plan(load(content)).pricing[0].cohorts
    options = Pricer(priced.solved).repairs(0, priced.cohort.of_ids(["T1"]).state, 1)
    assert options.abandonment == approx([4 + 31 + 31])


def dates_of(result):
    answer = result.to_dict()
    days = {each["id"]: str(each["date"]) for each in answer["turbines"]}
    return days | {key: str(answer[key][0]["date"]) for key in ("campaigns", "decisions")}


def test_a_repair_does_not_wait_for_the_parts_of_another_turbine():
    turbines = [*STOPPED, {"id": "T2", "ages": {"a": 48}}]
    farm = {"life": 20, "as_of": "2027-01-02", "revenue": 500, "turbines": turbines}
    result = plan(load(keys(lasting(50), **farm, lead_time="4 weeks", campaign={"cost": 20})))
    today = dict.fromkeys(["T1", "campaigns", "decisions"], "2027-01-02")
    assert dates_of(result) == today | {"T2": "2027-01-30"}


@pytest.mark.parametrize(("booked", "crane"), [(False, "31"), (True, "25")])
def test_no_work_is_dated_before_its_parts_are_there(booked, crane):
    turbines = [{"id": "T1"}, {"id": "T2", "ages": {"a": 0}}]
    farm = {"life": 9, "as_of": "2027-01-10", "revenue": 50, "turbines": turbines}
    booked = [{"turbine": "T2", "components": ["a"], "date": "2027-01-25"}] * booked
    content = keys(lasting(12, age=10), **farm, lead_time="3 weeks", campaign={"cost": 90})
    result = plan(load(content | {"booked": booked}))
    vessel = dict.fromkeys(["campaigns", "decisions"], f"2027-01-{crane}")
    assert dates_of(result).items() >= (vessel | {"T1": "2027-01-31"}).items()
    (action,) = result.to_dict()["actions"]
    assert (action["by"], action["date"]) == ("2027-01-10", "2027-01-31")


@pytest.mark.parametrize(("closed", "day"), [("January", "02-01"), ("March", "04-01")])
def test_no_crane_comes_in_the_closed_month_of_an_open_quarter(closed, day):
    as_of = {"January": "2027-01-10", "March": "2027-03-10"}[closed]
    farm = {"period": "quarter", "life": 8, "revenue": 70, "as_of": as_of, "turbines": STOPPED}
    campaign = {"cost": 20, "notice": "1 week", "closed": [closed]}
    result = plan(load(keys(lasting(50), **farm, campaign=campaign)))
    assert dates_of(result)["campaigns"] == f"2027-{day}"


def test_no_work_is_planned_for_the_closed_days_that_a_lead_time_leaves_of_a_quarter():
    farm = {"period": "quarter", "life": 6, "revenue": 70, "as_of": "2027-08-10"}
    campaign = {"cost": 2, "closed": ["December"]}
    content = keys(lasting(4), **farm, campaign=campaign, lead_time="4 months")
    cheapest_in_q4 = content | {"mobilization": [50] * 9 + [1] * 3}
    (visit,) = plan(load(cheapest_in_q4)).to_dict()["turbines"]
    assert str(visit["date"]) == "2028-01-01"


@pytest.mark.slow
def test_months_and_weeks_agree_on_a_notice_that_is_no_whole_month():
    farm = {"life": "18 months", "revenue": "40 per month", "as_of": "2027-03-01"}
    turbines = [{"id": f"T{number}"} for number in range(3)]
    campaign = {"cost": 30, "notice": "3 weeks"}
    content = keys(part("5 years", 1, 30, 40), **farm, turbines=turbines, campaign=campaign)
    month, week = (
        means(simulated(content | {"period": period}, runs=1000), "total_cost", "lost_revenue")
        for period in ("month", "week")
    )
    assert month[0] == approx(week[0], rel=0.04)
    assert month[1] == approx(week[1], rel=0.10)
