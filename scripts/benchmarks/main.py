"""Print each measurement as Markdown. Exit 1 if answers disagree, or a run takes over 4 GB."""

import argparse
import compileall
import os
import platform
import tempfile
from pathlib import Path

import accuracy
import advice
import campaigns
import farms
import files
import formulations
import learning
import memory
import obeyed
import standing
import turbines
from harness import ROOT, Bench

SECTIONS = {
    "speed": turbines.speed,
    "accuracy": accuracy.gaps,
    "long-tests": accuracy.long_tests,
    "files": files.reading,
    "learning": learning.speed,
    "pmspic": turbines.pmspic,
    "other-policies": turbines.other_policies,
    "campaigns": campaigns.speed,
    "campaign-rules": campaigns.rules,
    "memory": memory.designs,
    "periodic": standing.periodic,
    "formulations": formulations.compare,
    "relife": standing.relife,
    "farm-plan": farms.plan,
    "farm-solvers": farms.solvers,
    "farm-simulate": farms.simulate,
}
# These are slow, and run only by name.
STUDIES = {
    "cost-weight": farms.cost_weight,
    "calibration": learning.calibration,
    "worn-farms": advice.worn_farms,
    "periods": advice.periods,
    "savings": advice.savings,
    "relations": advice.relations,
    "obeying": obeyed.farms,
    "limits": memory.limits,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("--full", action="store_true", help="medians, and the slow cases too")
    parser.add_argument(
        "--only", action="append", choices=SECTIONS | STUDIES, help="run these sections"
    )
    arguments = parser.parse_args()
    compileall.compile_dir(ROOT / "wmplan", quiet=1)  # as installing does
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.full, Path(folder))
        for name in arguments.only or SECTIONS:
            section = (SECTIONS | STUDIES)[name]
            print(f"\n## {section.__doc__}\n")
            print("| Work | Measured |\n|---|---|")
            section(bench)
    raise SystemExit(bench.disagreements > 0)


if __name__ == "__main__":
    main()
