"""The report of `simulate`."""

from dataclasses import asdict

from wmplan.api.simulate import Outcome, Simulation
from wmplan.report import wording
from wmplan.report.model import Chart, Mark, Plot, Record, Report, Rows, Series, Table
from wmplan.report.views import campaign_rules
from wmplan.simulation.trace import Event

_MOST_PART_COLUMNS = 4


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
    }
    tables = [_costs(result), _counts(result), *_standstill(result), _budget(result)]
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
            f"{_share_saved(best)} against running to failure."
        ],
        tables=tables,
        notes=[
            *campaign_rules.sentences(result),
            *(["Each rule was tuned on other lives than these."] if result.rules else []),
            f"± is the standard error over {wording.counted(result.runs, 'run')} of "
            f"{wording.counted(len(spec.in_service), 'turbine')}, on lives common to all policies."
            + discounted
            * bool(spec.discount_rate),
        ],
        data=data,
        records=data["trace"] if result.trace else rows,
        warnings=result.warnings,
        spec=spec,
        charts=_charts(result),
    )


def _share_saved(outcome: Outcome) -> str:
    baseline = outcome.total_cost.mean + outcome.saving.mean
    return wording.percent(outcome.saving.mean / baseline if baseline else 0)


def _record(outcome: Outcome) -> Record:
    record = asdict(outcome)
    record["total_cost"] |= zip(("p10", "p50", "p90"), record.pop("percentiles"), strict=True)
    return record


def _costs(result: Simulation) -> Table:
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
    return Table(headings, rows, wording.in_currency("Total cost", result.spec), {0: "best"})


def _counts(result: Simulation) -> Table:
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
    return Table(["Policy", ">Failures", ">Planned replacements", ">Visits"], rows)


def _standstill(result: Simulation) -> list[Table]:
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
    return [Table([*headings, wording.in_currency(">Lost revenue", spec)], rows)]


def _budget(result: Simulation) -> Table:
    names = list(result.budget[0].parts)
    shown = names if len(names) <= _MOST_PART_COLUMNS else []
    rows = [
        [
            str(year.year),
            wording.estimate(year.cost, 3),
            wording.number(year.p90, 3),
            *(f"{year.parts[name].mean:.2f}" for name in shown),
            *([] if shown else [f"{sum(each.mean for each in year.parts.values()):.2f}"]),
        ]
        for year in result.budget
    ]
    headings = ["Year", ">Expected", ">P90", *(f">{name}" for name in shown or ["all parts"])]
    title = wording.in_currency(f"Budget under {result.policies[0].name}", result.spec)
    detail = "" if shown else " (--format json gives each)"
    return Table(headings, rows, f"{title}, and the spare parts expected{detail}", most_rows=40)


def _charts(result: Simulation) -> list[Chart]:
    spread = [
        Mark(each.name, each.total_cost.mean, each.percentiles[::2]) for each in result.policies
    ]
    years, currency = [each.year for each in result.budget], result.spec.currency
    budget = [
        Series("expected", years, [each.cost.mean for each in result.budget], "bars"),
        Series("P90", years, [each.p90 for each in result.budget], "points"),
    ]
    ticks = {year: str(year) for year in years[:: len(years) // 12 + 1]}
    return [
        Rows("Total cost: the mean, and P10 to P90", currency, spread),
        Plot(f"The yearly budget under {result.policies[0].name}", "", currency, budget, ticks),
    ]


def _event_record(result: Simulation, event: Event) -> Record:
    calendar = result.spec.calendar
    return {
        "turbine": result.spec.in_service[0].id,
        "policy": result.policies[0].name,
        **wording.dated(calendar, event.period or None),
        "event": event.kind,
        "components": list(event.components),
        "cost": event.cost,
        "planned_for": calendar.start(event.planned_for) if event.planned_for else None,
    }


def _trace(result: Simulation) -> Table:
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
    return Table(
        ["When", "Event", "Parts", wording.in_currency(">Cost", result.spec)],
        rows,
        f"One life of {result.spec.in_service[0].id!r} under {result.policies[0].name}",
        {row: "alert" for row, event in enumerate(result.trace) if event.kind == "failure"},
        most_rows=2000,
    )
