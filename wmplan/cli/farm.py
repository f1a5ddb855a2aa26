"""The commands for farms that share a crew: farm plan and farm simulate."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from wmplan.cli import streams
from wmplan.cli.options import DueWithin, Failed, Jobs, Scheduler, Seed, TimeLimit, option
from wmplan.files import Destination, paths_among
from wmplan.planners.registry import CREW_RULES

if TYPE_CHECKING:
    from wmplan.api.result import Result
    from wmplan.domain.spec import Spec

_POLICIES = f"{', '.join(CREW_RULES)}."


def plan(
    spec: "Spec",
    policy: Annotated[str, option("--policy", _POLICIES, "NAME")] = "mc-cbom",
    failed: Failed = None,
    due_within: DueWithin = None,
    seed: Seed = 0,
    solver: Annotated[
        str, option("--solver", "auto, or the paper's model in scip, cp-sat or benders.", "NAME")
    ] = "auto",
    time_limit: TimeLimit = None,
) -> "Result":
    """Where does the crew go, and what does it do?

    Example: wmplan farm plan spec.yaml --output crew.ics
    """
    from wmplan.api.farm_plan import farm_plan

    with streams.progress("Scheduling") as progress:
        return farm_plan(
            spec,
            policy=policy,
            failed=failed or (),
            due_within=due_within,
            seed=seed,
            solver=solver,
            time_limit=time_limit,
            progress=progress,
        )


def simulate(
    spec: "Spec",
    policies: Annotated[
        list[str] | None, option("--policy", f"{_POLICIES} Repeatable; all if not given.", "NAME")
    ] = None,
    length: Annotated[str, option("--length", "Of the whole run.", "DURATION")] = "320",
    step: Annotated[str, option("--step", "Between one plan and the next.", "DURATION")] = "8",
    runs: Annotated[int, option("--runs", "Two or more give standard errors.", "N")] = 2,
    histories: Annotated[
        Path | None, option("--histories", "Draw the truth from these recorded signals.", "FILE")
    ] = None,
    events: Annotated[
        Path | None, option("--events", "Write the event log as CSV.", "FILE")
    ] = None,
    seed: Seed = 0,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
) -> "Result":
    """How do farm policies fare on a rolling horizon?

    Example: wmplan farm simulate spec.yaml --policy mc-cbom --policy reactive --jobs 2
    """
    from wmplan.api.farm_simulate import farm_simulate
    from wmplan.report.formats import choose_format, deliver
    from wmplan.report.views.farm_simulate import events_report

    log_format = choose_format("csv", events)
    log = Destination(events, paths_among([*spec.files, histories])) if events else None
    if log:
        log.check()
    with streams.progress("Simulating") as progress:
        result = farm_simulate(
            spec,
            policies=policies or (),
            length=length,
            step=step,
            runs=runs,
            histories=histories,
            events=events is not None,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    if log:
        deliver(events_report(result), log_format, log)
    return result
