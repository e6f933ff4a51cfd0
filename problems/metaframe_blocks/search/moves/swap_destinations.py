"""Two blocks of one period exchange their destinations.

This can improve the feed of a mill that is full.
"""

from metaframe.compiled import SKIP, CompiledMove, kernel, split
from metaframe_blocks.model.data import DepositData
from metaframe_blocks.model.evaluation import note_change, noted_gain
from metaframe_blocks.model.schedule import Schedule, send


@kernel
def size(deposit: DepositData, schedule: Schedule) -> int:
    return deposit.blocks * deposit.blocks if deposit.destinations > 1 else 0


@kernel
def delta(deposit: DepositData, schedule: Schedule, index: int) -> float:
    block, other = split(index, deposit.blocks)
    period = schedule.period[block]
    here, there = _destinations(schedule, block, other)
    if period == deposit.periods or schedule.period[other] != period or here == there:
        return SKIP
    gain = note_change(deposit, schedule, block, period, there)
    gain += note_change(deposit, schedule, other, period, here)
    return gain + noted_gain(deposit, schedule, period, period)


@kernel
def apply(deposit: DepositData, schedule: Schedule, index: int) -> None:
    block, other = split(index, deposit.blocks)
    here, there = _destinations(schedule, block, other)
    send(deposit, schedule, block, there)
    send(deposit, schedule, other, here)


@kernel
def _destinations(schedule: Schedule, block: int, other: int) -> tuple[int, int]:
    return schedule.destination[block], schedule.destination[other]


swap_destinations = CompiledMove("swap_destinations", __doc__, size, delta, apply)
