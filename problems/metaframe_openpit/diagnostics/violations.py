"""Describe each limit that a plan breaks, with the names from the mine's file."""

from collections.abc import Iterator

import numpy as np

from metaframe_mining.wording import precise
from metaframe_openpit.diagnostics.wording import shown_grade
from metaframe_openpit.model.data import NOISE, ORE, WASTE, MineData
from metaframe_openpit.model.goals import reference_grade
from metaframe_openpit.model.mine import Mine
from metaframe_openpit.model.plan import NOWHERE, Plan


def violations(mine: Mine, data: MineData, plan: Plan) -> Iterator[str]:
    """Yield a sentence for each broken limit of an evaluated plan."""
    for material, name, goal in (ORE, "ore", mine.ore), (WASTE, "waste", mine.waste):
        yield from _outside(f"{name} production is", plan.production[material], goal.min, goal.max)
    if ore := plan.production[ORE]:
        grades = zip(mine.quality.items(), plan.excess, data.grade_noise, strict=True)
        for (name, grade), excess, noise in grades:
            reference = reference_grade(grade)
            low, high = (grade.min - reference) * ore, (grade.max - reference) * ore
            if max(low - excess, excess - high) > noise:
                blend, unit = shown_grade(reference + excess / ore, grade.unit)
                limit, _ = shown_grade(grade.min if excess < low else grade.max, grade.unit)
                yield _breach(f"{name} in the blend is", blend, limit, unit)
    for face, number, rate in zip(mine.faces, plan.loader_at, plan.rate, strict=True):
        yield from _outside(f"face {face.name} is mined at", rate, 0, face.max_rate)
        if rate and number != NOWHERE:
            loader = mine.loaders[number]
            subject = f"loader {loader.name} works at"
            yield from _outside(subject, rate, loader.min_rate, loader.max_rate)
    for truck, minutes in zip(mine.trucks, plan.minutes, strict=True):
        limit = 60 * truck.max_utilization
        yield from _outside(f"truck {truck.name} works for", minutes, 0, limit, " minutes")
    yield from _misfits(mine, data, plan)
    yield from _broken_rules(mine, data, plan)


def unavailable_tonnes(mine: Mine, plan: Plan) -> float:
    """The t/h that are loaded or hauled by unavailable equipment."""
    loaders_out = np.flatnonzero([not loader.available for loader in mine.loaders])
    is_out = np.isin(plan.loader_at, loaders_out)[:, None] | [not t.available for t in mine.trucks]
    return float((plan.trips * is_out).sum(axis=0) @ [truck.capacity for truck in mine.trucks])


def _broken_rules(mine: Mine, data: MineData, plan: Plan) -> Iterator[str]:
    """Describe work that breaks an outage, a lock or static allocation."""
    for number in np.flatnonzero(plan.rate):
        face, at = mine.faces[number], plan.loader_at[number]
        if not face.available:
            yield f"face {face.name} is mined, but it is unavailable"
        if at == NOWHERE:
            continue
        works = f"loader {(loader := mine.loaders[at]).name} works at {face.name}"
        if not loader.available:
            yield f"{works}, but it is unavailable"
        elif loader.locked_to not in (None, face.name):
            yield f"{works}, but it is locked to {loader.locked_to}"
        elif (lock := data.face_lock[number]) != data.loader_lock[at]:
            yield f"{works}, but {mine.loaders[lock - 1].name} is locked to that face"
    for truck, stops in zip(mine.trucks, (plan.trips > 0).sum(axis=0), strict=True):
        if stops and not truck.available:
            yield f"truck {truck.name} makes trips, but it is unavailable"
        if stops > 1 and data.is_static:
            yield f"truck {truck.name} serves {stops} faces, but allocation is static"


def _misfits(mine: Mine, data: MineData, plan: Plan) -> Iterator[str]:
    """Describe trips that no loader can load, and loaders that are at several faces."""
    for face, truck in np.argwhere((plan.trips > 0) & (data.fits[plan.loader_at] == 0)):
        loader = plan.loader_at[face]
        trip = f"truck {mine.trucks[truck].name} goes to {mine.faces[face].name}"
        if loader == NOWHERE:
            yield f"{trip}, which has no loader"
        elif mine.loaders[loader].available and mine.trucks[truck].available:
            yield f"{trip}, but does not fit its loader, {mine.loaders[loader].name}"
    for number, loader in enumerate(mine.loaders):
        faces = [mine.faces[face].name for face in np.flatnonzero(plan.loader_at == number)]
        if len(faces) > 1:
            yield f"loader {loader.name} is at more than one face: {', '.join(faces)}"


def _outside(
    subject: str, value: float, low: float, high: float | None, unit: str = " t/h"
) -> Iterator[str]:
    if low - value > NOISE:
        yield _breach(subject, value, low, unit)
    elif high is not None and value - high > NOISE:
        yield _breach(subject, value, high, unit)


def _breach(subject: str, value: float, limit: float, unit: str) -> str:
    side = "below its minimum" if value < limit else "above its maximum"
    return f"{subject} {precise(value, limit)}{unit}, {side} of {precise(limit, value)}{unit}"
