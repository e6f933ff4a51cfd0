"""Write a schedule as CSV, with a row for each block."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from metaframe import csv_text
from metaframe_blocks.formats.block_model.schedule import schedule_bytes
from metaframe_blocks.model.deposit import Deposit


def schedule_csv(deposit: Deposit, solution: Mapping[str, Any]) -> str | bytes:
    """A block that is never mined has no period, and the figures of its best destination."""
    if deposit.model and deposit.model.source:
        return schedule_bytes(deposit.model, solution)
    plan = {"block": range(deposit.blocks), "period": solution["periods"]}
    values, amounts = deposit.values, deposit.amounts
    if deposit.destinations:
        plan["destination"] = solution["destinations"]
    if values.ndim > 1:
        number = {name: n for n, name in enumerate(deposit.destinations)}
        sent = np.array([*map(number.get, plan["destination"], values.argmax(axis=1))])
        values, amounts = (each[np.arange(deposit.blocks), sent] for each in (values, amounts))
    positions = () if deposit.positions is None else deposit.positions.T
    columns = dict(zip("xyz", positions, strict=False), value=values)
    columns |= {f"resource_{number}": each for number, each in enumerate(amounts.T)}
    figures = ([f"{figure:.15g}" for figure in column] for column in columns.values())
    rows = zip(*plan.values(), *figures, strict=True)
    return csv_text([[*plan, *columns], *rows]).replace("\r\n", "\n")
