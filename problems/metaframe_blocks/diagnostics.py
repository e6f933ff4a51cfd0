"""Describe a deposit or a schedule in tables, warnings and sentences on what is broken."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from metaframe import Table
from metaframe_blocks.model.data import DepositData
from metaframe_blocks.model.deposit import Deposit
from metaframe_blocks.model.graph import Graph, broken_arcs
from metaframe_blocks.model.schedule import Schedule, rows_of

MOST_LISTED = 10


def schedule_tables(deposit: Deposit, data: DepositData, schedule: Schedule) -> list[Table]:
    """A table of the periods, and one for the use of each resource."""
    count = np.bincount(schedule.period, minlength=deposit.periods + 1)[:-1]
    value = np.bincount(schedule.period, data.value[rows_of(schedule)], deposit.periods + 1)[:-1]
    periods = [
        [str(period), f"{count[period]:,}", f"{value[period]:,.2f}", f"{discounted:,.2f}"]
        for period, discounted in enumerate(value * data.discount[:-1])
    ]
    title = "Pit" if deposit.is_pit else "Periods"
    title += f": {count.sum():,} of {deposit.blocks:,} blocks"
    uses = [_use_table(deposit, schedule, resource) for resource in range(deposit.resources)]
    return [Table(title, ["Period", "Blocks", "Value", "Discounted"], periods), *uses]


def _use_table(deposit: Deposit, schedule: Schedule, resource: int) -> Table:
    rows = []
    for period in range(deposit.periods):
        used, high = schedule.used[period, resource], deposit.upper[period, resource]
        figures = map(_amount, (used, deposit.lower[period, resource], high))
        rows.append([str(period), *figures, _share(used, high)])
    return Table(f"Resource {resource}", ["Period", "Used", "Min", "Max", "Of max"], rows)


def deposit_tables(deposit: Deposit, pit: NDArray[np.bool_]) -> list[Table]:
    """Tables of the deposit's size, its ultimate pit and its resources."""
    facts = {
        "Blocks": f"{deposit.blocks:,}",
        "Precedences": f"{len(deposit.arcs):,}",
        "Periods": f"{deposit.periods:,}",
        "Discount rate": f"{100 * deposit.discount_rate:g}%",
        "Blocks in the ultimate pit": f"{pit.sum():,}",
        "Value of the ultimate pit": f"{deposit.best_values[pit].sum():,.2f}",
    }
    totals = _most(deposit)[pit].sum(axis=0), deposit.lower.sum(axis=0), deposit.upper.sum(axis=0)
    rows = [[str(n), *map(_amount, each)] for n, each in enumerate(zip(*totals, strict=True))]
    return [
        Table(f"Deposit {deposit.name}", ["What", "Figure"], list(facts.items())),
        Table("Resources, over all periods", ["Resource", "In the pit", "Min", "Max"], rows),
    ]


def violations(
    deposit: Deposit, data: DepositData, graph: Graph, schedule: Schedule
) -> Iterator[str]:
    """Yield a sentence for each broken limit, and for the first few broken precedences."""
    used = schedule.used
    for period, resource in np.argwhere((used < data.lower) | (used > data.upper)):
        low, high = deposit.lower[period, resource], deposit.upper[period, resource]
        figure = used[period, resource]
        side, limit = ("below its minimum", low) if figure < low else ("above its maximum", high)
        stated = f"period {period} uses {figure:,.12g} of resource {resource}"
        yield f"{stated}, {side} of {limit:,.12g}"
    examples = np.zeros((MOST_LISTED, 2), np.int64)
    broken = broken_arcs(graph, schedule.period, deposit.periods, examples)
    for block, above in examples[:broken]:
        period, later = schedule.period[[block, above]]
        fate = "is never mined" if later == deposit.periods else f"waits until period {later}"
        yield f"block {block} is mined in period {period}, but block {above} above it {fate}"
    if broken > MOST_LISTED:
        yield f"{broken - MOST_LISTED:,} more precedences are broken"


def unreachable_minimums(deposit: Deposit) -> Iterator[str]:
    """Warn of each resource whose minimums add up to more than the whole deposit has."""
    wanted = np.maximum(deposit.lower, 0).sum(axis=0)
    available = _most(deposit).clip(0).sum(axis=0)
    for resource in np.flatnonzero(wanted > available * (1 + 1e-9)):
        stated = f"the minimums of resource {resource} add up to {_amount(wanted[resource])}"
        yield f"{stated}, but the whole deposit has {_amount(available[resource])}"


def _most(deposit: Deposit) -> NDArray[np.float64]:
    """By block and resource, the highest amount at any destination."""
    return deposit.amounts.max(axis=1) if deposit.values.ndim > 1 else deposit.amounts


def _amount(value: float) -> str:
    return f"{round(value, 2) + 0.0:,.2f}".rstrip("0").rstrip(".") if np.isfinite(value) else "-"


def _share(used: float, most: float) -> str:
    return f"{max(used, 0) / most:.1%}" if 0 < most < np.inf else "-"
