"""Standing policies against the papers, brute force, OR-Tools and simulation."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, TURBINE, keys, load, part, random_parts

from wmplan import periodic, simulate
from wmplan.api.periodic import standing_problem
from wmplan.deadline import Deadline
from wmplan.domain.problem import NEVER
from wmplan.planners.periodic.blocks import Blocks
from wmplan.planners.periodic.delayed_blocks import price_with_delay
from wmplan.planners.periodic.model import SETUP_RULES
from wmplan.planners.periodic.one_part import AgeModel

pytestmark = pytest.mark.usefixtures("rough_estimates")

rules = st.sampled_from(SETUP_RULES)
swings = st.sampled_from([0, 0.2, 0.6])
TRIPLE = [part(12, 2, 5, 15), part(12, 2, 5, 45), part(8, 2, 5, 35)]
QUADRUPLE = [part(12, 3, 5, 15), part(24, 3, 5, 25), part(24, 2, 5, 25), part(36, 2, 5, 45)]


def seasonal(parts, swing, **more):
    def cosine(mean):
        return {"mean": mean, "amplitude": swing, "peak": "January"}

    costs = ("preventive_cost", "corrective_cost")
    parts = [each | {key: cosine(each[key]) for key in costs} for each in parts]
    return load(keys(*parts, **({"waiting_cost": cosine(4)} | more)))


def cost(spec, policy, **options):
    proof = periodic(spec, policy=policy, **options).policies[0].certificate
    assert proof.status == "optimal"
    return proof.cost


def calendars(parts, length):
    return (
        np.reshape(bits, (parts, length)) for bits in product([False, True], repeat=parts * length)
    )


def test_the_rule_is_told_in_a_planners_words(cli):
    result = cli("periodic", ROOT / "configs" / "one-part.yaml", "--years", "auto")
    assert "Every July, replace part if it is at least 10 months old." in result.out
    assert "every 18 months, from age 11 months" in result.out
    assert "1 year won" in result.out


@pytest.mark.slow
@pytest.mark.parametrize(
    ("parts", "policy", "years", "swing", "optimum"),
    [
        (TRIPLE, "block", 1, 0.4, 99.976),
        (TRIPLE, "block", 3, 0, 101.791),
        (TRIPLE, "age", 1, 0.2, 96.819),
        (QUADRUPLE, "block", 3, 0.1, 49.960),
        (QUADRUPLE, "age", 1, 0.5, 39.728),
    ],
)
def test_three_and_four_parts_are_proved(parts, policy, years, swing, optimum):
    found = cost(seasonal(parts, swing), policy, years=years, setup_rule="per-failure")
    assert found == pytest.approx(optimum, abs=5e-4)


def test_one_setup_a_period_is_the_default():
    assert cost(seasonal([TRIPLE[0]] * 2, 0), "age") == pytest.approx(37.567, abs=5e-4)


@pytest.mark.slow
@given(random_parts(2, 3, scale=(2, 9)), swings, rules, st.sampled_from([0, 0.5]))
def test_block_calendars_match_brute_force(parts, swing, rule, loss):
    parts = [each | {"value_loss": loss} for each in parts]
    spec = seasonal(parts, swing, period="4 months", corrective_mobilization=8)
    years = 2 if len(parts) == 2 and loss else 1
    blocks = Blocks(standing_problem(spec, rule).over(3 * years))
    best = min(map(blocks.price, calendars(len(parts), 3 * years))) / years
    assert cost(spec, "block", setup_rule=rule, years=years) == pytest.approx(best, rel=1e-6)


@given(random_parts(1, 3, scale=(2, 6)), swings, rules, st.randoms(use_true_random=False))
def test_renewal_theory_and_the_chain_price_a_calendar_alike(parts, swing, rule, random):
    parts = [each | {"value_loss": 0.5} for each in parts]
    problem = standing_problem(
        seasonal(parts, swing, period="quarter", corrective_mobilization=9), rule
    )
    calendar = np.array([[random.random() < 0.4 for _ in range(4)] for _ in parts])
    by_chain = price_with_delay(problem, calendar, Deadline()).cost * 4
    assert Blocks(problem).price(calendar) == pytest.approx(by_chain, rel=1e-6)


@pytest.mark.slow
@settings(max_examples=4)
@given(random_parts(2, 2, scale=(2, 5)), swings, rules)
def test_blocks_with_delay_match_brute_force(parts, swing, rule):
    spec = seasonal(parts, swing, period="4 months")
    problem = standing_problem(spec, rule, 2)
    best = 3 * min(price_with_delay(problem, each, Deadline()).cost for each in calendars(2, 3))
    found = cost(spec, "block", setup_rule=rule, delay=True, max_delay=2)
    assert found == pytest.approx(best, rel=1e-6)


@pytest.mark.slow
@settings(max_examples=10)
@given(random_parts(1, 1, scale=(2, 9)), swings)
def test_modified_block_matches_brute_force(parts, swing):
    spec = seasonal(parts, swing, period="quarter")
    model = AgeModel(standing_problem(spec).over(8))
    prices = [model.price(np.full(8, NEVER))]
    for (calendar,) in list(calendars(1, 8))[1:]:
        dates = np.flatnonzero(calendar)
        for ages in product(*(range(1, gap + 1) for gap in np.diff(dates, prepend=dates[-1] - 8))):
            critical = np.full(8, NEVER)
            critical[dates] = ages
            prices.append(model.price(critical))
    assert cost(spec, "modified-block", years=2) == pytest.approx(4 * min(prices), rel=1e-6)


@pytest.mark.slow
@given(random_parts(1, 1), swings, st.integers(1, 2))
def test_more_freedom_never_costs_more(parts, swing, years):
    result = periodic(seasonal(parts, swing), years=years)
    costs = {each.name: each.certificate.cost for each in result.policies}
    ordered = [costs["age"], costs["modified-block"], costs["block"], result.run_to_failure_cost]
    assert (np.diff(ordered) >= -1e-6 * costs["age"]).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("parts", "policy", "options"),
    [
        (1, "age", {}),
        (1, "block", {"years": 2}),
        (1, "modified-block", {"years": 2}),
        (2, "age", {}),
        (2, "age", {"delay": True, "max_delay": 2, "setup_rule": "per-failure"}),
        (2, "block", {"setup_rule": "ungrouped"}),
        (2, "block", {"delay": True, "max_delay": 1}),
    ],
)
def test_the_papers_formulations_agree(parts, policy, options):
    spec = seasonal([part(4, 3, 5, 45), part(3, 3, 4, 20)][:parts], 0.4, period="quarter")
    ours, theirs = (cost(spec, policy, solver=each, **options) for each in ("auto", "scip"))
    assert ours == pytest.approx(theirs, rel=1e-6)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "genetic"},
        *({"method": "sequential", "order": each} for each in ("SF", "SR", "SC")),
    ],
)
def test_heuristics_report_their_true_cost_and_a_bound(options):
    spec = seasonal(TRIPLE, 0.2)
    (found,) = periodic(spec, **options).policies
    true_cost = Blocks(standing_problem(spec)).price(found.rule.critical_ages == 1)
    assert found.certificate.cost == pytest.approx(true_cost)
    assert found.certificate.lower_bound - 1e-6 <= cost(spec, "block") <= true_cost + 1e-6
    assert found.certificate.gap < 0.05


def test_the_age_policy_converges_to_the_continuous_optimum():
    """ReLife 3.0.0 gives 44.3323 months, at 1.787815 a month."""
    errors = []
    for period in ("month", "week", "day"):
        (found,) = periodic(load(keys(part("80 months"), period=period)), policy="age").policies
        errors.append(abs(found.certificate.cost / 12 / 1.787815 - 1))
    assert errors[2] < errors[1] < errors[0]
    assert errors[2] < 1e-4
    assert found.rule.critical_ages[0, 0] * 12 / 365 == pytest.approx(44.3323, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("parts", "policy"),
    [
        (1, "block"),
        (2, "age"),
        pytest.param(1, "age", marks=pytest.mark.long),
        pytest.param(1, "modified-block", marks=pytest.mark.long),
        pytest.param(2, "block", marks=pytest.mark.long),
    ],
)
def test_a_very_long_life_costs_what_was_computed(parts, policy):
    spec = seasonal(TRIPLE[1 : parts + 1], 0.4, life="100 years")
    (outcome,) = simulate(spec, policies=[policy], runs=60).policies
    error = abs(outcome.total_cost.mean - 100 * cost(spec, policy, years="auto"))
    assert error < 3 * outcome.total_cost.standard_error


@pytest.mark.parametrize("odd", [part(shape=1), part(shape=0.8), part(preventive=202)])
def test_running_to_failure_is_said_with_its_reason(cli, write, odd):
    spec = write(keys(odd))
    result = cli("periodic", spec, "--format", "json").json
    assert result["cost_per_year"] == pytest.approx(result["run_to_failure_cost_per_year"])
    assert result["components"] == [{"name": "a", "periods": [], "critical_ages": []}]
    assert "Run to failure, at" in cli("periodic", spec).out
    assert result["run_to_failure"]["a"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--policy", "age"], "limit"),
        (["--policy", "modified-block"], "one component"),
        (["--policy", "block", "--solver", "scip"], "limit"),
        (["--delay"], "waiting_cost"),
        (["--years", "soon"], "auto"),
        (["--method", "genetic", "--policy", "age"], "block"),
    ],
)
def test_refusals_say_what_to_do(cli, options, said):
    result = cli("periodic", TURBINE, *options)
    assert (result.code, result.out) == (2, "")
    assert said in result.err


@pytest.mark.parametrize("options", [{}, {"delay": True}, {"policy": "age"}])
def test_no_time_still_gives_a_policy_and_a_bound(options):
    spec, options = seasonal(TRIPLE[:2], 0.1), {"policy": "block"} | options
    proof = periodic(spec, time_limit=0, **options).policies[0].certificate
    assert proof.lower_bound <= cost(spec, **options) <= proof.cost + 1e-6
    assert proof.timed_out


@pytest.mark.parametrize("odd", [part(8, 3, 10, 15), part(3, 4, 10, 0)])
def test_scip_can_choose_to_plan_nothing(odd):
    spec = load(keys(odd, mobilization=odd["corrective_cost"] / 3))
    assert cost(spec, "block", solver="scip") == pytest.approx(cost(spec, "block"))
