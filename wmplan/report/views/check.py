"""The report of `check`: what a spec was understood as."""

from dataclasses import asdict

from wmplan.api.check import Check
from wmplan.domain.design import Component
from wmplan.domain.service import Service
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine
from wmplan.report import learning, wording
from wmplan.report.assumptions import assumptions, costs_by_month, distribution, summary
from wmplan.report.model import Record, Report, TextTable

_MOST_AGE_COLUMNS = 4


def check_report(result: Check) -> Report:
    spec = result.spec
    fleets = spec.by_type()
    turbines = [_turbine(each) for each in spec.turbines]
    return Report(
        command="check",
        title=wording.heading(spec, "a valid spec"),
        decision=summary(spec),
        tables=[*assumptions(spec), *(_ages(each, has_types=bool(spec.types)) for each in fleets)],
        data={
            **wording.about(spec),
            "life": spec.life,
            "lead_time": spec.lead_time,
            "discount_rate": spec.discount_rate,
            "components": [
                _component(part, each.design.type)
                for each in fleets
                for part in each.design.components
            ],
            "costs": [
                {"name": name, "type": each.design.type, "by_month": values}
                for each in fleets
                for name, values in costs_by_month(each).items()
            ],
            "turbines": turbines,
            "findings": [
                {
                    "turbine": each.id,
                    "component": each.design.names[part],
                    "date": found.day,
                    "fails_in": [found.soonest, found.latest],
                }
                for each in spec.in_service
                for part, found in each.findings.items()
            ],
            "booked": [
                {
                    "turbine": each.id,
                    "component": each.design.names[part],
                    "date": booking.day,
                    "period": booking.period,
                }
                for each in spec.in_service
                for part, booking in each.bookings.items()
            ],
            "preset_figures": spec.preset.keys if spec.preset else [],
            "files": [asdict(source) for source in spec.sources],
        },
        records=_rows(turbines),
        warnings=spec.warnings,
        spec=spec,
        shows_assumptions=True,
    )


def _component(part: Component, type: str | None) -> Record:
    return {
        "name": part.name,
        "type": type,
        "distribution": distribution(part),
        "parameters": asdict(part.lifetime),
        "mean_life": part.lifetime.mean,
        "value_loss": part.value_loss,
        "monitoring": asdict(part.monitoring) if part.monitoring else None,
        **(learning.record(part.learned) if part.learned else {}),
    }


def _turbine(turbine: Turbine) -> Record:
    return {
        "id": turbine.id,
        "farm": turbine.farm,
        "service": turbine.service.value,
        "commissioned": turbine.commissioned,
        "remaining_periods": turbine.remaining,
        "ages": dict(zip(turbine.design.names, turbine.ages, strict=True)),
        "failed": turbine.failed_parts,
        "type": turbine.type,
        "model": turbine.model,
    }


def _rows(turbines: list[Record]) -> list[Record]:
    names = dict.fromkeys(name for each in turbines for name in each["ages"])
    last = ("type", "model")
    return [
        {key: value for key, value in each.items() if key not in ("ages", *last)}
        | {f"{name}_age": each["ages"].get(name) for name in names}
        | {key: each[key] for key in last}
        for each in turbines
    ]


def _ages(fleet: Spec, *, has_types: bool) -> TextTable:
    names = fleet.design.names
    shown = names[:_MOST_AGE_COLUMNS]
    rows = [
        [
            turbine.id,
            *([turbine.model or ""] if has_types else []),
            str(turbine.commissioned),
            str(turbine.remaining) if turbine.service is Service.IN_SERVICE else turbine.service,
            *(
                "failed" if failed else str(age)
                for age, failed, _ in zip(turbine.ages, turbine.failed, shown, strict=False)
            ),
        ]
        for turbine in fleet.turbines
    ]
    title = f"Remaining life and ages, in periods of {wording.span(1, fleet.calendar.period)}"
    if has_types:
        title = f"{wording.type_name(fleet.design.type)}: {title}"
    if len(shown) < len(names):
        title += " (--format csv gives every component)"
    headings = ["Turbine", *(["Model"] if has_types else []), "Commissioned", ">Life left"]
    return TextTable([*headings, *(f">{name}" for name in shown)], rows, title, most_rows=30)
