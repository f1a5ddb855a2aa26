"""NextPM and NextOM as slot problems, and Algorithm 1 as a policy."""

from functools import cached_property

import numpy as np

from wmplan import limits
from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats, Ints, batches, distinct_rows
from wmplan.domain.calendar import Duration
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import Problem
from wmplan.domain.renewal import substeps_for
from wmplan.planners.by_age import for_each_design, for_each_end
from wmplan.planners.nextpm.coefficients import PartCoefficients
from wmplan.planners.nextpm.slots import best_slots
from wmplan.world.own_visits import SeparateVisits

WINDOW = Duration(60, "month")
EXPONENT = 3.0


class NextPM:
    """The NextPM paper's Algorithm 1, as a policy."""

    def __init__(self, problem: Problem, window: int, exponent: float = EXPONENT) -> None:
        steps = sum(substeps_for(lifetime, problem.periods + 1) for lifetime in problem.lifetimes)
        cells = steps * min(window, problem.periods) ** 2
        limits.TABLE_CELLS.check(cells, "NextPM", "use a longer period or a shorter --window")
        self.problem = problem
        self._window = window
        self._exponent = exponent

    @cached_property
    def _parts(self) -> list[PartCoefficients]:
        """Built on first use, since a simulation holds a planner for every end of life."""
        return [
            PartCoefficients(self.problem, part, self._window, self._exponent)
            for part in range(self.problem.parts)
        ]

    def planning_model(self, now: int, ages: Ints) -> tuple[Floats, Floats]:
        """NextPM's costs and opening costs per period of waiting, as in (5)."""
        return self._model(now, ages, min(self._window, self.problem.periods - now) + 1)

    def repair_model(self, now: int, ages: Ints, failed: Bools) -> tuple[Floats, Floats]:
        """NextOM's, as in (19), for parts that fail in period `now` + 1."""
        costs, opening = self._model(now, ages, 2)
        costs[failed] = [0, np.inf]
        opening[0] = self.problem.corrective_mobilization[now + 1]
        return costs, opening

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        states, place = distinct_rows(ages)
        slots = np.empty(len(states), dtype=np.int64)
        parts = np.empty(states.shape, dtype=bool)
        for batch in batches(len(states), self.problem.parts * self._window):
            costs, opening = self.planning_model(now, states[batch])
            slots[batch], parts[batch] = first_visit(best_slots(costs, opening), len(opening))
        return now + 1 + slots[place], parts[place]

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        return (best_slots(*self.repair_model(now - 1, ages - 1, failed)) == 0) & ~failed

    def _model(self, now: int, ages: Ints, slots: int) -> tuple[Floats, Floats]:
        costs = np.empty((*ages.shape, slots))
        for part, coefficients in enumerate(self._parts):
            distinct, place = np.unique(ages[:, part], return_inverse=True)
            costs[:, part] = coefficients.costs(now, distinct, slots)[place]
        waits = np.arange(1, slots + 1)
        return costs / waits, self.problem.mobilization[now + waits] / waits


def first_visit(slots: Ints, count: int) -> tuple[Ints, Bools]:
    """Each turbine's earliest slot and its parts. The last of `count` slots means no visit."""
    earliest = slots.min(axis=1)
    return earliest, (slots == earliest[:, None]) & (slots < count - 1)


@for_each_design
def as_policy(fleet: Fleet, deadline: Deadline) -> SeparateVisits:
    problem = fleet.problem()
    window = fleet.calendar.period.whole(WINDOW)
    return SeparateVisits(
        for_each_end(fleet, lambda cohort: NextPM(problem.until(cohort.periods), window))
    )
