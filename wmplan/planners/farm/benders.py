"""The paper's Algorithm 1: visits in a master problem, and one subproblem for each turbine.

Work can always be deferred, so no subproblem is infeasible and optimality cuts are all it takes.
"""

from collections.abc import Callable

import numpy as np

from wmplan.deadline import Deadline
from wmplan.domain.arrays import Floats, Ints
from wmplan.errors import NoPlanError
from wmplan.milp import Model, Solution
from wmplan.planners.certificate import is_closed
from wmplan.planners.farm import checker
from wmplan.planners.farm.formulation import add_turbine, add_visits, check_farm_size
from wmplan.planners.farm.problem import FarmProblem, Schedule

_TOLERANCE = 1e-7
_MOST_RELAXED_ROUNDS = 60
_RELAXED_GAP = 1e-4


class Benders:
    """The decomposition of the farm paper's Algorithm 1."""

    def __init__(self, problem: FarmProblem, deadline: Deadline) -> None:
        check_farm_size(problem)
        self._problem, self._deadline = problem, deadline
        self._master = Model(is_subproblem=True)
        self._visits = add_visits(self._master, problem)
        # The cuts are in this unit, so that the solver's tolerances suit them.
        self._unit = (
            float(
                problem.maintenance[..., -1].max()
                + problem.failure_cost.max()
                + problem.late_cost.max()
            )
            / 100
            or 1.0
        )
        self._rest = self._master.variables(
            np.full(problem.turbines, self._unit), np.inf, integer=False
        )  # Ψ
        self._least = np.zeros(problem.turbines)
        self.best: Schedule | None = None
        self.cost, self.bound = np.inf, 0.0

    def solve(self, progress: Callable[[float], None]) -> Schedule:
        try:
            everywhere = np.ones(self._problem.periods)
            self._least = np.array([self._cut(at, everywhere) for at in range(len(self._rest))])
            self._relaxed_rounds(self._deadline.share(0.5))
            while not self._integer_round():
                progress(self.bound / self.cost)
        except NoPlanError:
            if self.best is None:
                raise
        assert self.best
        return self.best

    def _relaxed_rounds(self, deadline: Deadline) -> None:
        """Cuts at the master's linear optimum are cheap, and spare most integer rounds."""
        for _ in range(_MOST_RELAXED_ROUNDS):
            solution = self._master.solve("glop", self._deadline)
            self.bound = max(self.bound, solution.objective)
            visits = solution.values[self._visits.turbines].clip(0, 1)
            rest = sum(self._cut(turbine, own) for turbine, own in enumerate(visits))
            shortfall = rest - self._unit * solution.values[self._rest].sum()
            if shortfall <= _RELAXED_GAP * solution.objective or deadline.passed:
                return

    def _integer_round(self) -> bool:
        """True once no cut is violated, or time is up."""
        solution = self._master.solve("scip", self._deadline.share(0.9))
        self.bound = max(self.bound, solution.bound)
        work, violated = [], False
        for turbine, visits in enumerate(solution.chosen(self._visits.turbines).astype(float)):
            exact, _, variables = self._subproblem(turbine, visits, "scip")
            work.append(exact.values[variables].argmax(axis=1))
            slack = _TOLERANCE * exact.objective + 1e-5 * self._unit
            if self._unit * solution.values[self._rest[turbine]] < exact.objective - slack:
                violated = True
                if self._cut(turbine, visits) < exact.objective - slack:
                    # The integer cut. Fewer visits cannot lower the cost, so only new ones count.
                    slopes = (self._least[turbine] - exact.objective) * (1 - visits)
                    self._add(turbine, exact.objective, slopes, visits)
        schedule = Schedule(self._visits.route(solution), np.array(work))
        if (cost := checker.total(self._problem, schedule)) < self.cost:
            self.best, self.cost = schedule, cost
        if solution.optimal and not violated:
            self.bound = self.cost
        return is_closed(self.cost, self.bound) or not solution.optimal

    def _cut(self, turbine: int, visits: Floats) -> float:
        """Add the Benders cut at these visits, and return the relaxed subproblem's cost."""
        solution, fixed, _ = self._subproblem(turbine, visits, "glop")
        self._add(turbine, solution.objective, solution.duals[fixed], visits)
        return solution.objective

    def _add(self, turbine: int, cost: float, slopes: Floats, visits: Floats) -> None:
        row = self._master.rows(1, lower=(cost - slopes @ visits) / self._unit)
        self._master.add(row, self._rest[turbine])
        self._master.add(row, self._visits.turbines[turbine], -slopes.round(12) / self._unit)

    def _subproblem(self, turbine: int, visits: Floats, solver: str) -> tuple[Solution, Ints, Ints]:
        model = Model(is_subproblem=True)
        given = model.variables(np.zeros(len(visits)), upper=2)
        fixed = model.rows(len(visits), upper=visits)
        model.add(fixed, given)
        work = add_turbine(model, self._problem, turbine, given, tight=True)
        return model.solve(solver), fixed, work
