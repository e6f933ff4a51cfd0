"""The program of `exact_polish`: pools of trucks, and groups of loaders, at some faces."""

import numpy as np

from metaframe.compiled import Floats, IntMatrix, Ints
from metaframe_mining.exact.program import Indices, Program
from metaframe_openpit.exact.constraints import (
    add_fitting,
    add_goals,
    add_least_loading,
    add_loading,
    add_rates,
)
from metaframe_openpit.model.data import NOISE, MineData
from metaframe_openpit.model.groups import common_divisor, group_identical
from metaframe_openpit.model.plan import Plan, empty_plan, place_spares
from metaframe_openpit.search.pooled.pooled_trucks import PooledTrucks

MOST_PATTERNS = 1000
"""A pool with more patterns of trips is taken to lose no time in packing."""


class FaceProgram:
    """The best plan that works only these faces, with its trips counted by pool.

    If no `rates` are given, they are chosen as whole numbers of loads, but trips and trucks may be
    split. With `rates`, by face of the mine, trips and trucks are whole, and each rate may be up
    to `margin` t/h higher or lower. As in cutting stock
    (Gilmore and Gomory 1961), the trucks then follow patterns of trips that each fill an hour, so
    the program knows the time that packing loses.
    """

    def __init__(
        self,
        mine: MineData,
        pools: PooledTrucks,
        faces: Ints,
        rates: Floats | None = None,
        margin: Floats | float = 0,
    ) -> None:
        self.program = program = Program()
        self._mine, self._pools, self._faces, self._is_whole = mine, pools, faces, rates is not None
        old_face = np.where(mine.move_cost, mine.old_face, 0)
        traits = mine.loader_min, mine.loader_max, mine.loader_lock, old_face, *mine.fits.T
        self._groups = groups = group_identical(*(trait[:-1] for trait in traits))
        loaders, trucks = ([each[0] for each in kind] for kind in (groups, pools.members))
        capacity, fits = mine.capacity[trucks], mine.fits[np.ix_(loaders, trucks)]

        lowest, highest = np.zeros(len(faces)), mine.face_max[faces]
        if rates is not None:
            lowest = np.clip((rates - margin)[faces], 0, highest)
            highest = np.minimum((rates + margin)[faces], highest)
        self._x = x = program.variables("x", highest, lower=lowest)
        add_goals(program, mine, x, faces)
        allowed = mine.face_lock[faces, None] == mine.loader_lock[loaders]
        moving = mine.move_cost[loaders] * (faces[:, None] != mine.old_face[loaders])
        self._placed = placed = program.variables("placed", allowed, cost=moving, integer=True)
        most = np.minimum(mine.loader_max[loaders], highest[:, None])
        add_loading(program, x, placed, groups, most)
        add_least_loading(program, x, placed, mine.loader_min[loaders])

        is_whole = self._is_whole or not mixes_sizes(mine)
        most_trips = np.floor((most[:, None, :] + NOISE) / capacity[:, None]) * fits.T
        self._trips = trips = program.variables("trips", most_trips.max(axis=2), integer=is_whole)
        add_rates(program, x, trips, capacity)
        add_fitting(program, trips, 1, placed, most_trips)
        if mixes_sizes(mine) and (rates is None or np.any(margin)):
            loads = program.variables("loads", np.full((len(faces), 1), np.inf), integer=True)
            add_rates(program, x, loads, common_divisor(capacity))
        self._patterns: dict[int, tuple[IntMatrix, Indices]] = {}
        for pool in range(len(trucks)):
            self._add_trucks(pool, most_trips[:, pool].max(axis=1))

    def rates_from(self, values: Floats) -> Floats:
        """A solution's rates, by face of the mine."""
        rates = np.zeros(self._mine.faces)
        unit = common_divisor(self._mine.capacity)
        rates[self._faces] = np.rint(values[self._x] / unit) * unit
        return rates

    def plan_from(self, values: Floats) -> Plan:
        """The pooled plan that a solution stands for."""
        mine = self._pools.problem.data
        plan = empty_plan(mine)
        for group, is_placed in zip(self._groups, values[self._placed].T > 0.5, strict=True):
            plan.loader_at[self._faces[is_placed]] = group[: is_placed.sum()]
        plan.trips[self._faces] = np.rint(values[self._trips])
        place_spares(mine, plan)
        return plan

    def routes_from(self, values: Floats) -> dict[int, IntMatrix]:
        """By pool, the trips to each face of the mine, for each whole truck on a pattern."""
        routes = {}
        for pool, (patterns, following) in self._patterns.items():
            chosen = patterns.repeat((values[following] + 1e-6).astype(int), axis=0)
            routes[pool] = np.zeros((len(chosen), self._mine.faces), np.int64)
            routes[pool][:, self._faces] = chosen
        return routes

    def _add_trucks(self, pool: int, most: Floats) -> None:
        """Add the trucks of one pool that its trips need."""
        mine, program, members = self._mine, self.program, self._pools.members[pool]
        trips, cycles = self._trips[:, pool], self._pools.mean_cycle[self._faces, pool]
        minutes, weight = mine.max_minutes[members[0]], mine.truck_weight[members[0]]
        used = program.variables("used", len(members), cost=weight, integer=self._is_whole)
        fleet = program.constraints("fleet", upper=0)
        if not self._is_whole or (patterns := full_patterns(cycles, most, minutes)) is None:
            program.add(fleet, trips, cycles)
            program.add(fleet, used, -minutes)
            # The minutes of a whole pool may hold one trip more than its trucks can make.
            count = program.constraints("trips", upper=0)
            program.add(count, trips)
            program.add(count, used, -((minutes + NOISE) // cycles.min()))
            return
        following = program.variables("following", np.full(len(patterns), np.inf))
        self._patterns[pool] = patterns, following
        program.add(fleet, following)
        program.add(fleet, used, -1)
        rows = program.constraints("covered", upper=np.zeros(len(trips)))
        program.add(rows, trips)
        program.add(rows, following[:, None], -patterns)


def mixes_sizes(mine: MineData) -> bool:
    """Whether a loader fits trucks of two sizes. If none does, whole loads are whole trips."""
    return any(len(set(mine.capacity[fits > 0])) > 1 for fits in mine.fits)


def full_patterns(cycles: Floats, most: Floats, minutes: float) -> IntMatrix | None:
    """Each way to fill a truck's minutes until no trip fits, or None if there are too many.

    A pattern has the trips to each face, which are at most `most`.
    """
    patterns, spare = np.zeros((1, 0), int), np.array([minutes + NOISE])
    for cycle, limit in zip(cycles, most, strict=True):
        choices = np.minimum(limit, spare // cycle).astype(int) + 1
        if choices.sum() > 5 * MOST_PATTERNS:
            return None
        row, count = np.nonzero(np.arange(choices.max()) < choices[:, None])
        patterns, spare = np.column_stack([patterns[row], count]), spare[row] - count * cycle
    has_room = (patterns < most) & (cycles <= spare[:, None])
    full: IntMatrix = patterns[~has_room.any(axis=1)]
    return full if len(full) <= MOST_PATTERNS else None
