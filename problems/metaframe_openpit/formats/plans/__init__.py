"""The files that a plan goes out in, and comes back from."""

from metaframe_openpit.formats.plans.csv_plan import csv_plan, read_csv_plan
from metaframe_openpit.formats.plans.page import page
from metaframe_openpit.formats.plans.workbook import read_workbook_plan, workbook

WRITERS = {".html": page, ".xlsx": workbook, ".csv": csv_plan}
READERS = {".xlsx": read_workbook_plan, ".csv": read_csv_plan}
