"""Declare the tables of a mine. Most of their columns are declared in `model/mine.py`."""

from collections.abc import Mapping, Sequence
from typing import Literal

from attrs import frozen

from metaframe.tables import Cell, column, table
from metaframe_mining import headings
from metaframe_mining.checks import read_name
from metaframe_openpit.formats.counts import LoaderEntry, TruckEntry
from metaframe_openpit.model.goals import GradeGoal, ProductionGoal
from metaframe_openpit.model.grade_units import PER_MILLION
from metaframe_openpit.model.headings import MATERIALS
from metaframe_openpit.model.parts import Face

ABOUT = (
    "One hour of an open-pit mine, for metaframe.",
    "To see what is read from it: metaframe validate FILE",
    "To plan it: metaframe solve FILE",
)


@frozen(kw_only=True)
class GoalRow(ProductionGoal):
    name: Literal["ore", "waste"] = column("Material", "type, tipo", translations=MATERIALS)
    unit: str = column("Unit", headings.UNIT, read=lambda cell: cell.unit("t/h"), default="")


@frozen
class GradeRow(GradeGoal):
    unit: str = column(  # type: ignore[assignment]
        "Unit", headings.UNIT, read=lambda cell: cell.unit("concentration"), default=""
    )


def _grade_name(cell: Cell) -> str:
    """`Fe (%)` is the grade Fe, and `Au (g/t)` is Au."""
    bare, unit = cell.split_unit()
    return read_name(cell._replace(text=bare) if unit.lower() in ("%", *PER_MILLION) else cell)


@frozen
class MineTables:
    faces: Sequence[Face] = table(
        synonyms=headings.FACES,
        written="name, material, available, max_rate, cycle_minutes, grades",
        notes=[
            "The cycle time is a truck's round trip. An empty max rate is no limit.",
            "An ore face needs each grade in Quality. Under (%), 62 is 62% and 0.05 is 0.05%.",
            "A grade's heading may have (g/t) or (ppm) in place of (%).",
        ],
    )
    loaders: Sequence[LoaderEntry] = table(
        synonyms=headings.LOADERS,
        written="name, available, min_rate, max_rate, locked_to",
        notes=[
            "A loader works between its min and max rates, or not at all.",
            "To keep it at one face, write that face's name under Locked to.",
        ],
    )
    trucks: Sequence[TruckEntry] = table(
        synonyms=headings.TRUCKS,
        written="name, available, capacity, max_utilization, weight, loaders",
        notes=[
            "Max utilization is the share of the hour that a truck may work.",
            "Weight is the cost of using it. Write no under Available to take it out.",
            "Loaders lists those that fit it; A stands for A01, A02 and so on. "
            "Empty is all of them.",
        ],
    )
    goals: Sequence[GoalRow] = table(
        synonyms="goal, targets, production, metas, meta, produção, metas de produção, objetivos",
        written="name, goal, min, max, weight_under, weight_over",
        notes=[
            "Min and max are hard limits. An empty max is no limit.",
            "The weights are the cost of each t/h under or over the goal.",
        ],
    )
    quality: Mapping[str, GradeRow] = table(
        synonyms=headings.QUALITY,
        key=column("Grade", headings.GRADE, read=_grade_name),
        written="name, goal, min, max, weight_under, weight_over",
        notes=[
            "For the blend of all the ore. Min and max are hard limits. The goal may be empty.",
            "The weights are the cost of each t/h of the substance under or over its goal.",
            "For g/t or ppm, write a name such as Au (g/t). Its weights are divided by its goal.",
        ],
    )
    compatibility: Mapping[str, Mapping[str, bool]] | None = table(
        synonyms="compatibilities, compatibilidade, compatibilidades",
        key=column("Truck"),
        value=column(refers_to="loaders"),
        notes=[
            "Whether each loader can load each truck. "
            "Every truck needs a row, every loader a column.",
            "Delete this sheet if all of them fit.",
        ],
        default=None,
    )
    cycle_times: Mapping[str, Mapping[str, float]] | None = table(
        synonyms="cycle time, cycle minutes, cycles, tempos de ciclo, tempo de ciclo, ciclos",
        key=column("Face"),
        value=column(refers_to="trucks"),
        notes=[
            "The minutes of each truck's round trip to each face.",
            "An empty cell takes the cycle time on the Faces sheet.",
        ],
        default=None,
    )
