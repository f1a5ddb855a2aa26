"""`farm simulate`: what each farm policy earns on a rolling horizon."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from wmplan import limits
from wmplan.api.farm_plan import farm_warnings, of_one_type
from wmplan.api.result import Result
from wmplan.api.shared import (
    chosen_policies,
    duration_option,
    require_between,
    require_seed,
    unhonoured,
)
from wmplan.domain.arrays import Floats
from wmplan.domain.estimate import Estimate
from wmplan.domain.spec import Spec
from wmplan.errors import InputError
from wmplan.files import paths_among
from wmplan.fitting.degradation import SignalHistory
from wmplan.inputs.records.histories import histories_for
from wmplan.inputs.spec.load import SpecLike, as_spec
from wmplan.inputs.tables.frames import FileOrFrame, source_from
from wmplan.parallel import Progress, Workers, no_progress
from wmplan.planners.farm.condition import Condition
from wmplan.planners.farm.cost_model import CostModel
from wmplan.planners.registry import CREW_RULES
from wmplan.simulation.farm.rolling import EXPENSES, FarmEvent, FarmLedger, Run
from wmplan.simulation.farm.scenario import Scenario


@dataclass(frozen=True)
class FarmOutcome:
    """One farm policy's results, over all runs."""

    name: str
    figures: dict[str, Estimate]
    expenditure_by_kind: dict[str, Estimate]
    components: dict[str, dict[str, Estimate]]
    events: tuple[tuple[FarmEvent, ...], ...]  # by run, if asked for


@dataclass(frozen=True, repr=False)
class FarmSimulation(Result):
    """How the farm policies fared on a rolling horizon."""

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
    cost_model: CostModel
    histories: Mapping[str, Sequence[SignalHistory]]
    length: int
    step: int
    seed: int
    log: bool


def farm_simulate(
    spec: SpecLike,
    *,
    policies: Iterable[str] = (),
    length: str | int = 320,
    step: str | int = 8,
    runs: int = 2,
    histories: FileOrFrame | None = None,
    events: bool = False,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> FarmSimulation:
    """Plan, carry out `step` periods against a scenario that all policies share, and plan again.

    `spec` is a loaded spec, a path or a mapping. `policies` are the farm paper's, by default all.
    Each of the `runs` lasts for `length`, and plans again after each `step`; both are periods or
    durations. Signals are drawn from the run-to-failure `histories` if they are given. With
    `events`, the result lists all that happened. `seed` fixes the lives. `jobs` is a number of
    worker processes, `scheduler` a Dask address, and `progress` is called with the share done.
    """
    spec = as_spec(spec)
    names = chosen_policies(policies, CREW_RULES) or list(CREW_RULES)
    length = spec.calendar.period.whole(duration_option("--length", length))
    step = spec.calendar.period.whole(duration_option("--step", step))
    require_between("--length", length, 1, limits.HORIZON.most)
    require_between("--runs", runs, 1, limits.FARM_RUNS.most)
    require_seed(seed)
    spec = of_one_type(spec, "farm simulate")
    warnings = farm_warnings(spec, "farm simulate", length)
    warnings += unhonoured(spec, "farm simulate", "findings")
    cost_model = CostModel(spec, length, forecast=False)
    if not 1 <= step <= cost_model.crew.horizon:
        raise InputError(
            f"--step is {step} periods; expected 1 to crew.horizon, {cost_model.crew.horizon}"
        )
    cells = len(spec.in_service) * len(cost_model.components) * length
    limits.FARM_CELLS.check(cells, "the simulation", "shorten --length")
    recorded = (
        {}
        if histories is None
        else histories_for(source_from(histories, "histories"), spec, warnings)
    )

    experiment = _Experiment(spec, cost_model, recorded, length, step, seed, events)
    tasks = [(name, run) for name in names for run in range(runs)]
    ledger = list(Workers(jobs, scheduler, progress).map(partial(_run, experiment), tasks))
    by_policy = {name: ledger[at * runs : (at + 1) * runs] for at, name in enumerate(names)}
    profits = {name: np.array([_profit(each) for each in own]) for name, own in by_policy.items()}
    ranked = sorted(names, key=lambda name: -profits[name].mean())
    outcomes = [
        _outcome(experiment, name, by_policy[name], profits[ranked[0]] - profits[name])
        for name in ranked
    ]
    return FarmSimulation(
        spec,
        length,
        step,
        runs,
        seed,
        tuple(outcomes),
        tuple(warnings),
        other_files=paths_among([histories]),
    )


def _run(experiment: _Experiment, task: tuple[str, int]) -> FarmLedger:
    (name, run), spec, length = task, experiment.spec, experiment.length
    scenario = Scenario(spec, length, experiment.seed, run, experiment.histories)
    rolling = Run(experiment.cost_model, scenario, Condition.of(spec), log=experiment.log)
    return rolling.follow(CREW_RULES[name], length, experiment.step)


def _profit(ledger: FarmLedger) -> float:
    return ledger.money["revenue"] - sum(ledger.money[kind] for kind in EXPENSES)


def _outcome(
    experiment: _Experiment, name: str, runs: list[FarmLedger], shortfall: Floats
) -> FarmOutcome:
    spec = experiment.spec

    def figures(ledger: FarmLedger) -> dict[str, float]:
        counts = ledger.counts
        return {
            "net_profit": _profit(ledger),
            "revenue": ledger.money["revenue"],
            "expenditure": ledger.money["revenue"] - _profit(ledger),
            "component_cost": ledger.money["preventive"] + ledger.money["corrective"],
            "failures": counts["failure"],
            "preventive_replacements": counts["preventive"],
            "unused_life": ledger.unused_life / max(1, counts["preventive"]),
            "batch_size": (counts["preventive"] + counts["corrective"])
            / max(1, counts["turbine_visit"]),
            "availability": ledger.producing / (len(spec.in_service) * experiment.length),
        }

    def of_part(ledger: FarmLedger, part: int) -> dict[str, float]:
        own = {key: float(values[part]) for key, values in ledger.by_part.items()}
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
