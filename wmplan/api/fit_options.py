"""What the fits share: how a file is to be read, and the unit of time."""

from collections.abc import Mapping, Sequence

from wmplan.api.shared import duration_option
from wmplan.domain.calendar import Duration
from wmplan.errors import Doubt
from wmplan.inputs.tables import TableOptions

NO_UNIT = Doubt(
    "the file gives no time unit, so a spec would read these ages as periods; give --unit"
)
Where = Mapping[str, str | Sequence[str]]
Values = Mapping[str, Mapping[str, str]]
Reader = str | int | Sequence[str] | None  # the value of any other key of a file


def table_options(
    columns: Mapping[str, str | int] | None,
    where: Where | None,
    values: Values | None,
    units: Mapping[str, str] | None,
    **reader: Reader,
) -> TableOptions:
    """Return how to read a file, from a function's keywords."""
    ignored = reader.pop("ignore", None) or ()
    return TableOptions(
        columns={ours: str(theirs) for ours, theirs in (columns or {}).items()},
        ignore=[str(ignored)] if isinstance(ignored, str | int) else ignored,
        where={
            name: [each] if isinstance(each, str) else each for name, each in (where or {}).items()
        },
        values=values or {},
        units=units or {},
        **reader,  # type: ignore[arg-type]
    )


def unit_option(text: str | None) -> str | None:
    return None if text is None else duration_option("--unit", f"1 {text}").unit


def conversion(own: str | None, wanted: str | None) -> float:
    """The factor from one unit of time to another, or 1 if either is unknown."""
    return Duration(1, own).days / Duration(1, wanted).days if own and wanted else 1.0
