"""The backward recursions: what the rest of a life costs with a new part, and with all parts new.

**One part** is solved alone, over the period t and its age a. With p its chance of failing in t:

    part(t-1, a)      = discount × [p × on_failure(t) + (1-p) × if_working]
    if_working        = min(part(t, a+1), on_replacement(t))
    on_failure(t)     = min(corrective cost + corrective mobilization + part(t, 0), abandonment(t))
    on_replacement(t) = preventive cost + planned share × mobilization + part(t, 0)

**A turbine** whose parts are all equally old is solved in the same sweep, since the parts' own
costs only guess at how they will share visits. At a visit, each part that works costs the lesser of
its preventive cost and its virtual cost, part(t, a+1) - part(t, 0). With h the chance of any
failure:

    onward          = the sum of those lesser costs + turbine(t, 0)
    repair          = corrective mobilization + onward + what the failed parts cost beyond that
    turbine(t-1, a) = discount × [h × repair + (1-h) × min(turbine(t, a+1), mobilization + onward)]

Four refinements are left out above. A failed part may wait for a cheaper season, at the price of
the revenue that its repair's downtime would not have lost anyway, and a turbine's repair is capped
at its abandonment too. A monitored part's corrective cost is blended with its planned one. The
preventive cost grows by the value loss. And a visit that would replace nothing is no option.

The tables keep part(t, 0) as `when_new`, and turbine(t, 0) as `restart`. A shared vessel adds its
surcharges to the two mobilizations. Arrays here are (ends of life, parts, ages), or have some of
those axes in that order.
"""

import math

import numpy as np

from wmplan.domain.arrays import Floats, Ints, batches
from wmplan.domain.cohort import Cohort
from wmplan.domain.problem import Problem
from wmplan.domain.work import downtime_without_waiting
from wmplan.planners.lifecycle.tables import (
    ROUNDING,
    Assumptions,
    PartTables,
    SolvedDesign,
    Surcharges,
    TurbineTables,
    capped_cost_of_failing,
    unforeseen_premium,
)

_ARRAYS_IN_A_SWEEP = 10


def solve_cohort(
    problem: Problem,
    cohort: Cohort,
    *,
    replaces_by_age: bool = True,
    surcharges: Surcharges | None = None,
) -> SolvedDesign:
    """Solve a cohort's design under our planner's own assumptions."""
    problem = problem.until(cohort.periods)
    assumptions = Assumptions.usual(problem, replaces_by_age=replaces_by_age, surcharges=surcharges)
    return solve_design(problem, assumptions, cohort.state.ends, cohort.forecasts)


def solve_design(
    problem: Problem, assumptions: Assumptions, ends: Ints, forecasts: Floats
) -> SolvedDesign:
    """Solve a design for each of these ends of life."""
    ends = np.unique(ends)
    width = int(ends[-1]) + 1
    part = PartTables.zeros((len(ends), problem.parts, width))
    turbine = TurbineTables.zeros((len(ends), width))
    longest_alike = _longest_alike(problem, assumptions, ends)
    to_solve = np.unique(longest_alike)[::-1]
    for batch in batches(len(to_solve), _ARRAYS_IN_A_SWEEP * problem.parts * width):
        sweep = _BackwardSweep(problem, assumptions, to_solve[batch])
        sweep.run()
        for row, longest in enumerate(to_solve[batch]):
            for table in np.flatnonzero(longest_alike == longest):
                life = np.s_[: ends[table] + 1]
                tail = np.s_[longest - ends[table] : longest + 1]
                part[table, :, life] = sweep.part[row, :, tail]
                turbine[table, life] = sweep.turbine[row, tail]
    return SolvedDesign(problem, assumptions, ends, part, turbine, forecasts)


def _longest_alike(problem: Problem, assumptions: Assumptions, ends: Ints) -> Ints:
    """Return, for each of these rising ends of life, the longest life whose tail it is.

    Lives that differ by whole cycles of the costs share one solution. Surcharges never repeat.
    """
    if assumptions.surcharges or not problem.cycle:
        return ends
    phases = (ends % problem.cycle).tolist()
    longest = dict(zip(phases, ends.tolist(), strict=True))
    return np.array([longest[phase] for phase in phases])


