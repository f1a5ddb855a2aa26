"""What a plan quotes and claims: its cash, its baseline, its ties, and each of its "saves"."""

import warnings
from dataclasses import replace
from math import hypot

import numpy as np
import pytest
from cases import lasting
from printed import means, pick
from pytest import approx
from support import keys, load, part, shared_farm

from wmplan import plan, simulate
from wmplan.domain.estimate import Estimate
from wmplan.planners.campaign.policy import PlannedDispatcher
from wmplan.planners.campaign.ruled import RulePolicy
from wmplan.planners.campaign.rules import CampaignRule
from wmplan.planners.choice import planner_for
from wmplan.report.views import plan_explanation
from wmplan.world.steps import total_costs

STOPPED = [{"id": "T1", "failed": ["a"]}]
RUNS = 1500


def words(result):
    return " ".join(str(result).split())


def test_the_cash_is_quoted_with_the_lost_revenue_beside_it():
    """It stands for January and February, which covers all of its downtime but the job itself."""
    gearbox = lasting(50, preventive_downtime=0.25, corrective_downtime=1.5)
    campaign = {"cost": 20, "notice": 1}
    spec = load(keys(gearbox, life=11, revenue=40, turbines=STOPPED, campaign=campaign))
    result = plan(spec)
    (vessel,), (turbine,) = pick(result.to_dict(), "campaigns", "turbines")
    assert pick(vessel, "cash", "lost_revenue", "cost") == approx((125, 90, 135))
    assert pick(turbine, "cash", "lost_revenue", "cost") == approx((105, 80, 115))
    assert "at 125.0 in cash, and 90.0 of lost revenue" in words(result)
    (year,) = simulate(spec, policies="lifecycle", runs=2).to_dict()["budget"]["years"]
    assert means(year, "cash", "lost_revenue") == approx((125, 90))


@pytest.mark.parametrize("more", [{}, {"campaign": {"cost": 1}}], ids=["alone", "with a vessel"])
def test_a_visit_that_its_part_will_not_see_says_what_to_expect(more):
    booked = [{"turbine": "T1", "components": ["a"], "date": "2027-06-10"}]
    content = keys(part(90, 2, 40, 100), life=9, turbines=[{"id": "T1"}], booked=booked, **more)
    result = plan(load(content | {"lead_time": 6}), findings=["T1/a=1 to 6 months"])
    (turbine,) = result.to_dict()["turbines"]
    assert pick(turbine, "cash", "cash_if_failed", "failure_probability") == approx((45, 105, 0.95))
    assert "probably fail before its visit (95%). Then expect 105.0, and not 45.00" in words(result)
    assert plan(load(content)).to_dict()["turbines"][0]["cash_if_failed"] is None


def test_a_finding_that_changes_no_visit_is_still_news(tmp_path):
    spec = load(keys(part(900, 2, 99, 100), life=12, turbines=[{"id": "T1"}]))
    plan(spec).save(tmp_path / "last.json")
    result = plan(spec, findings=["T1/a=10 to 24 months"], previous=tmp_path / "last.json")
    (change,) = result.to_dict()["changes"]
    assert pick(change, "id", "change", "cause") == ("T1", "finding", "a finding of a")


@pytest.mark.slow
def test_a_plan_that_replaces_nothing_early_saves_nothing():
    turbines = [{"id": f"T{number}"} for number in range(6)]
    alone = keys(part(120, 1, 250, 550), life=24, revenue=40, turbines=turbines)
    spec = load(alone | {"campaign": {"cost": 0.001}})
    result = plan(spec)
    assert result.saving.saving.mean == 0
    assert "The plan is to run to failure, so it saves nothing" in words(result)
    baseline = result.saving.run_to_failure_cost
    without_vessel = plan(load(alone)).saving.run_to_failure_cost.mean
    assert baseline.mean == approx(without_vessel, abs=3 * baseline.standard_error)
    outcomes = simulate(spec, policies=["lifecycle", "at-once"], runs=300).policies
    assert [outcome.name for outcome in outcomes] == ["lifecycle", "at-once"]
    assert outcomes[0].saving.mean == 0 > outcomes[1].saving.mean


@pytest.mark.parametrize("policy", ["at-once", "run-to-failure"])
@pytest.mark.parametrize("notice", [0, 1])
def test_no_vessel_is_called_for_a_repair_that_is_booked_for_later(policy, notice):
    booked = [{"turbine": "T1", "components": ["a"], "date": "2027-07-15"}]
    farm = {"life": 12, "revenue": 25, "turbines": STOPPED, "booked": booked}
    spec = load(keys(lasting(50), **farm, campaign={"cost": 20, "notice": notice}))
    assert simulate(spec, policies=policy, runs=2).policies[0].campaigns.mean == 1


