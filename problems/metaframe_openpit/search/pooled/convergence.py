"""Tell when more rounds of annealing are very unlikely to find a better plan."""

import math
from collections import Counter

import numpy as np

from metaframe import Run
from metaframe_openpit.exact.bound import lower_bound
from metaframe_openpit.model.costs import IDLE
from metaframe_openpit.model.data import NOISE, ORE, MineData
from metaframe_openpit.model.groups import group_identical
from metaframe_openpit.model.plan import Plan
from metaframe_openpit.problem import mine_of
from metaframe_openpit.search.pooled.exact_polish import can_polish
from metaframe_openpit.search.pooled.face_program import mixes_sizes

VISITS = 4
"""How often the search must have come to the best plan's ore faces from elsewhere."""
ROUNDS_A_TRUCK = 20
"""The rounds in a row without a better plan, for each truck's cost between it and the bound."""
FEWEST_ROUNDS, MOST_ROUNDS, MOST_WITH_SIZES = 32, 48, 240
"""With several sizes of truck, few plans meet a goal to the tonne, and the best may come late."""


class Convergence:
    """Counts how often a search comes to each set of ore faces.

    The choice of faces is what annealing gets wrong on a hard mine. If it keeps coming to those of
    the best plan, the mine is an easy one, and better faces would have been found too. That settles
    the plan only where `exact_polish` finds the best rates and trucks for its faces, and not
    for a mixed fleet, whose last truck is often saved late.
    """

    def __init__(self, run: Run) -> None:
        self._run, self._is_ore = run, mine_of(run).material == ORE
        self._is_possible = _has_simple_fleet(mine_of(run))
        self._visits: Counter[bytes] = Counter()

    def faces(self, plan: Plan) -> bytes:
        """The ore faces that an evaluated plan works, as a key."""
        return bytes((plan.rate > IDLE) & self._is_ore)

    def visit(self, plan: Plan) -> None:
        """Count a plan that was not made from the best one."""
        self._visits[self.faces(plan)] += 1

    def is_reached(self) -> bool:
        run = self._run
        if not (self._is_possible and run.record < math.inf and run.best):
            return False
        best = run.best.solution
        is_usual = self._visits[self.faces(best)] >= VISITS
        return is_usual and run.stall >= self._quiet_rounds() and can_polish(mine_of(run), best)

    def _quiet_rounds(self) -> float:
        mine = mine_of(self._run)
        gap = self._run.record - lower_bound(mine, 0)  # This is the bound that is known already.
        rounds = ROUNDS_A_TRUCK * gap / max(mine.truck_weight.mean(), NOISE)
        most = MOST_WITH_SIZES if np.ptp(mine.capacity) else MOST_ROUNDS
        return float(np.clip(rounds, FEWEST_ROUNDS, most))


def _has_simple_fleet(mine: MineData) -> bool:
    """Whether each loader's trucks are of one size, and those of one size are equally fast."""
    sizes = group_identical(mine.capacity)
    is_even = len(group_identical(mine.capacity, *mine.cycle_minutes)) == len(sizes)
    return is_even and not mixes_sizes(mine)
