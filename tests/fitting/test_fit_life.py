"""Lifetimes against published fits, and from logs against lives worked out by hand."""

import numpy as np
import pytest
import yaml
from support import data, keys, load, part

from wmplan import fit_life

REGISTER = "turbine,commissioned\nA,2010-01-01\nB,2018-01-01\n"
LOG = """turbine,component,date,kind,remarks
A,gearbox,2012-01-01,failure,replaced
A,Gearbox,2017-01-01,Corrective,replaced
A,gearbox,2018-06-01,inspection,oil sample
A,gearbox,2019-01-01,planned,replaced
B,gearbox,2019-07-01,unplanned,gearbox seized
"""


@pytest.fixture
def fitted(cli, write):
    def fit(rows, *options, header="time,event,count"):
        text = "\n".join([header, *(",".join(map(str, row)) for row in rows)])
        return cli("fit", "life", write(text, "lives.csv"), "--format", "json", *options)

    return fit


@pytest.mark.parametrize(
    ("file", "scale", "shape"),
    [
        ("power_transformer.csv", 81.443, 3.46597),
        ("circuit_breaker.csv", 81.147, 3.72675),
        ("smrd_bearingcage.csv", 11792.2, 2.03532),
    ],
)
def test_published_fits(cli, file, scale, shape):
    (fit,) = cli("fit", "life", data(f"lifetimes/{file}"), "--format", "json").json["fits"]
    assert fit["parameters"] == pytest.approx({"scale": scale, "shape": shape}, rel=1e-5)
    assert fit["intervals"]["shape"][0] < shape < fit["intervals"]["shape"][1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "scale", "shape"),
    [
        ([*((age, 1, 1) for age in range(1, 6)), (6, 0, 100)], 71.832, 1.21554),
        ([(2, 1, 1), (8, 1, 9), (9, 1, 5), (20, 1, 10), (20, 0, 75)], 40.072, 1.8094),
    ],
)
def test_heavy_censoring(fitted, rows, scale, shape):
    (fit,) = fitted(rows, "--distribution", "weibull").json["fits"]
    assert fit["parameters"] == pytest.approx({"scale": scale, "shape": shape}, rel=3e-5)
    with_entry = fitted(
        [(*row, 0) for row in rows], "--distribution", "weibull", header="time,event,count,entry"
    )
    assert with_entry.json["fits"] == [fit]


def test_lognormal_matches_its_closed_form_and_wins_on_aic(fitted):
    ages = np.random.default_rng(1).lognormal(3, 0.8, 400)
    (fit,) = fitted([(age, 1, 1) for age in ages]).json["fits"]
    logs = np.log(ages)
    assert fit["parameters"] == pytest.approx(
        {"median": np.exp(logs.mean()), "sigma": logs.std()}, rel=1e-5
    )
    half_width = 1.96 * logs.std() / 20
    assert np.log(fit["intervals"]["median"]) == pytest.approx(
        logs.mean() + np.array([-1, 1]) * half_width, rel=1e-4
    )


def test_the_profile_interval_matches_its_closed_form(fitted):
    ages = np.random.default_rng(2).lognormal(3, 0.5, 8)
    (fit,) = fitted([(age, 1, 1) for age in ages], "--distribution", "lognormal").json["fits"]
    logs = np.log(ages)
    half_width = logs.std() * np.sqrt(np.expm1(1.96**2 / 8))
    assert np.log(fit["intervals"]["median"]) == pytest.approx(
        logs.mean() + np.array([-1, 1]) * half_width, abs=1e-3
    )


def test_gamma_matches_scipy(fitted):
    from scipy.stats import gamma

    ages = np.random.default_rng(1).gamma(4, 10, 200)
    shape, _, scale = gamma.fit(ages, floc=0)
    (fit,) = fitted([(age, 1, 1) for age in ages], "--distribution", "gamma").json["fits"]
    assert fit["parameters"] == pytest.approx({"scale": scale, "shape": shape}, rel=1e-5)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([(5, 1, 0), (5, 1, 7)], "row 3"),
        ([(5, 1, 0), (0, 1, 0)], "row 3"),
        ([(5, 0, 0), (6, 0, 0)], "no failure was seen"),
        ([(5, "maybe", 0)], "'maybe'"),
    ],
)
def test_bad_lives_are_refused(fitted, rows, said):
    result = fitted(rows, header="time,event,entry")
    assert result.code == 2
    assert said in result.err


@pytest.mark.slow
@pytest.mark.parametrize(
    "rows", [[(3, 1, 1), (40, 1, 1), (50, 0, 5000)], [(7, 1, 1)], [(7, 1, 3), (2, 0, 9)]]
)
def test_a_flat_likelihood_gets_a_warning(fitted, rows):
    assert any("intervals wide" in each for each in fitted(rows).json["warnings"])


def test_a_log_gives_failures_removals_survivors_and_truncation(write):
    dates = {"since": "2015-01-01", "as_of": "2020-01-01", "unit": "days"}
    log, register = write(LOG, "log.csv"), write(REGISTER, "register.csv")
    result = fit_life(log, register=register, **dates)
    lives = result.fits[0].lives
    assert list(zip(lives.time, lives.failed, lives.entry, strict=True)) == [
        (184, False, 0),
        (365, False, 0),
        (546, True, 0),
        (730, False, 0),
        (1827, True, 1096),
    ]
    assert any("row 4 (not a replacement: inspection)" in each for each in result.warnings)
    picked = fit_life(log, register=register, only=["remarks=replaced"], **dates).fits[0].lives
    assert (picked.failures, picked.survivors) == (1, 3)


def test_an_unknown_turbine_is_named_with_its_row(cli, write):
    log = write(LOG + "AA,gearbox,2019-08-01,failure,\n", "log.csv")
    result = cli("fit", "life", log, "--register", write(REGISTER, "register.csv"), "--strict")
    assert result.code == 2
    assert "row 7" in result.err
    assert "did you mean 'A'" in result.err


@pytest.mark.slow
def test_the_edp_logs_cannot_show_wear_out():
    logs = [data(f"failure-logs/edp-failures-{year}.csv") for year in (2016, 2017)]
    result = fit_life(*logs, as_of="2017-12-31")
    assert not any(each.shows_wear_out for each in result.fits)
    assert any("cannot show wear-out" in each for each in result.warnings)


def test_the_output_pastes_into_a_spec(cli, write):
    lives = write("Age (years),failed,component\n4,1,007\n6,1,007\n7,1,007\n9,0,007\n", "lives.csv")
    ((name, fitted),) = yaml.safe_load(cli("fit", "life", lives).out)["components"].items()
    spec = load(keys(components={name: part() | fitted}))
    in_months = fit_life(lives, unit="months").fits[0].fits["weibull"].lifetime
    assert name == "007"
    assert spec.design.components[0].lifetime.scale == pytest.approx(in_months.scale, rel=1e-5)