@pytest.mark.parametrize(("notice", "campaigns"), [(0, 0), (1, 2)])
def test_a_calendar_calls_an_idle_vessel_only_if_that_needs_notice(notice, campaigns):
    spec = load(keys(lasting(50), life=24, revenue=25, campaign={"cost": 20, "notice": notice}))
    each_june = RulePolicy(shared_farm(spec), CampaignRule(months=(5,)))
    assert total_costs(each_june.unfold(range(1), 0), 1) == [20 * campaigns]


def test_a_failure_that_cannot_wait_has_no_saving():
    result = plan(load(keys(part(), life=12, turbines=STOPPED, campaign={"cost": 150})))
    (decision,) = result.to_dict()["decisions"]
    assert pick(decision, "decision", "saves") == ("book now", None)
    assert [extra["cost"] for extra in decision["extra_cost"]] == [0]
    assert "A failed turbine cannot wait" in words(result)


@pytest.mark.parametrize(("february", "is_tie"), [(30.5, True), (40, False)])
def test_a_trifling_saving_is_called_a_tie(february, is_tie):
    """Waiting a month loses 70, and gets the vessel for less."""
    campaign = {"cost": [100, february, *[100] * 10]}
    result = plan(load(keys(lasting(50), life=9, revenue=70, turbines=STOPPED, campaign=campaign)))
    (decision,) = result.to_dict()["decisions"]
    assert pick(decision, "saves", "is_tie") == (approx(february - 30), is_tie)
    assert ("It is a tie" in words(result)) == is_tie


def test_a_closed_end_of_life_warns_of_no_arithmetic():
    learned = part() | {"lifetime": "learn"}
    campaign = {"cost": 150, "closed": ["January to March"]}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = plan(load(keys(learned, life=3, revenue=25, campaign=campaign)))
    assert "on the assumed lifetimes" in words(result)


@pytest.mark.slow
def test_the_error_allows_for_a_failure_that_no_simulated_life_has():
    """The second part fails in the stopped turbine once in 4,000 lives, and then costs 500."""
    spec = load(keys(lasting(50), part(4000, 1, 10, 500), life=1, turbines=STOPPED))
    exact = 105 + 500 * -np.expm1(-1 / 4000)
    for seed in range(8):
        cost = plan(spec, seed=seed).saving.expected_cost
        assert abs(cost.mean - exact) < 3 * cost.standard_error < 3


@pytest.mark.slow
@pytest.mark.parametrize("age", [2, 14])
def test_a_nearly_free_vessel_gives_the_advice_of_none(age):
    content = keys(part(20, 3, 10, 100, age=age), life=18, lead_time=1, turbines=[{"id": "T1"}])
    alone, shared = (
        plan(load(content | more), explain="T1").to_dict()
        for more in ({}, {"campaign": {"cost": 1e-6}})
    )
    same = "status", "date", "earliest_date", "latest_date", "cash", "book_by"
    assert pick(shared["turbines"][0], *same) == pick(alone["turbines"][0], *same)
    assert shared["turbines"][0]["status"] == {2: "planned", 14: "overdue"}[age]
    simulated = {date["period"]: date for date in shared["explanation"]["other_dates"]}
    assert alone["explanation"]["other_dates"]
    for date in alone["explanation"]["other_dates"]:
        extra, error = pick(simulated[date["period"]], "extra_cost", "standard_error")
        assert extra == approx(date["extra_cost"], abs=4 * error)


def worn_farm(**more):
    """Five turbines with four years left, which is longer than a rollout."""
    turbines = [
        {"id": f"T{n}", "ages": {"a": age, "b": 20}} for n, age in enumerate([44, 38, 9, 9, 5])
    ]
    content = keys(
        part(50, 4, 60, 200), part(80, 2, 30, 70), life=48, revenue=30, turbines=turbines
    )
    return content | {"campaign": {"cost": 90, "notice": 2}} | more


def policy_of(content):
    (group,) = load(content).groups()
    return planner_for(group).as_policy()


def costs_of(content):
    """Return whole lives' costs, on other lives than the planner's own."""
    return total_costs(policy_of(content).unfold(range(RUNS), 7), RUNS)


def assert_agrees(figure, error, differences):
    simulated = Estimate.of(differences)
    assert abs(simulated.mean) > 5 * simulated.standard_error
    assert figure == approx(simulated.mean, abs=3 * hypot(error, simulated.standard_error))


@pytest.mark.slow
def test_what_booking_saves_is_what_a_booked_spec_saves_against_a_closed_one():
    content = worn_farm()
    content["turbines"][2]["failed"] = ["a"]
    (decision,) = plan(load(content)).decisions
    closed = content | {"campaign": content["campaign"] | {"closed": [3]}}
    booked = content | {"booked": [{"date": "2027-03-01"}]}
    assert (decision.books, decision.period) == (True, 3)
    assert_agrees(
        decision.saves, decision.saves_standard_error, costs_of(closed) - costs_of(booked)
    )


