"""A quick lower bound, from a relaxation that groups identical trucks and identical loaders."""

import math
from fractions import Fraction
from time import perf_counter
from weakref import WeakKeyDictionary

import numpy as np

from metaframe import MetaframeError
from metaframe.compiled import Floats, Ints
from metaframe_mining.exact import highs
from metaframe_mining.exact.program import Indices, Program
from metaframe_openpit.exact.constraints import add_fitting, add_goals, add_loading, add_rates
from metaframe_openpit.model.data import NOISE, ORE, WASTE, MineData
from metaframe_openpit.model.groups import group_identical

MAX_VARIABLES = 3000
MAX_NODES = 20

_cache: WeakKeyDictionary[MineData, tuple[float, float]] = WeakKeyDictionary()
"""Each mine's bound, and the seconds that it was given, or infinity if it needed no more."""


def lower_bound(mine: MineData, seconds: float) -> float:
    """A cost that no feasible plan is below, or infinity if no plan is feasible."""
    if mine not in _cache or _cache[mine][1] < seconds:
        deadline = perf_counter() + seconds
        arrays = _relaxation(mine).arrays()
        limits = {"time_limit": max(deadline - perf_counter(), 0.0), "mip_max_nodes": MAX_NODES}
        try:
            highs.run(solver := highs.load(arrays, **limits, **highs.FOR_PROOFS))
        except MetaframeError as error:
            highs.warn(error, "the bound is only 0")
            return 0.0
        is_cut_short = perf_counter() >= deadline
        _cache[mine] = max(highs.bound_of(solver), 0.0), seconds if is_cut_short else math.inf
    return _cache[mine][0]


def _relaxation(mine: MineData) -> Program:
    """Tonnes and loaders may be split between faces, but trucks and total loads are whole.

    Each group is taken to be as good as its best member, so that no real plan can cost less.
    """
    most_groups = max(1, MAX_VARIABLES // mine.faces)
    fleets = group_identical(mine.capacity, mine.truck_weight, *mine.fits, most=most_groups)
    groups = group_identical(mine.loader_max[:-1], *mine.fits[:-1].T, most=most_groups)
    program = Program()
    x = program.variables("x", mine.face_max)
    add_goals(program, mine, x, np.arange(mine.faces))
    _add_whole_loads(program, mine, x)
    tonnes = _add_hauling(program, mine, x, fleets)
    placed = program.variables("placed", np.ones((mine.faces, len(groups))))
    most = np.minimum([mine.loader_max[group].max() for group in groups], mine.face_max[:, None])
    add_loading(program, x, placed, groups, most)
    fits = [[mine.fits[np.ix_(group, fleet)].any() for group in groups] for fleet in fleets]
    add_fitting(program, tonnes, 1, placed, most[:, None, :] * fits)
    return program


def _add_hauling(program: Program, mine: MineData, x: Indices, fleets: list[Ints]) -> Indices:
    """Add the trucks that each fleet uses. Return the t/h that it hauls, by face and fleet."""
    trips = np.floor((mine.max_minutes + NOISE) / mine.cycle_minutes)
    share = mine.cycle_minutes / np.maximum(mine.max_minutes * mine.capacity, NOISE)
    can_haul = np.transpose([(trips[:, fleet] > 0).any(axis=1) for fleet in fleets])
    tonnes = program.variables("tonnes", np.where(can_haul, np.inf, 0))
    add_rates(program, x, tonnes, 1)
    weights = [mine.truck_weight[fleet].min() for fleet in fleets]
    used = program.variables("used", list(map(len, fleets)), cost=weights, integer=True)
    # A fleet's trucks limit both the time that its tonnes take, and the tonnes themselves.
    least_share = np.transpose([share[:, fleet].min(axis=1) for fleet in fleets]) * can_haul
    most_tonnes = np.array([(trips * mine.capacity)[:, fleet].max() for fleet in fleets])
    for demand, supply in (least_share, 1), (1, most_tonnes):
        rows = program.constraints("fleet", upper=np.zeros(len(fleets)))
        program.add(rows, tonnes, demand)
        program.add(rows, used, -supply)
    return tonnes


def _add_whole_loads(program: Program, mine: MineData, x: Indices) -> None:
    """Production is a multiple of the largest number that divides every capacity."""
    if (unit := _common_divisor(mine.capacity)) >= 1:
        rows = program.constraints("whole_loads", np.zeros(2), 0)
        program.add(rows[:, None], x, mine.material == np.array([[WASTE], [ORE]]))
        program.add(rows, program.variables("loads", np.full(2, np.inf), integer=True), -unit)


def _common_divisor(values: Floats) -> float:
    exact = [Fraction(str(value)) for value in set(values.tolist())]
    scale = math.lcm(*(each.denominator for each in exact))
    return math.gcd(*(int(each * scale) for each in exact)) / scale
