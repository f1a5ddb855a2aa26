"""The report of `pmspic`."""

from wmplan.api.pmspic import Calendars
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine, by_id
from wmplan.errors import listing
from wmplan.planners.pmspic.planner import FixedCalendar
from wmplan.report import wording
from wmplan.report.grids import calendar_grids
from wmplan.report.model import CalendarEntry, Mark, Record, Report, Rows, TextTable

_MOST_GRIDS, _MOST_TIMELINE_ROWS = 10, 40


def pmspic_report(result: Calendars) -> Report:
    spec = result.spec
    turbines = [_record(spec, each, result.calendars.get(each.id)) for each in by_id(spec.turbines)]
    names = {each.id: each.design.names for each in spec.in_service}
    grids = [
        grid
        for id, calendar in list(result.calendars.items())[:_MOST_GRIDS]
        for grid in calendar_grids(
            f"Calendar of {id}",
            names[id],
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
        decision=_decision(spec, turbines),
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
        spec=spec,
        charts=_timeline(turbines),
        visits=lambda: [
            CalendarEntry(
                key=(each["id"], str(number)),
                first_day=visit["date"],
                last_day=visit["end_date"],
                summary=f"{each['id']}: replace {wording.joined(visit['components'])}",
                description=f"Visit {number} of {len(each['visits'])} in the fixed calendar.",
            )
            for each in turbines
            for number, visit in enumerate(each["visits"], start=1)
        ],
    )


def _decision(spec: Spec, turbines: list[Record]) -> list[str]:
    visits = [(visit, each["id"]) for each in turbines for visit in each["visits"]]
    if not visits:
        return ["No planned visit pays for itself in the life that is left."]
    first, id = min(visits, key=lambda pair: pair[0]["period"])
    return [
        f"First of {wording.counted(len(visits), 'visit')}: {listing(first['components'])} on {id} "
        f"in {wording.when(spec.calendar, first['period'])}."
    ]


def _timeline(turbines: list[Record]) -> list[Rows]:
    """By part for one turbine, and by turbine for more."""
    marks = [
        Mark(row, visit["date"])
        for each in turbines[:_MOST_TIMELINE_ROWS]
        for visit in each["visits"]
        for row in (visit["components"] if len(turbines) == 1 else [each["id"]])
    ]
    some = (
        f" on the first {_MOST_TIMELINE_ROWS} turbines"
        if len(turbines) > _MOST_TIMELINE_ROWS
        else ""
    )
    return [Rows(f"The planned replacements{some}", "", marks)] if marks else []


def _record(spec: Spec, turbine: Turbine, calendar: FixedCalendar | None) -> Record:
    if calendar is None:
        costs = dict.fromkeys(("total_cost", "lower_bound", "gap", "cost_per_period"))
        return {
            "id": turbine.id,
            "type": turbine.type,
            "status": turbine.service.value,
            **costs,
            "visits": [],
        }
    proof, parts = calendar.certificate, turbine.design.components
    return {
        "id": turbine.id,
        "type": turbine.type,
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


def _summary(result: Calendars) -> TextTable:
    rows = []
    for turbine in by_id(result.spec.turbines):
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
    return TextTable(["Turbine", ">Visits", total, per_period, "Status"], rows)
