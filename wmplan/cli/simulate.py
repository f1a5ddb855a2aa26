from typing import TYPE_CHECKING, Annotated

from wmplan.cli import streams
from wmplan.cli.options import Jobs, Scheduler, Seed, TimeLimit, option
from wmplan.planners.registry import POLICIES

if TYPE_CHECKING:
    from wmplan.domain.spec import Spec
    from wmplan.report.model import Report

_POLICY = (
    f"{', '.join(name for name, each in POLICIES.items() if each.alone)}; with a campaign, "
    f"{', '.join(name for name, each in POLICIES.items() if each.with_vessel)}. Repeatable; "
    "if not given, all but the standing rules."
)


def simulate(
    spec: "Spec",
    policies: Annotated[list[str] | None, option("--policy", _POLICY, "NAME")] = None,
    runs: Annotated[
        int | None, option("--runs", "10,000 if not given, and fewer for a fleet.", "N")
    ] = None,
    seed: Seed = 0,
    trace: Annotated[bool, option("--trace", "Also print one life as it unfolds.")] = False,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    time_limit: TimeLimit = None,
) -> "Report":
    """What does each policy cost over the remaining life?

    Example: wmplan simulate spec.yaml --policy lifecycle --trace
    """
    from wmplan.api.simulate import simulate
    from wmplan.report.views.simulate import simulate_report

    with streams.progress("Simulating") as progress:
        result = simulate(
            spec,
            policies=policies or (),
            runs=runs,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            trace=trace,
            time_limit=time_limit,
            progress=progress,
        )
    return simulate_report(result)
