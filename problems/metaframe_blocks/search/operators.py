"""Changes that are larger than a move: a perturbation, and destroy and repair operators."""

import numpy as np
from attrs import field, frozen

from metaframe import Run, within
from metaframe.compiled import Ints
from metaframe_blocks.model.data import EARLIER, LATER
from metaframe_blocks.model.precedences import drag_along, send_cone
from metaframe_blocks.model.schedule import Schedule, rows_of
from metaframe_blocks.problem import problem_of
from metaframe_blocks.search.filling import dig_order, fill, place_blocks, postpone_excess


@frozen
class Pull:
    """Mine a block and all above it one period earlier, and postpone the poorest to make room.

    Args:
        patience: One more block is pulled after each this many iterations without improvement.
        most: The most blocks that are pulled at a time. After that, it starts again from one.
    """

    patience: int = field(default=20, validator=within(1))
    most: int = field(default=5, validator=within(1, 1e6))

    def prepare(self, problem: object) -> None:
        postpone_excess.compile()
        drag_along.compile()

    def perturb(self, schedule: Schedule, run: Run, stall: int) -> None:
        deposit = problem_of(run).data
        for _ in range(1 + stall // self.patience % self.most):
            if len(late := np.flatnonzero(schedule.period > 0)):
                block = _shallow(late, schedule, run)
                send_cone(deposit, schedule, [block], schedule.period[block] - 1, EARLIER)
        postpone_excess(deposit, schedule)


@frozen
class DropCone:
    """Leave a random block unmined, with all the blocks below it.

    There are no settings.
    """

    def prepare(self, problem: object) -> None:
        drag_along.compile()

    def destroy(self, schedule: Schedule, run: Run) -> None:
        deposit = problem_of(run).data
        if len(mined := np.flatnonzero(schedule.period < deposit.periods)):
            send_cone(deposit, schedule, [run.rng.choice(mined)], deposit.periods, LATER)


@frozen
class DropPeriods:
    """Leave every block unmined from a random period on.

    There are no settings.
    """

    def destroy(self, schedule: Schedule, run: Run) -> None:
        never = problem_of(run).data.periods
        last = schedule.period[schedule.period < never].max(initial=0)
        schedule.period[schedule.period >= run.rng.integers(last + 1)] = never


@frozen
class Refill:
    """Mine the ultimate pit's remaining ore as early as there is room, roughly the richest first.

    Args:
        noise: How random the order is. Each value is multiplied by a log-normal factor with this
            sigma, so 0 takes the blocks strictly by value.
    """

    noise: float = field(default=0.5, validator=within(0, 100))

    def prepare(self, problem: object) -> None:
        dig_order.compile()
        place_blocks.compile()

    def repair(self, schedule: Schedule, run: Run) -> Schedule:
        problem = problem_of(run)
        deposit = problem.data
        is_left = problem.ultimate_pit & (schedule.period == deposit.periods)
        values = deposit.value[rows_of(schedule)]
        ore = np.flatnonzero(is_left & (values > 0))
        priority = values[ore] * run.rng.lognormal(0, self.noise, len(ore))
        fill(deposit, schedule, ore[np.argsort(-priority)])
        return schedule


def _shallow(blocks: Ints, schedule: Schedule, run: Run) -> int:
    """Of a few random blocks, the one with the fewest blockers, whose cone is probably small."""
    drawn = run.rng.choice(blocks, run.rng.integers(1, 9))
    return int(drawn[schedule.blockers[EARLIER, drawn].argmin()])
