"""A block moves one period, with the blocks that must move with it: up to 16 in all.

These blocks form a cone: above the block if it goes earlier, and below it if it goes later.
"""

from metaframe.compiled import SKIP, CompiledMove, kernel, split
from metaframe_blocks.model.data import DepositData
from metaframe_blocks.model.evaluation import note_change, noted_gain
from metaframe_blocks.model.schedule import LARGEST_CONE, Schedule, shift, step_of


@kernel
def size(deposit: DepositData, schedule: Schedule) -> int:
    return 2 * deposit.blocks


@kernel
def gather(deposit: DepositData, schedule: Schedule, tip: int, direction: int) -> int:
    """List the tip, its blockers and theirs in `cone`. Return their count, or 0 if too many."""
    schedule.cone[0], count, done = tip, 1, 0
    while done < count:
        block, done = schedule.cone[done], done + 1
        first = deposit.first_link
        for link in range(first[direction, block], first[direction, block + 1]):
            other = deposit.links[direction, link]
            is_blocker = schedule.period[other] == schedule.period[tip]
            if is_blocker and not _is_in(schedule, count, other):
                if count == LARGEST_CONE:
                    return 0
                schedule.cone[count], count = other, count + 1
    return count


@kernel
def _is_in(schedule: Schedule, count: int, block: int) -> bool:
    found = False
    for position in range(count):
        found |= schedule.cone[position] == block
    return found


@kernel
def delta(deposit: DepositData, schedule: Schedule, index: int) -> float:
    tip, direction = split(index, 2)
    period = schedule.period[tip]
    to = period + step_of(direction)
    if not (0 <= to <= deposit.periods and 0 < schedule.blockers[direction, tip] < LARGEST_CONE):
        return SKIP
    count, gain = gather(deposit, schedule, tip, direction), 0.0
    for position in range(count):
        block = schedule.cone[position]
        gain += note_change(deposit, schedule, block, to, schedule.destination[block])
    return gain + noted_gain(deposit, schedule, period, to) if count else SKIP


@kernel
def apply(deposit: DepositData, schedule: Schedule, index: int) -> None:
    tip, direction = split(index, 2)
    to = schedule.period[tip] + step_of(direction)
    for position in range(gather(deposit, schedule, tip, direction)):
        shift(deposit, schedule, schedule.cone[position], to)


shift_cone = CompiledMove("shift_cone", __doc__, size, delta, apply)
