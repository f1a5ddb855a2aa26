"""The degradation model against linear algebra and simulated paths."""

from dataclasses import astuple

import numpy as np
import pytest
import yaml
from support import data, keys, load

from wmplan import fit_degradation, load_spec
from wmplan.domain.degradation import Degradation, Readings
from wmplan.fitting.degradation import SignalHistory, calibrate, fit_priors
from wmplan.planners.farm.condition import Condition
from wmplan.planners.farm.cost_model import CostModel
from wmplan.planners.registry import CREW_RULES

MODEL = Degradation("linear", 3, 0.2, 0.1, 0.03, 0.005, 0.04)
SECTION = {
    "threshold": 20,
    "intercept": {"mean": 0, "sd": 0.1},
    "drift": {"mean": 0.03, "sd": 0.005},
    "noise": 0.03,
}
SENSED = {"preventive_cost": 8, "corrective_cost": 12, "degradation": SECTION}


def paths(count, steps, seed=0, step=1.0):
    random = np.random.default_rng(seed)
    drift = random.normal(MODEL.drift_mean, MODEL.drift_sd, (count, 1))
    growth = random.normal(drift * step, MODEL.noise * step**0.5, (count, steps))
    return np.cumsum(np.hstack([random.normal(0.2, 0.1, (count, 1)), growth]), axis=1)


def test_the_posterior_needs_only_the_first_and_last_reading():
    times, levels = np.array([4.0, 9, 20, 31]), np.array([0.3, 0.6, 0.7, 1.4])
    covariance = (
        0.1**2 + 0.005**2 * np.outer(times, times) + 0.04**2 * np.minimum.outer(times, times)
    )
    gain = np.linalg.solve(covariance, 0.005**2 * times)
    expected = 0.03 + gain @ (levels - 0.2 - 0.03 * times), 0.005**2 * (1 - gain @ times)
    assert MODEL.drift_given(Readings(times[0], levels[0], times[-1], levels[-1])) == pytest.approx(
        expected
    )


def test_first_passage_matches_simulated_paths():
    levels = paths(20_000, 150)
    failed_by = (np.maximum.accumulate(levels - levels[:, :1], axis=1) >= 2.8).mean(axis=0)
    new = Readings(*np.array([[0.0], [0.2], [0.0], [0.2]]))
    computed = -np.expm1(MODEL.log_survival(new, np.arange(151.0), checked_every=1))
    assert np.abs(computed - failed_by).max() < 1.63 / 20_000**0.5  # Kolmogorov, at 1%


def test_priors_are_recovered_and_calibrated():
    histories = [SignalHistory("", np.arange(301.0), each).until(3) for each in paths(150, 300)]
    fitted = fit_priors(histories, "linear", 3)
    assert astuple(fitted)[1:] == pytest.approx(astuple(MODEL)[1:], rel=0.15)
    checks = calibrate(histories, "linear", 3)
    assert checks.covered / checks.predictions == pytest.approx(0.9, abs=3 * (0.09 / 150) ** 0.5)


@pytest.mark.parametrize(
    ("file", "threshold", "histories", "failures"),
    [
        ("GaAsLaser.csv", 10, 15, 3),
        ("alloy-a-Fatigue.csv", 1.7777, 21, 12),
        ("femto-indicators.csv", None, 6, 6),
    ],
)
def test_real_histories_are_read_as_they_are(file, threshold, histories, failures):
    (fit,) = fit_degradation(data(f"degradation/{file}"), threshold=threshold).fits
    assert (len(fit.histories), fit.calibration.failures) == (histories, failures)


def test_the_fit_pastes_into_a_spec(cli, write):
    rows = [
        f"u{unit},{day},{level}"
        for unit, path in enumerate(paths(30, 200))
        for day, level in enumerate(path)
    ]
    file = write("\n".join(["unit,days,value", *rows]), "histories.csv")
    printed = yaml.safe_load(
        cli("fit", "degradation", file, "--model", "linear", "--threshold", 3).out
    )
    spec = load(keys(SENSED | printed["components"]["component"], period="2 days"))
    assert spec.design.components[0].lifetime.mean == pytest.approx(2.8 / 0.03 / 2, rel=0.1)


@pytest.mark.parametrize(
    ("readings", "said", "soon"),
    [
        ({"2026-12-01": 2, "2027-01-01": 25}, "past its threshold", True),
        ({"2026-12-01": 9, "2027-01-01": 3}, "has fallen", False),
        ({"2026-10-05": 1.1, "2026-10-08": 1.2}, "is stale", None),
        ({"2026-09-01": 19, "2027-01-01": 2}, "single reading", False),
    ],
)
def test_odd_signals_get_a_result_and_a_warning(write, readings, said, soon):
    write(
        "turbine,component,date,value\n"
        + "".join(f"T,a,{day},{value}\n" for day, value in readings.items()),
        "s.csv",
    )
    component = SENSED | {"installed": "2026-10-01"}
    content = keys(
        component,
        period="day",
        signals="s.csv",
        farms={"x": {"visit_cost": 1, "revenue": 1}},
        crew={"horizon": 5},
    )
    spec = load_spec(write(content))
    problem = CostModel(spec).problem(Condition.of(spec), CREW_RULES["mc-cbom"])
    assert any(said in each for each in spec.warnings)
    assert np.isfinite(problem.maintenance).all()
    assert soon is None or problem.fails.sum() == pytest.approx(float(soon), abs=1e-6)
