"""The report of `periodic`."""

from dataclasses import asdict, replace

import numpy as np

from wmplan.api.periodic import Periodic, PeriodicPolicy
from wmplan.domain.problem import NEVER
from wmplan.planners.periodic.rules import DecisionTable
from wmplan.report import wording
from wmplan.report.model import Record, Report, TextTable
from wmplan.report.views import standing_rules


def periodic_report(result: Periodic) -> Report:
    reports = [_one_type(each) for each in result.types]
    if len(reports) == 1:
        return replace(reports[0], spec=result.spec)
    names = [wording.type_name(each.spec.design.type) for each in result.types]

    def total(key: str) -> float:
        return sum(each.data[key] for each in reports)

    def joined(key: str) -> list[Record]:
        return [entry for each in reports for entry in each.data[key]]

    def alike(key: str) -> object:
        values = {each.data[key] for each in reports}
        return values.pop() if len(values) == 1 else None

    cost, bound = total("cost_per_year"), total("lower_bound")
    return replace(
        reports[0],
        decision=[
            "With each type's cheapest policy, the fleet costs "
            f"{wording.money(cost, result.spec, 5)} a year.",
            *(
                f"{name}: {line}"
                for name, each in zip(names, reports, strict=True)
                for line in each.decision
            ),
        ],
        tables=[
            replace(table, title=f"{name}: {table.title or 'policies'}")
            for name, each in zip(names, reports, strict=True)
            for table in each.tables
        ],
        notes=list(dict.fromkeys(note for each in reports for note in each.notes)),
        data=reports[0].data
        | {key: alike(key) for key in ("policy", "years", "solver")}
        | {
            key: total(key)
            for key in (
                "cost_per_year",
                "lower_bound",
                "run_to_failure_cost_per_year",
                "turbine_count",
            )
        }
        | {key: joined(key) for key in ("components", "policies", "turbines")}
        | {"status": alike("status") or "feasible", "gap": 1 - bound / cost if cost else 0.0}
        | {"type": None, "classic": None, "cycles": [], "run_to_failure": result.run_to_failure},
        records=[record for each in reports for record in each.records],
        warnings=result.warnings,
        spec=result.spec,
        charts=[
            replace(chart, title=f"{name}: {chart.title}")
            for name, each in zip(names, reports, strict=True)
            for chart in each.charts
        ],
    )


def _one_type(result: Periodic) -> Report:
    spec = result.spec
    policies = [_record(result, each) for each in result.policies]
    return Report(
        command="periodic",
        title=f"{spec.name}: standing policies",
        decision=_decision(result),
        tables=[
            _comparison(result),
            *(table for each in result.policies for table in standing_rules.tables(spec, each)),
            *_next_work(result),
        ],
        notes=_notes(result),
        data={
            **wording.about(spec),
            **policies[0],
            "run_to_failure_cost_per_year": result.run_to_failure_cost * _fleet(result),
            "run_to_failure": result.run_to_failure,
            "turbine_count": _fleet(result),
            "setup_rule": result.setup_rule,
            "max_delay": result.max_delay,
            "policies": policies,
            "turbines": [
                {
                    "id": each.turbine,
                    **wording.dated(spec.calendar, each.period),
                    "components": list(each.components),
                    "waiting": list(each.waiting),
                }
                for each in result.decisions
            ],
        },
        records=[
            {key: policy[key] for key in ("policy", "years", "status", "cost_per_year", "gap")}
            | {
                "component": part["name"],
                "period": period,
                "critical_age": age,
                "type": policy["type"],
            }
            for policy in policies
            for part in policy["components"]
            for period, age in zip(
                part["periods"] or [None], part["critical_ages"] or [None], strict=True
            )
        ],
        warnings=result.warnings,
        spec=spec,
        charts=[
            standing_rules.chart(spec, each)
            for each in result.policies
            if not standing_rules.plans_nothing(each)
        ],
    )


def _fleet(result: Periodic) -> int:
    return max(1, len(result.spec.in_service))


