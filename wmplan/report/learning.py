"""Learned lifetimes in a report: the prior, the records, and how far they moved it."""

from collections.abc import Mapping
from dataclasses import asdict

import numpy as np

from wmplan.domain.learning import Learned, Span
from wmplan.report import wording
from wmplan.report.model import Band, Plot, Record, Series, TextTable

_MOST_CHARTS = 12


def tables(lifetimes: Mapping[str, Learned], unit: str) -> list[TextTable]:
    rows = [
        [
            name,
            f"{each.failures:,}",
            f"{each.survivors:,}",
            *map(_span, (each.prior.median, each.median, each.prior.shape, each.shape)),
        ]
        for name, each in lifetimes.items()
    ]
    headings = [
        "Component",
        ">Failed",
        ">Survived",
        f">Prior median ({unit})",
        f">Learned median ({unit})",
        ">Prior shape",
        ">Learned shape",
    ]
    return [TextTable(headings, rows, "Learned lifetimes, with a chance of 90%")] if rows else []


def movement(learned: Learned, unit: str) -> str:
    before, after = learned.prior.belief.age, learned.lifetime.age_at(0.5)
    return (
        f"the data moved the median life from the prior's {wording.number(before, 3)} to "
        f"{wording.number(after, 3)} {unit}"
    )


def record(learned: Learned) -> Record:
    return {
        "failures": learned.failures,
        "survivors": learned.survivors,
        "prior": asdict(learned.prior),
        "posterior": {"median": learned.median, "shape": learned.shape},
        "uncertainty": asdict(learned.belief),
        "contradicts_prior": learned.contradicts_prior,
    }


def charts(lifetimes: Mapping[str, Learned], unit: str) -> list[Plot]:
    return [_chart(name, each, unit) for name, each in list(lifetimes.items())[:_MOST_CHARTS]]


def _chart(name: str, learned: Learned, unit: str) -> Plot:
    watched, surviving = learned.observed
    last = max(watched.max(initial=0), min(learned.prior.belief.age, learned.lifetime.age_at(0.2)))
    ages = np.linspace(0, 1.15 * last, 60)
    series = [
        Series("learned", ages.tolist(), np.exp(learned.lifetime.log_survival(ages)).tolist())
    ]
    if len(watched):  # the records say nothing of the ages before they begin
        start = np.exp(learned.lifetime.log_survival(watched[:1]))
        series.append(
            Series("your records", watched.tolist(), (start * surviving).tolist(), "steps")
        )
    beliefs = {"prior, 90% band": learned.prior.belief, "learned, 90% band": learned.belief}
    return Plot(
        f"{name}: {wording.counted(learned.failures, 'failure')} and "
        f"{wording.counted(learned.survivors, 'survivor')}, beside the prior",
        f"Age ({unit})",
        "Share still working",
        series,
        bands=[
            Band(label, ages.tolist(), *belief.survival_band(ages).tolist())
            for label, belief in list(beliefs.items())[: 2 if len(watched) else 1]
        ],
    )


def _span(ends: Span) -> str:
    return " – ".join(wording.number(end, 2) for end in ends)
