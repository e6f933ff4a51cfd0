"""Build a schedule from the linear relaxation."""

import numpy as np
from attrs import field, frozen

from metaframe import Choose, Run, within
from metaframe_blocks.model.data import DepositData
from metaframe_blocks.model.schedule import Schedule, empty_schedule
from metaframe_blocks.pits.relaxation import Relaxation
from metaframe_blocks.problem import problem_of, solver_of
from metaframe_blocks.search.construction import NestedPits, pit_schedule, time_share
from metaframe_blocks.search.filling import fill

CLOSE = 0.01
"""A relaxation that is further than this from being solved may be a poor guide."""


@frozen
class Rounding:
    """Solve the linear relaxation, and mine the blocks in the order of their mean periods there.

    This is the TopoSort of Chicoisne et al. (2012). Each block goes to the destination that pays
    most at the relaxation's prices. If the relaxation is not solved in time, nested pits are tried
    too.

    Args:
        share: The most of the remaining time that the relaxation may take, from 0 to 1.
    """

    share: float = field(default=0.8, validator=within(0, 1))

    def prepare(self, problem: object) -> None:
        NestedPits().prepare(problem)

    def construct(self, run: Run, choose: Choose) -> Schedule:
        problem, solver = problem_of(run), solver_of(run)
        if problem.deposit.is_pit:
            return pit_schedule(run)
        is_late = time_share(run, self.share)
        run.prove(-solver.bound(is_late))
        found = []
        if solver.has_relaxation and solver.relaxation.gap < np.inf:
            found.append(_rounded(problem.data, solver.relaxation))
        if not found or solver.relaxation.gap > CLOSE:
            found.append(run.memory(self, NestedPits).construct(run, choose))
        return min(found, key=run.cost)


def _rounded(deposit: DepositData, relaxation: Relaxation) -> Schedule:
    schedule, blocks = empty_schedule(deposit), relaxation.blocks
    mean = relaxation.mean_period.round(6)
    period = mean.round().astype(int).clip(max=deposit.periods - 1)
    priced = relaxation.priced_values()[period, :, np.arange(len(blocks))]
    schedule.destination[blocks] = destination = priced.argmax(axis=1)
    # Waste is mined when ore needs it, unless a minimum may call for it.
    pays = (deposit.value[blocks + deposit.blocks * destination] > 0) | (deposit.lower > 0).any()
    order = np.lexsort((-priced.max(axis=1), mean))
    fill(deposit, schedule, blocks[order[(pays & (mean < deposit.periods))[order]]])
    return schedule
