"""Figures read back from what a command printed, by name and not by position."""

import csv
import html
import re

import numpy as np


def text(outcome):
    """The output with its line breaks and padding as single spaces."""
    assert outcome.code == 0, outcome.err
    return " ".join(outcome.out.split())


def records(outcome):
    assert outcome.code == 0, outcome.err
    return list(csv.DictReader(outcome.out.splitlines()))


def pick(record, *names):
    return tuple(record[name] for name in names)


def means(record, *names):
    return tuple(record[name]["mean"] for name in names)


def cell(page, row, heading):
    """From a page's first table with this heading and a row that starts so."""
    assert page.code == 0, page.err
    for table in re.findall(r"<table.*?</table>", page.out, re.S):
        headings, *rows = (
            [html.unescape(each) for each in re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", line, re.S)]
            for line in re.findall(r"<tr.*?</tr>", table, re.S)
        )
        for cells in rows:
            if heading in headings and cells[0] == row:
                return cells[headings.index(heading)]
    raise LookupError(f"no {heading!r} for {row!r}")


def figure(page, row, heading):
    """A cell's number, without its standard error."""
    return float(cell(page, row, heading).split()[0].replace(",", ""))


def curves(page, caption):
    """The vertices of each line in a chart, in the units of its axes' labels."""
    assert page.code == 0, page.err
    (chart,) = re.findall(rf"{caption}[^<]*</figcaption>(.*?)</svg>", page.out, re.S)
    ticks = re.findall(
        r'<use [^>]*x="([\d.]+)" y="([\d.]+)"[^>]*/>[\s</g>]*'
        r"<text [^>]*text-anchor: (middle|end)[^>]*>([\d.,]+)<",
        chart,
    )
    scales = []
    for axis, anchor in enumerate(("middle", "end")):
        own = [(tick[axis], tick[3].replace(",", "")) for tick in ticks if tick[2] == anchor]
        scales.append(np.poly1d(np.polyfit(*np.array(own, dtype=float).T, 1)))
    lines = []
    for path, style in re.findall(r'<path d="([^"]*)" clip-path="[^"]*" style="([^"]*)"', chart):
        if "stroke-width: 1.5" in style:  # grid lines are thinner
            x, y = np.array(re.findall(r"[\d.]+", path), dtype=float).reshape(-1, 2).T
            lines.append((scales[0](x), scales[1](y)))
    return lines
