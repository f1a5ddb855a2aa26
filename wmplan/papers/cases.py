"""Runs the papers' cases through the same specs and functions as users' own."""

from collections.abc import Callable
from contextlib import suppress
from importlib.resources import as_file, files
from typing import Any, TypeVar

from wmplan.domain.spec import Spec
from wmplan.errors import CutShort, InputError, NoPlanError
from wmplan.inputs.spec.load import load_spec

Result = TypeVar("Result")
Case = tuple[str, ...]  # a spec's name, then KEY=VALUE settings


def spec_of(case: Case) -> Spec:
    name, *settings = case
    with as_file(files(__package__).joinpath("specs", f"{name}.yaml")) as path:
        return load_spec(path, settings=settings)


class CaseRunner:
    """Several cells read one result, so each case is solved once."""

    def __init__(self, time_limit: float) -> None:
        self.solver = "auto"  # wanted for the cell in hand
        self.used: set[str] = set()
        self._time_limit = time_limit
        self._solved: dict[str, tuple[Any, str]] = {}

    def run(self, command: Callable[..., Result], case: Case, **options: Any) -> Result:
        """With the wanted solver if that can prove the case in time, and else with ours."""
        key = repr((command.__name__, case, options, self.solver))
        if key not in self._solved:
            self._solved[key] = self._solve(command, spec_of(case), options)
        result, solver = self._solved[key]
        self.used.add(solver)
        return result

    def _solve(
        self, command: Callable[..., Any], spec: Spec, options: dict[str, Any]
    ) -> tuple[Any, str]:
        if self.solver != "auto":
            with suppress(InputError, NoPlanError):
                result = command(spec, solver=self.solver, time_limit=self._time_limit, **options)
                if not any(isinstance(each, CutShort) for each in result.warnings):
                    return result, self.solver
        return command(spec, time_limit=float("inf"), **options), "auto"
