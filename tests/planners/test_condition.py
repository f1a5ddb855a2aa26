"""Findings, signals, monitoring, retiring and bookings, in the planner and the simulator."""

from datetime import date, timedelta

import numpy as np
import pytest
from exact import exact_cost
from pytest import approx
from support import keys, lifecycle, load, part

from wmplan import load_spec, plan, simulate

GEARBOX, ROTOR = part(age=20), part(100, 3, 36.75, 162, age=40)
SIGNAL = {
    "threshold": 20,
    "intercept": {"mean": 0, "sd": 0.3},
    "drift": {"mean": 0.03, "sd": 0.02},
    "noise": 0.05,
}


def close(estimate, exact):
    return abs(estimate.mean - exact) < 3.5 * estimate.standard_error


def outcomes(content, *policies, runs=4000):
    return {
        each.name: each for each in simulate(load(content), policies=policies, runs=runs).policies
    }


@pytest.mark.slow
def test_the_exact_recursion_gives_the_reference_optimum_with_a_finding():
    content = keys(GEARBOX, ROTOR, life=180, mobilization=10)
    content["findings"] = [{"component": "a", "fails_in": "3 to 9"}]
    assert exact_cost(content) == approx(546.9602, abs=1e-3)


@pytest.mark.long
def test_with_a_finding_the_plan_is_within_half_a_percent_on_average():
    random, excess = np.random.default_rng(14), []
    for _ in range(8):
        parts = [
            part(
                int(random.integers(15, 40)),
                3,
                cost,
                cost * int(random.integers(3, 6)),
                age=int(random.integers(12)),
            )
            for cost in random.integers(20, 60, 2).tolist()
        ]
        soonest = int(random.integers(1, 8))
        content = keys(
            *parts, life=48, mobilization=int(random.integers(5, 60)), discount_rate=0.05
        )
        content["findings"] = [{"component": "a", "fails_in": f"{soonest} to {3 * soonest}"}]
        excess.append(exact_cost(content, lifecycle(content)) / exact_cost(content) - 1)
    assert min(excess) > -1e-9
    assert np.mean(excess) < 0.005


def test_every_policy_meets_the_first_life_that_a_finding_gives():
    content = keys(part(80, 3), life=12, findings=[{"component": "a", "fails_in": "3 to 9"}])
    results = outcomes(content, "lifecycle", "run-to-failure", "pmspic")
    assert close(results["lifecycle"].total_cost, exact_cost(content))
    for blind in ("run-to-failure", "pmspic"):
        assert close(results[blind].total_cost, exact_cost(content, "run to failure"))


@pytest.mark.usefixtures("rough_estimates")
def test_a_finding_is_reported_with_its_range_given_the_life_so_far(cli, write):
    def record(day):
        found = [{"component": "a", "date": day, "fails_in": "3 to 9 months"}]
        return cli("plan", write(keys(part(), findings=found)), "--format", "json").json[
            "turbines"
        ][0]

    fresh, old = record("2027-01-01"), record("2026-07-01")
    assert (fresh["reason"], fresh["components"]) == ("finding", ["a"])
    assert fresh["remaining_life"]["a"]["p05"] in ("2027-03-31", "2027-04-01")
    assert fresh["remaining_life"]["a"]["p95"] in ("2027-09-30", "2027-10-01")
    median = 6.6917 * (np.log(2) + (6 / 6.6917) ** 3.7023) ** (1 / 3.7023) - 6
    days = (date.fromisoformat(old["remaining_life"]["a"]["p50"]) - date(2027, 1, 1)).days
    assert days == approx(median * 30.44, abs=1.5)


@pytest.mark.usefixtures("rough_estimates")
def test_the_option_is_a_finding_of_the_planning_date_and_beats_a_signal(write):
    write("turbine,component,date,value\nT,a,2026-06-01,3\nT,a,2026-12-20,15", "signals.csv")
    content = keys(
        part(degradation=SIGNAL),
        commissioned="2022-01-01",
        turbines=[{"id": "T"}],
        signals="signals.csv",
    )
    spec = load_spec(write(content))
    (sensed,) = plan(spec).turbines
    (found,) = plan(spec, findings=["T/a=2 to 4 years"]).turbines
    (stated,) = plan(
        load_spec(write(content | {"findings": [{"component": "a", "fails_in": "24 to 48"}]}))
    ).turbines
    assert (sensed.reason, found.reason) == ("signal", "finding")
    assert sensed.period < 6 < 12 < found.period == stated.period


