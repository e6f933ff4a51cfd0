"""A smaller form of the mine, with one pool in place of each group of identical trucks."""

from collections.abc import Mapping
from typing import cast

import numpy as np
from attrs import evolve

from metaframe import Run
from metaframe.compiled import Floats, IntMatrix, Ints
from metaframe_openpit.model.data import NOISE
from metaframe_openpit.model.groups import group_identical
from metaframe_openpit.model.plan import Plan, empty_plan
from metaframe_openpit.problem import OpenPit
from metaframe_openpit.search.pooled.packing import Backlog, pack

NEVER = 1e9
"""The minutes of a trip that no truck of the pool can finish within its hour."""
MOST_COST_FACTOR = 4
"""A round may charge up to this many times the true cost for a pool's time."""
ORDERS = 6
"""How many orders of the faces packing may try, by default."""
TIGHT, SMALL_LOSS = 0.7, 0.06
"""Where trucks are short, any time that is taken as lost costs production. So this share of the
rounds takes only a small loss, and hopes for tight packing."""
SAME_PRODUCTION = 0.75
"""Such a round often finds one trip more than can be packed, and dropping it spoils the blend. So
this share of them asks for no more production than the best plan has."""


class PooledTrucks:
    """Converts plans between the real mine and the pooled `problem`.

    In that problem, a pool is one truck that has the time of all its members and is paid by the
    minute. So a search need not decide which of the identical trucks makes a trip.

    Attributes:
        members: By pool, its trucks.
        mean_cycle: By face and pool, the mean minutes of a trip.
    """

    def __init__(self, run: Run) -> None:
        real = cast(OpenPit, run.problem)
        mine = self._mine = real.data
        self._run = run
        self._rng, self._empty = run.rng, empty_plan(mine)
        traits = mine.capacity, mine.max_minutes, mine.truck_weight, *mine.fits
        self.members = group_identical(*traits)
        room = np.zeros(mine.faces, int)
        self._backlog = Backlog(size=0, face=room, left=room, tried=room, best=room)
        first = [members[0] for members in self.members]
        self._max_minutes = np.maximum(mine.max_minutes[first], NOISE)
        self._weight = mine.truck_weight[first]
        cycles = [mine.cycle_minutes[:, members] for members in self.members]
        self.mean_cycle = np.transpose([each.mean(axis=1) for each in cycles])
        self._shortest_cycle = np.transpose([each.min(axis=1) for each in cycles])
        trucks = [real.mine.trucks[truck] for truck in first]
        costs = evolve(real.rules.change_costs, truck=0.0)
        rules = evolve(real.rules, allocation="dynamic", change_costs=costs)
        self.problem = OpenPit(evolve(real.mine, trucks=trucks), real.penalties, rules)
        self.problem.data.truck_weight[:] = 0
        self.problem.data.max_minutes = self._max_minutes * list(map(len, self.members))
        self._set_estimates(loss=0, cost_factor=1)

    def randomize(self) -> None:
        """Draw new estimates for a round, since the time lost in packing is not known ahead."""
        loss = self._rng.uniform(1, 1.3) if self._mine.is_static else self._rng.random() ** 2
        goal = self._mine.production_goal
        if self._is_short_of_trucks() and self._rng.random() < TIGHT:
            loss *= SMALL_LOSS
            if self._rng.random() < SAME_PRODUCTION:
                goal = np.minimum(goal, self._run.copy_of_best().production)
        self.problem.data.production_goal = goal
        self._set_estimates(loss, MOST_COST_FACTOR ** self._rng.random())

    def from_plan(self, plan: Plan) -> Plan:
        """Pool a real plan, by adding up the trips of each pool's trucks."""
        pooled = empty_plan(self.problem.data)
        pooled.loader_at = plan.loader_at
        pooled.trips = np.transpose([plan.trips[:, each].sum(axis=1) for each in self.members])
        self.problem.evaluate(pooled)
        return pooled

    def least_cost(self, pooled: Plan) -> float:
        """What the plan costs if it packs without any loss."""
        return float(pooled.blend_cost + self._fewest_trucks(pooled) @ self._weight)

    def to_plan(
        self, pooled: Plan, orders: int = ORDERS, routes: Mapping[int, IntMatrix] | None = None
    ) -> Plan:
        """Make a real plan, by packing the trips into trucks. Trips that do not fit are dropped.

        `routes` has, by pool, the trips of some trucks that are to be filled first.
        """
        plan = self._empty.copy()
        plan.loader_at = pooled.loader_at
        for pool, fewest in enumerate(self._fewest_trucks(pooled)):
            trucks, trips = self.members[pool], pooled.trips[:, pool].copy()
            if self._mine.change_cost.any():
                trucks = self._keep_old_routes(plan, trucks, trips)
            elif routes and pool in routes:
                trucks = self._give_routes(plan, trucks, trips, routes[pool])
            fewest -= len(self.members[pool]) - len(trucks)
            plan.trips[:, trucks] = self._pack(pool, trucks, trips, fewest, orders)
        return plan

    def _keep_old_routes(self, plan: Plan, trucks: Ints, trips: Ints) -> Ints:
        """Give trucks their old routes where `trips` allows it. Return the other trucks."""
        mine, others = self._mine, []
        for truck in self._rng.permutation(trucks):
            route = mine.old_trips[:, truck]
            is_in_time = route @ mine.cycle_minutes[:, truck] <= mine.max_minutes[truck] + NOISE
            is_whole = 0 < np.count_nonzero(route) == mine.old_stops[truck]
            is_allowed = mine.old_stops[truck] == 1 or not mine.is_static
            if is_whole and is_in_time and is_allowed and (route <= trips).all():
                plan.trips[:, truck] = route
                trips -= route
            else:
                others.append(truck)
        return np.array(sorted(others, key=lambda truck: not mine.old_stops[truck]), np.int64)

    def _give_routes(self, plan: Plan, trucks: Ints, trips: Ints, routes: IntMatrix) -> Ints:
        """Give each route to the slowest truck that has time for it. Return the other trucks."""
        mine = self._mine
        for route in routes:
            route = np.minimum(route, trips)
            spare = mine.max_minutes[trucks] + NOISE - route @ mine.cycle_minutes[:, trucks]
            if route.any() and (spare >= 0).any():
                chosen = np.where(spare >= 0, spare, np.inf).argmin()
                plan.trips[:, trucks[chosen]] = route
                trips -= route
                trucks = np.delete(trucks, chosen)
        return trucks

    def _set_estimates(self, loss: float, cost_factor: float) -> None:
        """Set the pools' cycle times, and their cost per minute.

        At a `loss` of 0, packing wastes no time. At 1, a truck serves one face, and is idle for
        what is left of its hour. `cost_factor` multiplies the cost of truck time.
        """
        trips = np.floor((self._max_minutes + NOISE) / self._shortest_cycle)
        minutes = (1 - loss) * self.mean_cycle + loss * self._max_minutes / np.maximum(trips, 1)
        self.problem.data.cycle_minutes = np.where(trips > 0, minutes, NEVER)
        self.problem.data.minute_cost = cost_factor * self._weight / self._max_minutes

    def _is_short_of_trucks(self) -> bool:
        """Whether trucks may share faces, and every one that can work does so in the best plan."""
        if self._mine.is_static or not (best := self._run.best):
            return False
        return bool(((best.solution.minutes > 0) | (self._mine.fits.sum(axis=0) == 0)).all())

    def _fewest_trucks(self, pooled: Plan) -> Floats:
        """For each pool, a lower bound on the trucks that its trips need."""
        minutes: Floats = (pooled.trips * self._shortest_cycle).sum(axis=0)
        return np.ceil(minutes / self._max_minutes - NOISE)

    def _pack(self, pool: int, trucks: Ints, trips: Ints, fewest: float, orders: int) -> IntMatrix:
        """Pack the longest trips first. If that may waste a truck, try random orders too."""
        faces = np.flatnonzero(trips)
        faces = faces[np.argsort(-self.mean_cycle[faces, pool], kind="stable")]
        backlog, packings = self._backlog, {}
        for _ in range(orders):
            backlog.size = size = len(faces)
            backlog.face[:size], backlog.left[:size] = faces, trips[faces]
            packed = np.zeros((len(trips), len(trucks)), np.int64)
            packings[pack(self._mine, trucks, backlog, packed)] = packed
            if min(packings) <= fewest:
                break
            self._rng.shuffle(faces)
        return packings[min(packings)]
