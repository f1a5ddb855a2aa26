"""`nextpm`: each turbine's next replacement by the published models."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from wmplan.api.result import Result
from wmplan.api.shared import (
    SOLVERS,
    TIMED_OUT,
    deadline_for,
    duration_option,
    idle_failures,
    model_warnings,
    reasons_to_run_to_failure,
    require_between,
)
from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Ints, batches
from wmplan.domain.cohort import Cohort
from wmplan.domain.plan.advice import Visit
from wmplan.domain.problem import NEVER
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine
from wmplan.errors import listing, require_choice
from wmplan.inputs.spec.load import SpecLike, as_spec
from wmplan.inputs.spec.reported import with_reported
from wmplan.planners.nextpm import slots
from wmplan.planners.nextpm.planner import EXPONENT, WINDOW, NextPM, first_visit
from wmplan.planners.renewal import planner as renewal
from wmplan.planners.renewal.planner import RenewalPlanner

_Choice = tuple[int, Bools, float, bool]  # period, parts, cost per period, proved optimal


@dataclass(frozen=True)
class NextVisit(Visit):
    """One turbine's next visit under a published model."""

    turbine: Turbine
    cost_per_period: float | None = None  # the model's own objective
    optimal: bool = True


@dataclass(frozen=True, repr=False)
class NextVisits(Result):
    """Each turbine's next replacement by a published model."""

    spec: Spec
    method: str
    solver: str
    turbines: tuple[NextVisit, ...]  # the soonest first
    run_to_failure: dict[str, str]
    warnings: tuple[str, ...]


def nextpm(
    spec: SpecLike,
    *,
    method: str = "nextpm",
    window: str | int | None = None,
    exponent: float | None = None,
    failed: Iterable[str] = (),
    solver: str = "auto",
    time_limit: float | None = None,
) -> NextVisits:
    """Solve NextPM (NextOM after a failure), or the renewal-reward model, for each turbine.

    `spec` is a loaded spec, a path or a mapping. `method` is "nextpm" or "renewal". `window` is how
    far NextPM looks, as a duration, and `exponent` is its λ. `failed` lists broken parts as
    "T07/gearbox". `solver` is "auto", or "scip" or "cp-sat" for the paper's own formulation, and
    `time_limit` is in seconds.
    """
    spec = as_spec(spec)
    require_choice("--method", method, ("nextpm", "renewal"))
    require_choice("--solver", solver, SOLVERS)
    spec = with_reported(spec, failed=failed)
    deadline = deadline_for(time_limit, default=np.inf)
    warnings = [*model_warnings(spec, method), *idle_failures(spec)]
    periods = window_periods(spec, window)
    if exponent is not None:
        require_between("--lambda", exponent, 0.01, 100)
    if method == "renewal" and (window is not None or exponent is not None):
        warnings.append("--window and --lambda belong to NextPM; renewal looks over the whole life")

    visits = {turbine.id: NextVisit(None, (), turbine) for turbine in spec.turbines}
    for fleet in [each for each in spec.by_type() if each.in_service]:
        problem = fleet.problem()
        model = renewal.Renewal(problem) if method == "renewal" else None
        for cohort in Cohort.without_evidence(fleet.in_service).by_end():
            if model:
                choices = _by_renewal(model.planner(cohort.periods), cohort, solver, deadline)
            else:
                planner = NextPM(problem.until(cohort.periods), periods, exponent or EXPONENT)
                choices = _by_nextpm(planner, cohort, solver, deadline)
            for id, (period, parts, cost, optimal) in zip(cohort.ids, choices, strict=True):
                when = period if parts.any() else None
                visits[id] = NextVisit(
                    when, problem.named(parts), visits[id].turbine, cost, optimal
                )
    aged = [
        each.id for each in spec.in_service if visits[each.id].period is None and any(each.ages)
    ]
    if aged and method == "nextpm":
        warnings.append(
            f"NextPM plans nothing for {listing(aged, 4)}: its objective divides by the time from "
            "now, which pushes aged parts out of the window; use `wmplan plan` for a recommendation"
        )
    if not all(visit.optimal for visit in visits.values()):
        warnings.append(TIMED_OUT)
    ordered = sorted(visits.values(), key=lambda visit: (visit.period or NEVER, visit.turbine.id))
    planned = {
        name
        for visit in ordered
        for name in visit.components
        if name not in spec.failed_parts(visit.turbine)
    }
    reasons = reasons_to_run_to_failure(spec, planned)
    return NextVisits(spec, method, solver, tuple(ordered), reasons, tuple(warnings))


def window_periods(spec: Spec, window: str | int | None = None) -> int:
    given = WINDOW if window is None else duration_option("--window", window)
    periods = spec.calendar.period.whole(given)
    require_between("--window", periods, 1, 10**6)
    return periods


def _by_nextpm(
    planner: NextPM, cohort: Cohort, solver: str, deadline: Deadline
) -> Iterator[_Choice]:
    for batch in batches(len(cohort.ids), cohort.state.ages.shape[1] * cohort.periods):
        all_costs, usual_opening = planner.planning_model(0, cohort.state.ages[batch])
        for row, (ages, failed) in enumerate(
            zip(cohort.state.ages[batch], cohort.state.failed[batch], strict=True)
        ):
            costs, opening = all_costs[row : row + 1], usual_opening
            if failed.any():
                costs, opening = planner.repair_model(0, ages[None], failed[None])
            if solver == "auto":
                chosen, optimal = slots.best_slots(costs, opening)[0], True
            else:
                chosen, optimal = slots.solve_milp(costs[0], opening, solver, deadline)
            slot, parts = first_visit(chosen[None], len(opening))
            cost = slots.objective(costs, opening, chosen[None])[0]
            yield int(slot[0]) + 1, parts[0], float(cost), optimal


def _by_renewal(
    planner: RenewalPlanner, cohort: Cohort, solver: str, deadline: Deadline
) -> Iterator[_Choice]:
    for ages, failed in zip(cohort.state.ages, cohort.state.failed, strict=True):
        if failed.any():
            yield _renewal_repair(planner, ages, failed)
            continue
        prices = planner.prices(0, ages[None])
        if solver == "auto":
            column, optimal = int(prices.best()[0]), True
            parts = prices.parts(np.array([column]))[0]
        else:
            column, parts, optimal = renewal.solve_milp(prices, 0, solver, deadline)
        yield (
            column + 1,
            parts,
            float(prices.costs(np.array([column]))[0]) / cohort.periods,
            optimal,
        )


def _renewal_repair(planner: RenewalPlanner, ages: Ints, failed: Bools) -> _Choice:
    """The repair in period 1 and the best plan after it. The rule needs no solver."""
    problem = planner.problem
    also = planner.at_failure(1, ages[None] + 1, failed[None], np.zeros_like(failed[None]))[0]
    cost = float(problem.visit_cost(1, ages + 1, failed, also))
    if problem.periods > 1:
        prices = planner.prices(1, np.where(failed | also, 0, ages + 1)[None])
        cost += float(prices.costs(prices.best())[0])
    return 1, failed | also, cost / problem.periods, True
