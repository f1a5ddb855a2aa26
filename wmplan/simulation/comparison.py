"""Several policies run over a fleet on common lives, in chunks of runs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

from wmplan.domain.arrays import Floats, Ints, any_part
from wmplan.parallel import Workers
from wmplan.simulation.engine import Campaigns, Step
from wmplan.simulation.estimate import Moments
from wmplan.simulation.trace import Event

FAILURES, PREVENTIVE, VISITS, LOST_REVENUE, PERIODS_DOWN, CAMPAIGNS = range(6)
PERCENTILE_RUNS = 10_000  # the yearly percentiles come from the first runs, to bound memory
_CHUNK_RUNS = 12_500
_CHUNK_CELLS = 2_000_000
_CHUNK_TURBINE_PERIODS = 4_800_000


class Unit(Protocol):
    """Turbines that can be simulated apart from all others, with their policy."""

    def unfold(self, runs: range, seed: int) -> Iterator[Step | Campaigns]: ...

    def trace(self, turbine: str, seed: int) -> list[Event]:
        """The first run of a turbine, if it is one of these."""


@dataclass(frozen=True)
class Accounts:
    """What a fleet's results are summed by."""

    year_of: Ints  # each period's budget year, from 0
    parts: tuple[str, ...]  # the components of all types
    turbines: int
    largest_farm: int  # of those that share a vessel, in turbines


@dataclass
class Tally:
    """One policy's results, summed over the fleet."""

    totals: list[Floats]  # by chunk: each run's discounted cost
    counts: Moments  # indexed by FAILURES and the names beside it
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
    policies: Mapping[str, Sequence[Unit]],
    accounts: Accounts,
    runs: int,
    seed: int,
    workers: Workers,
) -> dict[str, Tally]:
    cells_each = len(accounts.parts) * (10 * accounts.turbines + int(accounts.year_of.max()))
    # The campaign planner keeps every turbine's terms for every period.
    kept_each = max(1, accounts.largest_farm * len(accounts.year_of))
    size = max(1, min(_CHUNK_RUNS, _CHUNK_CELLS // cells_each, _CHUNK_TURBINE_PERIODS // kept_each))
    chunks = [range(start, min(start + size, runs)) for start in range(0, runs, size)]
    names = [name for _ in chunks for name in policies]
    tasks = [(units, chunk) for chunk in chunks for units in policies.values()]
    tallies: dict[str, Tally] = {}
    for name, tally in zip(
        names, workers.map(partial(_run_chunk, accounts, seed), tasks), strict=True
    ):
        if name in tallies:
            tallies[name].add(tally)
        else:
            tallies[name] = tally
    return tallies


def _run_chunk(accounts: Accounts, seed: int, task: tuple[Sequence[Unit], range]) -> Tally:
    units, runs = task
    ledger = _Ledger(accounts, len(runs))
    for unit in units:
        for step in unit.unfold(runs, seed):
            if isinstance(step, Campaigns):
                ledger.enter_campaigns(step)
            else:
                ledger.enter(step)
    return Tally(
        totals=[ledger.totals],
        counts=Moments.of(ledger.counts.T),
        yearly_cost=Moments.of(ledger.yearly_cost.T),
        yearly_parts=Moments.of(np.moveaxis(ledger.yearly_parts, -1, 0)),
        yearly_sample=ledger.yearly_cost.T[: max(0, PERCENTILE_RUNS - runs.start)],
    )


class _Ledger:
    """The sums of each run of a chunk. Runs are along the last axis."""

    def __init__(self, accounts: Accounts, runs: int) -> None:
        years = int(accounts.year_of.max()) + 1
        self._accounts, self._runs = accounts, runs
        self._column = {name: index for index, name in enumerate(accounts.parts)}
        self.totals, self.counts = np.zeros(runs), np.zeros((CAMPAIGNS + 1, runs))
        self.yearly_cost = np.zeros((years, runs))
        self.yearly_parts = np.zeros((years, len(accounts.parts), runs))

    def enter(self, step: Step) -> None:
        problem, year = step.cohort.problem, self._accounts.year_of[step.period]
        weight, revenue = problem.discount**step.period, problem.revenue[step.period]
        if len(step.standing):
            standing = np.bincount(step.cohort.run[step.standing], minlength=self._runs)
            self._pay(np.s_[:], year, weight, standing * revenue)
            self._lose(np.s_[:], standing, weight * revenue)
        if not len(step.lives):
            return
        renewed = step.repaired | step.replaced
        ones, run = np.ones(problem.parts), step.cohort.run[step.lives]
        counts = [step.failed @ ones, step.replaced @ ones, any_part(renewed)]
        by_run = np.vstack([step.cost, step.downtime, *counts, renewed.T])
        if len(step.cohort) > self._runs:  # a run has several lives
            run, first = np.unique(run, return_index=True)
            by_run = np.add.reduceat(by_run, first, axis=1)
        self._pay(run, year, weight, by_run[0])
        if by_run[1].any():
            self._lose(run, by_run[1], weight * revenue)
        for count in (FAILURES, PREVENTIVE, VISITS):
            self.counts[count][run] += by_run[2 + count]
        for name, replacements in zip(problem.names, by_run[5:], strict=True):
            self.yearly_parts[year, self._column[name]][run] += replacements

    def enter_campaigns(self, campaigns: Campaigns) -> None:
        self.counts[CAMPAIGNS] += campaigns.came.sum(axis=1)
        for period in np.flatnonzero(campaigns.came.any(axis=0)):
            cost = campaigns.came[:, period] * campaigns.cost[period]
            self._pay(np.s_[:], self._accounts.year_of[period], campaigns.discount**period, cost)

    def _pay(self, runs: Ints | slice, year: int, weight: float, cost: Floats) -> None:
        self.totals[runs] += weight * cost
        self.yearly_cost[year][runs] += cost

    def _lose(self, runs: Ints | slice, periods: Floats | Ints, revenue: float) -> None:
        self.counts[PERIODS_DOWN][runs] += periods
        self.counts[LOST_REVENUE][runs] += periods * revenue
