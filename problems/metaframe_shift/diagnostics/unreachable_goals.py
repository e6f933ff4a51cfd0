"""Name the goals and the limits that cannot be met. Simple bounds show this, with no solver."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from metaframe_mining.wording import listed, span, tonnes
from metaframe_shift.diagnostics.wording import grade_text, periods_text
from metaframe_shift.model.data import ANYWHERE, MineData
from metaframe_shift.model.mine import Mine

NOISE = 1e-6


def unreachable_goals(mine: Mine, data: MineData, past: int) -> Iterator[str]:
    """Yield a warning for each. The first `past` periods are not checked."""
    ways = data.has_route & ((data.face_tonnes > 0) & (data.max_loaders > 0))[:, None]
    # Destinations compete for the faces of one material, and all of them for the equipment.
    targets = mine.destinations
    takers = ([m in d.materials for d in targets] for m in {f.material: 0 for f in mine.faces})
    groups = [
        *np.eye(len(targets), dtype=bool),
        *map(np.array, takers),
        np.full(len(targets), True),
    ]
    named = np.zeros(len(targets), bool)
    for noun, needs in ("minimum", data.least), ("goal", np.minimum(data.goal, data.most)):
        for group in (each & (needs > 0) for each in groups):
            is_new = group.any() and not (group & named).any() and past < mine.periods
            if is_new and (why := _shortage(data, ways[:, group], group, needs[group], past)):
                named |= group
                names = [each.name for each, is_in in zip(targets, group, strict=True) if is_in]
                rate = f"{tonnes(needs[group].sum() * 60 / data.period_minutes)} t/h"
                what = f"{noun}s of {listed(names)}, {rate} in all, cannot all"
                what = what if names[1:] else f"{noun} of {names[0]}, {rate}, cannot"
                yield f"the {what} be met{why}" + "; no plan is feasible" * (noun == "minimum")
    for target, faces in zip(targets, ways.T, strict=True):
        if _is_outside(target.goal, target.min, target.max):
            yield f"the goal of {target.name} lies outside its own min and max"
        for name, goal in target.quality.items() if faces.any() else ():
            grades = data.grade[faces, list(mine.grades).index(name)].tolist()
            shown = partial(grade_text, unit=mine.grades[name])
            why = f"cannot be met, as the faces with a route to it have {span(grades, shown)}"
            end = "no plan is feasible" if target.min else "nothing can be sent there"
            if goal.min > max(grades):
                yield f"the {name} minimum of {target.name}, {shown(goal.min)}, {why}; {end}"
            elif goal.max is not None and goal.max < min(grades):
                yield f"the {name} maximum of {target.name}, {shown(goal.max)}, {why}; {end}"
            elif _is_outside(goal.goal, min(grades), max(grades)):
                yield f"the {name} goal of {target.name}, {shown(goal.goal)}, {why}"
            elif _is_outside(goal.goal, goal.min, goal.max):
                yield f"the {name} goal of {target.name} lies outside its own min and max"


def _is_outside(goal: float | None, low: float, high: float | None) -> bool:
    return goal is not None and (goal < low or (high is not None and goal > high))


def _shortage(m: MineData, ways: Any, group: Any, needs: Any, past: int) -> str:
    """Say when and why some destinations cannot get the tonnes that they need in each period."""
    faces, hours = ways.any(axis=1), m.period_minutes / 60
    if not ways.any(axis=0).all():
        return ", as no face that can be dug has a route there"
    periods = np.arange(past, len(m.is_available))
    if (left := m.face_tonnes[faces].sum()) < needs.sum() * len(periods) - NOISE:
        lasting = tonnes(round(left / len(periods) / hours))
        return f", as the faces with a route have {tonnes(left)} t left, enough for {lasting} t/h"
    locks, trucks = m.locked_to[past:], m.trucks_available[past:]
    works = m.is_available[past:] & ((locks == ANYWHERE) | faces[locks]) & (trucks @ m.fits.T > 0)
    rates = -np.sort(-(works * m.rate * m.loader_utilization))
    loaded = hours * rates[:, : int(m.max_loaders[faces].sum())].sum(axis=1)
    # Each tonne takes the shortest route, in a truck that the fastest loader fills.
    trips = np.where(ways, m.route_minutes[:, group], np.inf).min(axis=0)
    fills = np.where(m.fits, m.fill_minutes, np.inf).min(axis=0)
    quickest = trips + m.fill_minutes.min()
    pace = (quickest[:, None] / (trips[:, None] + fills)).max(axis=0)
    supply = trucks @ (m.period_minutes * m.truck_utilization * m.capacity * pace)
    hauled = supply * needs.sum() / (needs @ quickest)
    for most, cause in (loaded, "the loaders that can work fill"), (hauled, "the trucks haul"):
        if (is_short := most < needs.sum() - NOISE).any():
            when = "" if is_short.all() else f" in {periods_text(periods[is_short])}"
            return (
                f"{when}, as {cause} at most {span((most[is_short] / hours).round(), tonnes)} t/h"
            )
    return ""
