"""A report as one page that needs no network and no script."""

from typing import TextIO

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from wmplan import __version__
from wmplan.report.assumptions import assumptions, summary
from wmplan.report.charts import svg
from wmplan.report.model import Report
from wmplan.report.wording import inert

_MOST_ROWS, _MOST_NOTEBOOK_ROWS = 2000, 50


def write_fragment(report: Report, stream: TextIO) -> None:
    """For a notebook: the decision and the tables, without charts or styles."""
    stream.write(_template("fragment.html").render(report=report, most_rows=_MOST_NOTEBOOK_ROWS))


def write_page(report: Report, stream: TextIO) -> None:
    template = _template("page.html")
    stream.write(
        template.render(
            report=report,
            charts=[
                (chart.title, Markup(svg(chart, at))) for at, chart in enumerate(report.charts)
            ],
            reasons=list(report.reasons()),
            summary=summary(report.spec) if report.spec else [],
            assumptions=assumptions(report.spec)
            if report.spec and not report.shows_assumptions
            else [],
            most_rows=_MOST_ROWS,
            version=__version__,
        )
        + "\n"
    )


def _template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("wmplan.report", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else inert(str(value)),
    )
    return environment.get_template(name)
