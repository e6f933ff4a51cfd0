"""Groups of constraints from which the programs are built. `x` is each face's rate, in t/h."""

import numpy as np
from numpy.typing import ArrayLike

from metaframe.compiled import FloatMatrix, Floats, Ints
from metaframe_mining.exact.program import Indices, Program, scale_up
from metaframe_openpit.model.data import ORE, WASTE, MineData
from metaframe_openpit.model.plan import Plan

TRACE, HEAVY = 1e-4, 1000
"""A solver's tolerances matter with smaller deviations than this, or with larger weights."""


def add_goals(program: Program, mine: MineData, x: Indices, faces: Ints) -> dict[str, Indices]:
    """Equations (2)-(8): the limits on production and quality, and the cost of missing a goal.

    Return the rows of the limits, by name.
    """
    limits = {}
    is_ore, deviation = mine.material[faces] == ORE, mine.deviation[faces].T
    zeros, unbounded = np.zeros(mine.grades), np.full(mine.grades, np.inf)
    for name, limit, sign in ("eq2", mine.deviation_max, 1), ("eq3", mine.deviation_min, -1):
        limits[name] = rows = program.constraints(name, upper=zeros)
        program.add(rows[:, None], x, sign * (deviation - limit[:, None]) * is_ore)
    rows = program.constraints("eq4", zeros, zeros)
    scales = _deviation_scales(mine)
    program.add(rows[:, None], x, deviation * scales[:, None])
    program.add(rows, program.variables("d_under", unbounded, cost=mine.grade_under / scales))
    program.add(rows, program.variables("d_over", unbounded, cost=mine.grade_over / scales), -1)

    of_material = mine.material[faces] == np.array([[WASTE], [ORE]])
    limits["eq5_6"] = rows = program.constraints("eq5_6", mine.production_min, mine.production_max)
    program.add(rows[:, None], x, of_material)
    rows = program.constraints("eq7_8", mine.production_goal, mine.production_goal)
    program.add(rows[:, None], x, of_material)
    program.add(rows, program.variables("P_under", np.inf, cost=mine.production_under))
    program.add(rows, program.variables("P_over", np.inf, cost=mine.production_over), -1)
    return limits


def _deviation_scales(mine: MineData) -> Floats:
    """By grade, what its t/h off the goal are multiplied by. For ordinary grades, this is 1."""
    largest = np.abs(mine.deviation).max(axis=0)
    is_heavy = np.maximum(mine.grade_under, mine.grade_over) > HEAVY
    return np.where((largest < TRACE) | is_heavy, scale_up(largest), 1.0)


def add_rates(program: Program, x: Indices, hauls: Indices, tonnes: ArrayLike) -> None:
    """Equation (21) for groups of trucks. Each unit of `hauls[face, group]` is that many tonnes."""
    rows = program.constraints("rate", np.zeros(len(x)), 0)
    program.add(rows, x, -1)
    program.add(rows[:, None], hauls, tonnes)


def add_loading(
    program: Program, x: Indices, placed: Indices, groups: list[Ints], most: FloatMatrix
) -> None:
    """Equations (14), (15) and (17) for groups of loaders.

    `placed[face, group]` is 1 if a loader of the group is at the face. It loads up to `most` t/h.
    """
    program.add(program.constraints("one_loader", upper=np.ones(len(x)))[:, None], placed)
    program.add(program.constraints("group_size", upper=list(map(len, groups))), placed)
    rows = program.constraints("loading", upper=np.zeros(len(x)))
    program.add(rows, x)
    program.add(rows[:, None], placed, -most)


def add_least_loading(program: Program, x: Indices, placed: Indices, least: Floats) -> None:
    """Equation (18) for groups of loaders. A loader of each group loads at least `least` t/h."""
    rows = program.constraints("least_loading", upper=np.zeros(len(x)))
    program.add(rows, x, -1)
    program.add(rows[:, None], placed, least)


def add_fitting(
    program: Program, hauls: Indices, tonnes: ArrayLike, placed: Indices, most: ArrayLike
) -> None:
    """Equation (19) for groups: trucks haul only what a loader that fits them can load.

    `most[face, truck group, loader group]` is in t/h, and is 0 where the two groups do not fit.
    """
    rows = program.constraints("fitting", upper=np.zeros(hauls.shape))
    program.add(rows, hauls, tonnes)
    program.add(rows[:, :, None], placed[:, None, :], np.negative(most))


def add_route_rules(
    program: Program,
    mine: MineData,
    base: Plan,
    cells: tuple[Ints, Ints],
    n: Indices,
    most: FloatMatrix,
) -> None:
    """Add the rows for static allocation and for the cost of changed trucks, if the mine has them.

    `cells` has the model's faces and trucks. `n` has the trips that are added to `base` for each
    face and truck, and `most` has their upper limits.
    """
    faces, trucks = cells
    made = base.trips[np.ix_(faces, trucks)]
    if mine.is_static:
        serves = program.variables("serves", np.ones(n.shape), lower=made > 0, integer=True)
        program.add(program.constraints("one_face", upper=np.ones(len(trucks))), serves)
        rows = program.constraints("served", upper=np.zeros(n.shape))
        program.add(rows, n)
        program.add(rows, serves, -most)
    if mine.change_cost.any():
        missing = mine.old_trips[np.ix_(faces, trucks)] - made
        strays_elsewhere = base.strays[trucks] > (missing != 0).sum(axis=0)
        costs = mine.change_cost[trucks]
        changed = program.variables("changed", 1, lower=strays_elsewhere, cost=costs, integer=True)
        for sign, big_m in (1, most - missing), (-1, missing):
            rows = program.constraints("more" if sign > 0 else "fewer", upper=sign * missing)
            program.add(rows, n, sign)
            program.add(rows, changed, -np.maximum(big_m, 0))
