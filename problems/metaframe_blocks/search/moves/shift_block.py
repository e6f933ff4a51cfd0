"""A block is mined one period earlier or later, and may go to any destination then.

Only blocks that have no blocker in that direction are candidates.
"""

from metaframe.compiled import CompiledMove, kernel, split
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
    blocks = movable(deposit, schedule, EARLIER) + movable(deposit, schedule, LATER)
    return blocks * deposit.destinations


@kernel
def candidate(deposit: DepositData, schedule: Schedule, index: int) -> tuple[int, int, int]:
    """The block, its new period and its new destination."""
    index, step = split(index, deposit.destinations)
    earlier = movable(deposit, schedule, EARLIER)
    direction, position = (EARLIER, index) if index < earlier else (LATER, index - earlier)
    block = schedule.queue[direction, position]
    to = schedule.period[block] + step_of(direction)
    return block, to, other_destination(deposit, schedule, block, step)


@kernel
def delta(deposit: DepositData, schedule: Schedule, index: int) -> float:
    block, to, destination = candidate(deposit, schedule, index)
    gain = note_change(deposit, schedule, block, to, destination)
    return gain + noted_gain(deposit, schedule, schedule.period[block], to)


@kernel
def apply(deposit: DepositData, schedule: Schedule, index: int) -> None:
    block, to, destination = candidate(deposit, schedule, index)
    send(deposit, schedule, block, destination)
    shift(deposit, schedule, block, to)


@kernel
def attribute(deposit: DepositData, schedule: Schedule, index: int) -> int:
    """The block, which tabu search then keeps from moving back."""
    return candidate(deposit, schedule, index)[0]


shift_block = CompiledMove("shift_block", __doc__, size, delta, apply, attribute)
