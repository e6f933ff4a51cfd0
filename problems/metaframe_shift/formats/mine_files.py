"""Read and write a mine as a workbook, as CSV files or as TOML."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from attrs import asdict, evolve, fields, frozen

from metaframe import InputError
from metaframe.tables import OutputSheet, TableFormat, column, table
from metaframe_mining import headings
from metaframe_shift.model.mine import Mine
from metaframe_shift.model.parts import DESTINATION, GradeGoal

OWN_TABLES = {"periods", "destinations", "destinos", "routes", "rotas", "outages", "paradas"}
"""Sheets and keys that an hourly mine does not have."""
ABOUT = (
    "One shift of an open-pit mine, for metaframe. It has periods of equal length.",
    "To see what is read from it: metaframe validate FILE",
    "To plan it: metaframe solve FILE",
)


@frozen(kw_only=True)
class QualityRow(GradeGoal):
    destination: str = column(synonyms=DESTINATION, refers_to="destinations")
    grade: str = column(synonyms=headings.GRADE, refers_to="grades")
    unit: str = column(synonyms=headings.UNIT, default="")


@frozen(kw_only=True)
class MineSheets(Mine):
    """A mine with the quality of its destinations on a sheet of its own."""

    quality: Sequence[QualityRow] = table(
        synonyms=headings.QUALITY,
        noun="quality row",
        written="destination, grade, unit, goal, min, max, weight_under, weight_over",
        notes=[
            "A row for each grade that matters at a destination, in the unit that Grades gives.",
            "Min and max are hard limits on the mean grade of each period. The goal may be empty.",
            "With a weight of 1, a tonne that is 10% off the goal costs 0.1.",
        ],
        max_rows=10_000,
        default=(),
    )

    def __attrs_post_init__(self) -> None:
        goals = {each.name: dict(each.quality) for each in self.destinations}
        for n, row in enumerate(self.quality):
            goal = GradeGoal(**_values(row, GradeGoal))
            if goals[row.destination].setdefault(row.grade, goal) != goal:
                cause = f"{row.destination!r} has other figures for {row.grade} too; keep only one"
                raise InputError(cause, f"quality[{n}].grade")
        merged = [evolve(each, quality=goals[each.name]) for each in self.destinations]
        object.__setattr__(self, "destinations", merged)
        super().__attrs_post_init__()


class MineFormat(TableFormat[Mine]):
    def load(self, path: Path, suffix: str) -> Mine:
        if suffix == ".toml":
            return super().load(path, suffix)
        try:
            return Mine(**_values(SHEETS.load(path, suffix), Mine))
        except InputError as error:
            if "unknown grade" in error.cause:
                error.cause += "\nFor a new grade, add a row on Grades and a column on Faces."
            raise

    def sheets(self, value: Mine) -> list[OutputSheet]:
        rows = [
            QualityRow(destination=each.name, grade=name, unit=value.grades[name], **asdict(goal))
            for each in value.destinations
            for name, goal in each.quality.items()
        ]
        written = SHEETS.sheets(MineSheets(quality=rows, **_values(value, Mine)))
        grades, *parts, routes, outages, locks, quality, about = written
        return [about, *parts, quality, routes, outages, locks, grades]


SHEETS = TableFormat(MineSheets, "shift", noun="mine", notes=ABOUT)
FILES = MineFormat(Mine, "shift", noun="mine")


def read_mine(path: str | Path) -> Mine:
    """Read a mine for one shift from a file, or from a folder of CSV files.

    Args:
        path: An `.xlsx` or `.toml` file, or a folder.

    Returns:
        The checked mine.

    Raises:
        InputError: It is not a valid mine. Each error has its sheet and cell, or its key.
    """
    return FILES.read(path)


def _values(item: object, kind: type[Mine | GradeGoal]) -> dict[str, Any]:
    return {each.name: getattr(item, each.name) for each in fields(kind)}
