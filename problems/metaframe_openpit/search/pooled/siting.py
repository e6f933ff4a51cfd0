"""A constructor that lets HiGHS place the loaders."""

import numpy as np
from attrs import field, frozen

from metaframe import Choose, Run, within
from metaframe.compiled import Ints
from metaframe_mining.exact import highs
from metaframe_mining.exact.program import Indices, Program
from metaframe_openpit.exact.constraints import (
    add_fitting,
    add_goals,
    add_least_loading,
    add_loading,
    add_rates,
)
from metaframe_openpit.model.data import MineData
from metaframe_openpit.model.groups import group_identical
from metaframe_openpit.model.plan import Plan, empty_plan, place_spares
from metaframe_openpit.search.construction import WasteThenOre
from metaframe_openpit.search.pooled.packing import pack
from metaframe_openpit.search.pooled.pooled_trucks import PooledTrucks

MOST_SITES, MOST_CELLS = 300, 1000
"""With more faces x groups of loaders, or faces x pools, HiGHS is too slow to be of use."""
TIME_SHARE, GAP = 0.7, 0.5
"""HiGHS stops after this share of the time that is left, or this near to the optimal cost."""


@frozen
class Siting:
    """Let HiGHS place the loaders as if trips could be split, and then round the trips.

    If the mine is too large for this, or HiGHS finds no plan, it builds as `waste_then_ore` does.

    Args:
        max_nodes: The most branch-and-bound nodes for one plan.
    """

    max_nodes: int = field(default=1000, validator=within(1, 2**31 - 1))

    def prepare(self, problem: object) -> None:
        WasteThenOre().prepare(problem)
        pack.compile()

    def construct(self, run: Run, choose: Choose) -> Plan:
        pools = run.memory(self, lambda: PooledTrucks(run))
        pools.randomize()
        mine = pools.problem.data
        traits = mine.loader_min, mine.loader_max, mine.loader_lock, *mine.fits.T
        groups = group_identical(*(trait[: mine.loaders] for trait in traits))
        if mine.faces * len(groups) > MOST_SITES or mine.faces * mine.trucks > MOST_CELLS:
            return WasteThenOre().construct(run, choose)
        program, placed, trips = _model(mine, groups)
        limits = {"time_limit": run.seconds_left * TIME_SHARE, "mip_max_nodes": self.max_nodes}
        options = {"mip_abs_gap": GAP, "random_seed": int(run.rng.integers(2**31))}
        values = highs.solve(program.arrays(), run.should_stop, **limits, **options)
        if values is None:
            return WasteThenOre().construct(run, choose)
        plan = empty_plan(mine)
        for group, faces in zip(groups, values[placed].T > 0.5, strict=True):
            plan.loader_at[faces] = group[: faces.sum()]
        plan.trips = np.rint(values[trips]) * mine.fits[plan.loader_at]
        place_spares(mine, plan)
        return pools.to_plan(plan)


def _model(mine: MineData, groups: list[Ints]) -> tuple[Program, Indices, Indices]:
    """The program, and its variables: loaders by face and group, and trips by face and pool."""
    program, first = Program(), [group[0] for group in groups]
    x = program.variables("x", mine.face_max)
    add_goals(program, mine, x, np.arange(mine.faces))

    allowed = mine.face_lock[:, None] == mine.loader_lock[first]
    placed = program.variables("placed", allowed, integer=True)
    most = np.minimum(mine.loader_max[first], mine.face_max[:, None])
    add_loading(program, x, placed, groups, most)
    add_least_loading(program, x, placed, mine.loader_min[first])

    minutes = mine.cycle_minutes * (mine.cycle_minutes <= mine.max_minutes)
    upper = np.where(minutes, np.inf, 0)
    trips = program.variables("trips", upper, cost=minutes * mine.minute_cost)
    program.add(program.constraints("time", upper=mine.max_minutes), trips, minutes)
    add_rates(program, x, trips, mine.capacity)
    add_fitting(program, trips, mine.capacity, placed, most[:, None, :] * mine.fits[first].T)
    return program, placed, trips
