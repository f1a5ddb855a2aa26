from typing import TYPE_CHECKING, Annotated

from wmplan.cli.options import Exponent, Failed, Solver, TimeLimit, option

if TYPE_CHECKING:
    from wmplan.domain.spec import Spec
    from wmplan.report.model import Report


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
) -> "Report":
    """The next replacement by NextPM or renewal-reward.

    Example: wmplan nextpm spec.yaml --method renewal --solver scip
    """
    from wmplan.api.nextpm import nextpm
    from wmplan.report.views.nextpm import nextpm_report

    result = nextpm(
        spec,
        method=method,
        window=window,
        exponent=exponent,
        failed=failed or (),
        solver=solver,
        time_limit=time_limit,
    )
    return nextpm_report(result)
