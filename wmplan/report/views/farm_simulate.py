"""The report of `farm simulate`, and its event log."""

from wmplan.api.farm_simulate import FarmOutcome, FarmSimulation
from wmplan.domain.estimate import Estimate
from wmplan.report import wording
from wmplan.report.model import Mark, Record, Report, Rows, TextTable

_MONEY = {
    "net_profit": "Net profit",
    "shortfall": "Behind",
    "revenue": "Revenue",
    "expenditure": "Spent",
}
_WORK = {
    "preventive_replacements": "Preventive",
    "failures": "Failures",
    "unused_life": "Unused life",
    "batch_size": "Batch size",
}
_BY_PART = {"deviation": "Deviation", "initiated": "Visits initiated", "alone": "Visits alone"}
_UNITS = ((1e6, "millions"), (1e3, "thousands"), (1, ""))


def farm_simulate_report(result: FarmSimulation) -> Report:
    spec, best = result.spec, result.policies[0]
    policies = [_record(each) for each in result.policies]
    period = spec.calendar.period
    return Report(
        command="farm simulate",
        title=wording.heading(spec, f"{wording.span(result.length, period)} on a rolling horizon"),
        decision=[
            f"{'Most profitable: ' * (len(policies) > 1)}{best.name} earns "
            f"{wording.estimated_money(best.figures['net_profit'], spec)} net."
        ],
        tables=[*_money(result), _work(result), _by_part(best)],
        notes=[
            f"± is the standard error over {wording.counted(result.runs, 'run')}, with a new plan "
            f"every {wording.span(result.step, period)}. All policies meet the same lives and "
            "weather, so how far each is behind the best is known more closely than its profit.",
            "Unused life and deviation, from a part's own best time, are in periods of "
            f"{wording.span(1, period)}.",
        ],
        data={
            **wording.about(spec),
            "solver": "lagrangian-search",
            **{key: getattr(result, key) for key in ("length", "step", "runs", "seed")},
            "policies": policies,
        },
        records=[
            wording.flat({"name": each.name, **_estimated(each.figures | each.expenditure_by_kind)})
            for each in result.policies
        ],
        warnings=result.warnings,
        spec=spec,
        charts=[_chart(result)],
    )


def events_report(result: FarmSimulation) -> Report:
    spec = result.spec
    ids, parts = [each.id for each in spec.in_service], spec.design.components
    dates = [wording.dated(spec.calendar, period) for period in range(result.length + 1)]
    records = [
        {
            "policy": policy.name,
            "run": run,
            **dates[event.period],
            "event": event.kind,
            "farm": spec.farms[event.farm].name,
            "turbine": None if event.turbine is None else ids[event.turbine],
            "component": None if event.part is None else parts[event.part].name,
            "amount": event.amount if event.kind == "revenue" else 0 - event.amount,
        }
        for policy in result.policies
        for run, events in enumerate(policy.events, start=1)
        for event in events
    ]
    return Report("farm simulate", "Events", decision=[], tables=[], data={}, records=records)


def _estimated(figures: dict[str, Estimate]) -> Record:
    return {name: wording.estimated(value) for name, value in figures.items()}


def _record(outcome: FarmOutcome) -> Record:
    return {
        "name": outcome.name,
        **_estimated(outcome.figures),
        "expenditure_by_kind": _estimated(outcome.expenditure_by_kind),
        "components": [
            {"name": name, **_estimated(own)} for name, own in outcome.components.items()
        ],
    }


def _money(result: FarmSimulation) -> list[TextTable]:
    largest = max(each.figures[key].mean for each in result.policies for key in _MONEY)
    unit, word = next((each for each in _UNITS if largest >= each[0]), _UNITS[-1])

    def cell(value: Estimate, digits: int = 4) -> str:
        return wording.estimate(value.scaled(1 / unit), digits, like=largest / unit)

    currency = f" ({' of '.join(filter(None, [word, result.spec.currency]))})".replace(" ()", "")
    books = [[each.name, *(cell(each.figures[key]) for key in _MONEY)] for each in result.policies]
    spent = [
        [each.name, *(cell(value, 3) for value in each.expenditure_by_kind.values())]
        for each in result.policies
    ]
    kinds = [
        f">{kind.replace('_', ' ').capitalize()}" for kind in result.policies[0].expenditure_by_kind
    ]
    return [
        TextTable(
            ["Policy", *(f">{name}" for name in _MONEY.values())],
            books,
            f"The books{currency}",
            {0: "best"},
        ),
        TextTable(["Policy", *kinds], spent, f"Expenditure{currency}"),
    ]


def _work(result: FarmSimulation) -> TextTable:
    rows = [
        [
            each.name,
            *(wording.estimate(each.figures[key], 3) for key in _WORK),
            wording.estimate(each.figures["availability"].scaled(100), 3),
        ]
        for each in result.policies
    ]
    return TextTable(["Policy", *(f">{name}" for name in _WORK.values()), ">Available %"], rows)


def _by_part(outcome: FarmOutcome) -> TextTable:
    rows = [
        [name, *(wording.estimate(own[key], 3) for key in _BY_PART)]
        for name, own in outcome.components.items()
    ]
    return TextTable(
        ["Component", *(f">{name}" for name in _BY_PART.values())], rows, f"Under {outcome.name}"
    )


def _chart(result: FarmSimulation) -> Rows:
    marks = []
    for each in result.policies:
        profit = each.figures["net_profit"]
        error = 2 * (profit.standard_error or 0)
        marks.append(Mark(each.name, profit.mean, (profit.mean - error, profit.mean + error)))
    return Rows("Net profit, with two standard errors", result.spec.currency, marks)
