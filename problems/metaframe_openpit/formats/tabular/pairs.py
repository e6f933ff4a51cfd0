"""The grids that pair trucks with loaders and with faces."""

from collections.abc import Iterator

from attrs import define, field

from metaframe import Errors
from metaframe_openpit.formats.sheets.cells import Cell, Sheet
from metaframe_openpit.formats.sheets.grids import Axis, find_grid
from metaframe_openpit.formats.sheets.numbers import number
from metaframe_openpit.formats.sheets.words import Names, key, yes_or_no
from metaframe_openpit.formats.tabular.rows import Row

TICKS = ("x", "X", "\N{CHECK MARK}", "\N{HEAVY CHECK MARK}")


@define
class Roster:
    """The names in a table: the row of each, and what each name, or counted group, stands for."""

    what: str
    words: str = ""
    rows: dict[str, Row] = field(factory=dict)
    members: dict[str, list[str]] = field(factory=dict)

    @property
    def size(self) -> int:
        return len(self.rows)

    def enter(self, row: Row, name: str, members: list[str]) -> bool:
        """Refuse the row if one of its names is taken."""
        for each in (name, *members):
            if each in self.members:
                first = self.rows[self.members[each][0]].cells["name"]
                row.refuse("name", f"{each!r} is in {first.address} too; rename or remove one")
                return False
        self.rows |= dict.fromkeys(members, row)
        self.members |= {member: [member] for member in members} | {name: members}
        return True

    def axis(self) -> Axis:
        return Axis(Names(self.what, self.members), frozenset(map(key, self.words.split(", "))))


def fitting_loaders(
    sheet: Sheet, trucks: Roster, loaders: Roster, errors: Errors
) -> dict[str, tuple[str, ...] | None]:
    """By truck, with None for all. An empty cell means no, unless others spell that out."""
    before = len(errors)
    grid = find_grid(sheet, trucks.axis(), loaders.axis(), errors)
    if grid or len(errors) == before:
        for side, roster in enumerate((trucks, loaders)):
            named = {m for name in {pair[side] for pair in grid} for m in roster.members[name]}
            if absent := [repr(name) for name in roster.rows if name not in named]:
                errors.add(sheet.error(f"add the {roster.what} {', '.join(absent[:10])} to it"))
    answers: dict[tuple[str, str], bool] = {}
    for pair, cell in _by_member(grid, trucks, loaders):
        if not cell.is_empty:
            with errors.collect():
                answers[pair] = cell.read() in TICKS or (cell.text != "-" and yes_or_no(cell))
    if not all(answers.values()):
        for pair, cell in _by_member(grid, trucks, loaders):
            if cell.is_empty and pair not in answers:
                errors.add(cell.error("is empty; write yes or no"))
    fits = {t: tuple(m for m in loaders.rows if answers.get((t, m))) for t in trucks.rows}
    return {truck: None if len(each) == loaders.size else each for truck, each in fits.items()}


def cycle_times(
    sheet: Sheet, faces: Roster, trucks: Roster, errors: Errors
) -> dict[str, dict[str, float]]:
    """By truck and then by face."""
    times: dict[str, dict[str, float]] = {}
    grid = find_grid(sheet, faces.axis(), trucks.axis(), errors, "min")
    for (face, truck), cell in _by_member(grid, faces, trucks):
        if not cell.is_empty:
            with errors.collect():
                if not 0.01 <= (minutes := number(cell, "min", "small")) <= 1e9:
                    raise cell.error(f"must be from 0.01 to 1,000,000,000 minutes, not {minutes:g}")
                times.setdefault(truck, {})[face] = minutes
    return times


def _by_member(
    grid: dict[tuple[str, str], Cell], down: Roster, across: Roster
) -> Iterator[tuple[tuple[str, str], Cell]]:
    """Groups come first, so that what is said of one member overrides them."""
    for row, column in sorted(
        grid, key=lambda pair: (pair[0] in down.rows, pair[1] in across.rows)
    ):
        for first in down.members[row]:
            for second in across.members[column]:
                yield (first, second), grid[row, column]
