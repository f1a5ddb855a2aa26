"""Print the share of a sample of mutants that the tests kill, and the diff of each survivor."""

import argparse
import os
import shutil
import sys
import tempfile
from itertools import accumulate
from pathlib import Path

from mutants import Mutant, sample
from suite import Suite

ROOT = Path(__file__).resolve().parents[2]
MODULES = [
    "wmplan/api/*.py",
    "wmplan/domain/**/*.py",
    "wmplan/world/*.py",
    "wmplan/planners/campaign/*.py",
    "wmplan/simulation/**/*.py",
    "wmplan/report/views/plan*.py",
]


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    parser.add_argument("modules", nargs="*", default=MODULES, help="paths or quoted patterns")
    parser.add_argument("--size", type=int, default=120, help="mutants in the sample (120)")
    parser.add_argument("--seed", type=int, default=0, help="of the sample (0)")
    parser.add_argument("--seconds", type=float, default=40, help="of tests for a mutant (40)")
    parser.add_argument("--only", type=int, nargs="+", metavar="N", help="rerun these numbers")
    return parser.parse_args()


def survives(mutant: Mutant, copy: Path, suite: Suite, seconds: float) -> tuple[bool, str]:
    """Whether the quickest tests that cover it all pass, and the evidence."""
    covering = suite.covering(mutant.path, mutant.place[0])
    starts = accumulate(covering.values(), initial=0.0)
    tests = [id for id, start in zip(covering, starts, strict=False) if start < seconds]
    if not tests:
        return True, "no test runs it"
    module = copy / mutant.path
    source = module.read_text("utf-8")
    try:
        rewrite(module, mutant.applied_to(source))
        failure = suite.first_failure(tests, timeout=60 + 3 * sum(covering[id] for id in tests))
    finally:
        rewrite(module, source)
    return not failure, failure or f"ran {len(tests)} of the {len(covering)} tests that cover it"


def rewrite(module: Path, source: str) -> None:
    """Python would trust its bytecode of a file with the same size and second."""
    module.write_text(source, "utf-8")
    for bytecode in module.parent.glob(f"__pycache__/{module.stem}.*"):
        bytecode.unlink()


def main() -> None:
    asked = options()
    with tempfile.TemporaryDirectory(prefix="wmplan-mutants-") as folder:
        copy = Path(folder).resolve() / "checkout"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist"))
        mutants = dict(enumerate(sample(copy, asked.modules, asked.size, asked.seed), 1))
        if asked.only:
            mutants = {number: mutants[number] for number in mutants if number in asked.only}
        if not mutants:
            sys.exit("There is nothing to mutate; check the modules, --size and --only.")
        suite, killed = Suite(copy, Path(os.environ["MUTATE_HOME"]) / "traces"), 0
        for number, mutant in mutants.items():
            is_alive, evidence = survives(mutant, copy, suite, asked.seconds)
            killed += not is_alive
            print(f"{number} {'SURVIVED' if is_alive else 'killed'} {mutant.name}: {evidence}")
            if is_alive:
                print(mutant.diff((copy / mutant.path).read_text("utf-8")), end="\n\n")
            sys.stdout.flush()
    print(f"The tests kill {killed} of {len(mutants)} mutants: {killed / len(mutants):.0%}.")


if __name__ == "__main__":
    main()
