"""The planner and its bound beside the exact optimum, by the tests' own recursion."""

import subprocess
import sys

import numpy as np
from harness import ROOT, Bench

from wmplan.planners.lifecycle.fleet_bound import lower_bound

_SEEDS = range(100, 140)  # the planner was tuned on seeds 0 to 19


def gaps(bench: Bench) -> None:
    """Distance from the optimum, on random turbines of two and three parts"""
    sys.path.append(str(ROOT / "tests"))
    from exact import exact_cost, random_turbine
    from support import lifecycle, load

    above, below = [], []
    for seed in _SEEDS if bench.full else _SEEDS[:6]:
        optimum = exact_cost(case := random_turbine(seed))
        above.append(exact_cost(case, lifecycle(case)) / optimum - 1)
        below.append(1 - lower_bound(load(case)).cost / optimum)
    for work, own in (("`lifecycle`, above it", above), ("The lower bound, below it", below)):
        bench.row(f"{work}, {len(own)} turbines", f"mean {np.mean(own):.2%}, worst {max(own):.2%}")


def long_tests(bench: Bench) -> None:
    """The tests that are marked `long`"""
    command = [sys.executable, "-m", "pytest", "--quiet", "--numprocesses", "auto", "-m", "long"]
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)
    lines = done.stdout.splitlines()
    for failure in (line for line in lines if line.startswith("FAILED")):
        bench.row("A test", f"**{failure}**")
    bench.row("All of them", lines[-1] if lines else "no output")
    bench.disagreements += done.returncode != 0
