"""The report of `simulate`."""

from dataclasses import asdict

from wmplan.api.simulate import Outcome, Simulation
from wmplan.domain.estimate import Estimate
from wmplan.domain.plan.days import WorkCalendar
from wmplan.report import wording
from wmplan.report.model import Chart, Mark, Record, Report, Rows, TextTable
from wmplan.report.views import budget, campaign_rules
from wmplan.world.trace import TraceEntry


def simulate_report(result: Simulation) -> Report:
    spec, best = result.spec, result.policies[0]
    policies = [_record(outcome) for outcome in result.policies]
    rows = [wording.flat(each) for each in policies]
    for record in policies:
        rules = result.rules.get(record["name"], ())
        record["rules"] = [campaign_rules.record(each, spec.calendar.period) for each in rules]
    data = {
        **wording.about(spec),
        "solver": "simulation",
        "runs": result.runs,
        "seed": result.seed,
        "policies": policies,
        "budget": {"policy": best.name, "years": [asdict(year) for year in result.budget]},
        "lower_bound": result.lower_bound,
        "why_no_bound": result.why_no_bound,
        "spares": budget.spare_records(result),
    }
    tables = [_costs(result), _counts(result), *_standstill(result), *budget.tables(result)]
    if result.trace:
        data["trace"] = [_event_record(result, event) for event in result.trace]
        tables.append(_trace(result))
    discounted = f" Totals are discounted at {spec.discount_rate * 100:g}%; the budget is not."
    return Report(
        command="simulate",
        title=wording.heading(spec, "the remaining life"),
        decision=[
            f"{'Cheapest: ' * (len(policies) > 1)}{best.name} costs "
            f"{wording.estimated_money(best.total_cost, spec)}, which saves "
            f"{_share_saved(best)} against running to failure.",
            *_how_close(result),
        ],
        tables=tables,
        notes=[
            *campaign_rules.sentences(result),
            *budget.notes(result),
            *([f"No lower bound is given: {result.why_no_bound}."] if result.why_no_bound else []),
            *(["Each rule was tuned on other lives than these."] if result.rules else []),
            f"± is the standard error over {wording.counted(result.runs, 'run')} of "
            f"{wording.counted(len(spec.in_service), 'turbine')}, on lives common to all policies."
            + (discounted if spec.discount_rate else ""),
        ],
        data=data,
        records=data["trace"] if result.trace else rows,
        warnings=result.warnings,
        spec=spec,
        charts=_charts(result),
    )


def _how_close(result: Simulation) -> list[str]:
    if not (bound := result.lower_bound):
        return []
    ours = next((each for each in result.policies if each.name == "lifecycle"), result.policies[0])
    cost = ours.total_cost
    gap = Estimate(cost.mean - bound, cost.standard_error).scaled(100 / bound)
    error = "" if gap.standard_error is None else f" ± {gap.standard_error:.1f}"
    line = (
        f"No policy can cost less than {wording.money(bound, result.spec)} on average, so "
        f"{ours.name} is within {max(gap.mean, 0):.1f}{error}% of the best possible."
    )
    return [line + (" Its runs came out below the bound by chance." if gap.mean < 0 else "")]


def _share_saved(outcome: Outcome) -> str:
    baseline = outcome.total_cost.mean + outcome.saving.mean
    return wording.percent(outcome.saving.mean / baseline if baseline else 0)


def _record(outcome: Outcome) -> Record:
    record = asdict(outcome)
    record["total_cost"] |= zip(("p10", "p50", "p90"), record.pop("percentiles"), strict=True)
    return record


def _costs(result: Simulation) -> TextTable:
    rows = [
        [
            each.name,
            wording.estimate(each.total_cost),
            *(wording.number(value, 3) for value in each.percentiles),
            wording.estimate(each.saving, 3),
            _share_saved(each),
        ]
        for each in result.policies
    ]
    headings = ["Policy", ">Mean", ">P10", ">P50", ">P90", ">Saving", ">"]
    return TextTable(headings, rows, wording.in_currency("Total cost", result.spec), {0: "best"})


def _counts(result: Simulation) -> TextTable:
    rows = [
        [
            each.name,
            *(
                wording.estimate(n, 3)
                for n in (each.failures, each.preventive_replacements, each.visits)
            ),
        ]
        for each in result.policies
    ]
    return TextTable(["Policy", ">Failures", ">Planned replacements", ">Visits"], rows)


def _standstill(result: Simulation) -> list[TextTable]:
    spec = result.spec
    if not spec.campaigns and not any(each.lost_revenue.mean for each in result.policies):
        return []
    rows = [
        [
            each.name,
            *([wording.estimate(each.campaigns, 3)] if spec.campaigns else []),
            wording.estimate(each.availability.scaled(100)),
            wording.estimate(each.lost_revenue, 3),
        ]
        for each in result.policies
    ]
    headings = ["Policy", *([">Campaigns"] if spec.campaigns else []), ">Available %"]
    return [TextTable([*headings, wording.in_currency(">Lost revenue", spec)], rows)]


def _charts(result: Simulation) -> list[Chart]:
    spread = [
        Mark(each.name, each.total_cost.mean, each.percentiles[::2]) for each in result.policies
    ]
    totals = Rows("Total cost: the mean, and P10 to P90", result.spec.currency, spread)
    return [totals, budget.chart(result)]


def _event_record(result: Simulation, event: TraceEntry) -> Record:
    calendar = WorkCalendar(result.spec.calendar, ready=result.spec.calendar.as_of)
    return {
        "turbine": result.spec.in_service[0].id,
        "policy": result.policies[0].name,
        **wording.dated(calendar, event.period or None),
        "event": event.kind,
        "components": list(event.components),
        "cost": event.cost,
        "planned_for": calendar.start(event.planned_for) if event.planned_for else None,
    }


def _trace(result: Simulation) -> TextTable:
    calendar = result.spec.calendar
    rows = []
    for event in result.trace:
        what = ", ".join(event.components) or "nothing"
        if event.planned_for:
            what = f"{wording.when(calendar, event.planned_for)}: {what}"
        date = wording.when(calendar, event.period) if event.period else "start"
        rows.append(
            [date, event.kind, what, "" if event.cost is None else wording.number(event.cost)]
        )
    return TextTable(
        ["When", "Event", "Parts", wording.in_currency(">Cost", result.spec)],
        rows,
        f"One life of {result.spec.in_service[0].id!r} under {result.policies[0].name}",
        {row: "alert" for row, event in enumerate(result.trace) if event.kind == "failure"},
        most_rows=2000,
    )
