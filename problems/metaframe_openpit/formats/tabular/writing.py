"""Arrange a mine as its declared tables."""

from collections.abc import Mapping, Sequence
from typing import Any

from attrs import asdict, evolve

from metaframe_openpit.formats.counts import families
from metaframe_openpit.formats.tabular.layout import GoalRow, MineTables
from metaframe_openpit.model.goals import NO_GOAL
from metaframe_openpit.model.mine import Mine, names_of
from metaframe_openpit.model.parts import Truck

LONGEST_LIST = 60
"""A truck's list of loaders with more characters than this is easier to read as a grid."""


def mine_tables(mine: Mine) -> MineTables:
    tables: dict[str, Any] = {"faces": mine.faces, "loaders": mine.loaders, "quality": mine.quality}
    goals: Any = {"ore": mine.ore, "waste": mine.waste}.items()
    tables["goals"] = [GoalRow(name=k, **asdict(goal)) for k, goal in goals if goal != NO_GOAL]
    loaders = names_of(mine.loaders)
    groups = families(dict.fromkeys(loaders))
    tables["trucks"] = [_with_families(truck, groups) for truck in mine.trucks]
    # Lists are preferred to the grid, as they let a planner add and delete rows.
    if not all(t.loaders is None or _fits_a_cell(t.loaders) for t in tables["trucks"]):
        tables["compatibility"] = {
            t.name: {m: t.loaders is None or m in t.loaders for m in loaders} for t in mine.trucks
        }
    if any(truck.cycle_minutes for truck in mine.trucks):
        tables["cycle_times"] = {
            f.name: {t.name: t.cycle_minutes.get(f.name) for t in mine.trucks} for f in mine.faces
        }
    return MineTables(**tables)


def _with_families(truck: Truck, groups: Mapping[str, list[str]]) -> Truck:
    """Replace each whole family among a truck's loaders by the family's name."""
    if truck.loaders is None:
        return truck
    given = set(truck.loaders)
    whole = (stem for stem, group in groups.items() if group[1:] and given.issuperset(group))
    stems = {name: stem for stem in whole for name in groups[stem]}
    return evolve(truck, loaders=[*dict.fromkeys(stems.get(name, name) for name in truck.loaders)])


def _fits_a_cell(names: Sequence[str]) -> bool:
    return 0 < len(", ".join(names)) <= LONGEST_LIST and not {",", ";"} & {*"".join(names)}
