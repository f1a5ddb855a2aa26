"""The figures of `farm simulate`."""

import csv
from statistics import mean, stdev

import pytest
from cases import fleet, lasting, site
from printed import figure, means, pick
from pytest import approx
from support import keys, part

KINDS = ("farm_visit", "turbine_visit", "preventive", "corrective", "turbine_failure")
BOTH = ("--policy", "mc-cbom", "--policy", "reactive")


def farm(*parts, **more):
    return keys(
        *parts,
        farms={"north": {"visit_cost": 7, "revenue": 50}},
        crew={"horizon": 8, "late_cost": 1000, "turbine_failure_cost": 30},
        **{"turbines": fleet(1)} | more,
    )


@pytest.fixture
def simulate(cli, write):
    def run(spec, *more, length=8, format="json"):
        options = ("--length", length, "--step", 1, "--runs", 1, "--format", format)
        return cli("farm", "simulate", write(spec), *more, *options)

    return run


def test_the_books_of_a_planned_and_a_reactive_replacement(simulate):
    """The part is replaced in month 4, or fails in 5 and is repaired in 6. Either loses a month."""
    spec = farm(lasting(15, age=10))
    planned, reactive = simulate(spec, *BOTH).json["policies"]
    assert means(planned["expenditure_by_kind"], *KINDS) == (7, 5, 10, 0, 0)
    assert means(reactive["expenditure_by_kind"], *KINDS) == (7, 5, 0, 100, 30)
    money = ("revenue", "expenditure", "component_cost", "net_profit", "shortfall")
    assert means(planned, *money) == (350, 22, 10, 328, 0)
    assert means(reactive, *money) == (350, 142, 100, 208, 120)
    work = ("failures", "preventive_replacements", "unused_life", "batch_size", "availability")
    assert means(planned, *work) == (0, 1, 1, 1, 7 / 8)
    assert means(reactive, *work) == (1, 0, 0, 1, 7 / 8)

    page = simulate(spec, *BOTH, format="html")
    headings = ("Net profit", "Behind", "Revenue", "Spent", "Corrective", "Failures", "Available %")
    assert [figure(page, "reactive", each) for each in headings] == [
        208,
        120,
        350,
        142,
        100,
        1,
        87.5,
    ]


def test_a_part_that_joins_a_visit_is_replaced_a_month_early(simulate):
    spec = farm(lasting(15, age=10), lasting(15, age=9))
    (policy,) = simulate(spec, "--policy", "mc-cbom", length=5).json["policies"]
    assert means(policy, "batch_size", "unused_life") == (2, (1 + 2) / 2)
    names = ("preventive", "deviation", "initiated", "alone")
    assert [means(each, *names) for each in policy["components"]] == [(1, 0, 1, 0), (1, 1, 0, 0)]


def test_a_stop_in_closed_weather_is_free_and_repairs_nothing(simulate, write, tmp_path):
    """Two Januaries in three are calm, so the planner books the stormy one of 2027."""
    stormy = site(
        write, lambda day: 20 if (day.year, day.month) == (2027, 1) else 8, access={"max_wind": 15}
    )
    spec = farm(lasting(15), turbines=[{"id": "T1", "failed": ["a"]}], site=stormy)
    log = tmp_path / "events.csv"
    (policy,) = simulate(spec, "--policy", "reactive", "--events", log, length=4).json["policies"]
    assert means(policy["expenditure_by_kind"], *KINDS) == (7, 5, 0, 100, 0)
    assert means(policy, "revenue", "net_profit", "availability") == approx((100, -12, 0.5))
    events = [
        (*pick(row, "period", "event"), float(row["amount"]))
        for row in csv.DictReader(log.read_text().splitlines())
    ]
    assert sorted(each for each in events if each[1:] != ("revenue", 0)) == [
        ("1", "cancelled", 0),
        ("2", "corrective", -100),
        ("2", "farm_visit", -7),
        ("2", "turbine_visit", -5),
        ("3", "revenue", 50),
        ("4", "revenue", 50),
    ]


def test_the_standard_error_is_that_of_the_runs_in_the_log(cli, write, tmp_path):
    spec, log = write(farm(part(3, 1, 10, 100), turbines=fleet(3))), tmp_path / "events.csv"
    options = ("--policy", "reactive", "--length", 4, "--step", 4, "--runs", 4, "--seed", 1)
    result = cli("farm", "simulate", spec, *options, "--events", log, "--format", "json").json
    rows = list(csv.DictReader(log.read_text().splitlines()))
    profits = [sum(float(row["amount"]) for row in rows if row["run"] == run) for run in "1234"]
    assert stdev(profits) > 0
    assert pick(result["policies"][0]["net_profit"], "mean", "standard_error") == approx(
        (mean(profits), stdev(profits) / 4**0.5)
    )


def test_each_run_meets_the_weather_of_one_recorded_year(cli, write, tmp_path):
    """A day of March earns 480 in 2025, 1,200 in 2026 and 2,400 in 2027."""
    record = site(write, lambda day: {2025: 5, 2026: 8, 2027: 13}[day.year])
    farms, log = {"north": {"visit_cost": 7, "site": record}}, tmp_path / "events.csv"
    spec = write(keys(lasting(50), as_of="2030-03-01", farms=farms, crew={"horizon": 2}))
    options = "--policy", "reactive", "--length", 1, "--step", 1, "--runs", 20, "--jobs", 1
    assert cli("farm", "simulate", spec, *options, "--events", log).code == 0
    earned = {round(float(row["amount"])) for row in csv.DictReader(log.read_text().splitlines())}
    assert earned == {31 * 480, 31 * 1200, 31 * 2400}


def test_a_new_parts_signal_foretells_its_failure_as_the_first_ones_did(simulate):
    """A steady rise of 1 a month passes 6.5 in month 7, so two parts are replaced in 15 months."""
    degradation = {
        "model": "linear",
        "threshold": 6.5,
        "intercept": {"mean": 0, "sd": 1e-3},
        "drift": {"mean": 1, "sd": 0.01},
        "noise": 1e-3,
    }
    spec = farm({"degradation": degradation, "preventive_cost": 10, "corrective_cost": 100})
    (policy,) = simulate(spec, "--policy", "mc-cbom", length=15).json["policies"]
    assert means(policy, "preventive_replacements", "failures") == (2, 0)
