"""Write a plan and its result as a file."""

from collections.abc import Mapping
from typing import Any

from metaframe import Table
from metaframe.tables import OutputSheet
from metaframe_mining.plans.csv_plan import csv_plan
from metaframe_mining.plans.summary import Summary
from metaframe_mining.plans.workbook import workbook
from metaframe_shift.formats.plans.hauls import STAMP, haul_sheet
from metaframe_shift.formats.plans.overview import Overview
from metaframe_shift.formats.plans.page import page
from metaframe_shift.formats.plans.tables import SPREAD, changes, flows, plan_tables

FIGURES = {*SPREAD, "Tonnes", "Loads", "Moves", "Mined", "Left", "Before", "Now", "Value"}
FIGURES |= {"Needed", "With queues", "Count"}
WIDTHS = 22, 14, 14, 12, 12, 12, 12, 12


def plan_file(suffix: str, view: Overview, result: Mapping[str, Any]) -> bytes:
    summary, hauls = Summary(result, changes(view)), haul_sheet(view.mine, view.plan)
    if suffix == ".html":
        return page(summary, view)
    if suffix == ".csv":
        names = [Table(t.title, [], [r[:1] for r in t.rows if r[0]]) for t in summary.findings[:1]]
        return csv_plan(Summary(result, names), STAMP, hauls)
    tables = *plan_tables(view), flows(view)
    return workbook(summary, [hauls, _periods(view)], tables, FIGURES, WIDTHS)


def _periods(view: Overview) -> OutputSheet:
    rows = [
        (p + 1, view.mine.clock(p), name, each.label, _rounded(each.values[p]), *each.marks)
        for name, series in view.deliveries.items()
        for each in series
        for p in range(view.mine.periods)
    ]
    headings = "Period", "From", "Destination", "Figure", "Planned", "Goal", "Min", "Max"
    return OutputSheet("Periods", headings, rows, ["As saved. This sheet is not read back."])


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.6g}")
