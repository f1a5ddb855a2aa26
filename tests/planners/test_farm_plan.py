"""The crew's schedule against brute force, OR-Tools and sums worked out by hand."""

from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from farm_definitions import every_schedule
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CREW, keys, load, part
from test_site import CURVE, DAYS, record

from wmplan import farm_plan, load_spec
from wmplan.deadline import Deadline
from wmplan.papers.synthetic import write_farms
from wmplan.planners.farm import checker
from wmplan.planners.farm.bound import Multipliers, Relaxation
from wmplan.planners.farm.condition import Condition
from wmplan.planners.farm.cost_model import CostModel
from wmplan.planners.farm.crew import is_feasible
from wmplan.planners.farm.planner import solve
from wmplan.planners.farm.problem import AWAY, Schedule
from wmplan.planners.farm.turbines import Turbines
from wmplan.planners.registry import CREW_RULES

seeds, policies = st.integers(0, 10**6), st.sampled_from(list(CREW_RULES))


def random_keys(seed, turbines=2, parts=2, farms=2, horizon=3):
    random = np.random.default_rng(seed)

    def some(low, high, size=None):
        return np.asarray(random.integers(low, high + 1, size)).tolist()

    names, places = "abc"[:parts], "xyz"[:farms]
    return keys(
        *(part(some(6, 12), some(2, 5), some(2, 9), some(10, 60)) for _ in names),
        mobilization=some(0, 6, 12),
        turbines=[
            {
                "id": f"T{index}",
                "farm": places[index % farms],
                "ages": {name: some(0, 12) for name in names},
                "failed": [name for name in names if random.random() < 0.2],
            }
            for index in range(turbines)
        ],
        farms={
            name: {
                "visit_cost": some(0, 9),
                "revenue": some(0, 9, 12),
                "closed": some(1, 2 * horizon, 1),
            }
            for name in places
        },
        crew={
            "horizon": horizon,
            "capacity": some(1, 2),
            "travel": {a: {b: some(0, 1 + farms // 3 * 3) for b in places} for a in places},
            "at": places[some(0, farms - 1)],
            "turbine_failure_cost": some(0, 90),
            "min_reliability": 0.6,
            "late_cost": some(0, 9),
        },
    )


def random_problem(seed, policy, *size, **named):
    spec = load(random_keys(seed, *size, **named))
    return CostModel(spec).problem(Condition.of(spec), CREW_RULES[policy])


def brute_force(problem):
    best, shape = np.inf, problem.failed.shape
    for crew in map(np.array, product(range(AWAY, problem.farms), repeat=problem.periods)):
        days = [[*np.flatnonzero(crew == farm), problem.periods] for farm in problem.farm_of]
        for work in product(*(own for own in days for _ in range(problem.parts))):
            schedule = Schedule(crew, np.reshape(work, shape))
            if not checker.violations(problem, schedule):
                best = min(best, checker.total(problem, schedule))
    return best


@pytest.mark.slow
@given(seeds, st.sampled_from([(2, 2, 2), (3, 1, 3), (2, 2, 1), (3, 1, 1)]), st.booleans())
def test_the_plan_against_brute_force_from_the_definitions(seed, size, is_binding):
    content = random_keys(seed, *size)
    if is_binding:
        del content["crew"]["late_cost"]
    outcomes = list(every_schedule(content))
    for solver in ("scip", "auto"):
        result = farm_plan(load(content), solver=solver)
        ours = Counter(
            {(each.turbine, each.component): each.late_by for each in [*result.work, *result.left]}
        )
        others = [
            cost
            for lateness, cost in outcomes
            if not is_binding or all(late <= ours[part] for part, late in lateness.items())
        ]
        assert result.certificate.cost == pytest.approx(min(others), rel=1e-6)
        if is_binding and any(not any(lateness.values()) for lateness, _ in outcomes):
            assert not ours.total()


@pytest.mark.slow
@given(seeds, policies, st.sampled_from([(2, 2, 2), (1, 3, 1), (3, 1, 3), (2, 2, 1)]))
def test_every_solver_against_brute_force(seed, policy, size):
    problem = random_problem(seed, policy, *size)
    best = brute_force(problem)
    for solver in ("scip", "cp-sat", "benders"):
        proof = solve(problem, solver, 0, Deadline()).certificate
        assert (proof.status, proof.cost) == ("optimal", pytest.approx(best, rel=1e-6))
    fast = solve(problem, "auto", 0, Deadline()).certificate
    assert fast.lower_bound - 1e-6 <= best <= fast.cost + 1e-6


@pytest.mark.long
@settings(max_examples=6)
@given(seeds, policies, st.integers(2, 3))
def test_the_bound_holds_on_longer_horizons(seed, policy, farms):
    problem = random_problem(seed, policy, turbines=4, parts=2, farms=farms, horizon=8)
    best, fast = (solve(problem, each, 0, Deadline()).certificate for each in ("scip", "auto"))
    assert fast.lower_bound - 1e-6 <= best.cost <= fast.cost + 1e-6 <= 1.02 * best.cost + 1e-6


@given(seeds)
def test_the_crew_earns_no_less_than_the_turbines_pay(seed):
    """This is what makes any prices a bound."""
    problem, random = random_problem(seed, "mc-cbom", 3, 2, 1, 7), np.random.default_rng(seed)
    problem = replace(problem, capacity=3, travel=np.array([[3]]))
    relaxation = Relaxation(problem, Turbines(problem, np.s_[:], chain=True))
    on_work = random.random((2, 7, 3))
    earnings = relaxation.earnings(Multipliers(np.zeros((7, 3)), np.zeros((1, 7)), on_work))
    stops = np.sort(random.choice(7, 3, replace=False))
    lags = [0, *(lag if lag <= relaxation.stays else 0 for lag in np.diff(stops))]
    assert earnings[lags, 0, stops].sum() >= on_work[:, stops].max(axis=1).sum() - 1e-9


def test_the_costs_of_a_schedule_worked_out_by_hand():
    content = keys(
        part(10, 1, 4, 9),
        part(10, 1, 5, 20),
        turbines=[{"id": "T", "ages": {"b": 3}, "failed": ["a"]}],
        farms={"x": {"visit_cost": 7, "revenue": 2}},
        crew={
            "horizon": 4,
            "turbine_failure_cost": 100,
            "late_cost": 3,
            "min_reliability": 0.85,
            "cost_weight": 6,
        },
    )
    spec = load(content)
    problem = CostModel(spec).problem(Condition.of(spec), CREW_RULES["mc-cbom"])
    survival = np.exp(-np.arange(5) / 10)
    rate = (5 + 15 * (1 - survival[4])) / (3 + np.trapezoid(survival))
    assert checker.price(
        problem, Schedule(np.array([AWAY, 0, AWAY, 0]), np.array([[1, 3]]))
    ) == pytest.approx(
        {
            "farm_visits": 14,
            "turbine_visits": 10,
            "maintenance": 9 + 6 * rate,
            "deferred": 0,
            "deferred_visits": 0,
            "late": 2 * 3,
            "lost_revenue": 3 * 2,
            "risk": 100 * (survival[2] - survival[4]),
        }
    )


@pytest.mark.parametrize(
    ("crew", "work", "change", "rule"),
    [
        ([0, 1, AWAY], [[0, 3], [1, 3]], {}, "no time to travel"),
        ([1, AWAY, AWAY], [[3, 3], [0, 3]], {}, "does not start"),
        ([AWAY] * 3, [[0, 3], [3, 3]], {}, "without the crew"),
        ([0, AWAY, AWAY], [[0, 3], [3, 3]], {"capacity": 0}, "capacity"),
        ([0, AWAY, AWAY], [[3, 3], [3, 3]], {"open": np.zeros((2, 3), bool)}, "closed"),
        ([0, AWAY, AWAY], [[0, 0], [3, 3]], {"policy": CREW_RULES["sc-cbm1"]}, "share a visit"),
        ([0, AWAY, AWAY], [[0, 3], [3, 3]], {"policy": CREW_RULES["bc-cbom1"]}, "split"),
    ],
)
def test_the_checker_refuses(crew, work, change, rule):
    rules = {
        "travel": 1 - np.eye(2, dtype=int),
        "ready": np.array([0, 1]),
        "open": np.ones((2, 3), bool),
    }
    problem = replace(random_problem(0, "mc-cbom"), **rules | change)
    (broken,) = checker.violations(problem, Schedule(np.array(crew), np.array(work)))
    assert rule in broken
    assert is_feasible(problem, np.array(crew)) == (
        rule not in ("no time to travel", "does not start", "closed")
    )


def test_the_example_is_repeatable_and_adds_up(cli):
    result = cli("farm", "plan", CREW, "--failed", "T007/rotor", "--format", "json").json
    assert sum(result["costs"].values()) == pytest.approx(result["total_cost"])
    assert result["gap"] < 0.005
    repair = next(each for each in result["work"] if each["kind"] == "corrective")
    assert (repair["turbine"], repair["component"], repair["reason"]) == ("T007", "rotor", "failed")
    assert result == cli("farm", "plan", CREW, "--failed", "T007/rotor", "--format", "json").json


@pytest.mark.slow
def test_a_binding_capacity_is_kept_with_a_small_gap(tmp_path):
    spec = load_spec(write_farms(tmp_path, turbines=60, horizon=40), settings=["crew.capacity=4"])
    result, hurried = farm_plan(spec), farm_plan(spec, time_limit=0)
    assert max(stop.turbines for stop in result.crew) == 4
    assert result.certificate.gap < 0.02
    assert hurried.certificate.lower_bound <= result.certificate.cost <= hurried.certificate.cost
    assert hurried.work
    assert "time limit" in hurried.warnings[-1]


def test_new_turbines_get_an_empty_plan(cli, write):
    spec = write(keys(farms={"x": {"visit_cost": 500, "revenue": 9}}))
    result = cli("farm", "plan", spec, "--format", "json").json
    assert (result["crew"], result["work"], result["status"]) == ([], [], "optimal")
    assert "farm plan" in cli("plan", spec).err


def test_closed_periods_advance_with_the_planning_date():
    closed = [3, "5 to 6", "2027-09-10", ["2027-11-20", "2027-12-02"]]
    spec = load(
        keys(farms={"x": {"visit_cost": 1, "revenue": 1, "closed": closed}}), as_of="2027-03-01"
    )
    assert (np.flatnonzero(~CostModel(spec).open[0]) + 1).tolist() == [1, 3, 4, 7, 9, 10]


def test_a_record_that_covers_the_horizon_is_a_forecast(write):
    files = {"weather": "w.csv", "power_curve": "c.csv", "price": 50, "access": {"max_wind": 12}}
    write(record(row=lambda day: 13 if day == DAYS[1] else 8), "w.csv")
    write(CURVE, "c.csv")
    content = keys(
        period="day",
        as_of="2019-01-01",
        site=files,
        farms={"x": {"visit_cost": 1}},
        crew={"horizon": 3},
    )
    recorded, later = (
        CostModel(load_spec(write(content), as_of=day)) for day in ("2019-01-01", "2022-01-01")
    )
    assert recorded.revenue[0] == pytest.approx([1200, 2400, 1200])
    assert recorded.open[0].tolist() == [True, False, True]
    assert later.revenue[0] == pytest.approx([1200 * 63 / 62] * 3)
    assert later.open.all()


def test_the_milp_refuses_a_fleet_that_it_cannot_hold(cli, tmp_path):
    result = cli("farm", "plan", write_farms(tmp_path, turbines=90), "--solver", "scip")
    assert result.code == 2
    assert "limit" in result.err


def alarms(write, readings, **crew):
    """Turbines whose gearboxes all read 2 in November, and these values in December."""
    signal = {"threshold": 20, "intercept": {"mean": 0, "sd": 0.3}, "noise": 0.05}
    signal["drift"] = {"mean": 0.05, "sd": 0.05}
    rows = [
        f"T{index},gearbox,{day},{value}"
        for index, last in enumerate(readings)
        for day, value in (("2026-11-17", 2), ("2026-12-20", last))
    ]
    write("\n".join(["turbine,component,date,value", *rows]), "signals.csv")
    content = keys(
        components={
            "gearbox": {"preventive_cost": 150, "corrective_cost": 520, "degradation": signal}
        },
        commissioned="2026-01-01",
        mobilization=45,
        turbines=[{"id": f"T{index}"} for index in range(len(readings))],
        signals="signals.csv",
        farms={"x": {"visit_cost": 20, "revenue": 30}},
        crew=crew,
    )
    return {each.turbine: each.period for each in farm_plan(load_spec(write(content))).work}


def test_a_worse_reading_is_never_served_later(write):
    periods = [alarms(write, [reading])["T0"] for reading in (2.5, 4, 15, 19, 25)]
    assert periods == sorted(periods, reverse=True)
    assert periods[-1] == 1 < periods[0]


def test_where_not_every_deadline_can_be_met_the_worst_part_goes_first(write):
    assert alarms(write, [15, 19, 16.5], capacity=1) == {"T1": 1, "T2": 2, "T0": 3}


def test_deferred_work_bears_its_share_of_a_visit():
    fleet = [{"id": "A"}, {"id": "B"}]
    farms = {"x": {"visit_cost": 40, "revenue": 3}}
    content = keys(part(), part(), part(), turbines=fleet, farms=farms, mobilization=[9, 7] * 6)
    result = farm_plan(load(content | {"crew": {"horizon": 3}}))
    assert result.costs["deferred_visits"] == pytest.approx(6 * (7 + 40 / 2 + 3) / 2)


def test_a_dear_visit_is_not_escaped_beyond_the_horizon():
    content = keys(
        part(age=70),
        mobilization=900,
        farms={"x": {"visit_cost": 900, "revenue": 1}},
        crew={"late_cost": 0},
    )
    assert farm_plan(load(content)).work


def test_no_work_is_planned_after_a_turbines_end():
    content = keys(part(age=20), farms={"x": {"visit_cost": 1, "revenue": 1}}, crew={"horizon": 40})
    assert farm_plan(load(content)).work
    assert not farm_plan(load(content | {"life": 10})).work


def test_failed_and_late_work_is_always_due():
    fleet = [{"id": "A", "failed": ["a"]}, {"id": "B", "ages": {"a": 150}}]
    farms = {"x": {"visit_cost": 1, "revenue": 9, "closed": ["1 to 6"]}}
    result = farm_plan(load(keys(part(), turbines=fleet, farms=farms)), due_within="1 month")
    assert {(each.turbine, each.period) for each in result.work} == {("A", 7), ("B", 7)}
    assert [stop.period for stop in result.crew] == [7]


@pytest.mark.slow
def test_the_order_of_the_registers_rows_changes_nothing(tmp_path):
    path = write_farms(tmp_path, turbines=30, horizon=20)
    results = []
    for _ in range(2):
        result = farm_plan(load_spec(path, settings=["crew.capacity=3"]))
        results.append((result.work, result.costs))
        for file in tmp_path.glob("*.csv"):
            header, *rows = file.read_text().splitlines()
            file.write_text("\n".join([header, *rows[::-1]]))
    assert results[0] == results[1]
