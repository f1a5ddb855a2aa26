from typing import TYPE_CHECKING

from wmplan.cli.options import Exponent, Solver, TimeLimit

if TYPE_CHECKING:
    from wmplan.api.result import Result
    from wmplan.domain.spec import Spec


def pmspic(
    spec: "Spec", exponent: Exponent = None, solver: Solver = "auto", time_limit: TimeLimit = None
) -> "Result":
    """A fixed calendar for the rest of each turbine's life.

    Example: wmplan pmspic spec.yaml --time-limit 10
    """
    from wmplan.api.pmspic import pmspic

    return pmspic(spec, exponent=exponent, solver=solver, time_limit=time_limit)