def test_a_signals_forecast_is_that_of_simulated_paths(write):
    write("turbine,component,date,value\nT,a,2027-01-01,10", "signals.csv")
    known = SIGNAL | {"drift": {"mean": 0.05, "sd": 0}}
    content = keys(
        part(degradation=known, corrective=1, preventive=9),
        commissioned="2023-01-01",
        life=60,
        turbines=[{"id": "T"}],
        signals="signals.csv",
    )
    steps = np.random.default_rng(0).normal(0.05 / 100, 0.05 / 10, (4000, 1200))
    crossed = (np.cumsum(steps, axis=1).max(axis=1) >= np.log(2)).mean()
    assert plan(load_spec(write(content))).turbines[0].advice.failure_probability == approx(
        crossed, abs=0.025
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("detects", "alone", "with_age"), [(0.5, 374.69, 336.54), (0.8, 259.74, 256.45)]
)
def test_monitoring_costs_what_the_exact_recursion_with_alarms_gives(detects, alone, with_age):
    gearbox = part(132, 3, 150, 520, monitoring={"detects": detects, "warning": 6})
    content = keys(gearbox, life=300, lead_time=2, discount_rate=0.06)
    content["mobilization"] = {"mean": 45, "amplitude": 0.35}
    content["corrective_mobilization"] = {"mean": 75, "amplitude": 0.35}
    results = outcomes(content, "lifecycle", "run-to-failure", runs=25_000)
    assert close(results["run-to-failure"].total_cost, alone)
    assert close(results["lifecycle"].total_cost, with_age)
    assert close(plan(load(content)).saving.saving, alone - with_age)


@pytest.mark.long
def test_good_monitoring_makes_replacing_by_age_pointless_for_every_policy(cli, write):
    def content(detects):
        return keys(
            part(132, 3, 150, 520, monitoring={"detects": detects, "warning": 6}),
            life=300,
            mobilization=45,
        )

    assert "no longer pays" in cli("plan", write(content(0.95))).out
    assert "no longer pays" not in cli("plan", write(content(0.3))).out
    for each in outcomes(content(1), "pmspic", "renewal", "run-to-failure", runs=200).values():
        assert each.failures.mean < 0.01 < each.preventive_replacements.mean


def test_a_repair_must_earn_its_cost_back(cli, write):
    def record(life):
        gearbox = part(900, 50, corrective=200, corrective_downtime=2)
        spec = write(keys(gearbox, life=life, revenue=10, turbines=[{"id": "T", "failed": ["a"]}]))
        result = cli("plan", spec, "--format", "json").json
        return result["turbines"][0], result["expected_cost"]["mean"]

    (late, lost), (early, cost) = record(12), record(40)
    assert (late["status"], late["period"], lost) == ("not worth repairing", None, approx(120))
    # The month that it has stood is the first of its two months of downtime.
    assert (late["repair_cost"], late["repair_earns_back"]) == approx((205, 110 - 10))
    assert (early["status"], early["period"], early["repair_earns_back"]) == (
        "failed",
        1,
        approx(390 - 10),
    )
    assert cost == approx(205 + 20)


def test_a_repair_waits_for_a_cheaper_season_if_standing_costs_less():
    content = keys(part(900, 50), life=60, revenue=10, turbines=[{"id": "T", "failed": ["a"]}])
    content["corrective_mobilization"] = [100, 100, *[5] * 10]
    (only,) = plan(load(content)).turbines
    assert (only.status, only.period, only.advice.repair.lost_revenue) == ("waiting", 3, approx(30))
    for each in outcomes(content, "lifecycle", "nextpm", "run-to-failure", runs=2).values():
        assert (each.total_cost.mean, each.lost_revenue.mean) == approx((30 + 207, 30))
        assert (each.failures.mean, each.availability.mean) == approx((1, 57 / 60))


def test_retiring_stays_near_the_optimum_for_two_parts():
    content = keys(
        part(20, 3, 30, 120, age=5), part(30, 2, 10, 50, age=9), life=48, revenue=9, mobilization=15
    )
    followed = exact_cost(content, lifecycle(content))
    assert 1 - 1e-9 <= followed / exact_cost(content) < 1.01
    assert close(outcomes(content, "lifecycle")["lifecycle"].total_cost, followed)


