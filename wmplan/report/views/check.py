"""The report of `check`: what a spec was understood as."""

from dataclasses import asdict

from wmplan.domain.spec import Spec
from wmplan.report import wording
from wmplan.report.assumptions import assumptions, costs_by_month, distribution, summary
from wmplan.report.model import Record, Report, Table

_MOST_AGE_COLUMNS = 4


def check_report(spec: Spec) -> Report:
    names = [part.name for part in spec.design.components]
    costs = costs_by_month(spec)
    turbines = [
        {
            "id": turbine.id,
            "farm": turbine.farm,
            "service": turbine.service,
            "commissioned": turbine.commissioned,
            "remaining_periods": turbine.remaining,
            "ages": dict(zip(names, turbine.ages, strict=True)),
            "failed": spec.failed_parts(turbine),
        }
        for turbine in spec.turbines
    ]
    return Report(
        command="check",
        title=wording.heading(spec, "a valid spec"),
        decision=summary(spec),
        tables=[*assumptions(spec), _turbines(spec, names)],
        data={
            **wording.about(spec),
            "life": spec.life,
            "lead_time": spec.lead_time,
            "discount_rate": spec.discount_rate,
            "components": [
                {
                    "name": part.name,
                    "distribution": distribution(part),
                    "parameters": asdict(part.lifetime),
                    "mean_life": part.lifetime.mean,
                    "value_loss": part.value_loss,
                }
                for part in spec.design.components
            ],
            "costs": [{"name": name, "by_month": values} for name, values in costs.items()],
            "turbines": turbines,
            "files": [asdict(source) for source in spec.sources],
        },
        records=[_flat(turbine) for turbine in turbines],
        warnings=spec.warnings,
    )


def _flat(turbine: Record) -> Record:
    ages = {f"{name}_age": age for name, age in turbine["ages"].items()}
    return {key: value for key, value in turbine.items() if key != "ages"} | ages


def _turbines(spec: Spec, names: list[str]) -> Table:
    shown = names[:_MOST_AGE_COLUMNS]
    rows = [
        [
            turbine.id,
            str(turbine.commissioned),
            str(turbine.remaining) if turbine.service == "in service" else turbine.service,
            *(
                "failed" if failed else str(age)
                for age, failed, _ in zip(turbine.ages, turbine.failed, shown, strict=False)
            ),
        ]
        for turbine in spec.turbines
    ]
    title = f"Remaining life and ages, in periods of {wording.span(1, spec.calendar.period)}"
    if len(shown) < len(names):
        title += " (--format csv gives every component)"
    headings = ["Turbine", "Commissioned", ">Life left", *(f">{name}" for name in shown)]
    return Table(headings, rows, title, most_rows=30)
