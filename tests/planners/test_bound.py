"""The planner and the chain bound, on either side of the exact optimum."""

import numpy as np
import pytest
from exact import exact_cost, random_turbine
from hypothesis import given, settings
from hypothesis import strategies as st
from support import TURBINE, WINTER_DEAR, keys, lifecycle, load, part, turbine

from wmplan import plan
from wmplan.domain.cohort import Cohort
from wmplan.planners.lifecycle import fleet_bound as bounds
from wmplan.planners.lifecycle.bound import bound_by_age, bound_of_a_turbine
from wmplan.planners.lifecycle.fleet_bound import lower_bound


@pytest.mark.long
def test_the_planner_is_close_to_the_optimum_on_random_turbines():
    cases = [random_turbine(seed, quarters=30 - 14 * (seed % 2)) for seed in range(200, 216)]
    gaps = [exact_cost(case, lifecycle(case)) / exact_cost(case) - 1 for case in cases]
    assert min(gaps) > -1e-9
    assert np.mean(gaps) < 0.001
    assert max(gaps) < 0.013


def costs_to_go_of_two_parts(life, oldest):
    """By the period just ended and both ages, at best. For the spec of the next test."""
    ages = np.arange(oldest + life + 2)
    fails_a, fails_b = (
        -np.expm1((ages / scale) ** shape - ((ages + 1) / scale) ** shape)
        for scale, shape in [(24, 3), (36, 2)]
    )
    to_go = {life: np.zeros((len(ages), len(ages)))}
    for now in range(life, 0, -1):
        kept, both = np.roll(to_go[now], (-1, -1), (0, 1)), 60 + to_go[now][0, 0]
        only_a = 60 + np.roll(to_go[now][:1], -1)
        only_b = 60 + np.roll(to_go[now][:, :1], -1)
        with_a, with_b = np.minimum(only_a, 30 + both), np.minimum(only_b, 46.75 + both)
        working = np.minimum(kept, np.minimum(46.75 + with_a, 30 + with_b))
        if_a_works = (1 - fails_b) * working + fails_b * (120 + with_b)
        if_a_fails = 202 + (1 - fails_b) * with_a + fails_b * (120 + both)
        to_go[now - 1] = if_a_works + fails_a[:, None] * (if_a_fails - if_a_works)
    return to_go


def test_the_advice_lists_the_parts_that_are_best_replaced_at_its_visit():
    ages = {f"T{a}-{b}": (a, b) for a in range(10, 22, 3) for b in range(25)}
    fleet = [{"id": id, "ages": {"a": a, "b": b}} for id, (a, b) in ages.items()]
    content = keys(
        part(24), part(36, 2, 30, 120), period="quarter", life=50, mobilization=60, turbines=fleet
    )
    to_go, regrets = costs_to_go_of_two_parts(50, 25), []
    for visit in plan(content).to_dict()["turbines"]:
        after, (a, b) = to_go[visit["period"]], np.add(ages[visit["id"]], visit["period"])
        costs = {"a": 46.75 + after[0, b], "b": 30 + after[a, 0], "ab": 76.75 + after[0, 0]}
        regrets.append(costs["".join(visit["components"])] - min(costs.values()))
        assert visit["cost"] == 60 + sum(
            {"a": 46.75, "b": 30}[name] for name in visit["components"]
        )
    assert max(regrets) < 1e-9


any_part = st.builds(
    part,
    st.floats(2, 15),
    st.floats(0.5, 5),
    st.integers(0, 80),
    st.integers(0, 200),
    age=st.integers(0, 12),
    value_loss=st.sampled_from([0, 1.5]),
)


@pytest.mark.slow
@settings(max_examples=80)
@given(
    st.lists(any_part, min_size=1, max_size=3),
    st.sampled_from([0, 5, 60, [6 * cost for cost in WINTER_DEAR]]),
    st.integers(0, 150),
    st.sampled_from(
        [
            {},
            {"findings": [{"component": "a", "fails_in": "1 to 5"}]},
            {"turbines": [{"id": "T", "failed": ["a"]}]},
            {"booked": [{"components": ["a"], "date": "2027-04-10"}]},
            {"discount_rate": 0.2},
        ]
    ),
)
def test_the_bound_never_exceeds_the_optimum(parts, visit, corrective_visit, more):
    content = keys(
        *parts, life=9, mobilization=visit, corrective_mobilization=corrective_visit, **more
    )
    assert lower_bound(load(content)).cost <= exact_cost(content) * (1 + 1e-9) + 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_is_close_below_the_optimum(seed):
    case = random_turbine(seed, quarters=18)
    assert 0.98 < lower_bound(load(case)).cost / exact_cost(case) <= 1


