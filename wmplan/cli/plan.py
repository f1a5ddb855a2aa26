from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from wmplan.cli import streams
from wmplan.cli.options import CORES, DueWithin, Failed, Jobs, Seed, option

if TYPE_CHECKING:
    from wmplan.api.result import Result
    from wmplan.domain.spec import Spec


def plan(
    spec: "Spec",
    failed: Failed = None,
    findings: Annotated[
        list[str] | None,
        option("--finding", 'As in "T07/gearbox=3 to 9 months". Repeatable.', "TURBINE/PART=RANGE"),
    ] = None,
    due_within: DueWithin = None,
    previous: Annotated[
        Path | None, option("--previous", "Open with the changes since this plan's JSON.", "FILE")
    ] = None,
    explain: Annotated[
        str | None, option("--explain", "Say why this turbine's plan is as it is.", "TURBINE")
    ] = None,
    seed: Seed = 0,
    jobs: Jobs = CORES,
) -> "Result":
    """What do I replace next on each turbine, and when?

    Example: wmplan plan spec.yaml --failed T07/gearbox
    """
    from wmplan.api.plan import plan

    label = "Planning campaigns"
    if not spec.calendar.period.months:
        label += " (`period: month` is many times quicker)"
    with streams.progress(label) as progress:
        return plan(
            spec,
            failed=failed or (),
            findings=findings or (),
            due_within=due_within,
            previous=previous,
            explain=explain,
            seed=seed,
            jobs=1 if streams.mode.nested else jobs,  # a sweep has workers of its own
            progress=progress,
        )
