"""Lay out the object of a file as plain data, and as sheets."""

import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import attrs

from metaframe.io.sheets.cells.units import CLOCK, SHARES
from metaframe.io.sheets.cells.words import EMPTY_LIST
from metaframe.io.sheets.schema.declarations import Column, Table
from metaframe.io.sheets.schema.layout import (
    ABOUT,
    NAME,
    VALUE,
    columns_of,
    table_columns,
    tables_of,
)
from metaframe.io.sheets.writing.files import OutputSheet, Value, text_of


def plain_data(value: Any) -> Any:
    """Return the dicts, lists and scalars that TOML would hold. None is left out."""
    if attrs.has(kind := type(value)):
        fields = [(each, getattr(value, each.name)) for each in attrs.fields(kind) if each.init]
        # No file holds infinity. Where it is the default, leaving it out says the same.
        value = {f.alias: v for f, v in fields if not (v == f.default == math.inf)}
    if isinstance(value, Mapping):
        return {key: plain_data(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [plain_data(item) for item in value]
    return value.as_posix() if isinstance(value, Path) else value


def output_sheets(
    value: Any, stamp: Mapping[str, Any], notes: Sequence[str]
) -> Iterator[OutputSheet]:
    """Yield a sheet for each table that is not None, and then About, which starts with `stamp`."""
    data, tables = plain_data(value), tables_of(type(value))
    rows = {name: _rows(table, data[name]) for name, table in tables.items() if name in data}

    def units(name: str) -> dict[str, str]:
        source = VALUE if tables[name].has_plain_values else "unit"
        return {str(row[NAME]): str(row.get(source, "")) for row in rows.get(name, ())}

    for name in rows:
        table, columns = tables[name], table_columns(tables[name], units)
        if table.grid:
            names = [list(units(each.refers_to)) for each in columns[:2]]
            yield _grid(table, columns, rows[name], *names)
            continue
        if table.written:
            columns = [each for field in table.written for each in columns if each.path[0] == field]
        cells = [[_shown(row, column) for column in columns] for row in rows[name]]
        menus = {column.title: column.choices for column in columns if not column.is_list}
        yield OutputSheet(table.title, [each.title for each in columns], cells, table.notes, menus)
    lines = [[label.capitalize(), entry] for label, entry in stamp.items()]
    lines += [[each.title, _shown(data, each)] for each in columns_of(type(value), units, tables)]
    yield OutputSheet(ABOUT, ["Setting", "Value"], lines, notes)


def _grid(
    table: Table, columns: list[Column], rows: list[Any], side: list[str], top: list[str]
) -> OutputSheet:
    down, across, value = columns
    cells = {(row[down.name], row[across.name]): _shown(row, value) for row in rows}
    corner = attrs.evolve(value, heading=f"{down.heading} / {across.heading}").title
    lines = [[first, *(cells.get((first, second)) for second in top)] for first in side]
    return OutputSheet(table.title, [corner, *top], lines, table.notes)


def _rows(table: Table, data: Any) -> list[dict[str, Any]]:
    if not table.key_class:
        return list(data)
    return [
        {NAME: key} | ({VALUE: row} if table.has_plain_values else row) for key, row in data.items()
    ]


def _shown(data: Any, column: Column) -> Value:
    for step in column.path:
        data = None if data is None else data.get(step)
    return _shown_value(data, column)


def _shown_value(value: Any, column: Column) -> Value:
    if isinstance(value, list):
        separator = "; " if column.kind in (int, float) else ", "
        texts = [text_of(_shown_value(each, column)) for each in value]
        return separator.join(texts) or EMPTY_LIST[0]
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float) and column.unit == CLOCK:
        return "{:02}:{:02}".format(*divmod(round(60 * value), 60))
    if isinstance(value, int | float):
        # Multiplying 0.07 by 100 would give 7.000000000000001.
        return Decimal(str(value)).scaleb(2) if column.unit in SHARES else value
    return None if value is None else str(value)
