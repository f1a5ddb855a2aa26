"""One reader for every table, as people and spreadsheets save it."""

from wmplan.inputs.tables.columns import SKIP, UNSURE, Column, fold, matches
from wmplan.inputs.tables.options import TableOptions
from wmplan.inputs.tables.reader import read_table
from wmplan.inputs.tables.table import Table
from wmplan.inputs.tables.words import Words

__all__ = [
    "SKIP",
    "UNSURE",
    "Column",
    "Table",
    "TableOptions",
    "Words",
    "fold",
    "matches",
    "read_table",
]
