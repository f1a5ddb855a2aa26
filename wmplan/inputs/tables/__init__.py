"""One reader for every table, as people and spreadsheets save it."""

from wmplan.inputs.tables.columns import SKIP, UNSURE, Column, TableOptions, either, fold, matches
from wmplan.inputs.tables.reader import read_table
from wmplan.inputs.tables.table import Table

__all__ = [
    "SKIP",
    "UNSURE",
    "Column",
    "Table",
    "TableOptions",
    "either",
    "fold",
    "matches",
    "read_table",
]
