"""A block is mined one period earlier or later, or goes to another destination, or both.

Only a block that has no blocker in that direction can change its period.
"""

from metaframe.compiled import SKIP, CompiledMove, kernel, split
from metaframe_blocks.model.data import EARLIER, LATER, DepositData
from metaframe_blocks.model.evaluation import note_change, noted_gain
from metaframe_blocks.model.schedule import (
    Schedule,
    movable,
    other_destination,
    send,
    shift,
    step_of,
)


@kernel
def size(deposit: DepositData, schedule: Schedule) -> int:
    """The changes of period come first, and then those of destination alone."""
    return _shifts(deposit, schedule) + deposit.blocks * (deposit.destinations - 1)


@kernel
def _shifts(deposit: DepositData, schedule: Schedule) -> int:
    blocks = movable(deposit, schedule, EARLIER) + movable(deposit, schedule, LATER)
    return blocks * deposit.destinations


@kernel
def candidate(deposit: DepositData, schedule: Schedule, index: int) -> tuple[int, int, int]:
    """The block, its new period and its new destination."""
    if index >= _shifts(deposit, schedule):
        step, block = split(index - _shifts(deposit, schedule), deposit.blocks)
        return block, schedule.period[block], other_destination(deposit, schedule, block, step + 1)
    index, step = split(index, deposit.destinations)
    earlier = movable(deposit, schedule, EARLIER)
    direction, position = (EARLIER, index) if index < earlier else (LATER, index - earlier)
    block = schedule.queue[direction, position]
    to = schedule.period[block] + step_of(direction)
    return block, to, other_destination(deposit, schedule, block, step)


@kernel
def delta(deposit: DepositData, schedule: Schedule, index: int) -> float:
    block, to, destination = candidate(deposit, schedule, index)
    if to == schedule.period[block] == deposit.periods:
        return SKIP
    gain = note_change(deposit, schedule, block, to, destination)
    return gain + noted_gain(deposit, schedule, schedule.period[block], to)


@kernel
def apply(deposit: DepositData, schedule: Schedule, index: int) -> None:
    block, to, destination = candidate(deposit, schedule, index)
    send(deposit, schedule, block, destination)
    if to != schedule.period[block]:
        shift(deposit, schedule, block, to)


@kernel
def attribute(deposit: DepositData, schedule: Schedule, index: int) -> int:
    """The block, which tabu search then keeps from moving back."""
    return candidate(deposit, schedule, index)[0]


shift_block = CompiledMove("shift_block", __doc__, size, delta, apply, attribute)
