"""The net present value of a schedule, and its penalty for broken limits."""

from metaframe.compiled import kernel
from metaframe_blocks.model.data import DepositData
from metaframe_blocks.model.schedule import Schedule, recount, row_of


@kernel
def limit_penalty(deposit: DepositData, period: int, resource: int, used: float) -> float:
    """The penalty for one limit. Any excess costs more than a block earns, so searches avoid it."""
    excess = max(deposit.lower[period, resource] - used, used - deposit.upper[period, resource])
    penalty = deposit.violation_penalty + excess * deposit.unit_penalty[resource]
    return penalty if excess > 0 else 0.0


@kernel
def limits_penalty(deposit: DepositData, schedule: Schedule) -> float:
    """The penalty for all the limits on resources."""
    penalty = 0.0
    for period in range(deposit.periods):
        for resource in range(deposit.resources):
            penalty += limit_penalty(deposit, period, resource, schedule.used[period, resource])
    return penalty


@kernel
def within_limits(deposit: DepositData, schedule: Schedule) -> bool:
    return limits_penalty(deposit, schedule) == 0


@kernel
def evaluate(deposit: DepositData, schedule: Schedule) -> tuple[float, float]:
    """The net present value, and the penalty."""
    broken, value = recount(deposit, schedule), 0.0
    for block in range(deposit.blocks):
        discount = deposit.discount[schedule.period[block]]
        value += deposit.value[row_of(deposit, schedule, block)] * discount
    return value, limits_penalty(deposit, schedule) + broken * deposit.violation_penalty


@kernel
def note_change(
    deposit: DepositData, schedule: Schedule, block: int, to: int, destination: int
) -> float:
    """Add to `change` what a block's new period and destination would do. Return the value gained.

    A delta calls this for each block that it moves, and then `noted_gain` once.
    """
    period, old = schedule.period[block], row_of(deposit, schedule, block)
    new = block + deposit.blocks * destination
    for resource in range(deposit.resources):
        schedule.change[period, resource] -= deposit.amount[old, resource]
        schedule.change[to, resource] += deposit.amount[new, resource]
    return deposit.value[new] * deposit.discount[to] - deposit.value[old] * deposit.discount[period]


@kernel
def noted_gain(deposit: DepositData, schedule: Schedule, period: int, other: int) -> float:
    """How much the changes in two periods, or in one, lower the penalty. They are then cleared."""
    gain = 0.0
    for where in period, other:
        for resource in range(deposit.resources):
            change = schedule.change[where, resource]
            if change:
                used, schedule.change[where, resource] = schedule.used[where, resource], 0.0
                gain += limit_penalty(deposit, where, resource, used)
                gain -= limit_penalty(deposit, where, resource, used + change)
    return gain
