"""The options that say how to read a file, which `fit` and `init` share."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

from wmplan.cli.options import option, signed
from wmplan.errors import InputError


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
Ignore = Annotated[
    list[str] | None, _reading("--ignore", "Neither read nor doubt a column. Repeatable.", "COLUMN")
]
Sheet = Annotated[str | None, _reading("--sheet", "A workbook's sheet.", "NAME")]
HeaderRow = Annotated[int | None, _reading("--header-row", "The row of column names.", "N")]
DateOrder = Annotated[str | None, _reading("--date-order", "day-first or month-first.", "ORDER")]
Decimal = Annotated[str | None, _reading("--decimal", "point or comma.", "MARK")]
Encoding = Annotated[str | None, _reading("--encoding", "A code page such as cp1250.", "NAME")]
_WHOLE_FILE_OPTIONS: dict[str, tuple[Any, str]] = {
    "sheet": (str, "NAME"),
    "header_row": (int, "N"),
    "date_order": (str, "ORDER"),
    "decimal": (str, "MARK"),
    "encoding": (str, "NAME"),
}


def read_options(
    columns: Columns = None,
    where: Where = None,
    values: Values = None,
    units: Units = None,
    ignore: Ignore = None,
    sheet: Sheet = None,
    header_row: HeaderRow = None,
    date_order: DateOrder = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    **of_the_register: Any,
) -> dict[str, Any]:
    """Return the options as the Python API takes them."""
    return {
        "columns": dict(_pairs("--column", columns, "OURS=THEIRS, as in time=Age")),
        "where": _where(where),
        "values": _values(values),
        "units": dict(_pairs("--units", units, "OURS=UNIT, as in time=hours")),
        "ignore": ignore,
        "sheet": sheet,
        "header_row": header_row,
        "date_order": date_order,
        "decimal": decimal,
        "encoding": encoding,
        **of_the_register,
    }


def with_reading_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Declare these options on a command, which takes them as its last parameter, `**reading`."""
    *own, _ = inspect.signature(function).parameters.values()
    *reading, _ = inspect.signature(read_options).parameters.values()
    if any(parameter.name == "register" for parameter in own):
        reading += map(_of_the_register, _WHOLE_FILE_OPTIONS)
    return signed(function, [*own, *reading])


def _of_the_register(key: str) -> inspect.Parameter:
    kind, metavar = _WHOLE_FILE_OPTIONS[key]
    name = key.replace("_", "-")
    declared = _reading(f"--register-{name}", f"As --{name}, for the register.", metavar)
    return inspect.Parameter(
        f"register_{key}",
        inspect.Parameter.POSITIONAL_OR_KEYWORD,
        default=None,
        annotation=Annotated[kind | None, declared],
    )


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
