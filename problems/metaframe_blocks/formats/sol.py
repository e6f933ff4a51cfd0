"""Read and write MineLib's `.sol` files.

A line is `block` for a pit, and `block destination period fraction` for a schedule.
"""

import logging
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from metaframe_blocks.formats.lines import Line, rows_of
from metaframe_blocks.model.deposit import Deposit

WHOLE = 1e-6
"""A fraction that is this near to 1 is a whole block."""
Parts = dict[tuple[int, int], tuple[float, int]]
"""By period and destination, the fraction of a block and the number of its line."""


def read_sol(deposit: Deposit, path: Path) -> dict[str, list[Any]]:
    periods: list[int | None] = [None] * deposit.blocks
    sent: list[str | int | None] = [None] * deposit.blocks
    is_chosen, names, split = deposit.values.ndim > 1, deposit.destinations, 0
    parts: dict[int, Parts] = {}
    for line in rows_of(path):
        _add(deposit, line, parts)
    for block, shares in parts.items():
        largest = max(shares, key=shares.__getitem__)
        split += shares[largest][0] < 1 - WHOLE
        if sum(fraction for fraction, _ in shares.values()) >= 0.5:
            periods[block], sent[block] = largest[0], names[largest[1]] if is_chosen else None
    if split:
        message = "%s splits blocks, %d in all. Each is taken whole where its largest part goes, "
        message += "or is left if under half of it is mined. This may break a limit"
        logging.getLogger("metaframe").warning(message, path, split)
    return {"periods": periods} | ({"destinations": sent} if is_chosen else {})


def _add(deposit: Deposit, line: Line, parts: dict[int, Parts]) -> None:
    """Only a deposit with a choice of destinations may have its blocks in several parts."""
    is_chosen = deposit.values.ndim > 1
    if deposit.is_pit:
        line.expect(1, "block")
        block, period, fraction = line.index(0, "block", deposit.blocks), 0, 1.0
        destination = int(deposit.values[block].argmax())
    else:
        line.expect(4, "block destination period fraction")
        destination = line.index(1, "destination", deposit.values[0].size)
        if (fraction := line.real(3)) == 0:
            return
        if fraction < 0 or (not is_chosen and abs(fraction - 1) > WHOLE):
            raise line.error(f"blocks are mined whole, not by a fraction of {line.fields[3]}")
        block = line.index(0, "block", deposit.blocks)
        period = line.index(2, "period", deposit.periods)
    shares = parts.setdefault(block, {})
    is_over = fraction + sum(each for each, _ in shares.values()) > 1 + 100 * WHOLE
    if shares and (is_over or (period, destination) in shares):
        raise line.error(f"block {block} is already on line {next(iter(shares.values()))[1]}")
    if is_over:
        raise line.error(f"a block's fraction is at most 1, not {line.fields[3]}")
    shares[period, destination] = fraction, line.number


def sol_text(deposit: Deposit, solution: Mapping[str, Any]) -> str:
    mined = ((n, period) for n, period in enumerate(solution["periods"]) if period is not None)
    if deposit.is_pit:
        return "".join(f"{block}\n" for block, _ in mined)
    if deposit.values.ndim == 1:
        return "".join(f"{block} 0 {period} 1.000000\n" for block, period in mined)
    number, sent = (
        {name: n for n, name in enumerate(deposit.destinations)},
        solution["destinations"],
    )
    return "".join(f"{block} {number[sent[block]]} {period} 1.000000\n" for block, period in mined)
