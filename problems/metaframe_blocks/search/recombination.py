"""Compare two schedules, and mix them without breaking a precedence."""

import numpy as np
from attrs import frozen

from metaframe import Run
from metaframe.compiled import Ints
from metaframe_blocks.model.data import EARLIER, LATER, DepositData
from metaframe_blocks.model.precedences import drag_along, send_cone
from metaframe_blocks.model.schedule import Schedule
from metaframe_blocks.problem import problem_of
from metaframe_blocks.search.filling import postpone_excess


@frozen
class PeriodCrossover:
    """Mine as one parent does until a random period, and then what is left as the other does.

    There are no settings.
    """

    def prepare(self, problem: object) -> None:
        postpone_excess.compile()

    def cross(self, first: Schedule, second: Schedule, run: Run) -> Schedule:
        child, deposit = first.copy(), problem_of(run).data
        last = first.period[first.period < deposit.periods].max(initial=0)
        cut = 1 + run.rng.integers(max(last, 1))
        child.period = np.where(first.period < cut, first.period, np.maximum(second.period, cut))
        child.destination = np.where(first.period < cut, first.destination, second.destination)
        postpone_excess(deposit, child)
        return child


@frozen
class PeriodDistance:
    """Add up, over all the blocks, how many periods apart two schedules mine them.

    A block that both mine, but send to different destinations, counts as one more.

    There are no settings.
    """

    def prepare(self, problem: object) -> None:
        drag_along.compile()

    def between(self, first: Schedule, second: Schedule, run: Run) -> float:
        is_mined = np.maximum(first.period, second.period) < problem_of(run).data.periods
        sent_apart = is_mined & (first.destination != second.destination)
        return float(np.abs(first.period - second.period).sum() + sent_apart.sum())

    def approach(self, schedule: Schedule, guide: Schedule, share: float, run: Run) -> None:
        goal = (1 - share) * self.between(schedule, guide, run)
        differs = (schedule.period != guide.period) | (schedule.destination != guide.destination)
        blocks, done = run.rng.permutation(np.flatnonzero(differs)), 0
        # One block may drag many others along, so the batches start small.
        while done < len(blocks) and self.between(schedule, guide, run) > goal:
            batch = blocks[done : done + 1 + done // 3]
            _follow(problem_of(run).data, schedule, guide, batch)
            done += len(batch)
        run.evaluate(schedule)


def _follow(deposit: DepositData, schedule: Schedule, guide: Schedule, blocks: Ints) -> None:
    """Give blocks the guide's places. Those that they drag along get nearer to it too."""
    schedule.destination[blocks] = guide.destination[blocks]
    for period in np.unique(guide.period[blocks]):
        tips = blocks[guide.period[blocks] == period]
        send_cone(deposit, schedule, tips[schedule.period[tips] > period], period, EARLIER)
        send_cone(deposit, schedule, tips[schedule.period[tips] < period], period, LATER)
