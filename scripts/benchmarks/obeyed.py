"""What comes of obeying the plan week after week, beside what `simulate` foresees."""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
from harness import ROOT, Bench

import wmplan
from wmplan.planners.choice import planner_for
from wmplan.world.steps import Bill, total_costs

sys.path.append(str(ROOT / "tests"))

_SIMULATED_RUNS = 2000
_ERRORS = 3  # by which a figure may differ from its simulation


def farms(bench: Bench) -> None:
    """Synthetic farms on which `actions` is obeyed for their last years"""
    from obeying import SCENARIOS, obey

    lives = 5 if bench.full else 1
    # Each farm has seeds of its own, so that their errors are independent.
    seeds = {
        name: range(100 * number, 100 * number + lives) for number, name in enumerate(SCENARIOS)
    }
    totals = Counter[str]()
    with ProcessPoolExecutor() as pool:
        runs = {
            name: pool.map(obey, [each] * lives, seeds[name]) for name, each in SCENARIOS.items()
        }
        for name, scenario in SCENARIOS.items():
            outcomes = list(runs[name])
            counts = sum((outcome.counts for outcome in outcomes), Counter())
            costs, idle = _simulated(scenario.spec(knows_the_lives=True))
            realised = np.mean([outcome.cost for outcome in outcomes])
            # A few lives say little of their own spread, so the simulation's is taken.
            error = costs.std() / np.sqrt(lives)
            bench.row(
                name,
                f"cost {realised:,.0f} ± {error:,.0f} against {costs.mean():,.0f} ± "
                f"{costs.std() / np.sqrt(len(costs)):.0f}; {counts['failures']} failures; "
                f"{counts['idle vessels']} of {counts['vessels']} vessels idle against "
                f"{idle.mean() * lives:.1f}; {counts['mails']} mails",
            )
            for seed, outcome in zip(seeds[name], outcomes, strict=True):
                for fault in outcome.faults:
                    bench.row(f"{name}, seed {seed}", f"**{fault}**")
            totals.update(counts, faults=sum(len(outcome.faults) for outcome in outcomes))
            totals.update(
                cost=realised * lives,
                simulated_cost=costs.mean() * lives,
                cost_variance=costs.var() * lives,
                simulated_idle=idle.mean() * lives,
                idle_variance=idle.var() * lives,
            )
            bench.disagreements += bool(abs(realised - costs.mean()) > _ERRORS * error)
    _sum_up(bench, totals)


def _sum_up(bench: Bench, totals: Counter[str]) -> None:
    excess = totals["cost"] / totals["simulated_cost"] - 1
    error = np.sqrt(totals["cost_variance"]) / totals["simulated_cost"]
    idle_error = np.sqrt(totals["idle_variance"])
    bench.row("Cost above the simulation's", f"{excess:+.1%} ± {error:.1%}")
    bench.row(
        "Idle vessels",
        f"{totals['idle vessels']} against {totals['simulated_idle']:.1f} ± {idle_error:.1f}",
    )
    counted = (
        "weeks",
        "mails",
        "failures",
        "findings",
        "jobs",
        "book",
        "order",
        "confirm",
        "cancel",
    )
    bench.row("In all", ", ".join(f"{what} {totals[what]:,}" for what in (*counted, "faults")))
    is_too_idle = totals["idle vessels"] > totals["simulated_idle"] + _ERRORS * idle_error
    bench.disagreements += bool(totals["faults"] or is_too_idle or abs(excess) > _ERRORS * error)


def _simulated(keys: dict[str, Any]) -> tuple[np.ndarray, np.ndarray]:
    """Return each run's cost and idle vessels, on the lives that `simulate` would draw."""
    (group,) = wmplan.load_spec(keys | {"journal": []}).groups()
    steps = list(planner_for(group).as_policy().unfold(range(_SIMULATED_RUNS), 0))
    has_work = np.zeros((_SIMULATED_RUNS, group.periods + 1), dtype=bool)
    idle = np.zeros(_SIMULATED_RUNS)
    for step in steps:
        if isinstance(step, Bill):
            idle += (step.is_paid & ~has_work).sum(axis=1)
        else:
            served = step.lives[(step.repaired | step.replaced).any(axis=1)]
            has_work[step.cohort.run[served], step.period] = True
    return total_costs(steps, _SIMULATED_RUNS), idle
