"""Write a deposit as a MineLib model file, with its `.prec` and its `.blocks`."""

import io
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from metaframe import InputError
from metaframe_blocks.formats.lines import MAX_FILE_BYTES, NO_LIMIT
from metaframe_blocks.formats.model_file import AMOUNTS, GENERAL, LIMITS, MAX_CELLS, SIZES, VALUES
from metaframe_blocks.model.deposit import Deposit


def minelib_writers(deposit: Deposit) -> dict[str, Callable[[], dict[str, bytes]]]:
    """By suffix, the writers of the formats that can hold the whole deposit."""
    holds = {".pcpsp": True, ".cpit": deposit.values[0].size == 1, ".upit": deposit.is_pit}
    return {suffix: partial(_files, deposit, suffix) for suffix in holds if holds[suffix]}


def _files(deposit: Deposit, suffix: str) -> dict[str, bytes]:
    most = SIZES["NRESOURCE_SIDE_CONSTRAINTS"]
    if max(deposit.amounts.size, deposit.values.size) > MAX_CELLS or deposit.resources > most:
        sizes = f"{most} resources and {MAX_CELLS:,} blocks x destinations x resources"
        raise InputError(f"this deposit is over the limits for MineLib's files, {sizes}")
    files = {".prec": _precedences(deposit), suffix: _model(deposit, suffix[1:].upper())}
    if deposit.positions is not None:
        files[".blocks"] = _numbered(deposit.positions)
    return {suffix: _content(lines) for suffix, lines in files.items()}


def _content(lines: Iterable[str]) -> bytes:
    content = io.BytesIO()
    for line in lines:
        content.write(f"{line}\n".encode(errors="replace"))
        if content.tell() > MAX_FILE_BYTES:
            raise InputError(f"a file would be over the limit of {MAX_FILE_BYTES // 2**20} MB")
    return content.getvalue()


def _model(deposit: Deposit, kind: str) -> Iterator[str]:
    values = deposit.values.reshape(deposit.blocks, -1)
    yield f"NAME: {' '.join(deposit.name.split())}"
    yield f"TYPE: {kind}"
    yield f"NBLOCKS: {deposit.blocks}"
    if kind != "UPIT":
        yield f"NPERIODS: {deposit.periods}"
        yield from [f"NDESTINATIONS: {values.shape[1]}"] * (kind == "PCPSP")
        yield f"NRESOURCE_SIDE_CONSTRAINTS: {deposit.resources}"
        yield from [f"{GENERAL}: 0"] * (kind == "PCPSP")
        yield f"DISCOUNT_RATE: {_figure(deposit.discount_rate)}"
    yield f"{VALUES}:"
    yield from _numbered(values if kind == "PCPSP" else deposit.best_values[:, None])
    if kind != "UPIT":
        yield f"{LIMITS}:"
        for (resource, period), high in np.ndenumerate(deposit.upper.T):
            yield f"{resource} {period} {_span(deposit.lower.item(period, resource), high)}"
        yield f"{AMOUNTS}:"
        shape = values.shape if kind == "PCPSP" else [deposit.blocks]
        amounts = deposit.amounts.reshape(*shape, deposit.resources)
        # The section may not be empty, so the first amount is written even if it is 0.
        is_written = amounts != 0
        is_written.flat[:1] = True
        for cell, amount in zip(np.argwhere(is_written), amounts[is_written], strict=True):
            yield f"{' '.join(map(str, cell.tolist()))} {_figure(amount)}"
    yield "EOF"


def _span(low: float, high: float) -> str:
    if low == -np.inf:
        return f"L {_figure(min(high, NO_LIMIT))}"
    return f"G {_figure(low)}" if high == np.inf else f"I {_figure(low)} {_figure(high)}"


def _precedences(deposit: Deposit) -> Iterator[str]:
    arcs = deposit.arcs[np.argsort(deposit.arcs[:, 0], kind="stable")]
    starts = np.searchsorted(arcs[:, 0], np.arange(deposit.blocks + 1)).tolist()
    pattern = deposit.model.slopes[0] if deposit.model else None
    block_at = pattern.block_at() if pattern else np.zeros(0, np.int64)
    for block, (start, end) in enumerate(pairwise(starts)):
        above = arcs[start:end, 1].tolist()
        if pattern:
            above += [n for n in block_at[pattern.cell[block] + pattern.offsets].tolist() if n >= 0]
        yield " ".join(map(str, [block, len(above), *above]))


def _numbered(table: np.ndarray) -> Iterator[str]:
    return (f"{n} {' '.join(map(_figure, row.tolist()))}" for n, row in enumerate(table))


def _figure(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")
