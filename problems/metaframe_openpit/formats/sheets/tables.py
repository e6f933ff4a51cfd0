"""Finds a table in a sheet by its headings, in any order and under any title."""

import re
from collections.abc import Iterable, Iterator, Sequence

from attrs import frozen

from metaframe import Errors, nearest
from metaframe_openpit.formats.sheets.cells import Cell, Sheet
from metaframe_openpit.formats.sheets.words import is_total, key, look_like_availability

NOTES = {"note", "notes", "comment", "comments", "remarks", "description"}
NOTES |= {"nota", "notas", "obs", "observacao", "observacoes", "comentarios", "descricao"}
SPELLINGS = {
    "t/h": {"t/h", "t/hr", "tph", "ton/h", "t/hora", "ton/hora", "tonnes/h", "toneladas/hora"},
    "t": {"t", "ton", "tonnes", "toneladas"},
    "min": {"min", "mins", "minutes", "minutos"},
    "%": {"%", "percent", "pct", "wt%", "porcento"},
    "fraction": {"fraction", "fração", "fracao", "0-1"},
}
WITH_UNIT = [
    re.compile(r"(?P<name>.*)[(\[](?:em |in )?(?P<unit>[^()\[\]]*)[)\]]", re.IGNORECASE),
    re.compile(r"(?P<name>.*?)(?:,| em| in)? ?(?P<unit>%)", re.IGNORECASE),
    re.compile(r"(?P<unit>%)(?P<name>.*)"),
    re.compile(
        r"(?P<name>.*?)(?:,| em| in)?[ _](?P<unit>\S+/\S+|tph|t|min|minutes|minutos|pct|ppm)",
        re.IGNORECASE,
    ),
]


@frozen
class Column:
    """`name` is for the code, `heading` is written, and `aliases`, split at commas, are read too.

    A column with a `unit` is refused under any other; `%` also allows fractions. The
    `stand_ins` are vaguer headings, which are read only if no other gives the column.
    """

    name: str
    heading: str
    aliases: str = ""
    unit: str = ""
    required: bool = False
    stand_ins: str = ""

    @property
    def title(self) -> str:
        return f"{self.heading} ({self.unit})" if self.unit else self.heading

    def spellings(self) -> list[str]:
        return [self.heading, *filter(None, self.aliases.split(", "))]

    def may_be_called(self, heading: str) -> bool:
        return key(split_unit(heading)[0]) in map(key, filter(None, self.stand_ins.split(", ")))


@frozen
class Found:
    """A table: its header's last row, and the heading cell and the unit of each column found."""

    sheet: Sheet
    header: int
    headings: dict[str, Cell]
    units: dict[str, str]

    def records(self) -> Iterator[dict[str, Cell]]:
        """The cells of each row by column name. Rows with nothing in these columns are skipped."""
        for row in rows_below(self.sheet, self.header):
            cells = {name: self.sheet.cell(row, at.column) for name, at in self.headings.items()}
            if any(cell.text for cell in cells.values()):
                yield cells


def find_table(sheet: Sheet, columns: Sequence[Column], errors: Errors) -> Found:
    """Raise if there is no header. Other faults go to `errors`, and extra columns get a warning."""
    known = _Headings(columns)
    top = sorted(sheet.rows)[:50]
    header = max(top, key=lambda row: known.count(sheet.rows[row].values()), default=0)
    if not header or not known.count(sheet.rows[header].values()):
        wanted = ", ".join(column.title for column in columns if column.required)
        raise sheet.error(f"has no row of headings; it needs {wanted}")
    units = _row_of_units(sheet, header)
    table, strays = Found(sheet, header + bool(units), {}, {}), []
    for cell, (column, unit) in known.assign(sheet.rows[header].values()).items():
        if column is None:
            strays += [cell] if cell.text and key(cell.text) not in NOTES else []
        elif (first := table.headings.setdefault(column.name, cell)) is not cell:
            errors.add(cell.error(f"{first.address} gives {column.heading!r} too; keep only one"))
        else:
            with errors.collect():
                table.units[column.name] = checked_unit(cell, unit, column.unit)
                if (below := units.get(cell.column)) and not unit:
                    written = below.text.strip("()[]")
                    table.units[column.name] = checked_unit(below, written, column.unit)
    absent = [column for column in columns if column.name not in table.headings]
    if available := next((each for each in columns if each.name == "available"), None):
        strays = [cell for cell in strays if not _hides_outages(cell, table, available, errors)]
    misspelt = _judge_strays(strays, absent, errors)
    for column in absent:
        if column.required and column not in misspelt:
            errors.add(sheet.error(f"row {header} needs the heading {column.title!r}"))
    check_widths(sheet, header, errors)
    return table


def _row_of_units(sheet: Sheet, header: int) -> dict[int, Cell]:
    """The row below the header, if it has nothing but units."""
    cells = {n: cell for n, cell in sheet.rows.get(header + 1, {}).items() if cell.text}
    known = {"-", "ppm", "s", "h"}.union(*SPELLINGS.values())
    is_units = all(cell.text.strip("()[]").lower() in known for cell in cells.values())
    return cells if is_units else {}


def rows_below(sheet: Sheet, header: int) -> list[int]:
    return [row for row in sorted(sheet.rows) if row > header]


