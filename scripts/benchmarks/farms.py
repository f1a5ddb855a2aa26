"""Farms that share a crew, on synthetic instances."""

import statistics
import tempfile
from pathlib import Path

import numpy as np
from harness import Bench

import wmplan
from wmplan.domain.estimate import Estimate
from wmplan.papers.synthetic import write_farms

UNBOUND = ("--set", "crew.capacity=")
# What differs from 300 turbines of 4 parts on 3 farms.
CASES = {
    "Capacity 30": ({}, ()),
    "8 parts, any capacity": ({"parts": 8}, UNBOUND),
    "Capacity 12": ({}, ("--set", "crew.capacity=12")),
    "Travel of 3 periods": ({}, ("--set", "crew.travel=3")),
    "Ten farms": ({"farms": 10}, ()),
    "Capacity 6, an overload": ({}, ("--set", "crew.capacity=6")),
    "3,000 turbines, any capacity": ({"turbines": 3000}, UNBOUND),
}


def new_farms(bench: Bench, **options: int) -> Path:
    """Write synthetic farms into a folder of their own, and return their spec."""
    return write_farms(Path(tempfile.mkdtemp(dir=bench.folder)), **options)


def plan(bench: Bench) -> None:
    """`farm plan`, whole process: 300 turbines of 4 parts, 3 farms, 100 periods"""
    for work, (size, options) in CASES.items():
        timings = [
            bench.wmplan("farm", "plan", new_farms(bench, seed=seed, **size), *options, repeats=1)
            for seed in range(5 if bench.full else 1)
        ]
        seconds, gaps = [each.seconds for each in timings], [each.json["gap"] for each in timings]
        megabytes = max(each.megabytes for each in timings)
        measured = f"{statistics.median(seconds):.1f} s (at most {max(seconds):.1f}), "
        measured += f"{megabytes:,.0f} MB, gap {min(gaps):.2%} to {max(gaps):.2%}"
        bench.row(work, measured)


def solvers(bench: Bench) -> None:
    """`farm plan` beside the paper's own methods, whole process"""
    size = {"turbines": 15} if bench.full else {"turbines": 6, "horizon": 30}
    for seed in range(5 if bench.full else 1):
        spec = new_farms(bench, seed=seed, **size)
        ours = bench.wmplan("farm", "plan", spec)
        cost, bound = ours.json["total_cost"], ours.json["lower_bound"]
        for solver in ("scip", "benders")[: 1 if seed else 2]:
            theirs = bench.wmplan(
                "farm", "plan", spec, "--solver", solver, "--time-limit", 120, repeats=1
            )
            other = theirs.json
            bench.agree(
                "Our bound and their cost", max(bound, other["total_cost"]), other["total_cost"]
            )
            bench.agree("Their bound and our cost", max(other["lower_bound"], cost), cost)
            ratio, excess = theirs.seconds / ours.seconds, cost / other["total_cost"] - 1
            measured = f"{ours.seconds:.1f} s, gap {ours.json['gap']:.2%}; "
            measured += f"{solver} {theirs.seconds:.0f} s, gap {other['gap']:.2%}: "
            measured += f"{ratio:.0f} times faster, cost {excess:+.2%}"
            work = f"{size['turbines']} turbines, seed {seed}"
            if bench.full and solver == "scip":
                bench.row(work, measured)
            else:
                bench.row(work, measured)


def simulate(bench: Bench) -> None:
    """`farm simulate`: 300 turbines, 40 rolls, one run"""
    spec = new_farms(bench)
    for policy in ("mc-cbom", "sc-cbm1", "bc-cbom2", "periodic", "reactive")[
        : None if bench.full else 1
    ]:
        timing = bench.wmplan("farm", "simulate", spec, "--policy", policy, "--runs", 1, repeats=1)
        bench.row(f"`{policy}`", timing)


def cost_weight(bench: Bench) -> None:
    """Net profit in $M, and its change if `cost_weight` is 0.5 or 2 mean lives"""
    path = new_farms(bench, turbines=60, seed=100)

    def each(*settings):
        names = ("gearbox", "rotor", "generator", "bearing")
        return [f"components.{name}.{setting}" for name in names for setting in settings]

    visits = ["mobilization=10000", *(f"farms.farm{n}.visit_cost=60000" for n in (1, 2, 3))]
    blind = ["signals=", *each("degradation=", "lifetime={weibull: {scale: 138, shape: 4}}")]
    structures = {
        "The paper's costs": [],
        "Dear failures": [*each("corrective_cost=40000"), "crew.turbine_failure_cost=40000"],
        "Dear visits": visits,
        "No sensors": blind,
        "No sensors, dear failures": [*blind, *each("corrective_cost=30000")],
        "No sensors, dear visits": [*blind, *visits],
    }
    for name, settings in structures.items():

        def profits(weight, settings=settings):
            spec = wmplan.load_spec(path, settings=[*settings, f"crew.cost_weight={weight}"])
            result = wmplan.farm_simulate(
                spec, policies="mc-cbom", runs=4, seed=100, jobs=2, events=True
            )
            return np.array([_profit(events) for events in result.policies[0].events]) / 1e6

        default = profits("")
        gains = {factor: Estimate.of(profits(125 * factor) - default) for factor in (0.5, 2)}
        cells = [
            f"{factor}: {gain.mean:+.2f} ± {gain.standard_error:.2f}"
            for factor, gain in gains.items()
        ]
        bench.row(f"{name}, {default.mean():.1f}", "; ".join(cells))


def _profit(events) -> float:
    return sum(each.amount * (1 if each.kind == "revenue" else -1) for each in events)
