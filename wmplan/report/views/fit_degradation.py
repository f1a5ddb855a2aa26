"""The report of `fit degradation`."""

from dataclasses import asdict

from wmplan.api.fit_degradation import ComponentDegradation, DegradationFits
from wmplan.fitting.degradation import CHECKPOINTS
from wmplan.report import wording
from wmplan.report.model import Plot, Record, Report, Series, TextTable

_MOST_LINES = 40


def degradation_report(result: DegradationFits) -> Report:
    per = f"1 {result.unit or ''}".strip()
    fits = [_record(each, per) for each in result.fits]
    headings = ["Component", ">Histories", ">Failures", ">Within the 90% interval", ">Median error"]
    shares = wording.joined([wording.percent(share) for share in CHECKPOINTS])
    return Report(
        command="fit degradation",
        title=f"Degradation fitted to {result.source}",
        decision=[
            f"{each.component}: the {each.priors.model} model's 90% intervals held "
            f"{each.calibration.covered} of {each.calibration.predictions} predicted failures."
            for each in result.fits
        ],
        tables=[
            TextTable(headings, [_row(each) for each in result.fits], "Leave-one-out calibration")
        ],
        notes=[
            f"Each failure was predicted from the other histories, at {shares} of its life. The "
            "error is that of the predicted median, as a share of the whole life."
        ],
        snippet=wording.components_yaml({each.component: _yaml(each, per) for each in result.fits}),
        data={"solver": "moments", "unit": result.unit, "fits": fits},
        records=[
            {
                "component": each.component,
                **asdict(each.priors),
                "per": per,
                **asdict(each.calibration),
            }
            for each in result.fits
        ],
        warnings=result.warnings,
        charts=[_chart(each, result.unit) for each in result.fits],
    )


def _record(each: ComponentDegradation, per: str) -> Record:
    priors, checks = each.priors, each.calibration
    return {
        "component": each.component,
        "histories": len(each.histories),
        "parameters": {
            "model": priors.model,
            "threshold": priors.threshold,
            "intercept": {"mean": priors.intercept_mean, "sd": priors.intercept_sd},
            "drift": {"mean": priors.drift_mean, "sd": priors.drift_sd},
            "noise": priors.noise,
            "per": per,
        },
        "calibration": asdict(checks)
        | {"coverage": checks.covered / checks.predictions if checks.predictions else None},
    }


def _yaml(each: ComponentDegradation, per: str) -> list[str]:
    priors = each.priors
    intercept = round(priors.intercept_mean, 12)  # a spec refuses the dust that rounding leaves
    return [
        "degradation:",
        f"  model: {priors.model}",
        f"  threshold: {priors.threshold:.6g}",
        f"  intercept: {{mean: {intercept:.6g}, sd: {priors.intercept_sd:.6g}}}",
        f"  drift: {{mean: {priors.drift_mean:.6g}, sd: {priors.drift_sd:.6g}}}",
        f"  noise: {priors.noise:.6g}",
        f"  per: {per}" + ("  # add the unit" if per == "1" else ""),
    ]


def _row(each: ComponentDegradation) -> list[str]:
    checks = each.calibration
    error = "" if checks.median_error is None else wording.percent(checks.median_error)
    counts = [str(len(each.histories)), str(checks.failures)]
    return [each.component, *counts, f"{checks.covered} of {checks.predictions}", error]


def _chart(each: ComponentDegradation, unit: str | None) -> Plot:
    lines = [
        Series("", one.times.tolist(), one.values.tolist()) for one in each.histories[:_MOST_LINES]
    ]
    longest = max(one.times[-1] for one in each.histories)
    threshold = Series("threshold", [0, longest], [each.priors.threshold] * 2, "dashed")
    return Plot(
        f"{each.component}: histories",
        f"Age ({unit}s)" if unit else "Age",
        "Signal",
        [*lines, threshold],
    )
