"""`pmspic`: a fixed calendar for the rest of each turbine's life."""

from dataclasses import dataclass

from wmplan import limits
from wmplan.api.memory import require_room_for_calendars
from wmplan.api.result import Result
from wmplan.api.shared import (
    SOLVERS,
    TIMED_OUT,
    deadline_for,
    model_warnings,
    require_between,
)
from wmplan.domain.spec import Spec
from wmplan.errors import listing, require_choice
from wmplan.inputs.spec.load import SpecLike, as_spec
from wmplan.planners.nextpm.planner import EXPONENT
from wmplan.planners.pmspic.planner import FixedCalendar, solve_calendars


@dataclass(frozen=True, repr=False)
class Calendars(Result):
    """A fixed calendar of replacements for each turbine, by its id."""

    spec: Spec
    solver: str
    calendars: dict[str, FixedCalendar]  # by the id of each turbine in service
    warnings: tuple[str, ...]


def pmspic(
    spec: SpecLike,
    *,
    exponent: float | None = None,
    solver: str = "auto",
    time_limit: float | None = None,
) -> Calendars:
    """Solve PMSPIC for each turbine. The time limit is for all of them together.

    `spec` is a loaded spec, a path or a mapping. `exponent` is the paper's λ. `solver` is "auto",
    or "scip" or "cp-sat" for the paper's own formulation, and `time_limit` is in seconds.
    """
    spec = as_spec(spec)
    require_choice("--solver", solver, SOLVERS)
    if exponent is not None:
        require_between("--lambda", exponent, 0.01, 50)
    require_room_for_calendars(spec)
    deadline, left = deadline_for(time_limit), len(spec.in_service)
    calendars: dict[str, FixedCalendar] = {}
    for fleet in [each for each in spec.by_type() if each.in_service]:
        share = deadline.share(len(fleet.in_service) / (left - len(calendars)))
        for alike, calendar in solve_calendars(fleet, exponent or EXPONENT, solver, share):
            calendars |= {turbine.id: calendar for turbine in alike}
    visits = sum(len(calendar.visits) for calendar in calendars.values())
    limits.VISITS.check(visits, f"{spec.name}: the calendars", "plan the fleet in parts")
    warnings = model_warnings(spec, "pmspic")
    if broken := [turbine.id for turbine in spec.in_service if any(turbine.failed)]:
        warnings.append(
            f"pmspic plans no repairs; it took the failed parts of {listing(broken)} as new"
        )
    if any(calendar.certificate.timed_out for calendar in calendars.values()):
        warnings.append(TIMED_OUT)
    return Calendars(spec, solver, calendars, tuple(warnings))
