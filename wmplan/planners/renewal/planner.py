"""The model's long-run rates, its next visit, and its formulation for OR-Tools."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Bools, Floats, Ints, batches, distinct_rows
from wmplan.domain.cohort import State
from wmplan.domain.fleet import Fleet
from wmplan.domain.problem import NEVER, Problem
from wmplan.milp import Model
from wmplan.planners.by_age import for_each_design, for_each_end
from wmplan.planners.lifecycle.outlook import virtual_costs
from wmplan.planners.lifecycle.recursion import solve_design
from wmplan.planners.lifecycle.tables import Assumptions, SolvedDesign
from wmplan.planners.lifecycle.visits import NO_VISIT, Pricer, VisitOptions
from wmplan.world.own_visits import SeparateVisits

_SAMPLED_AGES = 600  # virtual costs are smooth in age, so finer periods interpolate


class Renewal:
    """The model's long-run rates, from which it builds a planner for any remaining life."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem = replace(
            problem.as_in_the_papers().without_seasons(),
            discount=1.0,
            lead_time=0,
            first_lead_time=0,
            past=0.0,
        )
        # Past ten lives of the turbine, a planned age is as good as never.
        reach = max(lifetime.age_at(1e-12) for lifetime in problem.lifetimes)
        count = int(min(reach, 10 * problem.life)) + 2
        self._steps = np.array([life.log_survival_steps(count) for life in problem.lifetimes])
        ages = np.arange(1, count + 1)
        self._preventive = problem.preventive[:, :1] + problem.value_loss[:, None] * ages
        alone = [self._rate([part], self._preventive) for part in range(problem.parts)]
        self._own_rates = np.array(alone)
        if problem.parts == 1:
            self.rate = alone[0]
        else:
            virtual = self._long_run_virtual_costs(ages)
            self.rate = self._rate(
                list(range(problem.parts)), np.minimum(self._preventive, virtual)
            )

    def planner(self, periods: int) -> "RenewalPlanner":
        return RenewalPlanner(self._solved(self._problem.until(periods), self.rate))

    def _solved(self, problem: Problem, rate: float) -> SolvedDesign:
        """Section 3: after its next replacement, a part costs its long-run rate."""
        left = np.arange(problem.periods, -1.0, -1)
        after_replacement = np.outer(self._own_rates, left)
        assumptions = Assumptions(planned_share=1.0, after_replacement=after_replacement)
        ends = np.array([problem.periods])
        solved = solve_design(problem, assumptions, ends, forecasts=np.zeros((0, 0)))
        return replace(solved, turbine=replace(solved.turbine, restart=rate * left[None]))

    def _long_run_virtual_costs(self, ages: Ints) -> Floats:
        """Section 5's b(0, a), as (parts, ages)."""
        problem = replace(self._problem, periods=self._problem.life, oldest=len(ages))
        solved = self._solved(problem, 0)
        reached = int((np.cumsum(self._steps.sum(axis=0)) > -30).sum()) + 1
        sampled = np.unique(np.linspace(1, min(reached, len(ages)), _SAMPLED_AGES).astype(int))
        state = State.of_ages(sampled[:, None].repeat(problem.parts, axis=1), problem.periods)
        virtual = np.concatenate(
            [
                virtual_costs(solved, 0, state[batch])
                for batch in batches(len(sampled), problem.parts * problem.periods)
            ]
        )
        return np.array([np.interp(ages, sampled, costs) for costs in virtual.T])

    def _rate(self, parts: list[int], if_working: Floats) -> float:
        """Equation (5), or (1) for one part: the least cost per period between renewals."""
        problem, steps, if_working = self._problem, self._steps[parts], if_working[parts]
        survives = np.exp(steps.sum(axis=0))
        survival = np.cumprod(survives)
        reached = np.concatenate([[1], survival[:-1]])
        expected = if_working - np.expm1(steps) * (problem.corrective[parts, :1] - if_working)
        parts_if_any_fails = expected.sum(axis=0) - survives * if_working.sum(axis=0)
        shared_if_any_fails = (1 - survives) * problem.corrective_mobilization[0]
        failures = np.cumsum(reached * (parts_if_any_fails + shared_if_any_fails))
        visit = survival * (problem.mobilization[0] + if_working.sum(axis=0))
        length = np.cumsum(reached)
        return float(min(((failures + visit) / length).min(), failures[-1] / length[-1]))


class RenewalPlanner:
    """Section 6 for one remaining life, and as a policy that plans again after each visit."""

    def __init__(self, solved: SolvedDesign) -> None:
        self.problem = solved.problem
        self._solved = solved

    @cached_property
    def _pricer(self) -> Pricer:
        return Pricer(self._solved)

    def prices(self, now: int, ages: Ints) -> VisitOptions:
        return self._pricer.visits(now, State.of_ages(ages, self.problem.periods))

    def next_visit(self, now: int, ages: Ints) -> tuple[Ints, Bools]:
        states, place = distinct_rows(ages)
        periods, parts = np.empty(len(states), dtype=np.int64), np.empty(states.shape, dtype=bool)
        for batch in batches(len(states), 4 * self.problem.parts * (self.problem.periods - now)):
            prices = self.prices(now, states[batch])
            column = prices.best()
            periods[batch] = np.where(column == NO_VISIT, NEVER, now + 1 + column)
            parts[batch] = prices.parts(column)
        return periods[place], parts[place]

    def at_failure(self, now: int, ages: Ints, failed: Bools, booked: Bools) -> Bools:
        outlook = self._pricer.outlooks.of(now, State.of_ages(ages, self.problem.periods), 1)
        return outlook.worth_replacing[..., 0] & ~failed


def solve_milp(
    prices: VisitOptions, row: int, solver: str, deadline: Deadline
) -> tuple[int, Bools, bool]:
    """Section 6 in OR-Tools: the visit's column or -1, its parts, and whether it is proved."""
    model = Model()
    visit = model.variables(prices.extra[row])  # y, less the cost of z
    no_visit = model.variables([0])  # z
    # Constraint (9) leaves no choice: a visit replaces just the parts that are worth it.
    is_worth = prices.outlook.worth_replacing[row]
    replaced = model.variables(np.zeros(is_worth.shape))  # x
    tied = model.rows(replaced.shape, 0, 0)
    model.add(tied, replaced)
    model.add(tied, visit, -1.0 * is_worth)
    one_choice = model.rows(1, 1, 1)  # (8b)
    model.add(one_choice, np.concatenate([visit, no_visit]))
    some_part = model.rows(len(visit), lower=0)  # (8c)
    model.add(some_part, replaced)
    model.add(some_part, visit, -1)

    solution = model.solve(solver, deadline)
    chosen = np.flatnonzero(solution.chosen(visit))
    column = int(chosen[0]) if len(chosen) else -1
    return column, np.any(solution.chosen(replaced), axis=1), solution.optimal


@for_each_design
def as_policy(fleet: Fleet, deadline: Deadline) -> SeparateVisits:
    model = Renewal(fleet.problem())
    return SeparateVisits(for_each_end(fleet, lambda cohort: model.planner(cohort.periods)))
