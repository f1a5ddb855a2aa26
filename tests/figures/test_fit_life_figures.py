"""The figures of `fit life`."""

import re

import numpy as np
import pytest
from printed import curves, figure, pick, text
from pytest import approx
from scipy.optimize import brentq

# Each row's age, whether it failed then, the age from which it was watched, and its count.
LIVES = [(10, 1, 0, 1), (15, 0, 0, 1), (20, 1, 0, 2), (30, 1, 12, 1), (40, 0, 0, 1), (40, 0, 25, 2)]
TIME, FAILED, ENTRY, COUNT = np.array(LIVES, dtype=float).T


@pytest.fixture
def fit(cli, write):
    rows = "".join(",".join(map(str, row)) + "\n" for row in LIVES)
    path = write(f"time,event,entry,count\n{rows}", "lives.csv")
    return lambda format: cli("fit", "life", path, "--distribution", "weibull", "--format", format)


def weibull_fit():
    """For a given shape, the best scale has a closed form, which leaves one score equation."""

    def exposure(shape):
        return COUNT @ (TIME**shape - ENTRY**shape)

    def score(shape):
        slope = COUNT @ (TIME**shape * np.log(TIME) - ENTRY**shape * np.log(ENTRY.clip(1)))
        return 4 / shape + (COUNT * FAILED) @ np.log(TIME) - 4 * slope / exposure(shape)

    shape = brentq(score, 0.1, 10)
    return (exposure(shape) / 4) ** (1 / shape), shape


def test_the_fit_solves_the_likelihood_equations(fit):
    (result,), (scale, shape) = fit("json").json["fits"], weibull_fit()
    assert pick(result["parameters"], "scale", "shape") == approx((scale, shape), rel=1e-5)
    # At the maximum, the cumulative hazards add up to the number of failures.
    likelihood = (COUNT * FAILED) @ np.log(shape / scale * (TIME / scale) ** (shape - 1)) - 4
    assert pick(result, "failures", "survivors", "log_likelihood", "aic") == approx(
        (4, 4, likelihood, 4 - 2 * likelihood)
    )


def test_the_page_shows_the_median_and_the_fit_over_the_kaplan_meier_curve(fit):
    page, (scale, shape) = fit("html"), weibull_fit()
    name, median = re.search(r"(\w+): a median life of ([\d.]+\d)", text(page)).groups()
    assert float(median) == approx(scale * np.log(2) ** (1 / shape), abs=0.05)
    assert [figure(page, name, each) for each in ("Failures", "Survivors")] == [4, 4]

    steps, (ages, fitted) = curves(page, "Kaplan-Meier")
    # 1 of 5 fails at age 10, 2 of 4 at 20, and 1 of 4 at 30.
    shares = np.interp([1, 9.9, 10.1, 19.9, 20.1, 29.9, 30.1, 39], *steps)
    assert shares == approx([1, 1, 0.8, 0.8, 0.4, 0.4, 0.3, 0.3], abs=1e-4)
    assert fitted == approx(np.exp(-((ages.clip(0) / scale) ** shape)), abs=1e-4)


def test_many_failures_get_walds_intervals(cli, write):
    times, count = np.array([10.0, 20, 30, 40]), 50
    path = write("time,event,count\n" + "".join(f"{t},1,{count}\n" for t in times), "lives.csv")
    command = ("fit", "life", path, "--distribution", "weibull", "--format", "json")
    (result,) = cli(*command).json["fits"]
    scale, shape = pick(result["parameters"], "scale", "shape")
    # The observed information in the logarithms of the scale and the shape.
    z = shape * np.log(times / scale)
    cross = -shape * z @ np.exp(z)
    information = count * np.array([[4 * shape**2, cross], [cross, 4 + z**2 @ np.exp(z)]])
    errors = np.sqrt(np.diag(np.linalg.inv(information)))
    for name, value, error in zip(("scale", "shape"), (scale, shape), errors, strict=True):
        ends = value * np.exp([-1.96 * error, 1.96 * error])
        assert result["intervals"][name] == approx(ends, rel=1e-4)


def test_durations_without_dates_are_lives_and_a_flat_fit_counts_them(cli, write):
    lives = write("duration,failed\n1,1\n30,1\n2,0\n3,0\n4,0\n", "lives.csv")
    result = cli("fit", "life", lives, "--unit", "years", "--format", "json").json
    assert (result["fits"][0]["failures"], result["fits"][0]["survivors"]) == (2, 3)
    assert any("2 failed of 5" in warning for warning in result["warnings"])
