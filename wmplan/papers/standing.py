"""The cells of Schouten et al. and of van Gelder's thesis."""

from itertools import product
from typing import Any

import numpy as np

from wmplan.api.periodic import Periodic, PeriodicPolicy, periodic
from wmplan.domain.problem import NEVER
from wmplan.papers.cases import Case, CaseRunner
from wmplan.papers.cells import Published, Value

_POLICIES = {"ARP": "age", "BRP": "block", "MBRP": "modified-block"}
# Preventive cost, corrective cost, scale in months and shape.
Part = tuple[float, float, float, float]
_CHEAP, _DEAR, _SHORT = (5, 15, 12, 2), (5, 45, 12, 2), (5, 35, 8, 2)
_PAIRS = {"15": (_CHEAP, _CHEAP), "45": (_DEAR, _DEAR), "3": (_CHEAP, _DEAR), "4": (_CHEAP, _SHORT)}
_TRIPLE = (_CHEAP, _DEAR, _SHORT)
_QUADRUPLE = ((5, 15, 12, 3), (5, 25, 24, 3), (5, 25, 24, 2), (5, 45, 36, 2))
# Equation (14), in k€ a day: the mean, the swing and the phase.
_LOST_A_DAY = {
    "mean": (6.836, 1.295, 0.034),
    "low": (2.061, 0.850, 0.020),
    "constant": (6.836, 0, 0),
}


def schouten_cell(runner: CaseRunner, cell: Published) -> Value:
    if cell.table == "4":
        swing, model = cell.row.split()
        return _average_saving(runner, swing, model, cell.column)
    if cell.table in ("5", "6", "Text"):
        return _gearbox(runner, cell)
    years = 1 if cell.table.startswith("2") else 3
    if "notes" in cell.table:
        return _classic(runner, cell.column, _one_part(years, "0%"), years)
    return _one_part_cell(runner, cell, years, cell.row)


def thesis_cell(runner: CaseRunner, cell: Published) -> Value:
    *which, swing = cell.row.split()
    if cell.table == "1":
        return _one_part_cell(runner, cell, int(which[0].removeprefix("α=")), swing)
    if cell.table == "7":
        parts, years = (_TRIPLE, 1) if which == ["triple"] else (_QUADRUPLE, 3)
        return _several(runner, parts, swing, cell.column, years=years)
    pair = _PAIRS[which[0].removeprefix("cf=") if which else cell.table]
    model, _, measure = cell.column.partition(" ")
    if cell.table == "5":
        cost = _several(runner, pair, swing, model, setup_rule="ungrouped")
        return -_saving(cost, _several(runner, pair, swing, model)) if measure else cost
    cost = _several(runner, pair, swing, model, delay=measure.startswith("delay"))
    if not measure.endswith("%"):
        return cost
    return _saving(cost, _several(runner, pair, swing if "delay" in measure else "0%", model))


def _case(parts: tuple[Part, ...], swing: str, *settings: str) -> Case:
    def cosine(mean: float) -> str:
        return f"{{mean: {mean}, amplitude: {swing}, peak: January}}"

    components = ", ".join(
        f"part{number}: {{lifetime: {{weibull: {{scale: {scale}, shape: {shape}}}}}, "
        f"preventive_cost: {cosine(preventive)}, corrective_cost: {cosine(corrective)}}}"
        for number, (preventive, corrective, scale, shape) in enumerate(parts, start=1)
    )
    return ("standing", f"components={{{components}}}", f"waiting_cost={cosine(4)}", *settings)


def _one_part(years: float, swing: str, shape: float = 2, ratio: float = 5) -> Case:
    return _case(((10, 10 * ratio, 12 * years, shape),), swing, "mobilization=0")


def _result(runner: CaseRunner, case: Case, model: str, **options: Any) -> Periodic:
    return runner.run(periodic, case, policy=_POLICIES[model], **options)


def _best(runner: CaseRunner, case: Case, model: str, **options: Any) -> PeriodicPolicy:
    return _result(runner, case, model, **options).policies[0]


def _saving(cost: float, against: float) -> float:
    return 100 * (1 - cost / against)


