"""Find the best pit at each of some rising price factors."""

from collections.abc import Sequence

import numpy as np

from metaframe.compiled import Floats, Ints
from metaframe_blocks.model.deposit import Deposit
from metaframe_blocks.model.graph import Graph, Mask, graph_of_deposit, subgraph
from metaframe_blocks.pits.closure import maximum_closure

MOST_LISTED_ARCS = 30_000_000


def first_pits(deposit: Deposit, factors: Sequence[float]) -> Ints:
    """By block, the position of the first factor whose pit has it, or the number of factors.

    A higher factor makes no block worth less, so each pit lies inside the next. Once two pits are
    known, only the blocks between them need to be searched for a pit in between.
    """
    graph = graph_of_deposit(deposit)
    first = np.full(deposit.blocks, len(factors))
    first[maximum_closure(_values(deposit, factors[-1]), graph)] = len(factors) - 1
    pending = [(0, len(factors) - 1)]
    while pending:
        low, high = pending.pop()
        if low < high and (between := first == high).any():
            middle = (low + high) // 2
            first[_best_part(_values(deposit, factors[middle]), graph, between)] = middle
            pending += [(low, middle), (middle + 1, high)]
    return first


def _best_part(values: Floats, graph: Graph, between: Mask) -> Ints:
    """The most valuable closure among the blocks between two pits."""
    if between.sum() * len(graph.offsets) > MOST_LISTED_ARCS:
        return np.flatnonzero(maximum_closure(values * between, graph) & between)
    return np.flatnonzero(between)[maximum_closure(values[between], subgraph(graph, between))]


def _values(deposit: Deposit, factor: float) -> Floats:
    """By block, its value at the destination where it is worth most at this factor."""
    if deposit.model:
        return deposit.model.values(factor).reshape(deposit.blocks, -1).max(axis=1)
    return deposit.best_values * np.where(deposit.best_values > 0, factor, 1)
