"""Checks on the names and the figures of a mine's parts."""

from typing import Any

from metaframe import InputError, within
from metaframe.tables import Cell, column, tidy_name

amount = within(0, 1e9)
fraction = within(0, 1)


def valid_name(_: object, __: object, name: str) -> None:
    if not name.strip() or not name.isprintable() or len(name) > 200:
        raise InputError(f"{name[:40]!r} is no name: use 1 to 200 printable characters", "name")


def read_name(cell: Cell) -> str:
    """Check a name as it is read, so that the other tables are not asked to repeat a bad one."""
    valid_name(None, None, name := tidy_name(cell.text))
    return name


def check_order(low: float, high: float | None, place: str) -> None:
    if high is not None and low > high:
        raise InputError(f"the minimum, {low:g}, is above the maximum, {high:g}", place)


def name_column(synonyms: str, fallbacks: str = "") -> Any:
    """Declare the field that names a part of a mine."""
    return column("Name", synonyms, fallbacks=fallbacks, read=read_name, validator=valid_name)
