"""Match the headings in a sheet to the declared columns, in any order and spelling."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from metaframe.core.errors import Errors, nearest
from metaframe.io.sheets.cells.cell import Cell
from metaframe.io.sheets.cells.units import SHARES, SPELLINGS, shown_unit
from metaframe.io.sheets.cells.vocabulary import FACTS
from metaframe.io.sheets.cells.words import NOTES, key
from metaframe.io.sheets.reading.unknown_columns import (
    Given,
    Verdict,
    is_near,
    judge,
    name_and_unit,
)
from metaframe.io.sheets.schema.declarations import Column


class Headings:
    """After `assign`, it has the cell and the unit of each column, and the unknown headings."""

    def __init__(self, columns: Iterable[Column], errors: Errors) -> None:
        self.columns = {column.name: column for column in columns}
        self.cells: dict[str, Cell] = {}
        self.units: dict[str, str] = {}
        self.unknown: list[Cell] = []
        self._errors = errors
        self._unit_cells: Mapping[Cell, Cell] = {}
        self._suspects: dict[Column, tuple[Cell, Verdict]] = {}
        self._by_title = {column.title: column for column in self.columns.values()}
        self._by_key: dict[str, list[Column]] = {}
        for column in self.columns.values():
            for spelling in {key(each) for each in (*column.spellings, column.title)} - {""}:
                self._by_key.setdefault(spelling, []).append(column)

    def match(self, cell: Cell) -> tuple[Column | None, str]:
        """Return the column that a heading stands for, and the unit that it states."""
        if column := self._by_title.get(cell.text):
            return column, shown_unit(column.unit)
        # In `Rate (min)`, what looks like a unit is part of the name.
        for words, unit in cell.split_unit(), (cell.text, "%" * ("%" in cell.text)):
            options = self._by_key.get(key(words), [])
            options = [each for each in options if each.heading == words] or options
            if len(options) == 1 and not (unit == "min" and self._is_minimum(cell, options[0])):
                return options[0], unit
        return None, ""

    def count(self, cells: Iterable[Cell]) -> int:
        return len({column for column, _ in self._matches(cells).values()} - {None})

    def assign(self, cells: Iterable[Cell], unit_cells: Mapping[Cell, Cell]) -> None:
        """Give each heading its column. Its unit may stand apart, in one of `unit_cells`."""
        self._unit_cells = unit_cells
        for cell, (column, unit) in self._matches(cells).items():
            if column is None:
                self.unknown += [cell] if cell.text and key(cell.text) not in NOTES else []
            elif column.name in self.cells:
                self._refuse_repeat(cell, column)
            else:
                self._take(cell, column, unit)

    def read_limits_and_counts(self, below: Callable[[Cell], Sequence[Cell]]) -> None:
        """Give an absent limit or count the one unknown heading that clearly means it."""
        absent = (c for c in self.columns.values() if c.holds and c.name not in self.cells)
        for column in (c for c in absent if len(c.path) < 3):  # `Cu max` must name its entry.
            given = {n: Given(self.columns[n], below(cell)) for n, cell in self.cells.items()}
            verdicts = {cell: judge(cell, below(cell), column, given) for cell in self.unknown}
            best = max(verdicts.values(), default=Verdict.UNRELATED)
            found = [cell for cell in verdicts if verdicts[cell] == best]
            if best >= Verdict.MEANT and len(found) == 1:
                self.unknown.remove(cell := found[0])
                self._take(cell, column, name_and_unit(cell)[1])
                if best is Verdict.MEANT:
                    cell.sheet.warn(f"the column {cell.text[:40]!r} is taken for {column.title!r}")
            elif best:
                self._suspects[column] = found[0], best
        # One column below a figure and another above it are its limits, whatever they are called.
        pair = {c: cell for c, (cell, _) in self._suspects.items() if c.holds != "count"}
        if len({*pair.values()}) == 2 and len({column.unit for column in pair}) == 1:
            self._suspects |= {column: (cell, Verdict.LIKELY) for column, cell in pair.items()}

    def share_percent(self, below: Callable[[Cell], Sequence[Cell]]) -> None:
        """Read a limit with no unit in percent, if it is close to a column such as `Goal (%)`."""
        shares = [name for name in self.cells if self.columns[name].unit in SHARES]
        in_percent = [below(self.cells[name]) for name in shares if self.units.get(name) == "%"]
        for name in (n for n in shares if self.columns[n].holds and self.units.get(n) == ""):
            if any(is_near(below(self.cells[name]), cells) for cells in in_percent):
                self.units[name] = "%"

    def refuse_overlooked(self, heading: Cell, cells: Sequence[Cell]) -> None:
        """Refuse an unknown heading if a column's `detect` function recognises its cells."""
        for column in self.columns.values():
            is_given = column.name in self.cells
            # A second column of yes and no may contradict the first. Other figures are just extra.
            is_second = column.kind is bool and _is_fallback(heading, column)
            if not column.detect or (is_given and not is_second):
                continue
            if reason := column.detect(cells):
                self.unknown.remove(heading)
                if is_given:
                    return self._refuse_repeat(heading, column)
                cause = f"{heading.text[:40]!r} is not read, but {reason}"
                return self._errors.add(heading.error(f"{cause}. {_if_not([column])}"))
        return None

    def check_unknown(self, line: str) -> list[Column]:
        """Refuse an unknown heading that is like an absent one, or has its unit. Warn of others.

        `line` is "column" or "row". Return the needed columns of which there is no trace.
        """
        absent = [column for name, column in self.columns.items() if name not in self.cells]
        options = {key(spelling): column for column in absent for spelling in column.spellings}
        measured = (column for column in absent if shown_unit(column.unit) not in ("", "%"))
        units = {u: each for each in measured for u in SPELLINGS.get(each.unit, [each.unit])}
        meant, ignored = [], []
        for cell in self.unknown:
            name, unit = cell.split_unit()
            # An everyday word is no misspelling: Idade (age) does not stand for Quantidade.
            alike = None if key(name) in FACTS else nearest(key(name), options)
            if cell.fault:
                self._errors.add(cell.error(cell.fault))
            elif column := options.get(alike or "", units.get(unit.lower())):
                meant.append(column)
                hint = f"did you mean {column.title!r}? {_if_not([column], line)}"
                self._errors.add(cell.error(f"unknown heading {cell.text[:40]!r}; {hint}"))
            elif suspected := self._suspected(cell, Verdict.LIKELY):
                meant += suspected
                cause = f"{cell.text[:40]!r} is not read, but seems to hold {_titles(suspected)}"
                hint = f"If so, use that heading. {_if_not(suspected, line)}"
                self._errors.add(cell.error(f"{cause}. {hint}"))
            elif suspected := self._suspected(cell, Verdict.POSSIBLE):
                cause = f"{cell.text[:40]!r} is not read, but may hold {_titles(suspected)}"
                cell.sheet.warn(f"the {line} {cause}. If so, use that heading")
            else:
                ignored.append(repr(cell.text[:40]))
        if ignored:
            self.unknown[0].sheet.warn(f"these {line}s are not read: {', '.join(ignored[:20])}")
        return [column for column in absent if column.needs_heading and column not in meant]

    def _matches(self, cells: Iterable[Cell]) -> dict[Cell, tuple[Column | None, str]]:
        found = {cell: self.match(cell) for cell in cells}
        given = {column for column, _ in found.values()}
        for column in (c for c in self.columns.values() if c.fallbacks and c not in given):
            unknown = {each: _rank(each, column) for each in found if not found[each][0]}
            if cells := [each for each in unknown if _is_fallback(each, column)]:
                cell = min(cells, key=unknown.__getitem__)
                found[cell] = column, cell.split_unit()[1]
        return found

    def _take(self, heading: Cell, column: Column, unit: str) -> None:
        self.cells[column.name] = heading
        source = heading if unit else self._unit_cells.get(heading, heading._replace(text=""))
        source = source._replace(text=unit or source.text.strip("()[]"))
        with self._errors.collect():
            self.units[column.name] = source.unit(column.unit)

    def _suspected(self, heading: Cell, least: Verdict) -> list[Column]:
        found = self._suspects.items()
        return [column for column, (cell, verdict) in found if cell == heading and verdict >= least]

    def _is_minimum(self, heading: Cell, column: Column) -> bool:
        return self._by_key.get(key(heading.text), [column]) != [column]

    def _refuse_repeat(self, heading: Cell, column: Column) -> None:
        first = self.cells[column.name].address
        self._errors.add(heading.error(f"{first} gives {column.heading!r} too; keep only one"))


def _is_fallback(heading: Cell, column: Column) -> bool:
    return _rank(heading, column) < len(column.fallbacks)


def _rank(heading: Cell, column: Column) -> int:
    """Return the position of a heading among a column's fallbacks, or their number."""
    return [*map(key, column.fallbacks), words := key(heading.split_unit()[0])].index(words)


def _if_not(columns: Sequence[Column], line: str = "column") -> str:
    titles = " and ".join(repr(column.title) for column in columns)
    return f"If not, add the {line}{'s' * (len(columns) > 1)} {titles}, even if empty"


def _titles(columns: Iterable[Column]) -> str:
    return " or ".join(repr(column.title) for column in columns)
