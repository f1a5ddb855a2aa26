"""`plan`: what to replace next on each turbine, when, and what that saves."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from wmplan.api.shared import (
    idle_failures,
    last_due_period,
    one_turbine_warnings,
    reasons_to_run_to_failure,
    require_seed,
    with_failures,
    with_findings,
)
from wmplan.domain.arrays import Floats
from wmplan.domain.cohort import Cohort
from wmplan.domain.fleet import Turbine
from wmplan.domain.problem import NEVER
from wmplan.domain.spec import Spec
from wmplan.planners.lifecycle.advice import Advice, advise, extra_by_period
from wmplan.planners.lifecycle.planner import Lifecycle
from wmplan.simulation.saving import Saving, saving_of, total_saving


@dataclass(frozen=True)
class TurbinePlan:
    turbine: Turbine
    advice: Advice | None  # None for a turbine that is not in service
    book_by: date | None = None  # the last day to order a visit that is not yet booked

    @property
    def period(self) -> int | None:
        return self.advice.period if self.advice else None

    @property
    def is_booked(self) -> bool:
        return any(each.period == self.period for each in self.turbine.bookings.values())

    @cached_property
    def status(self) -> str:
        if self.advice is None:
            return self.turbine.service
        if any(self.turbine.failed):
            return {None: "not worth repairing", 1: "failed"}.get(self.period, "waiting")
        if self.period is None:
            return "run to failure"
        if self.is_booked:
            return "booked"
        return "overdue" if self.advice.overdue else "planned"

    @property
    def reason(self) -> str | None:
        """What calls for the visit."""
        if self.advice is None or self.period is None:
            return None
        if any(self.turbine.failed):
            return "failed"
        if self.is_booked:
            return "booked"
        names, forecasts = self.turbine.design.names, self.turbine.forecasts
        kinds = [
            each.kind for part, each in forecasts.items() if names[part] in self.advice.components
        ]
        return min(kinds, default="age")


@dataclass(frozen=True)
class Plan:
    spec: Spec
    turbines: tuple[TurbinePlan, ...]  # the most urgent first
    saving: Saving
    run_to_failure: dict[str, str]  # components that are never worth replacing early, and why
    due_by: int | None  # the last period kept, if the plan was cut to the work that is due
    seed: int
    extra_by_period: tuple[str, Floats] | None  # for the first planned visit: what moving it adds
    warnings: tuple[str, ...]


def plan(
    spec: Spec,
    *,
    failed: Iterable[str] = (),
    findings: Iterable[str] = (),
    due_within: str | None = None,
    seed: int = 0,
) -> Plan:
    """Plan each turbine's next visit with the lifecycle planner."""
    require_seed(seed)
    spec = with_findings(with_failures(spec, failed), findings)
    due_by = last_due_period(spec, due_within)
    plans = [TurbinePlan(each, None) for each in spec.turbines if each.service != "in service"]
    shares, curves = [], {}
    for fleet in spec.by_design():
        cohort = Cohort.of(fleet.in_service)
        planner = Lifecycle(fleet.problem(), cohort)
        advice = advise(planner, cohort.state)
        own = [_turbine_plan(spec, *each) for each in zip(fleet.in_service, advice, strict=True)]
        plans += own
        priced = np.array([each.cost_to_go for each in advice])
        shares.append(saving_of(planner, cohort, priced, len(own) / len(spec.in_service), seed))
        if movable := [each for each in own if each.status in ("planned", "overdue")]:
            first = min(movable, key=_urgency).turbine.id
            curves[first] = extra_by_period(planner, cohort.of_ids([first]).state)
    due = sorted((each for each in plans if due_by is None or _is_due(each, due_by)), key=_urgency)
    with_curve = next((each.turbine.id for each in due if each.turbine.id in curves), None)
    return Plan(
        spec=spec,
        turbines=tuple(due),
        saving=total_saving(shares),
        run_to_failure=reasons_to_run_to_failure(spec, _replaced_early(plans)),
        due_by=due_by,
        seed=seed,
        extra_by_period=(with_curve, curves[with_curve]) if with_curve else None,
        warnings=(*one_turbine_warnings(spec, "plan", "waiting_cost"), *idle_failures(spec)),
    )


def _turbine_plan(spec: Spec, turbine: Turbine, advice: Advice) -> TurbinePlan:
    plan, calendar = TurbinePlan(turbine, advice), spec.calendar
    if advice.period is None or (plan.is_booked and plan.status != "failed"):
        return plan
    # A repair waits for no lead time, so its day may have come already.
    book_by = max(calendar.book_by(advice.period, spec.order_time), calendar.as_of)
    return TurbinePlan(turbine, advice, book_by)


def _is_due(plan: TurbinePlan, last_period: int) -> bool:
    """Whether something must be ordered soon. Booked work has been."""
    if plan.status in ("failed", "waiting", "not worth repairing", "overdue"):
        return True
    return plan.status == "planned" and (plan.period or NEVER) <= last_period


def _replaced_early(plans: list[TurbinePlan]) -> set[str]:
    return {
        name
        for each in plans
        if each.advice
        for name in each.advice.components
        if name not in each.turbine.failed_parts
    }


def _urgency(plan: TurbinePlan) -> tuple[object, ...]:
    if plan.advice is None:
        return (1, plan.turbine.service, plan.turbine.id)
    risk = round(plan.advice.failure_probability, 9)
    return (0, plan.period or NEVER, not any(plan.turbine.failed), -risk, plan.turbine.id)
