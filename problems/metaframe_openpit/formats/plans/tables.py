"""Write a plan as CSV, or as a workbook: the table of trips to edit, and a report."""

from metaframe.tables import OutputSheet
from metaframe_mining.plans.csv_plan import csv_plan
from metaframe_mining.plans.workbook import workbook
from metaframe_openpit.diagnostics.summary_tables import plan_tables
from metaframe_openpit.formats.plans.report import Report
from metaframe_openpit.formats.plans.trips import HEADINGS, STAMP

NOTES = (
    "Trips in one hour. Change, add or delete rows: only this table is read back.",
    "Then run: metaframe evaluate MINE THIS_FILE",
    STAMP,
)
FIGURES = {"t/h", "Min", "Max", "Trips", "Tonnes", "Utilisation", "Planned", "Goal", "Value"}
WIDTHS = 38, 12, 32, 12, 12, 12, 12


def as_csv(report: Report) -> bytes:
    return csv_plan(report, STAMP, _trips(report))


def as_workbook(report: Report) -> bytes:
    faces, trucks, *goals = plan_tables(report.mine, report.plan)
    tables = *goals, *report.findings, faces, trucks
    return workbook(report, [_trips(report)], tables, FIGURES, WIDTHS)


def _trips(report: Report) -> OutputSheet:
    rows = [(row.truck, row.face, row.loader, row.count) for row in report.trips]
    return OutputSheet("Trips", HEADINGS, rows, NOTES)
