"""Turn a cell into the value of its column."""

import re
from decimal import Decimal
from typing import Any, Literal, get_args, get_origin

from metaframe.io.sheets.cells.cell import Cell, RepeatableError, figure_in
from metaframe.io.sheets.cells.names import Names, check_name, tidy_name
from metaframe.io.sheets.cells.numbers import parse_fraction
from metaframe.io.sheets.cells.units import CLOCK, CONCENTRATION, PER_MILLION, SHARES
from metaframe.io.sheets.cells.words import DASHES, EMPTY_LIST, WHOLE_LIST, key, plain
from metaframe.io.sheets.schema.declarations import Column
from metaframe.io.sheets.schema.layout import NAME

SEPARATORS = ";", r"\n", r"\n|[/+&|]|\s(?:and|or|e|ou)\s", r"\s"
"""What may stand between names, from the surest to the least sure."""
TIME_OF_DAY = re.compile(
    r"(?P<hours>[01]?\d|2[0-3])(h|[:h](?P<minutes>[0-5]\d)(:00)?)?(\s?(?P<half>[ap])\.?m\.?)?"
)


def read_value(cell: Cell, column: Column, unit: str, names: Names | None) -> Any:
    """`unit` is the one that the sheet states, and `names` are those that the column refers to."""
    if read := column.read:
        return cell.read(lambda _: read(cell))
    if not column.is_list:
        return _read_item(cell._replace(text=names.read(cell)) if names else cell, column, unit)
    if names and cell.read(names.find):
        texts = [cell.text]
    elif cell.read(plain) in EMPTY_LIST:
        texts = []
    elif names and cell.text in DASHES:
        raise cell.error(f"a dash could mean every {names.noun} or none; write all or none")
    elif names and _is_whole_list(cell, column):
        texts = [*names.names]
    else:  # Between digits, a comma may be a decimal mark.
        texts = re.split(r";|,\s" if column.kind in (int, float) else "[,;]", cell.text)
        texts = [name for text in texts for name in _names_in(text, names)] if names else texts
    cells = [cell._replace(text=text.strip()) for text in texts if text.strip() or not any(texts)]
    if names:
        cells = [each._replace(text=names.read(each, "take it off this list")) for each in cells]
    return [_read_item(each, column, unit) for each in cells]


def _is_whole_list(cell: Cell, column: Column) -> bool:
    """`all` and `all loaders` are the whole list, but `all but one` is not."""
    first, _, rest = cell.words.partition(" ")
    nouns = "", *map(key, column.spellings)
    return cell.text == "*" or (first in WHOLE_LIST and key(re.sub("^[ao]s ", "", rest)) in nouns)


def _names_in(text: str, names: Names) -> list[str]:
    """Split `A and B`, `A/B` or `A B`, but only if that gives known names and the whole is none."""
    for between in SEPARATORS:
        parts = [part for part in re.split(between, text) if part.strip()]
        if parts and all(map(names.find, parts)):
            return parts
    return [text]


def _read_item(cell: Cell, column: Column, unit: str) -> Any:
    if column.kind is bool:
        return cell.yes_or_no()
    if column.unit == CLOCK:
        return _read_clock(cell)
    if column.unit == CONCENTRATION and (found := _per_million(cell, unit)) is not None:
        return found
    if column.unit in SHARES:
        return _read_share(cell, column, unit)
    if column.kind is float:
        return cell.number(column.unit)
    if column.kind is int:
        if not (number := cell.number(column.unit, "large")).is_integer() or abs(number) >= 2**53:
            raise cell.error(f"must be a whole number of at most 15 digits, not {cell.text[:40]}")
        return int(number)
    if get_origin(column.kind) is Literal:
        return _read_choice(cell, column)
    if column.name == NAME:
        (cell := cell._replace(text=tidy_name(cell.text))).read(check_name)
    return cell.read(str).replace("\N{NO-BREAK SPACE}", " ")


def _read_clock(cell: Cell) -> float:
    """Read 6, 06:30, 6h30 or 6:30 PM as hours. 6.30 is refused, as it could mean two times."""
    if not (found := TIME_OF_DAY.fullmatch(cell.text.lower())):
        raise cell.error(f"write a time such as 06:30, not {cell.text[:40]!r}")
    hours, half = int(found["hours"]), found["half"]
    return (hours % 12 + 12 * (half == "p") if half else hours) + int(found["minutes"] or 0) / 60


def _read_share(cell: Cell, column: Column, unit: str) -> float:
    if unit == "%" or "%" in cell.text or (figure_in(cell) or 0) <= 1:
        return cell.read(lambda text: parse_fraction(text, in_percent=unit == "%"))
    hint = "for percentages, add (%) to the column's heading"
    hint += "; or add (g/t) or (ppm)" * (column.unit == CONCENTRATION)
    cause = f"must be a fraction from 0 to 1, not {cell.text[:40]}; {hint}"
    error = RepeatableError(cause, cell.error(cause).place)
    error.mistake = cell.sheet.place, column.name
    raise error


def _per_million(cell: Cell, unit: str) -> float | None:
    """Read g/t or ppm as a fraction. Return None if neither the cell nor its column has them."""
    unit = next((each for each in PER_MILLION if cell.text.lower().endswith(each)), unit)
    if unit not in PER_MILLION:
        return None
    if not 0 <= (number := cell.number(unit, "small" if unit == "g/t" else None)) <= 1e6:
        raise cell.error(f"must be from 0 to 1,000,000 {unit}, not {number:g}")
    return float(Decimal(f"{number:.15g}").scaleb(-6))  # A spreadsheet shows 15 digits.


def _read_choice(cell: Cell, column: Column) -> Any:
    words = {str(each): each for each in get_args(column.kind)} | dict(column.translations)
    if cell.read(str) in words:
        return words[cell.text]
    # Signs are not dropped from numbers and symbols, which differ by them.
    alike = {
        value for word, value in words.items() if word[:1].isalpha() and plain(word) == cell.words
    }
    if len(alike) == 1:
        return alike.pop()
    others = f" ({' or '.join(column.translations)})" if column.translations else ""
    raise cell.error(f"write {' or '.join(column.choices)}{others}, not {cell.text[:40]!r}")
