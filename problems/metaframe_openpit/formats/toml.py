"""Read and write `mine.toml`, which has shorthands for what repeats."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

import tomli_w
from attrs import Attribute, asdict, evolve, field, frozen

from metaframe import Errors, InputError, check_format, parse, read_toml
from metaframe.tables import tidy_name
from metaframe_mining.checks import fraction
from metaframe_openpit.formats.counts import (
    GroupNames,
    LoaderEntry,
    TruckEntry,
    member_names,
    members,
)
from metaframe_openpit.formats.toml_units import grades_as_fractions, grades_in_units
from metaframe_openpit.model.goals import NO_GOAL, GradeGoal, ProductionGoal, check_grade
from metaframe_openpit.model.headings import MATERIALS
from metaframe_openpit.model.mine import Mine, check_names, check_size, names_of
from metaframe_openpit.model.parts import Face, Loader, Truck, duration

FORMAT = 1


@frozen
class MineFile:
    faces: Sequence[Face]
    loaders: Sequence[LoaderEntry]
    trucks: Sequence[TruckEntry]
    ore: ProductionGoal = NO_GOAL
    waste: ProductionGoal = NO_GOAL
    quality: Mapping[str, GradeGoal] = field(factory=dict)
    cycle_minutes: float | None = field(default=None, validator=duration)
    max_utilization: float = field(default=1.0, validator=fraction)
    format: int = FORMAT
    problem: Literal["openpit"] = "openpit"


def read_mine_toml(path: Path) -> Mine:
    data = _tidied(read_toml(path))
    for key in [each for each in data if each.lower() in ("ore", "waste")]:
        if key.lower() not in data:
            data[key.lower()] = data.pop(key)
    check_format(data.get("format", FORMAT), FORMAT)
    file = parse(MineFile, grades_as_fractions(data))
    errors = Errors()
    for name, goal in file.quality.items():
        with errors.collect():
            check_grade(goal.max, f"quality.{name}.max")
    counts = [sum(entry.count or 1 for entry in each) for each in (file.loaders, file.trucks)]
    check_size(len(file.faces), counts[0], counts[1], len(file.quality))

    faces = [evolve(f, cycle_minutes=f.cycle_minutes or file.cycle_minutes) for f in file.faces]
    check_names(names_of(file.loaders), "loaders")
    entries: list[LoaderEntry | TruckEntry] = [*file.trucks, *file.loaders]
    groups = {each.name: member_names(each.name, each.count) for each in entries if each.count}
    loaders = [Loader(**each) for entry in file.loaders for each in members(entry)]
    for name in {entry.name for entry in file.loaders if entry.count} & {*names_of(loaders)}:
        raise InputError(f"{name!r} names both a loader and a group of loaders", "loaders")
    trucks, loader_names = [], GroupNames(names_of(loaders), groups)
    for entry, written in zip(file.trucks, data["trucks"], strict=True):
        if entry.loaders is not None:
            fits = loader_names.members(entry.loaders)
            is_all = [name.lower() for name in fits] == ["all"] and fits[0] not in names_of(loaders)
            entry = evolve(entry, loaders=None if is_all else fits)
        if "max_utilization" not in written:
            entry = evolve(entry, max_utilization=file.max_utilization)
        trucks += [Truck(**each) for each in members(entry)]
    with errors.collect():
        mine = Mine(faces, loaders, trucks, file.ore, file.waste, file.quality, groups=groups)
    errors.check()
    return mine


def _tidied(data: Any, key: str = "") -> Any:
    """Read names, materials and a single loader as a sheet's are read."""
    if isinstance(data, dict):
        if "capacity" in data and isinstance(data.get("loaders"), str):
            data["loaders"] = [data["loaders"]]
        tidied = {tidy_name(name): _tidied(item, name) for name, item in data.items()}
        return tidied if len(tidied) == len(data) else data
    if isinstance(data, list):
        return [_tidied(item) for item in data]
    if isinstance(data, str) and key == "material":
        return MATERIALS.get(data.strip().lower(), data)
    return tidy_name(data) if isinstance(data, str) else data


def mine_toml(mine: Mine) -> bytes:
    def differs(setting: "Attribute[Any]", value: object) -> bool:
        return bool(setting.eq) and value != setting.default and value != {}

    data = grades_in_units(asdict(mine, filter=differs))
    return tomli_w.dumps({"format": FORMAT, **data}).encode()
