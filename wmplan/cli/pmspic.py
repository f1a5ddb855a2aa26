from typing import TYPE_CHECKING

from wmplan.cli.options import Exponent, Solver, TimeLimit

if TYPE_CHECKING:
    from wmplan.domain.spec import Spec
    from wmplan.report.model import Report


def pmspic(
    spec: "Spec", exponent: Exponent = None, solver: Solver = "auto", time_limit: TimeLimit = None
) -> "Report":
    """A fixed calendar for the rest of each turbine's life.

    Example: wmplan pmspic spec.yaml --time-limit 10
    """
    from wmplan.api.pmspic import pmspic
    from wmplan.report.views.pmspic import pmspic_report

    return pmspic_report(pmspic(spec, exponent=exponent, solver=solver, time_limit=time_limit))
