"""`simulate`: what each policy costs over the remaining life."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from wmplan import limits
from wmplan.api.shared import (
    TIMED_OUT,
    chosen_policies,
    deadline_for,
    one_turbine_warnings,
    require_between,
    require_seed,
    require_service,
    unhonoured,
)
from wmplan.domain.arrays import Floats
from wmplan.domain.spec import Spec
from wmplan.errors import InputError
from wmplan.parallel import Progress, Workers, no_progress
from wmplan.planners.registry import BASELINE, POLICIES
from wmplan.simulation.comparison import (
    CAMPAIGNS,
    FAILURES,
    LOST_REVENUE,
    PERIODS_DOWN,
    PREVENTIVE,
    VISITS,
    Accounts,
    Tally,
    compare,
)
from wmplan.simulation.engine import effort_of_a_life
from wmplan.simulation.estimate import Estimate
from wmplan.simulation.own_visits import Alone
from wmplan.simulation.trace import Event
from wmplan.simulation.trace import trace as trace_life

_DEFAULT_LIVES, _FEWEST_RUNS = 10_000, 50
_DEFAULT_EFFORT = 2e8


@dataclass(frozen=True)
class Outcome:
    name: str
    total_cost: Estimate
    percentiles: tuple[float, float, float]  # P10, P50 and P90 of the total cost
    saving: Estimate  # against running to failure, on the same lives
    excess: Estimate  # over the cheapest policy, on the same lives
    failures: Estimate
    preventive_replacements: Estimate
    visits: Estimate
    campaigns: Estimate
    availability: Estimate  # the share of time in which turbines are neither down nor worked on
    lost_revenue: Estimate  # discounted, and part of the total cost


@dataclass(frozen=True)
class BudgetYear:
    year: int
    cost: Estimate  # as paid
    p90: float
    parts: dict[str, Estimate]


@dataclass(frozen=True)
class Simulation:
    spec: Spec
    runs: int
    seed: int
    policies: tuple[Outcome, ...]  # the cheapest first
    budget: tuple[BudgetYear, ...]  # of the cheapest
    trace: tuple[Event, ...]  # of the cheapest, on the first turbine in service
    warnings: tuple[str, ...]


def simulate(
    spec: Spec,
    *,
    policies: Iterable[str] = (),
    runs: int | None = None,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    trace: bool = False,
    time_limit: float | None = None,
    progress: Progress = no_progress,
) -> Simulation:
    """Run policies through the fleet's remaining life, on common random lives."""
    asked = chosen_policies(policies, POLICIES)
    require_service(spec)
    workers = Workers(jobs, scheduler, progress)
    last = max(turbine.remaining for turbine in spec.in_service)
    if runs is None:
        effort = max(effort_of_a_life(each.problem().until(last)) for each in spec.by_design())
        lives = min(_DEFAULT_LIVES, _DEFAULT_EFFORT / effort)
        runs = max(_FEWEST_RUNS, int(float(f"{lives / len(spec.in_service):.1g}")))
    require_between("--runs", runs, 1, limits.RUNS.most)
    require_seed(seed)

    warnings = one_turbine_warnings(spec, "simulate", "waiting_cost")
    prepared = _prepare(spec, asked, time_limit, warnings)
    first_year = spec.calendar.end(1).year
    years = np.array([spec.calendar.end(max(1, period)).year for period in range(last + 1)])
    parts = tuple(dict.fromkeys(name for each in spec.by_type() for name in each.design.names))
    accounts = Accounts(years - first_year, parts, len(spec.in_service))
    tallies = compare(prepared, accounts, runs, seed, workers)
    lived = sum(turbine.remaining for turbine in spec.in_service)
    totals = {name: np.concatenate(tally.totals) for name, tally in tallies.items()}
    ranked = sorted(asked or prepared, key=lambda name: totals[name].mean())
    outcomes = [
        _outcome(name, tallies[name], totals[BASELINE], totals[ranked[0]], lived) for name in ranked
    ]

    events: tuple[Event, ...] = ()
    if trace:
        first = spec.in_service[0].id
        unit = next(each for each in prepared[outcomes[0].name] if first in each.cohort.ids)
        events = tuple(trace_life(unit.problem, unit.policy, unit.cohort.of_ids([first]), seed))
    budget = _budget(tallies[outcomes[0].name], first_year, parts)
    return Simulation(spec, runs, seed, tuple(outcomes), budget, events, tuple(warnings))


def _prepare(
    spec: Spec, asked: list[str], time_limit: float | None, warnings: list[str]
) -> dict[str, list[Alone]]:
    prepared, fleets = {}, spec.by_design()
    defaults = [name for name, entry in POLICIES.items() if entry.is_default]
    for name in dict.fromkeys([*(asked or defaults), BASELINE]):
        deadline = deadline_for(time_limit)
        try:
            by_design = [
                (
                    each.problem(),
                    POLICIES[name].prepare(each, deadline.share(1 / (len(fleets) - done))),
                )
                for done, each in enumerate(fleets)
            ]
        except InputError as error:
            if asked:
                raise
            warnings.append(f"left out {name}: {error}")
        else:
            prepared[name] = [
                Alone(problem, *each) for problem, own in by_design for each in own.assignment
            ]
            warnings += unhonoured(spec, f"the {name} policy", *POLICIES[name].unhonoured)
            if any(own.timed_out for _, own in by_design):
                warnings.append(f"{name}: {TIMED_OUT}")
    return prepared


def _outcome(name: str, tally: Tally, baseline: Floats, cheapest: Floats, lived: int) -> Outcome:
    """`lived` is the sum of the turbines' remaining periods."""
    down = tally.counts[PERIODS_DOWN].scaled(1 / lived)
    totals = np.concatenate(tally.totals)
    p10, p50, p90 = np.percentile(totals, [10, 50, 90]).tolist()
    return Outcome(
        name=name,
        total_cost=Estimate.of(totals),
        percentiles=(p10, p50, p90),
        saving=Estimate.of(baseline - totals),
        excess=Estimate.of(totals - cheapest),
        failures=tally.counts[FAILURES],
        preventive_replacements=tally.counts[PREVENTIVE],
        visits=tally.counts[VISITS],
        campaigns=tally.counts[CAMPAIGNS],
        availability=Estimate(1 - down.mean, down.standard_error),
        lost_revenue=tally.counts[LOST_REVENUE],
    )


def _budget(tally: Tally, first_year: int, names: tuple[str, ...]) -> tuple[BudgetYear, ...]:
    return tuple(
        BudgetYear(
            year=first_year + year,
            cost=tally.yearly_cost[year],
            p90=float(p90),
            parts={name: tally.yearly_parts[year, part] for part, name in enumerate(names)},
        )
        for year, p90 in enumerate(np.percentile(tally.yearly_sample, 90, axis=0))
    )
