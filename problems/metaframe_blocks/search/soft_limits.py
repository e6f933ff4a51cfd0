"""Limits that may be passed at a cost: an augmented Lagrangian, whose prices adapt."""

import numpy as np

from metaframe.compiled import FloatMatrix, Floats, Struct, kernel
from metaframe_blocks.model.data import DepositData
from metaframe_blocks.model.schedule import Schedule

EVEN = 0.02
"""Blocks whose amounts differ by less than this fraction fill a period in whole steps."""


class SoftLimits(Struct):
    """A price on each resource, and a penalty that grows with the square of an excess.

    Where all blocks use about as much of a resource, room for less than a block is lost. Its price
    is then paid for that room too, so that the blocks of a period come to fit their limit closely.

    Args:
        price: By period and resource, the price of a unit. It is negative at a minimum.
        stiffness: By period and resource, how much the price rises with each unit of excess.
        rate: The part of that rise which stays in the price after a sweep.
        step: By resource, the amount of a block if they are all alike, or else 0.
        low: By period and resource, the use under which the penalty starts.
        high: By period and resource, the use over which it starts.
    """

    price: FloatMatrix
    stiffness: FloatMatrix
    rate: float
    step: Floats
    low: FloatMatrix
    high: FloatMatrix


def usual_amounts(amounts: FloatMatrix) -> tuple[Floats, Floats]:
    """By resource, the mean size of the amounts that are not 0; and the same as a `step`."""
    count = np.maximum(np.count_nonzero(amounts, axis=0), 1)
    usual = np.abs(amounts).sum(axis=0) / count
    spread = np.sqrt(((amounts - usual) ** 2 * (amounts != 0)).sum(axis=0) / count)
    return np.where(usual > 0, usual, 1), np.where(spread < EVEN * usual, usual, 0)


@kernel
def total_penalty(deposit: DepositData, schedule: Schedule, limits: SoftLimits) -> float:
    """The penalty for a whole schedule, up to a constant."""
    total = 0.0
    for period in range(deposit.periods):
        for resource in range(deposit.resources):
            total += penalty(deposit, limits, period, resource, schedule.used[period, resource])
    return total


@kernel
def penalty(
    deposit: DepositData, limits: SoftLimits, period: int, resource: int, used: float
) -> float:
    excess = _excess(limits, period, resource, used)
    cost = 0.5 * limits.stiffness[period, resource] * excess * excess
    step, price = limits.step[resource], limits.price[period, resource]
    if step and price > 0 and excess > 0:
        room = deposit.upper[period, resource] - used
        cost += price * (room - step * np.floor(room / step))
    return cost


@kernel
def adapt_prices(deposit: DepositData, schedule: Schedule, limits: SoftLimits) -> None:
    """Move each price towards the slope of its penalty, as in the method of multipliers."""
    for period in range(deposit.periods):
        for resource in range(deposit.resources):
            price, stiffness = limits.price[period, resource], limits.stiffness[period, resource]
            limits.low[period, resource] = deposit.lower[period, resource] - price / stiffness
            limits.high[period, resource] = deposit.upper[period, resource] - price / stiffness
            slope = stiffness * _excess(limits, period, resource, schedule.used[period, resource])
            limits.price[period, resource] += limits.rate * (slope - price)


@kernel
def _excess(limits: SoftLimits, period: int, resource: int, used: float) -> float:
    return used - min(max(used, limits.low[period, resource]), limits.high[period, resource])
