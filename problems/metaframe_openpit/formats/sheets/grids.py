"""Finds a grid in a sheet: names down its side, names across its top, and a cell for each pair."""

import re

from attrs import frozen

from metaframe import Errors
from metaframe_openpit.formats.sheets.cells import Cell, Sheet
from metaframe_openpit.formats.sheets.tables import (
    NOTES,
    check_widths,
    checked_unit,
    is_total_row,
    rows_below,
    split_unit,
)
from metaframe_openpit.formats.sheets.words import Names, is_total, key


@frozen
class Axis:
    """The names along one side, and the words by which the corner cell may call them."""

    names: Names
    words: frozenset[str]

    def is_named_by(self, cell: Cell) -> bool:
        return key(re.split(r"[\\/(]| x ", cell.text)[0]) in self.words

    def count(self, cells: list[Cell]) -> int:
        return sum(self.find(cell) is not None for cell in cells)

    def find(self, cell: Cell) -> str | None:
        return self.names.find(cell.text) or self.names.find(split_unit(cell.text)[0])


def find_grid(
    sheet: Sheet, down: Axis, across: Axis, errors: Errors, unit: str = ""
) -> dict[tuple[str, str], Cell]:
    """The cells by their names in `down` and `across`, even if the sheet has these swapped."""
    header = next((row for row in sorted(sheet.rows) if _is_header(sheet, row, down, across)), 0)
    if not header:
        layout = f"a row for each {down.names.what} and a column for each {across.names.what}"
        raise sheet.error(f"has no row of headings; it needs {layout}")
    top, rows = list(sheet.rows[header].values()), rows_below(sheet, header)
    corner = next((c for c in top if down.is_named_by(c) or across.is_named_by(c)), None)
    is_swapped = across.is_named_by(corner) if corner else down.count(top) > across.count(top)
    if is_swapped:
        down, across = across, down
    side = corner.column if corner else min(min(sheet.rows[row]) for row in [header, *rows])
    check_widths(sheet, header, errors)

    columns: dict[str, Cell] = {}
    for cell in top:
        with errors.collect():
            if cell.text not in across.names.names:
                checked_unit(cell, split_unit(cell.text)[1], unit)
            is_extra = not across.find(cell) and (key(cell.text) in NOTES or is_total(cell.text))
            if cell.column != side and not is_extra:
                name = across.find(cell) or across.names.read_or(cell, "delete this column")
                _claim(columns, name, cell)
    labels: dict[str, Cell] = {}
    for cell in (sheet.cell(row, side) for row in rows):
        is_used = any(sheet.cell(cell.row, each.column).text for each in [cell, *columns.values()])
        if is_used and (down.find(cell) or not is_total_row(cell)):
            with errors.collect():
                _claim(labels, down.names.read_or(cell, "delete this row"), cell)
    return {
        (second, first) if is_swapped else (first, second): sheet.cell(label.row, heading.column)
        for first, label in labels.items()
        for second, heading in columns.items()
    }


def _is_header(sheet: Sheet, row: int, *axes: Axis) -> bool:
    cells = [cell for cell in sheet.rows[row].values() if cell.text]
    if len(cells) == 1:  # A title, unless it is the only name, beside an empty corner.
        return any(axis.names.find(cells[0].text) for axis in axes) and cells[0].column > 1
    return any(axis.count(cells) or any(map(axis.is_named_by, cells)) for axis in axes)


def _claim(taken: dict[str, Cell], name: str, cell: Cell) -> None:
    if (first := taken.setdefault(name, cell)) is not cell:
        raise cell.error(f"{name!r} is in {first.address} too; keep only one")
