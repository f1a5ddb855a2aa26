"""Degradation priors from run-to-failure histories, and their test on histories left out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.degradation import Degradation, Readings

CHECKPOINTS = (0.3, 0.5, 0.7, 0.9)  # shares of a life at which its end is predicted
_AHEAD = np.geomspace(1e-4, 100, 1500)  # in whole lives
_ROUNDING = 1e-12
_FLOOR = 1e-4  # of a raw variance, where subtracting the noise would leave none


@dataclass(frozen=True)
class SignalHistory:
    """One part's readings of a signal over its life."""

    name: str
    times: Floats  # since installation, rising
    values: Floats

    def until(self, threshold: float) -> "SignalHistory":
        """Up to the first reading at or above the threshold."""
        reached = np.flatnonzero(self.values >= threshold)
        end = max(2, reached[0] + 1) if len(reached) else None
        return SignalHistory(self.name, self.times[:end], self.values[:end])


@dataclass(frozen=True)
class Calibration:
    """How well the priors predicted failures that were left out of their fit."""

    failures: int
    predictions: int
    covered: int  # by their 90% interval
    median_error: float | None  # of the predicted median, as a share of the whole life


def fit_priors(histories: Sequence[SignalHistory], model: str, threshold: float) -> Degradation:
    """By moments: each history's own line, less what the noise alone would spread them by."""
    return _Lines.of(histories, model).priors(model, threshold)


@dataclass(frozen=True)
class _Lines:
    """Each history's straight line, as the terms whose sums give the priors."""

    centre: Floats  # the mean intercept and drift, taken off to keep the variances precise
    terms: Floats  # (histories, terms)
    sums: Floats

    @classmethod
    def of(cls, histories: Sequence[SignalHistory], model: str) -> "_Lines":
        rows = []
        for each in histories:
            level = np.log(each.values) if model == "exponential" else each.values
            first, span = each.times[0], each.times[-1] - each.times[0]
            drift, steps = (level[-1] - level[0]) / span, np.diff(each.times)
            squares = ((np.diff(level) - drift * steps) ** 2 / steps).sum()
            of_noise = first + first**2 / span, 1 / span
            rows.append(
                [
                    level[0] - drift * first,
                    drift,
                    *of_noise,
                    squares,
                    len(level) - 2,
                    abs(drift * span),
                    span,
                    1,
                ]
            )
        terms = np.array(rows)
        centre = terms[:, :2].mean(axis=0)
        terms = np.hstack([terms[:, :2] - centre, (terms[:, :2] - centre) ** 2, terms[:, 2:]])
        return cls(centre, terms, terms.sum(axis=0))

    def priors(self, model: str, threshold: float, left_out: int | None = None) -> Degradation:
        sums = self.sums if left_out is None else self.sums - self.terms[left_out]
        squares, increments, rises, spans, count = sums[6:]
        means = sums[:2] / count
        spread = np.maximum(sums[2:4] - count * means**2, 0) / (count - 1)
        rise, span = rises / count or 1.0, spans / count
        noise = max(squares / max(1, increments), (_FLOOR * rise) ** 2 / span)
        least = np.maximum(_FLOOR * spread, (_FLOOR * np.array([rise, rise / span])) ** 2)
        intercept_sd, drift_sd = np.sqrt(
            np.maximum(spread - noise * sums[4:6] / count, least)
        ).tolist()
        intercept, drift = (self.centre + means).tolist()
        return Degradation(
            model, threshold, intercept, intercept_sd, drift, drift_sd, float(noise) ** 0.5
        )


def calibrate(
    histories: Sequence[SignalHistory], model: str, threshold: float | None
) -> Calibration:
    """Predict each failure from the other histories. With no threshold, each ends in failure."""
    covered, errors, failures = [], [], 0
    lines, ends = _Lines.of(histories, model), np.sort([each.values[-1] for each in histories])
    for index, history in enumerate(histories):
        if threshold is not None and history.values[-1] < threshold:
            continue
        level = _median_without(ends, history.values[-1]) if threshold is None else threshold
        priors = lines.priors(model, level, left_out=index)
        times, levels, life = history.times, priors.level(history.values), history.times[-1]
        failures += 1
        for share in CHECKPOINTS:
            # A reading often falls on the checkpoint, and must count in whatever unit it is.
            checkpoint = share * life * (1 + _ROUNDING)
            if (last := times.searchsorted(checkpoint, side="right") - 1) < 0:
                continue
            readings = Readings(times[:1], levels[:1], times[[last]], levels[[last]])
            ahead = life * _AHEAD
            spacing = float(np.diff(times).mean())
            failed_by = -np.expm1(priors.log_survival(readings, ahead, spacing))
            low, median, high = np.interp([0.05, 0.5, 0.95], failed_by, ahead)
            left = life - times[last]
            covered.append(low <= left <= high)
            errors.append(abs(median - left) / life)
    median_error = float(np.median(errors)) if errors else None
    return Calibration(failures, len(covered), int(sum(covered)), median_error)


def _median_without(ordered: Floats, value: float) -> float:
    gone, count = ordered.searchsorted(value), len(ordered) - 1
    return float(np.mean([ordered[at + (at >= gone)] for at in ((count - 1) // 2, count // 2)]))


def usual_end(histories: Sequence[SignalHistory]) -> float:
    return float(np.median([each.values[-1] for each in histories]))
