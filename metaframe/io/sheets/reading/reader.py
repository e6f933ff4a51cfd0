"""Read the declared tables from a workbook or a folder of CSV files."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from attrs import evolve

from metaframe.core.errors import Errors, InputError
from metaframe.io.sheets.cells.cell import Cell
from metaframe.io.sheets.cells.names import Names
from metaframe.io.sheets.cells.units import OF_NAME, checked_unit
from metaframe.io.sheets.cells.words import is_blank
from metaframe.io.sheets.reading.about import SYNONYMS, check_about, read_settings
from metaframe.io.sheets.reading.cell_errors import TableErrors
from metaframe.io.sheets.reading.finding_sheets import find_sheets
from metaframe.io.sheets.reading.grids import Axis, find_grid
from metaframe.io.sheets.reading.rows import Row
from metaframe.io.sheets.reading.sheet_table import SheetTable, has_headings
from metaframe.io.sheets.schema.declarations import Column, Table
from metaframe.io.sheets.schema.layout import (
    ABOUT,
    NAME,
    VALUE,
    columns_of,
    fields_of,
    table_columns,
    tables_of,
)

SPARE_ROWS = 100


class TableReader:
    """The tables of one workbook or folder, as `TableFormat.open` gives them.

    Use it where rows need code of your own. A row with an error still lends its name to the other
    tables, so that one mistake is reported once. A table is named by its field.

    Args:
        path: The workbook or the folder.
        kind: The attrs class of the whole file.
        problem: The name of the problem, or an empty text to accept any.
        version: The newest format version that can be read.
        noun: What messages call the file.

    Attributes:
        errors: The errors so far. Call its `check` method to raise them.
        sheets: The `Sheet` of each table that the file has.
        names: The `Names` in each table whose rows have been asked for. References use them.
    """

    def __init__(self, path: Path, kind: type, problem: str, version: int, noun: str) -> None:
        self.errors: Errors = TableErrors()
        self.names: dict[str, Names] = {}
        self._kind, self._tables = kind, tables_of(kind)
        self._rows: dict[str, list[Row]] = {}
        settings = list(columns_of(kind, lambda _: {}, skip=self._tables))
        is_required = any(column.needs_value for column in settings)
        about = Table(ABOUT, SYNONYMS, row=kind, is_required=is_required)
        tables = self._tables | {ABOUT: about if settings else Table(ABOUT, is_required=False)}
        self.sheets = find_sheets(path, tables, noun, self.errors)
        if ABOUT in self.sheets:
            check_about(self.sheets[ABOUT], version, problem)

    def rows(self, table: str) -> list[Row]:
        """Return the rows of a `table`, without totals and rows whose name is bad or repeated.

        Args:
            table: The table's field name.
        """
        if table not in self._rows:
            self._rows[table] = []
            columns = table_columns(self._tables[table], self._units)
            if sheet := self.sheets.get(table):
                # Titles and notes take some rows too.
                self._tables[table].check_length(len(sheet.rows) - SPARE_ROWS, sheet.place)
                with self.errors.collect():
                    if self._tables[table].grid and not has_headings(sheet, columns):
                        rows = self._grid_rows(table, columns)
                    else:
                        found = SheetTable(sheet, columns, self.errors)
                        rows = list(self._checked_rows(table, found, columns))
                    self._tables[table].check_length(len(rows), sheet.place)
                    self._rows[table] = self._with_own_units(rows, columns)
            elif not self._tables[table].is_required:
                self.names[table] = Names(self._tables[table].noun, ())
            self._read_referred(columns)
        return self._rows[table]

    def grid(
        self, table: str, down: str, across: str, unit: str = "", advice: str = ""
    ) -> dict[tuple[str, str], Cell]:
        """Read a sheet that has names down its side and across its top, either way round.

        Args:
            table: The table to read. The file must have its sheet.
            down: The table whose `names` are down the side.
            across: The table whose `names` are across the top.
            unit: The unit of the cells, if any. A heading with another is refused.
            advice: What else to do about an unknown name, such as "add the truck 'T9'".

        Returns:
            The cells, each by its name in `down` and its name in `across`.

        Raises:
            InputError: The sheet has no row of headings.
        """
        sheet, advice = self.sheets[table], advice and f", and {advice}"
        axes, is_sparse = (self._axis(down), self._axis(across)), self._tables[table].grid
        return find_grid(sheet, *axes, self.errors, unit, advice, is_sparse)

    def build(self) -> Any:
        """Return the object of the whole file, or raise an `InputError` with all the errors."""
        tables, places = {}, {}
        for name, table in self._tables.items():
            rows = self.rows(name)
            items = [row.build(table.row) for row in rows]
            if table.key_class:
                keys = [row.value(NAME) for row in rows]
                values = (
                    [item and getattr(item, VALUE) for item in items]
                    if table.has_plain_values
                    else items
                )
                tables[name] = dict(zip(keys, values, strict=True))
                places[name] = {f".{key}": row for key, row in zip(keys, rows, strict=True)}
            else:
                tables[name] = table.container(items)
                places[name] = {f"[{n}]": row for n, row in enumerate(rows)}
        columns = list(columns_of(self._kind, self._units, skip=self._tables))
        self._read_referred(columns)
        settings = read_settings(self.sheets.get(ABOUT), columns, self.names, self.errors)
        settings.sheets, settings.rows, settings.is_valid = self.sheets, places, not self.errors
        given = {name: tables[name] for name in tables if name in self.sheets and not self.errors}
        built = settings.build(self._kind, **given)
        self.errors.check()
        return built

    def _checked_rows(self, name: str, found: SheetTable, columns: list[Column]) -> Iterator[Row]:
        table, first = self._tables[name], dict[str, Cell]()
        self._read_referred(columns[:1])
        if not (table.unique and any(each.name == NAME and each.needs_value for each in columns)):
            yield from found.rows(self.names, are_unique=table.unique)
        elif NAME in found.headings:
            rows = [*found.rows(self.names, are_keys=bool(table.key_class))]
            for row in rows:
                if (cell := row.cells[NAME]).is_empty:
                    row.refuse(NAME, "is empty; give the row a name, or clear it")
                elif (key := row.value(NAME)) is None:
                    continue
                elif (other := first.setdefault(str(key), cell)) is not cell:
                    row.refuse(NAME, f"{key!r} is in {other.address} too; rename or remove one")
                else:
                    yield row
            self.names[name] = Names(table.noun, first, is_complete=len(first) == len(rows))

    def _grid_rows(self, table: str, columns: list[Column]) -> list[Row]:
        """Make a row of each cell that has a value."""
        self._read_referred(columns)
        down, across, value = columns
        if not {down.refers_to, across.refers_to} <= self.names.keys():
            return []  # That table has had its error.
        by_name, rows = {each.name: each for each in columns}, []
        for pair, cell in self.grid(table, down.refers_to, across.refers_to, value.unit).items():
            if cell.fault or not is_blank(cell.text):
                cells = [*(cell._replace(text=name, fault="") for name in pair), cell]
                given = dict(zip(by_name, cells, strict=True))
                rows.append(Row(given, {}, self.errors, by_name, self.names))
        return rows

    def _with_own_units(self, rows: list[Row], columns: list[Column]) -> list[Row]:
        """Read the columns in `{unit}` in the unit of the name that each row refers to."""
        if not (own := [each for each in columns if each.unit == OF_NAME]):
            return rows
        self._read_referred(columns)
        units = {each.name: self._units(each.refers_to) for each in columns if each.refers_to}
        result = []
        for row in rows:
            unit = next(filter(None, (units[name].get(row.value(name)) for name in units)), "")
            in_unit = [*columns, *(evolve(each, unit=unit) for each in own)]
            result.append(row := evolve(row, columns={each.name: each for each in in_unit}))
            stated = {c.name: row.units.get(c.name, "") for c in own if row.given(c.name)}
            stated |= {"unit": cell.text} if (cell := row.given("unit")) else {}
            for name, written in stated.items():
                try:
                    checked_unit(written, unit)
                except InputError as error:
                    row.refuse(name, error.cause)
        return result

    def _read_referred(self, columns: list[Column]) -> None:
        for column in columns:
            if column.refers_to:
                self.rows(column.refers_to)

    def _units(self, table: str) -> dict[str, str]:
        """A table states units in a column `unit`, or as the plain values of a mapping."""
        source = VALUE if self._tables[table].has_plain_values else "unit"
        has_units = source in fields_of(self._tables[table].row)
        rows = self.rows(table)
        return {str(r.value(NAME)): str((has_units and r.value(source)) or "") for r in rows}

    def _axis(self, table: str) -> Axis:
        columns = table_columns(self._tables[table], lambda _: {})
        words = next(each.synonyms for each in columns if each.name == NAME)
        words = [word for word in words if word not in (NAME, "nome")]  # These fit either side.
        return Axis(self.names[table], [self._tables[table].noun, table, *words])