@pytest.mark.parametrize(("visit", "one_pass"), [(5, 1023.4422), (50, 1281.2746)])
def test_reference_values(visit, one_pass):
    spec = turbine(f"mobilization={visit}")
    cohort = Cohort.of(spec.in_service)
    assert bound_of_a_turbine(spec.problem(), cohort, 1) == pytest.approx(one_pass, abs=1e-4)
    assert bound_by_age(spec.problem(), cohort.state.ends, cohort.state.ages) == pytest.approx(
        one_pass, abs=1e-4
    )


@pytest.mark.parametrize("effort", [1, 1e9], ids=["shared", "each by itself"])
def test_a_mixed_fleet_is_bounded_turbine_by_turbine(monkeypatch, effort):
    monkeypatch.setattr(bounds, "_USUAL_EFFORT", effort)
    seasons, optimum, fleet = [3 * cost for cost in WINTER_DEAR], 0, []
    for number, (life, age, price) in enumerate(
        [(20, 0, 40), (16, 5, 40), (15, 9, 40), (12, 3, 70), (20, 0, 40)]
    ):
        failed = ["b"] * (number == 2)
        fleet.append(
            {
                "id": f"T{number}",
                "life": life,
                "ages": {"a": age},
                "failed": failed,
                "type": str(price),
            }
        )
        parts = part(10, 3, price, age=age), part(14, 2, 30, 150)
        optimum += exact_cost(
            keys(
                *parts,
                period="quarter",
                life=life,
                mobilization=seasons,
                turbines=[{"failed": failed}],
            )
        )
    types = {"40": {}, "70": {"components": {"a": {"preventive_cost": 70}}}}
    content = keys(
        part(10, 3, 40),
        part(14, 2, 30, 150),
        period="quarter",
        mobilization=seasons,
        turbines=fleet,
        types=types,
    )
    assert 0.98 < lower_bound(load(content)).cost / optimum <= 1


@pytest.mark.slow
def test_simulate_prints_the_bound_and_the_gap(cli):
    arguments = "simulate", TURBINE, "--policy", "lifecycle", "--runs", 4000
    result = cli(*arguments, "--format", "json").json
    bound, cost = result["lower_bound"], result["policies"][0]["total_cost"]
    gap, error = 100 * (cost["mean"] / bound - 1), 100 * cost["standard_error"] / bound
    assert 0.99 * 1035.8 < bound < 1035.8  # the optimum, by the full recursion
    assert (
        f"less than {bound:,.0f} k$ on average, so lifecycle is within {gap:.1f} ± {error:.1f}%"
        in " ".join(cli(*arguments).out.split())
    )


@pytest.mark.parametrize(
    ("more", "why"),
    [
        ({"campaign": {"cost": 9}}, "share a crane"),
        ({"revenue": 9}, "lets a failed turbine stand"),
        ({"components": {"a": part(monitoring={"detects": 0.8, "warning": 3})}}, "monitoring"),
    ],
)
def test_there_is_no_bound_where_it_is_not_proved(cli, write, more, why):
    arguments = "simulate", write(keys(life=24) | more), "--policy", "lifecycle", "--runs", 5
    assert cli(*arguments, "--format", "json").json["lower_bound"] is None
    assert why in " ".join(cli(*arguments).out.split())


def test_turbines_share_no_pass_where_the_costs_never_repeat(monkeypatch):
    """Weeks do not divide a year, so a shorter life is no tail of a longer one."""
    monkeypatch.setattr(bounds, "_USUAL_EFFORT", 1)
    seasons = [3 * cost for cost in WINTER_DEAR]
    content = keys(part(20), part(30, 2, 30, 150), period="week", mobilization=seasons)
    fleet = [{"id": "A", "life": 70}, {"id": "B", "life": 41}]
    apart = [lower_bound(load(content | {"turbines": [turbine]})).cost for turbine in fleet]
    assert lower_bound(load(content | {"turbines": fleet})).cost == pytest.approx(sum(apart))