def _record(result: Periodic, policy: PeriodicPolicy) -> Record:
    proof, fleet, rule = policy.certificate, _fleet(result), policy.rule
    components = []
    for index, part in enumerate(result.spec.design.components):
        ages = rule.critical_ages[index]
        dates = np.flatnonzero(ages < NEVER)
        components.append(
            {
                "name": part.name,
                **({"type": policy.type} if policy.type else {}),
                "periods": (dates + 1).tolist(),
                "critical_ages": ages[dates].tolist(),
            }
        )
        if isinstance(rule, DecisionTable) and len(rule.critical_ages) > 1:
            joining = rule.opportunistic_ages[index].tolist()
            components[-1]["opportunistic_ages"] = [
                None if age == NEVER else age for age in joining
            ]
    classic = policy.classic and asdict(policy.classic)
    if classic:
        classic["cost_per_year"] = classic.pop("cost") * fleet
    return {
        "policy": policy.name,
        "type": policy.type,
        "years": policy.years,
        "solver": policy.solver,
        "status": proof.status,
        "cost_per_year": proof.cost * fleet,
        "lower_bound": proof.lower_bound * fleet,
        "gap": proof.gap,
        "components": components,
        "classic": classic,
        "cycles": [
            {"years": years, "cost_per_year": cost * fleet}
            for years, cost in policy.cost_by_years.items()
        ],
    }


def _saving(cost: float, against: float) -> str:
    return wording.percent(round(1 - cost / against, 6) + 0 if against else 0, 1)


def _decision(result: Periodic) -> list[str]:
    spec, best = result.spec, result.policies[0]
    cost = f"{wording.money(best.certificate.cost * _fleet(result), spec, 5)} a year"
    if _fleet(result) > 1:
        cost += f" for {wording.counted(_fleet(result), 'turbine')}"
    if standing_rules.plans_nothing(best):
        why = "no planned replacement of this kind pays for itself"
        if len(result.run_to_failure) == len(spec.design.components):
            why = wording.joined(list(dict.fromkeys(result.run_to_failure.values())))
        return [f"Run to failure, at {cost}: {why}."]
    saving = _saving(best.certificate.cost, result.run_to_failure_cost)
    lead = "Cheapest: the" if len(result.policies) > 1 else "The"
    return [
        f"{lead} {best.name} policy costs {cost}, {saving} less than running to failure.",
        *standing_rules.sentences(spec, best),
    ]


def _comparison(result: Periodic) -> TextTable:
    fleet, unplanned = _fleet(result), result.run_to_failure_cost
    rows = []
    for policy in result.policies:
        cost, classic = policy.certificate.cost, policy.classic
        name = policy.name + (f", {policy.years} years" if policy.years > 1 else "")
        figures = [wording.number(cost * fleet, 5), _saving(cost, unplanned)]
        rows.append([name, *figures, wording.proof(policy.certificate)])
        if classic:
            figures = [wording.number(classic.cost * fleet, 5), _saving(classic.cost, unplanned)]
            rows.append(["  classic", *figures, standing_rules.classic(result.spec, classic)])
    rows.append(["run to failure", wording.number(unplanned * fleet, 5), "", ""])
    headings = ["Policy", wording.in_currency(">Cost a year", result.spec), ">Saving", ""]
    return TextTable(headings, rows, emphasis={0: "best"})


def _next_work(result: Periodic) -> list[TextTable]:
    rows = [
        [
            each.turbine,
            wording.when(result.spec.calendar, each.period) if each.period else "none",
            ", ".join([*each.components, *(f"(let {name} wait)" for name in each.waiting)]),
        ]
        for each in result.decisions
    ]
    title = f"Next work under the age policy, from the ages on {result.spec.calendar.as_of}"
    is_wanted = any(each.period or each.waiting for each in result.decisions)
    return (
        [TextTable(["Turbine", "Visit", "Replace"], rows, title, most_rows=20)] if is_wanted else []
    )


def _notes(result: Periodic) -> list[str]:
    notes = ["Costs are long-run averages, with no end of life; `wmplan plan` allows for one."]
    if any(each.classic for each in result.policies):
        notes.append("Classic: the same kind of policy when it ignores the seasons.")
    for each in result.policies:
        if len(each.cost_by_years) > 1:
            notes.append(
                f"{each.name.capitalize()}: of the cycles of 1 to {max(each.cost_by_years)} years, "
                f"{wording.counted(each.years, 'year')} won."
            )
    if result.longer_cycle_may_pay:
        notes.append("The parts outlast this cycle, so try --years auto.")
    if result.max_delay:
        notes.append(
            f"A repair may wait up to {wording.span(result.max_delay, result.spec.calendar.period)}"
            ". Most of what that saves can come from paying for it in a cheaper season."
        )
    return notes + [f"Run {name} to failure: {why}." for name, why in result.run_to_failure.items()]
