"""A mine as arrays of numbers, which kernels can read."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from metaframe.compiled import FloatMatrix, Floats, IntMatrix, Ints, Struct
from metaframe_openpit.model.goals import reference_grade
from metaframe_openpit.model.grade_units import PER_MILLION
from metaframe_openpit.model.mine import Mine, ore_grades
from metaframe_openpit.model.penalties import Penalties
from metaframe_openpit.model.rules import ChangeCosts, PreviousPlan, Rules

WASTE, ORE = 0, 1
UNLIMITED = 1e18
"""Stands for a maximum that the mine does not set."""
NOISE = 1e-9
"""Limits are inclusive: an excess this small, in t/h or minutes, is floating-point noise."""
SMALLEST_GOAL = 1e-4
"""Keeps the penalty finite for a grade whose goal is 0."""


class MineData(Struct):
    """A mine as arrays, for compiled moves. Get it from `OpenPit.data`.

    Faces, loaders, trucks and grades are numbered from 0, in the mine's order. Material 0 is waste,
    and 1 is ore. Arrays by loader have one more entry, for "no loader", which the index `NOWHERE`
    reaches. The paper's symbols are in parentheses. Grades are fractions. One that has no goal is
    measured from one of its limits, and has weights of 0.

    Args:
        faces: The number of faces.
        loaders: The number of loaders.
        trucks: The number of trucks.
        grades: The number of grades that have a goal or a limit.
        material: By face, its material.
        face_max: By face, its highest rate in t/h (Qu). It is 0 if the face is unavailable.
        deviation: By face and grade, the grade minus its goal (t - tr). It is 0 at a waste face.
        deviation_by_grade: The same by grade and face, for loops over all the faces.
        loader_min: By loader, its lowest rate in t/h while it works (Cl).
        loader_max: By loader, its highest rate in t/h (Cu).
        fits: By loader and truck, 1 if they are compatible and both available, else 0 (g).
        capacity: By truck, the tonnes of one trip (cap).
        truck_weight: By truck, the cost of using it (omega).
        minute_cost: By truck, a cost for each minute of work. It is 0 in the real problem.
        fill_reward: By truck, a reward for the square of its minutes. It is 0 in the real problem.
            The default search sets these two in its own copy, to guide it towards fewer trucks.
        max_minutes: By truck, the minutes that it may work in the hour (60 TxMax).
        cycle_minutes: By face and truck, the minutes of one trip (tc).
        production_goal: By material, the goal in t/h (Er, Pr).
        production_min: By material, the minimum in t/h (Pl).
        production_max: By material, the maximum in t/h (Pu).
        production_under: By material, the cost of each t/h under the goal (gamma-, alpha-).
        production_over: By material, the cost of each t/h over the goal (gamma+, alpha+).
        deviation_min: By grade, its minimum minus its goal (tl - tr).
        deviation_max: By grade, its maximum minus its goal (tu - tr).
        grade_under: By grade, the cost of each t/h of the substance under the goal (beta-).
        grade_over: By grade, the cost of each t/h of the substance over the goal (beta+).
        grade_noise: By grade, the t/h of the substance beyond a limit that are only rounding.
        has_site_rules: Whether a loader is locked, or moving a loader has a cost.
        loader_lock: By loader, its own number plus 1 if it is locked to a face, else 0.
        face_lock: By face, the number plus 1 of the loader that is locked to it, else 0. A loader
            may work at a face only if their two values are equal.
        old_face: By loader, its face in the old plan, or `NOWHERE`.
        move_cost: By loader, the cost of working at another face than `old_face`.
        has_route_rules: Whether allocation is static, or changing a truck's trips has a cost.
        is_static: Whether each truck must keep to one face.
        old_trips: By face and truck, the trips in the old plan.
        old_stops: By truck, how many faces it served in the old plan, including any that the mine
            no longer has.
        change_cost: By truck, the cost of making other trips than in the old plan.
        production_penalty: The penalty for each t/h outside a production limit.
        loader_penalty: The penalty for each t/h outside a loader's limits.
        face_penalty: The penalty for each t/h over a face's maximum.
        lock_penalty: The penalty for each t/h that breaks a lock.
        allocation_penalty: Under static allocation, the penalty for each face after a truck's
            first, for each tonne of its capacity.
        grade_penalty: By grade, the penalty for each t/h of the substance outside its limits.
        overtime_penalty: By truck, the penalty for each minute over `max_minutes`.
    """

    faces: int
    loaders: int
    trucks: int
    grades: int

    material: Ints
    face_max: Floats
    deviation: FloatMatrix
    deviation_by_grade: FloatMatrix
    loader_min: Floats
    loader_max: Floats
    fits: IntMatrix
    capacity: Floats
    truck_weight: Floats
    minute_cost: Floats
    fill_reward: Floats
    max_minutes: Floats
    cycle_minutes: FloatMatrix

    production_goal: Floats
    production_min: Floats
    production_max: Floats
    production_under: Floats
    production_over: Floats
    deviation_min: Floats
    deviation_max: Floats
    grade_under: Floats
    grade_over: Floats
    grade_noise: Floats

    has_site_rules: bool
    loader_lock: Ints
    face_lock: Ints
    old_face: Ints
    move_cost: Floats
    has_route_rules: bool
    is_static: bool
    old_trips: IntMatrix
    old_stops: Ints
    change_cost: Floats

    production_penalty: float
    loader_penalty: float
    face_penalty: float
    lock_penalty: float
    allocation_penalty: float
    grade_penalty: Floats
    overtime_penalty: Floats


def to_arrays(mine: Mine, penalties: Penalties, rules: Rules) -> MineData:
    """Turn a mine, its penalties and its planner's rules into arrays."""

    def column(items: Iterable[object], name: str) -> Floats:
        values = [getattr(item, name) for item in items]
        return np.array([UNLIMITED if value is None else value for value in values], float)

    faces, trucks = mine.faces, mine.trucks
    production, quality = (mine.waste, mine.ore), mine.quality.values()
    is_ore = np.array([face.material == "ore" for face in faces])
    grades = np.array([[face.grades.get(name, 0.0) for name in mine.quality] for face in faces])
    goals, capacity = np.array([*map(reference_grade, quality)]), column(trucks, "capacity")
    factors = np.array([_weight_factor(mine, name) for name in mine.quality])
    deviation = (grades - goals) * is_ore[:, None]
    fitting = [None if truck.loaders is None else set(truck.loaders) for truck in trucks]
    fits = [[each is None or loader.name in each for each in fitting] for loader in mine.loaders]
    is_usable = np.outer(column(mine.loaders, "available"), column(trucks, "available"))
    return MineData(
        faces=len(faces),
        loaders=len(mine.loaders),
        trucks=len(trucks),
        grades=len(quality),
        material=np.where(is_ore, ORE, WASTE),
        face_max=column(faces, "max_rate") * column(faces, "available"),
        deviation=deviation,
        deviation_by_grade=deviation.T,
        loader_min=np.append(column(mine.loaders, "min_rate"), 0),
        loader_max=np.append(column(mine.loaders, "max_rate"), UNLIMITED),
        fits=np.array([*(fits * is_usable), [False] * len(trucks)]),
        capacity=capacity,
        truck_weight=column(trucks, "weight"),
        minute_cost=np.zeros(len(trucks)),
        fill_reward=np.zeros(len(trucks)),
        max_minutes=60 * column(trucks, "max_utilization"),
        cycle_minutes=np.array(
            [[t.cycle_minutes.get(face.name, face.cycle_minutes) for t in trucks] for face in faces]
        ),
        production_goal=column(production, "goal"),
        production_min=column(production, "min"),
        production_max=column(production, "max"),
        production_under=column(production, "weight_under"),
        production_over=column(production, "weight_over"),
        deviation_min=column(quality, "min") - goals,
        deviation_max=column(quality, "max") - goals,
        grade_under=column(quality, "weight_under") * factors,
        grade_over=column(quality, "weight_over") * factors,
        grade_noise=np.array([grade_noise(mine, name) for name in mine.quality]),
        production_penalty=penalties.production,
        loader_penalty=penalties.loader,
        face_penalty=penalties.face,
        lock_penalty=penalties.loader,
        allocation_penalty=penalties.loader,
        grade_penalty=penalties.quality / np.array([grade_size(mine, n) for n in mine.quality]),
        overtime_penalty=penalties.overtime * capacity / 60,
        **_rule_fields(mine, rules),
    )


