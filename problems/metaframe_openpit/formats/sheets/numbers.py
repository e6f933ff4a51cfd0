"""Reads numbers with either decimal mark, and refuses those that could mean two things."""

import math
import re
from decimal import Decimal
from typing import Literal

from metaframe_openpit.formats.sheets.cells import Cell, Sheet

Usually = Literal["large", "small"] | None

EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
"""1.200 is 1200 in Brazil, and 1.2 in Britain."""
NOTATIONS = {
    mark: re.compile(
        rf"[-+]?(([0-9]+|[1-9][0-9]{{0,2}}(?P<gap>[{other}\s'\u2019])[0-9]{{3}}((?P=gap)[0-9]{{3}})*)"
        rf"([{mark}][0-9]*)?|[{mark}][0-9]+)([eE][-+]?[0-9]{{1,3}})?"
    )
    for mark, other in (".,", ",.")
}


def number(cell: Cell, unit: str = "", usually: Usually = None) -> float:
    """Read a number, which may be followed by its `unit`.

    The other numbers of the file settle what `1.200` means. But they are not trusted to make it
    1.2 where values are `usually` large, or 1200 where they are small.
    """
    text = cell.read()
    if "%" in text:
        wanted = f"a number in {unit}" if unit else "a plain number"
        raise cell.error(f"{text[:40]!r} is a percentage; write {wanted}, not formatted as %")
    if cell.is_number:
        return float(text)
    if unit and text.lower().endswith(unit):
        text = text[: -len(unit)].rstrip()
    if not (either := EITHER.fullmatch(text)):
        return float(_decimal(cell, text))
    whole, split = text.replace(either[1], ""), text.replace(",", ".")
    marks = _decimal_marks(cell.sheet)
    if marks == {either[1]} and usually != "large":
        return float(split)
    if len(marks) == 1 and either[1] not in marks and usually != "small":
        return float(whole)
    decimal = text.rstrip("0").rstrip(".,") if text.endswith("0") else f"{text}0"
    raise cell.error(f"{text!r} could be {whole} or {float(split):g}; write {whole} or {decimal}")


def fraction(cell: Cell, in_percent: bool) -> float:
    """Read `62%`, `62` if it is `in_percent`, or else `0.62`. Its size never tells the unit."""
    text = cell.read()
    is_percent = in_percent or text.endswith("%")
    value = _decimal(cell, text.removesuffix("%").rstrip())
    share = float(value.scaleb(-2) if is_percent else value)
    if is_percent and not 0 <= share <= 1:
        raise cell.error(f"must be from 0% to 100%, not {float(value):g}%")
    if not 0 <= share <= 1:
        mend = "for percentages, add (%) to the column's heading"
        raise cell.error(f"must be a fraction from 0 to 1, not {text[:40]}; {mend}")
    return share


def looks_like_a_number(text: str) -> bool:
    return bool(_marks_of(text.removesuffix("%").rstrip()))


def _decimal(cell: Cell, text: str) -> Decimal:
    """Where the only mark could be either, it is the decimal one."""
    text = text.replace("\N{MINUS SIGN}", "-")
    if not (marks := _marks_of(text)):
        found = f"not {cell.text[:40]!r}" if cell.text else "as it is empty"
        raise cell.error(f"write a number here, {found}")
    mark = "," if marks == {","} or (len(marks) == 2 and "," in text) else "."
    value = Decimal(re.sub(rf"[^-+0-9eE{mark}]", "", text).replace(",", "."))
    if not math.isfinite(value):
        raise cell.error(f"{cell.text[:40]!r} is too large")
    return value


def _marks_of(text: str) -> set[str]:
    """The decimal marks with which the text is a number."""
    return {mark for mark, notation in NOTATIONS.items() if notation.fullmatch(text)}


def _decimal_marks(sheet: Sheet) -> set[str]:
    """Those that the sheet and its peers use beyond doubt, in numbers that are stored as text."""
    if sheet.decimal_marks is None:
        rows = [row for peer in sheet.peers or [sheet] for row in peer.rows.values()]
        texts = {cell.text for row in rows for cell in row.values() if not cell.is_number}
        options = (_marks_of(text.removesuffix("%").rstrip()) for text in texts)
        sheet.decimal_marks = {marks.pop() for marks in options if len(marks) == 1}
    return sheet.decimal_marks
