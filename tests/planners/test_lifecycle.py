import numpy as np
import pytest
from full_dp import full_dp
from hypothesis import given
from hypothesis import strategies as st
from support import WINTER_DEAR, keys, load, part, random_parts, turbine

from wmplan import load_spec, plan, simulate
from wmplan.planners.lifecycle.parts import solve_wear
from wmplan.planners.lifecycle.planner import Lifecycle
from wmplan.planners.lifecycle.visits import VisitPlanner
from wmplan.planners.policy import RunToFailure
from wmplan.simulation.saving import run_to_failure_costs

PAPERS_PARTS = [(80, 3, 46.75, 202), (110, 2, 33.75, 150), (100, 3, 36.75, 162)]
# The grid of ages grows with each part, so the period does too.
PERIODS = {1: "month", 2: "quarter", 3: "6 months"}


def papers_parts(count, aged=False, **more):
    parts = [
        part(f"{scale} months", *rest, age=f"{(30, 60, 12)[index] * aged} months")
        for index, (scale, *rest) in enumerate(PAPERS_PARTS[:count])
    ]
    life = "12 years" if count == 3 else "20 years"
    return load(keys(*parts, period=PERIODS[count], life=life, **more))


@pytest.mark.parametrize("count", [1, 2, 3])
@pytest.mark.parametrize(
    "case",
    [
        {},
        {"aged": True, "mobilization": 50},
        {"mobilization": [3 * cost for cost in WINTER_DEAR]},
        {"discount_rate": "8%", "mobilization": 200},
        {"aged": True, "discount_rate": "5%", "mobilization": WINTER_DEAR},
    ],
)
def test_within_half_a_percent_of_the_optimum(count, case):
    spec = papers_parts(count, **case)
    problem, ages = spec.problem(), spec.turbines[0].ages
    excess = full_dp(problem, ages, Lifecycle(problem).planner(spec.life)) / full_dp(problem, ages)
    assert 1 - 1e-9 <= excess <= 1.005


@given(random_parts(1, 1), st.integers(0, 60), st.sampled_from([0, 0.4]))
def test_one_part_is_solved_exactly(parts, extra, value_loss):
    parts[0]["value_loss"] = value_loss
    spec = load(
        keys(*parts, life=50, mobilization=WINTER_DEAR, corrective_mobilization=15 + extra)
        | {"discount_rate": "9%"}
    )
    problem, ages = spec.problem(), spec.turbines[0].ages
    followed = full_dp(problem, ages, Lifecycle(problem).planner(50))
    assert followed == pytest.approx(full_dp(problem, ages), rel=1e-7)


def test_simulated_costs_agree_with_exact_ones():
    spec = papers_parts(2, aged=True, discount_rate="5%", corrective_mobilization=40)
    problem, ages = spec.problem(), spec.turbines[0].ages
    saving = plan(spec).saving
    unplanned = full_dp(problem, ages, RunToFailure())
    assert run_to_failure_costs(problem, list(spec.turbines)) == pytest.approx([unplanned])
    assert saving.run_to_failure_cost.mean == pytest.approx(unplanned)
    exact = full_dp(problem, ages, Lifecycle(problem).planner(spec.life))
    assert (
        abs(saving.expected_cost.mean - exact)
        < 3 * saving.expected_cost.standard_error
        < exact / 300
    )


def test_a_large_fleet_is_sampled_without_bias():
    dates = [f"{2010 + index % 15}-01-01" for index in range(90)]
    fleet = [{"id": f"T{index}", "commissioned": day} for index, day in enumerate(dates)]
    spec = load(keys(turbines=fleet))
    problem = spec.problem()
    optimum = {
        each.remaining: full_dp(problem.until(each.remaining), each.ages)
        for each in spec.turbines[:15]
    }
    saving = plan(spec).saving
    exact = sum(optimum[each.remaining] for each in spec.turbines)
    assert saving.sampled_turbines < 90
    assert saving.expected_cost.mean == pytest.approx(exact)  # one part is priced exactly


@pytest.mark.parametrize("failed", [[], ["T3/a"]])
def test_a_sampled_saving_agrees_with_simulating_every_turbine(failed):
    fleet = [
        {"id": f"T{index}", "commissioned": f"{2010 + index % 15}-01-01", "ages": {"a": index}}
        for index in range(40)
    ]
    fleet[3]["failed"] = ["a"] * len(failed)
    spec = load(keys(part(), part(110, 2), turbines=fleet, discount_rate="6%", mobilization=40))
    (simulated,) = simulate(spec, policies="lifecycle", runs=1500).policies
    for seed in range(3):
        saving = plan(spec, seed=seed).saving
        assert saving.saving.standard_error < 0.02 * saving.saving.mean
        for ours, theirs in [
            (saving.saving, simulated.saving),
            (saving.expected_cost, simulated.total_cost),
        ]:
            assert abs(ours.mean - theirs.mean) < 3 * np.hypot(
                ours.standard_error, theirs.standard_error
            )


def test_the_stopping_formula_reproduces_the_recursion():
    problem = turbine("discount_rate=7%", "components.rotor.value_loss=0.2").problem()
    wear = solve_wear(problem, 1, 0.5)
    for now in (0, 77, 230):
        virtual_when_new = wear.outlook(now, np.full((1, 4), now))[2][..., 0]
        assert virtual_when_new == pytest.approx(np.zeros((1, 4)), abs=1e-8)


