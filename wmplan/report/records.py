"""A result's tables with their true numbers and dates, for workbooks and data frames."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from wmplan.report.model import Record, Report

_WHOLE_RESULTS = "points"  # a sweep keeps each run's JSON there


def tables_of(report: Report) -> dict[str, Sequence[Record]]:
    """The CSV's table first, and then every other list of records in the JSON."""
    found: dict[str, list[Record]] = {}
    for name, rows in _lists(report.data, "", {}):
        found.setdefault(name, []).extend(rows)
    main = next((name for name, rows in found.items() if _is_alike(rows, report.records)), None)
    found.pop(main or "", None)
    first = [_cells(each) for each in report.records]
    return {main or report.command.replace(" ", "_"): first, **found}


def figures_of(report: Report) -> Record:
    """The JSON's single values."""
    return _cells({key: value for key, value in report.data.items() if key != _WHOLE_RESULTS})


def _lists(data: Record, prefix: str, parent: Record) -> Iterator[tuple[str, list[Record]]]:
    """A list within a row repeats the cells that tell which row that is."""
    for key, value in data.items():
        name = f"{prefix}{key}"
        if isinstance(value, dict):
            yield from _lists(value, f"{name}_", parent)
        elif _is_table(value) and name != _WHOLE_RESULTS:
            yield name, [parent | _cells(row) for row in value]
            for row in value:
                known_by = [
                    own for own in ("farm", "id", "name", "component", "year", "date") if own in row
                ]
                keys = {f"{key}_{own}": row[own] for own in known_by}
                yield from _lists(row, f"{name}_", parent | keys)


def _cells(record: Record, prefix: str = "") -> Record:
    cells: Record = {}
    for key, value in record.items():
        name = prefix.removesuffix("_") if key == "mean" and prefix else f"{prefix}{key}"
        plain = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
        if isinstance(plain, dict):
            cells |= _cells(plain, f"{name}_")
        elif not isinstance(plain, list | tuple):
            cells[name] = plain
        elif plain and all(isinstance(each, float) for each in plain):
            cells |= {f"{name}_{number}": each for number, each in enumerate(plain, 1)}
        elif not _is_table(plain):
            cells[name] = "; ".join(map(str, plain))
    return cells


def _is_table(value: Any) -> bool:
    return isinstance(value, list | tuple) and bool(value) and isinstance(value[0], dict)


def _is_alike(rows: Sequence[Record], records: Sequence[Record]) -> bool:
    """Whether a list in the JSON is the CSV's own table."""
    return len(rows) == len(records) and all(
        next(iter(row.items())) == next(iter(record.items()))
        for row, record in zip(rows, records, strict=True)
    )
