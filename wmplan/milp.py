"""The one door to OR-Tools: a sparse model in; status, values and bound out."""

from dataclasses import dataclass
from threading import Event, Thread
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wmplan import limits
from wmplan.deadline import Deadline
from wmplan.errors import NoPlanError

Indices = NDArray[np.int64]

_PATIENCE = 0.1  # seconds

# Our name: OR-Tools' name, and parameters under which "optimal" means a closed gap. Left
# to themselves, the solvers would take Ctrl-C for a time limit, and print.
_SCIP = "limits/gap = 0\nmisc/catchctrlc = FALSE"
_BACKENDS = {
    "scip": ("scip", _SCIP),
    # Presolving with a Markov chain's tiny chances would cut off feasible policies.
    "scip-on-chains": ("scip", f"{_SCIP}\npresolving/maxrounds = 0"),
    # One worker keeps the result repeatable; the full linear relaxation suits flow models.
    "cp-sat": (
        "sat",
        "num_workers:1 linearization_level:2 absolute_gap_limit:0 catch_sigint_signal:false",
    ),
    # Our rows are scaled already, and presolve stumbles on a chain's tiny chances.
    "glop": ("glop", "use_dual_simplex:true use_preprocessing:false use_scaling:false"),
}


@dataclass(frozen=True)
class Solution:
    optimal: bool
    values: NDArray[np.float64]
    objective: float
    bound: float
    duals: NDArray[np.float64]  # by row; from GLOP only

    def chosen(self, variables: Indices) -> NDArray[np.bool_]:
        return self.values[variables] > 0.5


class Model:
    """A minimisation over non-negative variables, built a block at a time."""

    def __init__(self, *, is_subproblem: bool = False) -> None:
        """A subproblem may cost next to nothing, so its whole problem has its costs checked."""
        self._is_subproblem = is_subproblem
        self.constant = 0.0
        self._columns: list[NDArray[np.float64]] = []  # each (cost, upper, integer) by variable
        self._rows: list[NDArray[np.float64]] = []  # each (lower, upper) by row
        self._terms: list[tuple[Any, Any, Any]] = []
        self._variable_count = 0
        self._row_count = 0

    def variables(self, cost: ArrayLike, upper: ArrayLike = 1, *, integer: bool = True) -> Indices:
        """One variable for each cost, in its shape. An infinite cost fixes it at zero."""
        cost = np.asarray(cost, dtype=float)
        check_size(self._variable_count + cost.size)
        allowed = np.isfinite(cost)
        parts = (np.where(allowed, cost, 0), np.where(allowed, upper, 0), integer)
        self._columns.append(np.array(np.broadcast_arrays(*parts), dtype=float).reshape(3, -1))
        self._variable_count += cost.size
        return np.arange(self._variable_count - cost.size, self._variable_count).reshape(cost.shape)

    def rows(
        self, shape: int | tuple[int, ...], lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf
    ) -> Indices:
        """Empty constraints, which `add` fills."""
        bounds = np.array([np.broadcast_to(lower, shape), np.broadcast_to(upper, shape)], float)
        self._rows.append(bounds.reshape(2, -1))
        count = bounds[0].size
        self._row_count += count
        return np.arange(self._row_count - count, self._row_count).reshape(shape)

    def add(self, rows: ArrayLike, variables: ArrayLike, coefficients: ArrayLike = 1) -> None:
        """Add terms to rows. The three arguments broadcast against each other."""
        row, column, value = np.broadcast_arrays(rows, variables, coefficients)
        self._terms.append((row.ravel(), column.ravel(), value.ravel()))

    def at_most(self, smaller: ArrayLike, larger: ArrayLike) -> Indices:
        """Hold each variable of `smaller` at or below its partner in `larger`."""
        rows = self.rows(np.broadcast_shapes(np.shape(smaller), np.shape(larger)), upper=0)
        self.add(rows, smaller)
        self.add(rows, larger, -1)
        return rows

    def solve(self, solver: str, deadline: Deadline | None = None) -> Solution:
        """Solve with `scip` or `cp-sat`, or solve the linear relaxation with `glop`."""
        from ortools.linear_solver.python import model_builder_helper as ortools
        from scipy.sparse import csr_matrix

        cost, upper, integer = np.concatenate(self._columns, axis=1)
        row_lower, row_upper = np.concatenate(self._rows, axis=1)
        row, column, value = (np.concatenate(part) for part in zip(*self._terms, strict=True))
        matrix = csr_matrix((value.astype(float), (row, column)), (len(row_lower), len(cost)))
        matrix.eliminate_zeros()
        # Solvers' tolerances are absolute, so the unit of money must not decide what they see.
        unit = float(np.abs(cost).max()) / 1e4 or 1.0

        model: Any = ortools.ModelBuilderHelper()
        model.fill_model_from_sparse_data(
            np.zeros(len(cost)), upper, cost / unit, row_lower, row_upper, matrix
        )
        if solver != "glop":
            for variable in np.flatnonzero(integer).tolist():
                model.set_var_integrality(variable, True)
        backend, parameters = _BACKENDS[solver]
        engine = ortools.ModelSolverHelper(backend)
        engine.set_solver_specific_parameters(parameters)
        timed = deadline is not None and np.isfinite(deadline.remaining)
        if deadline and timed:
            engine.set_time_limit_in_seconds(max(deadline.remaining, 0.001))  # 0 means no limit
        _run_until_interrupted(engine, model)
        status, name = engine.status().name, solver.removesuffix("-on-chains")
        if status == "INFEASIBLE":
            raise NoPlanError("infeasible: no plan meets all the constraints")
        if status != "OPTIMAL" and (status != "FEASIBLE" or solver == "glop"):
            cut_short = timed and (status != "ABNORMAL" or (deadline and deadline.passed))
            if status in ("MODEL_INVALID", "UNBOUNDED", "INVALID_SOLVER_PARAMETERS"):
                raise RuntimeError(f"{name} ended with {status}: {engine.status_string()}")
            raise NoPlanError(
                f"out of time: {name} found no plan; raise --time-limit or use --solver auto"
                if cut_short
                else f"{name} found no plan, for numerical reasons; use --solver auto"
            )
        values = np.array(engine.variable_values())
        if not self._is_subproblem:
            at_stake = max(float(np.abs(cost) @ np.abs(values)), -cost.min())
            check_cost_range(cost.max(), at_stake)
        objective = engine.objective_value() * unit + self.constant
        optimal = status == "OPTIMAL"
        return Solution(
            optimal=optimal,
            values=values,
            objective=objective,
            bound=objective if optimal else engine.best_objective_bound() * unit + self.constant,
            duals=np.array(engine.dual_values()) * unit if solver == "glop" else np.zeros(0),
        )


