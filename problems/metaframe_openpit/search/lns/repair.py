"""Repair operators, which complete a plan: greedily, or with HiGHS."""

import numpy as np
from attrs import field, frozen

from metaframe import Run, within
from metaframe.compiled import Ints
from metaframe_mining.exact import highs
from metaframe_openpit.exact.model import Model
from metaframe_openpit.model.costs import IDLE
from metaframe_openpit.model.data import MineData
from metaframe_openpit.model.groups import group_identical
from metaframe_openpit.model.plan import NOWHERE, Plan
from metaframe_openpit.problem import mine_of
from metaframe_openpit.search.construction import fill_face

MOST_LOADERS = 8
"""Of the idle loaders, and of the working ones, this many may take trips."""


@frozen
class Refill:
    """Add trips until the goals are met, at the loaders' faces in a random order.

    The busiest trucks are filled first, so that few are used. There are no settings.
    """

    def prepare(self, problem: object) -> None:
        fill_face.compile()

    def repair(self, plan: Plan, run: Run) -> Plan:
        mine = mine_of(run)
        run.problem.evaluate(plan)
        for face in run.rng.permutation(np.flatnonzero(plan.loader_at != NOWHERE)):
            fill_face(mine, plan, face, np.lexsort((run.rng.random(mine.trucks), -plan.minutes)))
        return plan


@frozen
class ExactRepair:
    """Complete the plan with HiGHS, using a few trucks that have time and a few free faces.

    If HiGHS finds no feasible way, the plan is completed as `refill` does it.

    Args:
        trucks: How many trucks may add trips.
        faces: How many free faces are drawn at random. An idle loader may go to one, or stay.
        max_nodes: The most branch-and-bound nodes for one repair.
    """

    trucks: int = field(default=12, validator=within(1))
    faces: int = field(default=4, validator=within(0))
    max_nodes: int = field(default=50, validator=within(1, 2**31 - 1))

    def prepare(self, problem: object) -> None:
        Refill().prepare(problem)

    def repair(self, plan: Plan, run: Run) -> Plan:
        mine = mine_of(run)
        run.problem.evaluate(plan)
        trucks = self._trucks(mine, plan, run)
        model = Model(mine, plan, self._sites(plan, run), trucks, mine.max_minutes)
        arrays = model.program.arrays()
        # The program's size must not grow with the mine: HiGHS is slow to stop when asked.
        working = model.faces[len(model.sites) :]
        room = np.minimum(mine.face_max, mine.loader_max[plan.loader_at]) - plan.rate
        closed = np.lexsort((run.rng.random(len(working)), -room[working]))[MOST_LOADERS:]
        arrays["upper"][model.n[len(model.sites) + closed]] = 0
        limits = {"time_limit": run.seconds_left, "mip_max_nodes": self.max_nodes}
        values = highs.solve(arrays, run.should_stop, **limits)
        return Refill().repair(plan, run) if values is None else model.plan_from(values)

    def _sites(self, plan: Plan, run: Run) -> Ints:
        """The faces for idle loaders: some where they stand now, and a few free ones."""
        is_free = plan.loader_at == NOWHERE
        idle = run.rng.permutation(np.flatnonzero(~is_free & (plan.rate <= IDLE)))
        free = run.rng.permutation(np.flatnonzero(is_free))
        return np.append(idle[:MOST_LOADERS], free[: self.faces if len(idle) else 0])

    def _trucks(self, mine: MineData, plan: Plan, run: Run) -> Ints:
        """Take each size of truck in turn, since a loader may fit only one. The idlest lead."""
        spare = mine.max_minutes - plan.minutes
        priority, turn = spare * run.rng.uniform(0.3, 1, mine.trucks), np.zeros(mine.trucks)
        for size in group_identical(mine.capacity, most=self.trucks):
            turn[size[np.argsort(-priority[size])]] = np.arange(len(size))
        is_full = spare < mine.cycle_minutes.min(axis=0)
        return np.lexsort((-priority, turn, is_full))[: self.trucks]
