"""`simulate`: what each policy costs over the remaining life."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from wmplan import limits
from wmplan.api.memory import require_room_for_runs, require_room_to_plan
from wmplan.api.policies import policies_to_run, prepare_policies
from wmplan.api.result import Result
from wmplan.api.shared import (
    chosen_policies,
    one_turbine_warnings,
    require_between,
    require_seed,
    require_service,
)
from wmplan.domain.arrays import Floats
from wmplan.domain.estimate import Estimate
from wmplan.domain.spec import Spec
from wmplan.inputs.spec.load import SpecLike, as_spec
from wmplan.parallel import Progress, Workers, no_progress
from wmplan.planners.campaign.ruled import RulePolicy
from wmplan.planners.campaign.tuning import TunedRule
from wmplan.planners.lifecycle.fleet_bound import lower_bound
from wmplan.planners.registry import BASELINE, POLICIES
from wmplan.simulation.budget import BudgetYear, Spares, budget_of, spares_of
from wmplan.simulation.comparison import compare
from wmplan.simulation.ledger import (
    CAMPAIGNS,
    FAILURES,
    LOST_REVENUE,
    PERIODS_DOWN,
    PREVENTIVE,
    VISITS,
    Accounts,
    Tally,
)
from wmplan.world.engine import effort_of_a_life
from wmplan.world.trace import TraceEntry

_DEFAULT_LIVES, _FEWEST_RUNS = 10_000, 50
_DEFAULT_EFFORT = 2e8


@dataclass(frozen=True)
class Outcome:
    """One policy's results over the fleet's remaining life."""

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


@dataclass(frozen=True, repr=False)
class Simulation(Result):
    """What each policy costs, with the budget and the spares of the cheapest."""

    spec: Spec
    runs: int
    seed: int
    policies: tuple[Outcome, ...]  # the cheapest first
    budget: tuple[BudgetYear, ...]  # of the cheapest
    trace: tuple[TraceEntry, ...]  # of the cheapest, on the first turbine in service
    warnings: tuple[str, ...]
    rules: dict[str, tuple[TunedRule, ...]]  # by policy, for each farm
    spares: tuple[Spares, ...] = ()  # under the cheapest
    lower_bound: float | None = None  # the expected cost that no policy can beat
    why_no_bound: str | None = None


def simulate(
    spec: SpecLike,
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
    """Run policies through the fleet's remaining life, on common random lives.

    `spec` is a loaded spec, a path or a mapping. `policies` are names such as "lifecycle", by
    default the usual ones. `runs` is the number of simulated futures, which `seed` fixes. With
    `trace`, the result lists one life's events. `time_limit` is the seconds for preparing each
    policy. `jobs` is a number of worker processes, `scheduler` a Dask address, and `progress` is
    called with the share done.
    """
    spec = as_spec(spec)
    asked = chosen_policies(policies, POLICIES)
    require_service(spec)
    names = policies_to_run(spec, asked)
    require_room_to_plan(spec, names)
    workers = Workers(jobs, scheduler, progress)
    last = max(turbine.remaining for turbine in spec.in_service)
    if runs is None:
        effort = max(effort_of_a_life(each.problem().until(last)) for each in spec.by_design())
        lives = min(_DEFAULT_LIVES, _DEFAULT_EFFORT / effort)
        runs = max(_FEWEST_RUNS, int(float(f"{lives / len(spec.in_service):.1g}")))
    require_between("--runs", runs, 1, limits.RUNS.most)
    require_seed(seed)
    require_room_for_runs(spec, len(names), runs)

    warnings = one_turbine_warnings(spec, "simulate", "waiting_cost")
    prepared = prepare_policies(spec, asked, time_limit, workers, warnings)
    accounts = Accounts.of(spec)
    tallies = compare(prepared, accounts, runs, seed, workers)
    lived = sum(turbine.remaining - spec.calendar.past for turbine in spec.in_service)
    totals = {name: np.concatenate(tally.totals) for name, tally in tallies.items()}
    ranked = sorted(asked or prepared, key=lambda name: totals[name].mean())
    outcomes = [
        _outcome(name, tallies[name], totals[BASELINE], totals[ranked[0]], lived) for name in ranked
    ]

    events: tuple[TraceEntry, ...] = ()
    if trace:
        first = spec.in_service[0].id
        events = tuple(
            entry for policy in prepared[outcomes[0].name] for entry in policy.trace(first, seed)
        )
    rules = {
        name: tuple(
            TunedRule.of(policy) for policy in prepared[name] if isinstance(policy, RulePolicy)
        )
        for name in ranked
        if POLICIES[name].is_tuned
    }
    cheapest = tallies[outcomes[0].name]
    bound = lower_bound(spec)
    return Simulation(
        spec=spec,
        runs=runs,
        seed=seed,
        policies=tuple(outcomes),
        budget=budget_of(spec, cheapest, accounts.parts),
        trace=events,
        warnings=tuple(warnings),
        rules=rules,
        spares=spares_of(spec, cheapest),
        lower_bound=bound.cost,
        why_no_bound=bound.why_none,
    )


def _outcome(name: str, tally: Tally, baseline: Floats, cheapest: Floats, lived: float) -> Outcome:
    """`lived` is the sum of the turbines' remaining periods, from the planning date."""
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
