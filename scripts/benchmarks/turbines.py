"""The one-turbine commands."""

import sys

from harness import TURBINE, Bench


def start_up(bench: Bench) -> None:
    """Start-up"""
    imports = "import numpy, typer, rich.table, yaml"
    baseline = bench.process(sys.executable, "-c", imports, repeats=7)
    bench.row(f'`python -c "{imports}"`', baseline)
    for command, most in (("nextpm", 4), ("plan", 5)):
        timing = bench.process(sys.executable, "-m", "wmplan", command, TURBINE, repeats=7)
        ratio = timing.seconds / baseline.seconds
        work = f"`{command}`, the papers' turbine"
        bench.row(work, f"{timing}: {ratio:.1f} times that", f"{most} times", ratio <= most)
