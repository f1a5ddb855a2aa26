"""The report of `fit life`."""

from dataclasses import asdict

import numpy as np

from wmplan.api.fit_life import ComponentLife, LifeFits
from wmplan.domain.lifetimes import DISTRIBUTIONS
from wmplan.report import learning, wording
from wmplan.report.model import Plot, Record, Report, Series, TextTable

_MOST_CHARTS = 12


def life_report(result: LifeFits) -> Report:
    fits = [_record(each, result.unit) for each in result.fits]
    learned = {each.component: each.learned for each in result.fits if each.learned}
    if learned:
        tables = [*learning.tables(learned, f"{result.unit}s"), _parameters(result)]
        charts = learning.charts(learned, f"{result.unit}s")
        note = (
            "The estimate is the Weibull through the ages by which 10% and 50% are predicted to "
            "fail. `lifetime: learn` in a spec repeats this fit on every run."
        )
    else:
        tables = [_parameters(result), _choice(result)]
        charts = [_chart(each, result.unit) for each in result.fits[:_MOST_CHARTS]]
        note = "Weibull is kept unless another distribution's AIC is lower by more than 2."
    solver = "bayesian" if learned else "maximum-likelihood"
    return Report(
        command="fit life",
        title=f"Lifetimes fitted to {result.source}",
        decision=[_verdict(each, result.unit) for each in result.fits],
        tables=tables,
        notes=[note],
        snippet=wording.components_yaml(
            {each.component: _lifetime(each, result.unit) for each in result.fits}
        ),
        data={"solver": solver, "unit": result.unit, "fits": fits},
        records=[
            {
                key: fit[key]
                for key in ("component", "distribution", "unit", "failures", "survivors", "aic")
            }
            | {"parameter": name, "value": value}
            | dict(zip(("lower", "upper"), fit["intervals"][name], strict=True))
            | {"is_estimate": fit["is_estimate"]}
            for fit in fits
            for name, value in fit["parameters"].items()
        ],
        warnings=result.warnings,
        charts=charts,
    )


def _record(each: ComponentLife, unit: str | None) -> Record:
    records = {
        name: {
            "distribution": name,
            "parameters": asdict(fit.lifetime),
            "intervals": fit.intervals,
            "log_likelihood": fit.log_likelihood,
            "aic": fit.aic,
        }
        for name, fit in each.fits.items()
    }
    return {
        "component": each.component,
        **records.pop(each.distribution),
        "unit": unit,
        "failures": each.lives.failures,
        "survivors": each.lives.survivors,
        "is_estimate": each.is_estimate,
        "shows_wear_out": each.shows_wear_out,
        "alternatives": list(records.values()),
        **(learning.record(each.learned) if each.learned else {}),
    }


def _lifetime(each: ComponentLife, unit: str | None) -> list[str]:
    if not each.is_estimate:
        return ["lifetime:  # the data give no estimate"]
    (scale, length), (shape, value) = asdict(each.fits[each.distribution].lifetime).items()
    parameters = f"{scale}: {length:.6g}{f' {unit}s' if unit else ''}, {shape}: {value:.6g}"
    return [
        f"lifetime: {{{each.distribution}: {{{parameters}}}}}"
        + ("" if unit else "  # add the unit")
    ]


def _verdict(each: ComponentLife, unit: str | None) -> str:
    if not each.is_estimate:
        return f"{each.component}: the data give no estimate of its life."
    if each.learned:
        return f"{each.component}: {learning.movement(each.learned, f'{unit}s')}."
    median = wording.number(each.fits[each.distribution].lifetime.age_at(0.5), 3)
    wear = "it wears out" if each.shows_wear_out else "the data cannot show wear-out"
    return f"{each.component}: a median life of {median}{f' {unit}s' if unit else ''}; {wear}."


def _parameters(result: LifeFits) -> TextTable:
    rows = []
    for each in [each for each in result.fits if each.is_estimate]:
        fit, lead = each.fits[each.distribution], [each.component, each.distribution]
        for name, value in asdict(fit.lifetime).items():
            interval = " – ".join(wording.number(end, 3) for end in fit.intervals[name])
            rows.append([*lead, name, wording.number(value, 5), interval])
            lead = ["", ""]
    return TextTable(["Component", "Lifetime", "", ">Estimate", "95% interval"], rows)


def _choice(result: LifeFits) -> TextTable:
    rows = [
        [
            each.component,
            f"{each.lives.failures:,}",
            f"{each.lives.survivors:,}",
            *(f"{each.fits[name].aic:,.1f}" if name in each.fits else "" for name in DISTRIBUTIONS),
        ]
        for each in result.fits
    ]
    distributions = [f">AIC {name}" for name in DISTRIBUTIONS]
    return TextTable(["Component", ">Failures", ">Survivors", *distributions], rows)


def _chart(each: ComponentLife, unit: str | None) -> Plot:
    lifetime, lives = each.fits[each.distribution].lifetime, each.lives
    ages = np.linspace(lives.entry.min(), lives.time.max(), 200)
    with np.errstate(all="ignore"):
        log_survival = lifetime.log_survival(ages)
    watched, surviving = lives.survival_steps()
    return Plot(
        f"{each.component}: the fit over the Kaplan-Meier curve",
        f"Age ({unit}s)" if unit else "Age",
        "Share still working",
        [
            Series("Kaplan-Meier", watched.tolist(), surviving.tolist(), "steps"),
            Series(
                each.distribution, ages.tolist(), np.exp(log_survival - log_survival[0]).tolist()
            ),
        ],
    )
