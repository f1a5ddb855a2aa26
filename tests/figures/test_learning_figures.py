"""What a spec learns from its log, and how sure its plan is."""

from datetime import date

import numpy as np
import pytest
from printed import pick
from pytest import approx
from scipy import stats
from support import keys, part

REGISTER = """id,commissioned,decommissioned,status
failed,2017-01-01,,
renewed,2017-01-01,,
young,2024-01-01,,
retired,2007-01-01,2010-01-01,
retiring,2017-01-01,2030-01-01,
gone,1997-01-01,,dismantled
unbuilt,2029-01-01,,planned
"""
LOG = "turbine,component,date,kind\nfailed,a,2022-01-01,failure\nrenewed,a,2025-01-01,preventive\n"
# In years, up to 2027. The retired turbine lasted for three, and the last two tell nothing.
FAILURES, SURVIVORS = [5], [5, 8, 2, 3, 3, 10]


def predicted_survival(ages):
    """By Bayes' rule on a grid, from the usual prior: a median of 5 to 40, a shape of 1 to 4."""
    normal = stats.norm.ppf((np.arange(150) + 0.5) / 150) / stats.norm.ppf(0.95)
    median, shape = (
        grid.ravel() for grid in np.meshgrid(200**0.5 * 8 ** (normal / 2), 2 ** (1 + normal))
    )
    life = stats.weibull_min(shape, scale=median / np.log(2) ** (1 / shape))
    weights = life.pdf(np.c_[FAILURES]).prod(axis=0) * life.sf(np.c_[SURVIVORS]).prod(axis=0)
    return [np.average(life.sf(age), weights=weights) for age in ages]


def assert_learned(record, per_year):
    scale, shape = pick(record["parameters"], "scale", "shape")
    ages = stats.weibull_min(shape, scale=scale / per_year).isf([0.9, 0.5])
    assert pick(record, "failures", "survivors") == (len(FAILURES), len(SURVIVORS))
    assert predicted_survival(ages) == approx([0.9, 0.5], abs=0.003)


def test_a_spec_counts_a_retired_turbine_only_for_the_years_that_it_ran(cli, write):
    files = {"turbines": write(REGISTER, "r.csv").name, "replacements": write(LOG, "log.csv").name}
    spec = write(keys(part() | {"lifetime": "learn"}, period="quarter", life=100, **files))
    (component,) = cli("check", spec, "--format", "json").json["components"]
    assert_learned(component, per_year=4)


def test_fit_life_counts_a_retired_turbine_only_for_the_years_that_it_ran(cli, write):
    options = "--register", write(REGISTER, "r.csv"), "--as-of", date(2027, 1, 1), "--prior"
    command = "fit", "life", write(LOG, "log.csv"), *options, "--unit", "years"
    (fit,) = cli(*command, "--format", "json").json["fits"]
    assert_learned(fit, per_year=1)


@pytest.mark.parametrize("vessel", [0, 1000])
def test_if_the_parts_would_have_lasted_the_plan_loses_all_that_it_spends(cli, write, vessel):
    """Forty parts are replaced at once, for fear of a dear failure. In the longest tenth of the
    lifetimes none would have failed. The spread comes from a simple model, so it is held to 10%."""
    learned = {"learn": {"median": "15 to 100 years", "shape": "5 to 6"}}
    gearbox = part(preventive=10, corrective=20_000, age="10 years") | {"lifetime": learned}
    turbines = [{"id": f"T{number}"} for number in range(40)]
    spec = keys(gearbox, life=24, turbines=turbines, campaign={"cost": vessel})
    result = cli("plan", write(spec), "--jobs", 1, "--format", "json").json
    spent = vessel + 40 * 15
    assert [pick(campaign, "period", "cost") for campaign in result["campaigns"]] == [(1, spent)]
    assert result["confidence"]["saving_p10"] == approx(-spent, rel=0.1)
