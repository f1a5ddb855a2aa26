"""`farm plan`: where the crew goes, and what it does there."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from wmplan.api.result import Result
from wmplan.api.shared import (
    TIMED_OUT,
    deadline_for,
    idle_failures,
    last_due_period,
    require_seed,
    require_service,
    unhonoured,
)
from wmplan.domain.service import Service
from wmplan.domain.spec import Spec
from wmplan.errors import InputError, listing, require_choice
from wmplan.inputs.spec.load import SpecLike, as_spec
from wmplan.inputs.spec.reported import with_reported
from wmplan.parallel import Progress, no_progress
from wmplan.planners.certificate import Certificate
from wmplan.planners.farm.condition import Condition
from wmplan.planners.farm.cost_model import CostModel
from wmplan.planners.farm.planner import SOLVERS, solve
from wmplan.planners.farm.problem import AWAY, FarmProblem, Schedule
from wmplan.planners.farm.reasons import is_due
from wmplan.planners.registry import CREW_RULES

_UNHONOURED = (
    "discount_rate",
    "lead_time",
    "value_loss",
    "waiting_cost",
    "corrective_mobilization",
    "monitoring",
    "booked",
    "downtime",
    "campaign",
)
_TIME_LIMIT = 60.0


@dataclass(frozen=True)
class Stop:
    """One period in which the crew is at a farm."""

    period: int
    farm: str
    turbines: int


@dataclass(frozen=True)
class WorkOrder:
    """The work on one part in a crew's schedule."""

    period: int | None  # None: left beyond the horizon
    farm: str
    turbine: str
    component: str
    kind: str  # preventive or corrective
    reason: str  # failed, due or grouped
    late_by: int  # periods past its deadline


@dataclass(frozen=True, repr=False)
class FarmPlan(Result):
    """The crew's schedule over several farms, with its cost and lower bound."""

    spec: Spec
    policy: str
    solver: str
    crew: tuple[Stop, ...]
    work: tuple[WorkOrder, ...]
    left: tuple[WorkOrder, ...]  # failed or late, and yet deferred
    costs: dict[str, float]
    producible_revenue: float
    certificate: Certificate
    due_by: int | None  # the last period kept, if the plan was cut to the work that is due
    seed: int
    warnings: tuple[str, ...]


def farm_plan(
    spec: SpecLike,
    *,
    policy: str = "mc-cbom",
    failed: Iterable[str] = (),
    due_within: str | None = None,
    seed: int = 0,
    solver: str = "auto",
    time_limit: float | None = None,
    progress: Progress = no_progress,
) -> FarmPlan:
    """Schedule the crew over the spec's farms, with a lower bound on the cost.

    `spec` is a loaded spec, a path or a mapping. `policy` is one of the farm paper's. `failed`
    lists broken parts as "T07/gearbox", and `due_within` keeps only the work within that duration.
    `seed` fixes the search. `solver` is "auto", or "scip" or "cp-sat" for the paper's own
    formulation, and `time_limit` is in seconds. `progress` is called with the share done.
    """
    spec = as_spec(spec)
    require_choice("--policy", policy, CREW_RULES)
    require_choice("--solver", solver, SOLVERS)
    require_seed(seed)
    deadline, due_by = deadline_for(time_limit, _TIME_LIMIT), last_due_period(spec, due_within)
    spec = of_one_type(with_reported(spec, failed=failed), "farm plan")
    warnings = farm_warnings(spec, "farm plan")
    problem = CostModel(spec).problem(Condition.of(spec), CREW_RULES[policy])
    if shut := [
        farm.name for farm, days in zip(spec.farms, problem.open, strict=True) if not days.any()
    ]:
        warnings.append(
            f"{listing(shut)}: closed for the whole horizon; check `closed` and `access`"
        )
    solved = solve(problem, solver, seed, deadline, progress)
    schedule, last = solved.schedule, due_by or problem.periods
    orders = _orders(spec, problem, schedule)
    work = [each for each in orders if each.period and (each.period <= last or _is_urgent(each))]
    loads, kept = schedule.visits().sum(axis=1), {each.period for each in work}
    return FarmPlan(
        spec=spec,
        policy=policy,
        solver=solver,
        crew=tuple(
            Stop(period + 1, spec.farms[farm].name, int(loads[period]))
            for period, farm in enumerate(schedule.crew)
            if farm != AWAY and (period < last or period + 1 in kept)
        ),
        work=tuple(work),
        left=tuple(each for each in orders if not each.period),
        costs=solved.costs,
        producible_revenue=float(problem.revenue[problem.farm_of].sum()),
        certificate=solved.certificate,
        due_by=due_by,
        seed=seed,
        warnings=(*warnings, TIMED_OUT) if solved.certificate.timed_out else tuple(warnings),
    )


