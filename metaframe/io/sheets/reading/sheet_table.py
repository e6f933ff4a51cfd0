"""Find a table in a sheet by its headings, under any title, and give its rows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from metaframe.core.errors import Errors
from metaframe.io.sheets.cells.cell import Cell, Sheet, figure_in
from metaframe.io.sheets.cells.names import Names
from metaframe.io.sheets.cells.units import COMMON_UNITS, CONCENTRATION
from metaframe.io.sheets.reading.headings import Headings
from metaframe.io.sheets.reading.lines import lines_of
from metaframe.io.sheets.reading.rows import Row
from metaframe.io.sheets.reading.summary_rows import summary_lines
from metaframe.io.sheets.schema.declarations import Column
from metaframe.io.sheets.schema.layout import NAME, columns_of

MAX_CELLS = 10_000_000


class SheetTable:
    """The table in one sheet. Use it for a file of one table, such as a solution.

    Args:
        sheet: The sheet, as `read_sheet` gives it.
        columns: The attrs class whose fields are the columns.
        errors: Where errors in the headings and in the rows are collected. Call its `check`
            method when you have read all the rows.

    Raises:
        InputError: The sheet has no row of headings, or is too large.

    Attributes:
        header: The number of the last row of the headings.
        headings: The heading cell of each column that was found, by field.
    """

    def __init__(self, sheet: Sheet, columns: type | Iterable[Column], errors: Errors) -> None:
        declared = columns_of(columns, lambda _: {}) if isinstance(columns, type) else columns
        self._sheet, self._errors, self._found = sheet, errors, Headings(declared, errors)
        row, before = self._find_header(), len(errors)
        units = self._units_below(row)
        self.header, self.headings = row + bool(units), self._found.cells
        self._found.assign(sheet.rows[row].values(), units)
        rows = sheet.rows_below(self.header)
        if len(rows) * len(sheet.rows[row]) > MAX_CELLS:
            raise sheet.error(f"is over the limit of {MAX_CELLS:,} rows x columns")
        self._found.read_limits_and_counts(self._below)
        self._found.share_percent(self._below)
        for cell in list(self._found.unknown):
            self._found.refuse_overlooked(cell, self._below(cell))
        for column in self._found.check_unknown("column"):
            others = "; its unit may also be (g/t) or (ppm)" * (column.unit == CONCENTRATION)
            errors.add(sheet.error(f"row {row} needs the heading {column.title!r}{others}"))
        self._first_row, self._is_whole = row, len(errors) == before

    def rows(
        self,
        names: Mapping[str, Names] | None = None,
        *,
        are_keys: bool = False,
        are_unique: bool = True,
    ) -> Iterator[Row]:
        """Yield each row that has anything in the table's columns.

        Totals, averages and notes are left out, each with a warning.

        Args:
            names: For each table that a column refers to, its names. Without them, any will do.
            are_keys: Whether the rows' names are the keys of a mapping, such as `Total Fe`. A word
                in such a name is no sign of a total.
            are_unique: Whether each row has a name of its own. If not, no valid row is a total.
        """
        sheet, found, known = self._sheet, self._found, {} if names is None else names
        rows = {}
        for number in sheet.rows_below(self.header):
            cells = {name: sheet.cell(number, at.column) for name, at in self.headings.items()}
            if any(cell.text for cell in cells.values()):
                rows[number] = Row(cells, found.units, self._errors, found.columns, known)
                rows[number].is_valid = self._is_whole
        left_out = self._summary_rows(rows, are_keys, are_unique) if rows else ()
        others = [number for number in sheet.rows_below(self._first_row) if number not in left_out]
        for number in check_widths(sheet, self._first_row, others, self._errors) & rows.keys():
            # Its values are in the wrong columns, so their errors would only mislead.
            rows[number].errors, rows[number].is_valid = Errors(), False
        yield from (row for number, row in rows.items() if number not in left_out)

    def _below(self, heading: Cell) -> list[Cell]:
        return [self._sheet.cell(n, heading.column) for n in self._sheet.rows_below(self.header)]

    def _summary_rows(self, rows: Mapping[int, Row], are_keys: bool, are_unique: bool) -> set[int]:
        given = [each for name, each in self._found.columns.items() if name in self.headings]
        given.sort(key=lambda column: (column.name != NAME, column.kind in (int, float)))
        lines = [*lines_of(rows, given)]
        are_named = are_unique and given[0].name == NAME
        return {line.label.row for line in summary_lines(lines, are_named, are_keys)}

    def _find_header(self) -> int:
        """Return the row near the top that has the most known headings."""
        rows = self._sheet.rows
        counts = {row: self._found.count(rows[row].values()) for row in sorted(rows)[:50]}
        if not any(counts.values()):
            titles = {each.title: each.needs_heading for each in self._found.columns.values()}
            needed = [*filter(titles.get, titles)] or titles
            raise self._sheet.error(f"has no row of headings; it needs {', '.join(needed)}")
        return max(counts, key=counts.__getitem__)

    def _units_below(self, row: int) -> dict[Cell, Cell]:
        """Return the cell below each heading, if that row has nothing but units."""
        known = {"-", *COMMON_UNITS, *(c.unit.lower() for c in self._found.columns.values())}
        below = [cell for cell in self._sheet.rows.get(row + 1, {}).values() if cell.text]
        units = {self._sheet.cell(row, cell.column): cell for cell in below}
        for heading, cell in units.items():
            column = self._found.match(heading)[0]
            is_name = column and column.kind is str and column.needs_value and cell.text != "-"
            if is_name or cell.text.strip("()[]").lower() not in known:  # S may be a name.
                return {}
        return units


def has_headings(sheet: Sheet, columns: Iterable[Column]) -> bool:
    """Tell a table from a grid, which has a heading only in its corner."""
    found = Headings(columns, Errors())
    return any(found.count(sheet.rows[row].values()) > 1 for row in sorted(sheet.rows)[:50])


def check_widths(sheet: Sheet, header: int, rows: Sequence[int], errors: Errors) -> set[int]:
    """Refuse and return the CSV rows that are longer than the header.

    An unquoted decimal comma shifts a row. Other numbers with no heading get a warning.
    """
    headed = sheet.rows[header]
    cells = (cell for row in rows for cell in sheet.rows[row].values() if cell.column not in headed)
    for column in sorted({cell.column for cell in cells if figure_in(cell) is not None}):
        if min(headed) < column <= sheet.widths.get(header, column):
            address = sheet.cell(header, column).address
            sheet.warn(f"the numbers below {address} are left out, as they have no heading")
    if not sheet.delimiter:
        return set()
    is_uneven = sheet.delimiter == "," and len({sheet.widths[row] for row in rows}) > 1
    lasts = {row: sheet.widths[row] if is_uneven else max(sheet.rows[row]) for row in rows}
    too_long = {row: last for row, last in lasts.items() if last > sheet.widths[header]}
    for row, last in too_long.items():
        hint = f"add a heading, or put quotes around a value that has {sheet.delimiter!r} in it"
        errors.add(sheet.cell(row, last).error(f"the row is longer than the header; {hint}"))
    return set(too_long)
