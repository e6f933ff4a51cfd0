"""Present pit shells as the pit-by-pit table, in sentences, and as files."""

from typing import Any

import numpy as np
from attrs import asdict, evolve

from metaframe import Table, csv_text
from metaframe_blocks.diagnostics import columns
from metaframe_blocks.diagnostics.production import MONEY, Series, weights_of
from metaframe_blocks.diagnostics.wording import figure, grade_unit
from metaframe_blocks.formats.block_model.schedule import with_columns
from metaframe_blocks.shells.pit_by_pit import PitShells

FORMAT = 1


def series_of(shells: PitShells) -> dict[str, Series]:
    """Each column of the table, under its name in a CSV file."""
    model, unit = shells.deposit.model, weights_of(shells.deposit)[1]

    def field(key: str, name: str, unit: str, decimals: int) -> dict[str, Series]:
        values = np.array([getattr(pit, key) for pit in shells.pits], float)
        return {key: Series(name, unit, values, decimals=decimals)}

    series = field("rock", "Rock", unit, 0) | field("ore", "Ore", unit, 0)
    series |= field("waste", "Waste", unit, 0) | field("strip_ratio", "Strip\nratio", "", 2)
    for name in model.grades if model else ():
        grades = np.array([pit.grades[name] for pit in shells.pits], float)
        series[f"mean_{name}"] = Series(
            name, grade_unit(model, name) if model else "", grades, decimals=3
        )
    series |= field("value", "Value", MONEY, 2)
    if any(pit.life is not None for pit in shells.pits):
        series |= field("best_case", "Best\ncase", MONEY, 2)
        series |= field("worst_case", "Worst\ncase", MONEY, 2) | field("life", "Life", "", 1)
    return series


def _pit_table(shells: PitShells, *left_out: str) -> Table:
    series = [each for key, each in series_of(shells).items() if key not in left_out]
    numbers = ["Pit", *(str(number + 1) for number in range(len(shells.pits)))]
    factors = [pit.factor for pit in shells.pits]
    decimals = next((n for n in range(2, 9) if all(round(f, n) == f for f in factors)), 9)
    figures = map(columns.column_of, columns.in_round_units(series))
    table = [numbers, ["Factor", *(figure(each, decimals) for each in factors)], *figures]
    return columns.table_of("Pit by pit, at the base prices", table)


def pit_tables(shells: PitShells, width: int = columns.TERMINAL) -> list[Table]:
    """One table if it fits the width. If not, the values get a table of their own."""
    if len(whole := columns.fitted(_pit_table(shells), width)) == 1:
        return whole
    values = ["value", "best_case", "worst_case", "life"]
    rock = evolve(_pit_table(shells, *values), title="Rock, pit by pit")
    return [*columns.fitted(rock, width), _pit_table(shells, *(series_of(shells).keys() - values))]


def best_pit(shells: PitShells, key: str) -> int | None:
    """The number of the smallest pit at which this figure is highest, if it is above 0."""
    values = [getattr(pit, key) or 0.0 for pit in shells.pits]
    return values.index(max(values)) + 1 if max(values) > 0 else None


def summary(shells: PitShells) -> list[str]:
    sentences, model = [], shells.deposit.model
    for key, words in {
        "value": "has the highest value",
        "best_case": "has the highest best case, which is discounted and mines shell by shell",
        "worst_case": "has the highest worst case, which is discounted and mines bench by bench",
    }.items():
        if number := best_pit(shells, key):
            pit = shells.pits[number - 1]
            stated = f"Pit {number}, at a factor of {pit.factor:g}, {words}"
            sentences.append(f"{stated}: {figure(getattr(pit, key), 2)}.")
    sentences = sentences or ["No pit pays at the base prices."]
    if any(pit.life for pit in shells.pits):
        sentences.append("The life is that of the best case, in periods.")
    if not model or model.value is not None:
        sentences.append("This deposit has no prices, so a factor multiplies the positive values.")
    return sentences


def record(shells: PitShells) -> dict[str, Any]:
    """The pits and each block's shell, as data for JSON."""
    return {
        "unit": weights_of(shells.deposit)[1],
        "pits": [{"pit": number, **asdict(pit)} for number, pit in enumerate(shells.pits, 1)],
        "shells": _numbers(shells),
    }


def blocks_csv(shells: PitShells) -> bytes:
    """A row for each block, with its shell. A block model gets its own CSV file back."""
    deposit, numbers = shells.deposit, _numbers(shells)
    if deposit.model:
        return with_columns(deposit.model, {"shell": numbers})
    positions = [] if deposit.positions is None else deposit.positions.T.tolist()
    cells = ([f"{each:.15g}" for each in column] for column in positions)
    rows = zip(range(deposit.blocks), numbers, *cells, strict=True)
    return csv_text([["block", "shell", *"xyz"[: len(positions)]], *rows]).encode()


def pits_csv(shells: PitShells) -> bytes:
    series = series_of(shells)
    rows: list[list[object]] = [["pit", "factor", "blocks", *series]]
    for n, pit in enumerate(shells.pits):
        figures = (each.values[n] for each in series.values())
        cells = (None if np.isnan(each) else f"{each:.15g}" for each in figures)
        rows.append([n + 1, pit.factor, pit.blocks, *cells])
    return csv_text(rows).encode()


def _numbers(shells: PitShells) -> list[int | None]:
    """By block, its shell, or None outside the largest pit."""
    return [number or None for number in shells.shell.tolist()]
