"""Goals that no plan can meet, found without searching."""

from collections.abc import Callable, Iterator

import numpy as np

from metaframe_openpit.costs import NOISE
from metaframe_openpit.data import ORE, WASTE, MineData
from metaframe_openpit.mine import GradeGoal, Mine, ProductionGoal
from metaframe_openpit.wording import percent, tonnes


def unreachable_goals(mine: Mine, data: MineData) -> Iterator[str]:
    if not any(each.goal or each.min for each in (mine.ore, mine.waste)):
        yield "there is no ore goal and no waste goal, so the best plan is to do nothing"
    wanted = 0.0
    for material, name, goal in (ORE, "ore", mine.ore), (WASTE, "waste", mine.waste):
        stated = f"the {name} goal is {tonnes(goal.goal)} t/h"
        yield from _outside_its_limits(stated, goal, lambda rate: f"{tonnes(rate)} t/h")
        faces = data.material == material
        if goal.goal and not faces.any():
            yield f"{stated}, but there is no {name} face"
            continue
        wanted += goal.goal
        if goal.goal > (most := _loading_limit(data, faces)) + NOISE:
            yield f"{stated}, but at most {tonnes(most)} t/h can be loaded at the {name} faces"
    if wanted > (most := _hauling_limit(data)) + NOISE:
        stated = f"the goals add up to {tonnes(wanted)} t/h"
        yield f"{stated}, but the fleet can haul at most {tonnes(most)} t/h"
    ore_faces = [face for face in mine.faces if face.material == "ore"]
    for name, grade in mine.quality.items():
        yield from _outside_its_limits(f"the {name} goal is {percent(grade.goal)}", grade, percent)
        grades = [face.grades[name] for face in ore_faces]
        if grades and not min(grades) <= grade.goal <= max(grades):
            span = f"{percent(min(grades))} to {percent(max(grades))}"
            yield f"the {name} goal is {percent(grade.goal)}, but the ore faces have {span}"


def _outside_its_limits(
    stated: str, goal: ProductionGoal | GradeGoal, shown: Callable[[float], str]
) -> Iterator[str]:
    if goal.goal < goal.min:
        yield f"{stated}, below its own minimum of {shown(goal.min)}"
    if goal.max is not None and goal.goal > goal.max:
        yield f"{stated}, above its own maximum of {shown(goal.max)}"


def _loading_limit(data: MineData, faces: np.ndarray) -> float:
    """The strongest loaders at the largest faces."""
    pairs = zip(
        np.sort(data.face_max[faces])[::-1], np.sort(data.loader_max[:-1])[::-1], strict=False
    )
    return float(sum(map(min, pairs)))


def _hauling_limit(data: MineData) -> float:
    """Every truck that fits a loader, on its shortest cycle."""
    trips = np.floor((data.max_minutes + NOISE) / data.cycle_minutes.min(axis=0))
    return float(trips * data.fits.any(axis=0) @ data.capacity)
