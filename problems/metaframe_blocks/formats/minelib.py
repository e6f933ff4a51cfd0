"""Read a deposit from a MineLib model file, its `.prec`, and its `.blocks` if there is one."""

import logging
from array import array
from pathlib import Path

import numpy as np

from metaframe import InputError, in_file
from metaframe.compiled import FloatMatrix, IntMatrix
from metaframe_blocks.formats.lines import LineIndex, rows_of
from metaframe_blocks.formats.model_file import AMOUNTS, ModelFile
from metaframe_blocks.model.deposit import CycleError, Deposit


def read_minelib(path: Path) -> Deposit:
    with in_file(path):
        model = ModelFile(path)
        values, amounts, limits = model.values(), model.amounts(), model.limits()
        rate = model.discount_rate()
    if model.may_be_cut_off:
        message = "%s ends in %s with no EOF line: check that it is not cut off"
        logging.getLogger("metaframe").warning(message, path, AMOUNTS)
    precedences, positions = companion_file(path, ".prec"), companion_file(path, ".blocks")
    if not precedences.exists():
        raise InputError(f"it needs its precedences beside it, in {precedences.name}", file=path)
    with in_file(precedences):
        arcs, lines = _arcs(precedences, model.blocks)
    with in_file(positions):
        where = _positions(positions, model.blocks) if positions.exists() else None
    try:
        return Deposit(values, arcs, amounts, *limits, rate, model.name, model.is_pit, where)
    except CycleError as error:
        raise InputError(error.cause, f"line {lines.line_of[error.block]}", precedences) from None


def companion_file(path: Path, suffix: str) -> Path:
    """The file of the same name with another suffix. Suffixes in capitals are found too."""
    upper_case = path.with_suffix(suffix.upper())
    return upper_case if path.suffix.isupper() and upper_case.exists() else path.with_suffix(suffix)


def _arcs(path: Path, blocks: int) -> tuple[IntMatrix, LineIndex]:
    """Read the precedences, and the line of each block."""
    tails, heads, seen = array("q"), array("q"), LineIndex(blocks)
    for line in rows_of(path):
        count = len(line.fields) - 2
        if count < 0 or line.fields[1].lstrip("0") != str(count).lstrip("0"):
            raise line.error("expected a block, a count, and that many blocks above it")
        block = seen.add_block(line)
        heads.extend([line.index(position, "block", blocks) for position in range(2, count + 2)])
        tails.extend([block] * count)
    seen.check_blocks("line")
    return np.column_stack([np.array(tails), np.array(heads)]), seen


def _positions(path: Path, blocks: int) -> FloatMatrix:
    positions, seen = np.zeros((blocks, 3)), LineIndex(blocks)
    for line in rows_of(path):
        if len(line.fields) < 4:
            raise line.error("expected `block x y z`")
        block = seen.add_block(line)
        positions[block] = line.real(1), line.real(2), line.real(3)
    seen.check_blocks("line")
    return positions
