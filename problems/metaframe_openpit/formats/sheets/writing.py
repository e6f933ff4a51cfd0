"""Writes tables as a styled workbook or as CSV. Text stays text, and numbers keep every digit."""

import io
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from attrs import field, frozen

from metaframe import csv_text
from metaframe_openpit.formats.sheets.cells import letters
from metaframe_openpit.formats.sheets.numbers import EITHER

Value = str | float | Decimal | None

DIGITS = 15
"""What a spreadsheet keeps of a number."""


@frozen
class Page:
    """One table. A workbook shows `notes` above it, and offers `choices` under those headings."""

    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]
    notes: Sequence[str] = ()
    choices: Mapping[str, Sequence[str]] = field(factory=dict)


def percent(fraction: float | None) -> Decimal | None:
    """0.07 gives 7, where multiplying would give 7.000000000000001."""
    return None if fraction is None else Decimal(str(fraction)).scaleb(2)


def csv_bytes(rows: Iterable[Iterable[Value]]) -> bytes:
    """With the byte-order mark by which Excel knows UTF-8."""
    return csv_text(map(_text, row) for row in rows).encode("utf-8-sig")


def workbook_bytes(pages: Iterable[Page]) -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for page in pages:
        _lay_out(book.create_sheet(page.name), page)
    book.save(file := io.BytesIO())
    return file.getvalue()


def put(sheet: Any, row: int, column: int, value: Value) -> Any:
    """Fill a cell of an openpyxl sheet, and return it."""
    cell = sheet.cell(row, column)
    if isinstance(value, str) or (value is not None and _has_many_digits(value)):
        cell.value = _text(value)
        cell.data_type, cell.number_format = "s", "@"  # Even if it starts with =, or is edited.
    elif value is not None:
        cell.value = float(value)
    return cell


def _text(value: Value) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    text = f"{Decimal(str(value)).normalize():f}"
    return f"{text}0" if EITHER.fullmatch(text) else text


def _has_many_digits(value: float | Decimal) -> bool:
    return len(Decimal(str(value)).normalize().as_tuple().digits) > DIGITS


def _lay_out(sheet: Any, page: Page) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.worksheet.datavalidation import DataValidation

    put(sheet, 1, 1, page.name).font = Font(name="Calibri", size=14, bold=True)
    for row, note in enumerate(page.notes, 2):
        cell = put(sheet, row, 1, note)
        cell.font, cell.number_format = Font(name="Calibri", size=10, color="595959"), "General"
    header = len(page.notes) + 3
    for row, values in enumerate(page.rows, header + 1):
        for column, value in enumerate(values, 1):
            put(sheet, row, column, value)
    for column, heading in enumerate(page.headings, 1):
        values = [row[column - 1] for row in page.rows[:200] if len(row) >= column]
        is_text = any(isinstance(value, str) for value in values)
        cell, letter = put(sheet, header, column, heading), letters(column)
        cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="1F4E78")
        cell.alignment = Alignment(horizontal="left" if is_text else "right")
        longest = max(len(_text(value)) for value in [heading, *values])
        sheet.column_dimensions[letter].width = min(max(longest + 3, 8), 100)
        if choices := page.choices.get(heading):
            menu = DataValidation(type="list", formula1=f'"{",".join(choices)}"', allow_blank=True)
            menu.add(f"{letter}{header + 1}:{letter}{header + len(page.rows) + 100}")
            sheet.add_data_validation(menu)
    sheet.freeze_panes, sheet.print_title_rows = f"B{header + 1}", f"{header}:{header}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
