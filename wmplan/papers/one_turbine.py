"""The cells of the NextPM paper and of the renewal-reward paper."""

from dataclasses import replace

import numpy as np

from wmplan.api.nextpm import NextVisit, nextpm, window_periods
from wmplan.api.periodic import periodic, standing_problem
from wmplan.api.pmspic import pmspic
from wmplan.api.simulate import simulate
from wmplan.deadline import Deadline
from wmplan.domain.problem import NEVER
from wmplan.papers.cases import Case, CaseRunner, spec_of
from wmplan.papers.cells import Published, Tied, Value
from wmplan.planners.nextpm import slots
from wmplan.planners.nextpm.planner import EXPONENT, NextPM
from wmplan.planners.periodic.one_part import AgeModel
from wmplan.planners.pmspic import planner as calendars
from wmplan.planners.pmspic.intervals import IntervalCosts
from wmplan.planners.renewal.planner import Renewal

_PARTS = ("rotor", "main_bearing", "gearbox", "generator")
_WINTER_DEAR = np.array([15, 13, 11, 9, 7, 5, 5, 7, 9, 11, 13, 15])
_VISIT_IN_TABLE = {"2": 10, "3": 5, "4": 1, "5": 5, "6": 10}
_RUNS = 5000


def nextpm_cell(runner: CaseRunner, cell: Published) -> Value:
    if cell.table == "1":
        return spec_of(("turbine",)).design.components[_PARTS.index(cell.row)].lifetime.mean
    if cell.table == "Figure 1":
        visit = runner.run(nextpm, _alone("turbine", "gearbox")).turbines[0]
        return (visit.period if cell.column == "month" else visit.cost_per_period) or 0
    if cell.table == "Text":
        return _nextpm_text(runner, cell)
    visit_cost = _VISIT_IN_TABLE[cell.table]
    case: Case = ("turbine", f"mobilization={visit_cost}")
    if cell.row in ("winter", "summer"):
        case = _seasonal(visit_cost, cell.row)
    if cell.row == "PMSPIC":
        return _pmspic(runner, cell, case)
    return _next_visit(runner, cell, case)


def renewal_cell(runner: CaseRunner, cell: Published) -> Value:
    if cell.table == "1":
        lifetime = spec_of(("turbine",)).design.components[_PARTS.index(cell.row)].lifetime
        return -lifetime.log_survival(np.ones(1))[0]
    if cell.table == "7.2":
        return _value_loss(runner, cell)
    if cell.table.startswith("7.5"):
        visit_cost, model = cell.row.removeprefix("d=").split()
        case: Case = ("turbine", f"mobilization={visit_cost}")
        if model == "NextPM":
            return _next_visit(runner, cell, case)
        visit = runner.run(nextpm, case, method="renewal").turbines[0]
        return _plan(visit) if cell.column == "plan" else visit.cost_per_period or 0
    ages = cell.row.split(",") if cell.table == "2" else ["0"] * 4
    case = (
        "ageing",
        *(f"components.{part}.age={age}" for part, age in zip(_PARTS, ages, strict=True)),
    )
    visit, spec = runner.run(nextpm, case, method="renewal").turbines[0], spec_of(case)
    prices = Renewal(spec.problem()).planner(spec.life).prices(0, np.array([spec.turbines[0].ages]))
    planned, unplanned = visit.cost_per_period or 0, prices.without_visit[0] / spec.life
    if cell.table == "Text":
        return (unplanned - planned) * (100 / unplanned if "%" in cell.row else 1000)
    return _plan(visit) if cell.column == "plan" else planned if cell.column == "PM" else unplanned


def _alone(spec: str, kept: str, *settings: str) -> Case:
    return (spec, *(f"components.{part}=" for part in _PARTS if part != kept), *settings)


def _seasonal(mean: int, start: str) -> Case:
    costs = (_WINTER_DEAR * mean / 10).tolist()
    return (
        "turbine",
        f"mobilization={costs}",
        f"as_of=2027-{'01' if start == 'winter' else '07'}-01",
    )


