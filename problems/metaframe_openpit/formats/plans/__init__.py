"""Write a plan as a page, a workbook or CSV, and read an edited one back."""

from metaframe_openpit.formats.plans.page import page
from metaframe_openpit.formats.plans.tables import as_csv, as_workbook
from metaframe_openpit.formats.plans.trips import read_plan

WRITERS = {".html": page, ".xlsx": as_workbook, ".csv": as_csv}
READERS = {".xlsx": read_plan, ".csv": read_plan}
