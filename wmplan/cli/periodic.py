from typing import TYPE_CHECKING, Annotated

from wmplan.cli.options import Seed, TimeLimit, option

if TYPE_CHECKING:
    from wmplan.api.result import Result
    from wmplan.domain.spec import Spec


def periodic(
    spec: "Spec",
    policy: Annotated[
        str | None, option("--policy", "age, block or modified-block; all if not given.", "NAME")
    ] = None,
    years: Annotated[str, option("--years", "A block policy's cycle, or auto.", "N")] = "1",
    delay: Annotated[bool, option("--delay", "Let repairs wait, at waiting_cost.")] = False,
    max_delay: Annotated[
        int | None, option("--max-delay", "The most periods to wait; 5 if not given.", "N")
    ] = None,
    setup_rule: Annotated[
        str, option("--setup-rule", "once, per-failure or ungrouped.", "NAME")
    ] = "once",
    method: Annotated[str, option("--method", "exact, sequential or genetic.", "NAME")] = "exact",
    order: Annotated[
        str | None,
        option("--order", "For sequential: SF, SR or SC; the best if not given.", "NAME"),
    ] = None,
    seed: Seed = 0,
    solver: Annotated[
        str, option("--solver", "auto, or the paper's model in scip.", "NAME")
    ] = "auto",
    time_limit: TimeLimit = None,
) -> "Result":
    """Which standing seasonal rule is cheapest?

    Example: wmplan periodic spec.yaml --policy block --years auto
    """
    from wmplan.api.periodic import periodic

    return periodic(
        spec,
        policy=policy,
        years=years,
        delay=delay,
        max_delay=max_delay,
        setup_rule=setup_rule,
        method=method,
        order=order,
        seed=seed,
        solver=solver,
        time_limit=time_limit,
    )
