"""`pmspic`: a fixed calendar for the rest of each turbine's life."""

from dataclasses import dataclass

import numpy as np

from wmplan.api.shared import (
    SOLVERS,
    TIMED_OUT,
    deadline_for,
    one_turbine_warnings,
    require_between,
)
from wmplan.deadline import Deadline
from wmplan.domain.spec import Spec
from wmplan.domain.turbine import Turbine
from wmplan.errors import listing, require_choice
from wmplan.planners.nextpm.planner import EXPONENT
from wmplan.planners.pmspic.intervals import IntervalCosts
from wmplan.planners.pmspic.planner import FixedCalendar, solve, solve_in_haste

UNHONOURED = ("discount_rate", "lead_time", "value_loss", "waiting_cost")
_HASTY_SECONDS = 0.002  # kept back for each turbine that still needs a calendar


@dataclass(frozen=True)
class Calendars:
    spec: Spec
    solver: str
    calendars: dict[str, FixedCalendar]  # by the id of each turbine in service
    warnings: tuple[str, ...]


def pmspic(
    spec: Spec,
    *,
    exponent: float | None = None,
    solver: str = "auto",
    time_limit: float | None = None,
) -> Calendars:
    """Solve PMSPIC for each turbine. The time limit is for all of them together."""
    require_choice("--solver", solver, SOLVERS)
    if exponent is not None:
        require_between("--lambda", exponent, 0.01, 50)
    solved = solve_calendars(spec, exponent or EXPONENT, solver, deadline_for(time_limit))
    calendars = {turbine.id: calendar for alike, calendar in solved for turbine in alike}
    warnings = one_turbine_warnings(spec, "pmspic", *UNHONOURED)
    if broken := [turbine.id for turbine in spec.in_service if any(turbine.failed)]:
        warnings.append(
            f"pmspic plans no repairs; it took the failed parts of {listing(broken)} as new"
        )
    if any(calendar.certificate.timed_out for calendar in calendars.values()):
        warnings.append(TIMED_OUT)
    return Calendars(spec, solver, calendars, tuple(warnings))


def solve_calendars(
    spec: Spec, exponent: float, solver: str, deadline: Deadline
) -> list[tuple[list[Turbine], FixedCalendar]]:
    """One calendar for each group of turbines that are in the same state."""
    groups: dict[tuple[int, ...], list[Turbine]] = {}
    for turbine in spec.in_service:
        ages = np.where(turbine.failed, 0, turbine.ages)
        groups.setdefault((turbine.remaining, *ages.tolist()), []).append(turbine)
    longest = max((turbine.remaining for turbine in spec.in_service), default=1)
    costs = IntervalCosts(spec.problem().until(longest), exponent)
    solved = []
    for done, ((remaining, *state), alike) in enumerate(groups.items()):
        intervals, left = costs.of_turbine(remaining, np.array(state)), len(groups) - done
        if done and deadline.remaining < left * _HASTY_SECONDS:
            solved.append((alike, solve_in_haste(intervals)))
        else:
            solved.append((alike, solve(intervals, solver, deadline.share(1 / left))))
    return solved