def test_tabulated_and_computed_plans_are_the_same():
    wear = solve_wear(turbine().problem(), 1, 0.5)
    ages = np.random.default_rng(0).integers(0, 90, (50, 4))
    plans = [
        VisitPlanner(wear, wear.when_new.sum(axis=0), foreseen=foreseen).next_visit(90, ages)
        for foreseen in (10**6, -(10**6))
    ]
    assert np.array_equal(plans[0][0], plans[1][0])
    assert np.array_equal(plans[0][1], plans[1][1])


def test_a_turbine_is_planned_the_same_alone_as_in_a_fleet():
    young = {"id": "young", "commissioned": "2025-03-01"}
    old = {"id": "old", "commissioned": "2018-03-01", "ages": {"a": 10}}
    spec = keys(part(), part(110, 2), mobilization=WINTER_DEAR, discount_rate="6%")
    together = {
        each.turbine.id: each.advice
        for each in plan(load(spec | {"turbines": [young, old]})).turbines
    }
    alone = plan(load(spec | {"turbines": [old]})).turbines[0].advice
    assert (alone.period, alone.components) == (together["old"].period, together["old"].components)
    assert alone.cost_to_go == pytest.approx(together["old"].cost_to_go)


def test_failure_probability_and_cost_are_the_visits_own():
    advice = plan(load(keys(part(age=10, value_loss=0.1)))).turbines[0].advice
    age = 10 + advice.period
    assert advice.failure_probability == pytest.approx(1 - np.exp((10 / 80) ** 3 - (age / 80) ** 3))
    assert advice.cost == pytest.approx(5 + 46.75 + 0.1 * age)
    assert advice.as_good[0] < advice.period < advice.as_good[1]


def test_lead_time_holds_back_overdue_work():
    advice = plan(load(keys(part(age=90), lead_time="3 months"))).turbines[0].advice
    assert (advice.period, advice.overdue, advice.as_good[0]) == (4, True, 4)


def test_a_repair_takes_old_parts_along_and_leaves_young_ones():
    spec = load(keys(part(), part(age=60), part(age=2), corrective_mobilization=20))
    advice = plan(spec, failed=["a"]).turbines[0].advice
    assert (advice.period, advice.components) == (1, ("a", "b"))
    assert advice.cost == pytest.approx(20 + 202 + 46.75)


@pytest.mark.parametrize(
    ("hopeless", "reason"),
    [
        (part(shape=1), "wear out"),
        (part(shape=0.8), "wear out"),
        (part(preventive=202), "not below"),
    ],
)
def test_run_to_failure_is_advised_with_its_reason(hopeless, reason):
    result = plan(load(keys(hopeless | {"age": 100})))
    assert result.turbines[0].period is None
    assert reason in result.run_to_failure["a"]
    assert result.saving.saving.mean == 0 < result.saving.expected_cost.mean < np.inf


def test_a_part_far_past_its_scale_is_replaced_at_once_with_a_warning():
    result = plan(load(keys(part(scale=10, shape=6, age=3000), part())))
    assert result.turbines[0].period == 1
    assert any("history is probably missing" in warning for warning in result.warnings)


def test_a_scale_of_one_period_gives_a_result_and_a_warning():
    result = plan(load(keys(part(scale=1), life=40)))
    assert 0 < result.saving.expected_cost.mean < np.inf
    assert any("too coarse" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("as_of", "lead_time", "period", "start"),
    [
        ("2027-03-29", "5 weeks", "month", "2027-06-01"),
        ("2027-03-01", "2 months", "month", "2027-05-01"),
        ("2027-03-02", "2 months", "month", "2027-06-01"),
        ("2026-12-31", "2 months", "month", "2027-03-01"),
        ("2027-03-29", "0", "month", "2027-03-01"),
        ("2027-03-29", "1", "quarter", "2027-07-01"),
        ("2027-03-29", "8 days", "week", "2027-04-12"),
    ],
)
def test_lead_time_counts_from_the_planning_date(as_of, lead_time, period, start):
    overdue = part("80 months", age="90 months")
    spec = load(keys(overdue, as_of=as_of, lead_time=lead_time, period=period, life="20 years"))
    assert str(spec.calendar.start(plan(spec).turbines[0].period)) == start


def test_work_is_due_when_it_must_be_ordered_and_overdue_work_always():
    fleet = [{"id": "overdue", "ages": {"a": 90}}, {"id": "later", "ages": {"a": 30}}]
    spec = load(keys(part(), turbines=fleet, lead_time="4 months"))
    ordered_in = plan(spec).turbines[1].period - 1 - 4  # months from today

    def due(months):
        return [each.turbine.id for each in plan(spec, due_within=f"{months} months").turbines]

    assert due(0) == due(ordered_in) == ["overdue"]
    assert due(ordered_in + 1) == ["overdue", "later"]


def test_a_future_decommissioning_ends_the_life(write):
    write("id,commissioned,decommissioned\nA,2022-01-01,2028-01-01\nB,2022-01-01,", "fleet.csv")
    spec = load_spec(write(keys(part(144, 3, 180, 620), life=300, turbines="fleet.csv")))
    assert [each.remaining for each in spec.turbines] == [12, 240]
    assert [(each.turbine.id, bool(each.period)) for each in plan(spec).turbines] == [
        ("B", True),
        ("A", False),
    ]


def test_a_part_that_joins_a_visit_is_not_also_told_to_run_to_failure():
    result = plan(
        load(keys(part(144, 3, 180, 900), part(120, 4, 10, 10), life=300, mobilization=200))
    )
    assert (result.turbines[0].advice.components, result.run_to_failure) == (("a", "b"), {})
