"""One reader for every table, as people and spreadsheets save it."""

from wmplan.inputs.tables.header import Column, fold
from wmplan.inputs.tables.reader import TableOptions, read_table
from wmplan.inputs.tables.table import Table

__all__ = ["Column", "Table", "TableOptions", "fold", "read_table"]
