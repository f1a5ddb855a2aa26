"""The policies of `simulate`. To add one, write a function here and list it in POLICIES."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from wmplan.api import nextpm, periodic, pmspic
from wmplan.api.shared import TIMED_OUT, unhonoured
from wmplan.deadline import Deadline
from wmplan.domain.spec import Spec, cohorts
from wmplan.planners.lifecycle import Lifecycle
from wmplan.planners.nextpm.planner import EXPONENT, NextPM
from wmplan.planners.periodic.planner import POLICIES as STANDING_POLICIES
from wmplan.planners.periodic.planner import Method, cheapest, sensible_years
from wmplan.planners.renewal import Renewal
from wmplan.simulation.comparison import Assignment
from wmplan.simulation.engine import RunToFailure

BASELINE = "run-to-failure"


@dataclass(frozen=True)
class Prepared:
    assignment: Assignment
    warnings: list[str]


def _lifecycle(spec: Spec, deadline: Deadline) -> Prepared:
    model = Lifecycle(spec.problem())
    return Prepared([(each, model.planner(each.periods)) for each in cohorts(spec.in_service)], [])


def _nextpm(spec: Spec, deadline: Deadline) -> Prepared:
    problem, window = spec.problem(), nextpm.window_periods(spec)
    return Prepared(
        [(each, NextPM(problem.until(each.periods), window)) for each in cohorts(spec.in_service)],
        _blind_to(spec, "nextpm", nextpm.UNHONOURED["nextpm"]),
    )


def _renewal(spec: Spec, deadline: Deadline) -> Prepared:
    model = Renewal(spec.problem())
    return Prepared(
        [(each, model.planner(each.periods)) for each in cohorts(spec.in_service)],
        _blind_to(spec, "renewal", nextpm.UNHONOURED["renewal"]),
    )


def _pmspic(spec: Spec, deadline: Deadline) -> Prepared:
    solved = pmspic.solve_calendars(spec, EXPONENT, "auto", deadline)
    warnings = _blind_to(spec, "pmspic", pmspic.UNHONOURED)
    if any(calendar.certificate.timed_out for _, calendar in solved):
        warnings.append(f"pmspic: {TIMED_OUT}")
    return Prepared([(cohorts(alike)[0], calendar) for alike, calendar in solved], warnings)


def _standing(name: str, spec: Spec, deadline: Deadline) -> Prepared:
    problem = periodic.standing_problem(spec)
    best = cheapest(
        periodic.solve_cycles(problem, name, sensible_years(problem), Method(), deadline)
    )
    warnings = _blind_to(spec, name, periodic.UNHONOURED)
    if best.certificate.timed_out:
        warnings.append(f"{name}: {TIMED_OUT}")
    groups = cohorts(spec.in_service)
    return Prepared(
        [(each, periodic.follower(spec, best.rule, each.periods, each.ages)) for each in groups],
        warnings,
    )


def _run_to_failure(spec: Spec, deadline: Deadline) -> Prepared:
    return Prepared([(each, RunToFailure()) for each in cohorts(spec.in_service)], [])


def _blind_to(spec: Spec, policy: str, keys: tuple[str, ...]) -> list[str]:
    """The simulation itself says that no policy waits with a repair."""
    return unhonoured(spec, f"the {policy} policy", *(key for key in keys if key != "waiting_cost"))


POLICIES: dict[str, Callable[[Spec, Deadline], Prepared]] = {
    "lifecycle": _lifecycle,
    "nextpm": _nextpm,
    "renewal": _renewal,
    "pmspic": _pmspic,
    **{name: partial(_standing, name) for name in STANDING_POLICIES},
    BASELINE: _run_to_failure,
}
DEFAULT_POLICIES = ("lifecycle", "nextpm", "renewal", "pmspic", BASELINE)
