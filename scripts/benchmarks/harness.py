"""Timing, and the table of results."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).parent.parent.parent
TURBINE = ROOT / "configs" / "turbine.yaml"
# A child starts with its parent's peak memory, so the parent must be a small process.
_STOPWATCH = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss, end="")
sys.exit(status != 0)
"""


@dataclass(frozen=True)
class Timing:
    seconds: float  # the median
    megabytes: float  # the peak of the largest process
    output: str

    @property
    def json(self) -> Any:
        return json.loads(self.output)

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


@dataclass
class Bench:
    full: bool
    folder: Path
    disagreements: int = 0

    def process(self, *command: object, repeats: int = 3) -> Timing:
        """Time a whole process. The quick mode repeats only what asks for more than 3."""
        seconds, peak, output = [], 0, ""
        for _ in range(repeats if self.full or repeats > 3 else 1):
            words = [sys.executable, "-S", "-c", _STOPWATCH, *map(str, command)]
            done = subprocess.run(words, stdout=subprocess.PIPE, text=True)
            if done.returncode:
                raise SystemExit(f"failed: {' '.join(map(str, command))}")
            output, _, figures = done.stdout.rpartition("\n")
            seconds.append(float(figures.split()[0]))
            peak = max(peak, int(figures.split()[1]))
        return Timing(statistics.median(seconds), peak / 1024, output)

    def wmplan(self, *arguments: object, repeats: int = 3) -> Timing:
        command = (sys.executable, "-m", "wmplan", *arguments, "--quiet", "--format", "json")
        return self.process(*command, repeats=repeats)

    def call(self, function: Callable[[], Any], repeats: int = 3) -> tuple[float, Any]:
        """The median seconds of a call in this process, and its result."""
        seconds = []
        for _ in range(repeats if self.full or repeats > 3 else 1):
            start = time.perf_counter()
            result = function()
            seconds.append(time.perf_counter() - start)
        return statistics.median(seconds), result

    def spec(self, keys: dict[str, Any]) -> Path:
        path = self.folder / "spec.yaml"
        path.write_text(yaml.safe_dump(keys, sort_keys=False))
        return path

    def row(
        self,
        work: str,
        measured: object,
    ) -> None:
        print(f"| {work} | {measured} |", flush=True)

    def agree(self, work: str, ours: float, theirs: float, tolerance: float = 1e-6) -> None:
        if abs(ours - theirs) > tolerance * abs(theirs):
            self.disagreements += 1
            self.row(work, f"**the answers differ: {ours} and {theirs}**")


def papers_turbine(parts: int = 4, **more: Any) -> dict[str, Any]:
    """The papers' turbine; beyond four parts, synthetic copies with lives scaled 0.7 to 1.4."""
    keys = yaml.safe_load(TURBINE.read_text())
    originals = list(keys["components"].values())
    if parts > 4:
        keys["components"] = {}
        for index in range(parts):
            original = originals[index % 4]
            weibull = original["lifetime"]["weibull"]
            scale = float(weibull["scale"].split()[0]) * (0.7 + 0.7 * (index * 0.618 % 1))
            lifetime = {"weibull": {"scale": f"{scale} months", "shape": weibull["shape"]}}
            keys["components"][f"part{index + 1}"] = original | {"lifetime": lifetime}
    return keys | more
