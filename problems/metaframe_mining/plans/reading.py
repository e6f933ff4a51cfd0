"""Read the table of a plan that a planner may have edited, for a mine that may have changed."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from metaframe import Errors, InputError, check_format
from metaframe.tables import Cell, Names, Sheet, SheetTable

MOST_ERRORS = 100


class EditedPlan(dict[str, Any]):
    """A plan that was read from a table, with an error for each cell that does not fit the mine.

    To score the plan, these are errors. A search may still start from the rest of it.
    """

    misfits: Sequence[InputError] = ()


def check_fit(data: object) -> object:
    """Raise the misfits of an `EditedPlan`, and return any other data as it is."""
    errors = Errors()
    for error in data.misfits if isinstance(data, EditedPlan) else ():
        errors.add(error)
    errors.check()
    return data


def check_stamp(sheet: Sheet, kind: str, version: int) -> None:
    """Refuse a newer format. A table that a planner typed has no stamp, and is accepted."""
    for row in sheet.rows.values():
        if stamp := re.match(rf"\W*metaframe {kind} format (\d{{1,9}})\b", row[min(row)].text):
            check_format(int(stamp[1]), version)


def check_order(sheet: Sheet, table: SheetTable, fields: Sequence[str], what: str) -> None:
    """Refuse rows above the headings, where sorting may put them. They would pass for a title.

    Such a row has something in each of the `fields`, and a whole number in the last.
    """
    columns = [table.headings[name].column for name in fields]
    for row in sorted(each for each in sheet.rows if each < table.header):
        cells = [sheet.cell(row, column) for column in columns]
        if all(cell.text for cell in cells) and cells[-1].text.isdecimal():
            raise cells[0].error(f"{what} above the headings; move row {table.header} up")


def note_unknown(cells: Mapping[Cell, Names], errors: list[InputError]) -> None:
    """Add an error to the list for each cell with a name that the mine lacks."""
    for cell, names in cells.items():
        if cell.text and len(errors) < MOST_ERRORS:
            try:
                names.read(cell)
            except InputError as error:
                errors.append(error)


def name_in(cell: Cell, names: Names) -> str:
    """Return the name as the mine spells it, or as it stands if the mine lacks it."""
    if not (text := cell.read(str)):
        raise cell.error(f"name the {names.noun} here")
    return names.find(text) or text


def whole_number(cell: Cell, what: str, least: int, most: int) -> int:
    """`what` starts the error's sentence, as in "trips are"."""
    if not ((count := cell.number()).is_integer() and least <= count <= most):
        raise cell.error(f"{what} a whole number from {least} to {most:,}, not {cell.text[:40]}")
    return int(count)
