from typing import TYPE_CHECKING, Annotated

from wmplan.cli import streams
from wmplan.cli.options import Jobs, Scheduler, Seed, TimeLimit, option
from wmplan.planners.registry import POLICIES

if TYPE_CHECKING:
    from wmplan.api.result import Result
    from wmplan.domain.spec import Spec

_ALONE = [name for name, entry in POLICIES.items() if entry.can_serve(has_vessel=False)]
_WITH_VESSEL = [name for name, entry in POLICIES.items() if entry.can_serve(has_vessel=True)]
_POLICY = (
    f"{', '.join(_ALONE)}; with a campaign, {', '.join(_WITH_VESSEL)}. Repeatable; "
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
) -> "Result":
    """What does each policy cost over the remaining life?

    Example: wmplan simulate spec.yaml --policy lifecycle --trace
    """
    from wmplan.api.simulate import simulate

    with streams.progress("Simulating") as progress:
        return simulate(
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
