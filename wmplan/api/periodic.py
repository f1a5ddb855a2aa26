"""`periodic`: the cheapest standing seasonal rule."""

from dataclasses import dataclass, replace

import numpy as np

from wmplan.api.result import Result
from wmplan.api.shared import (
    CONDITION_KEYS,
    TIMED_OUT,
    deadline_for,
    one_turbine_warnings,
    reasons_to_run_to_failure,
    require_between,
    require_seed,
    unhonoured,
)
from wmplan.deadline import Deadline
from wmplan.domain.plan.advice import Visit
from wmplan.domain.problem import NEVER
from wmplan.domain.spec import Spec
from wmplan.errors import InputError, require_choice
from wmplan.inputs.spec.load import SpecLike, as_spec
from wmplan.planners.certificate import Certificate
from wmplan.planners.periodic import classic, planner
from wmplan.planners.periodic.heuristics import ORDERS
from wmplan.planners.periodic.model import SETUP_RULES, PeriodicProblem
from wmplan.planners.periodic.planner import Method
from wmplan.planners.periodic.policies import follower, solve_cycles
from wmplan.planners.periodic.rules import Rule
from wmplan.planners.registry import POLICIES, STANDING_POLICIES

_MAX_DELAY = 5


@dataclass(frozen=True)
class PeriodicPolicy:
    """Costs are for one turbine and a year."""

    name: str
    years: int
    rule: Rule
    certificate: Certificate
    solver: str
    cost_by_years: dict[int, float]  # each cycle that was tried
    classic: classic.Classic | None  # for one component
    type: str | None = None


@dataclass(frozen=True)
class Decision(Visit):
    """What the age policy does next on a turbine, if nothing more fails."""

    turbine: str
    waiting: tuple[str, ...]  # failed parts whose repair is put off


@dataclass(frozen=True, repr=False)
class Periodic(Result):
    """Standing seasonal policies, the cheapest first."""

    spec: Spec
    setup_rule: str
    max_delay: int
    policies: tuple[PeriodicPolicy, ...]  # type by type, the cheapest first
    run_to_failure_cost: float  # for one turbine and a year
    run_to_failure: dict[str, str]
    longer_cycle_may_pay: bool
    decisions: tuple[Decision, ...]
    warnings: tuple[str, ...]
    types: tuple["Periodic", ...] = ()  # the same for each type of turbine by itself


def periodic(
    spec: SpecLike,
    *,
    policy: str | None = None,
    years: int | str = 1,
    delay: bool = False,
    max_delay: int | None = None,
    setup_rule: str = "once",
    method: str = "exact",
    order: str | None = None,
    seed: int = 0,
    solver: str = "auto",
    time_limit: float | None = None,
) -> Periodic:
    """Find the age, block and modified block policies with the least long-run cost.

    `spec` is a loaded spec, a path or a mapping. `policy` is "age", "block" or "modified-block"; by
    default all are found. `years` is the length of the cycle, or "auto". With `delay`, a repair may
    wait for a cheaper period, for at most `max_delay` periods. `setup_rule` says whether a period's
    failures pay one mobilization ("once") or one each ("per-failure"). `method` is "exact" or one
    of the thesis's heuristics, for which `order` ranks the parts and `seed` fixes the search.
    `solver` is "auto", or "scip" or "cp-sat" for the paper's own formulation, and `time_limit` is
    in seconds.
    """
    spec = as_spec(spec)
    how = _method(policy, method, order, seed, solver)
    deadline, fleets = deadline_for(time_limit), spec.by_type()
    fleets = [each for each in fleets if each.in_service] or fleets[:1]
    by_type = [
        _one_type(
            each,
            policy,
            years,
            delay,
            max_delay,
            setup_rule,
            how,
            deadline.share(1 / (len(fleets) - done)),
        )
        for done, each in enumerate(fleets)
    ]
    return (
        replace(by_type[0], spec=spec, types=tuple(by_type))
        if len(by_type) == 1
        else _joined(spec, by_type)
    )


def _joined(spec: Spec, by_type: list[Periodic]) -> Periodic:
    """Each type keeps its own policies. The cost of running to failure is the turbines' mean."""
    unplanned = sum(each.run_to_failure_cost * len(each.spec.in_service) for each in by_type)
    planned = [
        name
        for each in by_type
        for name in each.spec.design.names
        if name not in each.run_to_failure
    ]
    return replace(
        by_type[0],
        spec=spec,
        policies=tuple(policy for each in by_type for policy in each.policies),
        run_to_failure_cost=unplanned / len(spec.in_service),
        run_to_failure=reasons_to_run_to_failure(spec, planned),
        longer_cycle_may_pay=any(each.longer_cycle_may_pay for each in by_type),
        decisions=tuple(decision for each in by_type for decision in each.decisions),
        warnings=tuple(dict.fromkeys(warning for each in by_type for warning in each.warnings)),
        types=tuple(by_type),
    )


