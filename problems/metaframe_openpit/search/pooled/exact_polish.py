"""A local search that lets HiGHS find the best plan for the faces that a plan works."""

import numpy as np
from attrs import field, frozen

from metaframe import Run, within
from metaframe.compiled import Floats, Ints
from metaframe_mining.exact import highs
from metaframe_openpit.model.costs import IDLE
from metaframe_openpit.model.data import WASTE, MineData
from metaframe_openpit.model.groups import common_divisor, group_identical
from metaframe_openpit.model.plan import Plan
from metaframe_openpit.problem import mine_of
from metaframe_openpit.search.pooled.face_program import FaceProgram, mixes_sizes
from metaframe_openpit.search.pooled.packing import pack
from metaframe_openpit.search.pooled.pooled_trucks import PooledTrucks

MOST_CELLS = 60
"""With more working faces x pools, HiGHS is too slow to be of use."""
FINEST = 20
"""If the smallest load is more than this many times the divisor of all loads, few rates can be made
of whole trips, and HiGHS is slow to find that out."""
LEAST_GAIN = 1e-4
ORDERS = 100
"""How many orders of the faces packing may try. HiGHS leaves the trucks little spare time."""


@frozen
class ExactPolish:
    """Keep the faces that a plan works, and let HiGHS choose their rates, loaders and trucks.

    To reach the best blend, or to save the last truck of a mixed fleet, most rates and routes may
    have to change at once, which no move does. The whole program is slow, so it is solved in two
    steps: first the rates, as if trips could be split, and then whole trips for those rates.

    It looks only for a plan that beats the run's best, and tries each set of faces once. It does
    nothing on a large mine, under rules on routes, or if trucks that share a loader have capacities
    with no large common divisor.

    Args:
        max_nodes: The most branch-and-bound nodes for one step.
        thorough: Whether the run's best plan gets two slower steps too, both with whole trips. In
            the first, the waste rates are free. In the second, each rate may change by one load.
            Without this, only the best plan is polished, unless two sizes of truck share a loader.
    """

    max_nodes: int = field(default=100, validator=within(1, 2**31 - 1))
    thorough: bool = False

    def prepare(self, problem: object) -> None:
        pack.compile()

    def improve(self, plan: Plan, run: Run) -> Plan:
        mine, best, lowest = mine_of(run), plan, run.offer(plan)
        is_best = lowest <= run.record
        # Unless sizes share a loader, annealing leaves too little to gain on the other plans.
        if not (is_best or self.thorough or mixes_sizes(mine)) or not can_polish(mine, plan):
            return plan
        pools, tried = run.memory(self, lambda: (PooledTrucks(run), set[bytes]()))
        faces, exactly = np.flatnonzero(plan.rate > IDLE), np.zeros(mine.faces)
        options = []
        if _is_new(faces, tried):
            program = FaceProgram(mine, pools, faces)
            if (values := self._solve(program, run)) is not None:
                options.append((program.rates_from(values), exactly))
        if is_best:  # The best rates for split trips may be bad ones for whole trips.
            options.append((plan.rate, exactly))
            if self.thorough:
                options.append((plan.rate, np.where(mine.material == WASTE, np.inf, 0)))
                options.append((plan.rate, exactly + mine.capacity.max()))
        for rates, margin in options:
            if _is_new(np.append(rates.round(6), margin), tried):
                program = FaceProgram(mine, pools, faces, rates, margin)
                if (values := self._solve(program, run)) is not None:
                    for routes in None, program.routes_from(values):
                        found = pools.to_plan(program.plan_from(values), ORDERS, routes)
                        if (cost := run.offer(found)) < lowest:
                            best, lowest = found, cost
        return best

    def _solve(self, program: FaceProgram, run: Run) -> highs.Values:
        """A solution that beats the run's best plan, or None."""
        if run.should_stop():
            return None
        arrays, cutoff = program.program.arrays(), run.record - LEAST_GAIN
        limits = {"time_limit": run.seconds_left, "mip_max_nodes": self.max_nodes}
        options = {"objective_bound": cutoff, **limits, **highs.FOR_SPEED}
        values = highs.solve(arrays, run.should_stop, **options)
        return values if values is not None and values @ arrays["cost"] <= cutoff else None


def can_polish(mine: MineData, plan: Plan) -> bool:
    """Whether the programs for this plan hold all the mine's rules, and are quick to solve."""
    pools = group_identical(mine.capacity, mine.max_minutes, mine.truck_weight, *mine.fits)
    if mine.has_route_rules or not 0 < (plan.rate > IDLE).sum() * len(pools) <= MOST_CELLS:
        return False
    return not mixes_sizes(mine) or mine.capacity.min() <= FINEST * common_divisor(mine.capacity)


def _is_new(values: Ints | Floats, tried: set[bytes]) -> bool:
    is_new = values.tobytes() not in tried
    tried.add(values.tobytes())
    return is_new
