"""What a plan foresees beyond its actions: each year's totals, and the end of a quiet time."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np

from wmplan.domain.arrays import Floats
from wmplan.domain.estimate import Estimate
from wmplan.domain.fleet import Fleet
from wmplan.domain.plan.schedule import FleetSchedule
from wmplan.domain.problem import Problem
from wmplan.domain.turbine import Turbine


@dataclass(frozen=True)
class OutlookYear:
    """One calendar year under the plan, from the planning date on. Cash is as paid."""

    year: int
    failures: Estimate  # with those that are open today
    campaigns: Estimate | None  # None where no vessel ties any turbines together
    cash: Estimate


@dataclass(frozen=True)
class Lull:
    """What will end a time with nothing to do."""

    next_deadline: date | None
    next_booked: date | None
    # The periods by which some part has failed with a chance of 10%, 50% and 90%. None is never.
    first_failure: tuple[int | None, ...]


def lull_of(fleet: Fleet, schedule: FleetSchedule) -> Lull:
    """Return what ends the lull. The first failure is exact, if only booked work is done."""
    deadlines = [plan.book_by for plan in schedule.turbines]
    deadlines += [campaign.book_by for campaign in schedule.campaigns]
    booked = [part.day for turbine in fleet.in_service for part in turbine.bookings.values()]
    booked += [vessel.day for terms in fleet.campaigns.values() for vessel in terms.booked]
    booked = [day for day in booked if day > fleet.calendar.as_of]
    steps = np.zeros(max((turbine.remaining for turbine in fleet.in_service), default=0))
    for alike in fleet.by_design():
        _add_log_survival(steps, alike.problem(), alike.turbines)
    has_failed = -np.expm1(np.cumsum(steps))
    reached = [has_failed >= chance for chance in (0.1, 0.5, 0.9)]
    return Lull(
        next_deadline=min(filter(None, deadlines), default=None),
        next_booked=min(booked, default=None),
        first_failure=tuple(int(by.argmax()) + 1 if by.any() else None for by in reached),
    )


def _add_log_survival(steps: Floats, problem: Problem, turbines: Iterable[Turbine]) -> None:
    """Add the log of the chance that each working part of one design survives each period."""
    by_age = Counter[tuple[int, int, int]]()  # the part, its age, and its last period in place
    for turbine in turbines:
        forecasts = turbine.forecasts
        for part, age in enumerate(turbine.ages):
            last = turbine.bookings[part].period if part in turbine.bookings else turbine.remaining
            if part in forecasts:
                steps[:last] += forecasts[part].steps(last)
            elif not turbine.failed[part]:
                by_age[part, age, last] += 1
            if last < turbine.remaining:
                new_part = problem.log_survival_steps[part, : turbine.remaining - last]
                steps[last : turbine.remaining] += new_part
    for (part, age, last), count in by_age.items():
        steps[:last] += count * problem.steps_in_place(part, np.array([age]), last)[0]
