"""`sweep`: any planning command, over a grid of spec values."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from importlib import import_module
from itertools import product
from pathlib import Path
from typing import Any

from wmplan import limits
from wmplan.api.memory import require_room_for_answers, require_room_to_plan, require_room_to_sweep
from wmplan.api.result import Result, data_of
from wmplan.domain.spec import Spec
from wmplan.errors import InputError, NoPlanError, require_choice
from wmplan.inputs.spec.document import Settings, document_from
from wmplan.inputs.spec.load import SpecSource, build_spec
from wmplan.inputs.spec.varied import grid_points
from wmplan.parallel import Progress, Workers, no_progress

COMMANDS = ("plan", "nextpm", "pmspic", "simulate", "periodic", "farm plan", "farm simulate")
Varied = Mapping[str, str | Iterable[Any]] | Iterable[str]


@dataclass(frozen=True, repr=False)
class Sweep(Result):
    """One command's answer at each point of a grid."""

    command: str
    spec: Spec  # of the first point, with the files of all
    points: list[dict[str, str]]
    results: list[dict[str, Any]]  # each point's JSON, or its `error`
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class _Answer:
    """What is kept of one point's result."""

    data: dict[str, Any]
    input_files: tuple[Path, ...]


def sweep(
    command: str,
    spec: SpecSource,
    *,
    vary: Varied,
    as_of: date | str | None = None,
    settings: Settings = (),
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress = no_progress,
    **options: Any,
) -> Sweep:
    """Run a planning `command`, such as "plan", for every combination of some of a spec's values.

    `spec` is a path or a mapping, and `as_of` and `settings` are those of `load_spec`. `vary` gives
    the values by dotted key, as in `{"mobilization": [1, 5, 10]}` or `["mobilization=0..10:5"]`.
    `jobs` is a number of worker processes, and `scheduler` a Dask address. Any other `options` go
    to the command.
    """
    name = command_named(command)
    function = getattr(
        import_module(f"wmplan.api.{name.replace(' ', '_')}"), name.replace(" ", "_")
    )
    workers = Workers(jobs, scheduler, progress)
    return run_sweep(name, partial(function, **options), spec, vary, as_of, settings, workers)


def command_named(text: str) -> str:
    require_choice("sweep's command", name := text.replace("-", " ").replace("_", " "), COMMANDS)
    return name


def run_sweep(
    command: str,
    run: Callable[[Spec], Result],
    source: SpecSource,
    vary: Varied,
    as_of: date | str | None,
    settings: Settings,
    workers: Workers,
) -> Sweep:
    """The specs are loaded here, so that faults come first and workers need none of the user's
    files."""
    if isinstance(source, Spec):
        raise InputError("a sweep reads its spec again for each point; give its path or mapping")
    settings = settings if isinstance(settings, Mapping | str) else list(settings)
    points, specs = _points(vary), []
    for point in points:
        document = document_from(source, settings)
        document.apply([f"{key}={value}" for key, value in point.items()])
        specs.append(build_spec(document, as_of))
        require_room_to_sweep(specs[-1], len(points))
        if command == "plan":  # so that a late point does not lose the earlier ones
            require_room_to_plan(specs[-1])
    answers: list[_Answer] = []
    for answer in workers.map(partial(_answer, run), specs):
        if not answers:
            require_room_for_answers(answer.data, len(points))
        answers.append(answer)
    results = [answer.data for answer in answers]
    files = tuple(sorted({file for answer in answers for file in answer.input_files}))
    warnings = dict.fromkeys(each for result in results for each in result["warnings"])
    return Sweep(command, replace(specs[0], files=files), points, results, tuple(warnings))


def _points(vary: Varied) -> list[dict[str, str]]:
    if not isinstance(vary, Mapping):
        return grid_points([vary] if isinstance(vary, str) else vary)
    axes = [
        grid_points([f"{key}={values}"])
        if isinstance(values, str)
        else [{key: str(each)} for each in values]
        for key, values in vary.items()
    ]
    if not (axes and all(axes)):
        raise InputError('vary needs some values for each key, as in {"mobilization": [1, 5]}')
    limits.SWEEP_POINTS.check(math.prod(map(len, axes)), "vary", "use fewer values")
    return [
        {key: value for each in point for key, value in each.items()} for point in product(*axes)
    ]


def _answer(run: Callable[[Spec], Result], spec: Spec) -> _Answer:
    """One point without a plan does not lose the others."""
    try:
        result = run(spec)
    except NoPlanError as error:
        return _Answer({"error": str(error), "warnings": []}, spec.files)
    return _Answer(data_of(result), result.input_files)
