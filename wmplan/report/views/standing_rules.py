"""A standing policy as a planner would follow it: in words, as tables and as a chart."""

import numpy as np

from wmplan.api.periodic import PeriodicPolicy
from wmplan.domain.arrays import Ints
from wmplan.domain.problem import NEVER
from wmplan.domain.spec import Spec
from wmplan.planners.periodic.classic import Classic
from wmplan.planners.periodic.rules import DecisionTable
from wmplan.report import wording
from wmplan.report.grids import calendar_grids
from wmplan.report.model import Plot, Series, TextTable

_MOST_DATES_IN_WORDS = 4


def plans_nothing(policy: PeriodicPolicy) -> bool:
    rule = policy.rule
    joins = isinstance(rule, DecisionTable) and (rule.opportunistic_ages < NEVER).any()
    return not joins and bool((rule.critical_ages == NEVER).all())


def sentences(spec: Spec, policy: PeriodicPolicy) -> list[str]:
    """One part's rule, where it is short enough to say."""
    (ages, *others), period = policy.rule.critical_ages, spec.calendar.period
    dates, name = np.flatnonzero(ages < NEVER), spec.design.components[0].name
    if others:
        return []
    if len(set(ages)) == 1 and policy.name == "age":
        return [f"Replace {name} when it is {wording.span(ages[0], period)} old."]
    yearly = (ages == np.roll(ages, period.in_year)).all()
    dates = dates[dates < period.in_year] if yearly else dates
    if len(dates) > _MOST_DATES_IN_WORDS:
        return [f"Replace {name} by the {policy.name} policy's table below."]
    lines = []
    for date in dates.tolist():
        when = f"Every {_in_year(spec, date)}"
        if not yearly:
            when = (
                f"In {_in_year(spec, date)} of year {date // period.in_year + 1} of {policy.years}"
            )
        unless = f" if it is at least {wording.span(ages[date], period)} old"
        lines.append(f"{when}, replace {name}{'' if policy.name == 'block' else unless}.")
    return lines


def classic(spec: Spec, rule: Classic) -> str:
    period = spec.calendar.period
    words = [f"every {wording.span(rule.interval, period)}"] if rule.interval else []
    words += [f"from age {wording.span(rule.critical_age, period)}"] if rule.critical_age else []
    return ", ".join(words) or "run to failure"


def tables(spec: Spec, policy: PeriodicPolicy) -> list[TextTable]:
    if plans_nothing(policy):
        return []
    names, rule = [part.name for part in spec.design.components], policy.rule
    ages = rule.critical_ages
    dates = np.flatnonzero((ages < NEVER).any(axis=0)).tolist()
    title = f"{policy.name.capitalize()} policy"
    if policy.name == "block":
        labels = [_label(spec, policy, date) for date in dates]
        return calendar_grids(
            f"{title}: replace on these dates", names, labels, ages[:, dates] < NEVER
        )
    title += f": replace from this age, in periods of {wording.span(1, spec.calendar.period)}"
    cells = [[_age(age) for age in row] for row in ages]
    if isinstance(rule, DecisionTable) and len(names) > 1:
        joining, dates = rule.opportunistic_ages, list(range(ages.shape[1]))
        title += ", when the other parts are new / have failed. Between the two, it depends on them"
        cells = [
            [f"{alone} / {_age(age)}" for alone, age in zip(row, others, strict=True)]
            for row, others in zip(cells, joining, strict=True)
        ]
    rows = [[_label(spec, policy, date), *(row[date] for row in cells)] for date in dates]
    if policy.name == "age" and all(len(set(row)) == 1 for row in cells):
        rows = [["all year", *rows[0][1:]]]
    return [TextTable(["When", *(f">{name}" for name in names)], rows, title, most_rows=60)]


def chart(spec: Spec, policy: PeriodicPolicy) -> Plot:
    period, ages = spec.calendar.period, policy.rule.critical_ages
    names = [part.name for part in spec.design.components]
    is_block = policy.name == "block"
    series = []
    for row, name in enumerate(names):
        dates: Ints = np.flatnonzero(ages[row] < NEVER)
        heights = np.full(len(dates), -row) if is_block else ages[row, dates]
        series.append(Series("" if is_block else name, dates.tolist(), heights.tolist(), "points"))
    length = period.in_year * policy.years
    return Plot(
        title=f"{policy.name.capitalize()} policy: {'dates' if is_block else 'critical ages'}",
        x_label="",
        y_label="" if is_block else f"Age, in periods of {wording.span(1, period)}",
        series=series,
        x_ticks={
            date: _label(spec, policy, date) for date in range(0, length, max(1, length // 12))
        },
        y_ticks={-row: name for row, name in enumerate(names)} if is_block else {},
    )


def _age(age: int) -> str:
    return "–" if age == NEVER else str(age)


def _in_year(spec: Spec, date: int) -> str:
    period = spec.calendar.period
    number = date % period.in_year
    if period.months == 1:
        return wording.MONTHS[number]
    return f"{period.name if period.name.isalpha() else 'period'} {number + 1}"


def _label(spec: Spec, policy: PeriodicPolicy, date: int) -> str:
    period = spec.calendar.period
    label = _in_year(spec, date)[: 3 if period.months == 1 else None]
    return f"{label} Y{date // period.in_year + 1}" if policy.years > 1 else label
