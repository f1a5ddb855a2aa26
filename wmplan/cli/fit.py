"""The commands that find a spec's numbers: fit life, fit degradation and fit season."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wmplan.cli.options import option
from wmplan.errors import InputError

if TYPE_CHECKING:
    from wmplan.domain.spec import Spec
    from wmplan.report.model import Report


def _reading(name: str, help: str, metavar: str) -> Any:
    return option(name, help, metavar, rich_help_panel="Reading the file")


Columns = Annotated[
    list[str] | None,
    _reading("--column", "Give a column's name or number. Repeatable.", "OURS=THEIRS"),
]
Where = Annotated[
    list[str] | None,
    _reading("--where", "Keep the rows that match in every column. Repeatable.", "COLUMN=TEXT"),
]
Values = Annotated[
    list[str] | None,
    _reading("--value", "Say what a word means. Repeatable.", "OURS:THEIRS=MEANING"),
]
Units = Annotated[
    list[str] | None, _reading("--units", "Give a column's unit. Repeatable.", "OURS=UNIT")
]
Sheet = Annotated[str | None, _reading("--sheet", "A workbook's sheet.", "NAME")]
HeaderRow = Annotated[int | None, _reading("--header-row", "The row of column names.", "N")]
DateOrder = Annotated[str | None, _reading("--date-order", "day-first or month-first.", "ORDER")]
Decimal = Annotated[str | None, _reading("--decimal", "point or comma.", "MARK")]
Encoding = Annotated[str | None, _reading("--encoding", "A code page such as cp1250.", "NAME")]
Unit = Annotated[str | None, option("--unit", "Of the ages: hours, days, months, years.", "UNIT")]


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
    unit: Unit = None,
    columns: Columns = None,
    where: Where = None,
    values: Values = None,
    units: Units = None,
    sheet: Sheet = None,
    header_row: HeaderRow = None,
    date_order: DateOrder = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> "Report":
    """Fit lifetimes to a table of lives, or to a replacement log.

    Example: wmplan fit life orders.csv --register turbines.csv --since 2016-01-01
    """
    from wmplan.api.fit_life import fit_life
    from wmplan.report.views.fit_life import life_report

    result = fit_life(
        *files,
        distribution=distribution,
        register=register,
        since=since,
        as_of=as_of,
        only=only or (),
        unit=unit,
        columns=dict(_pairs("--column", columns, "OURS=THEIRS, as in time=Age")),
        where=_where(where),
        values=_values(values),
        units=dict(_pairs("--units", units, "OURS=UNIT, as in time=hours")),
        sheet=sheet,
        header_row=header_row,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
    )
    return life_report(result)


def degradation(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Run-to-failure histories.")],
    model: Annotated[
        str | None, option("--model", "exponential or linear; the first if it can be.", "NAME")
    ] = None,
    threshold: Annotated[
        float | None, option("--threshold", "The value at failure.", "NUMBER")
    ] = None,
    unit: Unit = None,
    columns: Columns = None,
    where: Where = None,
    values: Values = None,
    units: Units = None,
    sheet: Sheet = None,
    header_row: HeaderRow = None,
    date_order: DateOrder = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> "Report":
    """Fit a signal's degradation priors, and test them on histories left out.

    Example: wmplan fit degradation histories.csv --threshold 20
    """
    from wmplan.api.fit_degradation import fit_degradation
    from wmplan.report.views.fit_degradation import degradation_report

    result = fit_degradation(
        file,
        model=model,
        threshold=threshold,
        unit=unit,
        columns=dict(_pairs("--column", columns, "OURS=THEIRS, as in time=Age")),
        where=_where(where),
        values=_values(values),
        units=dict(_pairs("--units", units, "OURS=UNIT, as in time=hours")),
        sheet=sheet,
        header_row=header_row,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
    )
    return degradation_report(result)


def season(spec: "Spec") -> "Report":
    """What a day of downtime loses at the spec's site, month by month.

    Example: wmplan fit season spec.yaml --set site.price=80
    """
    from wmplan.api.fit_season import fit_season
    from wmplan.report.views.fit_season import season_report

    return season_report(fit_season(spec))


def _pairs(
    option: str, texts: list[str] | None, form: str, *, last: bool = False
) -> list[tuple[str, str]]:
    """Each text's two sides of its first `=`, or of its `last`."""
    pairs = []
    for text in texts or ():
        name, equals, value = text.rpartition("=") if last else text.partition("=")
        if not (name.strip() and equals and (value or option == "--where")):
            raise InputError(f"{option} {text}: expected {form}")
        pairs.append((name.strip(), value))
    return pairs


def _where(texts: list[str] | None) -> dict[str, list[str]]:
    where: dict[str, list[str]] = {}
    for column, pattern in _pairs("--where", texts, "COLUMN=TEXT, as in Status=Closed"):
        where.setdefault(column, []).append(pattern)
    return where


def _values(texts: list[str] | None) -> dict[str, dict[str, str]]:
    values: dict[str, dict[str, str]] = {}
    form = "OURS:THEIRS=MEANING, as in kind:PM02=preventive"
    for word, meaning in _pairs("--value", texts, form, last=True):
        column, colon, theirs = word.partition(":")
        if not colon:
            raise InputError(f"--value {word}={meaning}: expected {form}")
        values.setdefault(column.strip(), {})[theirs] = meaning.strip()
    return values
