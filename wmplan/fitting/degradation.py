"""Degradation priors from run-to-failure histories, and their test on histories left out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.degradation import Degradation, Readings

CHECKPOINTS = (0.3, 0.5, 0.7, 0.9)  # shares of a life at which its end is predicted
_FLOOR = 1e-4  # of a raw variance, where subtracting the noise would leave none


@dataclass(frozen=True)
class History:
    name: str
    times: Floats  # since installation, rising
    values: Floats

    def until(self, threshold: float) -> "History":
        """Up to the first reading at or above the threshold."""
        reached = np.flatnonzero(self.values >= threshold)
        end = max(2, reached[0] + 1) if len(reached) else None
        return History(self.name, self.times[:end], self.values[:end])


@dataclass(frozen=True)
class Calibration:
    failures: int
    predictions: int
    covered: int  # by their 90% interval
    median_error: float | None  # of the predicted median, as a share of the whole life


def fit_priors(histories: Sequence[History], model: str, threshold: float) -> Degradation:
    """By moments: each history's own line, less what the noise alone would spread them by."""
    levels = [np.log(each.values) if model == "exponential" else each.values for each in histories]
    firsts = np.array([each.times[0] for each in histories])
    spans = np.array([each.times[-1] for each in histories]) - firsts
    drifts = np.array([level[-1] - level[0] for level in levels]) / spans
    intercepts = np.array([level[0] for level in levels]) - drifts * firsts
    squares = sum(
        ((np.diff(level) - drift * np.diff(each.times)) ** 2 / np.diff(each.times)).sum()
        for each, level, drift in zip(histories, levels, drifts, strict=True)
    )
    rise = float(np.abs(drifts * spans).mean()) or 1.0
    noise = squares / max(1, sum(len(level) - 2 for level in levels))
    noise = max(noise, (_FLOOR * rise) ** 2 / spans.mean())

    def sd(estimates: Floats, from_noise: Floats, scale: float) -> float:
        raw = float(estimates.var(ddof=1))
        return (
            max(raw - noise * float(from_noise.mean()), _FLOOR * raw, (_FLOOR * scale) ** 2) ** 0.5
        )

    return Degradation(
        model=model,
        threshold=threshold,
        intercept_mean=float(intercepts.mean()),
        intercept_sd=sd(intercepts, firsts + firsts**2 / spans, rise),
        drift_mean=float(drifts.mean()),
        drift_sd=sd(drifts, 1 / spans, rise / spans.mean()),
        noise=float(noise) ** 0.5,
    )


def calibrate(histories: Sequence[History], model: str, threshold: float | None) -> Calibration:
    """Predict each failure from the other histories. With no threshold, each ends in failure."""
    covered, errors, failures = [], [], 0
    for history in histories:
        if threshold is not None and history.values[-1] < threshold:
            continue
        others = [each for each in histories if each is not history]
        level = usual_end(others) if threshold is None else threshold
        priors = fit_priors(others, model, level)
        times, levels, life = history.times, priors.level(history.values), history.times[-1]
        failures += 1
        for share in CHECKPOINTS:
            if (last := times.searchsorted(share * life, side="right") - 1) < 0:
                continue
            readings = Readings(times[:1], levels[:1], times[[last]], levels[[last]])
            ahead = life * np.geomspace(1e-4, 100, 1500)
            spacing = float(np.diff(times).mean())
            failed_by = -np.expm1(priors.log_survival(readings, ahead, spacing))
            low, median, high = np.interp([0.05, 0.5, 0.95], failed_by, ahead)
            left = life - times[last]
            covered.append(low <= left <= high)
            errors.append(abs(median - left) / life)
    median_error = float(np.median(errors)) if errors else None
    return Calibration(failures, len(covered), int(sum(covered)), median_error)


def usual_end(histories: Sequence[History]) -> float:
    return float(np.median([each.values[-1] for each in histories]))
