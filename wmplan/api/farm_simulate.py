"""`farm simulate`: what each farm policy earns on a rolling horizon."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from wmplan import limits
from wmplan.api.farm_plan import farm_warnings, of_one_type
from wmplan.api.shared import (
    chosen_policies,
    duration_option,
    require_between,
    require_seed,
    unhonoured,
)
from wmplan.domain.arrays import Floats
from wmplan.domain.spec import Spec
from wmplan.errors import InputError
from wmplan.fitting.degradation import History
from wmplan.inputs.records.histories import histories_for
from wmplan.parallel import Progress, Workers, no_progress
from wmplan.planners.farm.condition import Condition
from wmplan.planners.farm.terms import Terms
from wmplan.planners.registry import CREW_RULES
from wmplan.simulation.estimate import Estimate
from wmplan.simulation.farm.rolling import EXPENSES, Books, Event, Run
from wmplan.simulation.farm.truth import Truth


@dataclass(frozen=True)
class FarmOutcome:
    name: str
    figures: dict[str, Estimate]
    expenditure_by_kind: dict[str, Estimate]
    components: dict[str, dict[str, Estimate]]
    events: tuple[tuple[Event, ...], ...]  # by run, if asked for


@dataclass(frozen=True)
class FarmSimulation:
    spec: Spec
    length: int
    step: int
    runs: int
    seed: int
    policies: tuple[FarmOutcome, ...]  # the most profitable first
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class _Experiment:
    spec: Spec
    terms: Terms
    histories: Mapping[str, Sequence[History]]
    length: int
    step: int
    seed: int
    log: bool


def farm_simulate(
    spec: Spec,
    *,
    policies: Iterable[str] = (),
    length: str | int = 320,
    step: str | int = 8,
    runs: int = 2,
    histories: str | Path | None = None,
    events: bool = False,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> FarmSimulation:
    """Plan, carry out `step` periods against a truth that all policies share, and plan again."""
    names = chosen_policies(policies, CREW_RULES) or list(CREW_RULES)
    length = spec.calendar.period.whole(duration_option("--length", length))
    step = spec.calendar.period.whole(duration_option("--step", step))
    require_between("--length", length, 1, limits.HORIZON.most)
    require_between("--runs", runs, 1, limits.FARM_RUNS.most)
    require_seed(seed)
    spec = of_one_type(spec, "farm simulate")
    warnings = farm_warnings(spec, "farm simulate", length)
    warnings += unhonoured(spec, "farm simulate", "findings")
    terms = Terms(spec, length, forecast=False)
    if not 1 <= step <= terms.crew.horizon:
        raise InputError(
            f"--step is {step} periods; expected 1 to crew.horizon, {terms.crew.horizon}"
        )
    cells = len(spec.in_service) * len(terms.components) * length
    limits.FARM_CELLS.check(cells, "the simulation", "shorten --length")
    recorded = histories_for(Path(histories), spec, warnings) if histories else {}

    experiment = _Experiment(spec, terms, recorded, length, step, seed, events)
    tasks = [(name, run) for name in names for run in range(runs)]
    books = list(Workers(jobs, scheduler, progress).map(partial(_run, experiment), tasks))
    by_policy = {name: books[at * runs : (at + 1) * runs] for at, name in enumerate(names)}
    profits = {name: np.array([_profit(each) for each in own]) for name, own in by_policy.items()}
    ranked = sorted(names, key=lambda name: -profits[name].mean())
    outcomes = [
        _outcome(experiment, name, by_policy[name], profits[ranked[0]] - profits[name])
        for name in ranked
    ]
    return FarmSimulation(spec, length, step, runs, seed, tuple(outcomes), tuple(warnings))


def _run(experiment: _Experiment, task: tuple[str, int]) -> Books:
    (name, run), spec, length = task, experiment.spec, experiment.length
    truth = Truth(spec, length, experiment.seed, run, experiment.histories)
    rolling = Run(experiment.terms, truth, Condition.of(spec), log=experiment.log)
    return rolling.follow(CREW_RULES[name], length, experiment.step)


def _profit(books: Books) -> float:
    return books.money["revenue"] - sum(books.money[kind] for kind in EXPENSES)


def _outcome(
    experiment: _Experiment, name: str, runs: list[Books], shortfall: Floats
) -> FarmOutcome:
    spec = experiment.spec

    def figures(books: Books) -> dict[str, float]:
        counts = books.counts
        return {
            "net_profit": _profit(books),
            "revenue": books.money["revenue"],
            "expenditure": books.money["revenue"] - _profit(books),
            "component_cost": books.money["preventive"] + books.money["corrective"],
            "failures": counts["failure"],
            "preventive_replacements": counts["preventive"],
            "unused_life": books.unused_life / max(1, counts["preventive"]),
            "batch_size": (counts["preventive"] + counts["corrective"])
            / max(1, counts["turbine_visit"]),
            "availability": books.producing / (len(spec.in_service) * experiment.length),
        }

    def of_part(books: Books, part: int) -> dict[str, float]:
        own = {key: float(values[part]) for key, values in books.by_part.items()}
        return own | {"deviation": own["deviation"] / max(1, own["preventive"])}

    return FarmOutcome(
        name=name,
        figures=_estimates([figures(each) for each in runs])
        | {"shortfall": Estimate.of(shortfall)},
        expenditure_by_kind=_estimates(
            [{kind: each.money[kind] for kind in EXPENSES} for each in runs]
        ),
        components={
            part.name: _estimates([of_part(each, index) for each in runs])
            for index, part in enumerate(spec.design.components)
        },
        events=tuple(tuple(each.events or ()) for each in runs),
    )


def _estimates(runs: list[dict[str, float]]) -> dict[str, Estimate]:
    return {key: Estimate.of([run[key] for run in runs]) for key in runs[0]}
