"""The report of `reproduce`."""

from collections import Counter
from dataclasses import asdict

from wmplan.papers.cells import VERDICTS, Cell
from wmplan.papers.reproduce import Reproduction
from wmplan.report import wording
from wmplan.report.model import Emphasis, Plot, Record, Report, Series, TextTable

_COLUMNS = ("paper", "table", "cell", "published", "computed", "difference", "verdict")


def reproduce_report(result: Reproduction) -> Report:
    cells = result.cells
    reasons = {
        why: at
        for at, why in enumerate(dict.fromkeys(each.reason for each in cells if each.reason), 1)
    }
    totals = Counter(each.verdict for each in cells)
    records = [_record(each) for each in cells]
    by_paper = {paper: [each for each in cells if each.paper == paper] for paper in result.titles}
    counts = {
        paper: Counter(each.verdict for each in own) for paper, own in by_paper.items() if own
    }
    verdicts = [verdict for verdict in VERDICTS if totals[verdict] or verdict == "mismatch"]
    return Report(
        command="reproduce",
        title="The papers' figures, recomputed",
        decision=[
            f"{wording.counted(len(cells), 'cell')}: "
            f"{', '.join(f'{totals[verdict]} {verdict}' for verdict in verdicts)}."
        ],
        tables=[
            *(_table(result.titles[paper], by_paper[paper], reasons) for paper in counts),
            TextTable(
                ["Paper", *(f">{verdict}" for verdict in verdicts)],
                [
                    [paper, *(str(own[verdict]) for verdict in verdicts)]
                    for paper, own in counts.items()
                ],
                "Verdicts",
            ),
        ],
        notes=[f"[{number}] {why}" for why, number in reasons.items()],
        data={"solver": result.solver, "full": result.full, "counts": counts, "cells": records},
        records=records,
        columns=_COLUMNS,
        warnings=result.warnings,
        exit_code=int(totals["mismatch"] > 0),
        charts=[
            Plot(
                "Cells by verdict",
                "",
                "Cells",
                [Series("", range(len(verdicts)), [totals[each] for each in verdicts], "bars")],
                dict(enumerate(verdicts)),
            )
        ],
    )


def _record(cell: Cell) -> Record:
    record = asdict(cell) | {"difference": cell.difference}
    del record["decimals"]
    return {key: record.pop(key) for key in _COLUMNS} | record


def _table(title: str, cells: list[Cell], reasons: dict[str, int]) -> TextTable:
    def shown(value: float | str | None, decimals: int, sign: str = "") -> str:
        if value is None or isinstance(value, str):
            return value or ""
        return f"{round(value, decimals) + 0:{sign}.{decimals}f}"

    rows = [
        [
            each.table,
            each.cell,
            shown(each.published, each.decimals),
            shown(each.computed, each.decimals)
            + (f" ± {shown(each.standard_error, each.decimals)}" if each.standard_error else ""),
            shown(each.difference, each.decimals, "+") if each.verdict != "match" else "",
            each.verdict + (f" [{reasons[each.reason]}]" if each.reason else ""),
        ]
        for each in cells
    ]
    alerts: dict[int, Emphasis] = {
        row: "alert" for row, each in enumerate(cells) if each.verdict == "mismatch"
    }
    return TextTable(
        ["Table", "Cell", ">Published", ">Computed", ">Diff.", "Verdict"],
        rows,
        title,
        alerts,
        len(rows),
    )
