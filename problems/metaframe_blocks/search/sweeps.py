"""The inner loop of `lagrangian_annealing`, in which limits are soft and resources have prices."""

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

    They stay in the periods from `first` to `last`.
    `thresholds` are random: each is the most that one change may lose, before discounting.
    """
    drawn = 0
    for sweep in range(sweeps):
        adapt_prices(deposit, schedule, limits)
        may_send = deposit.destinations > 1 and sweep % SENDING_INTERVAL == 0
        for block in blocks:
            period = schedule.period[block]
            # A sweep takes every other pair of periods, so each move can be undone in the same way.
            direction = (period + sweep) & 1
            to = period + 2 * direction - 1
            if schedule.blockers[direction, block] or not first <= to <= last:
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
    first, to, joined = deposit.first_link, schedule.period[block], 0
    behind = EARLIER if direction == LATER else LATER
    for link in range(first[direction, block], first[direction, block + 1]):
        other = deposit.links[direction, link]
        is_joined = int(schedule.period[other] == to)
        schedule.blockers[behind, other] += is_joined
        joined += is_joined
    for link in range(first[behind, block], first[behind, block + 1]):
        other = deposit.links[behind, link]
        schedule.blockers[direction, other] -= int(schedule.period[other] == before)
    schedule.blockers[direction, block], schedule.blockers[behind, block] = joined, 0
