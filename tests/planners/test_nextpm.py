from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import WINTER_DEAR, keys, load, part, random_parts, turbine

from wmplan import nextpm
from wmplan.planners.nextpm import slots
from wmplan.planners.nextpm.coefficients import PartCoefficients
from wmplan.planners.renewal.planner import Renewal

ALL = ("rotor", "main_bearing", "gearbox", "generator")
HALVED = [cost / 2 for cost in WINTER_DEAR]


@pytest.mark.parametrize(
    ("method", "mobilization", "start", "cost", "period", "parts"),
    [
        ("nextpm", WINTER_DEAR, "01", 5.0093, 54, ALL),
        ("nextpm", WINTER_DEAR, "07", 4.9943, 49, ALL),
        ("nextpm", 10, "01", 5.0638, 52, ALL),
        ("nextpm", HALVED, "01", 4.8787, 43, ("gearbox",)),
        ("nextpm", HALVED, "07", 4.8798, 48, ("rotor", "gearbox")),
        ("nextpm", 5, "01", 4.9256, 51, ALL),
        ("nextpm", 1, "01", 4.7662, 43, ("gearbox",)),
        ("renewal", 1, "01", 4.7029, 43, ("gearbox",)),
        ("renewal", 5, "01", 4.8807, 51, ALL),
        ("renewal", 10, "01", 5.0404, 52, ALL),
    ],
)
def test_reference_values(method, mobilization, start, cost, period, parts):
    spec = turbine(f"mobilization={mobilization}", f"as_of=2027-{start}-01")
    visit = nextpm(spec, method=method).turbines[0]
    assert visit.cost_per_period == pytest.approx(cost, rel=5e-4)
    assert (visit.period, visit.components) == (period, parts)


@pytest.mark.parametrize(
    ("ages", "cost", "period"),
    [((0, 0, 0, 0), 6.5910, 63), ((30, 30, 0, 30), 7.0184, 51), ((40, 90, 30, 60), 7.5072, 25)],
)
def test_renewal_with_value_loss_and_ages(ages, cost, period):
    settings = ["mobilization=10"]
    for name, *values in zip(ALL, (45, 30, 60, 40), (0.35, 0.2, 0.4, 0.3), ages, strict=True):
        named = zip(("preventive_cost", "value_loss", "age"), values, strict=True)
        settings += [f"components.{name}.{key}={value}" for key, value in named]
    visit = nextpm(turbine(*settings), method="renewal").turbines[0]
    assert (visit.cost_per_period, visit.period) == (pytest.approx(cost, rel=5e-4), period)


def test_coefficients_agree_with_sampling_the_papers_definition():
    problem = load(keys(part(14, 2.5, 10, 60), mobilization=WINTER_DEAR)).problem()
    now, age, wait, runs = 3, 8, 21, 200_000
    random = np.random.default_rng(1)
    lives = 14 * random.weibull(2.5, (runs, 12))
    lives[:, 0] = 14 * ((age / 14) ** 2.5 + random.exponential(size=runs)) ** (1 / 2.5) - age
    failures = now + lives.cumsum(axis=1)

    def mobilization(times):
        return problem.mobilization[np.ceil(np.minimum(times, 400)).astype(int)]

    saved = (lives / wait) ** 3 * (10 + mobilization(failures - lives + wait))
    sampled = 10 + ((failures <= now + wait) * (60 + mobilization(failures) - saved)).sum(axis=1)
    computed = PartCoefficients(problem, 0, 60, 3).costs(now, np.array([age]), wait)[0, -1]
    assert abs(computed - sampled.mean()) < 3 * sampled.std() / runs**0.5


@pytest.mark.slow
@pytest.mark.parametrize("method", ["nextpm", "renewal"])
@given(random_parts(1, 5), st.sampled_from([0, 3, 80, WINTER_DEAR]), st.booleans())
def test_or_tools_agrees_with_the_fast_method(method, parts, mobilization, broken):
    spec = load(keys(*parts, life=50, mobilization=mobilization))
    options = {"method": method, "failed": ["a"] * broken, "window": 20}
    fast, *others = (
        nextpm(spec, solver=solver, **options).turbines[0].cost_per_period
        for solver in ("auto", "scip", "cp-sat")
    )
    assert others == pytest.approx([fast, fast], rel=1e-6)


@given(st.integers(0, 10**6), st.sampled_from([3, 7]), st.booleans())
def test_slots_match_brute_force(seed, parts, smooth):
    random = np.random.default_rng(seed)
    costs = random.uniform(0, 9, (1, parts, 4))
    if smooth:
        costs = (np.arange(4) - random.uniform(0, 3, (1, parts, 1))) ** 2
    costs[..., :-1][random.random((1, parts, 3)) < 0.15] = np.inf
    opening = random.uniform(0, 6, 4)
    brute = min(
        opening[list(used)].sum() + costs[0][:, list(used)].min(axis=1).sum()
        for used in product([False, True], repeat=4)
        if any(used)
    )
    assert slots.objective(costs, opening, slots.best_slots(costs, opening)) == pytest.approx(
        [brute]
    )


@pytest.mark.slow
@pytest.mark.parametrize("method", ["nextpm", "renewal"])
def test_eighty_components(method):
    spec = load(keys(*(part(50 + index, 2 + index % 3) for index in range(80))))
    fast, scip = (nextpm(spec, method=method, solver=each).turbines[0] for each in ("auto", "scip"))
    assert fast.components
    assert fast.cost_per_period == pytest.approx(scip.cost_per_period)


@given(random_parts(1, 1, scale=(30, 60), oldest=5), st.integers(1, 4))
def test_waiting_does_not_move_the_planned_time(parts, wait):
    """Proposition 3 of the renewal-reward paper."""
    spec = load(keys(*parts, life=120))
    planner, ages = Renewal(spec.problem()).planner(120), np.array([spec.turbines[0].ages])
    planned = planner.next_visit(0, ages)[0][0]
    assert planner.next_visit(wait, ages + wait)[0][0] == planned or planned <= wait


def test_nextpm_says_when_its_objective_pushes_aged_parts_out():
    result = nextpm(turbine(*(f"components.{name}.age=30" for name in ALL)))
    assert result.turbines[0].period is None
    assert any("wmplan plan" in warning for warning in result.warnings)


def test_keys_that_a_model_cannot_honour_are_named():
    spec = turbine("discount_rate=5%", f"mobilization={WINTER_DEAR}")
    warnings = " ".join(nextpm(spec, method="renewal").warnings)
    assert "discount_rate" in warnings
    assert "yearly means" in warnings
