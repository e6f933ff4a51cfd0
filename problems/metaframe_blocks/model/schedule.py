"""A schedule: the period of each block, with lists of the blocks that are free to move."""

import numpy as np

from metaframe.compiled import FloatMatrix, IntMatrix, Ints, Struct, kernel
from metaframe_blocks.model.data import EARLIER, LATER, DepositData

LARGEST_CONE = 16


class Schedule(Struct):
    """When each block is mined, and where it goes. A full evaluation derives the other fields.

    Args:
        period: By block, its period. A block that is never mined has the number of periods.
        destination: By block, where it goes if it is mined.
        used: By period and resource, how much is used.
        blockers: By direction and block, how many of its neighbours in that direction share its
            period. It can move alone only if there are none.
        queue: By direction, all the blocks, sorted by group. Each period, and "never", has a group
            of the blocks that can move from it. A last group has the blocks that cannot move.
        group_start: By direction and group, where the group starts in the queue.
        group: By direction and block, its group.
        position: By direction and block, where it is in the queue.
        cone: Working space for the blocks that a move shifts.
        change: By period and resource, what a move would add to `used`. It is 0 between moves.
    """

    period: Ints
    destination: Ints
    used: FloatMatrix
    blockers: IntMatrix
    queue: IntMatrix
    group_start: IntMatrix
    group: IntMatrix
    position: IntMatrix
    cone: Ints
    change: FloatMatrix


def empty_schedule(deposit: DepositData) -> Schedule:
    """A schedule in which no block is mined. Each would go where it is worth most."""
    by_direction = np.zeros((2, deposit.blocks), int)
    by_period = np.zeros((deposit.periods + 1, deposit.resources))
    return Schedule(
        period=np.full(deposit.blocks, deposit.periods),
        destination=deposit.value.reshape(deposit.destinations, -1).argmax(axis=0),
        used=by_period,
        blockers=by_direction,
        queue=by_direction,
        group_start=np.zeros((2, deposit.periods + 3), int),
        group=by_direction,
        position=by_direction,
        cone=np.zeros(LARGEST_CONE, int),
        change=by_period,
    )


def rows_of(schedule: Schedule) -> Ints:
    """By block, the row of `value` and `amount` for its destination."""
    blocks = len(schedule.period)
    return np.arange(blocks) + blocks * schedule.destination


@kernel
def row_of(deposit: DepositData, schedule: Schedule, block: int) -> int:
    """The row of `value` and `amount` for a block at its destination."""
    return block + deposit.blocks * schedule.destination[block]


@kernel
def other_destination(deposit: DepositData, schedule: Schedule, block: int, step: int) -> int:
    """The destination that comes `step` after the block's own. The first follows the last."""
    destination = schedule.destination[block] + step
    return destination if destination < deposit.destinations else destination - deposit.destinations


@kernel
def step_of(direction: int) -> int:
    """The change in period from one step in this direction."""
    return 1 if direction == LATER else -1


@kernel
def movable(deposit: DepositData, schedule: Schedule, direction: int) -> int:
    """How many blocks can move in this direction. They are at the head of the queue."""
    return schedule.group_start[direction, deposit.periods + 1]


@kernel
def place(deposit: DepositData, schedule: Schedule, block: int, to: int, destination: int) -> None:
    """Give a block a period and a destination, and update the sums but not the queues."""
    before, old = schedule.period[block], row_of(deposit, schedule, block)
    schedule.period[block], schedule.destination[block] = to, destination
    new = row_of(deposit, schedule, block)
    for resource in range(deposit.resources):
        schedule.used[before, resource] -= deposit.amount[old, resource]
        schedule.used[to, resource] += deposit.amount[new, resource]


@kernel
def send(deposit: DepositData, schedule: Schedule, block: int, destination: int) -> None:
    """Give one block another destination, and update the sums."""
    place(deposit, schedule, block, schedule.period[block], destination)


@kernel
def shift(deposit: DepositData, schedule: Schedule, block: int, to: int) -> None:
    """Put one block in the period `to`, and update the sums and the queues."""
    before = schedule.period[block]
    place(deposit, schedule, block, to, schedule.destination[block])
    for direction in range(2):
        first = deposit.first_link
        for link in range(first[direction, block], first[direction, block + 1]):
            other = deposit.links[direction, link]
            joined = int(schedule.period[other] == to) - int(schedule.period[other] == before)
            if joined:
                schedule.blockers[direction, block] += joined
                schedule.blockers[1 - direction, other] += joined
                _regroup(deposit, schedule, 1 - direction, other)
        _regroup(deposit, schedule, direction, block)


@kernel
def _group_of(deposit: DepositData, schedule: Schedule, direction: int, block: int) -> int:
    period = schedule.period[block]
    is_at_the_end = period == (deposit.periods if direction == LATER else 0)
    return deposit.periods + 1 if is_at_the_end or schedule.blockers[direction, block] else period


@kernel
def _regroup(deposit: DepositData, schedule: Schedule, direction: int, block: int) -> None:
    """Move a block to its right group, by exchanging it with the one at each border."""
    queue, position = schedule.queue, schedule.position
    group, wanted = schedule.group[direction, block], _group_of(deposit, schedule, direction, block)
    schedule.group[direction, block] = wanted
    while group != wanted:
        if group < wanted:
            group += 1
            schedule.group_start[direction, group] -= 1
            border = schedule.group_start[direction, group]
        else:
            border = schedule.group_start[direction, group]
            schedule.group_start[direction, group] += 1
            group -= 1
        other, here = queue[direction, border], position[direction, block]
        queue[direction, here], position[direction, other] = other, here
        queue[direction, border], position[direction, block] = block, border


@kernel
def recount(deposit: DepositData, schedule: Schedule) -> int:
    """Compute the sums and the queues from scratch. Return how many precedences are broken."""
    schedule.used.fill(0.0)
    for block in range(deposit.blocks):
        if not 0 <= schedule.period[block] <= deposit.periods:
            raise ValueError("the schedule names a period that does not exist")
        if not 0 <= schedule.destination[block] < deposit.destinations:
            raise ValueError("the schedule names a destination that does not exist")
        schedule.blockers[LATER, block] = 0
    broken = 0
    for block in range(deposit.blocks):
        period, row, blockers = schedule.period[block], row_of(deposit, schedule, block), 0
        for resource in range(deposit.resources):
            schedule.used[period, resource] += deposit.amount[row, resource]
        first = deposit.first_link
        for link in range(first[EARLIER, block], first[EARLIER, block + 1]):
            above = deposit.links[EARLIER, link]
            broken += schedule.period[above] > period
            blockers += schedule.period[above] == period
            schedule.blockers[LATER, above] += schedule.period[above] == period
        schedule.blockers[EARLIER, block] = blockers
    for direction in range(2):
        _sort_queue(deposit, schedule, direction)
    return broken


@kernel
def _sort_queue(deposit: DepositData, schedule: Schedule, direction: int) -> None:
    """Fill the queue by a counting sort."""
    start = schedule.group_start
    for group in range(deposit.periods + 3):
        start[direction, group] = 0
    for block in range(deposit.blocks):
        schedule.group[direction, block] = _group_of(deposit, schedule, direction, block)
        start[direction, schedule.group[direction, block]] += 1
    for group in range(deposit.periods + 2):
        start[direction, group + 1] += start[direction, group]
    for block in range(deposit.blocks):
        group = schedule.group[direction, block]
        start[direction, group] -= 1
        position = start[direction, group]
        schedule.position[direction, block], schedule.queue[direction, position] = position, block
