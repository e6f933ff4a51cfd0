"""Write a plan as CSV: the table to edit, under a few lines of comment."""

from collections.abc import Iterator
from textwrap import shorten

from metaframe import csv_text
from metaframe.tables import OutputSheet
from metaframe_mining.plans.summary import Summary

LONGEST_COMMENT = 30_000
"""In characters. A spreadsheet's cell holds 32,767."""


def csv_plan(report: Summary, stamp: str, table: OutputSheet) -> bytes:
    comments = [[f"# {shorten(line, LONGEST_COMMENT)}"] for line in _comments(report, stamp)]
    return csv_text([*comments, table.headings, *table.rows]).encode("utf-8-sig")


def _comments(report: Summary, stamp: str) -> Iterator[str]:
    """Yield one line for each topic, so that the table stays near the top."""
    yield f"{stamp}. Edit the table below. These comments are as saved and are not read back."
    yield f"Plan for {report.span} of {report.result['instance']}, {report.made}. {report.verdict}"
    for heading, lines in report.remarks.items():
        yield f"{heading.rstrip(':')}: {' / '.join(lines)}" if lines else heading
    for table in report.findings:
        rows = (_sentence(*row) for row in table.rows)
        yield f"{table.title}. {' / '.join(rows)}"


def _sentence(*cells: str) -> str:
    """Join a row of a finding. The first half of its cells is the label of the rest."""
    half = (len(cells) + 1) // 2
    label, values = " ".join(cells[:half]), cells[half:]
    return f"{label}: {' -> '.join(values)}" if any(values) else label.strip()