@pytest.mark.slow
def test_the_explained_figures_are_those_of_whole_lives_with_that_choice():
    content = worn_farm(booked=[{"date": "2027-03-01"}])
    result = plan(load(content), explain="T0")
    options = result.explanation
    assert (result.explained.period, result.explained.components) == (3, ("a", "b"))

    def booking(month):
        work = {"turbine": "T0", "components": ["a", "b"], "date": f"2027-{month:02}-01"}
        return costs_of(content | {"booked": [*content["booked"], work]})

    advised = booking(3)
    assert_agrees(options.extra_by_period[6], options.error_by_period[6], booking(6) - advised)

    policy = policy_of(content)

    def with_list(parts):
        class Listing(PlannedDispatcher):
            def jobs(self, now, new_failures):
                (jobs,) = super().jobs(now, new_failures)
                if now == 3:
                    jobs.parts[
                        (jobs.lives % 5 == 0) & ~self.lives.cohorts[0].is_down[jobs.lives]
                    ] = parts
                return [jobs]

        return total_costs(Listing(policy, range(RUNS), 7).world.unfold(), RUNS)

    advised = with_list([True, True])
    left_off = with_list([False, False]) - advised
    assert_agrees(options.extra_if_skipped, options.error_if_skipped, left_off)
    first = options.parts[0]
    assert_agrees(first.extra_if_changed, first.standard_error, with_list([False, True]) - advised)


def test_a_campaign_says_what_it_will_cost_if_a_doomed_part_fails_first():
    content = keys(part(90, 2, 40, 100), life=30, revenue=50, turbines=[{"id": "T1"}])
    spec = load(content | {"campaign": {"cost": 20, "notice": 2}})
    result = plan(spec, findings=["T1/a=1 to 4 months"])
    assert pick(result.to_dict()["campaigns"][0], "cash", "cash_if_failed") == approx((65, 125))
    assert "expect 125.0 in cash" in words(result)


@pytest.mark.parametrize(
    ("gearbox", "more", "day"),
    [
        (lasting(50, corrective_downtime=3), {"turbines": STOPPED}, "2027-03-01"),
        (lasting(15, age=10), {"lead_time": "3 months"}, "2027-04-10"),
    ],
    ids=["a repair whose spare takes long", "a lead time beyond the notice"],
)
def test_a_later_campaign_is_booked_now_if_its_work_must_be_ordered_today(gearbox, more, day):
    campaign = {"cost": [90, 90, *[20] * 10], "notice": "5 days"}
    content = keys(gearbox, as_of="2027-01-10", life=14, revenue=500, campaign=campaign, **more)
    result = plan(load(content)).to_dict()
    (decision,), (vessel,) = result["decisions"], result["campaigns"]
    assert (decision["decision"], str(decision["date"])[:7]) == ("book now", day[:7])
    assert list(map(str, pick(vessel, "status", "date", "book_by"))) == [
        "book now",
        day,
        "2027-01-10",
    ]


def test_a_tie_keeps_no_turbine_standing():
    """Waiting a month loses 70, and gets the vessel for 70.5 less."""
    campaign = {"cost": [100, 29.5, *[100] * 10]}
    result = plan(load(keys(lasting(50), life=9, revenue=70, turbines=STOPPED, campaign=campaign)))
    assert pick(result.to_dict()["decisions"][0], "decision", "is_tie") == ("book now", True)


def test_a_stopped_turbine_waits_until_the_day_of_its_crane():
    content = keys(lasting(50), life=9, revenue=70, turbines=STOPPED, campaign={"cost": 20})
    (turbine,) = plan(load(content | {"booked": [{"date": "2027-01-20"}]})).to_dict()["turbines"]
    assert (turbine["status"], str(turbine["date"])) == ("waiting", "2027-01-20")


@pytest.mark.parametrize("more", [{}, {"campaign": {"cost": 1}}], ids=["alone", "with a vessel"])
def test_booked_work_forces_no_repair_that_does_not_pay(more):
    booked = [{"turbine": "T1", "components": ["b"], "date": "2027-02-10"}]
    content = keys(lasting(50), lasting(50), life=6, revenue=5, turbines=STOPPED, booked=booked)
    assert plan(load(content | more)).turbines[0].status == "not worth repairing"


def test_an_explanation_owns_up_to_a_choice_that_beats_the_advice():
    result = plan(load(keys(lasting(10), life=18, campaign={"cost": 20})), explain="turbine")
    assert "favours" not in words(result)
    beaten = replace(result.explanation, extra_if_skipped=-9, error_if_skipped=1)
    told = plan_explanation.section(result, result.explained, beaten).lines[-1]
    assert told.endswith("the simulation favours this: leave it off this campaign.")