def _one_part_cell(runner: CaseRunner, cell: Published, years: int, swing: str) -> Value:
    model, measure = cell.column.split()
    best = _best(runner, _one_part(years, swing), model, years=years)
    if measure == "cost":
        return best.certificate.cost
    if measure == "saving":
        constant = _best(runner, _one_part(years, "0%"), model, years=years)
        return _saving(best.certificate.cost, constant.certificate.cost)
    # A calendar is the same when it is turned by whole cycles of the costs.
    critical, texts = best.rule.critical_ages[0], []
    for shift in range(0, len(critical), 1 if swing == "0%" else 12):
        dates = np.flatnonzero((turned := np.roll(critical, shift)) < NEVER)
        texts.append(" ".join(map(str, dates + 1 if measure == "months" else turned[dates])))
    return cell.printed if cell.printed in texts else texts[0]


def _classic(runner: CaseRunner, column: str, case: Case, years: int) -> float:
    if column == "CM cost":
        return _result(runner, case, "ARP").run_to_failure_cost
    model, measure = column.split()
    rule = _best(runner, case, model, years=years).classic
    assert rule
    return {"cost": rule.cost, "age": rule.critical_age, "interval": rule.interval}[measure] or 0


def _average_saving(runner: CaseRunner, swing: str, model: str, column: str) -> float:
    """The paper does not give its cycles. These come closest to its figures."""

    def cheapest(case: Case, most: int) -> float:
        # A cycle holds those that divide it, so the shorter ones need no solving.
        cycles = range(most // 2 + 1, most + 1) if model != "ARP" else [1]
        return min(_best(runner, case, model, years=years).certificate.cost for years in cycles)

    savings = []
    for scale, shape, ratio in product((1, 3, 5, 8, 10), (2, 3), (5, 10)):
        if column in ("average", f"α={scale}", f"β={shape}", f"c={ratio}"):
            flat, seasonal = (_one_part(scale, each, shape, ratio) for each in ("0%", swing))
            constant = (
                cheapest(flat, 3) if scale <= 3 else _classic(runner, f"{model} cost", flat, 1)
            )
            savings.append(_saving(cheapest(seasonal, 3 if scale <= 3 else 5), constant))
    return float(np.mean(savings))


def _gearbox(runner: CaseRunner, cell: Published) -> Value:
    def case(wind: str) -> Case:
        mean, swing, phase = _LOST_A_DAY[wind]
        lost = mean + swing * np.cos(2 * np.pi * np.arange(52) / 52 + phase)
        costs = {"preventive": 148.2 + 10 * lost, "corrective": 592.8 + 40 * lost}
        return (
            "gearbox",
            *(f"components.gearbox.{kind}_cost={each.tolist()}" for kind, each in costs.items()),
        )

    def cost(wind: str, model: str) -> float:
        if wind == "constant":
            return _classic(runner, f"{model} cost", case(wind), 1)
        return _best(runner, case(wind), model, years=3).certificate.cost

    wind, _, measure = cell.row.partition(" ")
    if cell.table == "6":
        return _best(runner, case(wind), "ARP").rule.critical_ages[
            0, int(cell.column.split()[1]) - 1
        ]
    if cell.table == "5":
        own = cost(wind, cell.column)
        return _saving(own, cost("constant", cell.column)) if measure else own
    if wind == "constant":
        return _classic(runner, measure, case(wind), 1)
    model, measure = measure.split()
    critical = _best(runner, case(wind), model, years=3).rule.critical_ages[0]
    # Any year of the cycle costs the same, and the paper puts the date in the third.
    return critical.min() if measure == "age" else critical.argmin() % 52 + 1 + 2 * 52


def _several(
    runner: CaseRunner, parts: tuple[Part, ...], swing: str, model: str, **options: Any
) -> float:
    options = {"setup_rule": "per-failure", "delay": False, "years": 1} | options
    if model == "genetic":
        options["method"] = "genetic"
    elif model not in _POLICIES:
        options |= {"method": "sequential", "order": model[:2]}
    return _best(
        runner, _case(parts, swing), model if model in _POLICIES else "BRP", **options
    ).certificate.cost
