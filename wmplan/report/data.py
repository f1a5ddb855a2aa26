"""A report for programs: JSON and CSV."""

import csv
import json
from datetime import date
from typing import Any, TextIO

import numpy as np

from wmplan.files import as_plain_text
from wmplan.report.model import SCHEMA_VERSION, Report

_LONG_LIST = 100


def write_json(report: Report, stream: TextIO) -> None:
    envelope = {"schema_version": SCHEMA_VERSION, "command": report.command}
    content = {
        **envelope,
        **report.data,
        "warnings": list(report.warnings),
        "doubts": report.doubts,
    }
    members = (f"  {json.dumps(key)}: {_member(value)}" for key, value in content.items())
    stream.write("{\n" + ",\n".join(members) + "\n}\n")


def _member(value: object) -> str:
    """A long list gets one line for each entry, which is easier to search and far quicker."""
    if isinstance(value, list) and len(value) > _LONG_LIST:
        encode = json.JSONEncoder(allow_nan=False, default=_plain).encode
        return "[\n" + ",\n".join(f"    {encode(each)}" for each in value) + "\n  ]"
    return json.dumps(value, indent=2, allow_nan=False, default=_plain).replace("\n", "\n  ")


def write_csv(report: Report, stream: TextIO) -> None:
    columns = list(dict.fromkeys(key for record in report.records for key in record))
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(_cell(column) for column in columns or report.columns)
    writer.writerows([_cell(record.get(column)) for column in columns] for record in report.records)


def _plain(value: object) -> Any:
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise TypeError(f"{type(value).__name__} has no JSON form")


def _cell(value: object) -> object:
    if isinstance(value, list | tuple):
        value = "; ".join("" if item is None else str(item) for item in value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return as_plain_text(value)
    return value