def _is_urgent(order: WorkOrder) -> bool:
    return order.kind == "corrective" or order.late_by > 0


def of_one_type(spec: Spec, command: str) -> Spec:
    """The paper's model gives all turbines the same parts and costs, so it can take one type."""
    fleets = [each for each in spec.by_type() if each.in_service]
    if len(fleets) > 1:
        types = listing([each.design.type or "the spec's own" for each in fleets])
        raise InputError(
            f"{command} gives every turbine the same parts and costs, and {spec.name} mixes the "
            f"types {types}; give it a register of one type, or use `wmplan plan`"
        )
    if not fleets or fleets[0].design.type is None:
        return spec
    earnings = {each.farm: each.design.revenue for each in fleets[0].in_service}
    farms = (replace(each, revenue=earnings.get(each.name) or each.revenue) for each in spec.farms)
    return replace(fleets[0], farms=tuple(farms))


def farm_warnings(spec: Spec, command: str, later: int = 0) -> list[str]:
    """Refuse a spec that has nothing to schedule, and say what the model cannot honour."""
    if not spec.crew:
        raise InputError(
            f"{spec.name} has no farms that each state a visit_cost; add `farms: "
            f"{{north: {{visit_cost: …, revenue: …}}}}`, or "
            "use `wmplan plan` for turbines that share no crew"
        )
    require_service(spec)
    if unpriced := [farm.name for farm in spec.farms if not (farm.revenue or farm.site)]:
        raise InputError(
            f"nothing says what a turbine of {listing(unpriced)} earns; add `revenue` or a `site`"
        )
    warnings = [*spec.warnings, *idle_failures(spec), *unhonoured(spec, command, *_UNHONOURED)]
    if idle := [each.id for each in spec.turbines if each.service is not Service.IN_SERVICE]:
        warnings.append(f"left out {listing(idle, 4)}: past the planned life, or not commissioned")
    if spec.design.revenue and any(part.has_downtime for part in spec.design.components):
        warnings.append(
            f"{command} loses a period's revenue for any work, and the downtimes come on top; "
            "shorten them by one period if they include it"
        )
    horizon = spec.crew.horizon
    if short := [part.name for part in spec.design.components if part.lifetime.mean < horizon]:
        warnings.append(
            f"{listing(short)}: the mean life is shorter than the horizon of {horizon} periods, "
            "and a plan knows no second failure; shorten crew.horizon"
        )
    if ending := [each.id for each in spec.in_service if each.remaining < horizon + later]:
        then = "let it run on" if later else "plans no work after that, but counts its revenue"
        warnings.append(
            f"the life of {listing(ending, 4)} ends in the time planned; {command} {then}"
        )
    ageless = [
        part.name
        for part in spec.design.components
        if not (part.degradation or part.lifetime.wears_out)
    ]
    if ageless and spec.crew.deadlines_bind and spec.crew.min_reliability:
        warnings.append(
            f"{listing(ageless)}: a new part is no safer, and yet its deadline binds; to let the "
            "costs decide, give crew.late_cost"
        )
    return warnings


def _orders(spec: Spec, problem: FarmProblem, schedule: Schedule) -> list[WorkOrder]:
    turbines, parts, work = spec.in_service, spec.design.components, schedule.work
    late, due = np.maximum(work - problem.deadline, 0), is_due(problem, schedule)
    told = np.argwhere((work < problem.periods) | problem.failed | (late > 0))
    orders = [
        WorkOrder(
            period=int(work[row, part]) + 1 if work[row, part] < problem.periods else None,
            farm=str(turbines[row].farm),
            turbine=turbines[row].id,
            component=parts[part].name,
            kind="corrective" if problem.failed[row, part] else "preventive",
            reason="failed"
            if problem.failed[row, part]
            else "due"
            if due[row, part]
            else "grouped",
            late_by=int(late[row, part]),
        )
        for row, part in told
    ]
    return sorted(orders, key=lambda order: (order.period or 0, order.turbine, order.component))
