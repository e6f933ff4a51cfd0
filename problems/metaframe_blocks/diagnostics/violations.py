"""Say in sentences which limits and precedences a schedule breaks. Periods count from 1."""

from collections.abc import Iterator

import numpy as np

from metaframe_blocks.diagnostics.wording import block_name, grade_unit, with_unit
from metaframe_blocks.model.data import DepositData
from metaframe_blocks.model.deposit import Deposit
from metaframe_blocks.model.encoding import destinations_of
from metaframe_blocks.model.graph import Graph, broken_arcs
from metaframe_blocks.model.schedule import Schedule
from metaframe_mining.wording import precise

MOST_LISTED = 10


def violations(
    deposit: Deposit, data: DepositData, graph: Graph, schedule: Schedule
) -> Iterator[str]:
    """Yield a sentence for each broken limit, and for the first few broken precedences."""
    for period, resource in np.argwhere(
        (schedule.used < data.lower) | (schedule.used > data.upper)
    ):
        yield f"period {period + 1} {_broken_limit(deposit, schedule, period, resource)}"
    examples = np.zeros((MOST_LISTED, 2), np.int64)
    broken = broken_arcs(graph, schedule.period, deposit.periods, examples)
    for block, above in examples[:broken]:
        period, later = schedule.period[[block, above]] + 1
        when = "" if deposit.is_pit else f" in period {period}"
        fate = "is never mined" if later > deposit.periods else f"waits until period {later}"
        stated = f"{block_name(deposit, block)} is mined{when}"
        yield f"{stated}, but {block_name(deposit, above)} above it {fate}"
    if broken > MOST_LISTED:
        yield f"{broken - MOST_LISTED:,} more precedences are broken"


def _broken_limit(deposit: Deposit, schedule: Schedule, period: int, resource: int) -> str:
    used, model = schedule.used[period, resource], deposit.model
    low, high = deposit.lower[period, resource], deposit.upper[period, resource]
    side, end = ("below its minimum", low) if used < low else ("above its maximum", high)
    if model is None:
        return f"uses {used:,.12g} of resource {resource}, {side} of {end:,.12g}"
    limit = list(model.limits())[resource]
    if limit.destination is None:
        return f"mines {used:,.12g} t, {side} of {end:,.12g} t"
    if limit.product is None:
        return f"sends {used:,.12g} t to {limit.destination}, {side} of {end:,.12g} t"
    assert model.tonnes is not None
    is_sent = destinations_of(deposit, schedule) == [*model.destinations].index(limit.destination)
    mean = limit.grade + used / model.tonnes[is_sent & (schedule.period == period)].sum()
    unit = grade_unit(model, limit.product)
    stated = f"has a mean {limit.product} of {with_unit(precise(mean, limit.grade), unit)}"
    return f"{stated} at {limit.destination}, {side} of {with_unit(f'{limit.grade:.12g}', unit)}"
