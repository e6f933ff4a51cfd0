"""A quick lower bound, from a relaxation that groups identical trucks and identical loaders."""

import math
from time import perf_counter
from weakref import WeakKeyDictionary

import numpy as np

from metaframe import MetaframeError
from metaframe.compiled import Floats, Ints
from metaframe_mining.exact import highs
from metaframe_mining.exact.program import Indices, Program
from metaframe_openpit.exact.constraints import add_fitting, add_goals, add_loading, add_rates
from metaframe_openpit.model.data import NOISE, ORE, WASTE, MineData
from metaframe_openpit.model.groups import common_divisor, group_identical

MAX_VARIABLES = 3000
MAX_NODES = 20
MAX_FLEETS = 8
"""With more fleets, whole loads for each of them make the program too slow."""
OPTIONS = highs.FOR_SPEED | {"mip_heuristic_effort": 0.0, "mip_pscost_minreliable": 8}
"""A bound needs good branching, but no solutions. Looking for them would take most of the time."""

_cache: WeakKeyDictionary[MineData, tuple[float, float]] = WeakKeyDictionary()
"""Each mine's bound, and the seconds that it was given, or infinity if it needed no more."""


def lower_bound(mine: MineData, seconds: float) -> float:
    """A cost that no feasible plan is below, or infinity if no plan is feasible."""
    if mine not in _cache or _cache[mine][1] < seconds:
        deadline = perf_counter() + seconds
        arrays = _relaxation(mine).arrays()
        limits = {"time_limit": max(deadline - perf_counter(), 0.0), "mip_max_nodes": MAX_NODES}
        try:
            highs.run(solver := highs.load(arrays, **limits, **highs.FOR_PROOFS, **OPTIONS))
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
    _add_whole_loads(program, mine, x, mine.capacity)
    tonnes = _add_hauling(program, mine, x, fleets)
    for fleet, hauled in zip(fleets, tonnes.T, strict=True) if len(fleets) <= MAX_FLEETS else ():
        _add_whole_loads(program, mine, hauled, mine.capacity[fleet])
    placed = program.variables("placed", np.ones((mine.faces, len(groups))))
    most = np.transpose([_most_loaded(mine, group) for group in groups])
    add_loading(program, x, placed, groups, most)
    fits = [[mine.fits[np.ix_(group, fleet)].any() for group in groups] for fleet in fleets]
    add_fitting(program, tonnes, 1, placed, most[:, None, :] * fits)
    return program


def _most_loaded(mine: MineData, group: Ints) -> Floats:
    """By face, the most t/h that a loader of the group can put on trucks, in whole loads."""
    most: Floats = np.minimum(mine.loader_max[group].max(), mine.face_max)
    unit = common_divisor(mine.capacity[mine.fits[group].any(axis=0)])
    return np.minimum(most, np.floor(most / unit + 1e-6) * unit) if unit >= 1 else most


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


def _add_whole_loads(program: Program, mine: MineData, x: Indices, capacities: Floats) -> None:
    """For each material, the sum of `x` is a multiple of what divides all these capacities."""
    if (unit := common_divisor(capacities)) >= 1:
        rows = program.constraints("whole_loads", np.zeros(2), 0)
        program.add(rows[:, None], x, mine.material == np.array([[WASTE], [ORE]]))
        program.add(rows, program.variables("loads", np.full(2, np.inf), integer=True), -unit)
