"""The sums that `simulate` keeps of each run: by year, by farm and by component."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from wmplan.domain.arrays import Floats, Ints, any_part
from wmplan.domain.fleet import Fleet
from wmplan.simulation.moments import Moments
from wmplan.simulation.spares import Demand
from wmplan.simulation.vessel_shares import VesselShares
from wmplan.world.lives import SimulatedLives
from wmplan.world.steps import Bill, Step

FAILURES, PREVENTIVE, VISITS, LOST_REVENUE, PERIODS_DOWN, CAMPAIGNS = range(6)
TOTAL, CASH, NOT_EARNED = range(3)  # the lines of a budget
WHOLE_FLEET = -1  # after the farms
SAMPLED_RUNS = 10_000  # percentiles and spares come from the first runs, to bound memory
Stocked = tuple[str | None, str]  # a type and a component


@dataclass(frozen=True)
class Accounts:
    """What a fleet's results are summed by."""

    year_of: Ints  # each period's budget year, from 0
    parts: tuple[str, ...]  # the components of all types
    farm_of: Mapping[str, int]  # by turbine: its farm's number, from 0
    largest_group: int  # of those that share a vessel, in turbines
    # The last period of each turbine that shares its vessel with another farm.
    ends_in_regions: Mapping[str, int] = field(default_factory=dict)

    @classmethod
    def of(cls, fleet: Fleet) -> "Accounts":
        """Return the accounts of a fleet's remaining life."""
        last = max(turbine.remaining for turbine in fleet.in_service)
        names = (name for of_type in fleet.by_type() for name in of_type.design.names)
        farm_of = {
            turbine.id: number
            for number, farm in enumerate(fleet.by_farm().values())
            for turbine in farm.turbines
        }
        groups = [group for group in fleet.groups() if group.campaign]
        regions = [group.fleet for group in groups if len(group.farms) > 1]
        return cls(
            year_of=fleet.calendar.years_of(last),
            parts=tuple(dict.fromkeys(names)),
            farm_of=farm_of,
            largest_group=max((len(group.fleet.turbines) for group in groups), default=0),
            ends_in_regions={
                turbine.id: turbine.remaining for region in regions for turbine in region.turbines
            },
        )

    @property
    def years(self) -> int:
        return int(self.year_of.max()) + 1

    @property
    def farms(self) -> int:
        return max(self.farm_of.values()) + 1


@dataclass
class Tally:
    """One policy's results, summed over the fleet."""

    totals: list[Floats]  # by chunk: each run's discounted cost
    counts: Moments  # indexed by FAILURES and the names beside it
    budget: Moments  # (lines, farms and the whole fleet, years), as paid
    budget_sample: Floats  # the same for each of the first runs
    yearly_parts: Moments  # (years, parts)
    demand: dict[Stocked, Demand]

    def add(self, other: "Tally") -> None:
        self.totals += other.totals
        self.counts += other.counts
        self.budget += other.budget
        self.yearly_parts += other.yearly_parts
        self.budget_sample = np.concatenate([self.budget_sample, other.budget_sample])
        for key, demand in other.demand.items():
            self.demand[key] = self.demand[key] + demand if key in self.demand else demand


