"""A report as one page that needs no network and no script."""

from importlib.resources import files
from typing import TextIO

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from wmplan import __version__
from wmplan.report.assumptions import assumptions, summary
from wmplan.report.charts import svg
from wmplan.report.model import Report
from wmplan.report.wording import inert

_MOST_ROWS = 2000


def write_page(report: Report, stream: TextIO) -> None:
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else inert(str(value)),
    )
    template = environment.from_string(files(__package__).joinpath("page.html").read_text("utf-8"))
    stream.write(
        template.render(
            report=report,
            charts=[
                (chart.title, Markup(svg(chart, at))) for at, chart in enumerate(report.charts)
            ],
            reasons=list(report.reasons()),
            summary=summary(report.spec) if report.spec else [],
            assumptions=assumptions(report.spec) if report.spec else [],
            most_rows=_MOST_ROWS,
            version=__version__,
        )
        + "\n"
    )
