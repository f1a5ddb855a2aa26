"""Which view shows each kind of result, and the forms in which Python users get it."""

import io
import json
from datetime import date
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wmplan.errors import require_choice
from wmplan.files import Destination
from wmplan.report.formats import FORMATS, Format, choose_format, deliver
from wmplan.report.model import Report

if TYPE_CHECKING:
    from pandas import DataFrame

    from wmplan.api.result import Result

# By the result's class: a module of `views`, imported only when used, and its function.
_VIEWS = {
    "Calendars": ("pmspic", "pmspic_report"),
    "Check": ("check", "check_report"),
    "DegradationFits": ("fit_degradation", "degradation_report"),
    "FarmPlan": ("farm_plan", "farm_plan_report"),
    "FarmSimulation": ("farm_simulate", "farm_simulate_report"),
    "LifeFits": ("fit_life", "life_report"),
    "NextVisits": ("nextpm", "nextpm_report"),
    "Periodic": ("periodic", "periodic_report"),
    "Plan": ("plan", "plan_report"),
    "Recorded": ("record", "record_report"),
    "Reproduction": ("reproduce", "reproduce_report"),
    "SeasonFits": ("fit_season", "season_report"),
    "Simulation": ("simulate", "simulate_report"),
    "Sweep": ("sweep", "sweep_report"),
}


def report_of(result: object) -> Report:
    module, view = _VIEWS[type(result).__name__]
    return getattr(import_module(f"wmplan.report.views.{module}"), view)(result)


def destination_of(result: "Result", path: Path, format: Format) -> Destination:
    """Return where to write a result, with the files that it must not replace."""
    inputs = result.input_files
    if format is FORMATS["json"]:  # a plan may take the place of the one it was compared with
        inputs = tuple(file for file in inputs if file != result.compared_with)
    return Destination(path, inputs)


class Presenter:
    def __init__(self, result: "Result") -> None:
        self._result = result
        self.report = report_of(result)

    def as_json(self) -> dict[str, Any]:
        return json.loads(FORMATS["json"].content(self.report))

    def as_text(self) -> str:
        return FORMATS["table"].content(self.report).decode().removesuffix("\n")

    def in_brief(self) -> str:
        from wmplan.report.wording import inert

        return inert("\n".join([self.report.title, *self.report.opening]))

    def as_html(self) -> str:
        from wmplan.report.html import write_fragment

        write_fragment(self.report, text := io.StringIO())
        return text.getvalue()

    def as_frame(self, name: str | None) -> "DataFrame":
        import pandas

        from wmplan.report.records import tables_of

        tables = tables_of(self.report)
        tables |= {
            key: []
            for key, value in self.report.data.items()
            if isinstance(value, list) and not value
        }
        main = next(iter(tables))
        require_choice("the table", name := name or main, tables)
        records = tables[name]
        if not records and name == main:
            return pandas.DataFrame(columns=list(self.report.columns))
        frame = pandas.DataFrame(records)
        for key in {
            key for record in records for key, cell in record.items() if isinstance(cell, date)
        }:
            frame[key] = frame[key].astype("datetime64[s]")
        return frame

    def save(self, path: Path, format: str | None) -> None:
        chosen = choose_format(format, path, has_visits=self.report.visits is not None)
        deliver(self.report, chosen, destination_of(self._result, path, chosen))
