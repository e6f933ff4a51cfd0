"""Fill the periods with blocks up to their limits, and empty those that are over them."""

import numpy as np

from metaframe.compiled import Ints, kernel
from metaframe_blocks.model.data import EARLIER, LATER, DepositData
from metaframe_blocks.model.schedule import Schedule, place, recount, row_of, shift, step_of


def fill(deposit: DepositData, schedule: Schedule, targets: Ints) -> None:
    """Mine each unmined target, after the blocks above it, as early as there is room.

    Waste is then postponed as far as it can be, so it is mined only when ore needs it.
    """
    order, stack, seen = np.zeros((3, deposit.blocks), np.int64)
    count = dig_order(deposit, targets, order, stack, seen)
    place_blocks(deposit, schedule, order[:count])


@kernel
def dig_order(deposit: DepositData, targets: Ints, order: Ints, stack: Ints, seen: Ints) -> int:
    """List the targets in `order`, each after the blocks above it. Return how many are listed.

    This is a depth-first search upwards. `seen` is 1 plus the links followed from a block, or 0.
    """
    count = 0
    for target in targets:
        depth = 0
        if not seen[target]:
            stack[0], seen[target], depth = target, 1, 1
        while depth:
            block = stack[depth - 1]
            link = deposit.first_link[EARLIER, block] + seen[block] - 1
            if link == deposit.first_link[EARLIER, block + 1]:
                order[count], count, depth = block, count + 1, depth - 1
                continue
            seen[block] += 1
            above = deposit.links[EARLIER, link]
            if not seen[above]:
                stack[depth], seen[above], depth = above, 1, depth + 1
    return count


@kernel
def place_blocks(deposit: DepositData, schedule: Schedule, order: Ints) -> None:
    """Mine the blocks in this order, as early as possible, and then postpone the waste."""
    recount(deposit, schedule)
    for block in order:
        if schedule.period[block] == deposit.periods:
            _push(deposit, schedule, block, EARLIER)
    for position in range(len(order) - 1, -1, -1):
        if deposit.value[row_of(deposit, schedule, order[position])] < 0:
            _push(deposit, schedule, order[position], LATER)
    recount(deposit, schedule)


@kernel
def farthest_period(deposit: DepositData, schedule: Schedule, block: int, direction: int) -> int:
    """The farthest period in this direction that the precedences allow for the block."""
    farthest = deposit.periods if direction == LATER else 0
    first = deposit.first_link
    for link in range(first[direction, block], first[direction, block + 1]):
        other = schedule.period[deposit.links[direction, link]]
        farthest = min(farthest, other) if direction == LATER else max(farthest, other)
    return farthest


@kernel
def _push(deposit: DepositData, schedule: Schedule, block: int, direction: int) -> None:
    """Move the block in this direction, to the farthest period that has room for it."""
    period, to = schedule.period[block], farthest_period(deposit, schedule, block, direction)
    while to != period and not _has_room(deposit, schedule, block, to):
        to -= step_of(direction)
    place(deposit, schedule, block, to, schedule.destination[block])


@kernel
def _has_room(deposit: DepositData, schedule: Schedule, block: int, to: int) -> bool:
    """Whether the block fits in the period `to`, and its own period can do without it."""
    period, fits = schedule.period[block], True
    for resource in range(deposit.resources):
        amount = deposit.amount[row_of(deposit, schedule, block), resource]
        if amount > 0:
            fits &= schedule.used[to, resource] + amount <= deposit.upper[to, resource]
            fits &= schedule.used[period, resource] - amount >= deposit.lower[period, resource]
        elif amount < 0:  # Other blocks may have taken the room that this one makes.
            fits &= schedule.used[period, resource] - amount <= deposit.upper[period, resource]
    return fits


@kernel
def postpone_excess(deposit: DepositData, schedule: Schedule) -> None:
    """While a period is over a maximum, postpone its poorest block that is free to move."""
    recount(deposit, schedule)
    for period in range(deposit.periods):
        for resource in range(deposit.resources):
            while schedule.used[period, resource] > deposit.upper[period, resource]:
                block = _poorest(deposit, schedule, period, resource)
                if block < 0:
                    break
                shift(deposit, schedule, block, period + 1)


@kernel
def _poorest(deposit: DepositData, schedule: Schedule, period: int, resource: int) -> int:
    """The movable block with the lowest value per unit of the resource, or -1 if there is none."""
    poorest, lowest = -1, np.inf
    start = schedule.group_start
    for position in range(start[LATER, period], start[LATER, period + 1]):
        block = schedule.queue[LATER, position]
        row = row_of(deposit, schedule, block)
        amount = deposit.amount[row, resource]
        worth = deposit.value[row] / amount if amount > 0 else np.inf
        if worth <= lowest:
            poorest, lowest = block, worth
    return poorest
