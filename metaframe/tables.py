"""Tables for a problem's files: declare them once, and get workbooks, CSV folders and TOML.

Most problems need only `TableFormat`, `column` and `table`. The other names are for code that
reads rows and cells, or writes sheets, in its own way.
"""

from metaframe.io.sheets.cells.cell import Cell, Sheet, collect_warnings
from metaframe.io.sheets.cells.names import Names, tidy_name
from metaframe.io.sheets.reading.finding_sheets import read_sheet
from metaframe.io.sheets.reading.reader import TableReader
from metaframe.io.sheets.reading.rows import Row
from metaframe.io.sheets.reading.sheet_table import SheetTable
from metaframe.io.sheets.schema.declarations import column, table
from metaframe.io.sheets.table_format import TableFormat, check_tables
from metaframe.io.sheets.writing.files import OutputSheet, put_cell, workbook_bytes

__all__ = [
    "Cell",
    "Names",
    "OutputSheet",
    "Row",
    "Sheet",
    "SheetTable",
    "TableFormat",
    "TableReader",
    "check_tables",
    "collect_warnings",
    "column",
    "put_cell",
    "read_sheet",
    "table",
    "tidy_name",
    "workbook_bytes",
]
