"""Write a plan as a workbook: a sheet to edit, and a locked report."""

import io
import re
from collections.abc import Collection, Sequence
from string import ascii_uppercase
from typing import Any

from metaframe import Table
from metaframe.tables import OutputSheet, put_cell, workbook_bytes
from metaframe_mining.plans.summary import Summary

FIGURE = re.compile(r"-?[\d,]+(?P<decimals>\.\d+)?(?P<percent>%?)(?P<unit> g/t| ppm)?")


def workbook(
    report: Summary,
    sheets: Sequence[OutputSheet],
    tables: Sequence[Table],
    figures: Collection[str],
    widths: Sequence[int],
) -> bytes:
    """The first of the `sheets` is the one to edit. The report follows it, and then the others.

    The report shows the `tables`, in columns of these `widths`. They have numbers only under the
    headings in `figures`. Under any other, 007 is a name.
    """
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(sheets)))
    for sheet in book:
        sheet.page_setup.orientation = "portrait"
        for cell in sheet["A"]:  # Numbers on the right would run into the names beside them.
            if isinstance(cell.value, int) or cell.alignment.horizontal == "right":
                cell.alignment = openpyxl.styles.Alignment("left")
    _lay_out(book.create_sheet("Report", 1), report, tables, figures, widths)
    for sheet in book.worksheets[1:]:
        sheet.protection.sheet = True
        sheet.protection.formatColumns = sheet.protection.formatRows = False  # These stay allowed.
    for sheet in book:  # In a footer, & starts a code, and Excel allows 255 characters.
        sheet.oddFooter.left.text = report.label[-120:].replace("&", "&&")
        sheet.oddFooter.right.text = "&P / &N"
    book.save(file := io.BytesIO())
    return file.getvalue()


def _lay_out(
    sheet: Any,
    report: Summary,
    tables: Sequence[Table],
    figures: Collection[str],
    widths: Sequence[int],
) -> None:
    from openpyxl.styles import Font

    def line(text: str, gap: int = 0, **font: Any) -> None:
        put_cell(sheet, sheet.max_row + 1 + gap, 1, text).font = Font(
            name="Calibri", **{"sz": 11} | font
        )

    put_cell(sheet, 1, 1, report.label).font = Font("Calibri", 14, b=True)
    line(report.verdict, b=True, color="1A6B3A" if report.result["feasible"] else "B3261E")
    edited = sheet.parent.sheetnames[0]
    line(f"As saved. To change the plan, edit the sheet {edited}; this one does not follow.", sz=10)
    for heading, sentences in report.remarks.items():
        line(heading, 1, b=True, color="B3261E")
        for sentence in sentences:
            line(sentence)
    for table in *tables, report.terms:
        if table.rows:
            line(table.title, 1, b=True, sz=12)
            _add_table(sheet, table, figures, widths)
    for letter, width in zip(ascii_uppercase, widths, strict=False):
        sheet.column_dimensions[letter].width = width
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.fitToHeight, sheet.sheet_properties.pageSetUpPr.fitToPage = 0, True


def _add_table(sheet: Any, table: Table, figures: Collection[str], widths: Sequence[int]) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill

    header = sheet.max_row + 1
    for column, (heading, *texts) in enumerate(zip(table.columns, *table.rows, strict=True), 1):
        has_figures = heading in figures and any(t == "-" or FIGURE.fullmatch(t) for t in texts)
        side = "right" if has_figures else "left"
        cell = put_cell(sheet, header, column, heading)
        cell.font = Font("Calibri", 11, b=True, color="FFFFFF")
        cell.fill, cell.alignment = (
            PatternFill("solid", fgColor="1F4E78"),
            Alignment(side, indent=1),
        )
        for row, text in enumerate(texts, header + 1):
            cell = (_put_figure if has_figures else put_cell)(sheet, row, column, text)
            cell.alignment = Alignment(side, "top", wrap_text=True, indent=1)
    if not has_figures:
        _widen_last_column(sheet, header, table.rows, widths)


def _put_figure(sheet: Any, row: int, column: int, text: str) -> Any:
    """Store the text as a number, in a format that shows it in the same way."""
    if not (figure := FIGURE.fullmatch(text)):
        return put_cell(sheet, row, column, text)
    digits = text.split()[0].replace(",", "").replace("%", "e-2")
    cell = put_cell(sheet, row, column, float(digits))
    decimals = re.sub(r"\d", "0", figure["decimals"] or "")
    unit = f'"{figure["unit"]}"' if figure["unit"] else figure["percent"]
    cell.number_format = f"#,##0{decimals}{unit}"
    return cell


def _widen_last_column(
    sheet: Any, header: int, rows: Sequence[Sequence[str]], widths: Sequence[int]
) -> None:
    """Merged cells do not grow to fit their text, so each row's height is set."""
    last = len(rows[0])
    merged = [*widths[: last - 1], sum(widths[last - 1 :])]
    for row, texts in enumerate([[""] * last, *rows], header):
        sheet.merge_cells(start_row=row, end_row=row, start_column=last, end_column=len(widths))
        lines = max(len(text) // width + 1 for text, width in zip(texts, merged, strict=True))
        sheet.row_dimensions[row].height = min(15 * lines, 400)
