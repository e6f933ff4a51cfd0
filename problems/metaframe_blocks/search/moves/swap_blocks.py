"""Two blocks in consecutive periods exchange their periods.

This can improve a schedule whose periods are full, where a single shift would break a limit.
"""

from metaframe.compiled import SKIP, CompiledMove, kernel, split
from metaframe_blocks.model.data import EARLIER, LATER, DepositData
from metaframe_blocks.model.evaluation import note_change, noted_gain
from metaframe_blocks.model.schedule import Schedule, movable, shift


@kernel
def size(deposit: DepositData, schedule: Schedule) -> int:
    largest, start = 0, schedule.group_start
    for period in range(deposit.periods + 1):
        largest = max(largest, start[EARLIER, period + 1] - start[EARLIER, period])
    return movable(deposit, schedule, LATER) * largest


@kernel
def candidate(deposit: DepositData, schedule: Schedule, index: int) -> tuple[int, int]:
    """The block to postpone, and the one from the next period that takes its place, or -1."""
    rank, position = split(index, movable(deposit, schedule, LATER))
    block = schedule.queue[LATER, position]
    place = schedule.group_start[EARLIER, schedule.period[block] + 1] + rank
    exists = place < schedule.group_start[EARLIER, schedule.period[block] + 2]
    return block, schedule.queue[EARLIER, place] if exists else -1


@kernel
def delta(deposit: DepositData, schedule: Schedule, index: int) -> float:
    block, other = candidate(deposit, schedule, index)
    if other < 0:
        return SKIP
    for link in range(deposit.first_link[EARLIER, other], deposit.first_link[EARLIER, other + 1]):
        if deposit.links[EARLIER, link] == block:
            return SKIP
    period = schedule.period[block]
    gain = note_change(deposit, schedule, block, period + 1, schedule.destination[block])
    gain += note_change(deposit, schedule, other, period, schedule.destination[other])
    return gain + noted_gain(deposit, schedule, period, period + 1)


@kernel
def apply(deposit: DepositData, schedule: Schedule, index: int) -> None:
    block, other = candidate(deposit, schedule, index)
    shift(deposit, schedule, other, schedule.period[block])
    shift(deposit, schedule, block, schedule.period[block] + 1)


swap_blocks = CompiledMove("swap_blocks", __doc__, size, delta, apply)