@pytest.mark.slow
def test_booked_work_stays_put_and_the_rest_is_planned_around_it():
    content = keys(part(30, 3, age=4), part(30, 3, 30, 150, age=6), life=48, mobilization=40)
    booked = content | {"booked": [{"components": ["a"], "date": "2027-10-15"}]}
    (only,) = plan(load(booked | {"lead_time": 12})).turbines
    assert (only.status, only.reason, only.period, only.to_order) == (
        "booked",
        "booked",
        10,
        ("b",),
    )
    assert only.advice.components == ("a", "b")
    followed = exact_cost(booked, lifecycle(booked))
    assert exact_cost(content) < exact_cost(booked) <= followed < 1.01 * exact_cost(booked)
    assert close(plan(load(booked)).saving.expected_cost, followed)
    results = outcomes(booked, "lifecycle", "run-to-failure")
    assert close(results["lifecycle"].total_cost, followed)
    assert close(results["run-to-failure"].total_cost, exact_cost(booked, "run to failure"))


@pytest.mark.usefixtures("rough_estimates")
def test_a_finding_gets_its_own_visit_before_a_distant_booking(cli, write):
    content = keys(part(), part(), findings=[{"component": "b", "fails_in": "2 to 5"}])
    content["booked"] = [{"components": ["a"], "date": "2028-06-15"}]
    (only,) = cli("plan", write(content), "--format", "json").json["turbines"]
    assert (only["reason"], only["components"], only["booked"]) == (
        "finding",
        ["b"],
        {"a": "2028-06-15"},
    )
    assert "DTSTART;VALUE=DATE:20280615" in cli("plan", write(content), "--format", "ics").out


@pytest.mark.usefixtures("rough_estimates")
def test_a_booking_that_passes_unlogged_is_told_and_planned_afresh():
    content = keys(part(age=90), booked=[{"components": "a", "date": "2027-02-10"}])
    result = plan(load(content, as_of="2027-03-31"))
    assert (result.turbines[0].status, "planned afresh" in result.warnings[0]) == ("overdue", True)


@pytest.mark.long
@pytest.mark.usefixtures("rough_estimates")
def test_two_years_of_weekly_runs_bring_each_visit_once_near_its_first_date(write):
    ages = {"A": 70, "B": 38, "C": 31, "D": 25}
    fleet = [{"id": id, "ages": {"a": age}} for id, age in ages.items()]
    content = keys(
        part(),
        turbines=fleet,
        commissioned="2020-01-01",
        life=170,
        lead_time="10 weeks",
        replacements="log.csv",
    )
    log, booked, first_advised = ["turbine,component,date"], [], {}
    for week in range(105):
        today = date(2027, 1, 4) + timedelta(weeks=week)
        done = [each for each in booked if each["date"] <= today]
        log += [row for each in done if (row := f"{each['turbine']},a,{each['date']}") not in log]
        write("\n".join(log), "log.csv")
        spec = load_spec(write(content | {"booked": booked}), as_of=today)
        if not first_advised:
            first_advised = {
                each.turbine.id: spec.calendar.start(each.period) for each in plan(spec).turbines
            }
        result = plan(spec, due_within="1 week")
        assert not [each for each in result.warnings if "afresh" in each]
        for each in result.turbines:
            assert each.book_by >= today
            booked.append(
                {
                    "turbine": each.turbine.id,
                    "components": ["a"],
                    "date": spec.calendar.start(each.period),
                }
            )
    assert sorted(each["turbine"] for each in booked) == sorted(ages)
    assert {each["turbine"]: each["date"] for each in booked} == first_advised
    assert len(log) == 1 + len(ages)


def test_a_booked_repair_stays_put_and_its_cost_is_told():
    content = keys(part(900, 50), life=60, revenue=10, turbines=[{"id": "T", "failed": ["a"]}])
    content["booked"] = [{"components": "a", "date": "2028-04-05"}]
    result = plan(load(content))
    assert (result.turbines[0].status, result.turbines[0].period) == ("booked", 16)
    assert result.saving.expected_cost.mean == approx(160 + 207)
    assert "stands still until then" in result.warnings[0]


@pytest.mark.usefixtures("rough_estimates")
def test_a_part_that_joins_a_booking_or_overtakes_it_is_due():
    content = keys(part(), part(), booked=[{"components": "a", "date": "2027-02-20"}], lead_time=2)
    (joining,) = plan(load(content), findings=["b=3 to 6 months"], due_within="1 week").turbines
    assert (joining.status, joining.to_order, str(joining.book_by)) == (
        "booked",
        ("b",),
        "2027-01-01",
    )
    assert not plan(load(content), due_within="1 year").turbines
    overtaken = plan(load(content), findings=["a=1 to 3 weeks"], due_within="1 week")
    assert (len(overtaken.turbines), "probably fail before" in overtaken.warnings[0]) == (1, True)
