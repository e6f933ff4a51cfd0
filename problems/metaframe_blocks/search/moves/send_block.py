"""A mined block goes to another destination, in the same period."""

from metaframe.compiled import SKIP, CompiledMove, kernel, split
from metaframe_blocks.model.data import DepositData
from metaframe_blocks.model.evaluation import note_change, noted_gain
from metaframe_blocks.model.schedule import Schedule, other_destination, send


@kernel
def size(deposit: DepositData, schedule: Schedule) -> int:
    return deposit.blocks * (deposit.destinations - 1)


@kernel
def candidate(deposit: DepositData, schedule: Schedule, index: int) -> tuple[int, int]:
    """The block and its new destination."""
    step, block = split(index, deposit.blocks)
    return block, other_destination(deposit, schedule, block, step + 1)


@kernel
def delta(deposit: DepositData, schedule: Schedule, index: int) -> float:
    block, destination = candidate(deposit, schedule, index)
    period = schedule.period[block]
    if period == deposit.periods:
        return SKIP
    gain = note_change(deposit, schedule, block, period, destination)
    return gain + noted_gain(deposit, schedule, period, period)


@kernel
def apply(deposit: DepositData, schedule: Schedule, index: int) -> None:
    send(deposit, schedule, *candidate(deposit, schedule, index))


send_block = CompiledMove("send_block", __doc__, size, delta, apply)
