"""Tell when more rounds of annealing are very unlikely to find a better plan."""

import math
from collections import Counter

from metaframe import Run
from metaframe_openpit.model.costs import IDLE
from metaframe_openpit.model.data import ORE, MineData
from metaframe_openpit.model.groups import group_identical
from metaframe_openpit.model.plan import Plan
from metaframe_openpit.problem import mine_of
from metaframe_openpit.search.pooled.exact_polish import can_polish
from metaframe_openpit.search.pooled.face_program import mixes_sizes

VISITS = 4
"""How often the search must have come to the best plan's ore faces from elsewhere."""
QUIET_ROUNDS = 48
"""The fewest rounds in a row without a better plan."""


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
        is_quiet = run.record < math.inf and run.stall >= QUIET_ROUNDS
        if not (self._is_possible and is_quiet and run.best):
            return False
        best = run.best.solution
        return self._visits[self.faces(best)] >= VISITS and can_polish(mine_of(run), best)


def _has_simple_fleet(mine: MineData) -> bool:
    """Whether each loader's trucks are of one size, and those of one size are equally fast."""
    sizes = group_identical(mine.capacity)
    is_even = len(group_identical(mine.capacity, *mine.cycle_minutes)) == len(sizes)
    return is_even and not mixes_sizes(mine)
