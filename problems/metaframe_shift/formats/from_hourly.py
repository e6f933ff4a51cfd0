"""Turn an hourly mine into a shift mine, for its planner to edit."""

import logging
from collections.abc import Iterator, Sequence
from itertools import chain, count
from statistics import fmean

import metaframe_openpit as hourly
from metaframe_mining.wording import some
from metaframe_shift.model.mine import Mine
from metaframe_shift.model.parts import (
    Destination,
    Face,
    GradeGoal,
    Loader,
    Lock,
    Outage,
    Route,
    Truck,
)

HOURS = 8
TARGETS = {"ore": "Crusher", "waste": "Dump"}


def shift_mine(mine: hourly.Mine) -> Mine:
    """Make a shift of one-hour periods, each with the goals and the costs of the hourly mine."""
    units = {name: "%" if g.unit == "fraction" else g.unit for name, g in mine.quality.items()}
    quality = {name: _grade_goal(goal, units[name]) for name, goal in mine.quality.items()}
    faces, routes, cycles = [], [], {}
    fills = [
        60 * truck.capacity / loader.max_rate
        for loader in mine.loaders
        for truck in mine.trucks
        if loader.max_rate and (truck.loaders is None or loader.name in truck.loaders)
    ]
    fill = round(fmean(fills or [0]), 1)
    for face in mine.faces:
        grades = {name: _in_unit(grade, units[name]) for name, grade in face.grades.items()}
        is_open = face.available and face.max_rate != 0
        faces.append(Face(face.name, face.material, grades, max_loaders=int(is_open)))
        times = [t.cycle_minutes.get(face.name, face.cycle_minutes or 0) for t in mine.trucks]
        cycles[face.name] = times
        minutes = max(round(fmean(times) - fill, 2), 0)
        routes.append(Route(face.name, TARGETS[face.material], minutes))
    models = dict(_models(mine))
    trucks = [
        Truck(name, len(alike), t.capacity, t.loaders, t.max_utilization or 1, HOURS * t.weight)
        for name, alike in models.items()
        for t in alike[:1]
    ]
    out = {n: sum(not (t.available and t.max_utilization) for t in m) for n, m in models.items()}
    outages = [Outage(k.name) for k in mine.loaders if not (k.available and k.max_rate)]
    targets = [
        _destination("ore", mine.ore, quality),
        _destination("waste", mine.waste, {}),
    ]
    for warning in _losses(mine, fill, [name for name, x in cycles.items() if len(set(x)) > 1]):
        logging.getLogger("metaframe").warning("%s", warning)
    return Mine(
        periods=HOURS,
        period_minutes=60,
        grades=units,
        faces=faces,
        loaders=[Loader(each.name, each.max_rate or 1) for each in mine.loaders],
        trucks=trucks,
        destinations=targets,
        routes=routes,
        outages=outages + [Outage(name, count=n) for name, n in out.items() if n],
        locks=[Lock(each.name, each.locked_to) for each in mine.loaders if each.locked_to],
    )


def _losses(mine: hourly.Mine, fill: float, uneven: Sequence[str]) -> Iterator[str]:
    yield (
        f"the shift has {HOURS} periods of an hour, and a truck costs {HOURS} times its weight. "
        "Change these, and add the faces' tonnes and the loaders' places and moves"
    )
    yield f"each route is its face's cycle time, less the mean {fill:g} minutes of loading"
    if uneven:
        yield f"a route has one time for all trucks, so the mean is taken at {some('face', uneven)}"
    if names := [face.name for face in mine.faces if face.max_rate]:
        yield f"a shift has no max rate at a face, so it is left out for {some('face', names)}"
    if names := [loader.name for loader in mine.loaders if loader.min_rate]:
        yield f"a shift has no min rate for a loader, so it is left out for {some('loader', names)}"
    if names := [loader.name for loader in mine.loaders if loader.locked_to]:
        yield f"other loaders may work at the face of {some('loader', names)} while it is idle"
    if names := [name for name, grade in mine.quality.items() if grade.goal == 0]:
        yield f"a shift has no goals of 0, so only the limits are kept for {some('grade', names)}"


def _models(mine: hourly.Mine) -> Iterator[tuple[str, list[hourly.Truck]]]:
    """Group the trucks that are alike, under what their names share, or else their capacity."""
    groups: dict[object, list[hourly.Truck]] = {}
    for t in mine.trucks:
        fits = None if t.loaders is None else frozenset(t.loaders)
        groups.setdefault((t.capacity, fits, t.max_utilization, t.weight), []).append(t)
    taken = {each.name.casefold() for each in mine.loaders}
    shared = ({t.name.rstrip("0123456789").rstrip(" -_") for t in x} for x in groups.values())
    stems = [each.pop() if len(each) == 1 else "" for each in shared]
    for stem, alike in zip(stems, groups.values(), strict=True):
        name = stem if alike[1:] else alike[0].name
        if not name or (alike[1:] and stems.count(stem) > 1):
            name = f"{stem or 'Truck'} {alike[0].capacity:g} t"
        options = chain([name], (f"{name} ({n})" for n in count(2)))
        name = next(each for each in options if each.casefold() not in taken)
        taken.add(name.casefold())
        yield name, alike


def _destination(
    material: str, goal: hourly.ProductionGoal, quality: dict[str, GradeGoal]
) -> Destination:
    weights = goal.weight_under, goal.weight_over
    aim = goal.goal if goal.goal or any(weights) else None
    return Destination(TARGETS[material], (material,), aim, goal.min, goal.max, *weights, quality)


def _grade_goal(goal: hourly.GradeGoal, unit: str) -> GradeGoal:
    """A shift divides a grade's weights by its goal. An hour does so only for g/t and ppm."""
    scale = goal.goal if goal.goal and unit == "%" else 1
    return GradeGoal(
        _in_unit(goal.goal, unit) if goal.goal else None,
        _in_unit(goal.min, unit),
        _in_unit(goal.max, unit) if goal.max < 1 else None,
        *(float(f"{weight * scale:.12g}") for weight in (goal.weight_under, goal.weight_over)),
    )


def _in_unit(fraction: float, unit: str) -> float:
    return float(f"{fraction * (100 if unit == '%' else 1e6):.12g}")