class Ledger:
    """For a chunk of runs, which are along the last axis of each array."""

    def __init__(self, accounts: Accounts, runs: range) -> None:
        self._accounts, self._runs, count = accounts, runs, len(runs)
        self._column = {name: index for index, name in enumerate(accounts.parts)}
        self._totals, self._counts = np.zeros(count), np.zeros((CAMPAIGNS + 1, count))
        self._cost, self._not_earned = np.zeros((2, accounts.years, accounts.farms, count))
        self._yearly_parts = np.zeros((accounts.years, len(accounts.parts), count))
        self._failures: dict[Stocked, list[tuple[Ints, int]]] = defaultdict(list)
        self._farms: dict[tuple[str, ...], Ints] = {}
        self._shares = VesselShares(accounts.farm_of, accounts.ends_in_regions, count)

    def enter(self, step: Step) -> None:
        problem, year = step.cohort.problem, self._accounts.year_of[step.period]
        weight, revenue = problem.discount**step.period, problem.revenue[step.period]
        cost = self._by_farm(step.cohort, step.lives, step.cost)
        if problem.may_stand:
            standing = self._by_farm(step.cohort, step.standing, np.ones(len(step.standing)))
            if step.period == 1:
                standing *= 1 - problem.past
            down = standing + self._by_farm(step.cohort, step.lives, step.downtime)
            cost += standing * revenue
            self._not_earned[year] += down * revenue
            self._counts[PERIODS_DOWN] += down.sum(axis=0)
            self._counts[LOST_REVENUE] += weight * revenue * down.sum(axis=0)
        self._cost[year] += cost
        self._totals += weight * cost.sum(axis=0)
        if len(step.lives):
            self._count_work(step, year)
            self._shares.count(step)

    def enter_campaigns(self, bill: Bill) -> None:
        self._counts[CAMPAIGNS] += bill.is_paid.sum(axis=1)
        for period in np.flatnonzero(bill.is_paid.any(axis=0)).tolist():
            cost = bill.is_paid[:, period] * bill.price[period]
            farms, shares = self._shares.of_campaign(bill.turbines, period)
            self._cost[self._accounts.year_of[period], farms] += shares * cost
            self._totals += bill.discount**period * cost

    def close(self, seed: int) -> Tally:
        lines = np.array([self._cost, self._cost - self._not_earned, self._not_earned])
        lines = np.concatenate([lines, lines.sum(axis=2, keepdims=True)], axis=2)
        by_run = lines.transpose(3, 0, 2, 1)
        return Tally(
            totals=[self._totals],
            counts=Moments.of(self._counts.T),
            budget=Moments.of(by_run),
            budget_sample=by_run[: max(0, SAMPLED_RUNS - self._runs.start)].copy(),
            yearly_parts=Moments.of(np.moveaxis(self._yearly_parts, -1, 0)),
            demand={key: self._demand(own, seed) for key, own in self._failures.items()},
        )

    def _count_work(self, step: Step, year: int) -> None:
        problem, renewed = step.cohort.problem, step.repaired | step.replaced
        ones, run = np.ones(problem.parts), step.cohort.run[step.lives]
        for index, part in enumerate(problem.design.components):
            if part.delivery and self._runs.start < SAMPLED_RUNS:
                failures = run[step.failed[:, index]], step.period
                self._failures[problem.design.type, part.name].append(failures)
        by_run = np.vstack([step.failed @ ones, step.replaced @ ones, any_part(renewed), renewed.T])
        if len(step.cohort) > len(self._runs):  # a run has several lives
            run, first = np.unique(run, return_index=True)
            by_run = np.add.reduceat(by_run, first, axis=1)
        for count in (FAILURES, PREVENTIVE, VISITS):
            self._counts[count][run] += by_run[count]
        for name, replacements in zip(problem.names, by_run[3:], strict=True):
            self._yearly_parts[year, self._column[name]][run] += replacements

    def _by_farm(self, cohort: SimulatedLives, lives: Ints, amounts: Floats) -> Floats:
        """The sums of these lives' amounts: (farms, runs)."""
        shape, ids = self._cost.shape[1:], cohort.cohort.ids
        cells = cohort.run[lives]
        if shape[0] > 1:
            if ids not in self._farms:
                self._farms[ids] = np.array([self._accounts.farm_of[id] for id in ids])
            cells += shape[1] * self._farms[ids][lives % len(ids)]
        return (
            np.bincount(cells, amounts, shape[0] * shape[1])
            .astype(float, copy=False)
            .reshape(shape)
        )

    def _demand(self, failures: list[tuple[Ints, int]], seed: int) -> Demand:
        """A failure falls anywhere within its period."""
        run = self._runs.start + np.concatenate([runs for runs, _ in failures])
        period = np.concatenate([np.full(len(runs), period) for runs, period in failures])
        random = np.random.default_rng([seed, self._runs.start])
        return Demand(run, period - random.random(len(run)))
