"""The simulation against reference values, the renewal function and itself."""

import numpy as np
import pytest
from support import FROZEN, TURBINE, WINTER_DEAR, keys, load, part, turbine

from wmplan import load_spec, simulate
from wmplan.domain.cohort import Cohort
from wmplan.planners.lifecycle.run_to_failure import exact_costs

# Cost a month over 200,000 lives, from a separate implementation, with a standard error of 0.003.
REFERENCE = {
    5: {"lifecycle": 4.325, "renewal": 4.393, "pmspic": 4.543, "nextpm": 5.563},
    10: {"lifecycle": 4.466, "renewal": 4.534, "pmspic": 4.694, "nextpm": 5.800},
}
REFERENCE[5]["run-to-failure"], REFERENCE[10]["run-to-failure"] = 6.275, 6.460


@pytest.mark.slow
@pytest.mark.parametrize("visit", [5, pytest.param(10, marks=pytest.mark.long)])
def test_the_policies_cost_what_the_reference_says(visit):
    result = simulate(turbine(f"mobilization={visit}"), runs=2500)
    assert [each.name for each in result.policies] == list(REFERENCE[visit])
    for each in result.policies:
        error = np.hypot(each.total_cost.standard_error / 240, 0.003)
        assert abs(each.total_cost.mean / 240 - REFERENCE[visit][each.name]) < 3 * error


@pytest.mark.slow
def test_running_to_failure_matches_the_renewal_function():
    spec = load_spec(FROZEN / "configs" / "farm" / "spec.yaml")
    (outcome,) = simulate(spec, policies=["run-to-failure"], runs=6000).policies
    exact = exact_costs(spec.problem(), Cohort.of(spec.turbines)).sum()
    assert abs(outcome.total_cost.mean - exact) < 3 * outcome.total_cost.standard_error
    assert outcome.preventive_replacements.mean == 0


@pytest.mark.slow
def test_the_workers_change_nothing():
    alone, shared = (
        simulate(turbine("life=72"), policies=["pmspic"], runs=26_000, jobs=jobs) for jobs in (1, 2)
    )
    assert (alone.policies, alone.budget) == (shared.policies, shared.budget)


@pytest.mark.slow
def test_a_policy_costs_the_same_in_any_company():
    (alone,) = simulate(turbine(), policies=["renewal"], runs=200).policies
    _, second = simulate(turbine(), policies=["lifecycle", "renewal"], runs=200).policies
    assert alone.total_cost == second.total_cost


@pytest.mark.slow
def test_the_budget_adds_up_to_the_total():
    result = simulate(load(keys(part(), part(60), mobilization=WINTER_DEAR)), runs=300)
    best = result.policies[0]
    assert [year.year for year in result.budget] == list(range(2027, 2047))
    assert sum(year.cost.mean for year in result.budget) == pytest.approx(best.total_cost.mean)
    spares = sum(each.mean for year in result.budget for each in year.parts.values())
    assert spares == pytest.approx(best.failures.mean + best.preventive_replacements.mean)


def test_the_trace_is_the_first_run(cli):
    options = ("--policy", "lifecycle", "--runs", 1, "--seed", 3, "--trace", "--format", "json")
    result = cli("simulate", TURBINE, *options).json
    total = result["policies"][0]["total_cost"]
    assert total["standard_error"] is None
    assert sum(event["cost"] or 0 for event in result["trace"]) == pytest.approx(total["mean"])
    assert {"plan", "failure", "replan"} <= {event["event"] for event in result["trace"]}


@pytest.mark.slow
@pytest.mark.parametrize("visit", [0, 50, 500])
def test_lifecycle_is_not_beaten_on_twelve_parts(visit):
    parts = [part(60 + 7 * index, 2 + index % 2, 20 + 2 * index, 150) for index in range(12)]
    spec = load(keys(*parts, life=120, mobilization=visit))
    result = simulate(spec, policies=["lifecycle", "renewal", "pmspic"], runs=400)
    ours = next(each for each in result.policies if each.name == "lifecycle")
    assert ours.excess.mean <= 2 * ours.excess.standard_error
