"""Several policies run over a fleet on common lives, in chunks of runs."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from functools import partial

import numpy as np

from wmplan.domain.arrays import Floats, Ints
from wmplan.domain.problem import Problem
from wmplan.parallel import Workers
from wmplan.planners.policy import Assignment
from wmplan.simulation.engine import unfold
from wmplan.simulation.estimate import Moments

FAILURES, PREVENTIVE, VISITS = range(3)
PERCENTILE_RUNS = 10_000  # the yearly percentiles come from the first runs, to bound memory
_CHUNK_RUNS = 12_500
_CHUNK_CELLS = 2_000_000


@dataclass
class Tally:
    """One policy's results, summed over the fleet."""

    totals: list[Floats]  # by chunk: each run's discounted cost
    counts: Moments  # failures, preventive replacements, visits
    yearly_cost: Moments  # (years,) as paid
    yearly_parts: Moments  # (years, parts)
    yearly_sample: Floats  # (runs, years)

    def add(self, other: "Tally") -> None:
        self.totals += other.totals
        self.counts += other.counts
        self.yearly_cost += other.yearly_cost
        self.yearly_parts += other.yearly_parts
        if len(self.yearly_sample) < PERCENTILE_RUNS:
            both = np.concatenate([self.yearly_sample, other.yearly_sample])
            self.yearly_sample = both[:PERCENTILE_RUNS]


def compare(
    problem: Problem,
    policies: Mapping[str, Assignment],
    year_of: Ints,
    runs: int,
    seed: int,
    workers: Workers,
) -> dict[str, Tally]:
    """`year_of` gives each period's budget year, from 0."""
    turbines = sum(len(cohort.ids) for cohort, _ in next(iter(policies.values())))
    cells_each = problem.parts * (10 * turbines + int(year_of.max()))
    size = max(1, min(_CHUNK_RUNS, _CHUNK_CELLS // cells_each))
    chunks = [range(start, min(start + size, runs)) for start in range(0, runs, size)]
    names = [name for _ in chunks for name in policies]
    tasks = [(assignment, chunk) for chunk in chunks for assignment in policies.values()]
    tallies: dict[str, Tally] = {}
    results = workers.map(partial(_run_chunk, problem, year_of, seed), tasks)
    for name, tally in zip(names, results, strict=True):
        if name in tallies:
            tallies[name].add(tally)
        else:
            tallies[name] = tally
    return tallies


def _run_chunk(problem: Problem, year_of: Ints, seed: int, task: tuple[Assignment, range]) -> Tally:
    assignment, runs = task
    years = int(year_of.max()) + 1
    totals, counts = np.zeros(len(runs)), np.zeros((len(runs), 3))
    yearly_cost = np.zeros((len(runs), years))
    yearly_parts = np.zeros((len(runs), years, problem.parts))
    for cohort, policy in assignment:
        # A policy may tabulate as it goes; a copy lets the tables go when the cohort is done.
        for step in unfold(problem.until(cohort.periods), copy(policy), cohort, runs, seed):
            renewed = step.failed | step.replaced
            columns = [step.cost, step.failed.sum(1), step.replaced.sum(1), renewed.any(1), renewed]
            run, first = np.unique(step.lives // len(cohort.ids), return_index=True)
            by_run = np.add.reduceat(np.column_stack(columns), first)
            totals[run] += problem.discount**step.period * by_run[:, 0]
            counts[run] += by_run[:, 1:4]
            yearly_cost[run, year_of[step.period]] += by_run[:, 0]
            yearly_parts[run, year_of[step.period]] += by_run[:, 4:]
    sample = yearly_cost[: max(0, PERCENTILE_RUNS - runs.start)]
    return Tally(
        [totals], Moments.of(counts), Moments.of(yearly_cost), Moments.of(yearly_parts), sample
    )
