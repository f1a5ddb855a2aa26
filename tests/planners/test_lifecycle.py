import numpy as np
import pytest
from exact import exact_cost
from hypothesis import given, settings
from hypothesis import strategies as st
from support import WINTER_DEAR, keys, lifecycle, load, part, random_parts

from wmplan import load_spec, plan, simulate

PAPERS_PARTS = [(80, 3, 46.75, 202), (110, 2, 33.75, 150), (100, 3, 36.75, 162)]
# The grid of ages grows with each part, so the period does too.
PERIODS = {1: ("month", 1), 2: ("quarter", 3), 3: ("6 months", 6)}


def papers_parts(count, aged=False, **more):
    period, months = PERIODS[count]
    parts = [
        part(scale / months, *rest, age=(30, 60, 12)[index] * aged // months)
        for index, (scale, *rest) in enumerate(PAPERS_PARTS[:count])
    ]
    return keys(*parts, period=period, life=(144 if count == 3 else 240) // months, **more)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("count", "case"),  # one part is solved exactly, as the next test holds
    [
        (3, {}),
        (3, {"aged": True, "mobilization": 50}),
        (2, {"mobilization": [3 * cost for cost in WINTER_DEAR]}),
        (2, {"discount_rate": 0.08, "mobilization": 200}),
        (3, {"aged": True, "discount_rate": 0.05, "mobilization": WINTER_DEAR}),
    ],
)
def test_within_half_a_percent_of_the_optimum(count, case):
    content = papers_parts(count, **case)
    assert 1 - 1e-9 <= exact_cost(content, lifecycle(content)) / exact_cost(content) <= 1.005


@pytest.mark.slow
@settings(max_examples=12)
@given(
    random_parts(1, 1), st.integers(0, 60), st.sampled_from([0, 0.4]), st.sampled_from([0, 3, 40])
)
def test_one_part_is_solved_exactly(parts, extra, value_loss, revenue):
    parts[0]["value_loss"] = value_loss
    winter = [8 * cost for cost in WINTER_DEAR]
    content = keys(*parts, life=50, mobilization=WINTER_DEAR, discount_rate=0.09)
    content["corrective_mobilization"] = [cost + extra for cost in winter]
    content |= {"revenue": revenue} if revenue else {}
    best = exact_cost(content)
    assert exact_cost(content, lifecycle(content)) == pytest.approx(best, rel=1e-7)
    assert plan(load(content)).saving.expected_cost.mean == pytest.approx(best, rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize(
    "more",
    [
        {},
        {"revenue": 12},
        {"revenue": 12, "turbines": [{"id": "T", "failed": ["b"]}]},
        {"findings": [{"component": "a", "fails_in": "2 to 6"}]},
    ],
)
def test_the_estimated_costs_agree_with_exact_ones(more):
    content = papers_parts(2, aged=True, discount_rate=0.05, corrective_mobilization=40, **more)
    saving = plan(load(content)).saving
    exact = exact_cost(content, lifecycle(content))
    assert (
        abs(saving.expected_cost.mean - exact)
        < 3 * saving.expected_cost.standard_error
        < exact / 100
    )
    unplanned = exact_cost(content, "run to failure")
    assert saving.run_to_failure_cost.mean == pytest.approx(
        unplanned, rel=5e-3 if "revenue" in more else 1e-9
    )


def test_a_fleet_of_one_part_is_priced_exactly():
    fleet = [
        {"id": f"T{index}", "commissioned": f"{2010 + index % 5}-0{1 + index % 3}-01"}
        for index in range(700)
    ]
    spec = load(keys(turbines=fleet, mobilization=WINTER_DEAR))
    optimum = {
        each.remaining: exact_cost(
            keys(part(age=each.ages[0]), life=each.remaining, mobilization=WINTER_DEAR)
        )
        for each in spec.turbines[:15]
    }
    saving = plan(spec).saving
    assert saving.sampled_turbines < 700
    assert saving.expected_cost.mean == pytest.approx(
        sum(optimum[each.remaining] for each in spec.turbines)
    )


@pytest.mark.slow
def test_a_sampled_saving_agrees_with_simulating_every_turbine():
    fleet = [
        {"id": f"T{index}", "commissioned": f"{2010 + index % 15}-01-01", "ages": {"a": index // 3}}
        for index in range(40)
    ]
    fleet[3]["failed"] = ["a"]
    content = keys(part(27), part(37, 2), turbines=fleet, discount_rate="6%", mobilization=40)
    spec = load(content | {"period": "quarter", "life": 80})
    (simulated,) = simulate(spec, policies="lifecycle", runs=200).policies
    for seed in range(2):
        saving = plan(spec, seed=seed).saving
        assert saving.saving.standard_error < 0.003 * saving.expected_cost.mean
        for ours, theirs in [
            (saving.saving, simulated.saving),
            (saving.expected_cost, simulated.total_cost),
        ]:
            assert abs(ours.mean - theirs.mean) < 3 * np.hypot(
                ours.standard_error, theirs.standard_error
            )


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
        ("2027-03-29", "5 weeks", "month", "2027-05-03"),
        ("2027-03-01", "2 months", "month", "2027-05-01"),
        ("2027-03-02", "2 months", "month", "2027-05-02"),
        ("2026-12-31", "2 months", "month", "2027-02-28"),
        ("2027-03-29", "0", "month", "2027-03-29"),
        ("2027-03-29", "1", "quarter", "2027-06-29"),
        ("2027-03-29", "8 days", "week", "2027-04-06"),
    ],
)
@pytest.mark.usefixtures("rough_estimates")
def test_lead_time_counts_from_the_planning_date(as_of, lead_time, period, start):
    overdue = part("80 months", age="90 months")
    spec = load(keys(overdue, as_of=as_of, lead_time=lead_time, period=period, life="20 years"))
    (visit,) = plan(spec).to_dict()["turbines"]
    assert (str(visit["date"]), str(visit["book_by"])) == (start, as_of)


@pytest.mark.slow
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
