"""PMSPIC against brute force, OR-Tools and the reference values."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import TURBINE, WINTER_DEAR, keys, load, part, random_parts, turbine

from wmplan import pmspic
from wmplan.deadline import Deadline
from wmplan.planners.pmspic.coarse import coarse_nodes, relax
from wmplan.planners.pmspic.intervals import IntervalCosts
from wmplan.planners.pmspic.planner import solve


def intervals_of(spec):
    (only,) = spec.turbines
    return IntervalCosts(spec.problem(), 3).of_turbine(only.remaining, np.array(only.ages))


def renewals(scale, shape, age, periods, steps=64):
    """The times of a fine grid, and the failures expected at each, from the renewal equation."""
    times = (np.arange(periods * steps) + 0.5) / steps
    edges = np.arange(periods * steps + 1) / steps

    def ends(age):
        return -np.diff(np.exp((age / scale) ** shape - ((age + edges) / scale) ** shape))

    # Counted from the middle of a step, a life ends half in each of two steps.
    later, failures = np.convolve(ends(0), [0.5, 0.5]), ends(age)
    for step in range(len(times)):
        failures[step] += failures[:step] @ later[step:0:-1]
        failures[step] /= 1 - later[0]
    return times, failures


def brute_force(parts, mobilization, life):
    """Equations (25) and (26) over every calendar, with the credits as the manual caps them."""
    visit = np.resize(mobilization, 12)  # by month; period 1 is January

    def interval(each, start, end):
        weibull, age = each["lifetime"]["weibull"], each["age"] if start == 0 else 0
        times, failures = renewals(weibull["scale"], weibull["shape"], age, end - start)
        repairs = failures @ (each["corrective_cost"] + visit[(start + times).astype(int) % 12])
        saved = failures @ (times / (end - start)) ** 3
        credit = 0 if (start, end) == (0, life + 1) else min(saved, 1 / len(parts)) * visit.min()
        return each["preventive_cost"] * max(1 - saved, 0) + repairs - credit

    pairs = list(combinations(range(life + 2), 2))
    tables = [{pair: interval(each, *pair) for pair in pairs} for each in parts]
    dates = [days for count in range(life + 1) for days in combinations(range(1, life + 1), count)]
    return min(
        sum(visit[day - 1] for day in set().union(*calendar))
        + sum(
            table[pair]
            for table, days in zip(tables, calendar, strict=True)
            for pair in pairwise([0, *days, life + 1])
        )
        for calendar in product(dates, repeat=len(parts))
    )


@pytest.mark.slow
@settings(max_examples=12)
@given(random_parts(2, 2, scale=(2, 6), oldest=4), st.sampled_from([0, 3, 20, WINTER_DEAR]))
def test_every_solver_finds_the_brute_force_optimum(parts, mobilization):
    spec = load(keys(*parts, life=6, mobilization=mobilization))
    proofs = [
        pmspic(spec, solver=solver).calendars["turbine"].certificate
        for solver in ("auto", "scip", "cp-sat")
    ]
    assert {proof.status for proof in proofs} == {"optimal"}
    assert [proof.cost for proof in proofs] == pytest.approx([proofs[0].cost] * 3, rel=1e-6)
    # The two integrate the renewal equation on different grids.
    assert proofs[0].cost == pytest.approx(brute_force(parts, mobilization, 6), rel=1e-3)


@pytest.mark.slow
def test_a_dear_month_earns_nothing():
    def total(mobilization):
        spec = turbine("corrective_mobilization=20", f"mobilization={mobilization}")
        return pmspic(spec).calendars["turbine"].certificate.cost

    assert total([500, 500, *[5] * 9, 500]) >= total(5) == pytest.approx(1230.69, abs=0.01)


def test_out_of_time_every_turbine_still_gets_a_calendar_and_a_true_bound():
    fleet = [{"id": f"T{age}", "ages": {"a": age}} for age in (0, 30, 60)]
    spec = load(keys(part(), part(110, 2), turbines=fleet))
    hurried, best = (pmspic(spec, time_limit=limit).calendars for limit in (0, None))
    for id, calendar in hurried.items():
        proof = calendar.certificate
        assert len(calendar.visits)
        assert 0 < proof.lower_bound <= best[id].certificate.cost <= proof.cost + 1e-9


def test_a_huge_cost_is_refused_by_or_tools_and_avoided_by_our_search(cli, write):
    spec = write(keys(part(12, 1.5, [1e13, 1e13, *[11] * 10], 135), life=15))
    for solver in ("scip", "cp-sat"):
        result = cli("pmspic", spec, "--solver", solver)
        assert (result.code, "--solver auto" in result.err) == (2, True)
    assert cli("pmspic", spec, "--format", "json").json["turbines"][0]["total_cost"] < 200


@pytest.mark.long
@settings(max_examples=8)
@given(random_parts(3, 4, scale=(6, 20)), st.sampled_from([2, 30, WINTER_DEAR]))
def test_the_search_agrees_with_scip_on_longer_lives(parts, mobilization):
    intervals = intervals_of(load(keys(*parts, life=24, mobilization=mobilization)))
    ours, theirs = (solve(intervals, each, Deadline()).certificate for each in ("auto", "scip"))
    assert ours.cost == pytest.approx(theirs.cost, rel=1e-6)


@pytest.mark.slow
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


@pytest.mark.slow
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