def _one_type(
    spec: Spec,
    policy: str | None,
    years: int | str,
    delay: bool,
    max_delay: int | None,
    setup_rule: str,
    how: Method,
    deadline: Deadline,
) -> Periodic:
    problem = standing_problem(spec, setup_rule, _delay(spec, delay, max_delay))
    cycles = _cycles(problem, years)
    warnings = one_turbine_warnings(spec, "periodic", *POLICIES["age"].unhonoured, "downtime")
    warnings += unhonoured(spec, "periodic", *CONDITION_KEYS)
    if not delay and (max_delay is not None or spec.states_waiting_cost):
        warnings.append("waiting_cost and --max-delay count only with --delay; no repair waits")

    names = [policy or "block"] if policy or how.name != "exact" else list(STANDING_POLICIES)
    if len(names) > 1 and (problem.parts > 1 or delay):
        names.remove("modified-block")
    policies, refusals = [], []
    for done, name in enumerate(names):
        try:
            share = deadline.share(1 / (len(names) - done))
            policies.append(
                replace(_policy(problem, name, cycles, how, share), type=spec.design.type)
            )
        except InputError as error:
            refusals.append(error)
            warnings.append(f"left out the {name} policy: {error}")
    if not policies:
        raise refusals[0]
    if any(each.certificate.timed_out for each in policies):
        warnings.append(TIMED_OUT)
    if any(each.certificate.timed_out and each.solver == "value-iteration" for each in policies):
        warnings.append("the age policy's cost is an upper bound, as its iteration was cut short")

    by_age = next((each.rule for each in policies if each.name == "age"), None)
    planned = {
        part.name
        for each in policies
        for part, ages in zip(spec.design.components, each.rule.critical_ages, strict=True)
        if (ages < NEVER).any()
    }
    has_cycle = any(each.name != "age" for each in policies)
    return Periodic(
        spec=spec,
        setup_rule=setup_rule,
        max_delay=problem.max_delay,
        policies=tuple(sorted(policies, key=lambda each: float(f"{each.certificate.cost:.7g}"))),
        run_to_failure_cost=planner.run_to_failure_cost(problem) * problem.year,
        run_to_failure=reasons_to_run_to_failure(spec, planned),
        longer_cycle_may_pay=has_cycle and 2 * cycles[-1] + 1 < planner.sensible_years(problem)[-1],
        decisions=_decisions(spec, by_age) if by_age and spec.in_service else (),
        warnings=tuple(warnings),
    )


def standing_problem(spec: Spec, setup_rule: str = "once", max_delay: int = 0) -> PeriodicProblem:
    require_choice("--setup-rule", setup_rule, SETUP_RULES)
    return PeriodicProblem.of(spec.design, spec.calendar.period, setup_rule, max_delay)


def _method(policy: str | None, name: str, order: str | None, seed: int, solver: str) -> Method:
    if policy is not None:
        require_choice("--policy", policy, STANDING_POLICIES)
    require_choice("--method", name, planner.METHODS)
    require_choice("periodic's --solver", solver, ("auto", "scip"))
    require_seed(seed)
    if order is not None:
        require_choice("--order", order := order.upper(), ORDERS)
        if name != "sequential":
            raise InputError(f"--order {order} belongs to --method sequential; add that")
    if name != "exact" and (policy not in (None, "block") or solver != "auto"):
        raise InputError(f"--method {name} finds block calendars; drop --policy and --solver")
    return Method(solver, name, order, seed)


def _delay(spec: Spec, delay: bool, max_delay: int | None) -> int:
    if not delay:
        return 0
    if spec.design.waiting_cost is None:
        raise InputError(
            "--delay needs what waiting costs; give the spec a waiting_cost or a revenue"
        )
    require_between("--max-delay", most := _MAX_DELAY if max_delay is None else max_delay, 0, 1000)
    return most


def _cycles(problem: PeriodicProblem, years: int | str) -> range:
    if years == "auto":
        return planner.sensible_years(problem)
    if not str(years).isdecimal():
        raise InputError(f"--years {years}: expected a whole number of years, or auto")
    require_between("--years", int(years), 1, 100)
    return range(int(years), int(years) + 1)


def _policy(
    problem: PeriodicProblem, name: str, cycles: range, method: Method, deadline: Deadline
) -> PeriodicPolicy:
    tried = solve_cycles(problem, name, cycles, method, deadline)
    best, year = planner.cheapest(tried), problem.year
    proof, constant = best.certificate, None
    if problem.parts == 1 and name == "modified-block":
        constant = classic.classic_modified_block(problem, deadline)
    elif problem.parts == 1:
        constant = classic.classic_age(problem) if name == "age" else classic.classic_block(problem)
    return PeriodicPolicy(
        name=name,
        years=best.years,
        rule=best.rule,
        certificate=Certificate(proof.cost * year, proof.lower_bound * year, proof.timed_out),
        solver=best.solver,
        cost_by_years={each.years: each.certificate.cost * year for each in tried},
        classic=constant and replace(constant, cost=constant.cost * year),
    )


def _decisions(spec: Spec, rule: Rule) -> tuple[Decision, ...]:
    turbines, named = spec.in_service, spec.problem().named
    ages = np.array([each.ages for each in turbines])
    failed = np.array([each.failed for each in turbines])
    policy = follower(spec, rule, spec.life, ages)
    decisions = {}
    rows = np.arange(len(turbines))
    for period in range(1, spec.life + 1):
        replaced = policy.replaced(period, ages[rows] + period, failed[rows])
        decided = (replaced | failed[rows]).any(axis=1)
        for row, parts in zip(rows[decided], replaced[decided], strict=True):
            if period <= turbines[row].remaining:
                when = period if parts.any() else None
                waiting = named(failed[row] & ~parts)
                decisions[row] = Decision(when, named(parts), turbines[row].id, waiting)
        if not len(rows := rows[~decided]):
            break
    return tuple(
        decisions.get(row) or Decision(None, (), each.id, ()) for row, each in enumerate(turbines)
    )
