"""Find a grid in a sheet: names down its side, names across its top, and a cell for each pair."""

import re
from collections.abc import Sequence

from attrs import frozen

from metaframe.core.errors import Errors
from metaframe.io.sheets.cells.cell import Cell, Sheet
from metaframe.io.sheets.cells.names import Names
from metaframe.io.sheets.cells.words import NOTES, key
from metaframe.io.sheets.reading.lines import Line
from metaframe.io.sheets.reading.sheet_table import check_widths
from metaframe.io.sheets.reading.summary_rows import summary_lines


@frozen
class Axis:
    """The names along one side, and the words by which the corner cell may call them."""

    names: Names
    words: Sequence[str]

    def is_named_by(self, cell: Cell) -> bool:
        return key(re.split(r"[\\/(]| x ", cell.text)[0]) in map(key, self.words)

    def count(self, cells: list[Cell]) -> int:
        return sum(self.find(cell) is not None for cell in cells)

    def find(self, cell: Cell) -> str | None:
        return self.names.find(cell.text) or self.names.find(cell.split_unit()[0])


def find_grid(
    sheet: Sheet, down: Axis, across: Axis, errors: Errors, unit: str, advice: str, is_sparse: bool
) -> dict[tuple[str, str], Cell]:
    """Return the cells by their names in `down` and `across`, even if the sheet swaps these.

    If it `is_sparse`, a few figures may fit by chance, so only a line's label shows a total.
    """
    header = next((row for row in sorted(sheet.rows) if _is_header(sheet, row, down, across)), 0)
    if not header:
        layout = f"a row for each {down.names.noun} and a column for each {across.names.noun}"
        raise sheet.error(f"has no row of headings; it needs {layout}")
    top, rows = list(sheet.rows[header].values()), sheet.rows_below(header)
    corner = next((c for c in top if down.is_named_by(c) or across.is_named_by(c)), None)
    is_swapped = across.is_named_by(corner) if corner else down.count(top) > across.count(top)
    if is_swapped:
        down, across = across, down
    side = corner.column if corner else min(min(sheet.rows[row]) for row in [header, *rows])
    columns: dict[str, Cell] = {}
    top = [c for c in top if c.column != side and (across.find(c) or key(c.text) not in NOTES)]
    sides = [sheet.cell(row, side) for row in rows]
    sides = [c for c in sides if c.text or any(sheet.cell(c.row, each.column).text for each in top)]
    extra = _summaries(sides, top, down, across, is_sparse)
    if check_widths(sheet, header, [n for n in rows if sheet.cell(n, side) not in extra], errors):
        return {}
    for cell in [corner or sheet.cell(header, side), *top]:
        with errors.collect():
            if cell.text not in across.names.names:
                cell._replace(text=cell.split_unit()[1], fault="").unit(unit)
            if cell.column != side and cell not in extra:
                name = across.find(cell) or across.names.read(cell, f"delete this column{advice}")
                _claim(columns, name, cell)
    labels: dict[str, Cell] = {}
    for cell in (each for each in sides if each not in extra):
        with errors.collect():
            _claim(labels, down.names.read(cell, f"delete this row{advice}"), cell)
    return {
        (second, first) if is_swapped else (first, second): sheet.cell(label.row, heading.column)
        for first, label in labels.items()
        for second, heading in columns.items()
    }


def _summaries(
    sides: list[Cell], top: list[Cell], down: Axis, across: Axis, is_sparse: bool
) -> set[Cell]:
    """Return the labels of the rows and of the columns that are totals, averages or notes."""
    found = set[Cell]()

    def labels(lines: list[Line]) -> set[Cell]:
        for line in lines if is_sparse else ():
            line.is_complete |= bool(line.label.text and line.figures and not line.has_word)
        return {line.label for line in summary_lines(lines, are_named=False)}

    if not all(map(down.find, sides)):
        rows = [
            Line(a, {b.address: a.sheet.cell(a.row, b.column) for b in top}, bool(down.find(a)))
            for a in sides
        ]
        found |= labels(rows)
    if not all(map(across.find, top)):
        columns = [
            Line(
                b,
                {a.address: a.sheet.cell(a.row, b.column) for a in sides if a not in found},
                is_complete=bool(across.find(b)),
                is_column=True,
            )
            for b in top
        ]
        found |= labels(columns)
    return found


def _is_header(sheet: Sheet, row: int, *axes: Axis) -> bool:
    cells = [cell for cell in sheet.rows[row].values() if cell.text]
    if len(cells) == 1:  # A title, unless it is the only name, beside an empty corner.
        return any(axis.names.find(cells[0].text) for axis in axes) and cells[0].column > 1
    return any(axis.count(cells) or any(map(axis.is_named_by, cells)) for axis in axes)


def _claim(taken: dict[str, Cell], name: str, cell: Cell) -> None:
    if (first := taken.setdefault(name, cell)) is not cell:
        raise cell.error(f"{name!r} is in {first.address} too; keep only one")
