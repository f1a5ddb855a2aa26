"""The report of `nextpm`."""

from wmplan.api.nextpm import NextVisit, NextVisits
from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.model import Report, TextTable

_MODELS = {"nextpm": "NextPM", "renewal": "the renewal-reward model"}
_FAST_METHODS = {"nextpm": "dynamic-programming", "renewal": "enumeration"}


def nextpm_report(result: NextVisits) -> Report:
    spec = result.spec
    records = [
        {
            "id": visit.turbine.id,
            "service": visit.turbine.service.value,
            **wording.dated(spec.calendar, visit.period),
            "components": list(visit.components),
            "failed": spec.failed_parts(visit.turbine),
            "cost_per_period": visit.cost_per_period,
            "type": visit.turbine.type,
        }
        for visit in result.turbines
    ]
    cost = wording.in_currency(f">Cost per {spec.calendar.period.name}", spec)
    notes = [
        "The cost is the model's own objective; `wmplan simulate` shows what it costs to follow."
    ]
    notes += [f"Run {name} to failure: {why}." for name, why in result.run_to_failure.items()]
    return Report(
        command="nextpm",
        title=wording.heading(spec, f"next replacements by {_MODELS[result.method]}"),
        decision=[],
        tables=[
            TextTable(
                ["Turbine", ">Period", "Visit", "Replace", cost],
                [_row(spec, visit) for visit in result.turbines],
            )
        ],
        notes=notes,
        data={
            **wording.about(spec),
            "method": result.method,
            "solver": _FAST_METHODS[result.method] if result.solver == "auto" else result.solver,
            "status": "optimal" if all(each.optimal for each in result.turbines) else "feasible",
            "turbines": records,
            "run_to_failure": result.run_to_failure,
        },
        records=records,
        warnings=result.warnings,
        spec=spec,
    )


def _row(spec: Spec, visit: NextVisit) -> list[str]:
    if visit.cost_per_period is None:
        return [visit.turbine.id, "", "", visit.turbine.service, ""]
    cost = wording.number(visit.cost_per_period)
    if visit.period is None:
        return [visit.turbine.id, "", "none", "nothing planned", cost]
    failed = spec.failed_parts(visit.turbine)
    parts = ", ".join(f"{name} (failed)" if name in failed else name for name in visit.components)
    return [
        visit.turbine.id,
        str(visit.period),
        wording.when(spec.calendar, visit.period),
        parts,
        cost,
    ]
