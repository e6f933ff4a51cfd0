"""The inner loop of `lagrangian_annealing`, in which limits are soft and resources have prices."""

import numpy as np

from metaframe.compiled import Floats, Ints, kernel
from metaframe_blocks.model.data import EARLIER, LATER, DepositData
from metaframe_blocks.model.schedule import Schedule, place, row_of
from metaframe_blocks.search.soft_limits import SoftLimits, adapt_prices, penalty

SENDING_INTERVAL = 8
"""Once in this many sweeps, every mined block may go to another destination."""


@kernel
def anneal(
    deposit: DepositData,
    schedule: Schedule,
    limits: SoftLimits,
    blocks: Ints,
    first: int,
    last: int,
    thresholds: Floats,
    sweeps: int,
) -> None:
    """Visit the blocks in turn, `sweeps` times over. The schedule's queues are left out of date.

    They stay in the periods from `first` to `last`. Each of the random `thresholds` is the most
    that one change may lose, before discounting.
    """
    periods, blockers, drawn = schedule.period, schedule.blockers, 0
    for sweep in range(sweeps):
        adapt_prices(deposit, schedule, limits)
        may_send = deposit.destinations > 1 and sweep % SENDING_INTERVAL == 0
        for block in blocks:
            period = periods[np.uint64(block)]
            # A sweep takes every other pair of periods, so each move can be undone in the same way.
            direction = (period + sweep) & 1
            to = period + 2 * direction - 1
            if blockers[np.uint64(direction), np.uint64(block)] or not first <= to <= last:
                if not may_send or period == deposit.periods:
                    continue
                to = period
            gain, destination = _best_gain(deposit, schedule, limits, block, to)
            drawn = drawn + 1 if drawn + 1 < len(thresholds) else 0
            if -gain < thresholds[drawn] * deposit.discount[min(period, to)]:
                place(deposit, schedule, block, to, destination)
                if to != period:
                    _count_blockers(deposit, schedule, block, period, direction)


@kernel
def _best_gain(
    deposit: DepositData, schedule: Schedule, limits: SoftLimits, block: int, to: int
) -> tuple[float, int]:
    """What the block gains in the period `to`, at the best destination that makes it a change."""
    period, old = schedule.period[block], row_of(deposit, schedule, block)
    best_gain, best = -1e300, 0
    for destination in range(deposit.destinations):
        new = block + deposit.blocks * destination
        if to == period and new == old:
            continue
        gain = deposit.value[new] * deposit.discount[to]
        gain -= deposit.value[old] * deposit.discount[period]
        for resource in range(deposit.resources):
            freed, added = deposit.amount[old, resource], deposit.amount[new, resource]
            here, there = schedule.used[period, resource], schedule.used[to, resource]
            if to == period:
                gain -= _rise(deposit, limits, to, resource, here, added - freed)
            else:
                gain -= _rise(deposit, limits, period, resource, here, -freed)
                gain -= _rise(deposit, limits, to, resource, there, added)
        if gain > best_gain:
            best_gain, best = gain, destination
    return best_gain, best


@kernel
def _rise(
    deposit: DepositData, limits: SoftLimits, period: int, resource: int, used: float, added: float
) -> float:
    """How much the penalty rises if a period uses more of a resource."""
    if not added:
        return 0.0
    before = penalty(deposit, limits, period, resource, used)
    return penalty(deposit, limits, period, resource, used + added) - before


@kernel
def _count_blockers(
    deposit: DepositData, schedule: Schedule, block: int, before: int, direction: int
) -> None:
    """The block has joined some of its neighbours in this direction, and left some behind it."""
    # Local names and unsigned indices make these loops much quicker.
    first, period, joined = deposit.first_link, schedule.period, 0
    to, behind = period[block], EARLIER if direction == LATER else LATER
    blockers = schedule.blockers[behind]
    for link in deposit.links[direction, first[direction, block] : first[direction, block + 1]]:
        is_joined = int(period[np.uint64(link)] == to)
        blockers[np.uint64(link)] += is_joined
        joined += is_joined
    blockers[block], blockers = 0, schedule.blockers[direction]
    for link in deposit.links[behind, first[behind, block] : first[behind, block + 1]]:
        blockers[np.uint64(link)] -= int(period[np.uint64(link)] == before)
    blockers[block] = joined
