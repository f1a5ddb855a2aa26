"""The time unit of a fit."""

from wmplan.api.shared import duration_option
from wmplan.domain.calendar import Duration

NO_UNIT = "the file gives no time unit, so a spec would read these ages as periods; give --unit"


def unit_option(text: str | None) -> str | None:
    return None if text is None else duration_option("--unit", f"1 {text}").unit


def conversion(own: str | None, wanted: str | None) -> float:
    return Duration(1, own).days / Duration(1, wanted).days if own and wanted else 1.0
