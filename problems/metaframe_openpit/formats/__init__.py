"""Read and write a mine as a workbook, as CSV files, as TOML or as AMPL data."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, cast

from attrs import asdict, evolve

from metaframe.tables import OutputSheet, TableFormat
from metaframe_openpit.formats.dat import read_dat
from metaframe_openpit.formats.dat_writing import mine_dat
from metaframe_openpit.formats.tabular.grade_units import with_units
from metaframe_openpit.formats.tabular.layout import ABOUT, MineTables
from metaframe_openpit.formats.tabular.reading import MineBuilder
from metaframe_openpit.formats.tabular.writing import mine_tables
from metaframe_openpit.formats.toml import FORMAT, mine_toml, read_mine_toml
from metaframe_openpit.model.goals import GradeGoal
from metaframe_openpit.model.grade_units import rounded
from metaframe_openpit.model.mine import Mine, names_of


def _read_tables(path: Path) -> Mine:
    return MineBuilder(FILES.open(path)).build()


READERS = {".xlsx": _read_tables, ".toml": read_mine_toml, ".dat": read_dat, "": _read_tables}
"""By suffix. The empty one is a folder of CSV files."""


class MineFormat(TableFormat[Any]):
    """Reads and writes a `Mine`. Its TOML has shorthands, and so differs from its sheets."""

    suffixes = tuple(READERS)

    def load(self, path: Path, suffix: str) -> Mine:
        return READERS[suffix](path)

    def dump(self, value: Mine, suffix: str) -> bytes | Mapping[str, bytes]:
        write = {".toml": mine_toml, ".dat": mine_dat}.get(suffix)
        return write(value) if write else super().dump(value, suffix)

    def sheets(self, value: Mine) -> list[OutputSheet]:
        tables = mine_tables(value)
        faces, loaders, trucks, goals, quality, *others = super().sheets(tables)
        faces, quality = with_units(value, faces, quality)
        if tables.compatibility:  # The grid replaces the last column, Loaders, and its note.
            rows = [row[:-1] for row in trucks.rows]
            trucks = evolve(
                trucks, headings=trucks.headings[:-1], rows=rows, notes=trucks.notes[:-1]
            )
        return [faces, loaders, trucks, goals, quality, *others]

    def facts(self, value: Mine) -> dict[str, dict[str, Any]]:
        """A cycle time means the same whether the face or each truck gives it."""
        facts = {"the ore goal": asdict(value.ore), "the waste goal": asdict(value.waste)}
        facts |= {f"grade {name!r}": _grade_facts(goal) for name, goal in value.quality.items()}
        for face in value.faces:
            grades = {name: rounded(grade) for name, grade in face.grades.items()}
            facts[f"face {face.name!r}"] = asdict(face) | {"cycle_minutes": None, "grades": grades}
        facts |= {f"loader {loader.name!r}": asdict(loader) for loader in value.loaders}
        for truck in value.trucks:
            fits = set(names_of(value.loaders) if truck.loaders is None else truck.loaders)
            times = [truck.cycle_minutes.get(f.name, f.cycle_minutes) for f in value.faces]
            own = {"loaders": fits, "cycle_minutes": times}
            facts[f"truck {truck.name!r}"] = asdict(truck, recurse=False) | own
        return facts


def _grade_facts(goal: GradeGoal) -> dict[str, Any]:
    """Weights mean nothing without a goal."""
    facts = {"unit": goal.unit, "min": rounded(goal.min), "max": rounded(goal.max)}
    return facts if goal.goal is None else asdict(goal) | facts | {"goal": rounded(goal.goal)}


FILES = MineFormat(MineTables, "openpit", version=FORMAT, noun="mine", notes=ABOUT)
WRITERS: Mapping[str, Callable[[Mine], bytes | Mapping[str, bytes]]] = {
    suffix: partial(FILES.content, suffix=suffix) for suffix in READERS
}


def read_mine(path: str | Path) -> Mine:
    """Read a mine from a file, or from a folder of CSV files.

    Args:
        path: An `.xlsx`, `.toml` or `.dat` file, or a folder. The suffix decides the format.

    Returns:
        The checked mine, with every `count` spelled out as single loaders and trucks.

    Raises:
        InputError: The file cannot be read, or is not a valid mine. The message lists up to 100
            errors, each with its sheet and cell, its key or its line.
    """
    return cast(Mine, FILES.read(path))
