"""The blocks above each block, whether they are listed or follow from a pattern."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from metaframe.compiled import IntMatrix, Ints, Struct, kernel
from metaframe_blocks.model.deposit import Deposit
from metaframe_blocks.model.slopes import SlopePattern

Mask = NDArray[np.bool_]
NONE = -1


class Graph(Struct):
    """Precedences that kernels can follow upwards.

    Args:
        blocks: The number of blocks.
        first: By block, where its precedences start in `listed`.
        listed: The blocks that are listed as above each block in turn.
        cell: By block, its cell, if there is a pattern.
        block_at: By cell, its block, or `NONE`.
        offsets: The pattern's offsets from a cell to those above it.
    """

    blocks: int
    first: Ints
    listed: Ints
    cell: Ints
    block_at: Ints
    offsets: Ints


def graph_of(blocks: int, arcs: IntMatrix, pattern: SlopePattern | None = None) -> Graph:
    """Make the graph of some rows of (block, above), and of a pattern."""
    pattern = pattern or SlopePattern(*np.zeros((2, 0), np.int64))
    first = np.append(0, np.bincount(arcs[:, 0], minlength=blocks).cumsum())
    listed = arcs[np.argsort(arcs[:, 0], kind="stable"), 1]
    grid = {"cell": pattern.cell, "block_at": pattern.block_at(), "offsets": pattern.offsets}
    return Graph(blocks=blocks, first=first, listed=listed, **grid)


def graph_of_deposit(deposit: Deposit) -> Graph:
    return graph_of(
        deposit.blocks, deposit.arcs, deposit.model.slopes[0] if deposit.model else None
    )


def subgraph(graph: Graph, members: Mask) -> Graph:
    """The precedences between the members, all listed, with the members numbered again from 0.

    No chain of precedences may leave the members and come back. None leaves a pit, or the shell
    between two pits.
    """
    number = np.where(members, np.cumsum(members) - 1, NONE).astype(np.int64)
    first, none = np.zeros(members.sum() + 1, np.int64), np.zeros(0, np.int64)
    list_arcs(graph, number, first, none)
    list_arcs(graph, number, first, listed := np.zeros(first[-1], np.int64))
    grid: dict[str, Any] = {"cell": none, "block_at": none, "offsets": none}
    return Graph(blocks=len(first) - 1, first=first, listed=listed, **grid)


@kernel
def degree(graph: Graph, block: int) -> int:
    """How many arcs `above` has for a block."""
    return len(graph.offsets) + graph.first[block + 1] - graph.first[block]


@kernel
def above(graph: Graph, block: int, arc: int) -> int:
    """The block at the end of an arc, or `NONE` if it ends in air."""
    if arc < len(graph.offsets):
        return graph.block_at[graph.cell[block] + graph.offsets[arc]]
    return graph.listed[graph.first[block] + arc - len(graph.offsets)]


@kernel
def list_arcs(graph: Graph, number: Ints, first: Ints, listed: Ints) -> None:
    """Fill `first` for the blocks that have a new number, and `listed` unless it is empty."""
    count = 0
    for block in range(graph.blocks):
        if number[block] != NONE:
            for arc in range(degree(graph, block)):
                other = above(graph, block, arc)
                if other != NONE and number[other] != NONE:
                    if len(listed):
                        listed[count] = number[other]
                    count += 1
            first[number[block] + 1] = count


@kernel
def broken_arcs(graph: Graph, period: Ints, never: int, examples: IntMatrix) -> int:
    """Count the blocks above that are mined too late. The first (block, above) fill `examples`."""
    count = 0
    for block in range(graph.blocks):
        for arc in range(degree(graph, block) if period[block] < never else 0):
            other = above(graph, block, arc)
            if other != NONE and period[other] > period[block]:
                if count < len(examples):
                    examples[count, 0], examples[count, 1] = block, other
                count += 1
    return count
