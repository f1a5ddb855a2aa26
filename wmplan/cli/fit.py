"""The commands that find a spec's numbers: fit life, fit degradation and fit season."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wmplan.cli.options import option
from wmplan.cli.reading import read_options, with_reading_options

if TYPE_CHECKING:
    from wmplan.api.result import Result
    from wmplan.domain.spec import Spec


Unit = Annotated[str | None, option("--unit", "Of the ages: hours, days, months, years.", "UNIT")]


@with_reading_options
def life(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="A table of lives, or replacement logs.")
    ],
    distribution: Annotated[
        str, option("--distribution", "weibull, lognormal, gamma, or auto: by AIC.", "NAME")
    ] = "auto",
    register: Annotated[Path | None, option("--register", "A log's turbines.", "FILE")] = None,
    since: Annotated[str | None, option("--since", "When a log's records began.", "DATE")] = None,
    as_of: Annotated[
        str | None, option("--as-of", "When they end; today if not given.", "DATE")
    ] = None,
    only: Annotated[
        list[str] | None,
        option(
            "--only", "Count a log's rows that hold any of these texts. Repeatable.", "COLUMN=TEXT"
        ),
    ] = None,
    prior: Annotated[bool, option("--prior", "Start from a prior, as few failures need.")] = False,
    median: Annotated[
        str | None, option("--median", 'The prior\'s median life; "5 to 40 years".', "RANGE")
    ] = None,
    shape: Annotated[str | None, option("--shape", 'Its Weibull shape; "1 to 4".', "RANGE")] = None,
    unit: Unit = None,
    **reading: Any,
) -> "Result":
    """Fit lifetimes to a table of lives, or to a replacement log.

    Example: wmplan fit life orders.csv --register turbines.csv --since 2016-01-01
    """
    from wmplan.api.fit_life import fit_life

    return fit_life(
        *files,
        distribution=distribution,
        register=register,
        since=since,
        as_of=as_of,
        only=only or (),
        prior=prior,
        median=median,
        shape=shape,
        unit=unit,
        **read_options(**reading),
    )


@with_reading_options
def degradation(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Run-to-failure histories.")],
    model: Annotated[
        str | None, option("--model", "exponential or linear; the first if it can be.", "NAME")
    ] = None,
    threshold: Annotated[
        float | None, option("--threshold", "The value at failure.", "NUMBER")
    ] = None,
    unit: Unit = None,
    **reading: Any,
) -> "Result":
    """Fit a signal's degradation priors, and test them on histories left out.

    Example: wmplan fit degradation histories.csv --threshold 20
    """
    from wmplan.api.fit_degradation import fit_degradation

    return fit_degradation(
        file,
        model=model,
        threshold=threshold,
        unit=unit,
        **read_options(**reading),
    )


def season(spec: "Spec") -> "Result":
    """What a day of downtime loses at the spec's site, month by month.

    Example: wmplan fit season spec.yaml --set site.price=80
    """
    from wmplan.api.fit_season import fit_season

    return fit_season(spec)