class _BackwardSweep:
    """Both recursions for several ends of life at once, which are given the longest first."""

    def __init__(self, problem: Problem, assumptions: Assumptions, ends: Ints) -> None:
        self._problem = problem
        self._assumptions = assumptions
        self._ends = ends
        last = int(ends[0])
        self.part = PartTables.zeros((len(ends), problem.parts, last + 1))
        self.turbine = TurbineTables.zeros((len(ends), last + 1))
        if not problem.may_stand:
            self.turbine.abandonment[:] = np.inf

        surcharges = assumptions.surcharges or Surcharges(np.zeros(last + 1), np.zeros(last + 1))
        life = np.s_[: last + 1]
        self._cost_of_a_visit = problem.mobilization[life] + surcharges.on_visit[life]
        self._cost_of_a_call = problem.corrective_mobilization[life] + surcharges.on_failure[life]
        self._corrective = problem.corrective - unforeseen_premium(problem)
        self._corrective += np.outer(downtime_without_waiting(problem), problem.revenue)

        # By the periods that a failed part has waited: the downtime that is behind it, and its cost
        # to go in the period after the one in hand. The last row stands for all longer waits.
        waits = np.arange(min(math.ceil(problem.waiting_in_downtime.max()), last) + 1)
        self._already_stood = np.minimum(waits[:, None, None], problem.waiting_in_downtime)
        self._one_wait_more = np.minimum(waits + 1, waits[-1])
        self._failed_to_go = np.zeros((len(waits), len(ends), problem.parts))

        log_survives = problem.log_survival_steps[:, :last]
        self._fails = -np.expm1(log_survives)
        self._any_fails = -np.expm1(log_survives.sum(axis=0))
        # Without value loss, one column serves all ages and saves work.
        ages = np.arange(1, last + 1) if problem.value_loss.any() else np.zeros(1)
        self._lost_value = problem.value_loss[:, None] * ages

        # The costs to go by age, after the period in hand.
        self._part_to_go = np.zeros((len(ends), problem.parts, last + 1))
        self._turbine_to_go = np.zeros((len(ends), last + 1))

    def run(self) -> None:
        """Fill the tables, from the last period to the first."""
        for period in range(int(self._ends[0]), 0, -1):
            alive = np.s_[: np.count_nonzero(self._ends >= period)]
            self._price_events(period, alive)
            if self._problem.may_stand:
                self._allow_for_standing(period, alive)
            # The turbine goes first, as it reads the parts' costs after the period.
            self._step_turbine(period, alive)
            self._step_parts(period, alive)

    def _price_events(self, period: int, alive: slice) -> None:
        """Price a part's replacement and its failure, each with all that follows."""
        now = np.s_[alive, :, period]
        given = self._assumptions.after_replacement
        afterwards = self.part.when_new[now] if given is None else given[:, period]
        share_of_the_visit = self._assumptions.planned_share * self._cost_of_a_visit[period]
        preventive = self._problem.preventive[:, period]
        corrective = self._corrective[:, period]
        self.part.on_replacement[now] = preventive + share_of_the_visit + afterwards
        self.part.corrective[now] = corrective
        self.part.on_failure[now] = corrective + self._cost_of_a_call[period] + afterwards

    def _allow_for_standing(self, period: int, alive: slice) -> None:
        """Let a failed turbine wait for a cheaper season, or stand for good."""
        problem = self._problem
        now = np.s_[alive, :, period]
        abandonment = self.turbine.abandonment[alive, period, None]
        a_period_earlier = problem.discount * (problem.revenue[period] + abandonment[:, 0])
        self.turbine.abandonment[alive, period - 1] = a_period_earlier
        at_once = self.part.on_failure[now]
        if self._assumptions.surcharges:  # the one on a failure holds the waiting
            self.part.on_failure[now] = np.minimum(at_once, abandonment)
            return
        repair = at_once - self._already_stood * problem.revenue[period]
        next_period = self._failed_to_go[self._one_wait_more, alive]
        waiting = problem.discount * (problem.revenue[period + 1] + next_period)
        waiting_pays = waiting < np.minimum(repair, abandonment * (1 - ROUNDING))
        best = np.where(waiting_pays, waiting, repair)
        self._failed_to_go[:, alive] = np.minimum(best, abandonment)
        self.part.corrective[now] -= at_once - best[0]
        self.part.on_failure[now] = self._failed_to_go[0, alive]

    def _step_parts(self, period: int, alive: slice) -> None:
        """Take each part's cost to go from after the period to before it."""
        now = np.s_[alive, :, period, None]
        if_working = self._part_to_go[alive, :, 1 : period + 1]
        if self._assumptions.replaces_by_age:
            replaced = self.part.on_replacement[now] + self._lost_value[:, :period]
            if_working = np.minimum(if_working, replaced)
        # In place, since these are the planner's largest arrays.
        expected = self.part.on_failure[now] - if_working
        expected *= self._fails[:, :period]
        expected += if_working
        np.multiply(expected, self._problem.discount, out=self._part_to_go[alive, :, :period])
        self.part.when_new[alive, :, period - 1] = self._part_to_go[alive, :, 0]

    def _step_turbine(self, period: int, alive: slice) -> None:
        """Take the cost to go of equally old parts from after the period to before it."""
        problem = self._problem
        restart = self.turbine.restart[alive, period, None]
        when_new = self.part.when_new[alive, :, period, None]
        part_costs = self._part_to_go[alive, :, 1 : period + 1] - when_new  # the virtual costs
        all_kept = part_costs.sum(axis=1)
        if self._assumptions.replaces_by_age:
            preventive = problem.preventive[:, period, None] + self._lost_value[:, :period]
            np.minimum(part_costs, preventive, out=part_costs)
        best_list = part_costs.sum(axis=1)
        replaces_something = best_list < all_kept - ROUNDING * restart
        onward = best_list + restart

        visited = onward + self._cost_of_a_visit[period]
        left_alone = self._turbine_to_go[alive, 1 : period + 1]
        if_working = np.where(replaces_something, np.minimum(left_alone, visited), left_alone)
        failure = self._cost_of_failing(period, alive, onward, part_costs)
        all_survive = 1 - self._any_fails[:period]
        self._turbine_to_go[alive, :period] = problem.discount * (
            failure + all_survive * if_working
        )
        self.turbine.restart[alive, period - 1] = self._turbine_to_go[alive, 0]

    def _cost_of_failing(
        self, period: int, alive: slice, onward: Floats, part_costs: Floats
    ) -> Floats:
        """Return the chance of a failure at each age, times its cost with all that follows."""
        fails = self._fails[:, :period]
        any_fails = self._any_fails[:period]
        corrective = self.part.corrective[alive, :, period]
        base = onward + self._cost_of_a_call[period]
        if self._problem.may_stand:
            excess = corrective[..., None] - part_costs
            abandonment = self.turbine.abandonment[alive, period, None]
            return capped_cost_of_failing(base, any_fails, fails, excess, abandonment)
        # With no cap, the excess need not be formed for each part and age.
        failure = any_fails * base + corrective @ fails
        return failure - np.einsum("pa,epa->ea", fails, part_costs)