def grade_size(mine: Mine, name: str) -> float:
    """A grade's goal, but at least `SMALLEST_GOAL`, or its richest face's grade if that is less."""
    richest = max(ore_grades(mine, name), default=0) or SMALLEST_GOAL
    return max(reference_grade(mine.quality[name]), min(SMALLEST_GOAL, richest))


def grade_noise(mine: Mine, name: str) -> float:
    """`NOISE` for the t/h of a substance. It is less for a trace, which has few tonnes in all."""
    return NOISE * min(grade_size(mine, name) / SMALLEST_GOAL, 1)


def _weight_factor(mine: Mine, name: str) -> float:
    """What turns a grade's weights into the cost of one t/h of the substance."""
    if (grade := mine.quality[name]).goal is None:
        return 0.0
    return 1 / (grade.goal or grade_size(mine, name)) if grade.unit in PER_MILLION else 1.0


def _rule_fields(mine: Mine, rules: Rules) -> dict[str, Any]:
    """The fields of `MineData` for locks, static allocation and change costs."""
    number = {face.name: n for n, face in enumerate(mine.faces)}
    loader_lock, face_lock = np.zeros(len(mine.loaders) + 1, int), np.zeros(len(number), int)
    for n, loader in enumerate(mine.loaders):
        if loader.available and loader.locked_to is not None:
            loader_lock[n] = face_lock[number[loader.locked_to]] = n + 1
    previous = rules.previous or PreviousPlan({}, {})
    costs = rules.change_costs if rules.previous else ChangeCosts()
    old_faces = [previous.face_of.get(loader.name, "") for loader in mine.loaders]
    routes = [previous.routes.get(truck.name, {}) for truck in mine.trucks]
    is_static = rules.allocation == "static"
    return {
        "has_site_rules": bool(costs.loader or loader_lock.any()),
        "loader_lock": loader_lock,
        "face_lock": face_lock,
        "old_face": [*(number.get(name, -1) for name in old_faces), -1],
        "move_cost": [costs.loader] * len(mine.loaders) + [0.0],
        "has_route_rules": bool(costs.truck or is_static),
        "is_static": is_static,
        "old_trips": [[route.get(name, 0) for route in routes] for name in number],
        "old_stops": list(map(len, routes)),
        "change_cost": [costs.truck * truck.available for truck in mine.trucks],
    }
