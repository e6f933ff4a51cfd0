"""Write the change of a sum over pairs, such as `(flow * distance[place][:, place]).sum()`."""

import numpy as np

from metaframe.model.generation.loops import affected_points
from metaframe.model.generation.stages import Stage
from metaframe.model.generation.symmetry import is_symmetric
from metaframe.model.generation.writer import Writer, entry
from metaframe.model.tracing.expressions import Data, Read

SPARSE = 0.3
"""A swap skips the zeros of a matrix only if at most this part of its entries are not 0."""


def write_pairs(writer: Writer, stage: Stage, factor: Read | None, total: str) -> None:
    """Add the change to `total`. If the terms are symmetric, a row also stands for its column."""
    row, column = stage.reads
    mirrors = writer.variable(writer.number(int(is_symmetric(stage))), "mirrors")
    is_swap, swapped = writer.swap_in(row.array)
    is_square = all(index.size == row.array.shape[0] for index in stage.domain)
    with writer.block(f"if {writer.number(int(is_square and not _is_sparse(factor)))} & {is_swap}"):
        _write_swap(writer, stage, swapped, mirrors, total)
    with writer.block("else"):
        for _ in affected_points(writer, stage.domain, [row], factor):
            is_same = f"{writer.value(column)} == {writer.value(column, old=True)}"
            times = f"(1 + {mirrors} if {is_same} else 1)"
            writer.line(f"{total} += ({writer.change(stage.body)}) * {times}")
        with writer.block(f"if not {mirrors}"):
            for _ in affected_points(writer, stage.domain, [column], factor, done=[row]):
                writer.line(f"{total} += {writer.change(stage.body)}")


def _is_sparse(factor: Read | None) -> bool:
    if factor is None or not isinstance(factor.array, Data):
        return False
    return bool(np.count_nonzero(factor.array.values) <= SPARSE * factor.array.values.size)


def _write_swap(writer: Writer, stage: Stage, swapped: list[str], mirrors: str, total: str) -> None:
    """Add the two rows, the two columns, and the four points where they cross."""
    row, column = stage.reads
    rows = _lines_change(writer, stage, row, column, swapped)
    writer.line(f"{total} += (1 + {mirrors}) * {rows}")
    with writer.block(f"if not {mirrors}"):
        writer.line(f"{total} += {_lines_change(writer, stage, column, row, swapped)}")
    with writer.loop("0", "4") as corner:
        for bit, index in enumerate(stage.domain, 1):
            writer.bind(index, writer.variable(f" if {corner} & {bit} else ".join(swapped)))
        writer.line(f"{total} += {writer.change(stage.body)}")


def _lines_change(writer: Writer, stage: Stage, own: Read, other: Read, swapped: list[str]) -> str:
    """Go along both swapped lines in one loop. They read the same data, which is loaded once."""
    array, (a, b), zero = own.array, swapped, repr(stage.kind(0))
    total = writer.variable(zero, "total")

    def value_at(position: str) -> str:
        text = entry(array, f"{writer.start(array)} + {position}", old=True)
        return writer.variable(text + " != 0" * (array.kind is bool))

    at_a, at_b = value_at(a), value_at(b)
    with writer.loop("0", writer.size(array)) as k:
        at_k, change = value_at(k), writer.variable(zero, "change")
        writer.bind(other.operands[0], k)
        writer.bind(other, at_k, before=at_k)
        for position, before, after in (a, at_a, at_b), (b, at_b, at_a):
            with writer.block("if True"):  # What is bound in a block ends with it.
                writer.bind(own.operands[0], position)
                writer.bind(own, after, before)
                writer.line(f"{change} += {writer.change(stage.body)}")
        # With a branch around the body, the compiler would leave the addresses inside the loop.
        writer.line(f"{total} += {change} if ({k} != {a}) & ({k} != {b}) else {zero}")
    return total