def _run_until_interrupted(engine: Any, model: Any) -> None:
    """Python answers Ctrl-C only in its main thread, and only between its own instructions."""
    done = Event()

    def work() -> None:
        try:
            engine.solve(model)
        finally:
            done.set()

    Thread(target=work, daemon=True).start()
    try:
        while not done.wait(_PATIENCE):  # a wait without an end misses signals to other threads
            pass
    except KeyboardInterrupt:
        engine.interrupt_solve()
        done.wait(10 * _PATIENCE)
        raise


def assign(costs: NDArray[np.floating[Any]], capacity: int) -> tuple[Indices, Indices]:
    """The cheapest pairs that use each row at most once and each column at most `capacity` times.

    Only negative costs are worth a pair.
    """
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    row, column = np.nonzero(costs < 0)
    if not len(row):
        return row, column
    (rows, columns), gains = costs.shape, costs[row, column]
    sink = rows + columns
    flow = SimpleMinCostFlow()
    whole = np.round(gains / gains.min() * -1e7).astype(np.int64)  # it takes whole costs only
    add = flow.add_arcs_with_capacity_and_unit_cost
    pairs = add(row, rows + column, np.ones_like(row), whole)
    add(
        np.arange(sink),
        np.full(sink, sink),
        np.repeat([1, capacity], [rows, columns]),
        np.zeros(sink, int),
    )
    flow.set_nodes_supplies(np.append(np.arange(rows), sink), np.append(np.ones(rows, int), -rows))
    if (status := flow.solve()) != flow.OPTIMAL:
        raise RuntimeError(f"the assignment ended with {status}")
    used = flow.flows(pairs) > 0
    return row[used], column[used]


def check_size(variables: float) -> None:
    limits.MILP_VARIABLES.check(variables, "the paper's formulation", "use --solver auto")


def check_cost_range(largest: float, usual: float) -> None:
    """Beside a huge cost, the others fall below the solvers' tolerances, and "optimal" would mean
    nothing."""
    if usual:
        limits.COST_RATIO.check(largest / usual, "the largest cost", "use --solver auto")
