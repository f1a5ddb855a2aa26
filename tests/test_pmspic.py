"""PMSPIC against brute force, OR-Tools and the reference values."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import TURBINE, WINTER_DEAR, keys, load, part, random_parts, turbine

from wmplan import pmspic
from wmplan.deadline import Deadline
from wmplan.planners.pmspic.coarse import coarse_nodes, relax
from wmplan.planners.pmspic.intervals import build_intervals
from wmplan.planners.pmspic.planner import solve


def intervals_of(spec):
    (only,) = spec.turbines
    return build_intervals(spec.problem().until(only.remaining), np.array(only.ages), 3)


def brute_force(intervals):
    calendar = np.zeros((intervals.parts, intervals.nodes), dtype=bool)
    costs = []
    for choice in product([False, True], repeat=intervals.parts * (intervals.nodes - 2)):
        calendar[:, 1:-1] = np.reshape(choice, (intervals.parts, -1))
        costs.append(intervals.price(calendar))
    return min(costs)


@settings(max_examples=12)
@given(random_parts(2, 2, scale=(2, 6), oldest=4), st.sampled_from([0, 3, 20, WINTER_DEAR]))
def test_every_solver_finds_the_brute_force_optimum(parts, mobilization):
    spec = load(keys(*parts, life=6, mobilization=mobilization))
    best = brute_force(intervals_of(spec))
    for solver in ("auto", "scip", "cp-sat"):
        proof = pmspic(spec, solver=solver).calendars["turbine"].certificate
        assert proof.status == "optimal"
        assert proof.cost == pytest.approx(best, rel=1e-6)


@settings(max_examples=8)
@given(random_parts(3, 4, scale=(6, 20)), st.sampled_from([2, 30, WINTER_DEAR]))
def test_the_search_agrees_with_scip_on_longer_lives(parts, mobilization):
    intervals = intervals_of(load(keys(*parts, life=24, mobilization=mobilization)))
    ours, theirs = (solve(intervals, each, Deadline()).certificate for each in ("auto", "scip"))
    assert ours.cost == pytest.approx(theirs.cost, rel=1e-6)


@pytest.mark.parametrize(("visit", "total"), [(1, 1145.735), (5, 1178.533), (10, 1210.930)])
def test_the_published_cases_are_proved(visit, total):
    proof = pmspic(turbine(f"mobilization={visit}")).calendars["turbine"].certificate
    assert proof.status == "optimal"
    assert proof.cost == pytest.approx(total, rel=5e-5)


@settings(max_examples=10)
@given(random_parts(1, 3, scale=(10, 40)), st.sampled_from([5, WINTER_DEAR]), st.integers(8, 30))
def test_the_coarse_problem_is_a_lower_bound(parts, mobilization, count):
    fine = intervals_of(load(keys(*parts, life=48, mobilization=mobilization)))
    coarse = relax(fine, coarse_nodes(fine.nodes, count))
    bound, best = (solve(each, "auto", Deadline()).certificate for each in (coarse, fine))
    assert bound.lower_bound <= best.cost * (1 + 1e-9)


def test_three_day_steps_have_a_tight_certificate():
    assert pmspic(turbine("period=3 days")).calendars["turbine"].certificate.gap <= 1e-4


def test_no_time_still_gives_a_calendar_and_a_bound(cli, write):
    spec = write(keys(*(part(60 + 5 * index) for index in range(20)), mobilization=50))
    result = cli("pmspic", spec, "--time-limit", 0, "--format", "json").json
    (only,) = result["turbines"]
    assert only["status"] == "feasible"
    assert only["visits"]
    assert 0 < only["lower_bound"] < only["total_cost"]
    assert "time limit" in result["warnings"][0]


def test_a_solver_without_time_says_so(cli):
    result = cli("pmspic", TURBINE, "--set", "life=120", "--solver", "scip", "--time-limit", 0)
    assert result.code == 3
    assert "out of time" in result.err


def test_the_calendar_is_a_grid(cli):
    gearbox = next(
        line for line in cli("pmspic", TURBINE).out.splitlines() if line.startswith("gearbox")
    )
    assert gearbox.count("●") == 4
