"""Read and write a mine as a workbook, as CSV files or as TOML."""

from metaframe.tables import TableFormat
from metaframe_shift.model.mine import Mine

FILES = TableFormat(Mine, "shift", noun="mine")
OWN_TABLES = {"periods", "destinations", "destinos", "routes", "rotas", "outages", "paradas"}
