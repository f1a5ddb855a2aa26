from typing import TYPE_CHECKING, Annotated

from wmplan.cli.options import Exponent, Failed, Solver, TimeLimit, option

if TYPE_CHECKING:
    from wmplan.api.result import Result
    from wmplan.domain.spec import Spec


def nextpm(
    spec: "Spec",
    method: Annotated[str, option("--method", "nextpm or renewal.", "NAME")] = "nextpm",
    window: Annotated[
        str | None, option("--window", "How far NextPM looks; 60 months if not given.", "DURATION")
    ] = None,
    exponent: Exponent = None,
    failed: Failed = None,
    solver: Solver = "auto",
    time_limit: TimeLimit = None,
) -> "Result":
    """The next replacement by NextPM or renewal-reward.

    Example: wmplan nextpm spec.yaml --method renewal --solver scip
    """
    from wmplan.api.nextpm import nextpm

    return nextpm(
        spec,
        method=method,
        window=window,
        exponent=exponent,
        failed=failed or (),
        solver=solver,
        time_limit=time_limit,
    )