def is_total_row(name: Cell) -> bool:
    """Tell whether a row of this name only sums up the others, and warn that it is left out."""
    if found := is_total(name.text):
        name.sheet.warn(f"row {name.row}, {name.text[:40]!r}, is left out as a total")
    return found


def split_unit(heading: str) -> tuple[str, str]:
    """`Fe (%)` and `% Fe` give `Fe` and `%`."""
    heading = " ".join(heading[:300].split())
    found = next(filter(None, (pattern.fullmatch(heading) for pattern in WITH_UNIT)), None)
    return (found["name"].strip(), found["unit"].strip()) if found else (heading, "")


def checked_unit(cell: Cell, written: str, wanted: str) -> str:
    """The standard spelling of the unit that the cell names, if it is the one wanted."""
    if not (written and wanted):
        return ""
    spelling = written.lower().replace(" ", "")
    unit = next((unit for unit in SPELLINGS if spelling in SPELLINGS[unit]), None)
    if unit is None or (unit != wanted and (unit, wanted) != ("fraction", "%")):
        raise cell.error(f"the unit must be {wanted}, not {written[:40]!r}; convert the values")
    return unit


def check_widths(sheet: Sheet, header: int, errors: Errors) -> None:
    """A CSV row that outgrows its header has shifted, as an unquoted decimal comma makes it."""
    rows, headed = rows_below(sheet, header), sheet.rows[header]
    if not sheet.delimiter:
        columns = {n for row in rows for n, cell in sheet.rows[row].items() if cell.is_number}
        for column in sorted(columns - headed.keys()):
            if column > min(headed):
                address = sheet.cell(header, column).address
                sheet.warn(f"the numbers below {address} are left out, as they have no heading")
        return
    is_uneven = sheet.delimiter == "," and len({sheet.widths[row] for row in rows}) > 1
    for row in rows:
        last = sheet.widths[row] if is_uneven else max(sheet.rows[row])
        if last > sheet.widths[header]:
            mend = f"add a heading, or put quotes around a value that has {sheet.delimiter!r} in it"
            errors.add(sheet.cell(row, last).error(f"the row is longer than the header; {mend}"))


class _Headings:
    def __init__(self, columns: Sequence[Column]) -> None:
        self._exact = {column.title: column for column in columns}
        self._loose: dict[str, list[Column]] = {}
        for column in columns:
            for spelling in {key(each) for each in column.spellings()} - {""}:
                self._loose.setdefault(spelling, []).append(column)

    def match(self, heading: str) -> tuple[Column | None, str]:
        if column := self._exact.get(heading):
            return column, column.unit
        name, unit = split_unit(heading)
        # In `Rate (min)`, what looks like a unit is part of the name.
        for words, rest in (name, unit), (heading, "%" * ("%" in heading)):
            options = self._loose.get(key(words), [])
            options = [each for each in options if each.heading == words] or options
            if len(options) == 1 and not (rest == "min" and self._is_minimum(heading, options[0])):
                return options[0], rest
        return None, ""

    def assign(self, cells: Iterable[Cell]) -> dict[Cell, tuple[Column | None, str]]:
        found = {cell: self.match(cell.text) for cell in cells}
        given = {column for column, _ in found.values()}
        for column in (each for each in self._exact.values() if each.stand_ins):
            strays = (cell for cell in found if not found[cell][0] and column not in given)
            if cell := next((each for each in strays if column.may_be_called(each.text)), None):
                found[cell] = column, split_unit(cell.text)[1]
        return found

    def count(self, cells: Iterable[Cell]) -> int:
        return len({self.match(cell.text)[0] for cell in cells} - {None})

    def _is_minimum(self, heading: str, column: Column) -> bool:
        return self._loose.get(key(heading), [column]) != [column]


def _hides_outages(stray: Cell, table: Found, available: Column, errors: Errors) -> bool:
    """Refuse an unread column that may say what is out of service, lest that be put to work."""
    sheet, first = table.sheet, table.headings.get(available.name)
    texts = (sheet.cell(row, stray.column).text for row in rows_below(sheet, table.header))
    if (first and not available.may_be_called(stray.text)) or not look_like_availability(texts):
        return False
    if first:
        errors.add(stray.error(f"{first.address} gives {available.heading!r} too; keep only one"))
    else:
        cause = f"{stray.text[:40]!r} is not read, but seems to say what is in service"
        mend = f"call it {available.heading!r}, with yes for what can work"
        errors.add(stray.error(f"{cause}; {mend}. If not, add that column, even if empty"))
    return True


def _judge_strays(strays: list[Cell], absent: list[Column], errors: Errors) -> list[Column]:
    """Refuse a heading that is much like an absent one, or has its unit. Return those meant."""
    options = {key(spelling): column for column in absent for spelling in column.spellings()}
    units = {s: each for each in absent if each.unit != "%" for s in SPELLINGS.get(each.unit, ())}
    meant, ignored = [], []
    for cell in strays:
        name, unit = split_unit(cell.text)
        if cell.fault:
            errors.add(cell.error(cell.fault))
        elif column := options.get(nearest(key(name), options) or "") or units.get(unit.lower()):
            meant.append(column)
            mend = f"did you mean {column.title!r}? If not, add that column, even if empty"
            errors.add(cell.error(f"unknown heading {cell.text[:40]!r}; {mend}"))
        else:
            ignored.append(repr(cell.text[:40]))
    if ignored:
        strays[0].sheet.warn(f"these columns are not read: {', '.join(ignored[:20])}")
    return meant
