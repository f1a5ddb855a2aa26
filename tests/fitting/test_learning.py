"""Lifetimes learned from a prior and few failures, and how sure the plan is of its saving."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support import keys, part

from wmplan import fit_life, load_spec, plan
from wmplan.domain.learning import Prior
from wmplan.domain.lifetimes import Weibull
from wmplan.fitting.life import Lives
from wmplan.fitting.prior import learn

USUAL = Prior((5, 40), (1, 4))
THREE_FAILURES = "years,failed,count\n4.5,1,1\n7,1,1\n9.2,1,1\n10,0,17\n5.5,0,1\n3,0,1\n0.8,0,1\n"
LOG = "turbine,component,date,kind\n"


def lives(time, failed, entry=0, count=1, lower=None):
    time = np.array(time, dtype=float)
    return Lives(time, np.array(failed, dtype=bool), entry + 0 * time, count + 0 * time, lower)


def test_the_grid_s_likelihood_is_the_plain_one():
    observed = lives(
        [3, 5, 8, 9], [1, 1, 0, 1], np.array([0, 2, 1, 0]), 2, np.array([np.nan, 4, np.nan, 0])
    )
    plain = observed.log_likelihood(Weibull(7 / np.log(2) ** (1 / 2.5), 2.5))
    assert observed.weibull_log_likelihoods(np.array([7.0]), np.array([2.5])) == pytest.approx(
        plain
    )


@pytest.mark.slow
@given(st.lists(st.tuples(st.floats(1, 15), st.booleans()), max_size=6))
def test_the_posterior_is_that_of_weighted_draws_from_the_prior(rows):
    random = np.random.default_rng(0)
    median, shape = np.exp(
        random.normal(np.log([200**0.5, 2]), np.log([8, 4]) / 3.2897, (60_000, 2))
    ).T
    drawn = stats.weibull_min(shape, scale=median / np.log(2) ** (1 / shape))
    weights = np.exp(
        sum((drawn.logpdf(age) if failed else drawn.logsf(age) for age, failed in rows), 0 * shape)
    )
    learned = learn(lives([age for age, _ in rows], [failed for _, failed in rows]), USUAL)
    for surviving in (0.9, 0.5):
        predicted = np.average(drawn.sf(learned.lifetime.age_at(surviving)), weights=weights)
        assert predicted == pytest.approx(surviving, abs=0.02)
    assert np.average(median < learned.median[1], weights=weights) == pytest.approx(0.95, abs=0.03)


@pytest.mark.parametrize(
    ("table", "matched", "belief"),
    [
        ("years,failed,count\n8,0,12\n", (29.298, 2.189), (12.120, 0.473, 2.562, 0.379, 0.404)),
        (THREE_FAILURES, (22.372, 2.115), (7.935, 0.291, 2.124, 0.314, 0.445)),
    ],
)
def test_reference_values(cli, write, table, matched, belief):
    result = cli("fit", "life", write(table, "lives.csv"), "--prior", "--format", "json").json
    (fit,) = result["fits"]
    assert tuple(fit["parameters"].values()) == pytest.approx(matched, abs=2e-3)
    assert tuple(fit["uncertainty"].values())[1:] == pytest.approx(belief, abs=2e-3)
    assert (fit["prior"], result["warnings"]) == ({"median": [5, 40], "shape": [1, 4]}, [])


def test_the_prior_is_printed_and_is_suggested_for_few_failures(cli, write):
    path = write(THREE_FAILURES, "lives.csv")
    assert "--prior" in cli("fit", "life", path).err
    printed = " ".join(cli("fit", "life", path, "--median", "120 to 360 months").out.split())
    assert "from the prior's 17.3 to" in printed
    assert "10 – 30" in printed


def test_many_failures_outweigh_a_wrong_prior_and_say_so(write):
    ages = 3 * np.random.default_rng(0).weibull(0.8, 3000)
    path = write("years,failed\n" + "".join(f"{age},1\n" for age in ages), "lives.csv")
    result, plain = fit_life(path, median="20 to 40 years"), fit_life(path)
    ours, theirs = (each.fits[0].fits["weibull"].lifetime for each in (result, plain))
    assert (ours.scale, ours.shape) == pytest.approx((theirs.scale, theirs.shape), rel=0.06)
    assert "contradict" in result.warnings[0]


def test_a_narrow_prior_that_holds_the_fit_back_is_contradicted():
    survivors = lives([12], [False], count=30)
    assert learn(survivors, Prior((5, 7), (2.5, 3))).contradicts_prior
    assert not learn(survivors, USUAL).contradicts_prior


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--median", "40 to 5 years"], "must rise"),
        (["--median", "5 to 40"], "has no unit"),
        (["--shape", "steep"], "such as 1 to 4"),
        (["--prior", "--distribution", "gamma"], "weibull"),
    ],
)
def test_bad_priors_are_refused(cli, write, options, said):
    assert said in cli("fit", "life", write(THREE_FAILURES, "lives.csv"), *options).err


def farm(write, log, *, since=None, **more):
    write(log, "log.csv")
    fleet = [{"id": f"T{n}", "commissioned": "2017-01-01", "type": "AB"[n % 2]} for n in range(20)]
    replacements = {"file": "log.csv"} | ({"since": since} if since else {})
    gearbox = part(preventive=150, corrective=550) | {"lifetime": "learn"}
    content = keys(
        gearbox, life="25 years", mobilization=45, turbines=fleet, replacements=replacements
    )
    return write(content | {"components": {"gearbox": gearbox}} | more)


WORK = LOG + "T0,gearbox,2021-07-02,failure\nT1,gearbox,2024-01-01,failure\nT2,gearbox,2026-03-15,"


@pytest.mark.parametrize(
    ("kind", "since", "failures"), [("failure", None, 3), ("preventive", "2020-01-01", 2)]
)
def test_a_spec_learns_what_fit_life_does(cli, write, kind, since, failures):
    spec = farm(write, WORK + kind, since=since)
    register = write(
        "id,commissioned\n" + "".join(f"T{n},2017-01-01\n" for n in range(20)), "r.csv"
    )
    dates = {"since": since, "as_of": "2027-01-01"}
    fitted = fit_life(spec.parent / "log.csv", register=register, prior=True, **dates).fits[0]
    (learned,) = cli("check", spec, "--format", "json").json["components"]
    assert (learned["failures"], learned["survivors"]) == (failures, 23 - failures)
    weibull = fitted.fits["weibull"].lifetime
    assert learned["parameters"] == pytest.approx({"scale": weibull.scale, "shape": weibull.shape})


def test_types_share_evidence_unless_they_state_a_lifetime(write):
    def failures(own):
        spec = load_spec(
            farm(write, WORK + "failure", types={"A": {"components": {"gearbox": own}}, "B": {}})
        )
        return [each.design.components[0].learned.failures for each in spec.by_type()]

    assert failures({"preventive_cost": 90}) == [3, 3]
    assert failures({"lifetime": "learn"}) == [2, 1]


def test_a_part_that_is_broken_now_counts_and_a_missing_log_is_no_evidence(write):
    path = farm(write, LOG)
    broken = load_spec(path, settings=["turbines.T3.failed=[gearbox]"]).design.components[0].learned
    assert (broken.failures, broken.survivors) == (1, 19)
    unlogged = load_spec(path, settings=["replacements="])
    assert unlogged.design.components[0].learned.median == pytest.approx((5, 40), rel=0.01)
    assert "prior alone" in unlogged.warnings[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "figure"),
    [
        ("nextpm", lambda result: result["turbines"][0]["cost_per_period"]),
        ("periodic --policy age", lambda result: result["cost_per_year"]),
        ("simulate --runs 20 --policy lifecycle", lambda result: result["lower_bound"]),
    ],
    ids=["nextpm", "periodic", "simulate"],
)
def test_other_commands_plan_as_if_the_learned_lifetime_were_stated(cli, write, command, figure):
    def run(spec):
        name, *options = command.split()
        return figure(cli(name, spec, *options, "--format", "json").json)

    spec = farm(write, WORK + "failure", period="quarter")
    learned = cli("check", spec, "--format", "json").json["components"][0]["parameters"]
    stated = {"gearbox": part(learned["scale"], learned["shape"], 150, 550)}
    assert run(spec) == pytest.approx(
        run(farm(write, WORK + "failure", period="quarter", components=stated))
    )


def test_the_stated_chance_and_range_are_those_of_the_plan_under_each_lifetime(write):
    """One part, so each turbine's rule is an age for each period, and its cost is a recursion."""
    spec = load_spec(farm(write, WORK + "failure", discount_rate="6%", period="quarter"))
    part, turbines = spec.design.components[0], spec.in_service
    scales, shapes = part.learned.belief.draws()
    scales, shapes = (
        np.append(part.lifetime.scale, 4 * scales),
        np.append(part.lifetime.shape, shapes),
    )
    ages = np.arange(102)[:, None]
    fails = 1 - np.exp((ages / scales) ** shapes - ((ages + 1) / scales) ** shapes)

    def cost(by_age):
        to_go = np.zeros_like(fails)
        for _ in range(turbines[0].remaining):
            kept = np.roll(to_go, -1, axis=0)
            renews = by_age & (195 + to_go[0, 0] < kept[:, :1])
            working = np.where(renews, 195 + to_go[0], kept)
            to_go = 1.06**-0.25 * (fails * (595 + to_go[0]) + (1 - fails) * working)
        return sum(to_go[each.ages[0]] for each in turbines)

    savings, sure = (cost(False) - cost(True))[1:], plan(spec).confidence
    assert 0.3 < sure.beats_run_to_failure == np.mean(savings > 0) < 0.75
    assert (sure.saving_p10, sure.saving_p90) == pytest.approx(
        np.quantile(savings, [0.1, 0.9]), rel=1e-3
    )


@pytest.mark.slow
def test_the_plan_says_when_the_evidence_is_thin(cli, write, tmp_path):
    thin = farm(write, WORK + "failure", discount_rate="6%")
    assert "too thin for replacing by age" in " ".join(
        cli("plan", thin).out.split("\n\n")[0].split()
    )
    cli("plan", thin, "--output", tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text()
    assert all(each in page for each in ("prior, 90% band", "learned, 90% band", "your records"))
    worn = LOG + "".join(f"T{n},gearbox,{2022 + n % 4}-06-01,failure\n" for n in range(20))
    result = cli("plan", farm(write, worn))
    assert "about 99%" in result.out
    assert "too thin" not in result.out
    assert cli("plan", write(keys()), "--format", "json").json["confidence"] is None
