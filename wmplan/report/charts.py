"""A report's charts as inline SVG."""

import io
import logging
import os
import re
import warnings
from datetime import date
from itertools import pairwise
from typing import Any

from wmplan.report.model import Chart, Plot, Rows
from wmplan.report.wording import inert

_COLOURS = ("#1f5f8b", "#d9822b", "#3b8b5a", "#8a5fa8", "#7a7a7a", "#2aa3b5", "#a8892a", "#c2578f")
_ALERTS, _ALERT_COLOUR, _FAINT = (
    ("failed", "overdue", "late", "mismatch", "book now"),
    "#c0392b",
    "#8fb0c7",
)
_SHADE = "#dfe3e6"
_STYLE = {
    "svg.fonttype": "none",  # text stays text, and is escaped as such
    "text.parse_math": False,
    "font.family": "sans-serif",
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#888888",
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "date.converter": "concise",
}
_LONGEST_LABEL, _MOST_LEGEND_ENTRIES = 32, 12
_WIDTH, _HEIGHT, _ROW_HEIGHT = 8.2, 3.2, 0.22  # inches


def svg(chart: Chart, number: int) -> str:
    """`number` keeps the ids of one page's charts apart."""
    matplotlib = _load_matplotlib()
    from matplotlib.figure import Figure

    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # a user's own settings may need LaTeX, or fonts that a page lacks
        matplotlib.rcParams.update(_STYLE | {"svg.hashsalt": str(number)})
        warnings.simplefilter("ignore")  # of glyphs that the browser's fonts will supply
        rows = (
            len({mark.row for mark in chart.marks})
            if isinstance(chart, Rows)
            else len(chart.y_ticks)
        )
        figure = Figure(
            (_WIDTH, 1.0 + _ROW_HEIGHT * rows if rows else _HEIGHT), layout="constrained"
        )
        axes = figure.subplots()
        legend = _draw_rows(axes, chart) if isinstance(chart, Rows) else _draw_plot(axes, chart)
        axes.set_xlabel(inert(chart.x_label))
        if 0 < len(legend) <= _MOST_LEGEND_ENTRIES:
            labels = [_short(label) for label in legend]
            figure.legend(list(legend.values()), labels, loc="outside upper left", ncols=4)
        text = io.StringIO()
        figure.savefig(
            text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    drawing = text.getvalue()[text.getvalue().index("<svg") :]
    # HTML needs no namespaces, and the groups' ids would repeat from chart to chart.
    return re.sub(r'<g id="\w+"', "<g", re.sub(r' xmlns(:\w+)?="[^"]*"', "", drawing, count=2))


def _load_matplotlib() -> Any:
    """A notebook's MPLBACKEND may name a module that we lack, and SVG needs no backend."""
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # under cron it frets over its cache
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    return matplotlib


def _draw_plot(axes: Any, plot: Plot) -> dict[str, Any]:
    legend: dict[str, Any] = {}
    for series in plot.series:
        colour = _COLOURS[len(legend) % len(_COLOURS)]
        x, y = list(series.x), list(series.y)
        if series.style == "bars":
            width = 0.8 * min((b - a for a, b in pairwise(x)), default=1)
            drawn = axes.bar(x, y, width, color=_FAINT)
        else:
            styles: dict[str, dict[str, Any]] = {
                "line": {"marker": "." if len(x) <= 15 and series.label else ""},
                "dotted": {"marker": "o", "markersize": 4},
                "dashed": {"linestyle": "--"},
                "steps": {"drawstyle": "steps-post"},
                "points": {"linestyle": "", "marker": "o"},
            }
            (drawn,) = axes.plot(x, y, color=colour, **styles[series.style])
        if series.label:
            legend[series.label] = drawn
    for band, fill in zip(plot.bands, (_SHADE, _FAINT), strict=False):
        legend[band.label] = axes.fill_between(
            band.x, band.low, band.high, color=fill, alpha=0.6, lw=0
        )
    for first, last in plot.shaded:
        legend["closed"] = axes.axvspan(first, last, color=_SHADE, lw=0, zorder=0)
    axes.set_ylabel(inert(plot.y_label))
    axes.yaxis.set_major_formatter(_plain)
    if plot.x_ticks:
        axes.set_xticks(list(plot.x_ticks), [_short(label) for label in plot.x_ticks.values()])
        left, right = axes.get_xlim()
        axes.set_xlim(min(left, min(plot.x_ticks) - 0.6), max(right, max(plot.x_ticks) + 0.6))
    if plot.y_ticks:
        axes.set_yticks(list(plot.y_ticks), [_short(label) for label in plot.y_ticks.values()])
        axes.set_ylim(min(plot.y_ticks) - 0.6, max(plot.y_ticks) + 0.6)
    elif all(series.style == "points" for series in plot.series):
        axes.set_ylim(0, 1.1 * axes.get_ylim()[1])
    return legend


def _draw_rows(axes: Any, chart: Rows) -> dict[str, Any]:
    rows = {
        name: index for index, name in enumerate(dict.fromkeys(mark.row for mark in chart.marks))
    }
    legend: dict[str, Any] = {}
    calm = iter(_COLOURS * 10)
    for kind in dict.fromkeys(mark.kind for mark in chart.marks):
        colour = _ALERT_COLOUR if kind in _ALERTS else next(calm)
        marks = [mark for mark in chart.marks if mark.kind == kind]
        for mark in marks:
            if mark.span:
                axes.plot(
                    mark.span,
                    [rows[mark.row]] * 2,
                    color=colour,
                    alpha=0.3,
                    lw=7,
                    solid_capstyle="butt",
                )
        (legend[kind],) = axes.plot(
            [mark.at for mark in marks], [rows[mark.row] for mark in marks], "o", color=colour, ms=5
        )
    for name, row in rows.items():
        for first, last in chart.shaded.get(name, ()):
            legend["closed"] = axes.fill_between(
                [first, last], row - 0.45, row + 0.45, color=_SHADE, lw=0, zorder=0
            )
    axes.set_yticks(list(rows.values()), [_short(name) for name in rows])
    axes.set_ylim(len(rows) - 0.4, -0.6)
    if not any(isinstance(mark.at, date) for mark in chart.marks):
        axes.xaxis.set_major_formatter(_plain)
    else:  # a few days more on each side keep the ticks from turning into hours
        axes.plot(chart.at_least, [0] * len(chart.at_least), alpha=0)
        left, right = axes.get_xlim()
        axes.set_xlim(left - 3, right + 3)
    return {kind: drawn for kind, drawn in legend.items() if kind}


def _plain(value: float, position: int) -> str:
    return f"{round(value, 10) + 0:,.12g}"


def _short(label: str) -> str:
    return inert(label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…")
