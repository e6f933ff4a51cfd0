"""The linear program for the tonnes of every haul, once the loaders' faces are given."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from typing import Any

import numpy as np

from metaframe_mining.exact import highs
from metaframe_mining.exact.program import Program, by_columns
from metaframe_shift.model.data import ANYWHERE, NO_ROUTE, MineData
from metaframe_shift.model.workable import room

OPTIONS: dict[str, Any] = {"simplex_scale_strategy": 0, "presolve": "off"}
"""Each program takes few steps from the last, so scaling does not pay. After a presolve, a slice
of time could not go on from the one before."""
GROWTH = 2
"""Closed columns are cleared away when there are this many for each open one."""
SLICE_SECONDS = 0.2
SHORTFALL = 100
"""A load under a minimum rate costs this many times as much as any other load can."""


class Relaxation:
    """Loads and trucks may be split here, and a minimum rate may be missed at a high price.

    Only the columns of the hauls depend on the faces. Those of other faces are added beside them,
    so the last basis stays dual feasible, and the solver can soon tell that they cost too much.

    Attributes:
        site: The faces that were last accepted, by period and loader.
        cost: Their cost, with that of the moves.
        fleet: The trucks that they need, by model.
    """

    def __init__(
        self, mine: MineData, least_trucks: Any, thread: Executor, should_stop: Callable[[], bool]
    ) -> None:
        self.mine, self._thread, self._should_stop = mine, thread, should_stop
        self._period, self._tonnes = np.arange(mine.shape[0])[:, None, None], np.zeros(mine.shape)
        self.site: Any = ANYWHERE
        self._columns = np.zeros((*mine.shape[:2], mine.targets.shape[1], mine.shape[3]), int)
        self._basis: Any = None
        self.cost, self.fleet = np.inf, least_trucks
        program, none = Program(), np.zeros(mine.trucks_available.shape)
        self._trucks = program.variables("trucks", np.inf, lower=self.fleet, cost=mine.truck_cost)
        if mine.fleet_budget:
            costs, most = mine.fleet_budget
            program.add(program.constraints("budget", upper=[most]), self._trucks, costs)
        self._most = np.zeros(mine.shape[:2])
        self._loading = program.constraints("loading", upper=self._most)
        self._faces = program.constraints("faces", upper=mine.face_tonnes)
        self._driving, fleet = (program.constraints(x, upper=none) for x in ("driving", "fleet"))
        busy = program.variables("busy", mine.trucks_available)
        program.add(self._driving, busy, -1)
        program.add(fleet, busy)
        program.add(fleet, self._trucks, -1)

        rows = map(np.array, zip(*_destination_rows(mine), strict=True))
        self._target, self._factors, low, high, under, over = rows
        self._rows = program.constraints("destinations", np.tile(low, (mine.shape[0], 1)), high)
        for cost, sign in (under, 1), (over, -1):
            soft, cost = self._rows[:, np.isfinite(cost)], cost[np.isfinite(cost)]
            misses = program.variables("misses", np.full(soft.shape, np.inf), cost=cost)
            program.add(soft, misses, sign)
        self._solver, self._first = highs.load(program.arrays(), **OPTIONS), program.columns.count

    @property
    def loads(self) -> Any:
        """The loads at the accepted faces, rounded down."""
        return np.maximum(self._tonnes / self.mine.capacity + 1e-6, 0).astype(np.int64)

    def bound(self, site: Any) -> float:
        """Return a cost that other faces cannot be under, by the dual prices of the accepted."""
        return self.cost + self._worth - self._worth_of(site)

    def accept_under(self, site: Any, ceiling: float) -> bool:
        """Take these faces if they cost under `ceiling`."""
        mine, solver, moving = self.mine, self._solver, self._move_cost(site)
        count = solver.getNumCol()
        hauls = self._open_hauls(site)
        if not self._solve(ceiling - moving):
            self._drop_columns(count)
            if self._basis:
                solver.setBasis(self._basis)
            return False
        if solver.getNumCol() > self._first + GROWTH * hauls.size:
            self._drop_columns(self._first)
            self.site, self._basis = ANYWHERE, None
            return self.accept_under(site, np.inf)
        self._columns = hauls
        cost = solver.getObjectiveValue() + moving
        answer, self._basis = solver.getSolution(), solver.getBasis()
        values, duals = np.array(answer.col_value), np.array(answer.row_dual)
        self.site, self.cost, self.fleet, self._tonnes[:] = site, cost, values[self._trucks], 0
        places = self._period, np.arange(site.shape[1])[:, None], mine.targets[site]
        np.add.at(self._tonnes, places, values[hauls])
        is_own = self._target[:, None] == np.arange(mine.shape[2])
        at_targets = (duals[self._rows][:, None] * self._factors.T) @ is_own
        self._prices = at_targets + duals[self._faces, None], duals[self._driving]
        self._worth = self._worth_of(site)
        return True

    def whole_loads(self, site: Any) -> Any:
        """Round each number of trucks the cheaper way, and return the loads at these faces."""
        if not self.accept_under(site, np.inf):
            return 0
        for model, column in enumerate(self._trucks):
            exact, ceiling = self.fleet[model], np.inf
            for count in sorted({np.floor(exact + 1e-6), np.ceil(exact - 1e-6)}):
                self._solver.changeColBounds(column, count, count)
                if self.accept_under(site, ceiling):
                    ceiling = self.cost
            self._solver.changeColBounds(column, self.fleet[model], self.fleet[model])
        return self.loads

    def _solve(self, ceiling: float) -> bool:
        """Solve in slices of time, between which the run can be stopped."""
        solver = self._solver
        solver.setOptionValue("objective_bound", ceiling)
        while True:
            solver.setOptionValue("time_limit", solver.getRunTime() + SLICE_SECONDS)
            self._thread.submit(solver.run).result()
            status = solver.getModelStatus()
            if status != highs.Status.kTimeLimit or self._should_stop():
                return status == highs.Status.kOptimal and solver.getObjectiveValue() < ceiling

    def _open_hauls(self, site: Any) -> Any:
        """Add columns where a face has changed, and close all but those of these faces.

        Return them by period, loader, route of its face, and truck model.
        """
        solver, (targets, most, is_allowed, trucks) = self._solver, self._hauls(site)
        p, k = np.nonzero(site != self.site)
        new = np.arange(trucks[p, k].size).reshape(trucks[p, k].shape)
        n, route, row = np.nonzero(targets[p, k, :, None] == self._target)
        terms = [
            (self._loading[p, k, None, None], new, 1.0),
            (self._faces[site[p, k], None, None], new, 1.0),
            (self._driving[p, None], new, trucks[p, k]),
            (self._rows[p[n], row, None], new[n, route], self._factors[row, site[p, k][n], None]),
        ]
        starts, rows, factors = by_columns(terms, new.size)
        hauls, zeros = self._columns.copy(), np.zeros(new.size)
        hauls[p, k] = solver.getNumCol() + new
        solver.addCols(new.size, zeros, zeros, zeros, len(rows), starts, rows, factors)
        upper = np.zeros(solver.getNumCol())
        upper[hauls] = most[..., None, None] * is_allowed
        columns, upper = np.arange(self._first, len(upper)), upper[self._first :]
        solver.changeColsBounds(len(columns), columns, 0 * upper, upper)
        for at in zip(*np.nonzero(most != self._most), strict=True):
            solver.changeRowBounds(self._loading[at], -np.inf, most[at])
        self._most = most
        return hauls

    def _drop_columns(self, first: int) -> None:
        columns = np.arange(first, self._solver.getNumCol())
        self._solver.deleteCols(len(columns), columns)

    def _hauls(self, site: Any) -> tuple[Any, Any, Any, Any]:
        """Return each loader's destinations and most tonnes, its allowed hauls, and their trucks
        for a tonne."""
        mine, targets = self.mine, self.mine.targets[site]
        is_allowed = (targets != NO_ROUTE)[..., None] & mine.fits[:, None]
        route_minutes = mine.route_minutes[site[..., None], targets]
        minutes = route_minutes[..., None] + mine.fill_minutes[:, None]
        return targets, room(mine, site), is_allowed, minutes / (mine.capacity * mine.truck_minutes)

    def _worth_of(self, site: Any) -> float:
        """Return what the loaders would earn if each spent all its time on its best haul."""
        (targets, most, is_allowed, trucks), (hauled, hired) = self._hauls(site), self._prices
        prices = hauled[self._period, site[..., None], targets][..., None]
        prices = prices + hired[:, None, None] * trucks
        best = prices.max(axis=(2, 3), where=is_allowed, initial=0)
        return float((best * most).sum()) - self._move_cost(site)

    def _move_cost(self, site: Any) -> float:
        mine, fine = self.mine, 0.0
        moved = mine.moved(site)
        if mine.move_budget:
            costs, most = mine.move_budget
            if (excess := (moved @ costs).sum() - most) > 0:
                fine = SHORTFALL * mine.load_cost * (1 + excess / (costs.max() or 1))
        return float((moved * mine.move_cost).sum() + fine)


def _destination_rows(mine: MineData) -> Iterator[tuple[Any, ...]]:
    """Yield each row's destination, its factor by face, its ends, and the costs of missing them."""
    ones, never = np.ones(len(mine.grade)), np.inf
    shortfall = SHORTFALL * mine.load_cost / mine.capacity.min()
    for d in range(mine.shape[2]):
        if mine.under[d] or mine.over[d]:
            yield d, ones, mine.goal[d], mine.goal[d], mine.under[d], mine.over[d]
        if mine.least[d] or mine.most[d] < np.inf or not d:  # There must be some row.
            yield d, ones, mine.least[d], mine.most[d], shortfall, never
        for g, grade in enumerate(mine.grade.T):
            if goal := mine.grade_goal[d, g]:
                yield d, grade / goal - 1, 0, 0, mine.grade_under[d, g], mine.grade_over[d, g]
            if low := mine.grade_min[d, g]:
                yield d, grade / low - 1, 0, np.inf, never, never
            if (high := mine.grade_max[d, g]) < grade.max():
                yield d, (grade - high) / grade.max(), -np.inf, 0, never, never
