from typing import TYPE_CHECKING, Annotated

from wmplan.cli.options import DueWithin, Failed, Seed, option

if TYPE_CHECKING:
    from wmplan.domain.spec import Spec
    from wmplan.report.model import Report


def plan(
    spec: "Spec",
    failed: Failed = None,
    findings: Annotated[
        list[str] | None,
        option("--finding", 'As in "T07/gearbox=3 to 9 months". Repeatable.', "TURBINE/PART=RANGE"),
    ] = None,
    due_within: DueWithin = None,
    seed: Seed = 0,
) -> "Report":
    """What do I replace next on each turbine, and when?

    Example: wmplan plan spec.yaml --failed T07/gearbox
    """
    from wmplan.api.plan import plan
    from wmplan.report.views.plan import plan_report

    return plan_report(
        plan(spec, failed=failed or (), findings=findings or (), due_within=due_within, seed=seed)
    )