def _text(parts: list[int], month: int | None) -> str:
    """As in "1,3@48": these components, by their numbers, in that month."""
    numbers = ",".join(str(part + 1) for part in parts)
    return f"{'all' if len(parts) == len(_PARTS) else numbers}@{month}"


def _plan(visit: NextVisit) -> str:
    return _text([_PARTS.index(name) for name in visit.components], visit.period)


def _parsed(plan: str) -> tuple[list[int], int]:
    parts, month = plan.split("@")
    return [int(part) - 1 for part in parts.replace("all", "1,2,3,4").split(",")], int(month)


def _next_visit(runner: CaseRunner, cell: Published, case: Case) -> Value:
    visit, spec = runner.run(nextpm, case).turbines[0], spec_of(case)
    if cell.column == "cost":
        return visit.cost_per_period or 0
    if cell.column == "month":
        return f"{spec.calendar.start(visit.period or 1):%b}"
    costs, opening = NextPM(spec.problem(), window_periods(spec)).planning_model(
        0, np.zeros((1, 4), int)
    )
    parts, month = _parsed(cell.printed)
    costs[0, :, :month], first = np.inf, costs[0, parts, month - 1]
    costs[0, parts] = np.inf
    costs[0, parts, month - 1] = first
    published = slots.objective(costs, opening, slots.best_slots(costs, opening))[0]
    return Tied(_plan(visit), published / (visit.cost_per_period or 1) - 1)


def _pmspic(runner: CaseRunner, cell: Published, case: Case) -> Value:
    (ours,), spec = runner.run(pmspic, case).calendars.values(), spec_of(case)
    if cell.column == "cost":
        return ours.certificate.cost / (spec.life + 1)
    # The best calendar that starts with the published visit: any other first interval is fined.
    intervals = IntervalCosts(spec.problem(), EXPONENT).of_turbine(spec.life, np.zeros(4, int))
    parts, month = _parsed(cell.printed)
    fined, nodes = intervals.cost.copy(), np.arange(intervals.nodes)
    for part in range(4):
        fined[part, 0] += ours.certificate.cost * (
            nodes != month if part in parts else nodes <= month
        )
    published = calendars.solve(replace(intervals, cost=fined), "auto", Deadline()).certificate.cost
    first = int(ours.visits[0])
    return Tied(
        _text(np.flatnonzero(ours.replaced[:, first]).tolist(), first),
        published / ours.certificate.cost - 1,
    )


def _nextpm_text(runner: CaseRunner, cell: Published) -> float:
    def corrective_rate(visit_cost: int) -> float:  # equation (33)
        problem = spec_of(("turbine",)).problem()
        return float(
            (
                (problem.corrective[:, 1] + visit_cost) / [each.mean for each in problem.lifetimes]
            ).sum()
        )

    if cell.row.startswith("CM"):
        return corrective_rate(int(cell.row.rpartition("=")[2]))
    if "simulated" in cell.row:
        (outcome,) = simulate(spec_of(("turbine",)), policies=["nextpm"], runs=_RUNS).policies
        return 100 * outcome.saving.mean / (outcome.saving.mean + outcome.total_cost.mean)
    best = runner.run(nextpm, _seasonal(10, "summer")).turbines[0].cost_per_period or 0
    return 100 * (1 - best / corrective_rate(10))


def _value_loss(runner: CaseRunner, cell: Published) -> Value:
    def rotor(loss: float) -> Case:
        return _alone("ageing", "rotor", f"components.rotor.value_loss={loss}")

    def best_age(loss: float) -> int:
        return int(
            runner.run(periodic, rotor(loss), policy="age").policies[0].rule.critical_ages[0, 0]
        )

    if cell.row.startswith("best of five"):
        model = AgeModel(standing_problem(spec_of(rotor(float(cell.row.rpartition("=")[2])))))
        best = min((70, 80, 90, 100, NEVER), key=lambda age: model.price(np.full(12, age)))
        return "never" if best == NEVER else best
    low, high = 0.0, 1.0
    while high - low > 1e-5:
        middle = (low + high) / 2
        low, high = (middle, high) if best_age(middle) < 150 else (low, middle)
    return best_age(low) if "month" in cell.row else low
