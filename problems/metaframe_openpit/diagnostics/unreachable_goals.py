"""Find the goals and limits that no plan can meet, without searching."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from attrs import frozen

from metaframe.compiled import Floats
from metaframe_mining.wording import listed, span, tonnes
from metaframe_openpit.diagnostics.capacity import face_limits, hauling_limit, loading_limit
from metaframe_openpit.diagnostics.whole_trips import out_of_reach
from metaframe_openpit.diagnostics.wording import grade_text
from metaframe_openpit.exact.blending import NOTHING, blending_limit, conflicting_limits
from metaframe_openpit.model.data import ORE, WASTE, MineData
from metaframe_openpit.model.goals import GradeGoal, ProductionGoal
from metaframe_openpit.model.mine import Mine


@frozen
class Infeasibility:
    """A warning that proves that no plan is feasible."""

    cause: str

    def __str__(self) -> str:
        return f"{self.cause}, so no plan is feasible"


Warnings = Iterator[str | Infeasibility]


def unreachable_goals(mine: Mine, data: MineData) -> Warnings:
    """Yield a warning for each such goal or limit."""
    if not any(each.goal or each.min for each in (mine.ore, mine.waste)):
        yield "there is no ore goal and no waste goal, so the best plan is to do nothing"
    yield from _idle_locks(mine, data)
    limits = face_limits(data)
    yield from _production_limits(mine, data, limits)
    yield from _grade_limits(mine, data, limits * (data.material == ORE))


def _idle_locks(mine: Mine, data: MineData) -> Warnings:
    """Warn of loaders that are locked to a face where they cannot work."""
    for number in np.flatnonzero(data.face_lock):
        face, loader = mine.faces[number], mine.loaders[data.face_lock[number] - 1]
        locked = f"loader {loader.name} is locked to {face.name}"
        if not face.available:
            yield f"{locked}, which is unavailable, so it cannot work"
        elif data.face_max[number] < loader.min_rate:
            yield f"{locked}, which yields less than its minimum of {tonnes(loader.min_rate)} t/h"


def _production_limits(mine: Mine, data: MineData, limits: Floats) -> Warnings:
    """Compare the ore and waste goals with what can be loaded and hauled. `limits` is by face."""
    goals, loadable = {}, 0.0
    for material, name, goal in (ORE, "ore", mine.ore), (WASTE, "waste", mine.waste):
        stated = f"the {name} goal is {tonnes(goal.goal)} t/h"
        yield from _outside_its_limits(stated, goal, lambda rate: f"{tonnes(rate)} t/h")
        faces = data.material == material
        most = loading_limit(data, limits * faces)
        if not faces.any():
            cause = f"there is no {name} face"
        elif not any(face.available for face in mine.faces if face.material == name):
            cause = f"every {name} face is unavailable"
        elif (out_of_reach(data) | (data.face_max == 0))[faces].all() and data.face_max @ faces:
            cause = f"no truck has time for a trip to any {name} face"
        elif not most:
            cause = f"no loader with a truck is free to work at any {name} face"
        else:
            cause = f"at most {tonnes(most)} t/h can be loaded at the {name} faces"
            goals[name], loadable = goal, loadable + min(most, max(goal.goal, goal.min))
        yield from _shortfall({name: goal}, most, cause)
    if (most := loading_limit(data, limits)) < loadable:
        yield from _shortfall(goals, most, f"the loaders can load at most {tonnes(most)} t/h")
    most = hauling_limit(data, limits)
    yield from _shortfall(goals, most, f"the fleet can haul at most {tonnes(most)} t/h")


def _shortfall(goals: dict[str, ProductionGoal], most: float, cause: str) -> Warnings:
    """Warn if the goals, or the minimums, add up to more than `most` t/h."""
    goals = {name: each for name, each in goals.items() if each.goal or each.min}
    wanted, least = sum(g.goal for g in goals.values()), sum(g.min for g in goals.values())
    for noun, total, warning in ("goal", wanted, str), ("minimum", least, Infeasibility):
        if total > most + NOTHING:
            subject = f"{noun}s add up to" if len(goals) > 1 else f"{next(iter(goals))} {noun} is"
            yield warning(f"the {subject} {tonnes(total)} t/h, but {cause}")


def _grade_limits(mine: Mine, data: MineData, limits: Floats) -> Warnings:
    """Compare each grade's goal and limits with the grades of the faces that can be worked."""
    faces = np.flatnonzero(limits)
    is_all = len(faces) == (data.material == ORE).sum()
    holders = "the ore faces" if is_all else "the ore faces that can be worked"
    is_blocked = False
    for name, grade in mine.quality.items():
        shown = partial(grade_text, unit=grade.unit)
        stated = f"the {name} goal is {shown(grade.goal)}"
        yield from _outside_its_limits(stated, grade, shown)
        if not (grades := [mine.faces[face].grades[name] for face in faces]):
            continue
        cause = f"{holders} have {span(grades, shown)}"
        if grade.goal is not None and not min(grades) <= grade.goal <= max(grades):
            yield f"{stated}, but {cause}"
        if max(grades) < grade.min or min(grades) > grade.max:
            is_blocked = True
            limit = _limit_text(name, grade, max(grades) < grade.min)
            yield _no_blend(mine, f"no blend has {limit}: {cause}")
    if len(faces) and mine.quality and not is_blocked:
        yield from _joint_grade_limits(mine, data, limits)


def _joint_grade_limits(mine: Mine, data: MineData, limits: Floats) -> Warnings:
    """Find out how much ore can be blended within all the grade limits at once."""
    deviation, rates = data.deviation[limits > 0].T, limits[limits > 0]
    low, high = data.deviation_min[:, None], data.deviation_max[:, None]
    excess = np.vstack([low - deviation, deviation - high])
    most = blending_limit(excess, rates)
    if most < NOTHING:
        names = [_limit_text(*each, low) for low in (True, False) for each in mine.quality.items()]
        together = listed([names[limit] for limit in conflicting_limits(excess, rates)])
        yield _no_blend(mine, f"no blend has {together} at once")
    elif most < loading_limit(data, limits) - NOTHING:
        cause = f"at most {tonnes(most)} t/h can be blended within the grade limits"
        yield from _shortfall({"ore": mine.ore}, most, cause)


def _no_blend(mine: Mine, cause: str) -> str | Infeasibility:
    return Infeasibility(cause) if mine.ore.min else f"{cause}, so no ore can be mined"


def _limit_text(name: str, grade: GradeGoal, is_minimum: bool) -> str:
    side, limit = ("least", grade.min) if is_minimum else ("most", grade.max)
    return f"at {side} {grade_text(limit, grade.unit)} {name}"


def _outside_its_limits(
    stated: str, goal: ProductionGoal | GradeGoal, shown: Callable[[float], str]
) -> Warnings:
    if goal.goal is None:
        return
    if goal.goal < goal.min:
        yield f"{stated}, below its own minimum of {shown(goal.min)}"
    if goal.max is not None and goal.goal > goal.max:
        yield f"{stated}, above its own maximum of {shown(goal.max)}"
