"""`plan`: what to replace next on each turbine, when, and what that saves."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from wmplan.api.shared import (
    idle_failures,
    last_due_period,
    one_turbine_warnings,
    reasons_to_run_to_failure,
    require_seed,
    with_failures,
)
from wmplan.domain.arrays import Floats
from wmplan.domain.fleet import Turbine, cohorts
from wmplan.domain.problem import NEVER
from wmplan.domain.spec import Spec
from wmplan.planners.lifecycle.planner import Advice, Lifecycle, advise
from wmplan.simulation.saving import Saving, estimate_saving


@dataclass(frozen=True)
class TurbinePlan:
    turbine: Turbine
    advice: Advice | None  # None for a turbine that is not in service

    @property
    def period(self) -> int | None:
        return self.advice.period if self.advice else None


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
    spec: Spec, *, failed: Iterable[str] = (), due_within: str | None = None, seed: int = 0
) -> Plan:
    """Plan each turbine's next visit with the lifecycle planner."""
    require_seed(seed)
    spec = with_failures(spec, failed)
    due_by = last_due_period(spec, due_within)

    problem = spec.problem()
    lifecycle = Lifecycle(problem)
    advice: dict[str, Advice] = {}
    for cohort in cohorts(spec.in_service):
        planner = lifecycle.planner(cohort.periods)
        advice |= zip(cohort.ids, advise(planner, cohort.ages, cohort.failed), strict=True)
    cost_to_go = {id: each.cost_to_go for id, each in advice.items()}

    plans = [TurbinePlan(turbine, advice.get(turbine.id)) for turbine in spec.turbines]
    due = [each for each in plans if due_by is None or _is_due(each, due_by)]
    due.sort(key=_urgency)
    first = next(
        (each.turbine for each in due if each.period and not any(each.turbine.failed)), None
    )
    return Plan(
        spec=spec,
        turbines=tuple(due),
        saving=estimate_saving(problem, lifecycle, spec.in_service, cost_to_go, seed),
        run_to_failure=reasons_to_run_to_failure(spec),
        due_by=due_by,
        seed=seed,
        extra_by_period=(first.id, _extra_by_period(lifecycle, first)) if first else None,
        warnings=(*one_turbine_warnings(spec, "plan", "waiting_cost"), *idle_failures(spec)),
    )


def _is_due(plan: TurbinePlan, last_period: int) -> bool:
    if plan.advice is None or plan.period is None:
        return False
    return plan.period <= last_period or plan.advice.overdue or any(plan.turbine.failed)


def _extra_by_period(lifecycle: Lifecycle, turbine: Turbine) -> Floats:
    planner = lifecycle.planner(turbine.remaining)
    prices = planner.prices(0, np.array([turbine.ages]))
    best = prices.best(planner.problem.first_lead_time)[0]
    possible = prices.useful[0] & (np.arange(turbine.remaining) >= planner.problem.first_lead_time)
    return np.where(possible, prices.extra[0] - prices.extra[0, best], np.nan)


def _urgency(plan: TurbinePlan) -> tuple[object, ...]:
    if plan.advice is None:
        return (1, plan.turbine.service, plan.turbine.id)
    risk = round(plan.advice.failure_probability, 9)
    return (0, plan.period or NEVER, not any(plan.turbine.failed), -risk, plan.turbine.id)
