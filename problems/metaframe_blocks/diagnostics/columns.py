"""Lay out series of figures as the columns of tables."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve

from metaframe import Table
from metaframe_blocks.diagnostics.production import MONEY, TONNES, Series
from metaframe_blocks.diagnostics.wording import figure

Column = list[str]
"""A heading, and then the cells."""

TERMINAL, PAGE = 80, 115
"""How many letters fit across each."""
MULTIPLES = {TONNES: ("t", "kt", "Mt"), MONEY: ("", "thousand", "million")}


def in_round_units(series: Sequence[Series]) -> list[Series]:
    """Count large tonnes and sums of money in thousands or millions, alike in all the series."""
    scaled = list(series)
    for unit, names in MULTIPLES.items():
        alike = {number: each for number, each in enumerate(series) if each.unit == unit}
        largest = max((np.nan_to_num(abs(each.values)).max() for each in alike.values()), default=0)
        power = 2 if largest >= 1e7 else 1 if largest >= 1e6 else 0
        for number, each in alike.items():
            size, decimals = 1000**power, (each.decimals, 0, 2)[power]
            limits = {side: end / size for side, end in each.limits.items()}
            values, total = each.values / size, each.total / size
            scaled[number] = Series(each.name, names[power], values, total, decimals, limits)
    return scaled


def column_of(series: Series, *more: float) -> Column:
    """The heading with its unit, each value, and any more figures below them."""
    unit = "" if series.unit == MONEY else series.unit
    cells = (figure(each, series.decimals) for each in (*series.values.tolist(), *more))
    return [f"{series.name}\n{unit}".strip(), *cells]


def renamed(series: Series, prefix: str) -> Series:
    return evolve(series, name=f"{prefix}\n{series.name}")


def table_of(title: str, columns: Sequence[Column]) -> Table:
    headings, *rows = zip(*columns, strict=True)
    return Table(title, headings, [row for row in rows if any(row[1:])])


def fitted(table: Table, width: int) -> list[Table]:
    """Split a table that is too wide. Each part has the first column."""
    first, *others = map(list, zip(table.columns, *table.rows, strict=True))
    parts = [[first]]
    for column in others:
        if len(parts[-1]) > 1 and _width([*parts[-1], column]) > width:
            parts.append([first])
        parts[-1].append(column)
    return [table_of(table.title + ", continued" * bool(n), part) for n, part in enumerate(parts)]


def _width(columns: Sequence[Column]) -> int:
    widths = (max(map(len, "\n".join(column).split("\n"))) + 2 for column in columns)
    return sum(widths) - 2
