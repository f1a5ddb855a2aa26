"""The tests of a copy of the checkout: which of them run a line, and whether they pass."""

import ast
import hashlib
import json
import os
import signal
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TypedDict

from coverage import CoverageData
from pytest import ExitCode

# A snapshot of our own figures is no independent check. The last two work in other processes
# or take minutes.
LEFT_OUT = (
    "tests/released/",
    "tests/test_docs.py",
    "tests/cli/test_cluster.py",
    "tests/papers/",
)
_PYTEST = "-m", "pytest", "-q", "--tb=line", "-p", "mutation_plugin", "-p", "no:cacheprovider"


class Trace(TypedDict):
    seconds: float
    lines: dict[str, list[int]]  # by module


class Suite:
    def __init__(self, root: Path, cache: Path) -> None:
        """A test file is traced again only when it or the package has changed."""
        self._root, self._traces = root, dict[str, Trace]()
        package = _digest(sorted(root.glob("wmplan/**/*.py")))
        paths = {
            path.relative_to(root).as_posix(): path for path in root.glob("tests/**/test_*.py")
        }
        stores = {
            name: cache / f"{paths[name].stem}-{package}-{_digest([paths[name]])}.json"
            for name in sorted(paths)
            if not name.startswith(LEFT_OUT)
        }
        cache.mkdir(parents=True, exist_ok=True)
        if stale := [name for name, store in stores.items() if not store.exists()]:
            print(f"Tracing {len(stale)} files of tests", file=sys.stderr)
            traces = self._trace(stale)
            for name in stale:
                of_file = {id: traces[id] for id in traces if _file(id) == name}
                stores[name].write_text(json.dumps(of_file))
        for store in stores.values():
            self._traces |= json.loads(store.read_text())

    def covering(self, module: str, line: int) -> dict[str, float]:
        """The seconds of each test that runs a line's statement, the quickest first."""
        lines = _lines_that_use(line, (self._root / module).read_text("utf-8"))
        seconds = {
            id: trace["seconds"]
            for id, trace in self._traces.items()
            if not lines.isdisjoint(trace["lines"].get(module, ()))
        }
        return dict(sorted(seconds.items(), key=lambda item: item[1]))

    def first_failure(self, tests: list[str], timeout: float) -> str | None:
        (chosen := self._root / "chosen.json").write_text(json.dumps(tests))
        files = sorted(set(map(_file, tests)))
        try:
            code, output = self._python([*_PYTEST, "-x", *files], timeout, MUTATE_CHOSEN=chosen)
        except subprocess.TimeoutExpired:
            return "the time-out"
        failures = [line for line in output.splitlines() if line.startswith(("FAILED", "ERROR"))]
        if code == ExitCode.NO_TESTS_COLLECTED:
            sys.exit(f"None of the traced tests was found:\n{output}")
        return [*failures, f"exit code {code}"][0].split(" - ")[0] if code else None

    def _trace(self, files: list[str]) -> dict[str, Trace]:
        timings = self._root / "seconds.json"
        command = ["-m", "coverage", "run", "--source=wmplan", *_PYTEST, *files]
        code, output = self._python(command, None, MUTATE_SECONDS=timings, COVERAGE_CORE="ctrace")
        if code:
            sys.exit(f"The tests fail without any mutant:\n{output}")
        seconds = json.loads(timings.read_text())
        traces = {id: Trace(seconds=seconds[id], lines={}) for id in seconds}
        (data := CoverageData(str(self._root / ".coverage"))).read()
        for path in data.measured_files():
            module = Path(path).relative_to(self._root).as_posix()
            for line, tests in data.contexts_by_lineno(path).items():
                for id in filter(None, tests):
                    traces[id]["lines"].setdefault(module, []).append(line)
        return traces

    def _python(
        self, arguments: list[str], timeout: float | None, **variables: object
    ) -> tuple[int, str]:
        variables["PYTHONPATH"] = f"{self._root}{os.pathsep}{Path(__file__).parent}"
        with subprocess.Popen(
            [sys.executable, *arguments],
            cwd=self._root,
            env=os.environ | {name: str(value) for name, value in variables.items()},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        ) as process:
            try:
                output, _ = process.communicate(timeout=timeout)
            except BaseException:
                os.killpg(process.pid, signal.SIGKILL)  # with any workers that it started
                raise
        return process.returncode, output


def _lines_that_use(line: int, source: str) -> set[int]:
    """A constant or a default is set on import, so there the module's functions stand for it."""
    bodies = [
        range(node.body[0].lineno, (node.end_lineno or 0) + 1)
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.FunctionDef)
    ]
    if not any(line in body for body in bodies):
        return set().union(*bodies) or set(range(source.count("\n") + 1))
    statements = [
        range(node.lineno, (node.end_lineno or 0) + 1)
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.stmt)
    ]
    innermost = min((lines for lines in statements if line in lines), key=len)
    return set(innermost)


def _file(test: str) -> str:
    return test.partition("::")[0]


def _digest(paths: Iterable[Path]) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:12]
