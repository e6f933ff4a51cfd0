"""Check the names in TOML data: each is given once, and each reference leads to one."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from metaframe.core.errors import Errors, InputError, unknown
from metaframe.io.sheets.cells.names import check_name
from metaframe.io.sheets.schema.declarations import DECLARATION, Table
from metaframe.io.sheets.schema.layout import NAME, VALUE, fields_of, is_list, is_mapping, item_type

Reference = tuple[str, object, str]
"""The table that is referred to, the name, and the place of the name."""


def check_names(kind: type, tables: Mapping[str, Table], data: Any, errors: Errors) -> None:
    """Data of the wrong shape is passed over, since `parse` reports it."""
    names: dict[str, dict[str, str]] = {}
    for field, table in tables.items():
        rows = data.get(field, None if table.is_required else [])
        if isinstance(rows, dict | list):
            table.check_length(len(rows), field)
            names[field] = first = dict[str, str]()
            for key, row, place in _items(rows, field):
                name = key if table.key_class else row.get(NAME) if isinstance(row, dict) else None
                with errors.collect():
                    check_name(str(name), field if table.key_class else f"{place}.{NAME}")
                is_repeat = name is not None and first.setdefault(str(name), place) != place
                if is_repeat and table.unique:
                    cause = f"{name!r} is in {first[str(name)]} too; rename or remove one"
                    errors.add(InputError(cause, f"{place}.{NAME}"))
    for field, name, place in _file_references(kind, tables, data):
        if field in names and isinstance(name, str | int) and str(name) not in names[field]:
            errors.add(InputError(unknown(tables[field].noun, name, names[field]), place))


def _file_references(kind: type, tables: Mapping[str, Table], data: Any) -> Iterator[Reference]:
    yield from _references(kind, data, "")
    for field, table in tables.items():
        for key, value, place in _items(data.get(field), field) if table.key_class else ():
            yield from _field_references(table.key_class, NAME, key, place)
            if table.has_plain_values:
                yield from _field_references(table.row, VALUE, value, place)


def _references(kind: Any, data: Any, place: str) -> Iterator[Reference]:
    for key, value, inner in _items(data, place):
        if is_list(kind) or is_mapping(kind):
            yield from _references(item_type(kind), value, inner)
        elif attrs.has(kind) and key in fields_of(kind):
            yield from _field_references(kind, key, value, inner)


def _field_references(kind: type, name: str, value: Any, place: str) -> Iterator[Reference]:
    field, hint = fields_of(kind)[name]
    if table := getattr(field.metadata.get(DECLARATION), "refers_to", ""):
        for each in value if isinstance(value, list | dict) else [value]:
            yield table, each, place
    yield from _references(hint, value, place)


def _items(data: Any, place: str) -> list[tuple[Any, Any, str]]:
    """Return the key, the value and the place of each item of a table or a list."""
    if isinstance(data, dict):
        return [(key, value, f"{place}.{key}".removeprefix(".")) for key, value in data.items()]
    return [(n, v, f"{place}[{n}]") for n, v in enumerate(data)] if isinstance(data, list) else []
