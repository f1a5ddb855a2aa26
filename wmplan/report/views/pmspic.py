"""The report of `pmspic`."""

from wmplan.api.pmspic import Calendars
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine
from wmplan.planners.pmspic.planner import FixedCalendar
from wmplan.report import wording
from wmplan.report.grids import calendar_grids
from wmplan.report.model import Record, Report, Table

_MOST_GRIDS = 10


def pmspic_report(result: Calendars) -> Report:
    spec = result.spec
    turbines = [_record(spec, each, result.calendars.get(each.id)) for each in spec.turbines]
    names = [part.name for part in spec.design.components]
    grids = [
        grid
        for id, calendar in list(result.calendars.items())[:_MOST_GRIDS]
        for grid in calendar_grids(
            f"Calendar of {id}",
            names,
            [wording.when(spec.calendar, int(period)) for period in calendar.visits],
            calendar.replaced[:, calendar.visits],
        )
    ]
    notes = [
        "The cost is the model's own objective, which counts one more replacement of each part at "
        "the end of life; `wmplan simulate` shows what the calendar costs to follow."
    ]
    if len(result.calendars) > _MOST_GRIDS:
        notes.append(f"{_MOST_GRIDS} calendars are shown; --format csv or json gives them all.")
    return Report(
        command="pmspic",
        title=wording.heading(spec, "fixed calendars by PMSPIC"),
        decision=[],
        tables=[_summary(result), *grids],
        notes=notes,
        data={
            **wording.about(spec),
            "solver": "lagrangian-search" if result.solver == "auto" else result.solver,
            "turbines": turbines,
        },
        records=[{"id": each["id"], **visit} for each in turbines for visit in each["visits"]],
        columns=("id", "period", "date", "end_date", "components"),
        warnings=result.warnings,
    )


def _record(spec: Spec, turbine: Turbine, calendar: FixedCalendar | None) -> Record:
    if calendar is None:
        costs = dict.fromkeys(("total_cost", "lower_bound", "gap", "cost_per_period"))
        return {"id": turbine.id, "status": turbine.service, **costs, "visits": []}
    proof, parts = calendar.certificate, spec.design.components
    return {
        "id": turbine.id,
        "status": proof.status,
        "total_cost": proof.cost,
        "lower_bound": proof.lower_bound,
        "gap": proof.gap,
        "cost_per_period": proof.cost / (turbine.remaining + 1),
        "visits": [
            {
                **wording.dated(spec.calendar, int(period)),
                "components": [parts[at].name for at in calendar.replaced[:, period].nonzero()[0]],
            }
            for period in calendar.visits
        ],
    }


def _summary(result: Calendars) -> Table:
    rows = []
    for turbine in result.spec.turbines:
        if (calendar := result.calendars.get(turbine.id)) is None:
            rows.append([turbine.id, "", "", "", turbine.service])
            continue
        proof = calendar.certificate
        costs = (
            wording.number(proof.cost, 6),
            wording.number(proof.cost / (turbine.remaining + 1)),
        )
        rows.append([turbine.id, str(len(calendar.visits)), *costs, wording.proof(proof)])
    total = wording.in_currency(">Total", result.spec)
    per_period = f">Per {result.spec.calendar.period.name}"
    return Table(["Turbine", ">Visits", total, per_period, "Status"], rows)
