"""Present a schedule as a table by period, and a pit as a list of figures."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve

from metaframe import Table
from metaframe.compiled import Ints
from metaframe_blocks.diagnostics import columns
from metaframe_blocks.diagnostics.production import MONEY, ORE, Production, Series
from metaframe_blocks.diagnostics.wording import figure, with_unit
from metaframe_blocks.model.block_model import WASTE
from metaframe_blocks.model.deposit import Deposit


def schedule_tables(
    deposit: Deposit, period: Ints, production: Production, width: int = columns.TERMINAL
) -> list[Table]:
    """One table if it fits the width. If not, the grades at each destination get their own."""
    whole = _one_table(deposit, period, production)
    if deposit.is_pit or len(columns.fitted(whole, width)) == 1:
        return [whole]
    deliveries = [evolve(each, grades=[]) for each in production.deliveries]
    tables = [_one_table(deposit, period, evolve(production, deliveries=deliveries))]
    for each in production.deliveries:
        if grades := [series for pair in each.grades for series in pair]:
            tables.append(_by_period(f"Grades at {each.name}", grades))
    return [part for table in tables for part in columns.fitted(table, width)]


def _one_table(deposit: Deposit, period: Ints, production: Production) -> Table:
    """All the figures in one table, however wide."""
    count = f"{np.count_nonzero(period < deposit.periods):,} of {deposit.blocks:,} blocks"
    if deposit.is_pit:
        return pit_table(f"Pit: {count}", production)
    series = [*_rock(production), production.cash_flow, production.discounted]
    return _by_period(
        f"Periods: {count}", columns.in_round_units(series) if deposit.model else series
    )


def pit_table(title: str, production: Production) -> Table:
    """The totals, with a row for each."""
    rows = []
    for each in *_rock(production), evolve(production.cash_flow, name="Value"):
        unit = each.unit if each.unit != MONEY and np.isfinite(each.total) else ""
        rows.append(
            [each.name.replace("\n", " "), with_unit(figure(each.total, each.decimals), unit)]
        )
    return Table(title, ["What", "Figure"], rows)


def _rock(production: Production) -> list[Series]:
    series = [production.mined]
    for each in production.deliveries:
        heading = each.name.title() if each.name in (WASTE, ORE) else f"To {each.name}"
        series.append(evolve(each.amount, name=heading.replace(" ", "\n")))
        series += [columns.renamed(grade, each.name) for pair in each.grades for grade in pair]
    return [*series, *production.resources, *filter(None, [production.strip_ratio])]


def _by_period(title: str, series: Sequence[Series]) -> Table:
    """A limit that all periods share is a row below the total. Any other is a column."""
    shared = [
        {side: end[0] for side, end in each.limits.items() if (end == end[0]).all()}
        for each in series
    ]
    sides = [side for side in ("min", "max") if any(side in each for each in shared)]
    periods = map(str, range(1, len(series[0].values) + 1))
    table = [["Period", *periods, "Total", *map(str.title, sides)]]
    for each, ends in zip(series, shared, strict=True):
        cells = [figure(ends[side], each.decimals) if side in ends else "" for side in sides]
        table.append(columns.column_of(each, each.total) + cells)
        for side in sorted(each.limits.keys() - ends.keys(), reverse=True):
            limit = evolve(each, name=f"{each.name}\n{side}", values=each.limits[side])
            table.append(columns.column_of(limit) + [""] * (1 + len(sides)))
    return columns.table_of(title, table)
