"""The paper's model, equations (1)-(24). Exported files use its symbols and equation numbers."""

import numpy as np

from metaframe import MetaframeError
from metaframe.compiled import Floats, Ints
from metaframe_mining.exact.program import Indices, Program
from metaframe_openpit.exact.constraints import add_goals, add_route_rules
from metaframe_openpit.model.costs import IDLE
from metaframe_openpit.model.data import NOISE, MineData
from metaframe_openpit.model.plan import NOWHERE, Plan, empty_plan, place_spares

MAX_TERMS = 30_000_000
"""The limit on faces x pairs of a loader and a truck that fit, for the sake of memory."""


class Model:
    """A program for the best way to complete a plan. With an empty plan, it is the paper's model.

    Args:
        mine: The mine.
        base: The plan to complete. Its trips and its working loaders stay as they are.
        sites: The faces to which idle loaders may go.
        trucks: The trucks that may add trips.
        hour: By truck, the 60 of (19) and (22). A truck's own `max_minutes` is a tighter value.
    """

    def __init__(self, mine: MineData, base: Plan, sites: Ints, trucks: Ints, hour: Floats) -> None:
        self.program = program = Program()
        self.mine, self.base, self.sites, self.trucks = mine, base, sites, trucks
        working = np.flatnonzero(base.rate > IDLE)
        self.faces = faces = np.concatenate([sites, working])
        self.loaders = loaders = np.setdiff1d(np.arange(mine.loaders), base.loader_at[working])
        at_work, new = base.loader_at[working], slice(len(sites))
        cycles = mine.cycle_minutes[np.ix_(faces, trucks)]
        spare = np.maximum(mine.max_minutes - base.minutes, 0)[trucks]

        # The variables: rates (9), loaders (16), trips (23) and trucks in use (24).
        lowest = np.append(np.zeros(len(sites)), mine.loader_min[at_work])
        highest = np.append(np.full(len(sites), np.inf), mine.loader_max[at_work])
        x = program.variables("x", np.minimum(mine.face_max[faces], highest), lower=lowest)
        allowed = mine.face_lock[sites, None] == mine.loader_lock[loaders]
        moving = mine.move_cost[loaders] * (sites[:, None] != mine.old_face[loaders])
        self.y = y = program.variables("y", allowed, cost=moving, integer=True)
        most = np.floor((spare + NOISE) / cycles)
        most[len(sites) :] *= mine.fits[np.ix_(at_work, trucks)]
        self.n = n = program.variables("n", most, integer=True)
        weights = mine.truck_weight[trucks] * (base.minutes[trucks] <= IDLE)
        used = program.variables("used", np.ones(len(trucks)), cost=weights, integer=True)

        self.limits = add_goals(program, mine, x, faces)
        # One loader a face, one face a loader, and each loader's limits.
        program.add(program.constraints("eq14", upper=np.ones(len(sites)))[:, None], y)
        program.add(program.constraints("eq15", upper=np.ones(len(loaders))), y)
        for name, limits, sign in ("eq17", mine.loader_max, 1), ("eq18", mine.loader_min, -1):
            rows = program.constraints(name, upper=np.zeros(len(sites)))
            program.add(rows, x[new], sign)
            program.add(rows[:, None], y, -sign * limits[loaders])
        # Trucks need a loader that fits, keep to their time, haul the rate, and count as used.
        rows = program.constraints("eq19", upper=np.zeros(n[new].shape))
        program.add(rows, n[new], cycles[new])
        loader, truck = np.nonzero(mine.fits[np.ix_(loaders, trucks)])
        program.add(rows[:, truck], y[:, loader], -hour[trucks][truck])
        program.add(program.constraints("eq20", upper=spare), n, cycles)
        rows = program.constraints("eq21", base.rate[faces], base.rate[faces])
        program.add(rows, x)
        program.add(rows[:, None], n, -mine.capacity[trucks])
        rows = program.constraints("eq22", upper=np.zeros(len(trucks)))
        program.add(rows, n, cycles)
        program.add(rows, used, -hour[trucks])
        add_route_rules(program, mine, base, (faces, trucks), n, most)

    @classmethod
    def whole(cls, mine: MineData) -> "Model":
        """The model of the whole mine. Raise MetaframeError if it would not fit in memory."""
        if (terms := mine.faces * int(mine.fits.sum())) > MAX_TERMS:
            raise MetaframeError(
                f"the exact model of this mine is too large: equation 19 has {terms:,} terms, "
                f"and the limit is {MAX_TERMS:,}"
            )
        everything = np.arange(mine.faces), np.arange(mine.trucks)
        return cls(mine, empty_plan(mine), *everything, np.full(mine.trucks, 60.0))

    def plan_from(self, values: Floats) -> Plan:
        """The plan that a solution of the program stands for."""
        plan = self.base.copy()
        plan.loader_at[plan.rate <= IDLE] = NOWHERE
        site, loader = np.nonzero(values[self.y] > 0.5)
        plan.loader_at[self.sites[site]] = self.loaders[loader]
        plan.trips[np.ix_(self.faces, self.trucks)] += np.rint(values[self.n]).astype(int)
        place_spares(self.mine, plan)
        return plan

    def values_of(self, plan: Plan) -> tuple[Indices, Floats]:
        """The variables `y` and `n`, and their values in a plan, to give HiGHS a start."""
        working = np.where(plan.rate > IDLE, plan.loader_at, NOWHERE)[self.sites]
        trips = (plan.trips - self.base.trips)[np.ix_(self.faces, self.trucks)]
        return np.append(self.y, self.n), np.append(working[:, None] == self.loaders, trips)
